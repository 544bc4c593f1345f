"""What `xlrisk calc --sheet` prints. The VaR is a multiple of z(99%) = 2.3263479."""

import datetime
import textwrap

import pytest

from tests.hosts.books import book
from tests.libreoffice import require_libreoffice
from xlrisk.cli import main

WORK = {"A1": "=DELTA_NORMAL_VAR(1E9,1,0.99)", "A2": 0.99}
SUMMARY = {
    "A1": [
        ["Capital of the whole group, before and after reinsurance"],
        [],
        ["Date", datetime.date(2024, 12, 31)],
        ["Level"],
        ["Secret", 1],
        ["Basis", "One year, with the mean loss included"],
        [],
        ["Line", "VaR", "hidden", "Light"],
        ["Fire", None, 5, "green"],
        ["Motor fleet", None, 6, "red"],
    ],
    "H1": "for the chart",
}


def dress(workbook, sheet):
    money = workbook.add_format({"num_format": "#,##0"})
    sheet.write_formula("B4", "=Work!A2", workbook.add_format({"num_format": "0.0%"}))
    sheet.write_formula("B9", "=Work!A1", money)
    sheet.write_formula("B10", "=Work!A1/1E10", money)
    small = {"type": "formula", "criteria": "=ABS(B9)<100"}
    sheet.conditional_format(
        "B9:B10", small | {"format": workbook.add_format({"num_format": "0.000"})}
    )
    sheet.set_row(4, options={"hidden": True})
    sheet.set_column("C:C", options={"hidden": True})
    sheet.print_area("A1:E20")


@pytest.fixture
def calc(capsys, tmp_path):
    def calc(sheets, *options, finish=None):
        (tmp_path / "in.xlsx").write_bytes(book(sheets=sheets, finish=finish))
        return main(["calc", str(tmp_path / "in.xlsx"), *options]), *capsys.readouterr()

    return calc


@pytest.mark.parametrize(
    "engine", ["embedded", pytest.param("libreoffice", marks=pytest.mark.slow)]
)
def test_a_sheet_is_printed_as_its_reader_sees_it(calc, engine):
    if engine == "libreoffice":
        require_libreoffice()
    sheets = {"Zoé's, page": SUMMARY, "Work": WORK}
    status, out, _ = calc(sheets, "--sheet", "ZOÉ'S, PAGE", "--engine", engine, finish=dress)
    assert status == 0
    assert out == textwrap.dedent("""\
        Capital of the whole group, before and after reinsurance

        Date   31/12/2024
        Level       99.0%
        Basis  One year, with the mean loss included

        Line                   VaR  Light
        Fire         2,326,347,874  green
        Motor fleet          0.233  red
        """)


def test_several_sheets_are_named_and_each_printed_once(calc):
    sheets = {"A": {"B2": "one"}, "B": {}, "C": {"A1": "=1+1"}, "D": {"A1": "unasked"}}
    _, out, _ = calc(sheets, *(f"--sheet={name}" for name in "cabC"))
    assert out == "C\n  2\n\nA\n  one\n\nB\n  B is empty.\n"


def test_an_unknown_sheet_is_refused_before_any_work(calc, monkeypatch):
    monkeypatch.delattr("xlrisk.hosts.embedded.recalculate")
    status, out, cause = calc({"Summary": {}, "Work": WORK}, "--sheet", "Sumary")
    assert (status, out) == (1, "")
    assert cause == 'xlrisk: there is no sheet "Sumary"; give --sheet one of: Summary, Work\n'


def test_failures_on_other_sheets_are_told_and_fail_the_command(calc):
    work = {"A1": "=DELTA_NORMAL_VAR(1,1,0.01)", "A2": "=MYMACRO()"}
    sheets = {"Summary": {"A1": "Capital", "B1": "=Work!A2"}, "Work": work}
    status, out, cause = calc(sheets, "--sheet", "Summary")
    assert status == 1
    assert out.startswith("Capital  (not computed)\n\nRefused\n  Work!A1: DELTA_NORMAL_VAR: conf")
    assert "xlrisk: Work!A1" in cause


def test_a_long_table_is_abridged_unless_asked_for_in_full(calc):
    sheets = {"S": {"A1": [[row] for row in range(1, 501)]}}
    assert "... 454 more rows\n" in calc(sheets, "--sheet", "S")[1]
    assert calc(sheets, "--sheet", "S", "--full")[1].split() == [str(n) for n in range(1, 501)]


def test_the_unused_rows_of_a_table_are_left_out(calc):
    cells = {"A1:B4": '{=XLRISK_PAD(4,2,{"Motor fleet",1})}', "A5": [["Total", 100]]}
    assert calc({"S": cells}, "--sheet", "S")[1] == "Motor fleet    1\nTotal        100\n"


def test_a_sheet_that_is_kept_off_the_paper_is_printed_whole(calc):
    def leave_out(_, sheet):
        sheet.print_area("Z1:Z1")

    status, out, _ = calc({"Work": WORK}, "--sheet", "Work", finish=leave_out)
    assert (status, out.split()) == (0, ["2326347874", "0.99"])
