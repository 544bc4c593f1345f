import io
import sys
import threading

import pytest

from xlrisk.cli import console


class Stream(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.isatty = lambda: is_terminal
        self.told = threading.Event()

    def flush(self):
        if "sheet Risk" in self.getvalue():
            self.told.set()


@pytest.mark.parametrize(("is_terminal", "ending"), [(False, " s)\n"), (True, " \r")])
def test_long_work_shows_what_it_is_doing(monkeypatch, is_terminal, ending):
    stream = Stream(is_terminal)
    monkeypatch.setattr(sys, "stderr", stream)
    for pause in ("_QUIET_SECONDS", "_LOG_SECONDS", "_REDRAW_SECONDS"):
        monkeypatch.setattr(console, pause, 0.001)
    with console.progress() as tell:
        tell("reading sheet Risk")
        assert stream.told.wait(60)
    assert stream.getvalue().endswith(ending)


def test_short_work_shows_nothing(monkeypatch, capsys):
    monkeypatch.setattr(console, "_LOG_SECONDS", 600)
    with console.progress() as tell:
        tell("reading")
    assert capsys.readouterr() == ("", "")


def test_a_users_text_cannot_control_the_terminal():
    assert console.one_line("a\r\nb\x1b[2J\u202e é") == "a b [2J é"
