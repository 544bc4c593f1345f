"""Laws whose radius is a power of a beta-prime variable: the Student and its generalisation."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.laws.base import Law, log_sphere_area
from xlrisk.risk.special import log_beta, log_gamma_ratio
from xlrisk.risk.types import Floats

# Below this logarithm x may underflow, and P(BetaPrime <= x) is x^a / (a·B) to the last digit.
_LOG_TINY = -200.0
# With fewer degrees of freedom a far quantile is beyond what scipy inverts.
_DOF_DOMAIN = (0.2, 1e15)


@dataclass(frozen=True)
class _BetaPrimeRadius(Law):
    """Density ∝ (1 + r^(2β)/ν)^(−(ν+n)/2), so that R^(2β)/ν ~ BetaPrime(a, b)."""

    dof: float

    if TYPE_CHECKING:

        @property
        def power(self) -> float: ...

    def _shapes(self, n: int, order: float = 0) -> tuple[float, float]:
        """(a, b) of the radius once its density is weighted by r^order."""
        if self.tail_index(n) <= 0:
            raise InputError(
                f"power: {self} is no distribution in {n} factors; raise the power or the dof"
            )
        return (n + order) / (2 * self.power), (self.tail_index(n) - order) / (2 * self.power)

    def tail_index(self, n: int) -> float:
        return self.power * self.dof + (self.power - 1) * n

    def require_moment(self, order: float, n: int, purpose: str, mend: str = "") -> None:
        if order >= self.tail_index(n):
            least = (order - (self.power - 1) * n) / self.power
            raise InputError(
                f"dof: {purpose} does not exist under {self}; it needs dof above {least:g}{mend}"
            )

    def radial_log_moment(self, order: float, n: int) -> float:
        a, b = self._shapes(n)
        if order >= self.tail_index(n):
            return math.inf
        step = order / (2 * self.power)
        return step * math.log(self.dof) + log_gamma_ratio(a, step) + log_gamma_ratio(b, -step)

    def _log_x(self, r: ArrayLike) -> Floats:
        with np.errstate(divide="ignore"):
            return 2 * self.power * np.log(r) - math.log(self.dof)

    def radial_tail(self, r: ArrayLike, n: int, order: float = 0) -> Floats:
        a, b = self._shapes(n, order)
        if b <= 0:
            return np.where(np.isinf(r), 0.0, np.inf)
        return self.radial_moment(order, n) * _beta_prime_cdf(b, a, -self._log_x(r))

    def radial_head(self, r: ArrayLike, n: int, order: float = 0) -> Floats:
        a, b = self._shapes(n, order)
        if b > 0:
            return self.radial_moment(order, n) * _beta_prime_cdf(a, b, self._log_x(r))
        # The whole moment is infinite, but a part of it is an unnormalised incomplete beta.
        log_x = self._log_x(r)
        log_factor = order / (2 * self.power) * math.log(self.dof) - log_beta(*self._shapes(n))
        log_ends = a * special.log_expit(log_x) + b * special.log_expit(-log_x)
        return (
            np.exp(log_factor + log_ends)
            / a
            * special.hyp2f1(a + b, 1, a + 1, special.expit(log_x))
        )

    def radial_isf(self, p: ArrayLike, n: int) -> Floats:
        a, b = self._shapes(n)
        with np.errstate(divide="ignore", over="ignore"):
            log_x = np.log(special.betainccinv(a, b, p)) - np.log(special.betaincinv(b, a, p))
            huge = -(np.log(p) + math.log(b) + log_beta(a, b)) / b
            tiny = (np.log1p(np.negative(p)) + math.log(a) + log_beta(a, b)) / a
            log_x = np.where(huge > -_LOG_TINY, huge, np.where(tiny < _LOG_TINY, tiny, log_x))
            return np.exp((log_x + math.log(self.dof)) / (2 * self.power))

    def log_density(self, d2: ArrayLike, n: int) -> Floats:
        a, b = self._shapes(n)
        peak = math.log(2 * self.power) - a * math.log(self.dof) - log_beta(a, b)
        decay = np.logaddexp(0, self._log_x(np.sqrt(d2)))
        return peak - log_sphere_area(n) - (a + b) * decay

    def sample_radius(
        self, rng: np.random.Generator, size: int | tuple[int, ...], n: int
    ) -> Floats:
        # Gamma(a) = Gamma(a + 1)·U^(1/a), which cannot underflow when a is small.
        above, below = (
            np.log(rng.standard_gamma(shape + 1, size)) - rng.standard_exponential(size) / shape
            for shape in self._shapes(n)
        )
        return np.exp((above - below + math.log(self.dof)) / (2 * self.power))


def _beta_prime_cdf(a: float, b: float, log_x: Floats) -> Floats:
    """P(BetaPrime(a, b) <= x), from whichever of x/(1 + x) and 1/(1 + x) has all its digits."""
    log_x = np.asarray(log_x)
    near, low = special.expit(-np.abs(log_x)), log_x < 0
    cdf = np.empty_like(near)
    cdf[low] = special.betainc(a, b, near[low])
    # betaincc is many times slower, and needed only where the difference from 1 loses digits.
    cdf[~low] = 1 - special.betainc(b, a, near[~low])
    faint = ~low & (cdf < 1e-2)
    cdf[faint] = special.betaincc(b, a, near[faint])
    tiny, huge = log_x < _LOG_TINY, log_x > -_LOG_TINY
    cdf[tiny] = np.exp(a * log_x[tiny] - math.log(a) - log_beta(a, b))
    cdf[huge] = -np.expm1(-b * log_x[huge] - math.log(b) - log_beta(a, b))
    return cdf


@dataclass(frozen=True)
class GStudent(_BetaPrimeRadius):
    """Sadefo Kamdem's generalised Student: density ∝ (1 + |y|^(2·power) / dof)^(−(dof + n)/2).

    Its marginal depends on the number of factors n. Moments exist below the order
    power·(dof + n) − n.

    Parameters
    ----------
    dof : float
        The degrees of freedom, from 0.2.
    power : float
        From 0.05 to 500. 1 is the Student; higher gives lighter tails.

    Examples
    --------
    In one dimension this has the density √2 / (π·(1 + y⁴)).

    >>> print(f"{GStudent(dof=1, power=2).pdf(0, n=1):.4f}")
    0.4502
    """

    power: float
    name: ClassVar[str] = "gstudent"
    domain: ClassVar[dict[str, tuple[float, float]]] = {"dof": _DOF_DOMAIN, "power": (0.05, 500.0)}


@dataclass(frozen=True)
class Student(_BetaPrimeRadius):
    """Student's distribution: density ∝ (1 + |y|² / dof)^(−(dof + n)/2).

    Its scale matrix is the identity, so its variance is dof / (dof − 2).

    Parameters
    ----------
    dof : float
        The degrees of freedom, from 0.2; lower gives heavier tails. An ES needs more than 1, and a
        covariance more than 2.

    Examples
    --------
    >>> print(f"quantile {Student(5).isf(0.01):.4f}, variance {Student(5).variance():.4f}")
    quantile 3.3649, variance 1.6667
    """

    name: ClassVar[str] = "student"
    domain: ClassVar[dict[str, tuple[float, float]]] = {"dof": _DOF_DOMAIN}
    power: ClassVar[float] = 1.0

    def variance(self, n: int = 1) -> float:
        return self.dof / (self.dof - 2) if self.dof > 2 else math.inf

    def sample(self, rng: np.random.Generator, count: int, n: int) -> Floats:
        draws = rng.standard_normal((count, n))
        draws *= np.sqrt(self.dof / rng.chisquare(self.dof, count))[:, None]
        return draws

    def sf(self, z: ArrayLike, n: int = 1) -> Floats:
        return special.stdtr(self.dof, np.negative(z))

    def pdf(self, z: ArrayLike, n: int = 1) -> Floats:
        return self._peak() * self._decay(z, (self.dof + 1) / 2)

    def partial_moment(self, z: ArrayLike, n: int = 1) -> Floats:
        self.require_moment(1, n, "the ES")
        return self._peak() * self.dof / (self.dof - 1) * self._decay(z, (self.dof - 1) / 2)

    def isf(self, p: ArrayLike, n: int = 1) -> Floats:
        return -special.stdtrit(self.dof, p)

    def _peak(self) -> float:
        return math.exp(log_gamma_ratio(self.dof / 2, 0.5)) / math.sqrt(math.pi * self.dof)

    def _decay(self, z: ArrayLike, exponent: float) -> Floats:
        return np.exp(-exponent * np.log1p(np.square(z) / self.dof))
