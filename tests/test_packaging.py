"""The package as a new user gets it: installed by pip, and run far from the checkout.

These tests fetch the dependencies from the package index.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import openpyxl
import pytest

from tests.hosts.libreoffice.books import VAR, workbook
from tests.libreoffice import SYSTEM_PYTHON, require, require_libreoffice
from tests.support import ROOT
from xlrisk.hosts.libreoffice.programs import find_program

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name != "posix", reason="it needs POSIX")]

IS_ROOT = os.name == "posix" and os.geteuid() == 0
# Root's tests run as nobody, who may not be allowed to run root's Python.
PYTHON = SYSTEM_PYTHON if IS_ROOT else sys.executable
NOBODY = 65534
IDENTITY = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if IS_ROOT else {}


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def pip(*arguments):
    run(sys.executable, "-m", "pip", "--no-cache-dir", *arguments, umask=0o022)


def environment_with(folder, *requirement):
    run(PYTHON, "-m", "venv", "--without-pip", folder, umask=0o022)
    pip("--python", folder / "bin" / "python", "install", "--no-compile", *requirement)
    return folder


def site_packages(environment):
    return next(environment.glob("lib/python*/site-packages"))


@dataclass
class User:
    """An ordinary user with an empty home folder."""

    home: Path
    environment: Path

    def run(self, *command):
        variables = {
            "HOME": str(self.home),
            "PATH": os.environ["PATH"],
            "TMPDIR": str(self.home.parent),
            "LANG": "C.UTF-8",
            "PYTHONPYCACHEPREFIX": str(self.home.parent),
        }
        return run(*command, cwd=self.home, env=variables, **IDENTITY)

    def xlrisk(self, *arguments):
        return self.run(self.environment / "bin" / "xlrisk", *arguments)


@pytest.fixture(scope="module")
def place():
    """Not pytest's folder, which other users cannot enter."""
    require(Path(PYTHON).exists(), "the system has no Python that every user may run")
    with tempfile.TemporaryDirectory(prefix="xlrisk été ") as folder:
        Path(folder).chmod(0o755)
        yield Path(folder)


@pytest.fixture(scope="module")
def from_wheel(place):
    pip("wheel", "--no-deps", "--wheel-dir", place, ROOT)
    return environment_with(place / "from wheel", *place.glob("xlrisk-*.whl"))


@pytest.fixture(scope="module")
def from_git(place, from_wheel):
    """The working tree is committed anew, so that a file that git ignores is missed here too."""
    require(shutil.which("git"), "git is not installed")
    repository = place / "repository"
    shutil.copytree(ROOT, repository, ignore=shutil.ignore_patterns(".git", "*venv*", ".*_cache"))
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@invalid"]
    for action in (["init"], ["add", "--all"], ["commit", "--message", "Test"]):
        run(*git, *action)
    environment = environment_with(place / "from git", "--no-deps", f"git+{repository.as_uri()}")
    # The wheel's install has shown that the dependencies are declared.
    (site_packages(environment) / "borrowed.pth").write_text(str(site_packages(from_wheel)))
    assert (site_packages(environment) / "xlrisk" / "cli" / "commands.py").is_file()
    return environment


@pytest.fixture
def new_user(place):
    def with_environment(environment):
        homes = place / "homes"
        homes.mkdir(exist_ok=True)
        home = Path(tempfile.mkdtemp(prefix="Zoé ", dir=homes))
        if IS_ROOT:
            for folder in (homes, home):
                os.chown(folder, NOBODY, NOBODY)
        return User(home, environment)

    return with_environment


@pytest.mark.parametrize("route", ["from_wheel", "from_git"])
def test_templates_calc_and_every_install(request, new_user, route):
    user = new_user(request.getfixturevalue(route))
    user.xlrisk("templates", "books")
    committed = {path.name for path in (ROOT / "workbooks").glob("*.xlsx")}
    assert {path.name for path in (user.home / "books").iterdir()} == committed
    assert "DELTA_NORMAL_VAR" in user.xlrisk("calc", "books/market-risk.xlsx")
    files = {"excel": "xlrisk.xlam", "lite": "main.py", "libreoffice": "xlrisk.oxt"}
    for host, file in files.items():
        user.xlrisk("install", host, "--to", host)
        assert (user.home / host / file).is_file()
    assert {path.name for path in user.home.iterdir()} == {"books", *files}


def test_an_ordinary_user_computes_in_libreoffice(new_user, from_wheel):
    require_libreoffice()
    user = new_user(from_wheel)
    formula = "=DELTA_NORMAL_VAR(100,0.04,0.99)"
    workbook({"A1": formula}).save(user.home / "mon été.xlsx")
    (user.home / "mon été.xlsx").chmod(0o644)

    def first_cell(name, **options):
        return openpyxl.load_workbook(user.home / name, **options).active["A1"].value

    # As in a container, whose locale has no accents.
    bare = ["env", "LC_ALL=C", f"TMPDIR={user.home}", from_wheel / "bin" / "xlrisk"]
    user.run(*bare, "calc", "mon été.xlsx", "--engine", "libreoffice", "-o", "out.xlsx")
    assert first_cell("out.xlsx", data_only=True) == pytest.approx(VAR)
    assert not (user.home / ".config" / "libreoffice").exists()

    assert user.xlrisk("install", "libreoffice") == user.xlrisk("install", "libreoffice")
    assert "The LibreOffice extension runs xlrisk" in user.xlrisk("doctor")
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", "saved", "mon été.xlsx"]
    user.run(find_program("soffice"), *convert)
    assert first_cell("saved/mon été.xlsx", data_only=True) == pytest.approx(VAR)
    assert first_cell("saved/mon été.xlsx") == formula

    user.xlrisk("uninstall", "libreoffice")
    assert "org.xlrisk" not in user.run(find_program("unopkg"), "list")
    assert list((user.home / ".xlrisk").iterdir()) == []
