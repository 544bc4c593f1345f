"""Fixing an .xlsx file in which Calc has saved a function under a name that Excel lacks."""

import os
import zipfile
from pathlib import Path

from xlrisk.errors import CommandError
from xlrisk.files.archives import pack, unpack
from xlrisk.files.atomic import write_atomically
from xlrisk.hosts.libreoffice.addin.formulas import WHY, WHY_WITHOUT_CELL
from xlrisk.hosts.xlsx.function_names import with_calls_renamed
from xlrisk.udfs.catalogue import FUNCTIONS

_PLAIN_NAMES = {name: name for name in FUNCTIONS} | {WHY_WITHOUT_CELL: WHY}


def write_plain_names(path: Path) -> None:
    """Rewrite, in one step, a file that Calc has just written."""
    try:
        saved = path.stat()
        parts = unpack(path.read_bytes())
        fixed = with_calls_renamed(parts, _PLAIN_NAMES)
        if fixed != parts:
            write_atomically(path, pack(fixed))
            # Else the next save would warn that somebody else has changed the file.
            os.utime(path, ns=(saved.st_atime_ns, saved.st_mtime_ns))
    except zipfile.BadZipFile as error:
        raise CommandError(f"{path} has a password; save it without one") from error
    except OSError as error:
        raise CommandError(f"cannot rewrite {path}: {error.strerror or error}") from error
