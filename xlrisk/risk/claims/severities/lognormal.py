"""The lognormal distribution."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.claims.severities.base import Severity, to_the_limit
from xlrisk.risk.claims.severities.likelihood import LEAST_LOG_CHANCE, Claims, NoFit, summit
from xlrisk.risk.parametric import Forms
from xlrisk.risk.types import Floats

_ROOT_2_OVER_PI = math.sqrt(2 / math.pi)
_LARGEST_LOG = math.log(np.finfo(float).max)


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
    def checked(cls, parameter: str, value: float) -> float:
        value = super().checked(parameter, value)
        if parameter == "mu" and value > _LARGEST_LOG:
            raise InputError(
                f"the mu of lognormal is {value:,.15g}, but it is the mean of a logarithm; for an "
                f"amount write lognormal(mean={value:.15g}, sd=...)"
            )
        return value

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

    @classmethod
    def fit(cls, claims: Claims) -> "Lognormal":
        """The best mu for each sigma, then the best sigma, each by the root of its score."""
        logs = np.log(claims.exact)
        centre, spread = float(logs.mean()), float(logs.std())
        # ln P(X > x) counts for each censored claim, and against each claim at the threshold.
        edges = [
            (weight / len(logs), math.log(x) - centre)
            for weight, x in ((claims.censored, claims.limit), (-claims.count, claims.threshold))
            if weight and x
        ]
        if not edges:
            return cls(centre, spread)

        def pulls(shift: float, sigma: float) -> list[tuple[float, float]]:
            """Each edge's normal score and weighted hazard, where mu is centre + shift·sigma."""
            scores = [(weight, edge / sigma - shift) for weight, edge in edges]
            return [(z, w * _ROOT_2_OVER_PI / special.erfcx(z / math.sqrt(2))) for w, z in scores]

        def best_shift(sigma: float) -> float:
            return summit(lambda s: sum(pull for _, pull in pulls(s, sigma)) - s, 0.0) or 0.0

        def slope(log_sigma: float) -> float:
            sigma = math.exp(log_sigma)
            shift = best_shift(sigma)
            from_edges = sum(z * pull for z, pull in pulls(shift, sigma))
            return (spread / sigma) ** 2 + shift**2 - 1 + from_edges

        def fitted(log_sigma: float) -> Lognormal:
            sigma = math.exp(log_sigma)
            return cls(centre + best_shift(sigma) * sigma, sigma)

        def is_too_far(log_sigma: float) -> bool:
            return bool(fitted(log_sigma).logsf(claims.threshold) < LEAST_LOG_CHANCE)

        best = summit(slope, math.log(spread), is_too_far)
        if best is None:
            raise NoFit.tends_to(cls.name, "pareto1")
        return fitted(best)

    @to_the_limit
    def _score(self, x: ArrayLike) -> Floats:
        return (np.log(np.maximum(x, 0.0)) - self.mu) / self.sigma

    @to_the_limit
    def _share_of_moment(self, z: Floats, order: int) -> Floats:
        log_moment = order * (self.mu + order * self.sigma**2 / 2)
        if abs(log_moment) < 100:
            return math.exp(log_moment) * special.ndtr(z)
        return np.exp(log_moment + special.log_ndtr(z))
