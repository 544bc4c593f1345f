"""Calc's end of the pipes to the worker, the lasting process that runs xlrisk's own Python.

Messages are pickles. The worker sends WORKING every second while it is busy, so that one that is
stuck can be told from one that is slow.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import subprocess
import tempfile
import threading
import time
from typing import Any

# Both Pythons read this version.
PICKLE_PROTOCOL = 4
WORKING = "working"
# An extension that an earlier release installed asks by this name.
FIX_SAVED_FILE = "mend_saved_file"
# Where a headless Calc finds the pipe to the command that started it.
PIPE_VARIABLE = "XLRISK_CALC_PIPE"
PIPE_KEY_VARIABLE = "XLRISK_CALC_PIPE_KEY"
_ENDED = object()
# A first import, with a virus scanner reading along, is slow.
_START_SECONDS = 60
_PAUSE_SECONDS = 30


class WorkerError(Exception):
    """The worker gave no answer. The text has the cause."""


class _LostError(WorkerError):
    """The worker died or is stuck, and another may do better."""


class Worker:
    """Answers one request at a time, starting the process when there is none.

    It gives up on a process after `silence` seconds without a sign of life, and on a request
    after `deadline` seconds.
    """

    def __init__(
        self, command: list[str], environment: dict[str, str], silence: float, deadline: float
    ) -> None:
        self._command = command
        self._environment = environment
        self._silence = silence
        self._deadline = deadline
        self._lock = threading.Lock()
        self._process: _Process | None = None
        self._failed_start = ""
        self._next_start = 0.0

    def ask(self, *request: Any) -> Any:
        with self._lock:
            try:
                return self._exchange(request)
            except _LostError:
                return self._exchange(request)

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process = None

    def _exchange(self, request: tuple[Any, ...]) -> Any:
        process = self._process or self._start()
        process.send(request)
        try:
            return process.reply(self._silence, self._deadline)
        except WorkerError:
            self.stop()
            raise

    def _start(self) -> _Process:
        # After a failure the other cells of the sheet are refused at once, not each after a wait.
        if time.monotonic() >= self._next_start:
            try:
                self._process = _Process(self._command, self._environment)
                self._process.reply(_START_SECONDS, _START_SECONDS)
                return self._process
            except OSError as error:
                self._failed_start = error.strerror or str(error)
            except WorkerError as error:
                self._failed_start = str(error)
            self.stop()
            self._next_start = time.monotonic() + _PAUSE_SECONDS
        raise WorkerError(f"cannot start {self._command[0]}: {self._failed_start}")


class _Process:
    """Threads do the reading and the writing, because either can block for ever."""

    def __init__(self, command: list[str], environment: dict[str, str]) -> None:
        # LibreOffice points these variables at its own Python and libraries.
        foreign = ("PYTHON", "LD_LIBRARY_PATH", "DYLD_", "__PYVENV_LAUNCHER__")
        inherited = {key: text for key, text in os.environ.items() if not key.startswith(foreign)}
        # Bytes, because LibreOffice's Python may be in a locale that has no accents.
        arguments = command if os.name == "nt" else [part.encode() for part in command]
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._popen: Any = subprocess.Popen(
            arguments,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env={**inherited, **environment},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        for pump in (self._write, self._read):
            threading.Thread(target=pump, daemon=True).start()

    def send(self, request: tuple[Any, ...]) -> None:
        self._requests.put(pickle.dumps(request, PICKLE_PROTOCOL))

    def reply(self, silence: float, deadline: float) -> Any:
        give_up = time.monotonic() + deadline
        while time.monotonic() < give_up:
            try:
                message = self._replies.get(timeout=silence)
            except queue.Empty:
                raise _LostError("xlrisk's Python does not answer") from None
            if message is _ENDED:
                raise _LostError(f"xlrisk's Python stopped{self._last_words()}")
            if message != WORKING:
                return message
        raise WorkerError(f"there is no answer after {deadline:g} seconds")

    def kill(self) -> None:
        self._popen.kill()
        self._requests.put(_ENDED)
        self._errors.close()

    def _last_words(self) -> str:
        self._errors.seek(0)
        lines = self._errors.read().decode(errors="replace").strip().splitlines()
        return f" ({lines[-1]})" if lines else ""

    def _write(self) -> None:
        # A broken pipe is reported by the reader.
        with contextlib.suppress(OSError), self._popen.stdin as pipe:
            for request in iter(self._requests.get, _ENDED):
                pipe.write(request)
                pipe.flush()

    def _read(self) -> None:
        # However the stream ends or is garbled, this process is of no more use.
        with contextlib.suppress(Exception), self._popen.stdout as pipe:
            while True:
                self._replies.put(pickle.load(pipe))
        self._replies.put(_ENDED)
        self._popen.wait()
