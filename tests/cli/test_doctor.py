import sys

import pytest

from xlrisk.cli import doctor
from xlrisk.errors import CommandError
from xlrisk.hosts import libreoffice, lite


@pytest.fixture(autouse=True)
def empty_home(tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE", "APPDATA"):
        monkeypatch.setenv(variable, str(tmp_path))


def test_nothing_installed_is_healthy_and_nothing_is_written(tmp_path):
    lines, healthy = doctor.report()
    assert healthy
    assert sum(line.startswith("not installed") for line in lines) == 3
    assert list(tmp_path.iterdir()) == []


def test_a_host_that_cannot_be_checked_does_not_hide_the_others(monkeypatch):
    def fail():
        raise CommandError("no access")

    monkeypatch.setattr(lite, "diagnose", fail)
    lines, healthy = doctor.report()
    assert not healthy
    assert [line.split()[0] for line in lines if "no access" in line] == ["problem"]
    assert any(libreoffice.diagnose()[0].text in line for line in lines)


def test_a_broken_library_is_reported_with_its_fix(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlrisk.udfs.catalogue", None)
    lines, healthy = doctor.report()
    assert not healthy
    assert "cannot be loaded" in lines[1]
    assert "pip install ." in lines[2]
