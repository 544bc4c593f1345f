"""Workbooks as people save them give the clean result or name the cause, in both engines."""

import contextlib
import datetime
import io
from statistics import NormalDist

import numpy as np
import openpyxl
import pytest

from tests.hosts.books import Dated, book
from tests.libreoffice import require_libreoffice
from xlrisk.cli import main

PRICES = [
    [1200.5, 2500.25],
    [1210.0, 2480.5],
    [1195.75, 2510.0],
    [1230.5, 2535.75],
    [1222.0, 2490.0],
]
DAYS = [datetime.date(2024, 1, day) for day in (11, 12, 15, 16, 17)]
HEADER = ["Date", "DAX", "CAC"]
EXPOSURES = np.array([1000.0, 2500.5])
COV = np.array([[0.04, 0.01], [0.01, 0.09]])
Z = NormalDist().inv_cdf(0.99)

VAR = Z * np.sqrt(EXPOSURES @ COV @ EXPOSURES)
LAST_DAX_RETURN = np.log(1222.0 / 1230.5)


def french(number):
    return f"{number:,}".replace(",", "\u202f").replace(".", ",")


def german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def history(spell_day=lambda day: day, spell_number=float):
    rows = zip(DAYS, PRICES, strict=True)
    return [[spell_day(day), *map(spell_number, prices)] for day, prices in rows]


def last_return(prices):
    return f"INDEX(PRICE_RETURNS({prices}),4,1)"


def var(exposures, cov, confidence="0.99"):
    return f"DELTA_NORMAL_VAR({exposures},{cov},{confidence})"


def prices_case(rows, selected="@A1:C9"):
    return {"A1": rows}, last_return(selected), LAST_DAX_RETURN


def portfolio(spell=float, names=("Fire", "Motor")):
    return {
        "A1": [
            ["Line", "Exposure"],
            *([n, spell(x)] for n, x in zip(names, EXPOSURES, strict=True)),
        ],
        "D1": [[None, *names], *([n, *map(spell, r)] for n, r in zip(names, COV, strict=True))],
    }


