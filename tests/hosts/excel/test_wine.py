"""The real Windows chain under Wine, from install-excel.cmd to xlwings' DLL and COM server.

Only Excel is missing: the installed add-in's VBA runs in the interpreter.
"""

import contextlib
import datetime
import re
import shutil
from statistics import NormalDist

import pytest
from pyopenvba.interpreter import VBAArray, VBACurrency, VBAErrorValue

from tests.hosts.excel.real_dll import RealDll
from tests.hosts.excel.simulated import REFUSING, Excel, Z, assert_example, standard_modules
from tests.hosts.excel.variants import to_python, to_vba
from tests.hosts.excel.wine import Computer
from xlrisk.udfs.catalogue import FUNCTIONS

pytestmark = pytest.mark.slow

ACCESS_VIOLATION = 0xC0000005 - 2**32
SERVER = "xlrisk.hosts.excel.server"
PROCESS_ID = "__import__('os').getpid()"


@pytest.fixture(scope="module")
def first_install(tmp_path_factory):
    """The computer and the script's output."""
    computer = Computer(tmp_path_factory.mktemp("windows"))
    try:
        status, output = computer.install(uv="old-uv")
        assert status == 0, output
        yield computer, output
    finally:
        computer.shut_down()


@pytest.fixture(scope="module")
def computer(first_install):
    return first_install[0]


@pytest.fixture(scope="module")
def modules(computer):
    return standard_modules(computer.addin)


@pytest.fixture(scope="module")
def running_dll(computer):
    with contextlib.closing(RealDll(computer)) as dll:
        yield dll


@pytest.fixture
def excel(modules, running_dll):
    """A new workbook, on a server that many tests share."""
    return Excel(modules, running_dll)


@pytest.fixture
def new_excel(modules, computer):
    with contextlib.closing(RealDll(computer)) as dll:
        yield Excel(modules, dll)


@contextlib.contextmanager
def moved_away(path):
    aside = path.rename(path.with_suffix(".aside"))
    try:
        yield
    finally:
        aside.replace(path)


@contextlib.contextmanager
def at_python_start(computer, statement):
    hook = computer.home / "env" / "Lib" / "site-packages" / "test_hook.pth"
    hook.write_text(f"import faulthandler, os, sys; {statement}\n")
    try:
        yield
    finally:
        hook.unlink()


def assert_fails(computer, step, code, profile=None):
    status, output = computer.install(profile=profile)
    assert status == 1, output
    assert re.findall(r"\[(\d)/5\]", output)[-1] == str(step), output
    assert f'FAILED at the step above, with exit code "{code}"' in output
    assert "Done" not in output
    return output


def test_the_script_installs_though_uv_cannot_make_its_junction(first_install):
    computer, output = first_install
    assert "minor version link" in output
    assert "the install goes on" in output
    assert "Done." in output
    assert list(computer.addin.parent.iterdir()) == [computer.addin]


def test_the_script_fails_when_a_step_crashes(computer):
    # So that the newer uv fetches Python too.
    shutil.rmtree(computer.home / "python")
    with at_python_start(computer, "'install' in sys.orig_argv and faulthandler._read_null()"):
        assert_fails(computer, step=4, code=ACCESS_VIOLATION)


def test_the_script_fails_when_no_add_in_was_written(computer):
    with (
        at_python_start(computer, "'install' in sys.orig_argv and os._exit(0)"),
        moved_away(computer.addin),
    ):
        assert "xlrisk.xlam is missing" in assert_fails(computer, step=5, code=1)


def test_the_script_fails_when_python_cannot_be_had(computer):
    with moved_away(computer.drive / "pythons.json"):
        assert_fails(computer, step=2, code=2, profile=computer.drive / "users" / "new")


def test_the_check_sees_a_missing_dll(computer):
    [dll] = (computer.home / "env").glob("xlwings64-*.dll")
    with moved_away(dll):
        status, output = computer.run_as(
            computer.profile, computer.python, "-Im", "xlrisk.cli.check_excel"
        )
    assert status == 1
    assert f"{dll.name}, which cannot be loaded" in output


@pytest.mark.parametrize("name", FUNCTIONS)
def test_worked_example(excel, name):
    function = FUNCTIONS[name]
    assert_example(function, excel.call(name, *function.example.args))


@pytest.mark.parametrize("name", REFUSING)
def test_a_refusal_is_an_error_value_with_its_cause(excel, name):
    function = FUNCTIONS[name]
    cause = excel.refusal("ZY1", *function.refused_args, name=name)
    assert cause.startswith(f"{name}: {function.arguments[0].name}")


def test_a_blank_takes_the_default_but_is_not_zero_among_numbers(excel):
    blank = excel.range("Z9")
    assert excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99, blank, None, blank) == pytest.approx(Z)
    excel.sheet.vba_set("Name", "Données 王")
    cause = excel.refusal("Z1", [[1], [1]], [[1, 0], [0, None]], 0.99)
    assert "blank" in cause
    assert "('Données 王'!B4)" in cause


@pytest.mark.parametrize("row", [1, 2])
@pytest.mark.parametrize(("number", "text"), [(2007, "#DIV/0!"), (2042, "#N/A")])
def test_an_error_cell_is_neither_a_number_nor_a_header(excel, row, number, text):
    exposures = excel.put([[1], [1]])
    excel.range(f"A{row}").vba_set("Value", VBAErrorValue(number))
    assert text in excel.refusal("Z1", exposures, [[1, 0], [0, 1]], 0.99)


def test_an_error_value_for_an_optional_argument_is_not_the_default(excel):
    assert "#SPILL!" in excel.refusal("Z1", 1, 1, 0.99, None, None, VBAErrorValue(2045))


