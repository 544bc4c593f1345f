"""A range passed in any form keeps its blanks and dates, and a message names its cells."""

import datetime
import re

import pytest

from tests.hosts.books import book
from xlrisk.hosts.embedded import recalculate

SHEET = "Zoé's data"
AT = "'Zoé''s data'!"
ROOM = f"{AT}$C$9:$K$500"
SIZED = f"{AT}$C$9:INDEX({ROOM},height,width)"
NAMES = {
    "height": f"=COUNTA({AT}$C$9:$C$500)",
    "width": f"=COUNTA({AT}$C$9:$K$9)",
    "fits": "=height<400",
    "plain": f"={AT}$C$9:$E$13",
    "sized": f"={SIZED}",
    "guarded": "=IF(fits,sized,NA())",
    "room": f"={ROOM}",
}
FORMS = [
    f"{AT}C9:E13",
    "plain",
    SIZED,
    "sized",
    "IF(fits,plain,NA())",
    f"IF(fits,{SIZED},NA())",
    "guarded",
    "INDEX(room,1,1):INDEX(room,height,width)",
    "OFFSET(room,0,0,height,width)",
    f"OFFSET({AT}$A$1,8,2,height,width)",
    f"CHOOSE(2,{AT}$D$10:$E$12,sized)",
]
DAYS = [datetime.date(2024, 1, day) for day in (5, 4, 3, 2)]
# Newest first, and with no word for "date": only the cells' format tells.
PRICES = [
    ["Q", "Oil", "Gas"],
    *map(list, zip(DAYS, [132, 120, 110, 100], [8, 4, 2, 1], strict=True)),
]
RETURNS = [[0.1, 1], [1 / 11, 1], [0.1, 1]]
CALL = "PRICE_RETURNS"


@pytest.fixture(params=["embedded", pytest.param("libreoffice", marks=pytest.mark.slow)])
def engine(request):
    return recalculate if request.param == "embedded" else request.getfixturevalue("in_libreoffice")


def computed(engine, formulas, prices=PRICES, names=NAMES, cells=None):
    sheets = {"S": formulas, SHEET: {"C9": prices, **(cells or {})}}
    return engine(book(sheets=sheets, names=names))


def with_cell(value):
    rows = [list(row) for row in PRICES]
    rows[2][1] = value
    return rows


def cells_named(found):
    return [re.findall(r"\(([^()]*![A-Z]+\d+)\)", problem.cause) for problem in found.refusals]


def test_dates_stay_dates(engine):
    areas = [f"A{4 * n + 1}:B{4 * n + 3}" for n in range(len(FORMS))]
    formulas = {
        area: f'{{={CALL}({form},"simple")}}' for area, form in zip(areas, FORMS, strict=True)
    }
    found = computed(engine, formulas)
    for area in areas:
        assert found.value(area) == [pytest.approx(row) for row in RETURNS]


@pytest.mark.parametrize("entry", ["={}", "{{={}}}"])
@pytest.mark.parametrize(("value", "word"), [(None, "blank"), ("oops", "oops")])
def test_a_refusal_names_the_cell_and_blanks_stay_blank(engine, entry, value, word):
    forms = FORMS[:-1]
    formulas = {f"A{n}": entry.format(f"EWMA_COV({form})") for n, form in enumerate(forms, 1)}
    found = computed(engine, formulas, with_cell(value))
    assert cells_named(found) == [[f"{AT}D11"]] * len(forms)
    assert all(word in problem.cause for problem in found.refusals)


def test_two_sized_ranges_are_told_apart(engine):
    other = [["Oil", "Gas"], [1, 2], [3, 4], [5, "what"], [7, 9]]
    formulas = {"A1": "=EWMA_COV(guarded)", "A2": f"=EWMA_COV({AT}M2:INDEX({AT}M2:P99,5,2))"}
    formulas |= {"B1": "=XLRISK_WHY(A1)", "B2": "=XLRISK_WHY(A2)"}
    formulas |= {"A3": "=IF(ISERROR(A1+A2),1,0)+ISERROR(A2)", "B3": "=XLRISK_WHY(A1)&A3"}
    found = computed(engine, formulas, with_cell("oops"), cells={"M2": other})
    assert [f"{AT}D11" in found.value(cell) for cell in ("B1", "B2", "B3")] == [True, False, True]
    assert cells_named(found) == [[f"{AT}D11"], [f"{AT}N5"]]


@pytest.mark.parametrize(
    ("argument", "right"),
    [
        (f"{AT}M9:O13", "N11"),
        ("copy", "N11"),
        (f"{AT}O13:INDEX({AT}M9:O13,1,1)", "N11"),
        ("OFFSET(plain,0,2*height)", "N11"),
        (f"IF(fits,{AT}M9:O13,plain)", "N11"),
        ("TRANSPOSE(TRANSPOSE(plain))", None),
    ],
)
def test_the_same_values_elsewhere_never_give_a_wrong_cell(engine, argument, right):
    names = NAMES | {"copy": f"={AT}$M$9:$O$13"}
    formulas = {"A1": "=EWMA_COV(plain)", "A2": f"{{=EWMA_COV({argument})}}"}
    found = computed(engine, formulas, with_cell("oops"), names, {"M9": with_cell("oops")})
    first, second = cells_named(found)
    assert first in ([], [f"{AT}D11"])
    assert second in ([], [f"{AT}{right}"])


def test_ranges_mixed_cell_by_cell_are_not_taken_for_another(engine):
    sums = {f"{column}{row}": f"={row}^2" for column in "MN" for row in range(1, 5)}
    formulas = {
        "A1": f"=EWMA_COV({AT}M1:N4)",
        "A2": f'{{=EWMA_COV(IF({AT}D10:E13=100,"oops",{AT}D10:E13))}}',
    }
    assert cells_named(computed(engine, formulas, cells=sums)) == [[]]


def test_a_call_inside_a_name_is_not_taken_for_another(engine):
    names = NAMES | {"called": f"=EWMA_COV({AT}$M$9:$O$13)"}
    formulas = {"A1": "=EWMA_COV(plain)", "A2": "=called", "A3": "=XLRISK_WHY(A2)"}
    found = computed(engine, formulas, with_cell("oops"), names, {"M9": with_cell("oops")})
    assert "oops" in found.value("A3")
    assert "D11" not in found.value("A3")


def test_the_reading_of_a_table_names_cells(engine):
    formulas = {"A1:H6": '{=XLRISK_PAD(6,8,XLRISK_READ_TABLE(guarded,"prices"))}'}
    formulas["A11:H16"] = (
        f'{{=XLRISK_PAD(6,8,XLRISK_READ_TABLE({AT}M2:INDEX({AT}M2:P9,3,1),"pnl"))}}'
    )
    found = computed(engine, formulas, with_cell("oops"), cells={"M2": [[1], [-2], [3]]})
    assert f"({AT}D11)" in " ".join(str(cell) for row in found.value("A1:H6") for cell in row)


def test_data_that_do_not_fit_give_no_number(engine):
    names = NAMES | {"fits": "=height<3"}
    found = computed(engine, {"A1": "=ISERROR(INDEX(EWMA_COV(guarded),1,1))"}, names=names)
    assert found.value("A1")
