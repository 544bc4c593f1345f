"""The worker, through the add-in's end of the pipes. None of this needs LibreOffice."""

import os
import signal
import struct
import sys

import pytest

from tests.hosts.libreoffice.books import VAR
from xlrisk.hosts.libreoffice import worker as worker_module
from xlrisk.hosts.libreoffice.addin.link import Worker, WorkerError
from xlrisk.hosts.libreoffice.addin.values import without_blank_end
from xlrisk.hosts.libreoffice.extension import worker_settings

# The real loop, with a function that runs whatever it is sent.
OBLIGING = """
import os, signal, time
from xlrisk.hosts.libreoffice import worker
worker._HEARTBEAT_SECONDS = 0.05
worker.evaluate = lambda expression: eval(expression, globals())
worker.serve()
"""


@pytest.fixture
def start():
    started = []

    def start_worker(script=None, **settings):
        if script:
            settings["command"] = [sys.executable, "-c", script]
        started.append(Worker(**worker_settings() | settings))
        return started[-1]

    yield start_worker
    for worker in started:
        worker.stop()


def test_it_computes_whatever_python_libreoffice_has_set_up(start, monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONHOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "numpy.py").write_text("raise SystemExit")
    rows, cause = start().ask("evaluate", "DELTA_NORMAL_VAR", [((100.0,),), 0.04, 0.99, None])
    assert (rows, cause) == (((pytest.approx(VAR),),), None)


@pytest.mark.parametrize("name", ["DELTA_NORMAL_VAR", "FROM_ANOTHER_VERSION"])
def test_a_refusal_is_calcs_value_error(name):
    ((value,),), cause = worker_module.evaluate(name, [None, None, None])
    assert struct.pack(">d", value).hex() == "7ff8000000000207"
    assert cause.startswith(name)


def test_only_the_blank_end_of_a_whole_column_is_dropped():
    rows = (("", 1.0), ("", ""), (0.0, ""))
    assert without_blank_end(rows + (("", ""),) * 70_000) == rows
    assert without_blank_end((*rows, ("", ""))) == (*rows, ("", ""))


def test_a_python_that_cannot_start_is_tried_once_for_many_cells(start, tmp_path):
    log = tmp_path / "starts"
    worker = start(f"open({str(log)!r}, 'a').write('x'); import no_such_module")
    for _ in range(3):
        with pytest.raises(WorkerError, match="cannot start .* No module named 'no_such_module'"):
            worker.ask("evaluate")
    assert log.read_text() == "x"


def test_a_missing_python_is_named(start, tmp_path):
    with pytest.raises(WorkerError, match="cannot start .*gone"):
        start(command=[str(tmp_path / "gone")]).ask("evaluate")


@pytest.mark.slow
def test_a_call_that_kills_the_worker_spares_the_next(start):
    worker = start(OBLIGING)
    with pytest.raises(WorkerError, match="stopped"):
        worker.ask("evaluate", "os._exit(1)")
    assert worker.ask("evaluate", "print('stray', flush=True) or 2") == 2


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot freeze a process by a signal")
def test_a_slow_worker_is_waited_for_and_a_frozen_one_is_replaced(start):
    worker = start(OBLIGING, silence=1)
    first = worker.ask("evaluate", "os.getpid()")
    assert worker.ask("evaluate", "time.sleep(2) or os.getpid()") == first
    os.kill(first, signal.SIGSTOP)
    # More than a pipe holds, so that writing it blocks too.
    assert worker.ask("evaluate", "os.getpid()" + " " * 1_000_000) != first


@pytest.mark.slow
def test_an_endless_call_is_given_up(start):
    worker = start(OBLIGING, deadline=0.5)
    with pytest.raises(WorkerError, match="no answer after 0.5 seconds"):
        worker.ask("evaluate", "time.sleep(600)")
    assert worker.ask("evaluate", "2") == 2


def test_the_extension_of_the_first_release_is_still_answered(start, tmp_path):
    """It has this command in its settings, and makes its requests in these words."""
    worker = start(command=[sys.executable, "-P", "-m", "xlrisk.hosts.libreoffice.worker"])
    rows, cause = worker.ask("evaluate", "DELTA_NORMAL_VAR", [100.0, 0.04, 0.99])
    assert (rows[0][0], cause) == (pytest.approx(VAR), None)
    assert "lost.xlsx" in worker.ask("mend_saved_file", str(tmp_path / "lost.xlsx"))
