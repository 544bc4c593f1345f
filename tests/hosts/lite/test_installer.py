import io
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openxml_audit import OpenXmlValidator

from xlrisk.errors import CommandError
from xlrisk.files.installation import Status
from xlrisk.hosts import lite
from xlrisk.hosts.lite import installer

CALL = "DELTA_NORMAL_VAR(1,1,0.99)"


def small_workbook():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_formula("A1", f'=IF({CALL}>1,"{CALL}",XLRISK_WHY(A2))', value=2.5)
        sheet.write_array_formula("B1:B2", f"{{={CALL}}}")
        sheet.write_formula("C1", f"=MY_{CALL}")
        sheet.write_string("D1", CALL)
        book.define_name("capital", f"={CALL}")
    return content.getvalue()


WORKBOOKS = {"small.xlsx": small_workbook()}


@pytest.fixture
def home(tmp_path, monkeypatch):
    """With a short main.py; test_main.py has the real one."""
    folder = tmp_path / "home"
    folder.mkdir()
    monkeypatch.setattr(Path, "home", lambda: folder)
    monkeypatch.setattr(installer, "main_py", lambda: 'text = "<&>"\n')
    return folder


def status():
    [finding] = lite.diagnose()
    return finding.status


def test_install_to_a_folder_twice_touches_nothing_else(home, tmp_path):
    folder = tmp_path / "dossier d'été"
    assert lite.install(folder, WORKBOOKS) == lite.install(folder, WORKBOOKS)
    names = {path.name for path in folder.glob("[!.]*")}
    assert names == {"main.py", "requirements.txt", "STEPS.txt", "small.xlsx"}
    assert {"numpy", "scipy"} <= set((folder / "requirements.txt").read_text().split())
    assert list(home.iterdir()) == []
    lite.uninstall(folder)
    assert list(folder.iterdir()) == []


@pytest.mark.slow
def test_a_template_stays_valid_and_only_its_calls_get_the_prefix(home):
    lite.install(home, WORKBOOKS)
    assert OpenXmlValidator().validate(home / "small.xlsx").errors == []
    book = openpyxl.load_workbook(home / "small.xlsx")
    first, array, other, text = (cell.value for cell in book.active[1])
    assert first == f'=IF(_xldudf_{CALL}>1,"{CALL}",_xldudf_XLRISK_WHY(A2))'
    assert (array.ref, array.text) == ("B1:B2", f"=_xldudf_{CALL}")
    assert (other, text) == (f"=MY_{CALL}", CALL)
    assert book.defined_names["capital"].value == f"_xldudf_{CALL}"
    assert openpyxl.load_workbook(home / "small.xlsx", data_only=True).active["A1"].value == 2.5


def test_a_workbook_that_the_user_worked_in_is_kept(home):
    lite.install(None, WORKBOOKS)
    workbook = home / "xlrisk-lite" / "small.xlsx"
    workbook.write_bytes(b"my work")
    assert status() is Status.OK
    with pytest.raises(CommandError, match="was changed"):
        lite.install(None, WORKBOOKS)
    lite.uninstall(None)
    assert workbook.read_bytes() == b"my work"


def test_the_doctor_sees_a_stale_changed_or_missing_main(home, monkeypatch):
    main = home / "xlrisk-lite" / "main.py"
    assert status() is Status.ABSENT
    lite.install(None, WORKBOOKS)
    monkeypatch.setattr(installer, "main_py", lambda: "newer")
    assert "another version" in lite.diagnose()[0].text
    main.write_text("edited")
    assert "was changed" in lite.diagnose()[0].text
    main.unlink()
    assert status() is Status.PROBLEM
