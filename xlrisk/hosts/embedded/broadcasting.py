"""A function of single values applied to arrays, cell by cell, as Excel does."""

import math
from collections.abc import Callable

from xlrisk.cells.values import NOT_AVAILABLE, CellError
from xlrisk.hosts.embedded.compatibility.corrections import corrected_text
from xlrisk.hosts.embedded.engine import Engine, TaggedError
from xlrisk.hosts.xlsx.addresses import Area, Cell
from xlrisk.hosts.xlsx.formulas.signatures import SELECTORS, takes_range
from xlrisk.hosts.xlsx.workbook import Rows, Value, ValueRows, as_rows, shape_of

# The engine takes a hundred times as long for each cell, and these often get a whole sheet.
_TESTS: dict[str, Callable[[Value], bool]] = {
    "ISNUMBER": lambda value: type(value) is float,
    "ISTEXT": lambda value: type(value) is str,
    "ISBLANK": lambda value: value is None,
    "ISERROR": lambda value: isinstance(value, CellError),
    "ISNA": lambda value: isinstance(value, CellError) and value == NOT_AVAILABLE,
}
# Each with the open interval in which it has a value.
_OF_A_NUMBER: dict[str, tuple[Callable[[float], float], float, float]] = {
    "ABS": (abs, -math.inf, math.inf),
    "EXP": (math.exp, -700, 700),
    "LN": (math.log, 0, math.inf),
    "SQRT": (math.sqrt, 0, math.inf),
}


def broadcast(dates_from_1904: bool, function: str, *arguments: Value | Rows) -> Value | Rows:
    blocks = [as_rows(argument) for argument in arguments]
    if len(blocks) == 1 and (test := _TESTS.get(function)):
        verdicts: Rows = [list(map(test, row)) for row in blocks[0]]
        return verdicts[0][0] if shape_of(verdicts) == (1, 1) else verdicts
    call = _Call(dates_from_1904, function, blocks)
    spread = [a for n, a in enumerate(call.areas) if a.size > 1 and not takes_range(function, n)]
    if not spread or (function in SELECTORS and call.areas[0].size == 1):
        return call.on(call.areas)
    if len(blocks) == 1 and function in _OF_A_NUMBER:
        direct, low, high = _OF_A_NUMBER[function]
        return [
            [
                direct(x) if type(x) is float and low < x < high else call.element(spread, r, c)
                for c, x in enumerate(row, 1)
            ]
            for r, row in enumerate(blocks[0], 1)
        ]
    rows, columns = max(area.bottom for area in spread), max(area.right for area in spread)
    return [[call.element(spread, r, c) for c in range(1, columns + 1)] for r in range(1, rows + 1)]


class _Call:
    """The engine that asks is busy, so the arguments become the sheets of another."""

    def __init__(self, dates_from_1904: bool, function: str, blocks: list[Rows]) -> None:
        self._function = function
        self.areas = [Area(str(n), 1, 1, *shape_of(block)) for n, block in enumerate(blocks)]
        self._sheets = {area.sheet: ValueRows() for area in self.areas}
        for area, block in zip(self.areas, blocks, strict=True):
            self._sheets[area.sheet].write(area, block)
        self._engine = Engine(self._sheets, dates_from_1904)
        values = (value for block in blocks for row in block for value in row)
        self._refusal = next((value for value in values if isinstance(value, TaggedError)), None)
        self._known: dict[tuple[tuple[type, Value], ...], Value] = {}

    def on(self, sources: list[Area]) -> Value | Rows:
        references = list(map(self._engine.reference, sources))
        result = self._engine.evaluate(corrected_text(self._function, references))
        # An error loses its tag when it is put in a cell.
        if self._refusal and isinstance(result, CellError) and result == self._refusal:
            return self._refusal
        return result

    def element(self, spread: list[Area], row: int, column: int) -> Value:
        """Equal values, such as the blanks below the data, are computed once."""
        places = [_place_in(area, row, column) for area in spread]
        if None in places:
            return NOT_AVAILABLE
        cells = dict(zip(spread, filter(None, places), strict=True))
        values = (self._sheets[cell.sheet].get(cell.row, cell.column) for cell in cells.values())
        key = tuple((type(value), value) for value in values)
        if key not in self._known or self._function == "RANDBETWEEN":
            sources = [cells[area].area if area in cells else area for area in self.areas]
            self._known[key] = as_rows(self.on(sources))[0][0]
        return self._known[key]


def _place_in(area: Area, row: int, column: int) -> Cell | None:
    """One row or one column is repeated to the size of the other arguments."""
    cell = Cell(area.sheet, 1 if area.bottom == 1 else row, 1 if area.right == 1 else column)
    return cell if cell.row <= area.bottom and cell.column <= area.right else None
