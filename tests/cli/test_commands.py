"""The xlrisk command, as a user meets it."""

import os
import subprocess
import sys
import zipfile
from statistics import NormalDist

import openpyxl
import pytest

import xlrisk
from tests.hosts.books import PORTFOLIO, VAR, VAR_CALL, book
from tests.support import ROOT
from xlrisk.cli import main

GOOD = book({**PORTFOLIO, "G1": "Capital", "H1": f"={VAR_CALL}"})


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.xlsx").write_bytes(GOOD)

    def run(*arguments):
        try:
            status = main(arguments)
        except SystemExit as exit:
            status = exit.code
        out, err = capsys.readouterr()
        lines = [line for line in err.splitlines() if not line.endswith(" s)")]
        assert len(lines) == (status != 0 and arguments != ("doctor",))
        return status, out, "".join(lines)

    return run


def process(*arguments, **settings):
    command = [sys.executable, "-m", "xlrisk", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, check=False, **settings)


def test_version_and_help(run):
    assert run("--version") == (0, f"xlrisk {xlrisk.__version__}\n", "")
    assert "recalculate a workbook" in run()[1]


@pytest.mark.parametrize("arguments", [["calc"], ["compute"], ["install", "word"]])
def test_a_misuse_is_told_in_one_line(run, arguments):
    status, _, cause = run(*arguments)
    assert (status, cause.endswith("--help")) == (2, True)


def test_calc_prints_the_results_and_writes_nothing(run, tmp_path):
    status, out, _ = run("calc", "in.xlsx")
    assert status == 0
    assert f"H1  Capital  DELTA_NORMAL_VAR  {VAR:.4f}" in out
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [GOOD]


def test_a_refusal_fails_the_command_but_the_copy_is_written(run, tmp_path):
    (tmp_path / "bad.xlsx").write_bytes(book({"A1": "=A2", "A2": "=DELTA_NORMAL_VAR(1,1,0.01)"}))
    status, out, cause = run("calc", "bad.xlsx", "-o", "out.xlsx")
    assert status == 1
    assert cause.startswith("xlrisk: S!A2: DELTA_NORMAL_VAR: confidence")
    assert cause.endswith("(and 1 more cell)")
    assert out.endswith("Wrote out.xlsx\n")
    assert openpyxl.load_workbook("out.xlsx", data_only=True).active["A1"].value == "#VALUE!"


def test_the_users_own_errors_do_not_fail_the_command(run, tmp_path):
    (tmp_path / "own.xlsx").write_bytes(book({"A1": "=1/0", "A2": "=MYMACRO()"}))
    status, out, _ = run("calc", "own.xlsx")
    assert (status, "S!A2: the embedded engine has no function MYMACRO" in out) == (0, True)


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("old.xlsx", "already exists"),
        ("in.xlsx", "is the workbook being read"),
        ("nowhere/out.xlsx", "there is no folder nowhere"),
        (".", "is a folder"),
        ("out.csv", "must end in .xlsx"),
    ],
)
def test_a_bad_output_is_refused_and_nothing_changes(run, tmp_path, output, cause):
    (tmp_path / "old.xlsx").write_bytes(b"mine")
    status, out, told = run("calc", "in.xlsx", "-o", output)
    assert (status, out, cause in told) == (1, "", True)
    assert {path.read_bytes() for path in tmp_path.iterdir()} == {GOOD, b"mine"}


def test_force_replaces_even_the_input(run):
    assert run("calc", "in.xlsx", "-o", "in.xlsx", "--force")[0] == 0
    stored = openpyxl.load_workbook("in.xlsx", data_only=True).active["H1"].value
    assert stored == pytest.approx(VAR, rel=1e-12)


