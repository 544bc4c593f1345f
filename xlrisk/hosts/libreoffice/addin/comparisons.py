"""Finding the formulas that Calc gets wrong because they compare text from an xlrisk result.

Calc compares texts by their place in a pool, and does not pool the texts in an add-in's array. So
these equal each other and nothing else, and SUMIF on a table's labels gives a silent 0. An add-in
cannot fix that, but it can say so.
"""

from __future__ import annotations

from typing import Any

from .formulas import compared_operands, literal, whole_call
from .settings import FUNCTIONS, TEXT_FUNCTIONS
from .sheets import array_of, calling_cells, formulas_of, referred_cells, values_of

MISCOMPARISON = (
    "LibreOffice cannot compare the text in an xlrisk result; "
    'add &"" to the reference, or pick the row with INDEX'
)


def miscomparing_cells(document: Any) -> list[Any]:
    results = _Results(document)
    if not results.blocks:
        return []
    found = []
    for sheet in document.getSheets():
        for column, row, formula in formulas_of(sheet):
            pairs = compared_operands(formula)
            cell = sheet.getCellByPosition(column, row) if pairs else None
            if any(results.are_miscompared(cell, pair) for pair in pairs):
                found.append(cell)
    return found


class _Results:
    """The ranges that xlrisk fills and that hold text, each with its rows."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self.blocks = []
        for sheet in document.getSheets():
            for cell, _ in calling_cells(sheet):
                call = whole_call(cell.getFormula(), FUNCTIONS)
                if call and call.name not in TEXT_FUNCTIONS:
                    cells = array_of(cell)
                    rows = cells.getDataArray()
                    if _texts(rows):
                        self.blocks.append((cells.getRangeAddress(), rows))

    def are_miscompared(self, cell: Any, pair: tuple[str, str]) -> bool:
        ranges = [referred_cells(self._document, cell, operand) for operand in pair]
        ours = [self._our_texts(cells.getRangeAddress()) if cells else set() for cells in ranges]
        if all(ours):
            return len(ours[0] | ours[1]) > 1
        return any(
            texts and texts & _texts(values_of(cells) if cells else [[literal(operand)]])
            for texts, cells, operand in zip(reversed(ours), ranges, pair)
        )

    def _our_texts(self, area: Any) -> set[str]:
        texts: set[str] = set()
        for block, rows in self.blocks:
            if block.Sheet == area.Sheet:
                down = _part(area.StartRow - block.StartRow, area.EndRow - block.StartRow)
                across = _part(
                    area.StartColumn - block.StartColumn, area.EndColumn - block.StartColumn
                )
                texts |= _texts(row[across] for row in rows[down])
        return texts


def _part(first: int, last: int) -> slice:
    return slice(max(first, 0), max(last + 1, 0))


def _texts(rows: Any) -> set[str]:
    return {value.casefold() for row in rows for value in row if isinstance(value, str)}