# By sheet name: its cells, a formula in which @ stands for that sheet, and the result or the cause.
CASES = {
    "clean": (portfolio(), var("@A1:B3", "@D1:F3"), VAR),
    'l\'été "24" (é)': (portfolio(), var("@A1:B3", "@D1:F3"), VAR),
    "A1": (portfolio(), var("@A1:B3", "@D1:F3"), VAR),
    "P&L!, 損益": (portfolio(), var("@A1:B3", "@D1:F3"), VAR),
    "french": ({**portfolio(french), "H1": "99 %"}, var("@A1:B3", "@D1:F3", "@H1"), VAR),
    "german": ({**portfolio(german), "H1": "0,99"}, var("@A1:B3", "@D1:F3", "@H1"), VAR),
    "whole columns": (portfolio(), var("@A:B", "@D:F"), VAR),
    "whole rows": ({"A1": [list(EXPOSURES)], "A3": COV.tolist()}, var("@1:1", "@3:4"), VAR),
    "generous selection": (portfolio(), var("@A1:C40", "@C1:J40"), VAR),
    "merged title": (
        {
            "A1:B1": "Exposures in EUR",
            "A2": portfolio()["A1"],
            "D1:F1": "Covariance",
            "D2": portfolio()["D1"],
        },
        var("@A1:B4", "@D1:F4"),
        VAR,
    ),
    "label like a formula": (
        portfolio(names=("=1+1", "@Motor")),
        "INDEX(EULER_TABLE(@A1:B3,@D1:F3,0.99),2,1)",
        ["=1+1"],
    ),
    "dates": prices_case([HEADER, *history()]),
    "newest first": prices_case([HEADER, *reversed(history())]),
    "dates with no header": prices_case(history()[::-1]),
    "dates under any header": (
        {"A1": [["DAX", "When", "CAC"], *([a, day, b] for day, a, b in history())]},
        'SCENARIO_VAR(@A1:C6,"loss",0.8)',
        1222.0 + 2490.0,
    ),
    "computed dates": (
        {"A1": history(), **{f"A{row}": Dated(f"=A{row - 1}+1") for row in range(2, 6)}},
        'SCENARIO_ES(@A1:C5,"loss",0.8)',
        1230.5 + 2535.75,
    ),
    "amounts like dates": (
        {"A1": [[45302 + day, 1] for day in range(5)]},
        'SCENARIO_VAR(@A1:B5,"loss",0.8)',
        45305 + 1,
    ),
    "iso dates": prices_case([HEADER, *history(str)]),
    "french dates": prices_case([HEADER, *history(lambda day: f"{day:%d/%m/%Y}", french)]),
    "german dates": prices_case(
        [["Datum", "DAX", "CAC"], *reversed(history(lambda day: f"{day:%d.%m.%Y}", german))]
    ),
    "american dates": prices_case([HEADER, *reversed(history(lambda day: f"{day:%m/%d/%Y}"))]),
    "title and blank rows": prices_case(
        [["Closing prices"], [], HEADER, *history()[:2], [], *history()[2:]]
    ),
    "columns of prices": prices_case([["Closing prices"], [], HEADER, *history()], "@A:C"),
    "merged group header": (
        {"B1:C1": "Indices", "A2": [HEADER, *history()]},
        last_return("@A1:C7"),
        LAST_DAX_RETURN,
    ),
    "table": ({}, last_return("Prices[[#All],[Date]:[CAC]]"), LAST_DAX_RETURN),
    "table body": ({}, last_return("Prices[]"), LAST_DAX_RETURN),
    "table columns": ({}, last_return("Prices[[DAX]:[CAC]]"), LAST_DAX_RETURN),
    "gap": (
        {**portfolio(), "H1": [[0.04, 0.01], [0.01, None]]},
        var("@B2:B3", "@H1:I2"),
        "is blank",
    ),
    "note among numbers": ({**portfolio(), "B3": "tbc"}, var("@A1:B3", "@D1:F3"), "tbc"),
    "ambiguous number": (
        {"A1": [["1,234"], [5]], "B1": COV.tolist()},
        var("@A1:A2", "@B1:C2"),
        "1,234",
    ),
    "error among numbers": ({**portfolio(), "B3": "=1/0"}, var("@A1:B3", "@D1:F3"), "error"),
    "blank level": (portfolio(), var("@A1:B3", "@D1:F3", "@H1"), "confidence"),
}


def all_cases():
    results = {}
    for row, (name, (_, formula, _)) in enumerate(CASES.items(), 1):
        results[f"A{row}"] = "=" + formula.replace("@", "'" + name.replace("'", "''") + "'!")

    def add_table(workbook, _):
        columns = [{"header": heading} for heading in HEADER]
        columns[0]["format"] = workbook.add_format({"num_format": "d mmm yy"})
        settings = {"name": "Prices", "data": history(), "columns": columns}
        workbook.get_worksheet_by_name("table").add_table("B2:D7", settings)

    sheets = {"Results": results, **{name: case[0] for name, case in CASES.items()}}
    return book(sheets=sheets, finish=add_table)


@pytest.fixture(
    scope="module", params=["embedded", pytest.param("libreoffice", marks=pytest.mark.slow)]
)
def run(request, tmp_path_factory):
    """One run for all the cases, as LibreOffice takes seconds to start."""
    if request.param == "libreoffice":
        require_libreoffice()
    folder = tmp_path_factory.mktemp("real sheets é")
    source, copy = folder / "in.xlsx", folder / "out.xlsx"
    source.write_bytes(all_cases())
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        status = main(["calc", str(source), "-o", str(copy), "--engine", request.param])
    assert status == 1
    return openpyxl.load_workbook(copy, data_only=True)["Results"], printed.getvalue()


@pytest.mark.parametrize(("row", "case"), list(enumerate(CASES, 1)))
def test_the_clean_result_or_the_cause(run, row, case):
    sheet, printed = run
    cell, expected = sheet.cell(row, 1), CASES[case][2]
    causes = [line for line in printed.splitlines() if f"Results!A{row}: " in line]
    if isinstance(expected, str):
        assert cell.data_type == "e"
        assert expected in causes[0]
    elif isinstance(expected, list):
        assert (cell.value, cell.data_type, causes) == (expected[0], "s", [])
    else:
        assert (causes, cell.value) == ([], pytest.approx(expected, rel=1e-12))
