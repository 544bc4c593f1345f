"""Formulas through the add-in's VBA and the server's code, in one process."""

import dataclasses
import datetime
from unittest import mock

import pytest
from pyopenvba.interpreter import VBAErrorValue

from tests.hosts.excel.simulated import FAILING, NOT_AVAILABLE, Z
from tests.hosts.excel.variants import to_vba
from xlrisk.cells import values
from xlrisk.udfs.catalogue import FUNCTIONS


def sent(excel, *args):
    """The first argument as it reaches Python."""
    excel.call("DELTA_NORMAL_VAR", *args, 1, 0.99)
    return excel.dll.calls[-1][2][2]


def answering(monkeypatch, body):
    function = dataclasses.replace(FUNCTIONS["XLRISK_VERSION"], call=body)
    monkeypatch.setitem(FUNCTIONS, "XLRISK_VERSION", function)


def test_a_skipped_argument_and_a_blank_cell_both_take_the_default(excel):
    blank = excel.range("Z9")
    assert excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99, None, None, 4) == pytest.approx(2 * Z)
    assert excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99, blank, blank, blank) == pytest.approx(Z)


def test_currency_cells_keep_all_their_decimals(excel):
    exposures = excel.put([[0.00001234], [2.5]])
    exposures.vba_set("NumberFormat", "$#,##0.00")
    assert sent(excel, exposures) == ((0.00001234,), (2.5,))


def test_whole_columns_end_with_the_contents_and_keep_their_first_row(excel):
    excel.range("B2:B3").vba_set("Value", 7.0)
    assert sent(excel, excel.range("B:B")) == ((None,), (7.0,), (7.0,))
    assert sent(excel, excel.range("2:2")) == ((None, 7.0),)
    assert sent(excel, excel.range("F10:F100000")) is None


def test_a_range_over_the_limit_is_refused_unread(excel):
    excel.range("Y1000000").vba_set("Value", 1.0)
    assert "cov: the range is over the limit" in excel.refusal("Z1", 1, excel.range("A:Y"), 0.99)


def test_a_range_in_several_parts_is_refused(excel):
    excel.put([[1], [2], [3]])
    cause = excel.refusal("Z1", excel.range("A1,A3"), 1, 0.99)
    assert cause.startswith("DELTA_NORMAL_VAR: exposures: the range is in several parts")


@pytest.mark.parametrize(
    ("sheet", "selection", "cell"),
    [
        ("Positions", "G9:G11", "Positions!G10"),
        ("Positions", "G:G", "Positions!G10"),
        ("Positions", "10:10", "Positions!G10"),
        ("Données_2", "G10", "Données_2!G10"),
        ("Bob's book!", "G9:G11", "'Bob''s book!'!G10"),
        ("Q1", "G9:G11", "'Q1'!G10"),
        ("2024", "G9:G11", "'2024'!G10"),
        ("RC", "G9:G11", "'RC'!G10"),
    ],
)
def test_a_refusal_names_the_cell(excel, sheet, selection, cell):
    excel.sheet.vba_set("Name", sheet)
    excel.range("G9:G11").vba_set("Value", 1.0)
    excel.range("G10").vba_set("Formula", "=1/0")
    assert f"({cell})" in excel.refusal("Z1", 1, 1, excel.range(selection))


def test_only_true_errors_in_a_result_become_error_values(excel, monkeypatch):
    answering(monkeypatch, lambda: [["#N/A", "=1+1", ""], [2042, values.NOT_AVAILABLE, "x" * 300]])
    assert excel.call("XLRISK_VERSION") == (("#N/A", "=1+1", ""), (2042, NOT_AVAILABLE, "x" * 255))


def test_a_result_of_one_cell_is_no_array(excel, monkeypatch):
    answering(monkeypatch, lambda: [["x" * 300]])
    assert excel.call("XLRISK_VERSION") == "x" * 300


def test_a_fault_in_python_is_an_error_value_too(excel, monkeypatch):
    answering(monkeypatch, lambda: {}["lost"])
    assert "KeyError('lost')" in excel.refusal("Z1", name="XLRISK_VERSION")


@pytest.mark.parametrize("change", [{}, {"arguments": ()}], ids=["function", "argument"])
def test_an_add_in_that_has_more_than_the_server_says_what_to_do(excel, change):
    with mock.patch.dict(FUNCTIONS):  # unlike monkeypatch, it restores the order too
        function = FUNCTIONS.pop("DELTA_NORMAL_VAR")
        if change:
            FUNCTIONS[function.name] = dataclasses.replace(function, **change)
        assert excel.refusal("Z1", 1, 1, 0.99) == (
            "DELTA_NORMAL_VAR: Python has another version of xlrisk than the add-in; "
            "close Excel and run install-excel.cmd or `xlrisk install excel` again"
        )


