"""Registering the extension with LibreOffice, removing it, and saying what is wrong with it."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

from xlrisk.errors import CommandError
from xlrisk.files.archives import pack, unpack
from xlrisk.files.installation import Finding, Installation, Status, home
from xlrisk.hosts.libreoffice.addin.link import Worker, WorkerError
from xlrisk.hosts.libreoffice.extension import (
    IDENTIFIER,
    SETTINGS_FILE,
    extension_files,
    worker_settings,
)
from xlrisk.hosts.libreoffice.programs import (
    GET_LIBREOFFICE,
    find_program,
    office_environment,
    require_program,
)

FILE_NAME = "xlrisk.oxt"
REINSTALL = "Close LibreOffice and run `xlrisk install libreoffice`."
_TRY_IT = "Restart LibreOffice, then type =XLRISK_VERSION() in a cell."
_UNOPKG_SECONDS = 300


def install(to: Path | None) -> list[str]:
    if to is None:
        require_program("unopkg")
    installation = _installation(to)
    path = installation.folder / FILE_NAME
    installation.write({path: pack(extension_files())})
    wrote = f"Wrote {path}, which runs {worker_settings()['command'][0]}"
    if to is not None:
        return [wrote, f"Add it in LibreOffice under Tools > Extensions. {_TRY_IT}"]
    _change_registration("add", "--force", path.as_uri())
    if not _is_root():
        return [wrote, f"Added it to LibreOffice. {_TRY_IT}"]
    return [
        wrote,
        f"Added it to LibreOffice for all users, as you are root. {_TRY_IT}",
        "A user who may not run that Python needs an install of their own.",
    ]


def uninstall(to: Path | None) -> list[str]:
    installation = _installation(to)
    if to is None and installation.files() and find_program("unopkg") and _is_registered():
        _change_registration("remove", IDENTIFIER)
        return ["Removed the extension from LibreOffice", *installation.remove()]
    return installation.remove()


def diagnose() -> list[Finding]:
    installation = _installation(None)
    path = installation.folder / FILE_NAME
    if find_program("unopkg") is None:
        return [
            Finding(Status.ABSENT, "LibreOffice was not found.", f"To use it, {GET_LIBREOFFICE}.")
        ]
    if not installation.files():
        return [Finding(Status.ABSENT, "The LibreOffice extension is not installed.", REINSTALL)]
    if installation.damaged():
        text = f"The LibreOffice extension {path} is missing or was changed."
        return [Finding(Status.PROBLEM, text, f"Delete it if it is there. {REINSTALL}")]
    if not _is_registered():
        text = "LibreOffice does not have the extension, or it is switched off."
        return [Finding(Status.PROBLEM, text, REINSTALL)]
    return [_state_of(unpack(path.read_bytes()))]


def _state_of(files: dict[str, bytes]) -> Finding:
    settings = json.loads(files[SETTINGS_FILE])["worker"]
    worker = Worker(**settings)
    try:
        ((version,),), _ = worker.ask("evaluate", "XLRISK_VERSION", [])
    except WorkerError as error:
        return Finding(Status.PROBLEM, f"The LibreOffice extension {error}.", REINSTALL)
    finally:
        worker.stop()
    python = settings["command"][0]
    if python == worker_settings()["command"][0] and files != extension_files():
        text = "The LibreOffice extension was built for another version of xlrisk."
        return Finding(Status.PROBLEM, text, REINSTALL)
    return Finding(Status.OK, f"The LibreOffice extension runs xlrisk {version} with {python}.")


def _installation(to: Path | None) -> Installation:
    return Installation("libreoffice", to or home())


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _is_registered() -> bool:
    return "is registered: yes" in _unopkg("list", IDENTIFIER).stdout.partition("Media-Type")[0]


def _change_registration(action: str, *arguments: str) -> None:
    run = _unopkg(action, *arguments)
    if run.returncode != 0:
        said = " ".join(f"{run.stdout} {run.stderr}".split())
        raise CommandError(
            f"LibreOffice could not {action} the extension ({said}); close it and try again"
        )


def _unopkg(action: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    # unopkg lets root manage only the extensions of all users.
    scope = ["--shared"] if _is_root() else []
    try:
        # It leaves its temporary files behind.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            return subprocess.run(
                [require_program("unopkg"), action, *scope, *arguments],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                env=office_environment() | {"TMPDIR": scratch},
                timeout=_UNOPKG_SECONDS,
            )
    except subprocess.TimeoutExpired as error:
        raise CommandError("LibreOffice does not answer; close it and try again") from error
