import dataclasses
import subprocess

import pytest

from tests.libreoffice import require_libreoffice
from tests.templates.books import content, differences, recalculated, stored
from xlrisk.hosts.embedded import recalculate
from xlrisk.hosts.libreoffice.engine import private_environment
from xlrisk.hosts.libreoffice.programs import find_program
from xlrisk.udfs.catalogue import FUNCTIONS


def failures(found):
    rows = zip(found.value("checked"), found.value("outcomes"), strict=True)
    return {label: outcomes for (label,), outcomes in rows if "FAIL" in outcomes}


def assert_passes(found):
    assert failures(found) == {}
    assert found.value("verdict").startswith("PASS")
    assert found.value("status") == "OK"
    changed = differences(stored("self-check"), found.values)
    assert [cell for cell in changed if cell.sheet == "Examples" and cell.row > 3] == []


def test_it_passes_in_the_embedded_engine():
    assert_passes(recalculated("self-check"))


@pytest.mark.slow
def test_it_passes_in_libreoffice(in_libreoffice):
    assert_passes(in_libreoffice(content("self-check")))


def test_the_stored_values_never_read_as_a_pass():
    # On Examples, "pass" is also a backtest's verdict.
    cells = stored("self-check").items()
    texts = [
        v for cell, v in cells if isinstance(v, str) and (cell.sheet, v) != ("Examples", "pass")
    ]
    assert [t for t in texts if t.lower().startswith(("pass", "status: ok"))] == []
    assert sum(text.startswith("NOT CHECKED") for text in texts) >= 1


def test_every_call_is_made_again_on_opening():
    found = recalculated("self-check")
    formulas = {formula.area: formula.text for formula in found.book.formulas}
    calls = [formulas[result.area] for result in found.results if result.area.sheet == "Examples"]
    assert len(calls) > len(FUNCTIONS)
    assert all("ISLOGICAL(fresh)" in call for call in calls)
    assert "ISNUMBER(NOW())" in formulas.values()


@pytest.mark.slow
def test_a_wrong_number_and_a_missing_refusal_fail(monkeypatch):
    right = FUNCTIONS["DELTA_GED_VAR"].call
    faults = {
        "DELTA_GED_VAR": lambda *args: right(*args) * 1.0001,
        "RISK_AGGREGATE": lambda *args: FUNCTIONS["RISK_AGGREGATE"].example.expected,
    }
    for name, call in faults.items():
        monkeypatch.setitem(FUNCTIONS, name, dataclasses.replace(FUNCTIONS[name], call=call))
    found = recalculate(content("self-check"))
    assert failures(found) == {"DELTA_GED_VAR": ["FAIL"] * 2, "RISK_AGGREGATE": ["pass", "FAIL"]}
    assert found.value("verdict").startswith("FAIL")


@pytest.mark.slow
def test_a_saved_pass_fails_on_opening_in_libreoffice_without_xlrisk(tmp_path):
    require_libreoffice()
    book = tmp_path / "passed.xlsx"
    book.write_bytes(recalculated("self-check").stored())
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [find_program("soffice"), profile, "--headless", "--convert-to", "csv", book]
    private = private_environment(tmp_path)
    subprocess.run(command, cwd=tmp_path, env=private, check=True, capture_output=True, timeout=120)
    first_sheet = book.with_suffix(".csv").read_text(encoding="latin-1")
    assert "FAIL: xlrisk is missing" in first_sheet
    assert "PASS" not in first_sheet
