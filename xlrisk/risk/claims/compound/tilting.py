"""A contour for an amount so far out that its chance would drown in rounding.

On the left of the imaginary axis the transform weighs the total by exp(τ·S), which moves the bulk
of its distribution out to the amount (Esscher's tilt). A total of very many claims then needs only
a short period about the amount, so a tilt also serves where its fine detail matters.
"""

import math
from collections.abc import Sequence

import numpy as np

from xlrisk.risk.claims.compound.contour import Contour
from xlrisk.risk.claims.compound.factors import Factor
from xlrisk.risk.types import Floats

_LADDER = 2.0 ** np.arange(-1, 21, 1 / 8)
_PANELS = 64
# A tilt may be this far off the best, in logs of Chernoff's bound, if it allows a shorter period.
_SLACK = 3.0
# What wraps round is this far below the bound, in logs.
_WRAP = 45.0
# The chance that capping a claim changes whether the total exceeds the amount is e to minus this.
_SURELY = 25.0


def tilted(factors: Sequence[Factor], amount: float) -> tuple[Contour | None, float]:
    """The contour, if tilting helps, and Chernoff's bound on the chance of exceeding the amount."""
    tilts = _LADDER / amount
    # A claim that takes the total over the amount in any year may as well be capped there. The
    # lower the cap, the steeper the tilt that a heavy tail allows.
    end = amount
    for _ in range(2):  # the rest must still suffice once it is capped too
        end = 1.03 * max(amount - _least_of_the_rest(factors, amount, end), amount / 10_000)
    logs = sum(_generating(factor, tilts, end)[0] for factor in factors) - _LADDER
    logs = np.where(np.isfinite(logs), logs, np.inf)
    best = min(logs.min(), 0)
    bound = math.exp(best)
    fit = np.flatnonzero(logs <= best + _SLACK)
    # From above, a steeper tilt's bound limits what wraps round. From below it is e^(−τ·period),
    # or nothing at all if the period spans the whole total.
    gaps = tilts - tilts[fit, None]
    above = np.where(gaps > 0, (logs - best + _WRAP) / gaps, np.inf).min(axis=1)
    periods = np.maximum(above, np.minimum((_WRAP - best) / tilts[fit], 2 * amount))
    if not periods.min(initial=np.inf) < math.inf:
        return None, bound
    period, tilt = max(float(periods.min()), 2 * end), float(tilts[fit[periods.argmin()]])
    contour = Contour(end, period, -tilt, centre=amount)
    while contour.top_frequency < max(-8 * contour.damping, 300 / amount):
        contour = contour.finer()
    return contour, bound


def _least_of_the_rest(factors: Sequence[Factor], amount: float, end: float) -> float:
    """An amount that the other claims of a claim's year all but surely exceed, capped at `end`."""
    tilts = -_LADDER[::8] / amount
    logs, slopes = zip(*(_generating(factor, tilts, end) for factor in factors), strict=True)
    others = np.sum(logs, axis=0) + np.log(np.max(slopes, axis=0))
    return max(float(np.nanmax((others + _SURELY) / tilts)), 0.0)


def _generating(factor: Factor, tilts: Floats, end: float) -> tuple[Floats, Floats]:
    """ln E exp(τ·S) of a factor with its payments capped at `end`, and what knowing of one claim
    multiplies that by for the others."""
    count = factor.frequency
    assert count
    rise = np.zeros_like(tilts)
    for _, weight, piece in factor.payment.members:
        length = min(piece.stop, end) - piece.start
        for offsets, masses in piece.nodes(length, length / _PANELS, finest=1 / abs(tilts[-1])):
            logs = piece.severity.logsf(piece.bottom + offsets / piece.slope)
            logs = logs + np.log(weight * masses / piece.reported)
            rise += tilts * np.exp(np.outer(tilts, piece.start + offsets) + logs).sum(axis=1)
    rise = np.maximum(rise, 1e-6 - 1)  # nearer to −1 it is only rounding
    slope = count.log_pgf_slope(rise) / count.mean
    return np.where(np.logical_and.accumulate(slope > 0), count.log_pgf(rise), np.inf), slope
