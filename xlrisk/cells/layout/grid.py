"""A block of cells sorted by kind, which remembers where in the selection each cell was."""

import dataclasses
import numbers as number_types
from decimal import Decimal
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlrisk.cells.blocks import Rows
from xlrisk.cells.layout.kinds import Index, Kind, cells_at, error_in, sorted_by_kind
from xlrisk.cells.places import cell_name, column_name, row_name, sheet_address
from xlrisk.cells.values import REFUSED
from xlrisk.errors import InheritedError, InputError
from xlrisk.limits import MAX_MAGNITUDE
from xlrisk.risk.types import Floats

Integer: TypeAlias = int | np.integer
Mask: TypeAlias = NDArray[np.bool_]

_QUOTED_LENGTH = 40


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
        return cells_at(self.source, rows, column)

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
    numbers, kinds = sorted_by_kind(rows, never_thousands)
    height, width = kinds.shape
    return Grid(argument, rows, numbers, kinds, np.arange(height), np.arange(width))


def quoted(cell: Any) -> str:
    text = " ".join(str(cell).split())
    return f'"{text[:_QUOTED_LENGTH]}..."' if len(text) > _QUOTED_LENGTH else f'"{text}"'


def _unusable(cell: Any) -> str:
    if isinstance(cell, bool | np.bool_):
        return f"{str(cell).upper()}, not a number"
    if not isinstance(cell, number_types.Real | Decimal | str):
        return f"a {type(cell).__name__}, not a number"
    return f"not a finite number of size up to {MAX_MAGNITUDE:g}"
