"""Simulated and resampled data in batches of bounded size, stacked as (samples, columns, rows)."""

from collections.abc import Iterator

import numpy as np

from xlrisk.risk.laws import Law
from xlrisk.risk.types import Floats

# Small enough to stay in the processor's cache through an estimator's steps.
_BATCH_CELLS = 60_000


def simulated(
    law: Law, rows: int, n: int, count: int, rng: np.random.Generator
) -> Iterator[Floats]:
    """`count` samples of the spherical law."""
    for size in _batch_sizes(count, rows * n):
        yield law.sample(rng, size * rows, n).reshape(size, rows, n).mT


def resampled(sample: Floats, count: int, rng: np.random.Generator) -> Iterator[Floats]:
    """`count` samples drawn with replacement from the rows of one."""
    rows = sample.shape[1]
    for size in _batch_sizes(count, sample.size):
        picks = rng.integers(rows, size=(size, rows), dtype=np.intp)
        yield sample.take(picks, axis=1).swapaxes(0, 1)


def _batch_sizes(count: int, cells: int) -> Iterator[int]:
    size = max(1, _BATCH_CELLS // cells)
    for done in range(0, count, size):
        yield min(size, count - done)


class RunningMoments:
    """The mean and variance of rows that arrive in batches (Chan, Golub and LeVeque)."""

    def __init__(self, columns: int) -> None:
        self.count = 0
        self.mean = np.zeros(columns)
        self._squares = np.zeros(columns)

    def add(self, rows: Floats) -> None:
        mean = rows.mean(axis=0)
        gap, share = mean - self.mean, len(rows) / (self.count + len(rows))
        self._squares += np.square(rows - mean).sum(axis=0) + gap**2 * self.count * share
        self.mean += gap * share
        self.count += len(rows)

    @property
    def variance(self) -> Floats:
        return self._squares / (self.count - 1)
