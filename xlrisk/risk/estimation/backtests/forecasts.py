"""The historical VaR and ES that would have been forecast for each past period."""

import functools
from collections.abc import Callable, Sequence

import numpy as np

from xlrisk.limits import check_work
from xlrisk.risk.cost.forecasts import rolling_seconds
from xlrisk.risk.estimation.volatility.filtering import filtered_returns
from xlrisk.risk.estimation.volatility.recursion import decayed_sums
from xlrisk.risk.model import one_tail_of
from xlrisk.risk.scenarios.tail import sample_var
from xlrisk.risk.types import Floats


def rolling_forecasts(
    pnl: Floats,
    confidence: float,
    window: int,
    warm_up: int,
    decay: float = 1.0,
    labels: Sequence[str] | None = None,
) -> Floats:
    """A row of VaR and ES for each period after `warm_up`, from up to `window` periods before it.

    `pnl` has a row a period, oldest first, and a column a position. With a `decay` under 1, each
    window is first filtered on its own, as `filtered_returns` does it.
    """
    tail, (periods, columns) = one_tail_of(confidence), pnl.shape
    window = min(window, periods)
    check_work("returns", rolling_seconds(periods - warm_up, window, columns * (decay < 1)))
    totals = pnl.sum(axis=1)
    filtered = None if decay == 1 else _filter(pnl, window, decay, labels)
    # The VaR of 0, 1, 2, ... is its own place among the sorted losses.
    place_among = functools.cache(
        lambda count: int(sample_var(np.arange(float(count)), confidence))
    )
    forecasts = np.empty((periods - warm_up, 2))
    for row, end in enumerate(range(warm_up, periods)):
        start = max(0, end - window)
        losses, place = (
            -(filtered(start, end) if filtered else totals[start:end]),
            place_among(end - start),
        )
        losses.partition(place)
        var = losses[place]
        forecasts[row] = var, var + (losses[place:] - var).sum() / len(losses) / tail
    return forecasts + 0.0


def _filter(
    pnl: Floats, window: int, decay: float, labels: Sequence[str] | None
) -> Callable[[int, int], Floats]:
    """The totals of the filtered rows from a start to an end, with no recursion of their own."""
    filtered_returns(pnl, "ewma", decay, labels)  # It refuses a wrong decay and a stale price.
    sizes = np.abs(pnl).max(axis=0)
    moves, sizes = np.ascontiguousarray(pnl.T[sizes > 0] / sizes[sizes > 0, None]), sizes[sizes > 0]
    squares = np.square(moves)
    running = np.zeros((len(sizes), len(pnl) + 1))
    for row, terms in zip(running, squares, strict=True):
        row[1:] = decayed_sums((1 - decay) * terms, decay)
    fading = decay ** np.arange(window + 1.0)

    def totals(start: int, end: int) -> Floats:
        # A window's variances differ from the running ones only by their start, which fades.
        gap = squares[:, start:end].sum(axis=1) / (end - start) - running[:, start]
        variances = running[:, start : end + 1] + gap[:, None] * fading[: end - start + 1]
        sds = np.sqrt(np.maximum(variances, np.finfo(float).tiny))
        return (sizes * sds[:, -1]) @ (moves[:, start:end] / sds[:, :-1])

    return totals
