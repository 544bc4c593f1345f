"""A function of single values applied to arrays, cell by cell, as Excel does."""

from xlrisk.cells.values import NOT_AVAILABLE, CellError
from xlrisk.hosts.embedded.compatibility.corrections import corrected_text
from xlrisk.hosts.embedded.engine import Engine, TaggedError
from xlrisk.hosts.xlsx.addresses import Area, Cell
from xlrisk.hosts.xlsx.formulas.signatures import SELECTORS, takes_range
from xlrisk.hosts.xlsx.workbook import Rows, Value, ValueRows, as_rows, shape_of


def broadcast(dates_from_1904: bool, function: str, *arguments: Value | Rows) -> Value | Rows:
    """The engine that calls this is busy, so the arguments become the sheets of another."""
    blocks = [as_rows(argument) for argument in arguments]
    areas = [Area(str(place), 1, 1, *shape_of(block)) for place, block in enumerate(blocks)]
    sheet_values = {area.sheet: ValueRows() for area in areas}
    for area, block in zip(areas, blocks, strict=True):
        sheet_values[area.sheet].write(area, block)
    engine = Engine(sheet_values, dates_from_1904)

    values = (value for block in blocks for row in block for value in row)
    refusal = next((value for value in values if isinstance(value, TaggedError)), None)

    def call(sources: list[Area]) -> Value | Rows:
        result = engine.evaluate(corrected_text(function, list(map(engine.reference, sources))))
        # An error loses its tag when it is put in a cell.
        return (
            refusal if refusal and isinstance(result, CellError) and result == refusal else result
        )

    spread = [a for place, a in enumerate(areas) if a.size > 1 and not takes_range(function, place)]
    if not spread or (function in SELECTORS and areas[0].size == 1):
        return call(areas)

    def element(row: int, column: int) -> Value:
        cells = {area: _cell_at(area, row, column) for area in spread}
        if not all(area.overlaps(cell) for area, cell in cells.items()):
            return NOT_AVAILABLE
        return as_rows(call([cells.get(area, area) for area in areas]))[0][0]

    rows, columns = max(area.bottom for area in spread), max(area.right for area in spread)
    return [[element(r, c) for c in range(1, columns + 1)] for r in range(1, rows + 1)]


def _cell_at(area: Area, row: int, column: int) -> Area:
    """One row or one column is repeated to the size of the other arguments."""
    return Cell(area.sheet, 1 if area.bottom == 1 else row, 1 if area.right == 1 else column).area
