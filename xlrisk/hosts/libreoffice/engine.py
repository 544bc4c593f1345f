"""Recalculating workbooks in a real, headless Calc. addin/batch.py is the part inside it."""

import concurrent.futures
import contextlib
import os
import pickle
import secrets
import signal
import subprocess
import sys
import tempfile
import threading
import time
from multiprocessing.connection import Connection, Listener
from pathlib import Path
from typing import Any, Self

from xlrisk.cells.values import CellError
from xlrisk.errors import CommandError
from xlrisk.hosts.libreoffice.addin.link import PICKLE_PROTOCOL, PIPE_KEY_VARIABLE, PIPE_VARIABLE
from xlrisk.hosts.libreoffice.computed_values import recalculation_from
from xlrisk.hosts.libreoffice.extension import TEMPLATES, extension_files
from xlrisk.hosts.libreoffice.programs import office_environment, require_program
from xlrisk.hosts.xlsx.formulas.implicit_intersection import intersection_cause
from xlrisk.hosts.xlsx.recalculation import Recalculation
from xlrisk.hosts.xlsx.workbook import Workbook

_START_SECONDS = 120
_QUIT_SECONDS = 10


def recalculate(book: Workbook) -> Recalculation:
    with Calc() as calc:
        return calc.recalculate(book)


def private_command(folder: Path) -> list[str]:
    """Set up in `folder` a profile with the extension. Returns the command that runs Calc on it.

    The extension stands in for those that come with LibreOffice, which needs no registration and
    so works for root too. Extensions that are installed for all users are left out.
    """
    files = {f"bundled/xlrisk/{name}": content for name, content in extension_files().items()}
    settings = "registrymodifications.xcu"
    files[f"profile/user/{settings}"] = TEMPLATES.fill(settings).encode()
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return [
        str(require_program("soffice")),
        "--headless",
        "--norestore",
        f"-env:UserInstallation={(folder / 'profile').as_uri()}",
        f"-env:BUNDLED_EXTENSIONS={(folder / 'bundled').as_uri()}",
        f"-env:UNO_SHARED_PACKAGES_CACHE={(folder / 'shared').as_uri()}",
    ]


def private_environment(folder: Path) -> dict[str, str]:
    """Sends to `folder` also what LibreOffice writes outside its profile."""
    places = ("TMPDIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME")
    return office_environment() | dict.fromkeys(places, str(folder))


class Calc:
    """A context in which one Calc process recalculates any number of workbooks."""

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as stack:
            folder = tempfile.TemporaryDirectory(prefix="xlrisk-", ignore_cleanup_errors=True)
            self._folder = Path(stack.enter_context(folder))
            key = secrets.token_bytes(32)
            listener = stack.enter_context(Listener(authkey=key))
            self._process = self._start(str(listener.address), key)
            stack.callback(self._kill)
            self._pipe = self._accept(listener)
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        with self._cleanup, contextlib.suppress(subprocess.TimeoutExpired):
            self._pipe.close()
            # After Ctrl+C, Calc may be deep in a calculation that is not worth waiting for.
            self._process.wait(0 if failure else _QUIT_SECONDS)

    def recalculate(self, book: Workbook) -> Recalculation:
        """Compute every formula afresh, from a copy of the file."""
        path = self._folder / "book.xlsx"
        path.write_bytes(book.content)
        areas = [formula.area for formula in book.formulas]
        corners = [(a.sheet, a.left - 1, a.top - 1, a.right - 1, a.bottom - 1) for a in areas]
        faults = [intersection_cause(book, formula) for formula in book.formulas]
        outcomes = dict(zip(areas, self._ask((str(path), corners, faults)), strict=True))
        return recalculation_from(
            book,
            {area: _with_errors(rows) for area, (rows, _) in outcomes.items()},
            {area.first: cause for area, (_, cause) in outcomes.items() if cause},
        )

    def _ask(self, request: Any) -> Any:
        try:
            self._pipe.send_bytes(pickle.dumps(request, PICKLE_PROTOCOL))
            reply = pickle.loads(self._pipe.recv_bytes())
        except (EOFError, OSError) as error:
            raise CommandError("LibreOffice stopped while it computed the workbook") from error
        if isinstance(reply, str):
            raise CommandError(f"LibreOffice could not compute the workbook: {reply}")
        return reply

    def _start(self, address: str, key: bytes) -> subprocess.Popen[bytes]:
        ours = {PIPE_VARIABLE: address, PIPE_KEY_VARIABLE: key.hex()}
        return subprocess.Popen(
            [*private_command(self._folder), "service:org.xlrisk.Batch?serve"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=private_environment(self._folder) | ours,
            start_new_session=True,
        )

    def _accept(self, listener: Listener) -> Connection:
        # In a thread, because accept() cannot be given a time limit.
        accepted: concurrent.futures.Future[Any] = concurrent.futures.Future()
        threading.Thread(target=lambda: accepted.set_result(listener.accept()), daemon=True).start()
        give_up = time.monotonic() + _START_SECONDS
        while self._process.poll() is None and time.monotonic() < give_up:
            with contextlib.suppress(TimeoutError):
                return accepted.result(0.1)
        raise CommandError("LibreOffice did not start; check that it opens by itself")

    def _kill(self) -> None:
        """`soffice` is a launcher, so its children must be stopped too."""
        if self._process.poll() is not None:
            return
        if sys.platform == "win32":
            command = ["taskkill", "/F", "/T", "/PID", str(self._process.pid)]
            subprocess.run(command, capture_output=True)
        else:
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()


def _with_errors(rows: list[list[Any]]) -> list[list[Any]]:
    return [[CellError(*cell) if isinstance(cell, tuple) else cell for cell in row] for row in rows]
