"""The marginal Y₁ of any spherical distribution, from its radius.

With U₁ = sech v and B = B(1/2, (n − 1)/2), for z > 0, n >= 2 and k = 0 or 1:

    E[Y₁^k; Y₁ > z] = 1/B · ∫₀^∞ tanh^(n−2) v · sech^(k+1) v · E[R^k; R > z·cosh v] dv

In v the integrand is smooth, and has the same width however small z is.
"""

import functools
import math
from collections.abc import Callable
from typing import Protocol

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk.cost.linear import QUANTILE_SECONDS
from xlrisk.risk.special import log_beta
from xlrisk.risk.types import Floats

_TOLERANCE = 1e-11
_MAX_PANELS = 4000
# Panels end at these quantiles of R, so that no sharp edge of the radius lies unseen inside one.
_LOWER_TAILS = (1 - 1e-15, 1 - 1e-9, 1 - 1e-4, 0.97)
_LANDMARK_TAILS = (0.5, *_LOWER_TAILS, 0.03, 1e-3, 1e-6, 1e-10, 1e-16, 1e-24, 1e-40)
_STEPS = np.array([-2.0, -1, 0, 1, 3, 7, 15, 40])


class Radial(Protocol):
    """What the integrals need of a `Law`."""

    def __hash__(self) -> int: ...
    def radial_moment(self, order: float, n: int) -> float: ...
    def radial_tail(self, r: ArrayLike, n: int, order: float = 0) -> Floats: ...
    def radial_isf(self, p: ArrayLike, n: int) -> Floats: ...
    def radial_log_pdf(self, r: ArrayLike, n: int) -> Floats: ...
    def log_density(self, d2: ArrayLike, n: int) -> Floats: ...


def marginal_sf(law: Radial, z: ArrayLike, n: int) -> Floats:
    beyond = _each(lambda size: _tail(law, size, n, 0), np.abs(z))
    return np.where(np.less(z, 0), 1 - beyond, beyond)


def marginal_partial_moment(law: Radial, z: ArrayLike, n: int) -> Floats:
    return _each(lambda size: _tail(law, size, n, 1), np.abs(z))


def marginal_pdf(law: Radial, z: ArrayLike, n: int) -> Floats:
    return _each(lambda size: _density(law, size, n), np.abs(z))


def marginal_isf(law: Radial, p: ArrayLike, n: int) -> Floats:
    p = np.asarray(p, dtype=float)
    check_work("confidence", p.size * QUANTILE_SECONDS)
    return np.sign(0.5 - p) * _each(lambda tail: _quantile(law, tail, n), np.minimum(p, 1 - p))


def _each(function: Callable[[float], float], values: Floats) -> Floats:
    return np.reshape([function(float(value)) for value in np.ravel(values)], np.shape(values))


def _tail(law: Radial, z: float, n: int, order: int) -> float:
    if n == 1:
        return float(law.radial_tail(z, 1, order)) / 2
    if z == 0:
        return law.radial_moment(1, n) / (n - 1) / _normaliser(n) if order else 0.5
    return _over_directions(
        lambda cosh: law.radial_tail(z * cosh, n, order) / cosh ** (order + 1), law, z, n
    )


def _density(law: Radial, z: float, n: int) -> float:
    if n == 1:
        return math.exp(law.log_density(z * z, 1))
    if z == 0:
        return law.radial_moment(-1, n) / _normaliser(n)
    return _over_directions(lambda cosh: np.exp(law.radial_log_pdf(z * cosh, n)), law, z, n)


@functools.lru_cache(maxsize=1024)
def _quantile(law: Radial, p: float, n: int) -> float:
    if p == 0.5:
        return 0.0
    # Y₁ <= R, so the radius's quantile is a ceiling, and in one dimension the answer.
    high = float(law.radial_isf(2 * p, n))
    if n == 1 or not 0 < high < math.inf:
        return high

    def excess(log_z: float) -> float:
        return math.log(max(_tail(law, math.exp(log_z), n, 0), 1e-300) / p)

    top, bottom = math.log(high), math.log(high / math.sqrt(n))
    while excess(bottom) < 0:
        top, bottom = bottom, bottom - 2 * (top - bottom)
    return math.exp(scipy.optimize.brentq(excess, bottom, top, xtol=1e-14))


def _normaliser(n: int) -> float:
    return math.exp(log_beta(0.5, (n - 1) / 2))


@functools.lru_cache(maxsize=64)
def _landmarks(law: Radial, n: int) -> Floats:
    return law.radial_isf(_LANDMARK_TAILS, n)


def _over_directions(radial: Callable[[Floats], Floats], law: Radial, z: float, n: int) -> float:
    def integrand(v: Floats) -> Floats:
        return np.tanh(v) ** (n - 2) * radial(np.cosh(v))

    if z == math.inf:
        return 0.0
    with np.errstate(over="ignore", under="ignore"):
        marks = np.arccosh(np.clip(_landmarks(law, n) / z, 1, 1e100))
        # The directions' weight peaks near v = ln(n)/2, and has died out 40 further on.
        edges = [np.zeros(1), marks, math.log(n) / 2 + 1 + _STEPS, marks[0] + _STEPS[-3:]]
        area = _integrate(integrand, np.unique(np.maximum(np.concatenate(edges), 0)))
    if area is None:
        raise InputError(f"law: the tail of {law} did not converge; use milder parameters")
    return area / _normaliser(n)


@functools.cache
def _rule() -> tuple[Floats, Floats]:
    """Nodes on (0, 1), and two columns of weights: Gauss-Legendre whole, and on both halves."""
    nodes, weights = np.polynomial.legendre.leggauss(10)
    nodes, weights, zeros = (nodes + 1) / 2, weights / 2, np.zeros(10)
    whole, halves = np.r_[weights, zeros, zeros], np.r_[zeros, weights, weights] / 2
    return np.r_[nodes, nodes / 2, (nodes + 1) / 2], np.column_stack([whole, halves])


def _integrate(integrand: Callable[[Floats], Floats], edges: Floats) -> float | None:
    """Halve the panels until each agrees with its halves: one array call a round, unlike `quad`."""
    nodes, weights = _rule()
    starts, widths, settled = edges[:-1], np.diff(edges), 0.0
    for _ in range(40):
        values = integrand(starts[:, None] + widths[:, None] * nodes)
        coarse, fine = (values @ weights).T * widths
        total = settled + fine.sum()
        rough = ~(np.abs(fine - coarse) <= _TOLERANCE * total + 1e-290)
        if not rough.any():
            return float(total)
        if rough.sum() > _MAX_PANELS:
            break
        settled += fine[~rough].sum()
        starts, widths = starts[rough], widths[rough] / 2
        starts, widths = np.r_[starts, starts + widths], np.r_[widths, widths]
    return None
