"""Small workbooks for the tests, written by XlsxWriter and then altered as other programs would."""

import datetime
import io
import math
import re
from statistics import NormalDist

import xlsxwriter

from xlrisk.files.archives import pack, unpack
from xlrisk.hosts.embedded import recalculate

# Stored with every formula, so that a test fails if it is taken for a result.
STALE = 777.0
SHEET = "xl/worksheets/sheet1.xml"

PORTFOLIO = {"A1": [[100], [200]], "B1": [[0.04, 0.01], [0.01, 0.09]]}
VAR_CALL = "DELTA_NORMAL_VAR(A1:A2,B1:C2,0.99)"
VARIANCE = 100**2 * 0.04 + 2 * 100 * 200 * 0.01 + 200**2 * 0.09
VAR = NormalDist().inv_cdf(0.99) * math.sqrt(VARIANCE)
# Its result is the column 2, 3.
ROOTS = "INDEX(COV_CHOLESKY({4,6;6,13}),0,1)"
# What programs put before the name of a function when they save it.
SAVED_PREFIXES = [
    "",
    "[1]!",
    "_xldudf_",
    "_xll.",
    "_xludf.",
    "xlrisk.xlam!",
    r"'C:\Users\O''Neil (risk)\XLSTART\xlrisk.xlam'!",
    "'file:///home/zoé/xlrisk.xlam'!",
    "ORG.XLRISK.FUNCTIONS.",
]


class Dated(str):
    """A formula in a cell that is formatted as a date."""


def book(cells=None, *, sheets=None, names=None, finish=None, options=None):
    """A workbook of `cells` on a sheet S, or of `sheets`.

    A value is a constant, rows of constants, "=formula", "{=array}" or "#=array that spills".
    """
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, **(options or {})}) as workbook:
        dates = workbook.add_format({"num_format": "dd/mm/yyyy"})
        for name, content in (sheets or {"S": cells}).items():
            sheet = workbook.add_worksheet(name)
            for address, value in content.items():
                _write(sheet, address, value, dates)
        for name, definition in (names or {}).items():
            workbook.define_name(name, definition)
        if finish:
            finish(workbook, workbook.worksheets()[0])
    return buffer.getvalue()


def _write(sheet, address, value, dates):
    span = address if ":" in address else f"{address}:{address}"
    if isinstance(value, str) and value.startswith("{="):
        sheet.write_array_formula(span, value, None, STALE)
    elif isinstance(value, str) and value.startswith("#="):
        sheet.write_dynamic_array_formula(span, value[1:], None, STALE)
    elif isinstance(value, str) and value.startswith("="):
        sheet.write_formula(address, value, dates if isinstance(value, Dated) else None, STALE)
    elif ":" in address:
        sheet.merge_range(address, value, None)
    else:
        top, left = xlsxwriter.utility.xl_cell_to_rowcol(address)
        for row, values in enumerate(value if isinstance(value, list) else [[value]], top):
            for column, cell in enumerate(values, left):
                if isinstance(cell, datetime.date):
                    sheet.write_datetime(row, column, cell, dates)
                elif isinstance(cell, str):
                    sheet.write_string(row, column, cell)
                else:
                    sheet.write(row, column, cell)


def altered(content, pattern, replacement, part=SHEET):
    parts = unpack(content)
    text, count = re.subn(pattern, replacement, parts[part].decode(), flags=re.DOTALL)
    assert count, f"{pattern} is not in {part}"
    return pack({**parts, part: text.encode()})


def with_rows(rows):
    """A workbook whose sheet has exactly this XML for its rows."""
    return altered(book({"A1": 1}), "(?<=<sheetData>).*(?=</sheetData>)", lambda _: rows)


def computed(formula, cells=PORTFOLIO, **settings):
    """The value of one formula, in cell H1, which must meet no problem."""
    found = recalculate(book({**cells, "H1": formula}, **settings))
    assert found.refusals + found.uncomputed == []
    return found.value("H1")


def summary(problems):
    return [(problem.cell.address, problem.origin.address) for problem in problems]
