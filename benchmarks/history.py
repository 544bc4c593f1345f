"""GARCH against the arch package, and the filtering of a long history."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from arch import arch_model

from benchmarks.harness import Figure, best_times, ratio, uncached
from xlrisk import udfs
from xlrisk.risk.types import Floats
from xlrisk.templates.sources import index_prices


def run() -> Iterator[Figure]:
    header, *rows = index_prices()
    dax = np.diff(np.log(np.array([row[header.index("DAX")] for row in rows], dtype=float)))
    history = _simulated(5_000, 50)
    for name, returns in (("1,859 days of the DAX", dax), ("5,000 simulated days", history[:, 0])):
        cells = returns[:, None].tolist()
        for law, dist in (("normal", "normal"), ("student", "t")):
            theirs, ours = best_times(
                partial(_arch_fit, returns, dist), uncached(udfs.GARCH_TABLE, cells, law)
            )
            yield ratio(f"`arch` over GARCH_TABLE, {law} shocks, {name}", theirs, ours, at_least=1)
    cells = history.tolist()
    for model, limit in (("ewma", 0.5), ("garch", 2)):
        (seconds,) = best_times(uncached(udfs.FILTERED_RETURNS_TABLE, cells, model), rounds=2)
        label = f"FILTERED_RETURNS_TABLE of 5,000 x 50 cells by {model}: seconds"
        yield Figure(label, seconds, at_most=limit)


def _arch_fit(returns: Floats, dist: Any) -> object:
    """In per cent, as arch advises, and from the same start."""
    model = arch_model(100 * returns, mean="zero", dist=dist, rescale=False)
    return model.fit(disp="off", backcast=float(np.mean((100 * returns) ** 2)))


def _simulated(days: int, assets: int) -> Floats:
    returns = np.random.default_rng(0).standard_t(6, (days, assets)) * np.sqrt(4 / 6)
    variances = np.full(assets, 1e-4)
    for row in returns:
        row *= np.sqrt(variances)
        variances = 2e-6 + 0.08 * row**2 + 0.9 * variances
    return returns
