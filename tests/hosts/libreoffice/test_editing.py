"""Opening, editing and saving workbooks in a running Calc, as a user does."""

import json
import os
import signal
import subprocess
import uuid
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.table import Table
from pytest import approx

from tests.hosts.libreoffice.books import VAR, workbook
from tests.libreoffice import SYSTEM_PYTHON, require, require_libreoffice
from xlrisk.hosts.libreoffice.engine import private_command, private_environment
from xlrisk.udfs.catalogue import FUNCTIONS

pytestmark = pytest.mark.slow

XLSX = "Calc MS Excel 2007 XML"
CALL = "DELTA_NORMAL_VAR(A1,0.04,0.99)"


class Remote:
    def __init__(self, process, session):
        self.process, self.session = process, session

    def __getattr__(self, action):
        def do(*arguments):
            print(json.dumps([action, *arguments]), file=self.process.stdin, flush=True)
            return json.loads(self.process.stdout.readline())

        return do


@pytest.fixture(scope="module")
def calc(tmp_path_factory):
    require_libreoffice()
    require(SYSTEM_PYTHON.exists(), "the system has no Python for UNO")
    pipe = uuid.uuid4().hex
    folder = tmp_path_factory.mktemp("Calc") / "profil privé"
    command = [*private_command(folder), f"--accept=pipe,name={pipe};urp;"]
    office = subprocess.Popen(command, env=private_environment(folder), start_new_session=True)
    script = [SYSTEM_PYTHON, "-I", Path(__file__).with_name("remote.py"), pipe]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    try:
        with subprocess.Popen(script, **pipes) as child:
            yield Remote(child, office.pid)
        office.wait(30)
    finally:
        if office.poll() is None:
            os.killpg(office.pid, signal.SIGKILL)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "Résumé 100% à jour.xlsx"


@pytest.fixture
def opened(calc, path):
    def open_book(book, read_only=False):
        book.save(path)
        calc.open(path.as_uri(), read_only)

    return open_book


def saved_formulas(path, *addresses):
    sheet = openpyxl.load_workbook(path).active
    return [getattr(sheet[a].value, "text", sheet[a].value) for a in addresses]


def test_opening_binds_without_a_trace_and_results_follow_inputs(calc, opened):
    opened(workbook({"A1": 100, "B1": f"={CALL}", "C1": '=IF(ISERROR(B1),XLRISK_WHY(B1),"OK")'}))
    assert [calc.value("B1"), calc.value("C1")] == approx([VAR, "OK"])
    assert not any(calc.state().values())
    calc.enter("A1", "")
    assert calc.value("B1") == "#VALUE!"
    assert "blank" in calc.value("C1")
    calc.enter("A1", "many")
    assert '"many"' in calc.value("C1")
    calc.enter("A1", "0")
    assert [calc.value("B1"), calc.value("C1")] == [0, "OK"]


def test_a_typed_formula_does_not_take_a_blank_for_zero(calc, opened):
    opened(workbook({"B1": "=DELTA_NORMAL_VAR(0,0.09,0.99)"}))
    calc.enter("B2", "=DELTA_NORMAL_VAR(A1;0.04;0.99)")
    assert [calc.value("B1"), calc.value("B2")] == [0, "#VALUE!"]


def test_a_read_only_workbook_is_computed(calc, opened):
    opened(workbook({"A1": 100, "B1:B2": f"=_xldudf_{CALL}"}), read_only=True)
    assert calc.value("B1") == approx(VAR)


@pytest.mark.parametrize("password", [None, "secret"])
def test_a_protected_sheet_stays_so_and_a_password_is_warned_of(calc, opened, password):
    book = workbook({"A1": 100, "B1:B2": f"=_xldudf_{CALL}"})
    book.active.protection.enable()
    if password:
        book.active.protection.set_password(password)
    opened(book)
    assert calc.value("B1") == ("#NAME?" if password else approx(VAR))
    assert (calc.state()["protected"], calc.state()["warned"]) == (True, bool(password))


def test_a_comparison_that_calc_gets_wrong_is_warned_of(calc, opened):
    opened(workbook({"A1:B1": '=XLRISK_PAD(1,2,{"Total",5})', "C1": '=SUMIF(A1,"Total",B1)'}))
    assert calc.state()["warned"]


@pytest.mark.parametrize("how", ["save_as", "save_copy"])
def test_loaded_and_typed_formulas_are_saved_with_plain_names(calc, opened, tmp_path, how):
    cells = {"A1": 100, "B1": f"=_xldudf_{CALL}", "C1:C2": f"={CALL}"}
    opened(workbook(cells, {"Named": "DELTA_NORMAL_ES(1,1,0.99)"}))
    calc.enter("B2", f"={CALL.replace(',', ';')}")
    target = tmp_path / "copie été.xlsx"
    getattr(calc, how)(target.as_uri(), XLSX)
    assert saved_formulas(target, "B1", "B2", "C1") == [f"={CALL}"] * 3
    saved = openpyxl.load_workbook(target, data_only=True)
    assert [saved.active[address].value for address in ("B1", "B2", "C2")] == approx([VAR] * 3)
    assert saved.defined_names["Named"].attr_text == "DELTA_NORMAL_ES(1,1,0.99)"


def test_the_formulas_that_calc_cannot_name_plainly_are_fixed_at_each_save(calc, opened, path):
    formulas = ["=DELTA_NORMAL_VAR(Book[Size],0.04,0.99)", "=XLRISK_WHY()"]
    book = workbook({"A1": "Size", "A2": 100, "C1": formulas[0], "C2": formulas[1]})
    book.active.add_table(Table(displayName="Book", ref="A1:A2"))
    opened(book)
    for size in (200, 300):
        calc.enter("A2", str(size))
        calc.save()
        assert saved_formulas(path, "A2", "C1", "C2") == [size, *formulas]
    assert not calc.state()["warned"]
    assert [file for file in path.parent.iterdir() if "lock" not in file.name] == [path]


def test_calcs_own_format_computes_when_opened_again(calc, opened, tmp_path):
    opened(workbook({"A1": 100, "B1": f"={CALL}"}))
    url = (tmp_path / "book.ods").as_uri()
    calc.save_as(url, "calc8")
    calc.open(url)
    calc.enter("A1", "200")
    assert calc.value("B1") == approx(2 * VAR)


def test_a_worker_that_died_is_replaced(calc, opened):
    opened(workbook({"A1": 100, "B1": f"={CALL}"}))
    search = ["pgrep", "--session", str(calc.session), "--full", "libreoffice.worker"]
    os.kill(int(subprocess.check_output(search)), signal.SIGKILL)
    calc.enter("A1", "200")
    assert calc.value("B1") == approx(2 * VAR)


def test_the_wizard_has_the_help_of_every_function_and_argument(calc, opened):
    opened(workbook({"A1": "=XLRISK_VERSION()"}))
    wizard = calc.wizard()
    for name, function in FUNCTIONS.items():
        text, arguments = wizard[name]
        assert text == function.help
        assert [[n, h.removeprefix("Required. ")] for n, h in arguments] == [
            [argument.name, argument.help] for argument in function.arguments
        ]
