"""The Weibull distribution."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.claims.severities.base import Severity, to_the_limit
from xlrisk.risk.claims.severities.likelihood import LEAST_LOG_CHANCE, Claims, NoFit, root, summit
from xlrisk.risk.parametric import Forms
from xlrisk.risk.types import Floats

_LEAST_CV, _MOST_CV = 1e-4, 1e12


@dataclass(frozen=True)
class Weibull(Severity):
    """Weibull(shape, scale): P(X > x) = exp(−(x / scale)^shape).

    >>> round(Weibull(0.5, 100).moment(), 9)
    200.0
    """

    shape: float
    scale: float
    name = "weibull"
    synonyms: ClassVar = {"k": "shape", "tau": "shape", "theta": "scale"}

    @classmethod
    def forms(cls) -> Forms:
        return super().forms() | cls.moment_forms(cls.from_moments)

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> "Weibull":
        cv = sd / mean
        if not _LEAST_CV <= cv <= _MOST_CV:
            raise InputError(
                f"the cv of weibull is {cv:g}; give one from {_LEAST_CV:g} to {_MOST_CV:g}"
            )

        def surplus(power: float) -> float:
            return math.lgamma(1 + 2 * power) - 2 * math.lgamma(1 + power) - math.log1p(cv * cv)

        power = root(surplus, _LEAST_CV / 2, 50)
        return cls(1 / power, mean / math.gamma(1 + power))

    @to_the_limit
    def logpdf(self, x: ArrayLike) -> Floats:
        y = np.asarray(x) / self.scale
        log_density = special.xlogy(self.shape - 1, y) - self._hazard(x)
        constant = math.log(self.shape) - math.log(self.scale)
        return np.where((y >= 0) & (y < np.inf), log_density + constant, -np.inf)

    def logsf(self, x: ArrayLike) -> Floats:
        return -self._hazard(x)

    @to_the_limit
    def quantile(self, below: ArrayLike) -> Floats:
        return self.scale * (-np.log1p(np.negative(below))) ** (1 / self.shape)

    @to_the_limit
    def isf(self, above: ArrayLike) -> Floats:
        return self.scale * np.abs(np.log(above)) ** (1 / self.shape)

    @to_the_limit
    def lower_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        a, hazard = 1 + order / self.shape, self._hazard(x)
        moment = self._share_of_moment(special.gammainc(a, hazard), order)
        if a < 30:
            return moment
        # Under a tiny shape the share is too small to hold, and Kummer's series is short.
        series = hazard * np.exp(-hazard) / a * special.hyp1f1(1, a + 1, np.minimum(hazard, a / 2))
        return np.where(hazard < a / 2, np.maximum(x, 0.0) ** order * series, moment)

    def upper_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        share = special.gammaincc(1 + order / self.shape, self._hazard(x))
        return self._share_of_moment(share, order)

    @classmethod
    def fit(cls, claims: Claims) -> "Weibull":
        """For a given shape the best scale is a closed form, and what is left is concave."""
        unit, exact = claims.capped[-1], len(claims.exact)
        logs = np.log(claims.capped / unit)
        floor = math.log(claims.threshold / unit) if claims.threshold else -math.inf

        def hazards(shape: float) -> Floats:
            """From the threshold to each claim, with the unit as the scale."""
            return -np.exp(shape * logs) * np.expm1(shape * (floor - logs))

        def slope(log_shape: float) -> float:
            shape = math.exp(log_shape)
            each = hazards(shape)
            at_floor = math.exp(shape * floor)
            change = each @ logs + (at_floor and at_floor * (logs - floor).sum())
            return float(1 / shape + logs[:exact].mean() - change / each.sum())

        def log_scale(shape: float) -> float:
            return math.log(hazards(shape).sum() / exact) / shape

        def is_too_far(log_shape: float) -> bool:
            shape = math.exp(log_shape)
            scale = log_scale(shape)
            return scale < -400 or -math.exp(shape * (floor - scale)) < LEAST_LOG_CHANCE

        best = summit(slope, -math.log(logs.std()), is_too_far)
        if best is None:
            raise NoFit.tends_to(cls.name, "pareto1")
        return cls(math.exp(best), unit * math.exp(log_scale(math.exp(best))))

    @to_the_limit
    def _hazard(self, x: ArrayLike) -> Floats:
        return (np.maximum(x, 0.0) / self.scale) ** self.shape

    @to_the_limit
    def _share_of_moment(self, share: Floats, order: int) -> Floats:
        log_moment = order * math.log(self.scale) + math.lgamma(1 + order / self.shape)
        if log_moment < 700:
            return math.exp(log_moment) * share
        return np.exp(log_moment + np.log(share))
