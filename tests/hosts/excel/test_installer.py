import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.support import ROOT
from xlrisk.errors import CommandError
from xlrisk.files.installation import Status
from xlrisk.hosts import excel
from xlrisk.hosts.excel import installer, interpreter
from xlrisk.hosts.excel.addin import python_of


@pytest.fixture
def home(tmp_path, monkeypatch):
    folder = tmp_path / "Zoé Dupont"
    folder.mkdir()
    monkeypatch.setattr(Path, "home", lambda: folder)
    return folder


@pytest.fixture
def startup(home, monkeypatch):
    """The add-in's place on Windows. Starting Python is slow, and has tests of its own."""
    monkeypatch.setattr(installer, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(installer, "start_failure", lambda python: None)
    monkeypatch.setenv("APPDATA", str(home / "Roaming"))
    return home / "Roaming" / "Microsoft" / "Excel" / "XLSTART" / "xlrisk.xlam"


def assert_finding(status, words):
    [finding] = excel.diagnose()
    assert finding.status is status
    assert words in finding.text


def test_install_to_a_folder_twice_touches_nothing_else(home, tmp_path):
    folder = tmp_path / "dossier d'été"
    assert excel.install(folder) == excel.install(folder)
    assert python_of((folder / "xlrisk.xlam").read_bytes()) == sys.executable
    assert list(home.iterdir()) == []
    excel.uninstall(folder)
    assert list(folder.iterdir()) == []


def test_other_systems_are_sent_to_lite(home, monkeypatch):
    monkeypatch.setattr(installer, "sys", SimpleNamespace(platform="darwin"))
    with pytest.raises(CommandError, match="xlrisk install lite"):
        excel.install(None)
    assert_finding(Status.ABSENT, "Windows only")


def test_on_windows_only_the_add_in_goes_into_xlstart(startup):
    assert_finding(Status.ABSENT, "not installed")
    excel.install(None)
    assert list(startup.parent.iterdir()) == [startup]
    assert_finding(Status.OK, sys.executable)
    excel.uninstall(None)
    assert not startup.exists()


def test_a_file_of_the_users_is_not_replaced(startup):
    startup.parent.mkdir(parents=True)
    startup.write_bytes(b"mine")
    with pytest.raises(CommandError, match="is not ours"):
        excel.install(None)
    assert_finding(Status.PROBLEM, "not an add-in that xlrisk built")
    assert startup.read_bytes() == b"mine"


def test_the_doctor_sees_each_fault(startup, monkeypatch):
    excel.install(None)
    monkeypatch.setattr(interpreter.importlib.metadata.Distribution, "version", "0.99.0")
    assert_finding(Status.PROBLEM, "another version")
    monkeypatch.setattr(installer, "start_failure", lambda python: "No module named 'scipy'")
    assert_finding(Status.PROBLEM, "No module named 'scipy'")
    startup.write_bytes(b"changed")
    assert_finding(Status.PROBLEM, "was changed")
    startup.unlink()
    assert_finding(Status.PROBLEM, "is missing")


def test_a_python_that_cannot_load_xlrisk_is_not_installed(startup, monkeypatch):
    monkeypatch.setattr(installer, "start_failure", lambda python: "No module named 'xlrisk'")
    with pytest.raises(CommandError, match="No module named 'xlrisk'"):
        excel.install(None)
    assert not startup.exists()


def test_a_locked_add_in_asks_to_close_excel(startup, monkeypatch):
    def locked(self, target):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(CommandError, match="if Excel is open, close it"):
        excel.install(None)


@pytest.mark.slow
def test_the_workbooks_folder_cannot_supply_modules(tmp_path, monkeypatch):
    (tmp_path / "xlwings.py").write_text("raise SystemExit('the wrong xlwings')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert interpreter.start_failure(sys.executable) is None


def test_a_failure_to_start_is_one_line(tmp_path, monkeypatch):
    assert interpreter.start_failure(str(tmp_path / "gone"))
    monkeypatch.setattr(interpreter, "SERVER_MODULE", "absent")
    failure = interpreter.start_failure(sys.executable)
    assert failure == "ModuleNotFoundError: No module named 'absent'"


def test_a_path_that_the_dll_would_misread_is_shortened_or_refused(monkeypatch):
    windows = SimpleNamespace(platform="win32", executable=r"C:\Users\Łukasz\python.exe")
    short_names = {windows.executable: r"C:\Users\UKASZ~1\python.exe"}
    win32api = SimpleNamespace(GetShortPathName=lambda path: short_names.get(path, path))
    monkeypatch.setattr(interpreter, "sys", windows)
    monkeypatch.setattr(interpreter, "CODE_PAGE", "cp1252")
    monkeypatch.setitem(sys.modules, "win32api", win32api)
    assert interpreter.Interpreter.current().python == r"C:\Users\UKASZ~1\python.exe"
    windows.executable = r"C:\Users\Zoé Dupont\python.exe"
    assert interpreter.Interpreter.current().python == windows.executable
    for windows.executable in (r"D:\王\python.exe", r"D:\$(x)\python.exe"):
        with pytest.raises(CommandError, match="plain name"):
            interpreter.Interpreter.current()


def test_the_windows_script_is_one_that_cmd_can_follow():
    script = (ROOT / "install-excel.cmd").read_bytes().decode("ascii")
    assert "\n" not in script.replace("\r\n", "")
    assert set(re.findall(r"(?:goto |call :)(\w+)", script)) == set(
        re.findall(r"(?m)^:(\w+)", script)
    )
    assert "%" not in re.sub(r'"[^"\n]*"|%%D', "", script), "a path is not quoted"
    assert not re.search(r"(?m)^if (not )?errorlevel", script), "it would miss a negative code"
