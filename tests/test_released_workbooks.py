"""Workbooks saved with the first release still give the values that are stored in them.

The files in reference/released_workbooks are never regenerated. A sentence that xlrisk writes may
be reworded; a number, a label, a status or the layout of a result may not change.
"""

import datetime

import openpyxl
import pytest
from openpyxl.utils.datetime import to_excel

from tests.support import ROOT
from xlrisk.hosts.embedded import recalculate

BOOKS = sorted((ROOT / "tests" / "reference" / "released_workbooks").glob("*.xlsx"))
# Their text is a message, or says which release is installed.
REWORDED = {"XLRISK_WHY", "XLRISK_VERSION"}


def stored_values(path):
    """As another library reads them, by sheet, row and column."""
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    values = {
        (sheet.title, row, column): to_excel(value) if isinstance(value, datetime.date) else value
        for sheet in book
        for row, cells in enumerate(sheet.iter_rows(min_row=1, min_col=1, values_only=True), 1)
        for column, value in enumerate(cells, 1)
    }
    book.close()
    return values


def is_same(fresh, stored):
    if isinstance(fresh, str) or not isinstance(stored, int | float):
        return fresh == (stored or "")
    # The absolute part is for the cells that hold the rounding error of a check.
    return fresh == pytest.approx(stored, rel=1e-9, abs=1e-12)


def differences(found, stored, areas):
    messages = {result.area for result in found.results if set(result.functions) <= REWORDED}
    return [
        (str(cell), fresh, stored.get(cell))
        for area in areas
        for cell in area.cells()
        if not is_same(fresh := found.values.get(cell, ""), stored.get(cell))
        and not (area in messages and isinstance(fresh, str))
    ]


def check(path, found):
    assert found.refusals + found.uncomputed == []
    assert found.value("status").endswith("OK")
    # This book stores "not checked" as its verdicts, so that a pass is always a fresh one.
    if path.stem == "self-check":
        areas = [result.area for result in found.results if result.area.sheet == "Examples"]
    else:
        areas = [formula.area for formula in found.book.formulas]
    assert len(areas) > 50
    assert differences(found, stored_values(path), areas) == []


def test_all_eight_are_kept():
    assert len(BOOKS) == 8


@pytest.mark.parametrize("path", BOOKS, ids=lambda path: path.stem)
def test_the_embedded_engine_gives_the_stored_values(path):
    check(path, recalculate(path))


@pytest.mark.slow
@pytest.mark.parametrize("path", BOOKS, ids=lambda path: path.stem)
def test_libreoffice_gives_the_stored_values(path, in_libreoffice):
    check(path, in_libreoffice(path))


def test_a_changed_input_is_noticed():
    path = next(path for path in BOOKS if path.stem == "euler-allocation")
    found = recalculate(path, {"exp_confidence": 0.9512345})
    assert differences(found, stored_values(path), [result.area for result in found.results])
