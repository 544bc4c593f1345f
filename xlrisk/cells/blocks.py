"""An argument as rows of cells, and the fast path for a block that holds only numbers."""

import struct
from collections.abc import Iterable, Sequence
from itertools import chain, compress, repeat, starmap
from operator import itemgetter
from typing import Any

import numpy as np

from xlrisk.cells.values import COM_ERROR_BASE, ERROR_NUMBERS, Cells
from xlrisk.errors import InputError
from xlrisk.limits import MAX_MAGNITUDE, check_cells
from xlrisk.risk.types import Floats

Rows = Sequence[Sequence[Any]] | np.ndarray

_SEQUENCES = (list, tuple, np.ndarray)
_LOGICALS = frozenset((bool, np.bool_))
_FEW_CELLS = 1000
# Excel keeps adding errors, so every code in their range is one, whether we know its name or not.
COM_ERRORS = dict.fromkeys(range(COM_ERROR_BASE + 2000, COM_ERROR_BASE + 2100), "#UNKNOWN!") | {
    COM_ERROR_BASE + number: error for error, number in ERROR_NUMBERS.items()
}
_FIRST_COM_ERROR, _LAST_COM_ERROR = min(COM_ERRORS), max(COM_ERRORS)


def is_skipped(cells: Cells) -> bool:
    """Whether an argument was left out, or is one blank cell."""
    if cells is None:
        return True
    while isinstance(cells, list | tuple) and len(cells) == 1:
        cells = cells[0]
    if isinstance(cells, np.ndarray) and cells.size == 1:
        cells = cells.item()
    return cells is None or (isinstance(cells, str) and not cells.strip())


def as_rows(argument: str, cells: Cells) -> Rows:
    """Rows of equal length, within the size limit. A flat list is a column."""
    if isinstance(cells, np.ndarray):
        if cells.ndim > 2:
            raise InputError(f"{argument}: has {cells.ndim} dimensions; give rows and columns")
        check_cells(argument, cells.size)
        block = cells if cells.ndim == 2 else cells.reshape(-1, 1)
        if block.dtype.kind in "fiu" and not isinstance(block, np.ma.MaskedArray):
            return np.asarray(block)
        return (block.astype("datetime64[s]") if block.dtype.kind == "M" else block).tolist()
    if not isinstance(cells, list | tuple):
        return [[cells]]
    check_cells(argument, len(cells))
    if not cells or not all(map(isinstance, cells, repeat(_SEQUENCES))):
        # A tuple for each cell of a long list would take several times the memory of its numbers.
        numbers = clean_numbers([cells]) if len(cells) > _FEW_CELLS else None
        return list(zip(cells)) if numbers is None else numbers.T
    try:
        widths = set(map(len, cells))
    except TypeError:  # arrays of no dimension
        return list(zip(cells))
    width = max(widths)
    check_cells(argument, len(cells) * width)
    return cells if len(widths) == 1 else [[*row, *[None] * (width - len(row))] for row in cells]


def clean_numbers(rows: Rows, left: int = 0) -> Floats | None:
    """The columns from `left` as an array if all are usable numbers, with no Python work per cell.

    The array may be the caller's own or read-only, so it must not be changed.
    """
    if not len(rows) or len(rows[0]) <= left:
        return None
    if isinstance(rows, np.ndarray):
        numbers = rows[:, left:].astype(float, copy=False)
    else:
        # Unlike numpy, struct refuses text and None, and it is the faster of the two.
        try:
            packed = b"".join(
                starmap(struct.Struct(f"{len(rows[0]) - left}d").pack, _from(rows, left))
            )
        except (struct.error, TypeError, ValueError, OverflowError):
            return None
        numbers = np.frombuffer(packed).reshape(len(rows), -1)
        suspects = chain.from_iterable(_from(_suspects(rows, numbers), left))
        if not _LOGICALS.isdisjoint(map(type, suspects)):
            return None
    flat = numbers.ravel("K")
    # One pass clears nearly every block of NaN, overflow and COM's error codes at once.
    if flat.dot(flat) < _LAST_COM_ERROR**2:
        return numbers
    least, most = flat.min(), flat.max()
    if not (least >= -MAX_MAGNITUDE and most <= MAX_MAGNITUDE):
        return None
    if least <= _LAST_COM_ERROR and not isinstance(rows, np.ndarray):
        coded = np.argwhere((numbers >= _FIRST_COM_ERROR) & (numbers <= _LAST_COM_ERROR))
        if any(isinstance(rows[i][left + j], int) for i, j in coded):
            return None
    return numbers


def _from(rows: Sequence[Sequence[Any]], left: int) -> Iterable[Sequence[Any]]:
    """Lazily: a million short lists, all alive at once, keep the garbage collector busy."""
    return map(itemgetter(slice(left, None)), rows) if left else rows


def _suspects(rows: Sequence[Sequence[Any]], numbers: Floats) -> Sequence[Sequence[Any]]:
    """The rows in which TRUE or FALSE may have passed for 1 or 0."""
    if numbers.size <= _FEW_CELLS:
        return rows
    return list(compress(rows, ((numbers == 0) | (numbers == 1)).any(axis=1).tolist()))
