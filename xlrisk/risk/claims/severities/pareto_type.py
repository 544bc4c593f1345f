"""The closed forms that the generalised Pareto shares with its special cases."""

import math
from abc import abstractmethod

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.risk.claims.severities.base import Severity, to_the_limit
from xlrisk.risk.types import Floats

_SERIES_TERMS = 18


class ParetoType(Severity):
    """X = start + σ·(exp(ξT) − 1)/ξ, with T a standard exponential, the cumulative hazard.

    In terms of T every partial moment is a divided difference of exp, which has no special case
    at ξ = 0, 1/2 or 1.
    """

    @property
    @abstractmethod
    def as_gpd(self) -> tuple[float, float, float]:
        """ξ, σ and the start."""

    @property
    def support(self) -> tuple[float, float]:
        xi, sigma, start = self.as_gpd
        return start, start - sigma / xi if xi < 0 else math.inf

    @property
    def tail_index(self) -> float:
        xi = self.as_gpd[0]
        return 1 / xi if xi > 0 else math.inf

    @to_the_limit
    def logpdf(self, x: ArrayLike) -> Floats:
        (xi, sigma, _), (start, end), x = self.as_gpd, self.support, np.asarray(x)
        log_density = ((1 + xi) * self.logsf(x) if xi != -1 else 0) - math.log(sigma)
        return np.where((x >= start) & (x <= end), log_density, -np.inf)

    @to_the_limit
    def logsf(self, x: ArrayLike) -> Floats:
        _, sigma, start = self.as_gpd
        return -self._hazard(np.maximum(np.subtract(x, start), 0.0) / sigma)

    @to_the_limit
    def quantile(self, below: ArrayLike) -> Floats:
        return self._claim(-np.log1p(np.negative(below)))

    @to_the_limit
    def isf(self, above: ArrayLike) -> Floats:
        return self._claim(-np.log(above))

    @to_the_limit
    def lower_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        (xi, sigma, start), t = self.as_gpd, -self.logsf(x)
        moment = np.zeros_like(t)
        for k in range(0 if start else order, order + 1):
            rates = sorted([0.0, *(j * xi - 1 for j in range(k + 1))])
            factor = math.perm(order, k) * start ** (order - k) * sigma**k
            moment = moment + factor * _divided_exp(rates, t)
        return np.where(t < np.inf, moment, self.moment(order))

    @to_the_limit
    def upper_moment(self, x: ArrayLike, order: int = 1) -> Floats:
        xi, chance = self.as_gpd[0], self.sf(x)
        if order * xi >= 1:
            return np.where(np.less(x, np.inf), np.inf, 0.0)
        x, scale = self._restarted(x)
        excess = scale / (1 - xi)
        given = x + excess if order == 1 else x * x + 2 * excess * (x + scale / (1 - 2 * xi))
        return np.where(chance > 0, chance * given, 0)

    def limited_mean(self, x: ArrayLike) -> Floats:
        _, sigma, start = self.as_gpd
        return np.minimum(x, start) + sigma * self._area(-self.logsf(x))

    def stop_loss(self, x: ArrayLike) -> Floats:
        return self.layer_mean(x, np.inf)

    @to_the_limit
    def layer_mean(self, bottom: ArrayLike, top: ArrayLike) -> Floats:
        start, chance = self.as_gpd[2], self.sf(bottom)
        certain = np.minimum(top, start) - np.minimum(bottom, start)
        bottom, scale = self._restarted(bottom)
        area = self._area(self._hazard(np.maximum(np.subtract(top, bottom), 0.0) / scale))
        return certain + np.where(chance > 0, chance * scale * area, 0)

    def _restarted(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """The start and σ of the claims above x, which have the same ξ."""
        xi, sigma, start = self.as_gpd
        x = np.maximum(x, start)
        return x, np.maximum(sigma + xi * (x - start), 0.0)

    def _hazard(self, excess: Floats) -> Floats:
        xi = self.as_gpd[0]
        return np.log1p(np.maximum(xi * excess, -1.0)) / xi if xi else excess

    def _claim(self, hazard: Floats) -> Floats:
        xi, sigma, start = self.as_gpd
        return start + sigma * (np.expm1(xi * hazard) / xi if xi else hazard)

    def _area(self, hazard: Floats) -> Floats:
        """The integral of the survival function up to this hazard, in units of σ."""
        rate = self.as_gpd[0] - 1
        return np.expm1(rate * hazard) / rate if rate else hazard


def _divided_exp(rates: list[float], t: Floats) -> Floats:
    """The divided difference of r ↦ exp(r·t) at these rising rates, which may coincide."""
    spread, degree = rates[-1] - rates[0], len(rates) - 1
    if degree == 1:
        return t * np.exp(rates[1] * t) * special.exprel(-spread * t)
    result = np.array((_divided_exp(rates[1:], t) - _divided_exp(rates[:-1], t)) / spread)
    close = spread * t < 1
    if close.any():
        # Taylor's series, whose coefficients are the complete symmetric polynomials.
        sums = [1.0] + [0.0] * _SERIES_TERMS
        for rate in rates[1:]:
            for m in range(1, len(sums)):
                sums[m] += (rate - rates[0]) * sums[m - 1]
        terms = [total / math.factorial(m + degree) for m, total in enumerate(sums)]
        near = np.asarray(t)[close]
        result[close] = near**degree * np.exp(rates[0] * near) * np.polyval(terms[::-1], near)
    return result
