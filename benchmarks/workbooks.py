"""How long each template takes to recalculate from scratch, as shipped and filled to its room."""

import time
from collections.abc import Callable, Iterator

from benchmarks.book_data import JOB_BOOKS, filled_to_its_room
from benchmarks.harness import Figure
from xlrisk.hosts.embedded import Recalculation, read_workbook, recalculate
from xlrisk.hosts.libreoffice.engine import Calc
from xlrisk.hosts.libreoffice.programs import find_program
from xlrisk.risk import cache
from xlrisk.templates import template_files

MOST_SECONDS = 10
# In the embedded engine, for the books that users paste their own data into.
MOST_SECONDS_FOR_A_JOB = 3


def run() -> Iterator[Figure]:
    shipped = {file.removesuffix(".xlsx"): content for file, content in template_files().items()}
    for name, content in shipped.items():
        most = MOST_SECONDS_FOR_A_JOB if name in JOB_BOOKS else MOST_SECONDS
        yield _figure(f"{name}, embedded engine", recalculate, content, most, rounds=3)
    for name in JOB_BOOKS:
        filled = filled_to_its_room(name, shipped[name]).stored()
        yield _figure(f"{name} filled to its room, embedded engine", recalculate, filled, None)
    if find_program("soffice"):
        with Calc() as calc:

            def in_calc(content: bytes) -> Recalculation:
                return calc.recalculate(read_workbook(content))

            for name, content in shipped.items():
                yield _figure(f"{name}, LibreOffice", in_calc, content, MOST_SECONDS)


def _figure(
    label: str,
    compute: Callable[[bytes], Recalculation],
    content: bytes,
    most: float | None,
    rounds: int = 1,
) -> Figure:
    times = []
    for _ in range(rounds):
        cache.clear()
        start = time.perf_counter()
        found = compute(content)
        times.append(time.perf_counter() - start)
    # A book that stops at a refusal would only seem quick.
    if found.value("status_colour") not in ("green", "amber"):
        raise RuntimeError(f"{label}: {found.value('status')}")
    return Figure(
        f"{label}: seconds",
        min(times),
        at_most=most,
        detail=" / ".join(f"{seconds:.3g}" for seconds in times),
    )
