"""Finding a quantile in few steps from the tail, the density and the density's slope.

Each step fits a generalised Pareto tail, which is exact for an exponential tail, a power tail
and the approach to a ceiling alike. scipy's root finders need several times as many.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from xlrisk.risk.quadratic.exact.inversion import NotConverged

_TAIL_TOLERANCE = 3e-11
_UNCHECKED_MISS = 1e-6
_RESOLUTION = 4e-15
_MOST_STEPS = 300
_MOST_LOG_GROWTH = 50.0


class TailPoint(NamedTuple):
    x: float
    tail: float
    density: float
    fall: float  # minus the slope of the density


def find_quantile(
    probe: Callable[[float], TailPoint], tail: float, point: TailPoint, ceiling: float, size: float
) -> float:
    """The x with P(L > x) = tail, starting from `point`. `size` is a typical change of x.

    Where the tail falls past `tail` between neighbouring floating-point numbers, the upper one.
    """
    low, high = -math.inf, ceiling
    history = [(math.inf, math.inf)] * 2
    for _ in range(_MOST_STEPS):
        x = point.x
        miss = math.log(point.tail / tail) if point.tail > 0 else -math.inf
        step = _pareto_step(point, miss)
        # The last step showed how much a step gains; one that would end the search is not checked.
        gain = min(abs(miss) / history[-1][0], 1.0) if history[-1][0] < math.inf else 1.0
        if abs(miss) <= _UNCHECKED_MISS and abs(miss) * gain <= _TAIL_TOLERANCE:
            return x + step if low < x + step < high else x
        low, high = (x, high) if miss > 0 else (low, min(x, high))
        if high - low <= _RESOLUTION * min(abs(low), abs(high)) < math.inf:
            return high
        x += math.copysign(max(abs(step), _RESOLUTION / 2 * abs(x)), miss)
        earlier_miss, earlier_width = history[-2]
        history.append((abs(miss), high - low))
        if abs(miss) >= earlier_miss / 2 and high - low > earlier_width / 2:
            x = math.nan
        elif high <= x < high + (high - low) / 100 < math.inf:
            # Just past a ceiling, or what looks like one from this far.
            x = min(high - (high - low) * 1e-5, high - _RESOLUTION / 2 * abs(high))
        if not low < x < high:
            x = _between(low, high, size)
        if not math.isfinite(x):
            raise OverflowError
        point = probe(x)
    raise NotConverged


def _pareto_step(point: TailPoint, miss: float) -> float:
    """The step that changes ln P by −miss if tail/density is linear in x; NaN if there is none."""
    if not (point.density > 0 and point.tail > 0):
        return math.nan
    reach = point.tail / point.density
    index = point.fall / point.density * reach - 1
    growth = min(index * miss, _MOST_LOG_GROWTH)
    if not math.isfinite(growth) or abs(growth) < 1e-9:
        return reach * miss
    return reach * math.expm1(growth) / index


def _between(low: float, high: float, size: float) -> float:
    """A point in the bracket, for when a step left it or made no progress."""
    if math.isinf(low):
        return high - max(abs(high), size)
    if math.isinf(high):
        return low + max(abs(low), size)
    near, far = sorted((low, high), key=abs)
    if low < 0 < high:
        return 0.0
    if abs(near) < abs(far) / 100:
        # The digits of a quantile close to 0 are found one order of magnitude at a time.
        return math.copysign(math.sqrt(abs(near) * abs(far)), far) if near else far / 1000
    return (low + high) / 2
