"""Black-Scholes-Merton values and greeks of European options. Time is in years."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.checks import checked_number
from xlrisk.risk.laws import Normal
from xlrisk.risk.types import Floats

# With this for a deviation of 0, the formula gives the payoff.
_LEAST_DEVIATION = 1e-100


@dataclass(frozen=True)
class Contract:
    """A European option on one share.

    Its value is side·(S·e^(−qT)·N(side·d₁) − K·e^(−rT)·N(side·d₂)), with
    d₁ = (ln(S/K) + (r − q)T) / σ√T + σ√T / 2 and d₂ = d₁ − σ√T.

    Parameters
    ----------
    side : 1 for a call, -1 for a put.
    strike : K, above 0.
    expiry : T, the years left. At 0 the option is worth its payoff.
    vol : σ, the annual implied volatility, above 0.
    rate, dividend : r and q, annual and continuously compounded.

    Examples
    --------
    >>> Contract(-1, strike=40, expiry=0.5, vol=0.2, rate=0.1).time_left(0.125)
    0.375
    """

    side: float
    strike: float
    expiry: float
    vol: float
    rate: float
    dividend: float = 0.0

    def __post_init__(self) -> None:
        if self.side not in (1, -1):
            raise InputError(f"side: is {self.side!r}; give 1 for a call or -1 for a put")
        checked_number("strike", self.strike, above=0)
        checked_number("vol", self.vol, above=0)
        checked_number("rate", self.rate)
        checked_number("dividend", self.dividend)
        if checked_number("expiry", self.expiry) < 0:
            raise InputError(f"expiry: is {self.expiry!r}; give the years left, 0 or more")

    def time_left(self, elapsed: float) -> float:
        return max(self.expiry - elapsed, 0.0)


class Greeks(NamedTuple):
    """A value, and its derivatives by the spot (first and second), time, vol and rate.

    Each is a number, or an array with one for each option.
    """

    value: Any
    delta: Any
    gamma: Any
    theta: Any
    vega: Any
    rho: Any


class Options(NamedTuple):
    """Many options, an array a term. A share is a call with a strike and an expiry of 0."""

    spot: Floats
    side: Floats
    strike: Floats
    expiry: Floats
    vol: Floats
    rate: Floats
    dividend: Floats

    def take(self, index: Any) -> "Options":
        return Options(*(term[index] for term in self))

    def aged(self, years: float) -> "Options":
        return self._replace(expiry=np.maximum(self.expiry - years, 0.0))

    @property
    def prepaid_forward(self) -> Floats:
        return self.spot * np.exp(-self.dividend * self.expiry)

    @property
    def discounted_strike(self) -> Floats:
        return self.strike * np.exp(-self.rate * self.expiry)

    def value(self, moves: Floats | float = 0.0) -> Floats:
        """The values after log returns, which broadcast against the terms."""
        side, (d1, deviation) = self.side, self._d1(moves)
        values = special.ndtr(side * d1) * np.exp(moves)
        values *= side * self.prepaid_forward
        values -= side * self.discounted_strike * special.ndtr(side * (d1 - deviation))
        return values

    def greeks(self) -> Greeks:
        """Theta is per year, vega and rho per unit of vol and of rate.

        At expiry only the payoff's slope is left, which is a half at the strike.
        """
        spot, side, live = self.spot, self.side, self.expiry > 0
        d1, deviation = self._d1(0.0)
        carry = np.exp(-self.dividend * self.expiry)
        shares = side * carry * special.ndtr(side * d1)
        cash = -side * self.discounted_strike * special.ndtr(side * (d1 - deviation))
        density = live * carry * Normal().pdf(d1)
        root_time = np.sqrt(np.where(live, self.expiry, 1.0))
        decay = spot * density * self.vol / (2 * root_time)
        return Greeks(
            value=shares * spot + cash,
            delta=shares,
            gamma=density / (spot * deviation),
            theta=live * (self.dividend * shares * spot + self.rate * cash - decay),
            vega=spot * density * root_time,
            rho=-self.expiry * cash,
        )

    def _d1(self, moves: Floats | float) -> tuple[Floats, Floats]:
        """d₁ and σ√T. A vol below 0 counts as 0."""
        deviation = np.maximum(self.vol * np.sqrt(self.expiry), _LEAST_DEVIATION)
        with np.errstate(divide="ignore"):
            moneyness = np.log(self.spot / self.strike) + (self.rate - self.dividend) * self.expiry
        return (moneyness + moves) / deviation + deviation / 2, deviation