def test_each_cell_keeps_its_own_cause(excel):
    assert excel.call("XLRISK_WHY") == "No refusal so far."
    first = excel.refusal("Z1", 1, 1, 0.01)
    second = excel.refusal("Z2", 1, "oops", 0.99)
    assert first.startswith("DELTA_NORMAL_VAR: confidence")
    assert second.startswith("DELTA_NORMAL_VAR: cov")
    assert (excel.why("Z1"), excel.why("Y2:Z9")) == (first, second)
    assert excel.call("XLRISK_WHY") == excel.call("XLRISK_WHY", VBAErrorValue(2015)) == second
    assert excel.why("Z3") == "No error in Z3."


def test_every_cell_of_an_array_formula_has_the_cause(excel):
    excel.range("Z1:Z3").vba_set("FormulaArray", FAILING)
    excel.call("DELTA_NORMAL_VAR", 1, 1, 0.01, cell="Z1:Z3")
    assert excel.why("Z3").startswith("DELTA_NORMAL_VAR: confidence")


def test_a_cause_goes_when_it_is_fixed_or_the_formula_changes(excel):
    excel.refusal("Z1", 1, 1, 0.01)
    excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99, cell="Z1")
    assert excel.why("Z1").startswith("No xlrisk function is known to have refused in Z1.")
    excel.refusal("Z2", 1, 1, 0.01)
    excel.range("Z2").vba_set("Formula", "=1/0")
    assert excel.why("Z2").startswith("No xlrisk function is known to have refused in Z2.")


@pytest.mark.parametrize("entry", ["Formula", "FormulaArray"])
@pytest.mark.parametrize("formula", [FAILING, "=2"], ids=["recalculated", "edited"])
def test_the_latest_refusal_is_one_that_still_stands(excel, entry, formula):
    standing = excel.refusal("Y1", 1, 1, 0.01)
    excel.range("Z1").vba_set(entry, FAILING)
    excel.call("DELTA_NORMAL_VAR", excel.range("X1"), 1, 0.99, cell="Z1")
    assert excel.call("XLRISK_WHY").startswith("DELTA_NORMAL_VAR: exposures")
    excel.range("Z1").vba_set(entry, formula)
    excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99, cell="Z1")
    assert excel.call("XLRISK_WHY") == standing
    excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99, cell="Y1")
    assert excel.call("XLRISK_WHY") == "No refusal so far."


def test_the_innermost_refusal_of_a_formula_is_the_cause(excel):
    inner = excel.refusal("Z1", 1, 1, 0.01)
    excel.call("DELTA_NORMAL_ES", VBAErrorValue(2015), 1, 0.99, cell="Z1")
    excel.call("XLRISK_VERSION", cell="Z1")
    assert excel.why("Z1") == inner


def test_a_cell_saved_with_its_error_is_computed_again_for_the_cause(excel):
    excel.range("Z1").vba_set("Formula", FAILING)
    excel.sheet.evaluator = lambda formula: excel.run("DELTA_NORMAL_VAR", 1.0, 1.0, 0.01)
    assert excel.why("Z1").startswith("DELTA_NORMAL_VAR: confidence")
    assert excel.call("XLRISK_WHY") == "No refusal so far."


def test_a_dead_server_that_the_dll_takes_for_alive_is_replaced(excel):
    """Under Wine the DLL always notices, but Windows has more errors for a lost process."""
    excel.app.freeze_clock(datetime.datetime(2025, 1, 1, 9, 0))
    excel.call("XLRISK_VERSION")
    excel.dll.is_alive = False
    assert "Python stopped during this calculation" in excel.refusal("Z1", 1, 1, 0.99)
    assert excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99) == pytest.approx(Z)
    excel.dll.is_alive = False
    excel.app.freeze_clock(datetime.datetime(2025, 1, 1, 9, 0, 5))
    assert excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99) == pytest.approx(Z)
    assert len(excel.dll.commands) == 3


def test_all_workbooks_share_one_command_that_none_can_change(excel, interpreter):
    excel.call("XLRISK_VERSION")
    settings = excel.add_workbook().sheets_[0]
    settings.vba_set("Name", "xlrisk.conf")
    settings.vba_get("Range", ["A1:B1"]).vba_set("Value", to_vba(["INTERPRETER_WIN", "other.exe"]))
    excel.call("XLRISK_VERSION")
    serve = "import xlwings; xlwings.serve('$(CLSID)')"
    assert excel.dll.commands == {f'"{interpreter.python}" -E -P -c "{serve}" 1'}
    assert excel.dll.loaded == [rf"{interpreter.dll_folder}\xlwings64-0.37.8.dll"]
    # A fourth argument would be a workbook, whose sheets xlwings searches for code.
    assert {len(call) for call in excel.dll.calls} == {3}
