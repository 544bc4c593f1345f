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


def run() -> Iterator[Figure]:
    yield from _figures("embedded engine", recalculate)
    if find_program("soffice"):
        with Calc() as calc:
            yield from _figures("LibreOffice", lambda file: calc.recalculate(read_workbook(file)))


def _figures(engine: str, compute: Callable[[bytes], object]) -> Iterator[Figure]:
    for name, content in template_files().items():
        cache.clear()
        start = time.perf_counter()
        compute(content)
        seconds = time.perf_counter() - start
        yield Figure(f"{name}, {engine}: seconds", seconds, at_most=MOST_SECONDS, detail="one run")
