"""The spherical-radial rule: quadratic risk under any law or mixture, with a standard error.

Each line through the centre is integrated exactly, and only the lines are sampled (Sadefo Kamdem,
chapters II.3 and II.4). The sample grows until the spread of its replicates is small enough.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk.cost.quadratic import line_budget, spherical_seconds
from xlrisk.risk.model import Component, Model, tail_of
from xlrisk.risk.quadratic.forms import DiagonalForm, Portfolio, diagonalise_with_axes
from xlrisk.risk.quadratic.spherical.directions import (
    FIRST_LINES,
    REPLICATES,
    Directions,
    typical_move,
)
from xlrisk.risk.quadratic.spherical.lines import Lines
from xlrisk.risk.quadratic.tail_root import level_with_tail
from xlrisk.risk.types import Floats, Measure

# The largest standard error that is returned, as a share of the VaR, the ES or the sum of parts.
_RISK_TOLERANCE = 1e-3
# The same for a probability, which moves several times as fast as the loss that it belongs to.
_PROBABILITY_TOLERANCE = 3e-3

_LEAST_LINES = 2**13
_PILOT_ROUNDS = 30


class Estimate(NamedTuple):
    value: float
    error: float  # the standard error


def spherical_risk(
    portfolio: Portfolio, model: Model, confidence: ArrayLike, measure: Measure
) -> Floats:
    """The VaR or ES at each level, with a standard error of at most 0.1% of it, or a refusal.

    A figure near zero may instead have the error that moves its tail probability by 0.3%.
    The caller makes sure that the ES exists.
    """
    rule = SphericalRule.of(portfolio, model)
    return _each(lambda p: rule.risk(p, measure).value, tail_of(confidence), rule, "confidence")


def spherical_probability(portfolio: Portfolio, model: Model, loss: ArrayLike) -> Floats:
    """P(L > loss), with a standard error of at most 0.3% of it, or a refusal."""
    rule = SphericalRule.of(portfolio, model)
    return _each(lambda x: rule.probability(x).value, np.asarray(loss, float), rule, "loss")


def _each(
    function: Callable[[float], float], values: Floats, rule: "SphericalRule", name: str
) -> Floats:
    check_work(name, spherical_seconds(values.size, len(rule.branches), rule.dimension))
    return np.reshape([function(float(value)) for value in values.flat], values.shape)


@dataclass(frozen=True, eq=False)
class Branch:
    """One component of the model, whose moves are X = mean + axes @ Y."""

    component: Component
    form: DiagonalForm
    axes: Floats


@dataclass(frozen=True, eq=False)
class SphericalRule:
    """The loss is origin + unit·x, and the branches' forms give x, which is of the order of 1."""

    branches: tuple[Branch, ...]
    origin: float
    unit: float
    seed: int

    @classmethod
    def of(cls, portfolio: Portfolio, model: Model, seed: int = 0) -> "SphericalRule":
        branches = [Branch(c, *diagonalise_with_axes(portfolio, c)) for c in model.components]
        origin = branches[0].form.constant
        unit = max(_typical_loss(branch) for branch in branches) or 1.0

        def scaled(form: DiagonalForm) -> DiagonalForm:
            constant = (form.constant - origin) / unit
            return DiagonalForm(constant, form.linear / unit, form.eigenvalues / unit)

        return cls(tuple(replace(b, form=scaled(b.form)) for b in branches), origin, unit, seed)

    @property
    def dimension(self) -> int:
        return self.branches[0].form.dimension

    def error_limit(self, size: float, spread: float) -> float:
        """The largest standard error for a figure of this size. `spread` is the pilot's."""
        near_zero = self.unit * min(_PROBABILITY_TOLERANCE * spread, _RISK_TOLERANCE / 2)
        return max(_RISK_TOLERANCE * abs(size), near_zero)

    @np.errstate(all="ignore")
    def risk(self, tail: float, measure: Measure) -> Estimate:
        sample, var, spread = self.pilot(tail)

        def estimate() -> tuple[Floats, float]:
            nonlocal var
            var = sample.quantile(tail, var, spread)
            if measure == "ES":
                replicates = var + sample.excess(var) / tail
            else:
                tails = sample.tail(var)
                replicates = var + spread * (tails - tails.mean()) / tail
            replicates = self.origin + self.unit * replicates
            return replicates, self.error_limit(replicates.mean(), spread)

        return Estimate(*map(float, sample.refine(estimate, f"the {measure}")))

    @np.errstate(all="ignore")
    def probability(self, loss: float) -> Estimate:
        level = (loss - self.origin) / self.unit
        sample = LineSample(self, level)

        def estimate() -> tuple[Floats, float]:
            tails = sample.tail(level)
            return tails, _PROBABILITY_TOLERANCE * tails.mean()

        value, error = sample.refine(estimate, "the probability")
        return Estimate(min(float(value), 1.0), float(error))

    def pilot(self, tail: float) -> tuple["LineSample", float, float]:
        """A small sample aimed at about the VaR; its VaR; and there, the tail over the density."""
        var = LineSample(self, None).quantile(tail, 0.0, 1.0)
        for _ in range(_PILOT_ROUNDS):
            sample = LineSample(self, var)
            aim, reached = var, sample.tail(var).mean()
            var = sample.quantile(tail, aim, abs(aim) / 4 or 1.0)
            if tail / 2 < reached < 2 * tail or math.isclose(var, aim, abs_tol=1e-90):
                break
        else:
            raise accuracy_refusal("the VaR")
        further = sample.quantile(tail * math.exp(-0.1), var, abs(var) / 5 or 1.0)
        return sample, var, max(further - var, 0.0) / 0.1


