"""The search for a total's VaR, which may lie on an atom, beside one, or in a smooth stretch."""

import math
from typing import NamedTuple

import numpy as np

from xlrisk.risk.claims.compound.spectrum import CHANCE, DENSITY
from xlrisk.risk.claims.compound.total import SAME, Total
from xlrisk.risk.types import Floats

_TOLERANCE = 1e-7
# Chances are told apart to this share of the tail.
_FINEST = 1e-9
_BESIDE = 3 * SAME
_MOST_STEPS = 200
# The rounding of 1 − confidence.
_TIE = 3e-16


class Quantile(NamedTuple):
    """If the VaR is on an atom, `before` is an amount just under it and `atom` is its mass."""

    amount: float
    before: float = 0.0
    atom: float = 0.0


def find_quantile(total: Total, tail: float) -> Quantile:
    """The least x with P(S > x) ≤ tail, or NaN if it cannot be made sure of."""
    if total.chance_of_a_loss() <= tail + _TIE:
        return Quantile(0.0)
    low, high, above_low, above_high, tied = 0.0, math.inf, 1.0, 0.0, 0.0
    x, marks, corners, last_miss = _guess(total, tail), set[float](), {0.0}, math.inf

    def need(values: Floats) -> Floats:
        miss, slope = abs(values[CHANCE] - tail), abs(values[DENSITY])
        close = _TOLERANCE * min(x * slope, 10 * tail)
        in_density = slope / 10 if miss < 10 * close else np.inf
        return np.array([max(miss, close, _FINEST * tail) / 4, in_density, np.inf])

    for _ in range(_MOST_STEPS):
        if not 1e-290 < x < 1e290:
            break
        values, errors, found = total.read(x, need)
        chance, density, error = values[CHANCE], values[DENSITY], errors[CHANCE]
        if not error < math.inf:
            break
        corners.update(found)
        marks.update(corner * (1 + side) for corner in found for side in (-_BESIDE, 0, _BESIDE))
        miss, steep = chance - tail, density > 5 * errors[DENSITY]
        if steep and abs(miss) + error <= _TOLERANCE * min(x * density, 10 * tail):
            gap = min(abs(x - corner) for corner in corners)
            if abs(miss) <= max(_TOLERANCE * gap * density, 2 * error):
                return Quantile(x + miss / density)
        if miss > error + _TIE:
            low, above_low = x, chance
        else:
            high, above_high, tied = x, chance, (error + _TIE) * (miss > -error)
        if high - low <= 1.5 * _BESIDE * low:
            # A chance that equals the tail all along a gap is sure only if an atom leads into it.
            atom = above_low - above_high
            return Quantile(high, low, atom) if atom > 1e3 * tied else Quantile(math.nan)
        inside = sorted(mark for mark in marks if low < mark < high)
        origin = max(corner for corner in corners if corner <= low)
        newton = math.nan
        if density > errors[DENSITY] and chance > error and abs(miss) < last_miss / 2:
            # In logs of the chance and of the distance from the last corner, a tail is straight.
            power = math.log(chance / tail) * chance / (density * max(x - origin, SAME * x))
            newton = origin + (x - origin) * math.exp(min(max(power, -3), 3))
        last_miss = abs(miss) if low < newton < high or inside else math.inf
        if low < newton < high:
            x = newton
        elif inside:
            x = inside[len(inside) // 2]
        elif high == math.inf or not low:
            x = 2 * low or high / 2
        else:
            x = origin + math.sqrt(max(low - origin, SAME * low)) * math.sqrt(high - origin)
    return Quantile(math.nan)


def _guess(total: Total, tail: float) -> float:
    """The largest likely claim, on top of a usual year."""
    members = [
        (f.frequency, w, piece)
        for f in total.factors
        for _, w, piece in f.payment.members
        if f.frequency
    ]
    largest = 0.0
    for count, weight, piece in members:
        level = min(tail / (count.mean * weight), 1.0)
        if level < piece.entering or not piece.start:
            claim = piece.severity.isf(min(level, piece.entering / 2) * piece.reported)
            flat = piece.slope == math.inf
            paid = piece.stop if flat else piece.start + piece.slope * (claim - piece.bottom)
            largest = max(largest, min(float(paid), piece.stop))
    usual = sum(count.mean * weight * piece.area(0, largest) for count, weight, piece in members)
    return min(largest + usual, total.largest)
