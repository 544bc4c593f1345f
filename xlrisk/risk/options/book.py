"""A book of options and shares, whose risk factors are the log returns of its underlyings."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from xlrisk.errors import InputError
from xlrisk.risk.checks import checked_number
from xlrisk.risk.options.black_scholes import Contract, Greeks, Options
from xlrisk.risk.options.holdings import PERIODS_PER_YEAR, Holdings
from xlrisk.risk.options.profile import Profile
from xlrisk.risk.quadratic.forms import Portfolio
from xlrisk.risk.types import Floats

__all__ = ["PERIODS_PER_YEAR", "Book", "Position"]

_TERMS = attrgetter(*Options._fields[1:])
_SHARE_TERMS = (1.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Position:
    """A quantity of an option, or of a share.

    Parameters
    ----------
    factor : the place of its underlying among the book's, from 0.
    quantity : in shares, not contracts; negative if short.
    spot : the underlying's price today.
    option : a `Contract`, or None for the share itself.

    Examples
    --------
    >>> call = Contract(1, strike=40, expiry=0.5, vol=0.2, rate=0.1)
    >>> round(Position(0, -100, 42, call).greeks().value, 2)
    -475.94
    """

    factor: int
    quantity: float
    spot: float
    option: Contract | None = None

    def __post_init__(self) -> None:
        checked_number("quantity", self.quantity)
        checked_number("spot", self.spot, above=0)
        if not (self.option is None or isinstance(self.option, Contract)):
            raise InputError(f"option: is {self.option!r}; give a Contract, or None for a share")

    def greeks(self) -> Greeks:
        """The greeks of the whole position, with theta per period."""
        return Greeks(*(float(greek[0]) for greek in _holdings((), [self]).greeks()))


@dataclass(frozen=True)
class Book:
    """Positions in options and shares. A period is 1/252 of a year.

    Parameters
    ----------
    underlyings : the factors' names, in the order of the model's. Some may have no position.
    positions : at least one `Position`.

    Examples
    --------
    >>> call = Contract(1, strike=42, expiry=0.25, vol=0.3, rate=0.05)
    >>> book = Book(["ABC"], [Position(0, -100, 40, call), Position(0, 20, 40)])
    >>> book.portfolio().delta.round(2).tolist()
    [-934.84]
    """

    underlyings: Sequence[str]
    positions: Sequence[Position]

    def __post_init__(self) -> None:
        object.__setattr__(self, "underlyings", tuple(self.underlyings))
        object.__setattr__(self, "positions", tuple(self.positions))
        if not self.positions:
            raise InputError("positions: there are none; give at least one")
        count = len(self.underlyings)
        for number, position in enumerate(self.positions, 1):
            if not (isinstance(position.factor, int | np.integer) and 0 <= position.factor < count):
                raise InputError(
                    f"positions: number {number} has the factor {position.factor!r}; give the "
                    f"place of one of the {count:,} underlyings, counted from 0"
                )

    def holdings(self) -> Holdings:
        """The book as arrays."""
        return _holdings(self.underlyings, self.positions)

    def require_factors(self, count: int) -> None:
        self.holdings().require_factors(count)

    def sensitivities(self) -> tuple[Floats, Floats, Floats]:
        """Each position's delta S·Δ and gamma S²·Γ + S·Δ by its log return, and its theta."""
        return self.holdings().sensitivities()

    def portfolio(self) -> Portfolio:
        """The book to second order, for one period."""
        return self.holdings().portfolio()

    def rising_exposure(self, horizon: float) -> Floats:
        """For each underlying, the worth of the shares that the book is at a very high price."""
        return self.holdings().rising_exposure(horizon)

    def revalue(self, moves: Floats, horizon: float) -> Floats:
        """The P&L on each underlying (columns) in each scenario of log returns (rows).

        An option that has expired by the horizon pays on the horizon's price.
        """
        return Profile(self.holdings(), horizon).by_underlying(moves)


def _holdings(underlyings: Sequence[str], positions: Sequence[Position]) -> Holdings:
    rows = [
        (p.quantity, p.spot, *(_TERMS(p.option) if p.option else _SHARE_TERMS)) for p in positions
    ]
    quantities, *terms = np.array(rows, dtype=float).T
    factors = np.array([position.factor for position in positions], dtype=np.intp)
    return Holdings(underlyings, factors, quantities, Options(*terms))
