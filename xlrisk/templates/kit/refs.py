"""References to blocks of cells, and what a cell is given."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from xlsxwriter.utility import quote_sheetname, xl_range, xl_range_abs, xl_rowcol_to_cell


class Formula(str):
    """A formula, with its `=`. Any other text is written as text, whatever it starts with."""

    __slots__ = ()


Content: TypeAlias = float | bool | str | None


@dataclass(frozen=True)
class Ref:
    """A block of cells, counted from 0. In an f-string it is its name, or else its address.

    It is indexed like a matrix, without steps: `table[0, 2]`, `table[1:-1, 0]`.
    """

    sheet: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1
    name: str | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return self.name or self.address

    def __getitem__(self, index: tuple[int | slice, int | slice]) -> "Ref":
        rows = _pick(range(self.row, self.row + self.rows), index[0])
        columns = _pick(range(self.column, self.column + self.columns), index[1])
        return Ref(self.sheet, rows.start, columns.start, len(rows), len(columns))

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.row, self.column, self.row + self.rows - 1, self.column + self.columns - 1

    @property
    def size(self) -> int:
        return self.rows * self.columns

    @property
    def prefix(self) -> str:
        return f"{quote_sheetname(self.sheet)}!"

    @property
    def address(self) -> str:
        return self.prefix + xl_range_abs(*self.corners)

    @property
    def local(self) -> str:
        """The relative address on its own sheet, as in a formula that is filled down."""
        return xl_range(*self.corners)

    @property
    def fixed_row(self) -> str:
        """The first cell as B$4, for a formula that is filled across and down."""
        return xl_rowcol_to_cell(self.row, self.column, row_abs=True)

    @property
    def header(self) -> "Ref":
        """The row just above."""
        return Ref(self.sheet, self.row - 1, self.column, 1, self.columns)

    @property
    def labels(self) -> "Ref":
        """The column just to the left."""
        return Ref(self.sheet, self.row, self.column - 1, self.rows, 1)

    def grown(self, up: int = 0, left: int = 0, down: int = 0, right: int = 0) -> "Ref":
        """A larger block: `grown(up=1, left=1)` takes in the header and the labels."""
        rows, columns = self.rows + up + down, self.columns + left + right
        return Ref(self.sheet, self.row - up, self.column - left, rows, columns)

    def contains(self, other: "Ref") -> bool:
        return self.overlap(other) == other

    def overlap(self, other: "Ref") -> "Ref | None":
        top, left = max(self.row, other.row), max(self.column, other.column)
        bottom, right = map(min, self.corners[2:], other.corners[2:])
        if self.sheet != other.sheet or bottom < top or right < left:
            return None
        return Ref(self.sheet, top, left, bottom - top + 1, right - left + 1)

    def named(self, name: str) -> "Ref":
        return replace(self, name=name)

    def indices(self) -> Iterator[tuple[int, int]]:
        return ((i, j) for i in range(self.rows) for j in range(self.columns))


def literal(text: str) -> str:
    """Text as a constant in a formula, where Excel allows 255 characters a piece."""
    pieces = [text[start : start + 200] for start in range(0, len(text), 200)] or [""]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


def _pick(span: range, index: int | slice) -> range:
    return span[index] if isinstance(index, slice) else range(span[index], span[index] + 1)
