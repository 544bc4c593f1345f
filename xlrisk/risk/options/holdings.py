"""A book as arrays, with an entry for each position."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlrisk.errors import InputError
from xlrisk.limits import MAX_MAGNITUDE
from xlrisk.risk.options.black_scholes import Greeks, Options
from xlrisk.risk.quadratic.forms import Portfolio
from xlrisk.risk.types import Floats

PERIODS_PER_YEAR = 252
# Net shares this small against the gross are what rounding leaves of a full cover.
_COVER_NOISE = 1e-13


@dataclass(frozen=True, eq=False)
class Holdings:
    """`factors` are places in `underlyings`. The terms are taken as checked."""

    underlyings: Sequence[str]
    factors: NDArray[np.intp]
    quantities: Floats
    options: Options

    def holdings(self) -> "Holdings":
        """Itself, so that it can stand for a `Book`."""
        return self

    @property
    def is_option(self) -> NDArray[np.bool_]:
        return self.options.strike > 0

    def require_factors(self, count: int, argument: str = "cov") -> None:
        if count != len(self.underlyings):
            raise InputError(
                f"{argument}: has size {count:,} but the book has {len(self.underlyings):,} "
                f"underlyings; give a column for each, or label {argument} with their names"
            )

    def greeks(self) -> Greeks:
        """The greeks of each whole position, with theta per period."""
        unit = self.options.greeks()
        unit = unit._replace(theta=unit.theta / PERIODS_PER_YEAR)
        return Greeks(*(self.quantities * greek for greek in unit))

    def sensitivities(self) -> tuple[Floats, Floats, Floats]:
        """Each position's delta S·Δ and gamma S²·Γ + S·Δ by its log return, and its theta."""
        spots, (_, delta, gamma, theta, _, _) = self.options.spot, self.greeks()
        delta, gamma = spots * delta, spots * (spots * gamma + delta)
        for i in np.flatnonzero(~(np.abs([delta, gamma, theta]).max(axis=0) <= MAX_MAGNITUDE))[:1]:
            raise InputError(f"book: the greeks of position {i + 1} are too large; check its units")
        return delta, gamma, theta

    def portfolio(self) -> Portfolio:
        """The book to second order, for one period."""
        deltas, gammas, thetas = self.sensitivities()
        return Portfolio(self.by_factor(deltas), self.by_factor(gammas), float(thetas.sum()))

    def aged(self, horizon: float) -> Options:
        return self.options.aged(horizon / PERIODS_PER_YEAR)

    def rising_exposure(self, horizon: float) -> Floats:
        """For each underlying, today's worth of the shares that the book is at a very high price.

        Where it is negative, the loss grows without limit as the price rises.
        """
        worth = self.quantities * self.aged(horizon).prepaid_forward * (self.options.side > 0)
        net = self.by_factor(worth)
        return np.where(np.abs(net) <= _COVER_NOISE * self.by_factor(np.abs(worth)), 0.0, net)

    def by_factor(self, amounts: Floats) -> Floats:
        return np.bincount(self.factors, amounts, len(self.underlyings)).astype(float)
