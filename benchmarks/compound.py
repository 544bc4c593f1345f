"""Compound losses from cells, against the `aggregate` package at its default grid."""

import logging
import tracemalloc
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.harness import Figure, best_times, ratio, uncached
from xlrisk.risk.types import Floats
from xlrisk.udfs import COMPOUND_CONTRIB, COMPOUND_TABLE, COMPOUND_VAR

HEADER = ["line", "frequency", "severity", "deductible", "limit", "retention", "cover", "share"]
ONE_LINE = [HEADER[:3], ["Losses", "poisson(100)", "lognormal(0, 2)"]]
ONE_PROGRAM = "agg Losses 100 claims sev lognorm 2 poisson"
THREE_LINES: list[list[Any]] = [
    HEADER,
    ["Motor", "poisson(144)", "lognormal(9, 1.23)", None, 5e6, 413_000, 4e6, None],
    ["Liability", "negbin(30, 81.6)", "pareto(2.63, 90000)", 1e4, None, 1.16e6, 4e6, 0.9],
    ["Storm", "poisson(0.77)", "pareto1(1.6, 1000000)", None, 5e7, 3.47e6, 2e7, None],
]
# Its count is of the claims that exceed the deductible, and its mixing is given by a cv.
CLAIMS, MIXING = 30 * 0.9**2.63, 51.6**0.5 / 30
THREE_PROGRAM = f"""port Book
    agg Motor 144 claims 5000000 xs 0 sev {np.exp(9)} * lognorm 1.23 poisson
    agg Liability {CLAIMS} claims inf xs 10000 sev 90000 * lomax 2.63 mixed gamma {MIXING}
    agg Storm 0.77 claims 50000000 xs 0 sev 1000000 * pareto 1.6 poisson"""
# From lattices of half a million points, checked by simulation.
TRUE_VAR = 5853.0601170428645
TRUE_PARTS = {
    "VaR": [2508435.077705662, 1561183.1388448242, 25274753.638746455],
    "ES": [2499799.372260115, 1535313.9672264287, 39579798.06037504],
}


def build(program: str) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import aggregate

        logging.getLogger("aggregate").setLevel(logging.ERROR)

        return aggregate.build(program)


def their_var() -> float:
    return build(ONE_PROGRAM).q(0.999)


def their_parts() -> Floats:
    book = build(THREE_PROGRAM)
    row = book.density_df.loc[book.q(0.995)]
    return np.array(
        [[row[f"{kind}_{line[0]}"] for line in THREE_LINES[1:]] for kind in ("exeqa", "exgta")]
    )


def our_parts() -> Floats:
    return np.array([COMPOUND_CONTRIB(THREE_LINES, 0.995, measure) for measure in TRUE_PARTS])[
        ..., 0
    ]


def parts_error(parts: Floats) -> float:
    true = np.array(list(TRUE_PARTS.values()))
    return float((np.abs(parts - true) / true.max(axis=1, keepdims=True)).max())


def many_lines(count: int) -> list[list[Any]]:
    """Copies of the three lines, each of another size."""
    rows: list[list[Any]] = [HEADER]
    for i, size in enumerate(np.random.default_rng(0).uniform(0.5, 2, count).tolist()):
        severity = [
            f"lognormal({9 + np.log(size)}, 1.23)",
            f"pareto(2.63, {9e4 * size})",
            f"pareto1(1.6, {1e6 * size})",
        ][i % 3]
        _, frequency, _, *terms, share = THREE_LINES[1 + i % 3]
        rows.append([f"Line {i}", frequency, severity, *(t and t * size for t in terms), share])
    return rows


def run() -> Iterator[Figure]:
    ours = uncached(COMPOUND_VAR, ONE_LINE, 0.999)
    label = "VaR of Poisson(100) x lognormal(0, 2) at 99.9%"
    yield Figure(f"{label}: error", abs(COMPOUND_VAR(ONE_LINE, 0.999) / TRUE_VAR - 1), at_most=1e-6)
    yield Figure("the same for aggregate", abs(their_var() / TRUE_VAR - 1))
    slow, fast = best_times(their_var, ours)
    yield ratio(f"{label}: aggregate / xlrisk", slow, fast, at_least=10)

    label = "VaR and ES contributions of three lines"
    yield Figure(f"{label}: error / the largest", parts_error(our_parts()), at_most=1e-5)
    yield Figure("the same for aggregate", parts_error(their_parts()))
    slow, fast = best_times(their_parts, uncached(our_parts), rounds=5)
    yield ratio(f"{label}: aggregate / xlrisk", slow, fast, at_least=10)

    for view in ("gross", "net"):
        few, many = (uncached(COMPOUND_TABLE, many_lines(n), 0.995, view) for n in (9, 90))
        slow, fast = best_times(many, few, rounds=3)
        yield ratio(f"{view} capital table: 90 lines / 9 lines", slow, fast, at_most=13)
    tracemalloc.start()
    many()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield Figure("net capital table of 90 lines: peak memory in MB", peak / 2**20, at_most=100)