def test_a_full_disk_leaves_no_half_written_file(run, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    status, _, cause = run("calc", "in.xlsx", "-o", "out.xlsx")
    assert (status, cause) == (1, "xlrisk: cannot write out.xlsx: No space left on device")
    assert [path.name for path in tmp_path.iterdir()] == ["in.xlsx"]


def test_damage_in_a_part_that_is_only_copied_leaves_no_file(run, tmp_path):
    with zipfile.ZipFile("in.xlsx", "a") as archive:
        archive.writestr("xl/media/image1.png", b"a picture")
    source = tmp_path / "in.xlsx"
    source.write_bytes(source.read_bytes().replace(b"a picture", b"a pocture"))
    assert "damaged" in run("calc", "in.xlsx", "-o", "out.xlsx")[2]
    assert list(tmp_path.iterdir()) == [source]


@pytest.mark.parametrize("start", ["=", ""])
def test_eval_prints_a_number_that_a_program_can_read(run, start):
    status, out, _ = run("eval", f"{start}DELTA_NORMAL_VAR(1E6, 0.04, 0.99,,,4)")
    assert (status, float(out)) == (0, pytest.approx(4e5 * NormalDist().inv_cdf(0.99), rel=1e-11))


def test_eval_prints_a_whole_array(run):
    assert run("eval", "=COV_CHOLESKY({4,60;60,1000})") == (0, " 2   0\n30  10\n", "")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=DELTA_NORMAL_VAR(1,1,0.01)", "DELTA_NORMAL_VAR: confidence"),
        ("=DELTA_NORMAL_VAR(1;1;0,99)", "write it with commas"),
        ("=DELTA_NORMAL_VAR(1,1,0.99,B7)", "there is no sheet to read B7 from"),
        ("=DELTA_NORMAL_VAR(1,1,0.99", "closing bracket"),
        ("=DELTA_NORMAL_VAT(1,1,0.99)", "did you mean DELTA_NORMAL_VAR?"),
        ("=MIXTURE_VAR(1,1,0.99,normal)", "put it in quotes"),
        ('=MIXTURE_VAR(1,1,0.99,"normal)', "quote"),
        ("=1/0", "the formula gives #DIV/0!"),
        ("={1,2;3}", "rows of different lengths"),
        ("=1),(2", "did not open"),
        ("=", "empty"),
    ],
)
def test_eval_fails_with_the_cause(run, formula, cause):
    status, out, told = run("eval", formula)
    assert (status, out) == (1, "")
    assert cause in told


def test_templates_are_not_replaced_unasked(run, tmp_path):
    status, out, _ = run("templates", "mes modèles")
    first = min((tmp_path / "mes modèles").iterdir())
    assert (status, first.name in out) == (0, True)
    first.write_bytes(b"mine")
    assert "--force" in run("templates", "mes modèles")[2]
    assert first.read_bytes() == b"mine"
    assert run("templates", "mes modèles", "--force")[0] == 0
    assert zipfile.is_zipfile(first)


def test_install_and_uninstall_reach_the_host(run, tmp_path):
    assert run("install", "libreoffice", "--to", "kit")[0] == 0
    assert list(tmp_path.glob("kit/*.oxt"))
    assert run("uninstall", "libreoffice", "--to", "kit")[0] == 0
    assert not list(tmp_path.glob("kit/*.oxt"))


@pytest.mark.parametrize(("healthy", "status"), [(True, 0), (False, 1)])
def test_doctor_fails_when_something_is_wrong(run, monkeypatch, healthy, status):
    monkeypatch.setattr("xlrisk.cli.doctor.report", lambda: (["finding"], healthy))
    assert run("doctor")[:2] == (status, "finding\n")


def test_a_bad_file_is_refused_before_the_slow_imports():
    script = (
        "import sys, xlrisk.cli as c; c.main(['calc', 'LICENSE']); print('numpy' in sys.modules)"
    )
    ended = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True
    )
    assert (ended.stdout.strip(), b"not an .xlsx" in ended.stderr) == (b"False", True)


def test_a_console_that_lacks_a_character_shows_the_nearest():
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    assert b"cannot read ete ?.xlsx" in process("calc", "été €.xlsx", env=environment).stderr


@pytest.mark.parametrize("arguments", [[], pytest.param(["eval", "=1"], marks=pytest.mark.slow)])
def test_a_closed_pipe_is_no_failure(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    ended = process(*arguments, stdout=writer)
    os.close(writer)
    assert (ended.returncode, b"Error" in ended.stderr) == (0, False)
