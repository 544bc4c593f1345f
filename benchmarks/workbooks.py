"""How long each template takes to recalculate from scratch."""

import time
from collections.abc import Callable, Iterator

from benchmarks.harness import Figure
from xlrisk.hosts.embedded import read_workbook, recalculate
from xlrisk.hosts.libreoffice.engine import Calc
from xlrisk.hosts.libreoffice.programs import find_program
from xlrisk.risk import cache
from xlrisk.templates import template_files

MOST_SECONDS = 10
# In the embedded engine, for the books that users paste their own data into.
MOST_SECONDS_FOR_A_JOB = 3
JOBS = ("market-risk", "option-book", "capital-allocation", "insurance-capital", "own-model")


def run() -> Iterator[Figure]:
    yield from _figures("embedded engine", recalculate, MOST_SECONDS_FOR_A_JOB)
    if find_program("soffice"):
        with Calc() as calc:
            yield from _figures("LibreOffice", lambda file: calc.recalculate(read_workbook(file)))


def _figures(
    engine: str, compute: Callable[[bytes], object], most_for_a_job: float = MOST_SECONDS
) -> Iterator[Figure]:
    for name, content in template_files().items():
        cache.clear()
        start = time.perf_counter()
        compute(content)
        seconds = time.perf_counter() - start
        most = most_for_a_job if name.startswith(JOBS) else MOST_SECONDS
        yield Figure(f"{name}, {engine}: seconds", seconds, at_most=most, detail="one run")
