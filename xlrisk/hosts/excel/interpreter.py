"""The Python that the add-in starts, and the DLL of xlwings that starts it."""

import ctypes
import importlib.metadata
import subprocess
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

from xlrisk.errors import CommandError

SERVER_MODULE = "xlrisk.hosts.excel.server"
SERVER_ENTRY = "answer_at"
REINSTALL = "close Excel and run install-excel.cmd or `xlrisk install excel` again"
# Neither PYTHONPATH nor Excel's current folder, often a workbook's, may supply modules.
ISOLATION = ("-E", "-P")
START_SECONDS = 120
# A call that every release answers. A broken library may load, and crash only when it computes.
TRIAL_CALL = "raise SystemExit(answer('DELTA_NORMAL_VAR', 1.0, 1.0, 0.99)[0][0] or 0)"
CODE_PAGE = "mbcs" if sys.platform == "win32" else "utf-8"


@dataclass(frozen=True)
class Interpreter:
    python: str
    dll_folder: str
    xlwings_version: str

    @classmethod
    def current(cls) -> "Interpreter":
        xlwings = importlib.metadata.distribution("xlwings")
        dlls = [file for file in xlwings.files or () if file.suffix == ".dll"]
        # Only the Windows build has the DLLs; the default is where it would put them.
        folder = Path(dlls[0].locate()).resolve().parent if dlls else sysconfig.get_path("data")
        return cls(_path_for_dll(sys.executable), str(folder), xlwings.version)

    @property
    def command(self) -> str:
        """The DLL runs this with no shell, and puts a class id of its own for $(CLSID)."""
        serve = "import xlwings; xlwings.serve('$(CLSID)')"
        return f'"{self.python}" {" ".join(ISOLATION)} -c "{serve}"'

    def dll_failure(self) -> str | None:
        """Why Windows cannot load the DLL. None if it can, and on other systems."""
        if sys.platform != "win32":
            return None
        bits = 64 if sys.maxsize > 2**32 else 32
        dll = Path(self.dll_folder, f"xlwings{bits}-{self.xlwings_version}.dll")
        try:
            ctypes.WinDLL(str(dll))
        except OSError as error:
            return f"{dll}, which cannot be loaded: {error.strerror or 'it is missing'}"
        return None


def start_failure(python: str) -> str | None:
    """Why `python`, started as the add-in starts it, cannot compute with xlrisk. None if it can."""
    try:
        run = subprocess.run(
            [python, *ISOLATION, "-c", f"from {SERVER_MODULE} import answer; {TRIAL_CALL}"],
            capture_output=True,
            text=True,
            errors="replace",
            timeout=START_SECONDS,
        )
    except OSError as error:
        return error.strerror or str(error)
    except subprocess.TimeoutExpired:
        return f"no answer within {START_SECONDS} seconds"
    if run.returncode == 0:
        return None
    return run.stderr.strip().rpartition("\n")[2] or f"exit code {run.returncode}"


def _path_for_dll(python: str) -> str:
    """A name for the program that survives the DLL: its own, or else its short (8.3) one."""
    if not _survives_dll(python) and sys.platform == "win32":
        import win32api

        python = win32api.GetShortPathName(python)
    if not _survives_dll(python):
        raise CommandError(
            f"Excel cannot start {python} because of a character in its path; "
            "install xlrisk in a folder with a plain name, such as C:\\xlrisk"
        )
    return python


def _survives_dll(path: str) -> bool:
    """The DLL takes `$(` for a macro, and its command line in the system's code page."""
    try:
        path.encode(CODE_PAGE)
    except UnicodeEncodeError:
        return False
    return "$(" not in path
