"""Option books: revaluation against bare Black-Scholes, and the contributions' memory."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from benchmarks.harness import Figure, best_times, ratio, uncached
from xlrisk import udfs
from xlrisk.cells.arguments.option_book.holdings import read_book
from xlrisk.risk.options import book_pnl

HEADER = ["Underlying", "Type", "Quantity", "Spot", "Strike", "Expiry", "Vol", "Rate"]


def run() -> Iterator[Figure]:
    yield from _revaluation(2_500, 1_000, 50)
    yield from _memory(20_000, 1_000)
    cells = _book(20_000, 1_000)
    ours, bare = best_times(
        partial(read_book, cells), partial(np.array, cells, dtype=str), rounds=3
    )
    yield ratio("Reading 20,000 positions / numpy.array of their texts", ours, bare, at_most=5)
    for label, soonest in (("no option", 0.1), ("some options", 0.002)):
        cells, cov = _book(200, 30, soonest), _covariance(30)
        table = uncached(udfs.BOOK_METHODS_TABLE, cells, cov, 0.99, None, 10)
        ours, bare = best_times(table, _black_scholes(100_000, 200), rounds=2)
        label = f"BOOK_METHODS_TABLE, 200 positions, {label} expiring / pricing its paths"
        yield ratio(label, ours, bare, at_most=2)


def _revaluation(days: int, positions: int, underlyings: int) -> Iterator[Figure]:
    rng, cells = np.random.default_rng(1), _book(positions, underlyings)
    moves, vols = rng.normal(0, 0.01, (2, days, underlyings))
    job = partial(book_pnl, read_book(cells), moves, vols)
    ours, bare = best_times(job, _black_scholes(days, positions), rounds=5)
    label = f"BOOK_PNL_TABLE's numerics, {days:,} x {positions:,} / one Black-Scholes pass"
    yield ratio(label, ours, bare, at_most=2)


def _memory(positions: int, underlyings: int) -> Iterator[Figure]:
    def peak(count: int) -> float:
        job = uncached(udfs.BOOK_CONTRIB, _book(count, underlyings), _covariance(underlyings), 0.99)
        tracemalloc.start()
        job()
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    many, few = peak(positions), peak(positions // 10)
    detail = f"{many / 1e6:.0f} MB / {few / 1e6:.0f} MB"
    label = f"BOOK_CONTRIB's memory, {underlyings:,} underlyings: {positions:,} positions / a tenth"
    yield Figure(label, many / few, at_most=1.5, detail=detail)


def _book(positions: int, underlyings: int, soonest: float = 0.1) -> list[list[Any]]:
    rng = np.random.default_rng(0)
    terms = rng.uniform([-1e3, 85, np.log(soonest), 0.2], [1e3, 115, 0, 0.4], (positions, 4))
    return [HEADER] + [
        [f"U{i % underlyings}", "CP"[i % 7 % 2], quantity, 100, strike, np.e**log_years, vol, 0.03]
        for i, (quantity, strike, log_years, vol) in enumerate(terms.tolist())
    ]


def _covariance(size: int) -> np.ndarray:
    return 2e-4 * (1 + np.eye(size))


def _black_scholes(rows: int, columns: int) -> Callable[[], None]:
    """A job that prices a call on each of an array of spots and vols, a few rows at a time."""
    rng, step = np.random.default_rng(2), min(rows, 2_500)
    spots, vols = 100 * np.exp(rng.normal(0, 0.01, (step, columns))), np.full((step, columns), 0.3)
    strikes, years = rng.uniform(85, 115, columns), rng.uniform(0.1, 1, columns)

    def job() -> None:
        for _ in range(rows // step):
            width = vols * np.sqrt(years)
            d1 = (np.log(spots / strikes) + 0.03 * years) / width + width / 2
            _ = spots * special.ndtr(d1) - strikes * np.exp(-0.03 * years) * special.ndtr(
                d1 - width
            )

    return job
