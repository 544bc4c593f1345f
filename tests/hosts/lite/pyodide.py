"""The real Pyodides that .ci/pyodide/set-up makes."""

import os
import shutil
import subprocess
from pathlib import Path

from tests.libreoffice import require

OLDER, NEWER = "0.27", "314"


def run_module(version, folder, *command, timeout):
    """`python -m` in that Pyodide, which sees only `folder`."""
    runtimes = os.environ.get("XLRISK_PYODIDE")
    require(shutil.which("node"), "Node is not installed")
    require(
        runtimes and Path(runtimes, version, "python").is_file(),
        "XLRISK_PYODIDE must name a folder that .ci/pyodide/set-up has filled",
    )
    return subprocess.run(
        [Path(runtimes, version, "python").absolute(), "-m", *command],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=timeout,
    )
