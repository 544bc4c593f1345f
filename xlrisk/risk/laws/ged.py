"""Laws whose radius is a power of a gamma variable: the GED, and the normal as its shape 2."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.risk.laws.base import Law, log_sphere_area
from xlrisk.risk.special import log_gamma_ratio
from xlrisk.risk.types import Floats

# Below this logarithm x may underflow, and P(Gamma(a) <= x) is x^a / Γ(a + 1) to the last digit.
_LOG_TINY = -100.0


@dataclass(frozen=True)
class _GammaRadius(Law):
    """Density ∝ exp(−c·r^α), so that c·R^α ~ Gamma(n/α); c gives Y a unit covariance."""

    if TYPE_CHECKING:

        @property
        def shape(self) -> float: ...

    def log_rate(self, n: int) -> float:
        """ln c."""
        return self.shape / 2 * (log_gamma_ratio(n / self.shape, 2 / self.shape) - math.log(n))

    def variance(self, n: int) -> float:
        return 1.0

    def radial_log_moment(self, order: float, n: int) -> float:
        step = order / self.shape
        return log_gamma_ratio(n / self.shape, step) - step * self.log_rate(n)

    def radial_tail(self, r: ArrayLike, n: int, order: float = 0) -> Floats:
        return self._partial(r, n, order, beyond=True)

    def radial_head(self, r: ArrayLike, n: int, order: float = 0) -> Floats:
        return self._partial(r, n, order, beyond=False)

    def _partial(self, r: ArrayLike, n: int, order: float, beyond: bool) -> Floats:
        a = (n + order) / self.shape
        with np.errstate(divide="ignore", over="ignore"):
            log_x = self.log_rate(n) + self.shape * np.log(r)
            share = (special.gammaincc if beyond else special.gammainc)(a, np.exp(log_x))
            if a < 1:
                head = np.exp(a * log_x - math.lgamma(a + 1))
                share = np.where(log_x < _LOG_TINY, 1 - head if beyond else head, share)
        return self.radial_moment(order, n) * share

    def radial_isf(self, p: ArrayLike, n: int) -> Floats:
        a = n / self.shape
        with np.errstate(divide="ignore"):
            small = (np.log1p(np.negative(p)) + math.lgamma(a + 1)) / a
            log_x = np.where(small < _LOG_TINY, small, np.log(special.gammainccinv(a, p)))
        return np.exp((log_x - self.log_rate(n)) / self.shape)

    def log_density(self, d2: ArrayLike, n: int) -> Floats:
        a, log_rate = n / self.shape, self.log_rate(n)
        peak = math.log(self.shape) + a * log_rate - math.lgamma(a) - log_sphere_area(n)
        with np.errstate(divide="ignore", over="ignore"):
            return peak - np.exp(log_rate + self.shape / 2 * np.log(d2))

    def sample_radius(
        self, rng: np.random.Generator, size: int | tuple[int, ...], n: int
    ) -> Floats:
        # Gamma(a) = Gamma(a + 1)·U^(1/a), which cannot underflow when a is small.
        log_x = np.log(rng.standard_gamma(n / self.shape + 1, size)) - self.log_rate(n)
        return np.exp(log_x / self.shape - rng.standard_exponential(size) / n)


@dataclass(frozen=True)
class GED(_GammaRadius):
    """The generalised error distribution: density ∝ exp(−c·|y|^shape), with a unit covariance.

    Its marginal depends on the number of factors, and nears the normal as that grows.

    Parameters
    ----------
    shape : float
        From 0.02 to 1000. 2 is the normal and 1 the Laplace; lower gives heavier tails.

    Examples
    --------
    The 99% quantile of a Laplace variable of variance 1 is ln(50) / √2.

    >>> print(f"{GED(1).isf(0.01, n=1):.4f}")
    2.7662
    """

    shape: float
    name: ClassVar[str] = "ged"
    domain: ClassVar[dict[str, tuple[float, float]]] = {"shape": (0.02, 1000.0)}


@dataclass(frozen=True)
class Normal(_GammaRadius):
    """The standard normal distribution: density ∝ exp(−|y|²/2). It has no parameters.

    Examples
    --------
    >>> print(Normal().isf([0.05, 0.01]).round(4))
    [1.6449 2.3263]
    """

    name: ClassVar[str] = "normal"
    shape: ClassVar[float] = 2.0

    def log_rate(self, n: int) -> float:
        return -math.log(2)

    def sample(self, rng: np.random.Generator, count: int, n: int) -> Floats:
        return rng.standard_normal((count, n))

    def sf(self, z: ArrayLike, n: int = 1) -> Floats:
        return special.ndtr(np.negative(z))

    def pdf(self, z: ArrayLike, n: int = 1) -> Floats:
        return np.exp(-np.square(z) / 2) / math.sqrt(2 * math.pi)

    def partial_moment(self, z: ArrayLike, n: int = 1) -> Floats:
        return self.pdf(z)

    def isf(self, p: ArrayLike, n: int = 1) -> Floats:
        return -special.ndtri(p)
