"""Lite's main.py in each Pyodide over the same file in this Python, in CPU time.

XLRISK_PYODIDE must name a folder that .ci/pyodide/set-up has filled.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Figure, ratio
from xlrisk.hosts.lite.bundle import main_py


def run() -> Iterator[Figure]:
    yield Figure("Characters in main.py", len(main_py()))
    pythons = sorted(Path(os.environ.get("XLRISK_PYODIDE", os.devnull)).absolute().glob("*/python"))
    if not pythons:
        print("The times are left out, as XLRISK_PYODIDE names no Pyodide.", file=sys.stderr)
        return
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.py").write_text(main_py(), encoding="utf-8")
        shutil.copy(Path(__file__).with_name("calls.py"), folder)
        native = _seconds(sys.executable, folder)
        for python in pythons:
            for label, seconds in _seconds(python, folder).items():
                yield ratio(f"Pyodide {python.parent.name}: {label}", seconds, native[label])


def _seconds(python: str | Path, folder: str) -> dict[str, float]:
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return json.loads(subprocess.check_output([python, "-m", "calls"], cwd=folder, env=environment))
