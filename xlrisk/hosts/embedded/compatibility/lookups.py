"""Excel's search of a sorted list, which skips blanks and does not check the order.

The engine's LOOKUP takes a blank for 0, and its MATCH gives up on a list that is out of order. Yet
both are the usual way to find the last number of a column, as in MATCH(9E99, A:A).
"""

from bisect import bisect_right
from typing import Any

from xlrisk.cells.values import NOT_AVAILABLE, CellError
from xlrisk.hosts.xlsx.workbook import Rows, Value, as_rows, shape_of


def sorted_match(wanted: Value, cells: Value | Rows) -> Value:
    """The place, from 1, of the last value of its type that is not above `wanted`."""
    if isinstance(wanted, CellError):
        return wanted
    line = _line(cells)
    alike = [n for n, value in enumerate(line) if value is not None and type(value) is type(wanted)]
    count = bisect_right(alike, _key(wanted), key=lambda n: _key(line[n]))
    return float(alike[count - 1] + 1) if count else NOT_AVAILABLE


def lookup(wanted: Value = None, cells: Value | Rows = None, *results: Value | Rows) -> Value:
    """With no `results` it searches along the longer side of `cells`, and reads the far side."""
    block = as_rows(cells)
    height, width = shape_of(block)
    lines = block if width > height else [list(column) for column in zip(*block, strict=True)]
    place = sorted_match(wanted, [lines[0]])
    if not isinstance(place, float):
        return place
    answers = _line(results[0]) if results else lines[-1]
    return answers[int(place) - 1] if place <= len(answers) else NOT_AVAILABLE


def _line(cells: Value | Rows) -> list[Value]:
    """The values of one row or one column. A larger block has none."""
    block = as_rows(cells)
    return [value for row in block for value in row] if 1 in shape_of(block) else []


def _key(value: Value) -> Any:
    return value.casefold() if isinstance(value, str) else value
