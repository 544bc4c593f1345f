"""The tail of a finite set of losses: the one kernel behind every sampled VaR and ES."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.risk.checks import check_measure
from xlrisk.risk.model import tail_of
from xlrisk.risk.types import Floats, Measure

EPSILON = float(np.finfo(float).eps)


def sample_risk(
    losses: Floats, confidence: ArrayLike, measure: Measure, probabilities: Floats | None = None
) -> Floats:
    """The VaR, ES or SD of finite losses, in the shape of `confidence`.

    The VaR is the smallest loss whose cumulative probability reaches the confidence, with no
    interpolation. ES = VaR + E(L - VaR)+ / (1 - confidence), so it takes just enough of the
    losses at the VaR to fill the tail: for 0, 1, 2, 3, 4 at 75%, the VaR is 3 and the ES 3.8.
    The SD is that of the scenarios as a distribution, with no correction for sample size.
    `probabilities` sum to 1, and are equal if omitted.
    """
    check_measure(measure)
    tail = tail_of(confidence)
    if measure == "SD":
        return np.full(tail.shape, sample_sd(losses, probabilities))
    allowed = _with_slack(tail, len(losses))
    deepest = allowed.max()
    for worst in _worst_first(losses, probabilities, deepest):
        if worst.cumulative[-1] > deepest:
            break
    place = np.searchsorted(worst.cumulative[:-1], allowed, side="right")
    if measure == "VaR":
        return worst.losses[place]
    # Summed gap by gap, so that no term is negative and nothing cancels.
    layers = worst.cumulative[:-1] * -np.diff(worst.losses)
    excess = np.concatenate(([0.0], np.cumsum(layers)))
    return worst.losses[place] + excess[place] / tail


def sample_var(losses: Floats, confidence: float, probabilities: Floats | None = None) -> float:
    """`sample_risk`'s VaR at one level, without sorting where the losses are equally likely."""
    if probabilities is not None:
        return float(sample_risk(losses, confidence, "VaR", probabilities))
    count = len(losses)
    place = max(count - 1 - int(_with_slack(tail_of(confidence), count) * count), 0)
    return float(np.partition(losses, place)[place])


def sample_sd(losses: Floats, probabilities: Floats | None = None) -> float:
    centred = deviations(losses, probabilities)
    size = np.abs(centred).max()  # divided out, so that the squares cannot overflow
    return float(size * np.sqrt(expectation((centred / size) ** 2, probabilities))) if size else 0.0


def expectation(values: Floats, probabilities: Floats | None) -> Floats:
    """The mean over rows."""
    return values.mean(axis=0) if probabilities is None else probabilities @ values


def deviations(losses: Floats, probabilities: Floats | None) -> Floats:
    """The losses less their mean, and zero in the rows that cannot happen."""
    centred = losses - expectation(losses, probabilities)
    centred -= expectation(centred, probabilities)  # the rounding of a mean far from zero
    return centred if probabilities is None else np.where(probabilities > 0, centred, 0.0)


def tail_with_mean(
    losses: Floats, mean: float, probabilities: Floats | None, guess: float
) -> tuple[float, float]:
    """The least loss and the probability of the tail whose mean is `mean`, one of the losses.

    The last row counts for a fraction. If even all the rows average more, they are all taken.
    `guess` is about the probability expected, and only saves time.
    """
    for worst in _worst_first(losses, probabilities, guess):
        surplus = np.cumsum(worst.probabilities * (worst.losses - mean))
        if surplus[-1] < 0:
            whole = int(np.argmax(surplus < 0)) - 1
            edge = worst.losses[whole + 1]
            return float(edge), float(worst.cumulative[whole] + surplus[whole] / (mean - edge))
    return float(worst.losses[worst.probabilities > 0][-1]), 1.0


@dataclass(frozen=True)
class _LargestLosses:
    """The largest losses, worst first."""

    losses: Floats
    probabilities: Floats
    cumulative: Floats


def _worst_first(
    losses: Floats, probabilities: Floats | None, share: float
) -> Iterator[_LargestLosses]:
    """Ever more of the worst losses, from `share` of the rows to all: a full sort is seldom due."""
    total = len(losses)
    count = int(share * total) + 2
    while True:
        count = min(count, total)
        start = total - count
        if probabilities is None:
            worst = np.sort(np.partition(losses, start)[start:])[::-1]
            yield _LargestLosses(worst, np.full(count, 1 / total), np.arange(1, count + 1) / total)
        else:
            rows = np.argpartition(losses, start)[start:]
            rows = rows[np.argsort(losses[rows])[::-1]]
            yield _LargestLosses(losses[rows], probabilities[rows], np.cumsum(probabilities[rows]))
        if not start:
            return
        count *= 4


def _with_slack(tail: Floats, count: int) -> Floats:
    """The tail's probability, widened by the rounding of a confidence and of a sum of rows.

    Without it 55% of 100 rows would be more than 55 of them.
    """
    return (1 + EPSILON * (count + 1000)) * tail + np.minimum(2 * EPSILON, 1e-6 * tail)