def _typical_loss(branch: Branch) -> float:
    form = branch.form
    move = typical_move(branch.component.law, form.dimension)
    return math.hypot(*(move * form.linear), *(move**2 * form.eigenvalues))


class LineSample:
    """Weighted lines for each branch of a rule, aimed at the losses above `level`, if any."""

    def __init__(self, rule: SphericalRule, level: float | None) -> None:
        self._rule = rule
        self._directions = [
            Directions.uniform(b.form.dimension)
            if level is None
            else Directions.towards(b.form, b.component.law, level)
            for b in rule.branches
        ]
        self._blocks = self.blocks()
        self._weighted: list[tuple[Lines, Floats]] = []
        self.size = 0
        self._grow(FIRST_LINES)

    def blocks(self) -> Iterator[Sequence[tuple[Floats, Floats]]]:
        """Each branch's unit vectors and weights, from the start: they are too many to keep."""
        streams = (d.blocks((self._rule.seed, i)) for i, d in enumerate(self._directions))
        return zip(*streams, strict=True)

    def _grow(self, size: int) -> None:
        blocks = [self._weighted] if self.size else []
        while self.size < size:
            pairs = zip(self._rule.branches, next(self._blocks), strict=True)
            block = [
                (Lines.along(units, b.form, b.component.law), b.component.weight * weights)
                for b, (units, weights) in pairs
            ]
            blocks.append(block)
            self.size += block[0][1].size
        self._weighted = [
            (Lines.joined([lines for lines, _ in branch]), np.hstack([w for _, w in branch]))
            for branch in zip(*blocks, strict=True)
        ]

    def tail(self, level: float) -> Floats:
        """P(x > level) by each replicate."""
        return self._average(lambda lines: lines.tail_moment(level))

    def excess(self, level: float) -> Floats:
        """E(x - level)+ by each replicate."""
        return self._average(lambda lines: lines.excess(level))

    def _average(self, function: Callable[[Lines], Floats]) -> Floats:
        return np.sum([(w * function(lines)).mean(axis=1) for lines, w in self._weighted], axis=0)

    def quantile(self, tail: float, guess: float, reach: float) -> float:
        """The level that the whole sample exceeds with chance `tail`; see `level_with_tail`."""
        return level_with_tail(lambda level: self.tail(level).mean(), tail, guess, reach, 1e-7)

    def refine(
        self, estimate: Callable[[], tuple[Floats, float]], purpose: str
    ) -> tuple[Floats, Floats]:
        """Grow until `estimate`'s replicates (rows) agree within the limit that it gives with them.

        Returns their mean and its standard error.
        """
        size = _LEAST_LINES
        quick, most = line_budget(len(self._rule.branches), self._rule.dimension)
        while size <= most:
            self._grow(size)
            replicates, limit = estimate()
            if not np.isfinite(replicates).all():
                break
            # In units of the limit, so that the squares can neither overflow nor vanish.
            unit = limit or 1.0
            error = unit * np.std((replicates - replicates[0]) / unit, axis=0, ddof=1)
            error /= math.sqrt(REPLICATES)
            overshoot = float(error.max()) / unit
            # A quick sample must beat the limit, and the more so the smaller it is.
            if overshoot <= min(math.sqrt(size / quick), 1.0):
                return replicates.mean(axis=0), error
            if overshoot * size > most:
                break  # even the fastest convergence, as 1/size, would not be enough
            size *= 4 if overshoot > 1.6 and 4 * size <= most else 2
        raise accuracy_refusal(purpose)


def accuracy_refusal(purpose: str) -> InputError:
    return InputError(
        f"law: the spherical-radial rule cannot find {purpose} accurately enough here; use a less "
        "extreme level, fewer factors, or a distribution with an exact method (normal, student, "
        "or ged of shape up to 2)"
    )
