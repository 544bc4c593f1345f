"""A workbook in memory: its constants, formulas, names and tables."""

import enum
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

from xlrisk.hosts.xlsx.addresses import Area

# None is a blank cell, and an error value is a CellError.
Value: TypeAlias = float | bool | str | None
Rows: TypeAlias = list[list[Value]]
# Told what is being done, many times a second.
Progress: TypeAlias = Callable[[str], None]

_PLAIN_TYPES = frozenset({float, bool, str, type(None)})


def no_progress(_activity: str) -> None:
    """The progress of a caller who does not want to know."""


def as_rows(value: Value | Rows) -> Rows:
    return value if isinstance(value, list) else [[value]]


def is_plain(row: Iterable[Value]) -> bool:
    """Whether a row has no error and no foreign type, and so can be passed on as it is."""
    return _PLAIN_TYPES.issuperset(map(type, row))


def shape_of(block: Rows) -> tuple[int, int]:
    return len(block), len(block[0])


class ValueRows:
    """The values of one sheet. Each row is kept from column A to its last value."""

    def __init__(self) -> None:
        self.rows: dict[int, list[Value]] = {}

    def copy(self) -> "ValueRows":
        """The two share their rows, so a row is replaced and never changed."""
        value_rows = ValueRows()
        value_rows.rows = {number: row for number, row in self.rows.items() if row}
        return value_rows

    @property
    def last_row(self) -> int:
        return max(self.rows, default=1)

    def reserve(self, row: int) -> None:
        """Count a row that will be written as already in use."""
        self.rows.setdefault(row, [])

    def get(self, row: int, column: int) -> Value:
        values = self.rows.get(row, [])
        return values[column - 1] if column <= len(values) else None

    def read(self, area: Area) -> Rows:
        start, stop, width = area.left - 1, area.right, area.shape[1]
        rows = [self.rows.get(row, [])[start:stop] for row in range(area.top, area.bottom + 1)]
        return [row if len(row) == width else row + [None] * (width - len(row)) for row in rows]

    def write(self, area: Area, block: Rows) -> None:
        for number, values in enumerate(block, area.top):
            row = self.rows.get(number, [])
            gap: list[Value] = [None] * (area.left - 1 - len(row))
            self.rows[number] = [*row[: area.left - 1], *gap, *values, *row[area.right :]]

    def clear(self, area: Area) -> None:
        for number in range(area.top, area.bottom + 1):
            if stale := self.rows.get(number, [])[area.left - 1 : area.right]:
                self.write(area._replace(top=number), [[None] * len(stale)])

    def used_part(self, area: Area) -> Area:
        """The area without the blank rows below its values and the blank columns after them."""
        bottom, right = area.top, area.left
        for number, row in self.rows.items():
            part = row[area.left - 1 : area.right] if area.top <= number <= area.bottom else []
            while part and part[-1] is None:
                part.pop()
            if part:
                bottom, right = max(bottom, number), max(right, area.left + len(part) - 1)
        return area._replace(bottom=bottom, right=right)


class FormulaType(enum.Enum):
    PLAIN = enum.auto()
    ARRAY = enum.auto()  # entered with Ctrl+Shift+Enter over a fixed range
    DYNAMIC = enum.auto()  # spills as far as its result goes
    WHAT_IF = enum.auto()  # Excel's Data Table, which has no formula text


@dataclass(frozen=True, slots=True)
class Formula:
    """A copy of a shared formula has the text of the original, and its `shift` from there."""

    area: Area
    text: str
    kind: FormulaType = FormulaType.PLAIN
    shift: tuple[int, int] = (0, 0)

    def __hash__(self) -> int:
        return hash(self.area)


@dataclass
class Sheet:
    """`constants` leaves out the stored values of formulas, so that none can be reused.

    `dated_rows` has, by column, the rows of the cells that are formatted as dates.
    """

    name: str
    part: str
    constants: ValueRows = field(default_factory=ValueRows)
    formulas: list[Formula] = field(default_factory=list)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    dated_rows: dict[int, list[int]] = field(default_factory=dict)


@dataclass(frozen=True)
class ExcelTable:
    name: str
    area: Area
    columns: tuple[str, ...]
    header_rows: int
    totals_rows: int


@dataclass
class Workbook:
    """`names` and `tables` have casefolded keys. A name has a definition for each sheet of its
    own, and under None that for the whole workbook.
    """

    content: bytes
    sheets: dict[str, Sheet]
    names: dict[str, dict[str | None, str]] = field(default_factory=dict)
    tables: dict[str, ExcelTable] = field(default_factory=dict)
    dates_from_1904: bool = False

    @property
    def formulas(self) -> list[Formula]:
        return [formula for sheet in self.sheets.values() for formula in sheet.formulas]

    def sheet_named(self, name: str) -> str | None:
        """The sheet's own spelling of a name that a formula may give in any letter case."""
        if name in self.sheets:
            return name
        return next((own for own in self.sheets if own.casefold() == name.casefold()), None)

    def definition(self, name: str, sheet: str | None) -> str | None:
        definitions = self.names.get(name.casefold(), {})
        return definitions.get(sheet, definitions.get(None))
