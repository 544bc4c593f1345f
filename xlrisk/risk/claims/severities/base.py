"""What every distribution of a claim's size gives."""

import math
from abc import ABC, abstractmethod
from typing import Any, ClassVar

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.claims.severities.likelihood import Claims, NoFit
from xlrisk.risk.parametric import Parametric
from xlrisk.risk.types import Floats

SEVERITIES: dict[str, type["Severity"]] = {}

# At the ends of the support, ln 0 and an overflow to infinity are the right answers.
to_the_limit = np.errstate(divide="ignore", over="ignore", invalid="ignore")


class Severity(Parametric, ABC):
    """A continuous distribution of a claim X ≥ 0.

    Each method takes a number or an array, infinity included, and keeps its relative accuracy in
    both tails. A moment that does not exist is infinite. Subclasses are frozen dataclasses, and
    one that has a `name` is listed in SEVERITIES.

    >>> claim = SEVERITIES["pareto"](2, 100)
    >>> print(claim.sf(100).round(9), claim.layer_mean(100, 300).round(9), claim.moment(2))
    0.25 25.0 inf
    """

    # Whether a fit takes its last parameter, where it starts, from the claims' threshold.
    starts_at_threshold: ClassVar[bool] = False

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "name" in vars(cls):
            SEVERITIES[cls.name] = cls

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    @property
    def tail_index(self) -> float:
        """The moments of lower orders than this exist."""
        return math.inf

    @abstractmethod
    def logpdf(self, x: ArrayLike) -> Floats: ...

    @abstractmethod
    def logsf(self, x: ArrayLike) -> Floats:
        """ln P(X > x), also where that chance is too small to hold."""

    def sf(self, x: ArrayLike) -> Floats:
        return np.exp(self.logsf(x))

    def cdf(self, x: ArrayLike) -> Floats:
        return -np.expm1(self.logsf(x))

    @abstractmethod
    def quantile(self, below: ArrayLike) -> Floats:
        """The claim with this chance below it."""

    @abstractmethod
    def isf(self, above: ArrayLike) -> Floats:
        """The claim with this chance above it."""

    @abstractmethod
    def lower_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        """E[X^order; X ≤ x], for the orders 1 and 2."""

    @abstractmethod
    def upper_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        """E[X^order; X > x], for the orders 1 and 2."""

    def moment(self, order: int = 1) -> float:
        return float(self.upper_moment(0.0, order))

    @to_the_limit
    def limited_mean(self, x: ArrayLike) -> Floats:
        """E min(X, x)."""
        return self.lower_moment(x) + self._times_sf(x)

    @to_the_limit
    def stop_loss(self, x: ArrayLike) -> Floats:
        """E max(X − x, 0)."""
        return np.maximum(self.upper_moment(x) - self._times_sf(x), 0)

    @to_the_limit
    def layer_mean(self, bottom: ArrayLike, top: ArrayLike) -> Floats:
        """E[min(X, top) − min(X, bottom)], as the difference of the smaller pair of numbers."""
        below, above = self.limited_mean(top), self.stop_loss(bottom)
        from_above, from_below = above - self.stop_loss(top), below - self.limited_mean(bottom)
        return np.maximum(np.where(above < below, from_above, from_below), 0)

    def log_likelihood(self, claims: Claims) -> float:
        total = self.logpdf(claims.exact).sum() - claims.count * self.logsf(claims.threshold)
        return float(total + (claims.censored and claims.censored * self.logsf(claims.limit)))

    @classmethod
    def guess(cls, claims: Claims) -> "Severity":
        """Where the general search of `fit` starts."""
        if from_moments := cls.forms().get(("mean", "sd")):
            return from_moments(claims.capped.mean(), claims.capped.std())
        typical = float(np.median(claims.exact))
        return cls(*(typical if name == "scale" else 1.0 for name in cls.parameter_names()))

    @classmethod
    def fit(cls, claims: Claims) -> "Severity":
        """By maximum likelihood. This general search serves those with no route of their own."""
        start = np.array(cls.guess(claims).parameters)
        signed = [name in cls.of_any_sign for name in cls.parameter_names()]

        def moved(steps: Floats) -> Severity:
            return cls(*np.where(signed, start + steps, start * np.exp(steps)))

        @to_the_limit
        def loss(steps: Floats) -> float:
            try:
                return float(np.nan_to_num(-moved(steps).log_likelihood(claims), nan=np.inf))
            except InputError:
                return math.inf

        def descend(steps: Floats) -> Any:
            simplex = steps + np.eye(len(start) + 1, len(start), -1) / 2
            options = {"initial_simplex": simplex, "xatol": 1e-9, "fatol": 1e-9, "maxfev": 3000}
            return scipy.optimize.minimize(loss, steps, method="Nelder-Mead", options=options)

        best = descend(np.zeros(len(start)))
        # On a ridge that leads to a boundary, a search from farther out does not come back.
        if not (best.success and np.allclose(descend(1.5 * best.x).x, best.x, atol=1e-3)):
            raise NoFit(cls.name, "the likelihood has no maximum")
        return moved(best.x)

    def _times_sf(self, x: ArrayLike) -> Floats:
        chance = self.sf(x)
        return np.where(chance > 0, chance * np.asarray(x), 0)
