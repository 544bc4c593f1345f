"""Plain Monte Carlo for a book whose P&L is any function of the factor moves."""

import math
from collections.abc import Callable

import numpy as np

from xlrisk.errors import InputError
from xlrisk.limits import check_cells, check_work
from xlrisk.risk.checks import seeded
from xlrisk.risk.cost.quadratic import simulation_seconds
from xlrisk.risk.model import Model
from xlrisk.risk.scenarios.tail import sample_sd
from xlrisk.risk.types import Floats

# With fewer paths beyond the VaR, neither it nor its error can be told.
LEAST_TAIL_PATHS = 10
_BATCH_CELLS = 2**19


def default_paths(tail: float) -> int:
    """100,000, or up to 2 million so that 100 lie beyond the VaR."""
    return min(max(100_000, round(100 / tail)), 2_000_000)


def enough_paths(paths: int, tail: float) -> bool:
    return paths * tail >= LEAST_TAIL_PATHS * (1 - 1e-9)


def simulate_losses(
    pnl: Callable[[Floats], Floats], model: Model, paths: int, seed: int, positions: int = 0
) -> Floats:
    """The loss on each path. `positions` counts what `pnl` revalues, for the time and memory."""
    n = model.dimension
    check_cells("paths", paths)
    check_work("paths", simulation_seconds(paths, n, positions))
    rng = seeded(seed)
    losses = np.empty(paths)
    # The batches depend on the factors alone, so that two books meet the same scenarios.
    for batch in np.array_split(losses, math.ceil(paths * n / _BATCH_CELLS)):
        batch[:] = -pnl(model.sample(len(batch), rng))
    if np.isnan(losses).any():
        raise InputError("cov: some simulated moves are too large to value; check its units")
    return losses


def var_error(losses: Floats, tail: float) -> float:
    """The standard error of the sample VaR: √(p(1 − p)/N) times the slope of the quantiles."""
    deviation = math.sqrt(tail * (1 - tail) / len(losses))
    below, above = np.quantile(
        losses, 1 - tail + deviation * np.array([-2, 2]), method="inverted_cdf"
    )
    return float(above - below) / 4


def es_error(losses: Floats, tail: float, var: float) -> float:
    """The standard error of the sample ES: sd((L − VaR)+) / (p·√N), if that sd exists."""
    return sample_sd(np.maximum(losses - var, 0)) / (tail * math.sqrt(len(losses)))
