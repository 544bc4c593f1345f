"""The figures of a year's total claims."""

import dataclasses
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk.allocation import CapitalTable
from xlrisk.risk.cache import memoised
from xlrisk.risk.checks import as_floats, check_keyword, check_measure, checked_number, is_var
from xlrisk.risk.claims.compound import figures
from xlrisk.risk.claims.compound.factors import Factor, factors_of, is_shocked
from xlrisk.risk.claims.compound.moments import covariances_with_total, line_means, require_moment
from xlrisk.risk.claims.compound.pieces import Piece, pieces_of
from xlrisk.risk.claims.compound.quantile import Quantile, find_quantile
from xlrisk.risk.claims.compound.simulation import simulate_years
from xlrisk.risk.claims.compound.total import Total
from xlrisk.risk.claims.compound.workspace import Workspace
from xlrisk.risk.claims.line import Line, View
from xlrisk.risk.cost.claims import figure_seconds
from xlrisk.risk.model import one_tail_of, tail_of
from xlrisk.risk.types import Floats, Measure


@dataclass(frozen=True)
class CompoundLosses:
    """The total S = ΣXᵢ of a year, where Xᵢ is what line i pays on all its claims.

    Positive is a loss. Figures are good to 1e-6, and contributions to 1e-5 of the largest;
    otherwise InputError is raised.

    Parameters
    ----------
    lines : the lines of business.
    view : "gross", "net" or "ceded".
    shock : the coefficient of variation of one gamma factor of mean 1 that multiplies the mean of
        every Poisson count. With 0 the lines are independent.

    Examples
    --------
    >>> from xlrisk.risk.claims import Exponential, Fixed, Line
    >>> losses = CompoundLosses([Line(Fixed(n), Exponential(0.1)) for n in (1, 3)])
    >>> print(losses.risk([0.95, 0.99], "VaR").round(3))
    [ 77.537 100.451]
    >>> print(losses.contributions(0.99, "ES").round(3))
    [28.411 85.232]
    """

    lines: Sequence[Line]
    view: View = "gross"
    shock: float = 0.0

    def __post_init__(self) -> None:
        lines = tuple(self.lines) if isinstance(self.lines, Sequence) else ()
        if not lines or not all(isinstance(line, Line) for line in lines):
            raise InputError("lines: give a list of at least one Line")
        object.__setattr__(self, "lines", lines)
        check_keyword("view", self.view, get_args(View))
        if checked_number("shock", self.shock) < 0:
            raise InputError(f"shock: {self.shock:g} is negative; give 0 or more, such as 0.1")

    def risk(self, confidence: ArrayLike, measure: Measure = "ES") -> Floats:
        """At each level: the VaR, the least x with P(S ≤ x) ≥ confidence, or the ES,
        VaR + E(S − VaR)⁺ / (1 − confidence)."""
        tails = tail_of(confidence)
        if is_var(measure):
            return self._each("confidence", lambda p: _quantile(self, p).amount, tails)
        self._require_moment(1, "the ES")
        return self._each("confidence", lambda p: _shortfall(self, p), tails)

    def exceedance(self, loss: ArrayLike) -> Floats:
        """P(S > loss), for each loss."""

        def chance(amount: float) -> float:
            if math.isnan(amount):
                raise InputError("loss: is not a number")
            found = figures.chance_above(self._total, amount)
            return _sure(found, f"chance of exceeding {amount:,.15g}")

        return self._each("loss", chance, as_floats("loss", loss))

    def layer(self, attachment: ArrayLike, limit: float = math.inf) -> Floats:
        """E min(max(S − attachment, 0), limit), for each attachment."""
        if limit == math.inf:
            self._require_moment(1, "an unlimited layer")
        elif checked_number("limit", limit) < 0:
            raise InputError(f"limit: {limit:,.15g} is negative; give the width of the layer")

        def mean(bottom: float) -> float:
            if not 0 <= bottom < math.inf:
                raise InputError(f"attachment: {bottom:,.15g} is out of range; give 0 or more")
            found = figures.layer_mean(self._total, bottom, limit)
            return _sure(found, f"layer above {bottom:,.15g}")

        return self._each("attachment", mean, as_floats("attachment", attachment))

    def contributions(self, confidence: float, measure: Measure = "ES") -> Floats:
        """Each line's Euler part: E[Xᵢ | S = VaR], the mean of Xᵢ over the tail that makes the ES,
        or Cov(Xᵢ, S) / SD. The parts sum to the total's figure."""
        check_measure(measure)
        tail = one_tail_of(confidence)
        if measure == "SD":
            self._require_moment(2, "the SD")
            covariances = covariances_with_total(self.lines, self._pieces, self.shock)
            return covariances / (math.sqrt(covariances.sum()) or 1)
        whole = float(self.risk(confidence, measure))
        if len(self.lines) == 1 or not whole:
            return np.full(len(self.lines), whole)
        return whole * _euler_parts(self, tail, measure)

    def capital(self, confidence: float) -> CapitalTable:
        """Each line's mean, its VaR and ES alone (with the shock), and its contributions."""
        self._require_moment(1, "the capital table")
        parts = [self.contributions(confidence, "VaR"), self.contributions(confidence, "ES")]
        alone = [self._alone(line) for line in self.lines]
        return CapitalTable(
            line_means(self.lines, self._pieces),
            np.array([losses.risk(confidence, "VaR") for losses in alone]),
            np.array([losses.risk(confidence, "ES") for losses in alone]),
            *parts,
        )

    def simulate(self, count: int, seed: int = 0) -> Floats:
        """A row a year and a column a line. With one seed, gross = net + ceded exactly."""
        return simulate_years(self.lines, self.view, self.shock, count, seed)

    @cached_property
    def _pieces(self) -> list[tuple[Piece, ...]]:
        return [pieces_of(line, self.view) for line in self.lines]

    @cached_property
    def _factors(self) -> list[Factor]:
        return factors_of([line.frequency for line in self.lines], self._pieces, self.shock)

    @cached_property
    def _total(self) -> Total:
        return Total(self._factors, 0, Workspace())

    @cached_property
    def _total_with_parts(self) -> Total:
        return Total(self._factors, len(self.lines), self._total.workspace)

    def _alone(self, line: Line) -> "CompoundLosses":
        shock = self.shock * is_shocked(line.frequency)
        return dataclasses.replace(self, lines=(line,), shock=shock)

    def _require_moment(self, order: int, figure: str) -> None:
        require_moment(self.lines, self._pieces, self.view, order, figure)

    def _each(self, argument: str, compute: Callable[[float], float], values: Floats) -> Floats:
        distinct, places = np.unique(values, return_inverse=True)
        check_work(argument, figure_seconds(len(distinct), len(self.lines)))
        self._total.workspace.restart()
        with np.errstate(all="ignore"):
            results = np.array([compute(value) for value in distinct.tolist()])
        return results[places.reshape(np.shape(values))]


@memoised
def _quantile(losses: CompoundLosses, tail: float) -> Quantile:
    var, (first, *others) = find_quantile(losses._total, tail), losses.lines
    _sure(var.amount, f"VaR of {first.name}" if first.name and not others else "VaR")
    return var


@memoised
def _shortfall(losses: CompoundLosses, tail: float) -> float:
    return _sure(figures.shortfall(losses._total, _quantile(losses, tail).amount, tail), "ES")


@memoised
def _euler_parts(losses: CompoundLosses, tail: float, measure: Measure) -> Floats:
    """They sum to 1."""
    total, var = losses._total_with_parts, _quantile(losses, tail)
    with np.errstate(all="ignore"):
        parts = (
            figures.var_parts(total, var)
            if is_var(measure)
            else figures.shortfall_parts(total, var, tail)
        )
        shares = parts / parts.sum()
    _sure(shares.sum(), f"parts of the {measure}")
    return shares


def _sure(value: float, figure: str) -> float:
    if not math.isfinite(value):
        raise InputError(
            f"lines: the {figure} cannot be found to 6 digits, as it lies too far out or the "
            "distribution is too uneven there; check the units of the amounts, or estimate it "
            "from SIMULATE_COMPOUND_TABLE"
        )
    return value
