"""The lognormal distribution."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.risk.claims.severities.base import Severity, to_the_limit
from xlrisk.risk.parametric import Forms
from xlrisk.risk.types import Floats


@dataclass(frozen=True)
class Lognormal(Severity):
    """Lognormal(mu, sigma): ln X is normal, with the mean mu and the standard deviation sigma.

    >>> round(Lognormal.from_moments(mean=10, sd=3).moment(2), 9)
    109.0
    """

    mu: float
    sigma: float
    name = "lognormal"
    aliases = ("lognorm", "lnorm")
    synonyms: ClassVar = {"meanlog": "mu", "sdlog": "sigma"}
    of_any_sign = ("mu",)

    @classmethod
    def forms(cls) -> Forms:
        return super().forms() | cls.moment_forms(cls.from_moments)

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> "Lognormal":
        variance = math.log1p(sd / mean * sd / mean)
        return cls(math.log(mean) - variance / 2, math.sqrt(variance))

    @to_the_limit
    def logpdf(self, x: ArrayLike) -> Floats:
        z = self._score(x)
        constant = self.mu + math.log(self.sigma * math.sqrt(2 * math.pi))
        return -z * (z / 2 + self.sigma) - constant

    def logsf(self, x: ArrayLike) -> Floats:
        return special.log_ndtr(-self._score(x))

    def sf(self, x: ArrayLike) -> Floats:
        return special.ndtr(-self._score(x))

    def cdf(self, x: ArrayLike) -> Floats:
        return special.ndtr(self._score(x))

    @to_the_limit
    def quantile(self, below: ArrayLike) -> Floats:
        return np.exp(self.mu + self.sigma * special.ndtri(below))

    @to_the_limit
    def isf(self, above: ArrayLike) -> Floats:
        return np.exp(self.mu - self.sigma * special.ndtri(above))

    def lower_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        return self._share_of_moment(self._score(x) - order * self.sigma, order)

    def upper_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        return self._share_of_moment(order * self.sigma - self._score(x), order)

    @to_the_limit
    def _score(self, x: ArrayLike) -> Floats:
        return (np.log(np.maximum(x, 0.0)) - self.mu) / self.sigma

    @to_the_limit
    def _share_of_moment(self, z: Floats, order: int) -> Floats:
        log_moment = order * (self.mu + order * self.sigma**2 / 2)
        if abs(log_moment) < 100:
            return math.exp(log_moment) * special.ndtr(z)
        return np.exp(log_moment + special.log_ndtr(z))
