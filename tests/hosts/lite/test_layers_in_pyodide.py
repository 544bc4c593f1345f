"""The tests of the layers that run inside Lite, in the older Pyodide.

They are trimmed by one rule: every plain test runs, and none that is marked slow.
"""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.hosts.lite.pyodide import OLDER, run_module
from tests.support import ROOT

LAYERS = ("risk", "cells", "udfs")
SHARES = 2


def run_tests(files):
    # Pyodide cannot redirect file descriptors, as pytest's usual capture does.
    options = ["-q", "--tb=short", "--capture=sys", "-p", "no:cacheprovider", "-m", "not slow"]
    return run_module(OLDER, ROOT, "pytest", *options, *files, timeout=1500)


@pytest.mark.slow
def test_the_plain_tests_of_risk_cells_and_udfs_pass():
    paths = (path for layer in LAYERS for path in (ROOT / "tests" / layer).rglob("test_*.py"))
    files = sorted(path.relative_to(ROOT).as_posix() for path in paths)
    with ThreadPoolExecutor(SHARES) as pool:
        runs = list(pool.map(run_tests, [files[share::SHARES] for share in range(SHARES)]))
    if any(run.returncode for run in runs):
        pytest.fail("\n".join(run.stdout for run in runs), pytrace=False)
