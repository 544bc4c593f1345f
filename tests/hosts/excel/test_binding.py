"""What the add-in does to a workbook that is opened."""

import re

import pytest
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter import VBARuntimeError

from tests.hosts.excel.simulated import LinkedWorkbook
from xlrisk.udfs.catalogue import FUNCTIONS

CALL = "DELTA_NORMAL_VAR(1,1,0.99)"


@pytest.fixture
def entries(monkeypatch):
    """The formulas that VBA enters, as address, property and text."""
    entered, enter = [], Range.vba_set

    def watched(self, name, value, *args, **kwargs):
        if name.startswith("Formula") and self.sheet.book.application.interpreter.frames:
            entered.append((self.vba_get("Address").replace("$", ""), name, value))
        return enter(self, name, value, *args, **kwargs)

    monkeypatch.setattr(Range, "vba_set", watched)
    return entered


def bind(excel):
    assert excel.run("BindWorkbook", excel.book) is True


def test_every_function_is_recognised(excel):
    for name in FUNCTIONS:
        assert excel.run("PlainFormula", f"=_xldudf_{name}()") == f"={name}()"
        assert excel.run("PlainFormula", f"={name}()") == f"={name}()"


@pytest.mark.parametrize(
    ("formula", "plain"),
    [
        (f"={CALL}", f"={CALL}"),
        (f"=@{CALL.lower()}+A1", f"=@{CALL.lower()}+A1"),
        (f"=_xldudf_{CALL}-_XLDUDF_{CALL}", f"={CALL}-{CALL}"),
        (f"=_xldudf_OTHER(_xldudf_{CALL})", f"=_xldudf_OTHER({CALL})"),
        (f'="a""_xldudf_{CALL}"&_xldudf_{CALL}', f'="a""_xldudf_{CALL}"&{CALL}'),
        (f"='l''été \"'!A1+T[it's]+_xldudf_{CALL}", f"='l''été \"'!A1+T[it's]+{CALL}"),
        (f'="{CALL}"', ""),
        (f"='{CALL}'!A1", ""),
        (f"=Table1[{CALL}]", ""),
        (f"=MY_{CALL}+é{CALL}+Module1.{CALL}", ""),
        (f"=other.xlam!{CALL}", ""),
        ("=DELTA_NORMAL_VAR_2(1)+DELTA_NORMAL_VAR", ""),
        ("=SUM(my_range)", ""),
    ],
)
def test_only_calls_of_xlrisk_functions_are_touched(excel, formula, plain):
    assert excel.run("PlainFormula", formula) == plain


def test_each_kind_of_formula_is_entered_again_as_that_kind(excel, entries):
    excel.range("A1").vba_set("Formula2", f"={CALL}")
    excel.range("A2").vba_set("Formula2", "=SUM(1,2)")
    excel.range("A3").vba_set("Value", f"'={CALL}")
    excel.range("C1:D2").vba_set("FormulaArray", f"=_xldudf_{CALL}")
    excel.range("H1").vba_set("Formula2", f"=SEQUENCE(3)*IFERROR({CALL},1)")
    excel.range("F5").vba_set("Formula2", f"=_xldudf_{CALL}")
    bind(excel)
    assert sorted(entries) == [
        ("A1", "Formula2", f"={CALL}"),
        ("C1:D2", "FormulaArray", f"={CALL}"),
        ("F5", "Formula2", f"={CALL}"),
        ("H1", "Formula2", f"=SEQUENCE(3)*IFERROR({CALL},1)"),
    ]
    assert excel.app.dialogs == []


def test_an_excel_without_dynamic_arrays_uses_formula(excel, entries, monkeypatch):
    def lacking(self, name, *args, get=Range.vba_get):
        if name == "Formula2":
            raise VBARuntimeError(438, "Object doesn't support this property or method")
        return get(self, name, *args)

    excel.range("A1").vba_set("Formula", f"=_xldudf_{CALL}")
    monkeypatch.setattr(Range, "vba_get", lacking)
    bind(excel)
    assert entries == [("A1", "Formula", f"={CALL}")]


def test_a_formula_in_a_text_cell_stays_a_formula(excel):
    cell = excel.range("A1")
    cell.vba_set("Formula2", f"=_xldudf_{CALL}")
    cell.vba_set("NumberFormat", "@")
    bind(excel)
    state = [cell.vba_get(name) for name in ("HasFormula", "Formula2", "NumberFormat")]
    assert state == [True, f"={CALL}", "@"]


