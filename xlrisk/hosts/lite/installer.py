"""Writing the folder of files for xlwings Lite, removing it, and saying whether it is current."""

from collections.abc import Mapping
from pathlib import Path

from xlrisk.files.installation import Finding, Installation, Status
from xlrisk.hosts.lite.bundle import FILES, main_py, requirements_txt
from xlrisk.hosts.lite.workbook import with_code

REINSTALL = "Run `xlrisk install lite`, and paste the new main.py into your own workbooks."


def install(to: Path | None, workbooks: Mapping[str, bytes]) -> list[str]:
    """Each of `workbooks`, given by its file name, is written with the code inside it."""
    installation = _installation(to)
    main, requirements, steps = main_py(), requirements_txt(), FILES.fill("steps.txt")
    files = {
        "main.py": main.encode(),
        "requirements.txt": requirements.encode(),
        "STEPS.txt": f"{steps}\n".encode(),
    }
    for name, workbook in workbooks.items():
        files[name] = with_code(workbook, main, requirements)
    installation.write({installation.folder / name: content for name, content in files.items()})
    return [f"Wrote to {installation.folder}: {', '.join(files)}", "", *steps.splitlines()]


def uninstall(to: Path | None) -> list[str]:
    return _installation(to).remove()


def diagnose() -> list[Finding]:
    installation = _installation(None)
    main = installation.folder / "main.py"
    if not installation.files():
        fix = "For Excel on Mac or the web, run `xlrisk install lite`."
        return [Finding(Status.ABSENT, "The files for xlwings Lite have not been written.", fix)]
    # Only main.py is judged: the workbooks beside it are there to be changed.
    if not main.is_file():
        return [Finding(Status.PROBLEM, f"{main}, for xlwings Lite, is missing.", REINSTALL)]
    if main in installation.damaged():
        text = f"{main}, for xlwings Lite, was changed after it was written."
        return [Finding(Status.PROBLEM, text, f"Move or delete it. {REINSTALL}")]
    if main.read_bytes() != main_py().encode():
        text = f"{main}, for xlwings Lite, is from another version of xlrisk."
        return [Finding(Status.PROBLEM, text, REINSTALL)]
    return [Finding(Status.OK, f"The files for xlwings Lite are in {installation.folder}.")]


def _installation(to: Path | None) -> Installation:
    # Not under the hidden settings folder, as the user must find these files and open them.
    return Installation("lite", to or Path.home() / "xlrisk-lite")
