"""One headless Calc for all the slow tests that need it."""

import os
from pathlib import Path

import pytest

from xlrisk.hosts.libreoffice.engine import Calc
from xlrisk.hosts.libreoffice.programs import find_program
from xlrisk.hosts.xlsx.reading import read_workbook

# On Linux it has UNO, and every user may run it.
SYSTEM_PYTHON = Path("/usr/bin/python3")


def require(condition, reason):
    """Skip on a machine that lacks something. In CI, which must have it, fail."""
    if not condition:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def require_libreoffice():
    require(find_program("soffice"), "LibreOffice is not installed")


@pytest.fixture(scope="session")
def in_libreoffice():
    """A function from a workbook's path or bytes to its Recalculation in Calc."""
    require_libreoffice()
    with Calc() as calc:
        yield lambda source: calc.recalculate(read_workbook(source))
