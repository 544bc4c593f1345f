"""What the installers share: files that are written and removed with care, and findings."""

import contextlib
import enum
import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from xlrisk.errors import CommandError
from xlrisk.files.atomic import write_atomically


class Status(enum.Enum):
    """ABSENT is for what is not installed and need not be. Only PROBLEM is unhealthy."""

    OK = "ok"
    ABSENT = "not installed"
    PROBLEM = "problem"


@dataclass(frozen=True)
class Finding:
    """One thing that `xlrisk doctor` reports, and what to do about it, in plain sentences."""

    status: Status
    text: str
    fix: str = ""


def home() -> Path:
    """The folder for the user's own xlrisk settings and receipts."""
    return Path.home() / ".xlrisk"


@dataclass(frozen=True)
class Installation:
    """A set of files, known to be ours by a receipt that holds the digest of each.

    The receipt lies in `folder`. The files may lie anywhere; those under `folder` are listed
    relative to it, so that the folder can be moved.
    """

    host: str
    folder: Path

    @property
    def receipt(self) -> Path:
        return self.folder.absolute() / f".xlrisk-{self.host}.json"

    def write(self, files: Mapping[Path, bytes]) -> None:
        """Write `files`, and remove those of an earlier install that are no longer wanted.

        Nothing is written if a file that is the user's, or that they changed, is in the way.
        """
        wanted = {path.absolute(): content for path, content in files.items()}
        with _plain_errors():
            digests = self._read_receipt()
            for path, content in wanted.items():
                if path.exists() and _digest_of(path) not in (digests.get(path), _digest(content)):
                    cause = "was changed after the install" if path in digests else "is not ours"
                    raise CommandError(
                        f"{path} {cause}, so xlrisk leaves it alone; "
                        "move or delete it, then install again"
                    )
            self.receipt.parent.mkdir(parents=True, exist_ok=True)
            for path, content in wanted.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                # A program may hold the file open, which matters only if it must change.
                if _digest_of(path) != _digest(content):
                    write_atomically(path, content)
                # After each file, so that an install that fails halfway can be run again.
                digests[path] = _digest(content)
                self._write_receipt(digests)
            for path in digests.keys() - wanted.keys():
                if _digest_of(path) == digests.pop(path):
                    self._delete(path)
            self._write_receipt(digests)

    def remove(self) -> list[str]:
        """Delete the files that are still as we wrote them. Returns lines that say what it did."""
        lines = []
        with _plain_errors():
            for path, digest in self._read_receipt().items():
                if _digest_of(path) == digest:
                    self._delete(path)
                    lines.append(f"Removed {path}")
                elif path.exists():
                    lines.append(f"Kept {path}, which was changed after xlrisk wrote it")
            self.receipt.unlink(missing_ok=True)
        return lines or [f"Nothing to remove: xlrisk has installed no {self.host} files there"]

    def files(self) -> list[Path]:
        """The files that were installed. Empty if there is no such installation."""
        with _plain_errors():
            return list(self._read_receipt())

    def damaged(self) -> list[Path]:
        """The installed files that are now missing or changed."""
        with _plain_errors():
            digests = self._read_receipt()
            return [path for path, digest in digests.items() if _digest_of(path) != digest]

    def _read_receipt(self) -> dict[Path, str]:
        try:
            listed = json.loads(self.receipt.read_bytes())
        except (FileNotFoundError, ValueError):
            # With a damaged receipt no file is known to be ours, which is the safe side.
            return {}
        if not isinstance(listed, dict):
            return {}
        return {self.receipt.parent / name: str(digest) for name, digest in listed.items()}

    def _write_receipt(self, digests: Mapping[Path, str]) -> None:
        base = self.receipt.parent
        listed = {
            (path.relative_to(base) if path.is_relative_to(base) else path).as_posix(): digest
            for path, digest in digests.items()
        }
        write_atomically(self.receipt, json.dumps(listed, indent=1).encode())

    def _delete(self, path: Path) -> None:
        path.unlink()
        for folder in path.parents:
            if self.receipt.parent not in folder.parents or any(folder.iterdir()):
                break
            folder.rmdir()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _digest_of(path: Path) -> str:
    return _digest(path.read_bytes()) if path.is_file() else "no file"


@contextlib.contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(f"cannot use {error.filename}: {error.strerror or error}") from error
