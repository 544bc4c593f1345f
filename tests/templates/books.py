"""The committed workbooks, read once for all the tests."""

import functools
import io
import warnings

import openpyxl
import pytest
from openpyxl.utils.datetime import to_excel

from xlrisk.cells.values import NOT_AVAILABLE, CellError
from xlrisk.hosts.embedded import Cell, read_workbook, recalculate
from xlrisk.templates import template_files
from xlrisk.templates.kit import Ref
from xlrisk.templates.registry import NAMES, design

every_book = pytest.mark.parametrize("name", NAMES)


@functools.cache
def content(name):
    return template_files()[f"{name}.xlsx"]


@functools.cache
def committed(name):
    return read_workbook(content(name))


@functools.cache
def designed(name):
    book = design(name)
    return book, book.close()


@functools.cache
def recalculated(name):
    """The embedded engine never reads the stored value of a formula."""
    return recalculate(committed(name))


@functools.cache
def stored(name):
    """Every cell that shows something, by a reader that is not ours."""

    def value(cell):
        if cell.data_type == "e":
            return CellError(cell.value)
        return to_excel(cell.value) if cell.is_date else cell.value

    book = openpyxl.load_workbook(io.BytesIO(content(name)), read_only=True, data_only=True)
    # It warns that it does not know the data bars.
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return {
            Cell(sheet.title, cell.row, cell.column): value(cell)
            for sheet in book
            for row in sheet.iter_rows()
            for cell in row
            if cell.value not in (None, "")
        }


def unmeant_errors(name, values):
    """The cells with an error, other than #N/A where the book allows a gap."""
    gaps = designed(name)[0].checks.gaps

    def is_meant(cell, error):
        place = Ref(cell.sheet, cell.row - 1, cell.column - 1)
        return error == NOT_AVAILABLE and any(gap.contains(place) for gap in gaps)

    errors = {cell: value for cell, value in values.items() if isinstance(value, CellError)}
    return [str(cell) for cell, error in errors.items() if not is_meant(cell, error)]


def padded(rows, height, width):
    """Cells for a whole area, as after clearing it and pasting."""
    filled = [[*row, *[None] * (width - len(row))] for row in rows]
    return filled + [[None] * width] * (height - len(rows))


def differences(expected, values, rel=1e-6):
    """The cells that differ. The tolerance leaves room for fits on another machine."""

    def agree(one, other):
        if isinstance(one, str) or isinstance(other, str):
            return one == other
        return abs(one - other) <= rel * abs(one) + 1e-10

    pairs = {cell: (expected.get(cell, ""), values.get(cell, "")) for cell in {*expected, *values}}
    return {cell: pair for cell, pair in pairs.items() if not agree(*pair)}
