"""tests/test_packaging.py has the install of an ordinary user."""

import ast
import os
import subprocess
import sys
from unittest import mock
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.hosts.libreoffice.books import VAR, workbook
from tests.libreoffice import require_libreoffice
from xlrisk.errors import CommandError
from xlrisk.files.archives import unpack
from xlrisk.files.installation import Status
from xlrisk.hosts import libreoffice
from xlrisk.hosts.libreoffice import extension, installer, programs


@pytest.fixture
def home(tmp_path, monkeypatch):
    folder = tmp_path / "Zoé Müller"
    folder.mkdir()
    for variable in ("HOME", "USERPROFILE", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(variable, str(folder))
    return folder


@pytest.fixture
def registered(home, monkeypatch):
    """As if LibreOffice were there, and had accepted the extension."""
    monkeypatch.setattr(installer, "find_program", lambda name: name)
    monkeypatch.setattr(installer, "_is_registered", lambda: True)
    return lambda: libreoffice.install(home / ".xlrisk")


def test_to_writes_the_extension_there_and_nothing_else(home, tmp_path):
    folder = tmp_path / "à part"
    assert libreoffice.install(folder) == libreoffice.install(folder)
    for name, content in unpack((folder / "xlrisk.oxt").read_bytes()).items():
        if name.endswith((".xml", ".xcu")):
            ElementTree.fromstring(content)
    libreoffice.uninstall(folder)
    assert [*folder.iterdir(), *home.iterdir()] == []


def test_the_add_in_needs_only_the_standard_library_of_python_3_8():
    allowed = sys.stdlib_module_names | {"uno", "unohelper", "com", "org", "xlrisk_calc"}
    for name, content in extension.extension_files().items():
        if name.endswith(".py"):
            nodes = list(ast.walk(ast.parse(content, feature_version=(3, 8))))
            modules = [n.module for n in nodes if isinstance(n, ast.ImportFrom) and not n.level]
            modules += [a.name for n in nodes if isinstance(n, ast.Import) for a in n.names]
            assert {module.partition(".")[0] for module in modules} <= allowed, name


def test_without_libreoffice_nothing_is_written(home, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(programs, "_usual_folders", list)
    with pytest.raises(CommandError, match="LibreOffice was not found"):
        libreoffice.install(None)
    assert [finding.status for finding in libreoffice.diagnose()] == [Status.ABSENT]
    assert list(home.iterdir()) == []


def test_a_libreoffice_without_python_is_refused_at_once(home, monkeypatch):
    for name in ("soffice", "soffice.com", "soffice.bin", "libsclo.so"):
        (home / name).touch()
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(programs, "_usual_folders", lambda: [home])
    with pytest.raises(CommandError, match="lacks support for Python.*python3-uno"):
        programs.require_program("soffice")


@pytest.mark.parametrize(
    ("platform", "file"),
    [
        ("win32", "LibreOffice/program/unopkg.com"),
        ("darwin", "Applications/LibreOffice.app/Contents/MacOS/unopkg"),
    ],
)
def test_libreoffice_is_found_in_its_usual_place(home, monkeypatch, platform, file):
    (home / file).parent.mkdir(parents=True)
    (home / file).touch()
    monkeypatch.setattr(programs.shutil, "which", lambda name: None)
    monkeypatch.setenv("ProgramW6432", str(home))
    monkeypatch.setattr(sys, "platform", platform)
    assert programs.find_program("unopkg").as_posix().endswith(file)


def test_the_doctor_sees_that_the_python_has_gone(registered, monkeypatch, home):
    monkeypatch.setattr(sys, "executable", str(home / "gone"))
    registered()
    (finding,) = libreoffice.diagnose()
    assert (finding.status, "gone" in finding.text) == (Status.PROBLEM, True)


@pytest.mark.slow
def test_the_doctor_sees_an_extension_of_another_version(registered):
    with mock.patch.dict(extension.FUNCTIONS):  # unlike monkeypatch, it restores the order too
        del extension.FUNCTIONS["EWMA_COV"]
        registered()
    (finding,) = libreoffice.diagnose()
    assert (finding.status, "another version" in finding.text) == (Status.PROBLEM, True)


@pytest.mark.slow
@pytest.mark.skipif(getattr(os, "geteuid", lambda: 1)() != 0, reason="it is about root")
def test_root_installs_for_all_users(home, tmp_path, monkeypatch):
    require_libreoffice()
    # The folder for all users is moved, so that the machine's own is not touched.
    shared = tmp_path / "shared"
    shared.mkdir()
    monkeypatch.setenv("UNO_SHARED_PACKAGES_CACHE", shared.as_uri())
    assert "for all users" in libreoffice.install(None)[1]
    assert list(shared.rglob("loader.py"))
    assert [finding.status for finding in libreoffice.diagnose()] == [Status.OK]
    workbook({"A1": "=DELTA_NORMAL_VAR(100,0.04,0.99)"}).save(tmp_path / "book.xlsx")
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", home, tmp_path / "book.xlsx"]
    command = [programs.find_program("soffice"), *convert]
    subprocess.run(command, env=programs.office_environment(), check=True, timeout=120)
    saved = openpyxl.load_workbook(home / "book.xlsx", data_only=True)
    assert saved.active["A1"].value == pytest.approx(VAR)
    libreoffice.uninstall(None)
    assert not installer._is_registered()
