"""Putting the add-in where Excel loads it, removing it, and saying what is wrong with it."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from xlrisk.errors import CommandError
from xlrisk.files.installation import Finding, Installation, Status, home
from xlrisk.hosts.excel.addin import FILE_NAME, build_addin, python_of
from xlrisk.hosts.excel.interpreter import Interpreter, start_failure

_REINSTALL = "Close Excel and run `xlrisk install excel`."


def install(to: Path | None) -> list[str]:
    interpreter = Interpreter.current()
    folder = to or _startup_folder()
    if folder is None:
        raise CommandError(
            "the Excel add-in needs Windows; for Excel on Mac or the web run "
            "`xlrisk install lite`, or give --to DIR to write the file only"
        )
    if to is None and (failure := start_failure(interpreter.python)):
        raise CommandError(
            f"Excel could not load xlrisk with {interpreter.python} ({failure}); "
            "install xlrisk into that Python, with `pip install .` in the downloaded folder"
        )
    with _advising_to_close_excel():
        _installation(to).write({folder / FILE_NAME: build_addin(interpreter)})
    copy = r"Copy it to %APPDATA%\Microsoft\Excel\XLSTART. " if to else ""
    return [
        f"Wrote {folder / FILE_NAME}, which runs {interpreter.python}",
        f"{copy}Restart Excel, then type =XLRISK_VERSION() in a cell.",
    ]


def uninstall(to: Path | None) -> list[str]:
    with _advising_to_close_excel():
        return _installation(to).remove()


def diagnose() -> list[Finding]:
    installation = _installation(None)
    files = installation.files()
    if not files:
        return [_finding_without_receipt()]
    addin = files[0]
    if not addin.exists():
        return [Finding(Status.PROBLEM, f"The Excel add-in {addin} is missing.", _REINSTALL)]
    if installation.damaged():
        text = f"The Excel add-in {addin} was changed after it was installed."
        return [Finding(Status.PROBLEM, text, f"Delete it. {_REINSTALL}")]
    return [_finding_for(addin)]


def _finding_without_receipt() -> Finding:
    folder = _startup_folder()
    if folder is None:
        return Finding(Status.ABSENT, "The Excel add-in is for Windows only.")
    if (folder / FILE_NAME).exists():
        return _finding_for(folder / FILE_NAME)
    return Finding(Status.ABSENT, "The Excel add-in is not installed.", _REINSTALL)


def _finding_for(addin: Path) -> Finding:
    content = addin.read_bytes()
    python = python_of(content)
    if not python:
        text = f"{addin} is not an add-in that xlrisk built."
        return Finding(Status.PROBLEM, text, f"Delete it. {_REINSTALL}")
    if failure := start_failure(python):
        text = f"The Excel add-in runs {python}, which cannot load xlrisk: {failure}."
        return Finding(Status.PROBLEM, text, _REINSTALL)
    current = Interpreter.current()
    if python == current.python and content != build_addin(current):
        text = "The Excel add-in was built for another version of xlrisk or xlwings."
        return Finding(Status.PROBLEM, text, _REINSTALL)
    if python == current.python and (failure := current.dll_failure()):
        fix = "Install xlrisk again, or use xlwings Lite if your company blocks the file."
        return Finding(Status.PROBLEM, f"The Excel add-in needs {failure}.", fix)
    return Finding(
        Status.OK,
        f"The Excel add-in is {addin}, and runs {python}.",
        "If Excel shows #NAME?, restart it, and check that File > Options > Trust Center allows "
        "add-ins and trusted locations.",
    )


def _installation(to: Path | None) -> Installation:
    # The receipt must not lie in XLSTART, where Excel opens every file.
    return Installation("excel", to or home())


def _startup_folder() -> Path | None:
    if sys.platform != "win32":
        return None
    roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
    return Path(roaming, "Microsoft", "Excel", "XLSTART")


@contextlib.contextmanager
def _advising_to_close_excel() -> Iterator[None]:
    try:
        yield
    except CommandError as error:
        if isinstance(error.__cause__, PermissionError):
            raise CommandError(f"{error}; if Excel is open, close it and try again") from error
        raise
