"""Claims as a likelihood sees them, and the searches that the distributions' fits share."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

# A fit that leaves a smaller chance above the threshold is its own limit in all but name.
LEAST_LOG_CHANCE = math.log(1e-100)


class NoFit(InputError):
    """One distribution cannot be fitted, though others may be. `cause` is short."""

    def __init__(self, name: str, cause: str, fix: str = "try another distribution") -> None:
        super().__init__(f"claims: there is no {name} fit: {cause}; {fix}")
        self.cause = cause

    @classmethod
    def tends_to(cls, name: str, limit: str) -> "NoFit":
        return cls(name, f"the likelihood has no maximum, and tends to {limit}", f"fit {limit}")


@dataclass(frozen=True)
class Claims:
    """The claims from `threshold` up: `exact` in rising order, and `censored` more at `limit`."""

    exact: Floats
    threshold: float = 0.0
    limit: float = math.inf
    censored: int = 0

    @property
    def count(self) -> int:
        return len(self.exact) + self.censored

    @cached_property
    def capped(self) -> Floats:
        """All of them, the censored ones last."""
        return np.concatenate((self.exact, np.full(self.censored, self.limit)))


def root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(scipy.optimize.brentq(function, low, high, xtol=1e-16, disp=False))


def summit(
    slope: Callable[[float], float],
    start: float,
    is_too_far: Callable[[float], bool] = lambda _: False,
) -> float | None:
    """Where a slope that changes sign once is 0; None if the climb gets too far first."""
    rising = slope(start) > 0
    step = 0.5 if rising else -0.5
    for _ in range(100):
        if (slope(start + step) > 0) != rising:
            top = root(slope, *sorted((start, start + step)))
            return None if is_too_far(top) else top
        start, step = start + step, 1.3 * step
        if is_too_far(start):
            break
    return None


def digamma_less_log(x: ArrayLike) -> Floats:
    """ψ(x) − ln x, by its asymptotic series where the two would cancel."""
    large = np.maximum(x, 30.0)
    y = 1 / large**2
    series = -0.5 / large - y * (1 / 12 - y * (1 / 120 - y * (1 / 252 - y / 240)))
    return np.where(large > 30, series, special.digamma(x) - np.log(x))
