"""Cells and rectangles of cells, counted from 1 as in the sheet."""

import functools
import re
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator
from typing import Generic, NamedTuple, TypeVar

from xlrisk.cells.sheet_names import quoted

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_CELL = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]+)")

Item = TypeVar("Item")


@functools.cache
def column_number(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(f"{letters!r} is not a column")
    return functools.reduce(
        lambda number, letter: 26 * number + ord(letter) - 64, letters.upper(), 0
    )


@functools.cache
def column_letters(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (column_letters(rest) if rest else "") + chr(65 + last)


class Cell(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    @property
    def area(self) -> "Area":
        return Area(self.sheet, self.row, self.column, self.row, self.column)

    def __str__(self) -> str:
        return f"{quoted(self.sheet)}!{self.address}"


class Area(NamedTuple):
    """A rectangle that includes its `bottom` row and its `right` column."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, sheet: str, address: str) -> "Area":
        """The area of an address such as B3 or B3:D9. Raises ValueError for anything else."""
        first, last = (_CELL.fullmatch(address.split(":")[end]) for end in (0, -1))
        if first and last:
            left, right = column_number(first[1]), column_number(last[1])
            area = cls(sheet, int(first[2]), left, int(last[2]), right)
            if area.is_on_sheet:
                return area
        raise ValueError(f"{address!r} is not a range of cells")

    @property
    def first(self) -> Cell:
        return Cell(self.sheet, self.top, self.left)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def is_on_sheet(self) -> bool:
        return (
            0 < self.top <= self.bottom <= LAST_ROW and 0 < self.left <= self.right <= LAST_COLUMN
        )

    @property
    def address(self) -> str:
        first = f"{column_letters(self.left)}{self.top}"
        return f"{first}:{column_letters(self.right)}{self.bottom}" if self.size > 1 else first

    def resized(self, rows: int, columns: int) -> "Area":
        return Area(self.sheet, self.top, self.left, self.top + rows - 1, self.left + columns - 1)

    def moved(self, down: int, across: int) -> "Area":
        return Cell(self.sheet, self.top + down, self.left + across).area.resized(*self.shape)

    def joined(self, other: "Area") -> "Area":
        """The smallest area that holds both."""
        top, left = min(self.top, other.top), min(self.left, other.left)
        return Area(
            self.sheet, top, left, max(self.bottom, other.bottom), max(self.right, other.right)
        )

    def overlaps(self, other: "Area") -> bool:
        return (
            self.sheet == other.sheet
            and self.top <= other.bottom
            and other.top <= self.bottom
            and self.left <= other.right
            and other.left <= self.right
        )

    def cells(self) -> Iterator[Cell]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield Cell(self.sheet, row, column)

    def __str__(self) -> str:
        return f"{quoted(self.sheet)}!{self.address}"


class AreaIndex(Generic[Item]):
    """Items filed under areas that do not overlap, and found by any area that touches them."""

    def __init__(self) -> None:
        self._items: dict[Area, Item] = {}
        self._columns: dict[str, dict[int, list[tuple[int, Area]]]] = defaultdict(dict)

    def add(self, area: Area, item: Item) -> None:
        self._items[area] = item
        for column in range(area.left, area.right + 1):
            insort(self._columns[area.sheet].setdefault(column, []), (area.bottom, area))

    def remove(self, area: Area) -> None:
        del self._items[area]
        for column in range(area.left, area.right + 1):
            entries = self._columns[area.sheet][column]
            del entries[bisect_left(entries, (area.bottom, area))]
            if not entries:
                del self._columns[area.sheet][column]

    def touching(self, area: Area) -> Iterator[Item]:
        columns = self._columns[area.sheet]
        wanted = range(area.left, area.right + 1)
        for column in (
            wanted if len(wanted) <= len(columns) else filter(wanted.__contains__, columns)
        ):
            entries = columns.get(column, [])
            for place in range(bisect_left(entries, (area.top,)), len(entries)):
                found = entries[place][1]
                if found.top > area.bottom:
                    break
                if column == max(found.left, area.left):
                    yield self._items[found]

    def first(self, area: Area) -> Item | None:
        return next(self.touching(area), None)
