"""The level at which a tail probability, known only as a function, takes a given value."""

import functools
import math
import sys
from collections.abc import Callable

import scipy

from xlrisk.errors import InputError


def level_with_tail(
    tail: Callable[[float], float], target: float, guess: float, reach: float, rel: float
) -> float:
    """The x where the falling `tail` is within `rel` of `target`, or where it jumps across it.

    The search starts at `guess`; over about `reach`, the tail falls by a factor of e. It stops on
    the probability, not on x: just under a ceiling, x may be 1e-30 and still matter.
    """

    @functools.cache
    def gap(x: float) -> float:
        probability = tail(x) if math.isfinite(x) else math.nan
        if math.isnan(probability):
            raise InputError("confidence: the VaR is too large to compute; give a lower level")
        log_ratio = math.log(max(probability, sys.float_info.min) / target)
        return 0.0 if abs(log_ratio) < rel else log_ratio

    if gap(guess) == 0:
        return guess
    # A little more than Newton's step, so that the first bracket is a tight one.
    step = reach * min(1.3 * abs(gap(guess)), 1.0)
    step = math.copysign(max(step, math.ulp(guess), 1e-100), gap(guess))
    while gap(guess + step) * gap(guess) > 0:
        guess, step = guess + step, 4 * step
    return scipy.optimize.brentq(gap, guess, guess + step, xtol=1e-100, maxiter=2000)
