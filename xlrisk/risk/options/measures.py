"""The VaR and ES of an option book, and their Euler parts."""

from functools import cached_property
from typing import Literal, TypeAlias, get_args

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.checks import is_var
from xlrisk.risk.model import Model, tail_of
from xlrisk.risk.options.book import Book
from xlrisk.risk.options.estimates import Estimate, Losses
from xlrisk.risk.options.expiring import ExpiryCheck
from xlrisk.risk.options.fitting import fitted_portfolio
from xlrisk.risk.options.full import Revaluation
from xlrisk.risk.options.holdings import Holdings
from xlrisk.risk.options.importance import GrowingSample
from xlrisk.risk.quadratic.contributions import quadratic_contributions
from xlrisk.risk.quadratic.exact.measures import exact_law
from xlrisk.risk.quadratic.forms import Portfolio, diagonal_forms, require_moment
from xlrisk.risk.quadratic.measures import quadratic_risk
from xlrisk.risk.quadratic.spherical.rule import SphericalRule
from xlrisk.risk.types import Floats, Measure

Method: TypeAlias = Literal["delta-gamma", "delta", "fitted", "full"]


def book_risk(
    book: Book | Holdings,
    model: Model,
    confidence: ArrayLike,
    measure: Measure = "ES",
    horizon: float = 1.0,
    method: Method = "delta-gamma",
    paths: int | None = None,
    seed: int = 0,
) -> Floats:
    """The VaR or the ES of a book over a horizon, with vols and rates held fixed.

    Where an option expires within twice the horizon, or two periods after it, a figure more than
    10% from the full revaluation is refused, and "full" adds scenarios until it is that sure.

    Parameters
    ----------
    book : the positions.
    model : the log returns of the book's underlyings over one period, 1/252 of a year. One
        component of a mixture holds for the whole horizon.
    confidence : a level in [0.5, 1), or an array of them.
    measure : "VaR" or "ES".
    horizon : the number of periods.
    method : "delta-gamma" is exact for the P&L θ·horizon + Σ (δᵢXᵢ + γᵢXᵢ²/2), and "delta" for the
        same without γ; "fitted" is exact for the least-squares quadratic; "full" revalues
        simulated scenarios.
    paths, seed : for "full". By default 100,000 scenarios, or enough for 100 beyond the VaR.

    Returns
    -------
    The risk, in the shape of `confidence`. Positive is a loss.

    Examples
    --------
    >>> from xlrisk.risk.options import Contract, Position
    >>> call = Contract(1, strike=42, expiry=0.25, vol=0.3, rate=0.05)
    >>> book = Book(["ABC"], [Position(0, -100, 40, call), Position(0, 20, 40)])
    >>> round(float(book_risk(book, Model.of([[0.0004]]), 0.99, "VaR")), 2)
    53.68
    """
    return BookRisk(book, model, confidence, horizon, paths, seed).with_error(measure, method)[0]


def book_contributions(
    book: Book | Holdings,
    model: Model,
    confidence: float,
    measure: Measure = "ES",
    horizon: float = 1.0,
) -> Floats:
    """Each position's Euler part of the delta-gamma risk.

    With Lᵢ its loss and L the book's, that is E[Lᵢ | L > VaR] for the ES, E[Lᵢ | L = VaR] for the
    VaR, and Cov(Lᵢ, L) / sd(L) for the SD. They are checked near expiry as `book_risk` is.

    Parameters
    ----------
    book, model, horizon : as for `book_risk`.
    confidence : one level in [0.5, 1).
    measure : "ES", "VaR" or "SD".

    Returns
    -------
    (positions,), which sum to the book's risk. A hedge's part is negative.

    Examples
    --------
    >>> from xlrisk.risk.options import Contract, Position
    >>> call = Contract(1, strike=42, expiry=0.25, vol=0.3, rate=0.05)
    >>> book = Book(["ABC"], [Position(0, -100, 40, call), Position(0, 20, 40)])
    >>> book_contributions(book, Model.of([[0.0004]]), 0.99).round(2).tolist()
    [107.9, -43.8]
    """
    return BookRisk(book, model, confidence, horizon).contributions(measure)


