"""A formula's result as its cells hold it."""

import math

from xlrisk.cells.values import NOT_AVAILABLE, CellError
from xlrisk.hosts.xlsx.workbook import Rows, Value

_TEXT = frozenset([str])


def as_stored(block: Rows) -> Rows:
    # Most of a padded result is rows of empty texts.
    return [row if _TEXT.issuperset(map(type, row)) else list(map(_stored, row)) for row in block]


def _stored(value: Value) -> Value:
    """A formula that returns a blank shows 0, and a tag means nothing outside its formula."""
    if isinstance(value, float):
        return value if math.isfinite(value) else CellError("#NUM!")
    if isinstance(value, CellError):
        return CellError(value)
    return 0.0 if value is None else value


def fitted_to_range(block: Rows, rows: int, columns: int) -> Rows:
    """As Excel fills an array range: one row or column repeats, and any other gap is #N/A."""
    if len(block[0]) != columns:
        gap: list[Value] = [NOT_AVAILABLE] * columns
        block = [row * columns if len(row) == 1 else (row + gap)[:columns] for row in block]
    if len(block) == 1:
        return block * rows
    return block[:rows] + [[NOT_AVAILABLE] * columns] * (rows - len(block))
