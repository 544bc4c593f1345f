"""Reading formulas and references through UNO, without making Calc compute anything."""

from __future__ import annotations

import collections
import re
from collections.abc import Iterator
from typing import Any

from com.sun.star.sheet import CellFlags
from com.sun.star.uno import Exception as UnoError

from .formulas import Call, find_calls, literal
from .settings import FUNCTIONS
from .values import WHOLE_COLUMN, fingerprint

# Stands for an argument whose value cannot be read off the sheet.
UNKNOWN = object()

_ROWS_AT_ONCE = 100
_CONTENT = CellFlags.VALUE | CellFlags.DATETIME | CellFlags.STRING | CellFlags.FORMULA
_CORNER = r"(?:\$?[A-Z]{1,3}\$?\d+|\$?[A-Z]{1,3}(?=:)|(?<=:)\$?[A-Z]{1,3}|\$?\d+(?=:)|(?<=:)\$?\d+)"
_REFERENCE = re.compile(rf"(\$?(?:'(?:[^']|'')*'|\w+)\.)?{_CORNER}(?::{_CORNER})?")
_TABLE_CELL = re.compile(r"([\w.]+)\[\[#This Row\];\[(.+)\]\]")
_TABLE_BODY = re.compile(r"([\w.]+)\[([^][#]*)\]")


def formulas_of(sheet: Any) -> Iterator[tuple[int, int, str]]:
    """The column, the row and the text of each formula. An array is given by its first cell."""
    # By column, the spans of rows of the arrays found so far. A long one is not read to its end.
    arrays: dict[int, list[range]] = collections.defaultdict(list)

    def in_array(column: int, first: int, last: int) -> bool:
        return any(first in rows and last in rows for rows in reversed(arrays[column]))

    for block in sheet.queryContentCells(CellFlags.FORMULA).getRangeAddresses():
        left, right = block.StartColumn, block.EndColumn
        for top in range(block.StartRow, block.EndRow + 1, _ROWS_AT_ONCE):
            bottom = min(top + _ROWS_AT_ONCE - 1, block.EndRow)
            if all(in_array(column, top, bottom) for column in range(left, right + 1)):
                continue
            band = sheet.getCellRangeByPosition(left, top, right, bottom).getFormulaArray()
            for row, formulas in enumerate(band, top):
                for column, formula in enumerate(formulas, left):
                    if not formula.startswith("{"):
                        yield column, row, formula
                    elif not in_array(column, row, row):
                        array = array_of(sheet.getCellByPosition(column, row)).getRangeAddress()
                        for covered in range(array.StartColumn, array.EndColumn + 1):
                            arrays[covered].append(range(array.StartRow, array.EndRow + 1))
                        yield array.StartColumn, array.StartRow, formula


def holds_formulas(cells: Any) -> bool:
    return cells.queryContentCells(CellFlags.FORMULA).getCount() > 0


def holds_blanks(cells: Any) -> bool:
    return cells.queryEmptyCells().getCount() > 0


def has_format(document: Any, cell: Any, kind: int) -> bool:
    """Dates and TRUE are numbers to Calc, and known only by their kind of NumberFormat."""
    return bool(document.getNumberFormats().getByKey(cell.NumberFormat).Type & kind)


def calling_cells(sheet: Any) -> Iterator[tuple[Any, list[Call]]]:
    """Each cell that calls xlrisk, with its calls."""
    for column, row, formula in formulas_of(sheet):
        calls = find_calls(formula, FUNCTIONS)
        if calls:
            yield sheet.getCellByPosition(column, row), calls


def array_of(cell: Any) -> Any:
    """The range of the array formula that a cell is part of, else just that cell."""
    cursor = cell.getSpreadsheet().createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    return cursor


def place_of(cell: Any) -> str:
    return cell.AbsoluteName.replace("$", "")


def referred_cells(document: Any, cell: Any, argument: str) -> Any:
    """The range that an argument in `cell` refers to, or None if it is no plain reference."""
    sheet = cell.getSpreadsheet()
    try:
        reference = _REFERENCE.fullmatch(argument)
        if reference and reference[1]:
            return document.getSheets().getCellRangesByName(argument)[0]
        if reference:
            return sheet.getCellRangeByName(argument)
        for names in (sheet.NamedRanges, document.NamedRanges):
            if names.hasByName(argument):
                named = names.getByName(argument)
                # A relative name means other cells in each place where it is used.
                is_fixed = not re.search(r"[.:][A-Z]|[A-Z]\d+(:|$)", named.getContent())
                return named.getReferredCells() if is_fixed else None
        return _table_cells(document, cell, argument)
    except UnoError:
        return None


def expected_fingerprint(document: Any, cell: Any, argument: str, *, computed: bool) -> Any:
    """The fingerprint of what an argument in `cell` passes, or UNKNOWN.

    Reading a formula's value computes it, which is a circular reference if that formula is
    waiting for us. So they are read only if `cell` is known to be `computed`.
    """
    constant = literal(argument)
    if not argument or constant is not None:
        return fingerprint(constant)
    cells = referred_cells(document, cell, argument)
    if cells is None or (not computed and holds_formulas(cells)):
        return UNKNOWN
    return fingerprint(values_of(cells))


def values_of(cells: Any) -> Any:
    """A range's rows, which for a whole column end at the last that holds something."""
    address = cells.getRangeAddress()
    if address.EndRow - address.StartRow + 1 >= WHOLE_COLUMN:
        filled = cells.queryContentCells(_CONTENT).getRangeAddresses()
        end = max((block.EndRow for block in filled), default=address.StartRow)
        width = address.EndColumn - address.StartColumn
        cells = cells.getCellRangeByPosition(0, 0, width, end - address.StartRow)
    return cells.getDataArray()


def _table_cells(document: Any, cell: Any, argument: str) -> Any:
    """Table[Column], Table[] or Table[[#This Row];[Column]]."""
    this_row = _TABLE_CELL.fullmatch(argument)
    match = this_row or _TABLE_BODY.fullmatch(argument)
    if not match:
        return None
    table = document.DatabaseRanges.getByName(match[1])
    cells, area = table.getReferredCells(), table.getDataArea()
    left, right = 0, area.EndColumn - area.StartColumn
    top, bottom = int(table.ContainsHeader), area.EndRow - area.StartRow - int(table.TotalsRow)
    if match[2]:
        headers = cells.getCellRangeByPosition(left, 0, right, 0).getFormulaArray()[0]
        if match[2] not in headers:
            return None
        left = right = headers.index(match[2])
    if this_row:
        top = bottom = cell.getCellAddress().Row - area.StartRow
    return cells.getCellRangeByPosition(left, top, right, bottom)
