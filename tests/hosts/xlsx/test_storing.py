"""The copy that -o writes, read back by openpyxl."""

import io
import re

import openpyxl
import pytest

from tests.hosts.books import PORTFOLIO, ROOTS, SHEET, VAR, VAR_CALL, altered, book
from xlrisk.files.archives import unpack
from xlrisk.hosts.embedded import recalculate


def stored_sheet(content, changes=None, data_only=True, read_only=False):
    stored = io.BytesIO(recalculate(content, changes).stored())
    return openpyxl.load_workbook(stored, data_only=data_only, read_only=read_only).active


def decorate(workbook, sheet):
    sheet.write_formula("H2", f"=[1]!{VAR_CALL}", workbook.add_format({"bold": True}), 5)
    chart = workbook.add_chart({"type": "bar"})
    chart.add_series({"values": "=S!$H$1:$H$2"})
    sheet.insert_chart("J1", chart)
    sheet.write_comment("H1", "checked")
    sheet.conditional_format("H1:H2", {"type": "data_bar", "data_bar_2010": True})
    sheet.data_validation("A1", {"validate": "decimal", "criteria": ">", "value": 0})


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
def test_only_the_values_change():
    content = book({**PORTFOLIO, "H1": f"={VAR_CALL}", "H3": "=H1<H2"}, finish=decorate)
    before, after = unpack(content), unpack(recalculate(content).stored())
    assert list(before) == list(after)
    assert [name for name in before if before[name] != after[name]] == [SHEET]
    values = re.compile(rb'(?<=</f>)<v>[^<]*</v>| t="b"')
    assert values.sub(b"", before[SHEET]) == values.sub(b"", after[SHEET])
    assert stored_sheet(content)["H2"].value == pytest.approx(VAR, rel=1e-12)


def test_storing_is_repeatable_and_keeps_every_digit():
    once = recalculate(book({"A1": "=1/3", "A2": "=1E+100/3"})).stored()
    assert recalculate(once).stored() == once
    assert [cell.value for cell in stored_sheet(once)["A"]] == [1 / 3, 1e100 / 3]


@pytest.mark.parametrize(
    ("formula", "value", "kind"),
    [
        ("=1=1", True, "b"),
        ('=" <a> & é "', " <a> & é ", "s"),
        ('="=1+1"', "=1+1", "s"),
        ('="#N/A"', "#N/A", "s"),
        ('="a"&CHAR(1)', "a_x0001_", "s"),
        ("=NA()", "#N/A", "e"),
        ("=DELTA_NORMAL_VAR(1,1,0.01)", "#VALUE!", "e"),
    ],
)
def test_each_kind_of_value_is_stored_as_such(formula, value, kind):
    cell = stored_sheet(book({"A1": formula}))["A1"]
    assert (cell.value, cell.data_type) == (value, kind)


def test_a_stale_text_or_error_becomes_a_number():
    content = altered(book({"A1": "=2"}), '<c r="A1">(.*?)777.0', r'<c r="A1" t="e" vm="1">\1#N/A')
    assert b'<c r="A1"><f>2</f><v>2</v></c>' in unpack(recalculate(content).stored())[SHEET]


def test_a_formula_that_was_not_computed_keeps_no_value():
    content = book({"A1": "=MYMACRO()", "B1:B2": "{=A1}"})
    assert list(stored_sheet(content).values) == [(None, None), (None, None)]
    assert stored_sheet(content, data_only=False)["A1"].value == "=MYMACRO()"


def test_a_spill_that_grew_adds_its_cells_in_order():
    content = book({"B1": "#={2,0,0;3,2,0;0,0,1}+0", "A2": 8, "F2": 9})
    assert list(stored_sheet(content, read_only=True).values) == [
        (None, 2, 0, 0, None, None),
        (8, 3, 2, 0, None, 9),
        (None, 0, 0, 1, None, None),
    ]
    assert stored_sheet(content, data_only=False)["B1"].value.ref == "B1:D3"


def test_a_spill_that_shrank_leaves_no_stale_cell():
    content = book({"A1:A3": f"#={ROOTS}"})
    assert list(stored_sheet(content).values) == [(2,), (3,), (None,)]
    assert stored_sheet(content, data_only=False)["A1"].value.ref == "A1:A2"


def test_a_changed_input_that_starts_with_an_equals_sign_stays_text():
    cell = stored_sheet(book({"A1": 1}), {"A1": "=1+1"}, data_only=False)["A1"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
