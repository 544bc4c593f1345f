"""A block of cells sorted by kind, which remembers where in the selection each cell was."""

import dataclasses
import datetime
import enum
import functools
import numbers as number_types
import re
from decimal import Decimal
from itertools import chain, compress
from operator import itemgetter
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlrisk.cells.blocks import COM_ERRORS, Rows, clean_numbers
from xlrisk.cells.places import cell_name, column_name, row_name, sheet_address
from xlrisk.cells.text.numerals import parse_numerals
from xlrisk.cells.values import ERROR_NUMBERS, REFUSED, CellError
from xlrisk.errors import InheritedError, InputError
from xlrisk.limits import MAX_MAGNITUDE
from xlrisk.risk.types import Floats

Integer: TypeAlias = int | np.integer
Index: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

# Rows are sorted in runs of this many cells, so that a header slows only the first run.
_RUN_CELLS = 50_000
_LABEL_COLUMNS = 4
_QUOTED_LENGTH = 40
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


@dataclasses.dataclass(frozen=True)
class Grid:
    """`numbers` is NaN wherever `kinds` is not NUMBER. `rows` and `columns` index `source`."""

    argument: str
    source: Rows
    numbers: Floats
    kinds: NDArray[np.uint8]
    rows: Index
    columns: Index
    transposed: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    @property
    def filled(self) -> Mask:
        return self.kinds != Kind.BLANK

    @property
    def valued(self) -> Mask:
        return self.kinds < Kind.TEXT

    def transpose(self) -> "Grid":
        return Grid(
            self.argument,
            self.source,
            self.numbers.T,
            self.kinds.T,
            self.columns,
            self.rows,
            not self.transposed,
        )

    def take(self, rows: Any = slice(None), columns: Any = slice(None)) -> "Grid":
        """A part, by slices, masks or indices."""
        return dataclasses.replace(
            self,
            numbers=self.numbers[rows][:, columns],
            kinds=self.kinds[rows][:, columns],
            rows=self.rows[rows],
            columns=self.columns[columns],
        )

    def trimmed(self) -> "Grid":
        """Without its blank rows and columns. An empty selection is refused."""
        filled = self.filled
        rows, columns = filled.any(axis=1), filled.any(axis=0)
        if not rows.any():
            raise InputError(f"{self.argument}: is blank; select the cells that hold it")
        return self.take(*(slice(None) if kept.all() else kept for kept in (rows, columns)))

    def cell(self, i: Integer, j: Integer) -> Any:
        row, column = self._origin(i, j)
        return self.source[row][column]

    def text(self, i: Integer, j: Integer) -> str:
        """The cell as a label."""
        cell = self.cell(i, j)
        if self.kinds[i, j] == Kind.BLANK:
            return ""
        if self.kinds[i, j] == Kind.NUMBER and not isinstance(cell, str):
            return f"{self.numbers[i, j]:.15g}"
        return str(cell).removesuffix(" 00:00:00").strip()

    def row_texts(self, i: Integer) -> tuple[str, ...]:
        return tuple(self.text(i, j) for j in range(len(self.columns)))

    def column_texts(self, j: Integer) -> list[str]:
        if (self.kinds[:, j] == Kind.TEXT).all():
            return list(map(str.strip, self.column_cells(j)))
        return [self.text(i, j) for i in range(len(self.rows))]

    def column_cells(self, j: Integer) -> list[Any]:
        """The column as it came, with no Python work per cell."""
        rows, column = self.rows.tolist(), int(self.columns[j])
        if self.transposed:
            return list(map(self.source[column].__getitem__, rows))
        return _column(self.source, rows, column)

    def place(self, i: Integer, j: Integer) -> str:
        """The start of a refusal, such as "cov: row 3, column 2"."""
        if len(self.source) == 1 == len(self.source[0]):
            return f"{self.argument}: the value{sheet_address(self.argument, 0, 0)}"
        return f"{self.argument}: {cell_name(self.argument, *self._origin(i, j))}"

    def column_place(self, j: Integer) -> str:
        """The start of a refusal, such as "cov: column 2"."""
        name = row_name if self.transposed else column_name
        return f"{self.argument}: {name(self.argument, int(self.columns[j]))}"

    def row_place(self, i: Integer) -> str:
        return self.transpose().column_place(i)

    def require_numbers(self, excused: Mask | None = None) -> Floats:
        faulty = self.kinds != Kind.NUMBER
        if excused is not None:
            faulty &= ~excused
        if faulty.any():
            self.refuse(*np.unravel_index(faulty.argmax(), faulty.shape))
        return self.numbers

    def refuse(self, i: Integer, j: Integer) -> NoReturn:
        """Say why this cell is no number."""
        cell, place = self.cell(i, j), self.place(i, j)
        match self.kinds[i, j]:
            case Kind.BLANK:
                cause = "is blank; fill it in (with 0 if that is meant) or leave it out"
            case Kind.ERROR:
                error = error_in(cell)
                refusal = InheritedError if error == REFUSED else InputError
                raise refusal(f"{place} is the error {error}; fix that cell first")
            case Kind.AMBIGUOUS:
                cause = (
                    f"is the text {quoted(cell)}, which is ambiguous: its separator may mark "
                    "thousands or decimals; store it as a number"
                )
            case Kind.TEXT:
                cause = f"is the text {quoted(cell)}, not a number; correct it or leave it out"
            case Kind.DATE:
                cause = "is a date, not a number; correct it or leave it out"
            case _:
                cause = f"is {_unusable(cell)}; correct it"
        raise InputError(f"{place} {cause}")

    def refuse_label(self, i: Integer, j: Integer) -> NoReturn:
        raise InputError(f"{self.place(i, j)} is blank among labels; label every item or none")

    def _origin(self, i: Integer, j: Integer) -> tuple[int, int]:
        first, second = int(self.rows[i]), int(self.columns[j])
        return (second, first) if self.transposed else (first, second)


def read_grid(argument: str, rows: Rows, never_thousands: bool = False) -> Grid:
    height, width = len(rows), len(rows[0]) if len(rows) else 0
    numbers, kinds = np.empty((height, width)), np.zeros((height, width), dtype=np.uint8)
    step = max(1, _RUN_CELLS // max(width, 1))
    for start in range(0, height if width else 0, step):
        run = slice(start, start + step)
        _sort_run(rows[run], numbers[run], kinds[run])
    _read_texts(rows, numbers, kinds, never_thousands)
    unusable = (kinds == Kind.NUMBER) & ~((numbers <= MAX_MAGNITUDE) & (numbers >= -MAX_MAGNITUDE))
    kinds[unusable], numbers[unusable] = Kind.UNUSABLE, np.nan
    return Grid(argument, rows, numbers, kinds, np.arange(height), np.arange(width))


def error_in(cell: Any) -> str:
    return COM_ERRORS[cell] if isinstance(cell, int) else str(cell).strip().upper()


def quoted(cell: Any) -> str:
    text = " ".join(str(cell).split())
    return f'"{text[:_QUOTED_LENGTH]}..."' if len(text) > _QUOTED_LENGTH else f'"{text}"'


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


def _column(rows: Any, at: list[int], j: int) -> list[Any]:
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
        column = _column(rows, at.tolist(), j)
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


def _unusable(cell: Any) -> str:
    if isinstance(cell, bool | np.bool_):
        return f"{str(cell).upper()}, not a number"
    if not isinstance(cell, number_types.Real | Decimal | str):
        return f"a {type(cell).__name__}, not a number"
    return f"not a finite number of size up to {MAX_MAGNITUDE:g}"
