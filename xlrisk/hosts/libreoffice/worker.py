"""The process that computes for Calc. addin/link.py is the other end of its pipes."""

import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from xlrisk.cells.values import REFUSED, CellError, Cells
from xlrisk.errors import CommandError
from xlrisk.hosts.libreoffice.addin.link import FIX_SAVED_FILE, PICKLE_PROTOCOL, WORKING
from xlrisk.hosts.libreoffice.addin.values import error_value
from xlrisk.hosts.libreoffice.saved_files import write_plain_names
from xlrisk.hosts.xlsx.addresses import Cell
from xlrisk.udfs.catalogue import FUNCTIONS
from xlrisk.udfs.xlwings_udf import sheet_answer

_HEARTBEAT_SECONDS = 1


def evaluate(
    name: str, arguments: list[Cells], first_cells: dict[int, tuple[str, int, int]] | None = None
) -> tuple[Any, str | None]:
    """The rows as Calc takes them, and the cause if they are a refusal.

    `first_cells` has a sheet, a row and a column by an argument's place. An extension that the
    first release installed sends none.
    """
    if name in FUNCTIONS:
        known = {place: str(Cell(*first)) for place, first in (first_cells or {}).items()}
        addresses = [known.get(place) for place in range(len(arguments))]
        rows, cause = sheet_answer(FUNCTIONS[name], arguments, addresses)
    else:
        rows = [[REFUSED]]
        cause = f"{name}: the extension is out of date; run `xlrisk install libreoffice`"
    return tuple(tuple(map(_calc_value, row)) for row in rows), cause


def fix_saved_file(path: str) -> str | None:
    """What went wrong, if anything."""
    try:
        write_plain_names(Path(path))
    except CommandError as error:
        return str(error)
    return None


def _calc_value(cell: Any) -> float | str:
    if isinstance(cell, CellError):
        return error_value(cell)
    return str(cell) if isinstance(cell, str) else float(cell)


class _Replies:
    """The standard output, kept from stray prints, with a heartbeat while `busy` is set."""

    def __init__(self) -> None:
        self.busy = threading.Event()
        self._lock = threading.Lock()
        self._pipe = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        threading.Thread(target=self._beat, daemon=True).start()

    def send(self, message: Any) -> None:
        with self._lock:
            try:
                self._pipe.write(pickle.dumps(message, PICKLE_PROTOCOL))
                self._pipe.flush()
            except OSError:
                # Calc has gone, so a long calculation must not go on.
                os._exit(0)

    def _beat(self) -> None:
        while self.busy.wait():
            time.sleep(_HEARTBEAT_SECONDS)
            if self.busy.is_set():
                self.send(WORKING)


def serve() -> None:
    operations: dict[str, Callable[..., Any]] = {
        "evaluate": evaluate,
        FIX_SAVED_FILE: fix_saved_file,
    }
    replies = _Replies()
    replies.send("ready")
    requests: Any = sys.stdin.buffer
    while requests.peek(1):
        replies.busy.set()
        operation, *arguments = pickle.load(requests)
        replies.send(operations[operation](*arguments))
        replies.busy.clear()


if __name__ == "__main__":
    serve()
