"""The gamma distribution."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.risk.claims.severities.base import Severity, to_the_limit
from xlrisk.risk.claims.severities.likelihood import Claims, NoFit, digamma_less_log, summit
from xlrisk.risk.parametric import Forms
from xlrisk.risk.types import Floats

# Below this chance the continued fraction has converged within its few terms.
_FAR_TAIL, _FRACTION_TERMS = 1e-200, 12
_LEAST_SHAPE = 1e-6


@dataclass(frozen=True)
class Gamma(Severity):
    """Gamma(shape, rate): the density is proportional to x^(shape − 1)·exp(−rate·x).

    >>> print(Gamma.from_moments(mean=10, sd=5))
    gamma(4, 0.4)
    """

    shape: float
    rate: float
    name = "gamma"
    synonyms: ClassVar = {"alpha": "shape", "k": "shape", "lambda": "rate", "theta": "scale"}

    @classmethod
    def forms(cls) -> Forms:
        by_scale = {("shape", "scale"): lambda a, scale: cls(a, 1 / cls.checked("scale", scale))}
        return super().forms() | by_scale | cls.moment_forms(cls.from_moments)

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> "Gamma":
        return cls(mean / sd * mean / sd, mean / sd / sd)

    @to_the_limit
    def logpdf(self, x: ArrayLike) -> Floats:
        y = self.rate * np.asarray(x)
        log_density = special.xlogy(self.shape - 1, y) - y - math.lgamma(self.shape)
        return np.where((y >= 0) & (y < np.inf), log_density + math.log(self.rate), -np.inf)

    @to_the_limit
    def logsf(self, x: ArrayLike) -> Floats:
        y = np.asarray(self._scaled(x))
        above = self.sf(x)
        logs, near = np.array(np.log(above)), above > 0.9
        logs[near] = np.log1p(-special.gammainc(self.shape, y[near]))
        far = (above < _FAR_TAIL) & (y < np.inf)
        if far.any():
            logs[far] = self._far_logsf(y[far])
        return logs

    def sf(self, x: ArrayLike) -> Floats:
        return special.gammaincc(self.shape, self._scaled(x))

    def cdf(self, x: ArrayLike) -> Floats:
        return special.gammainc(self.shape, self._scaled(x))

    def quantile(self, below: ArrayLike) -> Floats:
        return special.gammaincinv(self.shape, below) / self.rate

    def isf(self, above: ArrayLike) -> Floats:
        return special.gammainccinv(self.shape, above) / self.rate

    def lower_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        return self.moment(order) * special.gammainc(self.shape + order, self._scaled(x))

    def upper_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        return self.moment(order) * special.gammaincc(self.shape + order, self._scaled(x))

    def moment(self, order: int = 1) -> float:
        return math.prod((self.shape + k) / self.rate for k in range(order))

    @classmethod
    def fit(cls, claims: Claims) -> "Gamma":
        """The best rate for each shape, then the best shape, each by the root of its score."""
        unit = float(claims.exact.mean())
        mean_log = float(np.log(claims.exact / unit).mean())
        # ln P(X > x) counts for each censored claim, and against each claim at the threshold.
        weights = np.array([claims.censored, -claims.count]) / len(claims.exact)
        edges = np.array([claims.limit if claims.censored else 0, claims.threshold]) / unit
        weights, edges = weights[edges > 0], edges[edges > 0]

        def best_rate(shape: float) -> float:
            standard = cls(shape, 1)

            def slope(log_ratio: float) -> float:
                y = shape * math.exp(log_ratio) * edges
                hazards = np.exp(standard.logpdf(y) - standard.logsf(y))
                return -shape * math.expm1(log_ratio) - weights @ (y * hazards)

            log_ratio = summit(slope, 0.0, lambda at: at < -600) if len(edges) else 0.0
            if log_ratio is None:
                raise no_maximum
            return shape * math.exp(log_ratio)

        def slope(log_shape: float) -> float:
            shape = math.exp(log_shape)
            rate, step = best_rate(shape), 2e-3 * min(shape, math.sqrt(shape))
            # ln P(X > x) has no closed derivative in the shape.
            near = [weights @ cls(shape + k * step, rate).logsf(edges) for k in (-2, -1, 1, 2)]
            from_edges = np.dot(near, (1, -8, 8, -1)) / (12 * step)
            return math.log(rate / shape) + mean_log - digamma_less_log(shape) + from_edges

        cause = "the likelihood has no maximum, and tends to a gamma of shape 0"
        no_maximum = NoFit(cls.name, cause, "try a heavier tail, such as lognormal or pareto1")
        start = -math.log(np.var(claims.capped / claims.capped.mean()))
        best = summit(slope, start, lambda at: at < math.log(_LEAST_SHAPE))
        if best is None:
            raise no_maximum
        return cls(math.exp(best), best_rate(math.exp(best)) / unit)

    def _scaled(self, x: ArrayLike) -> Floats:
        return self.rate * np.maximum(x, 0.0)

    def _far_logsf(self, y: Floats) -> Floats:
        """By Legendre's continued fraction for the incomplete gamma function."""
        a, fraction = self.shape, np.zeros_like(y)
        for k in range(_FRACTION_TERMS, 0, -1):
            fraction = k * (a - k) / (y + 2 * k + 1 - a + fraction)
        return a * np.log(y) - y - math.lgamma(a) - np.log(y + 1 - a + fraction)
