"""Writing files so that a failure leaves nothing half-written."""

import os
import shutil
import uuid
from pathlib import Path

from xlrisk.errors import CommandError


def write_atomically(path: Path, content: bytes) -> None:
    """Create or replace `path` in one step. The caller has decided that it may."""
    target = path.resolve()
    draft = target.with_name(f".xlrisk-{uuid.uuid4().hex}.tmp")
    try:
        try:
            with draft.open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise CommandError(f"cannot write {path}: {error.strerror or error}") from error
