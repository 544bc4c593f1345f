"""xlwings' standard route: its own VBA wrappers and Import Functions on `xlrisk.udfs`."""

import importlib
import inspect
from pathlib import Path
from unittest import mock

import pytest
from pyopenvba.interpreter import VBAArray
from pyvbaanalysis import analyze_module

from tests.hosts.excel.mocked_pywin32 import windows_xlwings
from tests.hosts.excel.simulated import REFUSING, DirectDll, Excel, Z, assert_example
from xlrisk import InputError
from xlrisk.udfs import refusals
from xlrisk.udfs.catalogue import FUNCTIONS


@pytest.fixture(scope="module")
def xlwings():
    with windows_xlwings() as module:
        yield module


@pytest.fixture(scope="module")
def imported(xlwings):
    """The VBA that Import Functions adds to a workbook, and the help that it registers."""
    book, sources = mock.MagicMock(), []
    book.configure_mock(Name="book.xlsm", **{"Application.Version": "16.0"})
    book.VBProject.VBComponents.Import = lambda path: sources.append(Path(path).read_text())
    xlwings.import_udfs("xlrisk.udfs", book)
    calls = book.Application.MacroOptions.call_args_list
    return sources[0], {call.args[0].partition("!")[2]: call.kwargs for call in calls}


@pytest.fixture
def excel(imported, xlwings):
    return Excel({"xlwings_udfs": imported[0]}, DirectDll(xlwings.com_server.XLPython().CallUDF))


@pytest.mark.slow
def test_vba_accepts_every_name(imported):
    code = imported[0].replace("#Const", "Option Explicit\n#Const", 1)
    assert [finding.message for finding in analyze_module(code)] == []


def test_every_function_is_registered_with_its_help(imported):
    assert imported[1].keys() == FUNCTIONS.keys()
    for name, options in imported[1].items():
        function = FUNCTIONS[name]
        assert options["Description"] == function.help
        assert options["Category"] == f"xlrisk: {function.category.value}"
        helps = [argument.help for argument in function.arguments]
        assert options["ArgumentDescriptions"] == (helps or None)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_worked_example(excel, name):
    function = FUNCTIONS[name]
    assert_example(function, excel.call(name, *function.example.args))


@pytest.mark.parametrize("name", REFUSING)
def test_a_refusal_is_an_empty_array_and_never_text(excel, name):
    function = FUNCTIONS[name]
    assert excel.call(name, *function.refused_args) == ()
    assert excel.call("XLRISK_WHY").startswith(f"{name}: {function.arguments[0].name}")


def test_currency_cells_keep_all_their_decimals(excel):
    for cells, cov in (([[0.00003], [0.00004]], [[1, 0], [0, 1]]), (0.00005, 1)):
        exposures = excel.put(cells)
        exposures.vba_set("NumberFormat", "$#,##0.00")
        assert excel.call("DELTA_NORMAL_VAR", exposures, cov, 0.99) == pytest.approx(0.00005 * Z)


def test_a_whole_column_is_read_as_far_as_the_contents(excel):
    excel.range("AZ2").vba_set("Value", 3.0)
    assert excel.call("DELTA_NORMAL_VAR", excel.range("AZ:AZ"), 1, 0.99) == pytest.approx(3 * Z)


def test_a_range_in_several_parts_is_refused(excel):
    excel.range("AY1:AY3").vba_set("Value", 1.0)
    assert excel.call("DELTA_NORMAL_VAR", excel.range("AY1,AY3"), 1, 0.99) == ()
    assert "exposures: the range is in several parts" in excel.call("XLRISK_WHY")


def test_a_refusal_names_the_cell(excel):
    excel.sheet.vba_set("Name", "My book")
    excel.range("AX9:AX11").vba_set("Value", 1.0)
    excel.range("AX10").vba_set("Formula", "=1/0")
    assert excel.call("DELTA_NORMAL_VAR", excel.range("AX9:AX11"), 1, 0.99) == ()
    assert "('My book'!AX10)" in excel.call("XLRISK_WHY")


def test_a_refusal_is_forgotten_when_the_same_formula_gives_a_result(excel):
    refusals.forget()
    exposure = excel.range("AW1")
    assert excel.call("DELTA_NORMAL_VAR", 1, 1, 0.01) == ()
    standing = excel.call("XLRISK_WHY")
    assert excel.call("DELTA_NORMAL_VAR", exposure, 1, 0.99) == ()
    assert excel.call("XLRISK_WHY").startswith("DELTA_NORMAL_VAR: exposures")
    exposure.vba_set("Value", 1.0)
    assert excel.call("DELTA_NORMAL_VAR", exposure, 1, 0.99) == pytest.approx(Z)
    assert excel.call("XLRISK_WHY") == standing


def test_a_row_of_constants_stays_a_row(excel):
    levels = VBAArray([(1, 2)], items=[0.99, 0.5])
    assert excel.call("DELTA_NORMAL_VAR", 1, 1, levels) == pytest.approx((Z, 0))


def test_python_calls_the_same_objects_and_gets_an_exception(xlwings):
    udfs = importlib.import_module("xlrisk.udfs")
    for name, function in FUNCTIONS.items():
        udf = getattr(udfs, name)
        names = [argument.name for argument in function.arguments]
        assert [argument["name"] for argument in udf.__xlfunc__["args"]] == names
        assert list(inspect.signature(udf).parameters) == names
    assert udfs.DELTA_NORMAL_VAR(1, cov=1, confidence=0.99, horizon=4) == pytest.approx(2 * Z)
    with pytest.raises(InputError, match="confidence"):
        udfs.DELTA_NORMAL_VAR(1, 1, 0.01)
