"""Doubts about amounts that are added up, though some seem to count the others again."""

from collections.abc import Iterator

import numpy as np

from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.layout.observations import Observations
from xlrisk.cells.layout.totals import probed, sums_in
from xlrisk.cells.text import vocabulary
from xlrisk.risk.types import Floats

# In fewer rows, small whole numbers add up by chance.
_TELLING_ROWS, _SMALL = 5, 20


def double_counts(table: Observations) -> Iterator[tuple[int, str]]:
    """Each doubt with its column of values."""
    values, headings = table.values, table.headings
    if any(map(vocabulary.names_a_position, headings)):
        return
    for j, heading in enumerate(headings):
        if len(headings) > 1 and vocabulary.is_total(heading):
            yield j, "is headed as a total, but is not the sum of the others, so is added to them"
    for first, j in vocabulary.restatements(headings):
        yield j, f"is added to {quoted(headings[first])}, which it seems to restate; keep one"
    for j in _made_of_others(probed(values)):
        yield j, "is made of other columns, and is added to them; if it is a total, leave it out"
    if len(values) < _TELLING_ROWS:
        return
    for j in _running_totals(values):
        yield j, "is a running total of other columns, and is added to them; leave it out"
    for end, rest in ((0, values[1:]), (len(values) - 1, values[:-1])):
        telling = np.count_nonzero(rest) >= _TELLING_ROWS and np.abs(values[end]).max() > _SMALL
        if telling and np.allclose(values[end], rest.sum(axis=0), rtol=1e-6):
            place = table.place(end, 0).removeprefix(f"{table.argument}: ")
            yield 0, f"has the sum of its other rows at {place}; if that is a total, leave it out"


def _made_of_others(probe: Floats) -> list[int]:
    """The first column that is a sum of others, with whatever signs."""
    height, width = probe.shape
    if height > 2 and width > 2 and (sums := sums_in(probe)):
        j, parts = sums[0]
        return [j] if (np.count_nonzero(probe[:, parts], axis=1) > 1).any() else []
    if height <= (width if (probe % 1).any() else 2 * width):
        return []
    left = np.abs(np.linalg.qr(probe).R.diagonal())
    return np.flatnonzero(left < 1e-6 * np.linalg.norm(probe, axis=0))[:1].tolist()


def _running_totals(values: Floats) -> list[int]:
    """The columns that mostly grow by the one to their left, or by all the others together."""
    steps, found = np.diff(values, axis=0), np.zeros(values.shape[1], dtype=bool)
    for added in (np.roll(values, 1, axis=1), values.sum(axis=1, keepdims=True) - values):
        grows = np.isclose(steps, added[1:], rtol=1e-3, atol=0) & (steps != 0)
        found |= (grows.mean(axis=0) > 0.9) & (np.ptp(steps, axis=0) > 0)
    return np.flatnonzero(found).tolist() if values.shape[1] > 1 else []
