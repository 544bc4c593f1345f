"""Sorting cells by kind, at array speed wherever they are plain numbers."""

import datetime
import enum
import functools
import numbers as number_types
import re
from decimal import Decimal
from itertools import chain, compress
from operator import itemgetter
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlrisk.cells.blocks import COM_ERRORS, Rows, clean_numbers
from xlrisk.cells.text.numerals import parse_numerals
from xlrisk.cells.values import ERROR_NUMBERS, CellError
from xlrisk.limits import MAX_MAGNITUDE
from xlrisk.risk.types import Floats

Index: TypeAlias = NDArray[np.intp]
# Rows are sorted in runs of this many cells, so that a header slows only the first run.
_RUN_CELLS = 50_000
_LABEL_COLUMNS = 4
_MAY_BE_NUMBER = re.compile(r"\n(?![A-Za-z]|[0-9]+[-/][0-9]|[0-9]+\.[0-9]{1,2}\.)")
_ERROR_FORM = re.compile(r"#[A-Z_]+[!?]")


class Kind(enum.IntEnum):
    """Those before TEXT stand where a number should, so they can be no label."""

    NUMBER = 0
    ERROR = 1
    AMBIGUOUS = 2
    UNUSABLE = 3
    TEXT = 4
    DATE = 5
    BLANK = 6


def sorted_by_kind(rows: Rows, never_thousands: bool) -> tuple[Floats, NDArray[np.uint8]]:
    """Each cell's number, or NaN, and its kind."""
    height, width = len(rows), len(rows[0]) if len(rows) else 0
    numbers, kinds = np.empty((height, width)), np.zeros((height, width), dtype=np.uint8)
    step = max(1, _RUN_CELLS // max(width, 1))
    for start in range(0, height if width else 0, step):
        run = slice(start, start + step)
        _sort_run(rows[run], numbers[run], kinds[run])
    _read_texts(rows, numbers, kinds, never_thousands)
    unusable = (kinds == Kind.NUMBER) & ~((numbers <= MAX_MAGNITUDE) & (numbers >= -MAX_MAGNITUDE))
    kinds[unusable], numbers[unusable] = Kind.UNUSABLE, np.nan
    return numbers, kinds


def error_in(cell: Any) -> str:
    return COM_ERRORS[cell] if isinstance(cell, int) else str(cell).strip().upper()


@functools.cache
def _kind_of(kind: type) -> int:
    if kind is type(None):
        return Kind.BLANK
    if issubclass(kind, CellError):
        return Kind.ERROR
    if issubclass(kind, str):
        return Kind.TEXT
    if issubclass(kind, datetime.date | datetime.time | np.datetime64):
        return Kind.DATE
    real = issubclass(kind, number_types.Real | Decimal)
    return Kind.NUMBER if real and not issubclass(kind, bool | np.timedelta64) else Kind.UNUSABLE


def _sort_run(rows: Rows, numbers: Floats, kinds: NDArray[np.uint8]) -> None:
    """Fill `numbers` and `kinds`. Numbers to the right of a few labels take the fast path too."""
    leading = enumerate(map(_kind_of, map(type, rows[-1][:_LABEL_COLUMNS])), 1)
    left = max((j for j, kind in leading if kind != Kind.NUMBER), default=0)
    clean = clean_numbers(rows, left)
    if clean is None:
        numbers[:], kinds[:] = _sorted_cells(rows, len(rows[0]))
        return
    numbers[:, left:] = clean
    if left:
        numbers[:, :left], kinds[:, :left] = _sorted_cells(rows, left)


def cells_at(rows: Any, at: list[int], j: int) -> list[Any]:
    return list(map(itemgetter(j), map(rows.__getitem__, at)))


def _sorted_cells(rows: Any, width: int) -> tuple[Floats, NDArray[np.uint8]]:
    """The numbers and kinds of the first columns, from the cells' types."""
    shape, parts = (len(rows), width), map(itemgetter(slice(width)), rows)
    cells = np.fromiter(chain.from_iterable(parts), dtype=object, count=shape[0] * shape[1])
    kinds = np.frombuffer(bytearray(map(_kind_of, map(type, cells))), dtype=np.uint8)
    texts, real = np.flatnonzero(kinds == Kind.TEXT), kinds == Kind.NUMBER
    kinds[texts[cells[texts] == ""]] = Kind.BLANK
    numbers = np.full(len(cells), np.nan)
    try:
        numbers[real] = cells[real].astype(float)
    except (OverflowError, ValueError):
        numbers[real] = [_float_or_nan(cell) for cell in cells[real]]
    for i in np.flatnonzero(numbers <= max(COM_ERRORS)):
        if isinstance(cells[i], int) and cells[i] in COM_ERRORS:
            kinds[i], numbers[i] = Kind.ERROR, np.nan
    return numbers.reshape(shape), kinds.reshape(shape)


def _float_or_nan(cell: Any) -> float:
    try:
        return float(cell)
    except (OverflowError, ValueError):
        return np.nan


def _read_texts(
    rows: Rows, numbers: Floats, kinds: NDArray[np.uint8], never_thousands: bool
) -> None:
    """Find the blanks, errors and numbers among the texts."""
    is_text = kinds == Kind.TEXT
    found: list[tuple[Index, int]] = []
    texts: list[str] = []
    for j in np.flatnonzero(is_text.any(axis=0)).tolist():
        at = np.flatnonzero(is_text[:, j])
        column = cells_at(rows, at.tolist(), j)
        # This spares a column of names or of dates the parsing.
        if _MAY_BE_NUMBER.search("\n" + "\n".join(column)):
            doubtful = [bool(_MAY_BE_NUMBER.match(f"\n{text}")) for text in column]
            found.append((at[doubtful], j))
            texts += compress(column, doubtful)
    if not texts:
        return
    places = (
        np.concatenate([at for at, _ in found]),
        np.concatenate([np.full(len(at), j) for at, j in found]),
    )
    distinct = list(set(texts))
    parsed = dict(zip(distinct, parse_numerals(distinct, never_thousands), strict=True))
    sorts = {text: _kind_of_text(text, number) for text, number in parsed.items()}
    kinds[places] = list(map(sorts.__getitem__, texts))
    numbers[places] = np.array(list(map(parsed.__getitem__, texts)), dtype=float)


def _kind_of_text(text: str, number: float | None) -> int:
    if number is not None:
        return Kind.NUMBER if number == number else Kind.AMBIGUOUS
    if not text.strip():
        return Kind.BLANK
    spelt = error_in(text)
    return Kind.ERROR if spelt in ERROR_NUMBERS or _ERROR_FORM.fullmatch(spelt) else Kind.TEXT
