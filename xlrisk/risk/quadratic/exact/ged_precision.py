"""A GED of shape α < 2 as a mixture of normal laws: a quadrature rule for its precision V.

With a = α/2, exp(−r^α) = E[exp(−r²·S)] for a positive a-stable S. So in n dimensions V is a
multiple of S with its density weighted by S^(−n/2). As α nears 2, ln S becomes a spike with a
long right tail; the rule is the trapezoid's, on a grid that is as fine as each region needs.
"""

import math

import numpy as np
from scipy import special

from xlrisk.risk.cache import memoised
from xlrisk.risk.quadratic.exact import contour
from xlrisk.risk.quadratic.exact.inversion import NotConverged
from xlrisk.risk.quadratic.exact.precision import DiscretePrecision
from xlrisk.risk.types import Floats

_PATH_STEP, _PATH_NODES = 0.06, 144
# The weights have a known sum, which tests the density, the grid and its ends at once.
_MOST_MASS_ERROR = 2e-9
_NEWTON_STEPS = 3
# Past a·ln S = this, the rest of the stable law adds under 1e-14 to any loss's tail.
_LAST_LOG_POWER = 33.0
# The widest range of ln V whose squares are floating-point numbers.
_MOST_LOG_PRECISION = 300.0


@memoised
def ged_precisions(
    shape: float, n: int, depth: float, fineness: int
) -> tuple[DiscretePrecision, DiscretePrecision]:
    """Two interleaved rules, each with half the weight, that leave out a chance of e^−depth.

    Their sum is the rule to use, and their difference is the error of either alone.
    """
    grid = _StableQuadrature(shape / 2, n / 2)
    u, spacings = grid.nodes(depth, fineness)
    log_s = grid.log_stable(u)
    log_values = log_s + grid.log_mean_inverse
    if log_values[0] < -_MOST_LOG_PRECISION:
        raise NotConverged
    log_weights = _stable_log_density(grid.a, u) + grid.log_tilt(log_s) + np.log(spacings)
    kept = log_values < _MOST_LOG_PRECISION
    values, log_weights = np.exp(log_values[kept]), log_weights[kept]
    if not abs(np.exp(log_weights).sum() - 1) <= _MOST_MASS_ERROR:
        raise NotConverged
    even, odd = (DiscretePrecision(values[i::2], log_weights[i::2]) for i in (0, 1))
    return even, odd


class _StableQuadrature:
    """Works in u, for which the stable density starts as exp(−e^−u), whatever a is."""

    def __init__(self, a: float, half_n: float) -> None:
        self.a, self.half_n, self.kappa = a, half_n, (1 - a) / a
        self.log_mean_inverse = self._log_moment(half_n + 1) - self._log_moment(half_n)

    def _log_moment(self, order: float) -> float:
        """ln E[S^−order]."""
        return math.lgamma(1 + order / self.a) - math.lgamma(1 + order)

    def log_stable(self, u: Floats) -> Floats:
        return self.kappa * (u + math.log(self.kappa)) + math.log(self.a) / self.a

    def log_tilt(self, log_s: Floats) -> Floats:
        return -self.half_n * log_s - self._log_moment(self.half_n)

    def nodes(self, depth: float, fineness: int) -> tuple[Floats, Floats]:
        """Points u at equal steps of `_index`, and the length of ln S that each stands for."""
        first, last = self._ends(depth)
        ends = self._index(np.array([first, last]))[0]
        wanted = np.arange(ends[0], ends[1], 1 / fineness)
        # A table inverts the index roughly, and Newton's steps finish the work.
        table = np.sinh(np.linspace(math.asinh(first), math.asinh(last), 400))
        u = np.interp(wanted, self._index(table)[0], table)
        for _ in range(_NEWTON_STEPS):
            index, density = self._index(u)
            u -= (index - wanted) / density
        return u, self.kappa / (fineness * self._index(u)[1])

    def _index(self, u: Floats) -> tuple[Floats, Floats]:
        """A node's number, and the nodes per unit of u.

        The three parts follow the steep left tail, the spike, and the normal tail probability
        as a function of ln V.
        """
        steep = 1.7 / math.sqrt(self.a) * np.exp(-u / 2)
        even = self.kappa * (3.0 + 1.7 * math.sqrt(self.half_n))
        spike = 12.0 * (self.a / (1 + self.a))
        return (
            -2 * steep + 2 * spike * np.arcsinh(u / 4) + even * u,
            steep + 2 * spike / np.hypot(u, 4) + even,
        )

    def _ends(self, depth: float) -> tuple[float, float]:
        """The u beyond which the law of V, also if weighted by 1/V, has less than e^−depth."""
        u = np.sinh(np.linspace(-3.3, math.asinh(_LAST_LOG_POWER / (1 - self.a)), 600))
        log_s = self.log_stable(u)
        # The stable density of u is at most a small multiple of this.
        log_bound = -np.exp(-u) + np.where(u < 0, -u / 2, -(1 - self.a) * u)
        log_bound += self.log_tilt(log_s) + np.maximum(-log_s - self.log_mean_inverse, 0)
        inside = np.flatnonzero(log_bound > -depth)
        return float(u[max(inside[0] - 1, 0)]), float(u[min(inside[-1] + 1, len(u) - 1)])


def _stable_log_density(a: float, u: Floats) -> Floats:
    """The log density of ln S, by inverting E[exp(−tS)] = exp(−t^a) at σ = t·S.

    The exponent is σ·(1 − (σ/σ*)^(a−1)/a), with a saddle at σ* = e^−u·a/(1 − a). Where that is
    too near the origin, the contour crosses at the scale on which the integrand varies.
    """
    rest = 1 - a
    height = np.exp(-np.minimum(u, 0))
    crossing = height / (rest / a - np.expm1(-rest * np.maximum(u, 0)))
    nodes, weights = contour.path(-contour.ANGLE, _PATH_STEP, _PATH_NODES)
    spread = np.minimum(1.5, 2.5 / np.sqrt(a * height))[:, None]
    relative = spread * nodes
    log_ratio = special.log1p(relative) + (np.log(crossing * rest / a) + u)[:, None]
    exponents = -crossing[:, None] * (1 + relative) * special.expm1(-rest * log_ratio - math.log(a))
    peaks = exponents[:, 0].real
    sums = (np.exp(exponents - peaks[:, None]) @ weights).real * crossing * spread[:, 0]
    # Far to the right the sum is lost in rounding, where it no longer matters.
    return peaks + np.log(np.maximum(sums, np.finfo(float).tiny))
