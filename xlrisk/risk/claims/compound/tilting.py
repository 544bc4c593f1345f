"""A contour for an amount so far out that its chance would drown in rounding.

On the left of the imaginary axis the transform weighs the total by exp(τ·S), which moves the bulk
of its distribution out to the amount (Esscher's tilt).
"""

import math
from collections.abc import Sequence

import numpy as np

from xlrisk.risk.claims.compound.contour import Contour
from xlrisk.risk.claims.compound.factors import Factor
from xlrisk.risk.types import Floats

_LADDER = 2.0 ** np.arange(-1, 17, 1 / 8)
_PANELS = 64
# A tilt this far short of the best, in logs of Chernoff's bound, allows a much shorter period.
_SLACK = 3.0
# What wraps round is this far below the bound, in logs.
_WRAP = 45.0
_SURELY = 25.0


def tilted(factors: Sequence[Factor], amount: float) -> tuple[Contour | None, float]:
    """The contour, if tilting helps, and Chernoff's bound on the chance of exceeding the amount."""
    tilts = _LADDER / amount
    # A claim that takes the total over the amount in any year may as well be capped there. The
    # lower the cap, the steeper the tilt that a heavy tail allows.
    end = 1.03 * max(amount - _least_of_the_rest(factors, amount), amount / 1000)
    logs = sum(_generating(factor, tilts, end)[0] for factor in factors) - _LADDER
    logs = np.where(np.isfinite(logs), logs, np.inf)
    best = logs.min()
    bound = math.exp(min(best, 0))
    chosen = int(np.argmax(logs <= best + _SLACK))
    steeper = slice(chosen + 1, None)
    periods = (logs[steeper] - best + _WRAP) / (tilts[steeper] - tilts[chosen])
    period = max(periods.min(initial=np.inf), 2 * amount)
    if not (best < 0 and period < math.inf):
        return None, bound
    contour = Contour(end, float(period), -float(tilts[chosen]), centre=amount)
    while contour.top_frequency < max(-8 * contour.damping, 300 / amount):
        contour = contour.finer()
    return contour, bound


def _least_of_the_rest(factors: Sequence[Factor], amount: float) -> float:
    """An amount that the other claims of a claim's year all but surely exceed."""
    tilts = -_LADDER[::8] / amount
    logs, slopes = zip(*(_generating(factor, tilts, amount) for factor in factors), strict=True)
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
