"""A risk figure at many confidence levels for the price of a few.

The figure is smooth in ln(−ln tail), so Chebyshev interpolation reaches the engine's own accuracy.
Where its coefficients show that it has not, as at a kink, the levels are split in two.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from xlrisk.risk import linalg
from xlrisk.risk.types import Floats

_DEGREE = 28
_TOLERANCE = 2e-10


def at_levels(figure: Callable[[float], float], tails: Floats) -> Floats:
    """`figure` at each of `tails`, in their shape."""
    if tails.size == 1:
        return np.full(tails.shape, figure(tails.item()))
    distinct, places = np.unique(tails, return_inverse=True)
    return _ascending(figure, distinct)[places].reshape(tails.shape)


def most_solves(levels: int) -> int:
    """About how often `at_levels` calls its figure, if that has a kink or two."""
    return min(levels, 10 * _DEGREE)


def _ascending(figure: Callable[[float], float], tails: Floats) -> Floats:
    def solve(points: Floats) -> Floats:
        return np.array([figure(tail) for tail in points.tolist()])

    if len(tails) <= 2 * _DEGREE:
        return solve(tails)
    u = np.log(-np.log(tails))
    middle, radius = (u[0] + u[-1]) / 2, (u[0] - u[-1]) / 2
    if not radius > 0:
        return solve(tails)
    nodes = chebyshev.chebpts2(_DEGREE + 1)
    values = solve(np.exp(-np.exp(middle + radius * nodes)))
    coefficients = linalg.solve(chebyshev.chebvander(nodes, _DEGREE), values)
    # A figure that crosses zero is measured against its slope there.
    least = (np.abs(values[1:]) + np.abs(np.diff(values) / np.diff(nodes))).min()
    if np.abs(coefficients[-4:]).max() <= _TOLERANCE * least:
        return chebyshev.chebval((u - middle) / radius, coefficients)
    split = int(np.clip(np.count_nonzero(u > middle), 1, len(u) - 1))
    return np.concatenate([_ascending(figure, tails[:split]), _ascending(figure, tails[split:])])