def test_an_amount_that_has_the_number_of_an_error_is_an_amount(excel):
    amount = 2146826246.0
    assert excel.call("DELTA_NORMAL_VAR", [[-amount]], 1, 0.99) == pytest.approx(amount * Z)


def test_currency_is_an_amount_with_all_its_decimals(excel):
    exposures = excel.put([[0.00003], [0.00004]])
    exposures.vba_set("NumberFormat", "$#,##0.00")
    identity = [[1, 0], [0, 1]]
    assert excel.call("DELTA_NORMAL_VAR", exposures, identity, 0.99) == pytest.approx(5e-5 * Z)
    # A macro passes the type Currency itself.
    amounts = VBAArray([(1, 2)], items=[VBACurrency("3000000000.3"), VBACurrency("-4000000000.4")])
    result = excel.call("DELTA_NORMAL_VAR", amounts, identity, 0.99)
    assert result == pytest.approx(5_000_000_000.5 * Z, rel=1e-13)


@pytest.mark.parametrize("first_day", [45000, 20000], ids=["2023", "1954"])
def test_dates_are_not_added_to_the_amounts(excel, first_day):
    losses = excel.put([[first_day + day, 1.5 * loss] for day, loss in enumerate([3, 1, 4, 2])])
    excel.range("A1:A4").vba_set("NumberFormat", "yyyy-mm-dd")
    assert excel.call("SCENARIO_ES", losses, "loss", 0.5) == pytest.approx(1.5 * 3.5)


def test_array_constants_keep_their_direction(excel):
    row = VBAArray([(1, 2)], items=[0.99, 0.5])
    column = to_vba([[0.99], [0.5]])
    assert excel.call("DELTA_NORMAL_VAR", 1, 1, row) == (pytest.approx((Z, 0)),)
    assert excel.call("DELTA_NORMAL_VAR", 1, 1, column) == (pytest.approx((Z,)), (0,))


def test_the_first_release_of_the_add_in_is_still_answered(excel):
    excel.call("XLRISK_VERSION")
    request = to_vba(["DELTA_NORMAL_VAR", 1.0, 1.0, 0.9])
    reply = to_python(excel.dll.result.invoke("CallUDF", SERVER, "answer", request))
    assert reply == ("", (pytest.approx((NormalDist().inv_cdf(0.9),)),), ())


def test_an_older_server_is_explained_without_a_traceback(new_excel):
    new_excel.call("XLRISK_VERSION")
    new_excel.dll.execute(f"import {SERVER} as server; del server.answer_at")
    cause = new_excel.refusal("Z1", 1, 1, 0.99)
    assert "another version of xlrisk" in cause
    assert "run install-excel.cmd" in cause
    assert "has no attribute 'answer_at'" in cause
    assert not re.search(r"Traceback|\n|\.py", cause)


def test_a_killed_server_is_replaced_at_the_next_call(new_excel):
    dll = new_excel.dll
    for _ in range(2):
        assert new_excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99) == pytest.approx(Z)
        assert dll.ask("kill", int(dll.evaluate(PROCESS_ID)))
    assert new_excel.call("DELTA_NORMAL_VAR", 2, 1, 0.99) == pytest.approx(2 * Z)
    assert new_excel.call("DELTA_NORMAL_VAR", 3, 1, 0.99) == pytest.approx(3 * Z)
    assert len(dll.commands) == 3


def test_a_call_that_ends_python_is_refused_and_not_repeated(new_excel):
    new_excel.call("XLRISK_VERSION")
    new_excel.dll.execute(f"import os, {SERVER} as s; s.sheet_answer = lambda *args: os._exit(1)")
    assert "Python stopped during this calculation" in new_excel.refusal("Z1", 1, 1, 0.99)
    assert new_excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99) == pytest.approx(Z)


def test_a_blocked_python_points_to_lite_and_is_not_tried_for_each_cell(new_excel, computer):
    new_excel.app.freeze_clock(datetime.datetime(2025, 1, 1, 9, 0))
    with moved_away(computer.python):
        # Windows answers a folder as it does Defender's rule, with "Access denied".
        computer.python.mkdir()
        causes = [new_excel.refusal(cell, 1, 1, 0.99) for cell in ("Z1", "Z2")]
        computer.python.rmdir()
    for cause in causes:
        assert re.search(r"company policy.*will not help; use xlwings Lite.*denied", cause)
    assert len(new_excel.dll.commands) == 1
    new_excel.app.freeze_clock(datetime.datetime(2025, 1, 1, 9, 1))
    assert new_excel.call("DELTA_NORMAL_VAR", 1, 1, 0.99) == pytest.approx(Z)


@pytest.mark.parametrize("pattern", ["Scripts/python.exe", "xlwings64-*.dll"])
def test_a_missing_file_is_named_and_not_blamed_on_policy(new_excel, computer, pattern):
    [file] = (computer.home / "env").glob(pattern)
    with moved_away(file):
        cause = new_excel.refusal("Z1", 1, 1, 0.99)
    assert f"{computer.path(file)} is missing; close Excel and run install-excel.cmd" in cause


def test_a_python_that_ends_as_it_starts_is_to_be_installed_again(new_excel, computer):
    with at_python_start(computer, "os._exit(1)"):
        cause = new_excel.refusal("Z1", 1, 1, 0.99)
    assert re.search(r"Python did not start; .* again \(Python process exited .*\)$", cause)


def test_no_excel_is_killed_when_python_ends(computer):
    script = "import xlwings; xlwings._xlwindows.Apps.cleanup = lambda: print('killed')"
    assert computer.run(computer.python, "-I", "-c", script) == (0, "killed\n")
    assert computer.run(computer.python, "-I", "-c", f"{script}; import xlrisk.udfs") == (0, "")
