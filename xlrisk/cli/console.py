"""The terminal: text that any console can show, and a sign of life during long work."""

import codecs
import contextlib
import io
import os
import shutil
import sys
import threading
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from typing import TextIO

# A terminal has one line that is redrawn after a quiet start. A log gets a line now and then.
_QUIET_SECONDS = 2.0
_LOG_SECONDS = 5.0
_REDRAW_SECONDS = 0.25


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letters = (unicodedata.normalize("NFKD", c)[0] for c in error.object[error.start : error.end])
    return "".join(letter if letter.isascii() else "?" for letter in letters), error.end


def accept_any_text() -> None:
    """Let a console that lacks a character show its base letter, or a question mark."""
    codecs.register_error("xlrisk.nearest", _nearest_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="xlrisk.nearest")


def show(lines: Iterable[str], stream: TextIO | None) -> None:
    """Write lines. A reader who has left, as `head` does, is no failure of the command."""
    if stream is None:
        return
    try:
        stream.writelines(f"{line}\n" for line in lines)
        stream.flush()
    except OSError as error:
        # Python flushes again on exit, which must not fail a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if not isinstance(error, BrokenPipeError) and sys.platform != "win32":
            raise


@contextlib.contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Yield a function to tell what is being done. It shows on stderr once the work is long."""
    activity = ["starting"]
    finished = threading.Event()

    def tell(text: str) -> None:
        activity[0] = text

    # A thread, because a single formula can take minutes.
    ticker = threading.Thread(target=_tick, args=(activity, finished), daemon=True)
    ticker.start()
    try:
        yield tell
    finally:
        finished.set()
        ticker.join()


def _tick(activity: list[str], finished: threading.Event) -> None:
    start, stream = time.monotonic(), sys.stderr
    if stream is None or finished.wait(_QUIET_SECONDS if stream.isatty() else _LOG_SECONDS):
        return
    width = shutil.get_terminal_size().columns - 1
    with contextlib.suppress(OSError):
        while True:
            line = one_line(f"xlrisk: {activity[0]} ({time.monotonic() - start:.0f} s)")
            stream.write(f"\r{line[:width]:{width}}" if stream.isatty() else f"{line}\n")
            stream.flush()
            if finished.wait(_REDRAW_SECONDS if stream.isatty() else _LOG_SECONDS):
                break
        if stream.isatty():
            stream.write(f"\r{'':{width}}\r")
            stream.flush()


def one_line(text: str) -> str:
    """A user's text without the line breaks and control codes that would garble a terminal."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