def test_a_defined_name_is_bound_too(excel):
    excel.app.add_named_range("capital", f"=_xldudf_{CALL}")
    bind(excel)
    assert excel.app.evaluate('ThisWorkbook.Names("capital").RefersTo') == f"={CALL}"


@pytest.mark.parametrize("mode", ["xlCalculationAutomatic", "xlCalculationManual"])
@pytest.mark.parametrize("was_saved", [True, False])
def test_excels_settings_are_left_as_found(excel, mode, was_saved):
    excel.range("A1").vba_set("Formula2", f"=_xldudf_{CALL}")
    excel.app.application.vba_set("Calculation", excel.app.evaluate(mode))
    excel.book.vba_set("Saved", was_saved)
    bind(excel)
    assert excel.app.evaluate(f"Application.Calculation = {mode} And Application.EnableEvents")
    assert excel.book.vba_get("Saved") is was_saved


def test_only_a_link_to_another_copy_of_the_add_in_is_repointed(excel):
    excel.book.name = "xlrisk.xlam"
    others = [r"C:\data\prices.xlsx", r"C:\add-ins\not-xlrisk.xlam"]
    excel.book.links = [r"C:\Users\b\XLSTART\XLRISK.XLAM", "https://host/a/xlrisk.xlam", *others]
    bind(excel)
    assert excel.book.links == [excel.book.vba_get("FullName")] * 2 + others


def test_with_a_link_only_formulas_that_show_as_unbound_are_entered_again(excel, entries):
    excel.book.links = [excel.book.vba_get("FullName")]
    excel.range("A1").vba_set("Formula2", f"=IFERROR({CALL},0)")
    excel.range("A2").vba_set("Formula2", f"={CALL}")
    bind(excel)
    assert [address for address, *_ in entries] == ["A2"]


def test_a_protected_sheet_is_left_alone_and_a_stuck_link_is_reported(excel, entries):
    excel.book.name = "xlrisk.xlam"
    excel.book.links = [r"C:\Users\b\xlrisk.xlam"]
    excel.range("A1").vba_set("Formula2", f"={CALL}")
    excel.sheet.vba_get("Protect")
    bind(excel)
    assert entries == []
    assert "Unprotect its sheets" in excel.app.dialogs[0][1]


def test_a_formula_that_excel_will_not_take_is_reported_and_the_rest_are_bound(excel, monkeypatch):
    def refusing(self, name, *args, enter=Range.vba_set, **kwargs):
        if name == "FormulaArray":
            raise VBARuntimeError(1004, "Unable to set the FormulaArray property")
        return enter(self, name, *args, **kwargs)

    excel.range("A1:A2").vba_set("FormulaArray", f"={CALL}")
    excel.range("A4").vba_set("Formula2", f"=_xldudf_{CALL}")
    monkeypatch.setattr(Range, "vba_set", refusing)
    bind(excel)
    assert excel.range("A4").vba_get("Formula2") == f"={CALL}"
    assert "the first in Sheet1!A1" in excel.app.dialogs[0][1]


def test_a_workbook_that_is_not_ready_on_opening_is_bound_when_activated(addin, excel, monkeypatch):
    def not_ready(self, name, *args):
        raise VBARuntimeError(1004, "Application-defined or object-defined error")

    # The interpreter raises no events of the application, so the handlers are called by name.
    with ExcelFile(addin) as file:
        handlers = re.sub(r"Attribute .*|WithEvents ", "", file.get_module("ThisWorkbook"))
    excel.app.add_module(handlers, name="Handlers")
    cell = excel.range("A1")
    cell.vba_set("Formula2", f"=_xldudf_{CALL}")
    with monkeypatch.context() as protected_view:
        protected_view.setattr(LinkedWorkbook, "vba_get", not_ready)
        excel.run("excelApp_WorkbookOpen", excel.book)
    assert cell.vba_get("Formula2") == f"=_xldudf_{CALL}"
    excel.run("excelApp_WorkbookActivate", excel.book)
    assert cell.vba_get("Formula2") == f"={CALL}"

    cell.vba_set("Formula2", f"=_xldudf_{CALL}")
    excel.run("Workbook_Open")
    assert cell.vba_get("Formula2") == f"={CALL}"
