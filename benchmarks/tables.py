"""Reading a labelled and dated block, and grouping a long listing."""

import datetime
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.harness import Figure, best_times, ratio
from xlrisk.cells.arguments.table import read_table
from xlrisk.udfs import LOSSES_BY_PERIOD_TABLE

ROWS, COLUMNS = 100_000, 50
_FIRST_DAY = datetime.datetime(1920, 1, 1)
_DATE_FORMS: dict[str, Callable[[datetime.datetime], object]] = {
    "real dates": lambda day: day,
    "dates as text": lambda day: day.date().isoformat(),
    "serial numbers": lambda day: float((day - datetime.datetime(1899, 12, 30)).days),
}


def run() -> Iterator[Figure]:
    rng = np.random.default_rng(0)
    numbers = rng.normal(0, 0.01, (ROWS, COLUMNS)).tolist()
    header = ["Date", *(f"Asset {k}" for k in range(COLUMNS))]
    days = [_FIRST_DAY + datetime.timedelta(days=k // 2) for k in range(ROWS)]
    for form, written in _DATE_FORMS.items():
        cells = [header, *([written(day), *row] for day, row in zip(days, numbers, strict=True))]
        read = partial(read_table, "scenarios", cells, holds="returns", summed=True)
        ours, bare = best_times(read, partial(np.array, numbers), rounds=5)
        label = f"Reading 100,000 x 50 with a header and {form}, over `numpy.array` of the numbers"
        yield ratio(label, ours, bare, at_most=2)
    small, large = best_times(_grouping(rng, 100_000), _grouping(rng, 1_000_000), rounds=3)
    yield ratio("LOSSES_BY_PERIOD_TABLE, 1,000,000 rows over 100,000", large, small, at_most=13)


def _grouping(rng: np.random.Generator, count: int) -> Callable[[], object]:
    periods = count // 10
    columns = (
        rng.integers(1, periods + 1, count).astype(float).tolist(),
        rng.permutation(count).astype(float).tolist(),
        rng.choice(["Wind", "Flood", "Quake"], count).tolist(),
        rng.lognormal(12, 2, count).tolist(),
    )
    listing = [["Period", "EventId", "Peril", "Loss"], *map(list, zip(*columns, strict=True))]
    return partial(LOSSES_BY_PERIOD_TABLE, listing, "Period", "Loss", "Peril", periods)