class BookRisk:
    """One book's figures by any method, which share their fits and their scenarios."""

    def __init__(
        self,
        book: Book | Holdings,
        model: Model,
        confidence: ArrayLike,
        horizon: float,
        paths: int | None = None,
        seed: int = 0,
    ) -> None:
        self._book = book.holdings()
        self._book.require_factors(model.dimension)
        self._model, self._confidence, self._horizon = model.over(horizon), confidence, horizon
        self._paths, self._seed = paths, seed
        self._revaluation = Revaluation(self._book, self._model, horizon)
        self._check = ExpiryCheck(self._revaluation, confidence)

    def with_error(self, measure: Measure, method: Method) -> tuple[Floats, Floats | None]:
        """The figures, and their standard errors if they are sampled."""
        if method not in get_args(Method):
            raise InputError(
                f'method: {method!r} is unknown; give "delta-gamma", "delta", "fitted" or "full"'
            )
        is_var(measure)
        if method == "full":
            estimate = self._revalued(measure)
            return estimate.value, estimate.error
        portfolio = self._fit if method == "fitted" else self._expansion
        if method == "delta":
            portfolio = Portfolio(portfolio.delta, 0 * portfolio.gamma, portfolio.theta)
        figures, error = self._quadratic(portfolio, measure)
        if self._check.applies:
            self._check.confirm(figures, measure, method)
        return figures, error

    def contributions(self, measure: Measure) -> Floats:
        deltas, gammas, thetas = self._book.sensitivities()
        places, shape = (
            (np.arange(len(deltas)), self._book.factors),
            (len(deltas), self._model.dimension),
        )
        rows = [scipy.sparse.csr_array((greek, places), shape) for greek in (deltas, gammas)]
        parts = quadratic_contributions(
            rows[0],
            rows[1],
            thetas * self._horizon,
            self._model,
            self._confidence,  # type: ignore[arg-type]
            measure,
        )
        if self._check.applies:
            self._check.confirm_parts(parts, measure)
        return parts

    def _quadratic(self, portfolio: Portfolio, measure: Measure) -> tuple[Floats, Floats | None]:
        model, confidence = self._model, self._confidence
        if portfolio.gamma.any() and not np.ndim(confidence):
            forms = diagonal_forms(portfolio, model)
            if exact_law(forms, model) is None:
                # What quadratic_risk gives for such a distribution, with the error that it has.
                if measure == "ES":
                    require_moment(forms, model, 1, "the ES")
                value, error = SphericalRule.of(portfolio, model).risk(self._tail, measure)
                return np.array(value), np.array(error)
        return quadratic_risk(portfolio, model, confidence, measure), None

    def _revalued(self, measure: Measure) -> Estimate:
        if self._check.applies:
            self._revaluation.require_finite(measure)
            return self._check.settled(self._aimed, measure)
        self._revaluation.require_finite(measure, 'the method "delta-gamma", ')
        return self._plain.estimate(self._confidence, measure)

    @property
    def _least_paths(self) -> int:
        return self._revaluation.checked_paths(self._paths, self._tail)

    @property
    def _tail(self) -> float:
        return float(tail_of(self._confidence).min())

    @cached_property
    def _expansion(self) -> Portfolio:
        return self._book.portfolio().over(self._horizon)

    @cached_property
    def _fit(self) -> Portfolio:
        return fitted_portfolio(self._book, self._model, self._horizon)

    @cached_property
    def _plain(self) -> Losses:
        return self._revaluation.plain(self._least_paths, self._seed)

    @cached_property
    def _aimed(self) -> GrowingSample:
        return self._revaluation.growing(self._least_paths, self._seed, self._tail, "ES")
