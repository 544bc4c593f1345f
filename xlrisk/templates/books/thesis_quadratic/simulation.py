"""Tables II.2.3, II.2.10 and II.2.11: the analytic VaR against Monte Carlo, under the normal."""

from xlrisk.risk.quadratic.sampling import enough_paths
from xlrisk.templates.books.thesis_quadratic import printed
from xlrisk.templates.books.thesis_quadratic.bounds import FIGURES, bounds_call
from xlrisk.templates.books.thesis_quadratic.market import Books, Hedged
from xlrisk.templates.books.thesis_quadratic.printed import Simulation
from xlrisk.templates.books.thesis_quadratic.summary import NO_INPUTS, NOT_COMPARABLE, Finding
from xlrisk.templates.kit import (
    Axis,
    Book,
    Content,
    Formula,
    Ref,
    Series,
    Sheet,
    chart,
    published_table,
    rules,
    styles,
)

_BOUNDS = {"lower": "Lower bound", "principal": "Principal term", "upper": "Upper bound"}
_FALLING = "The printed quadratic VaR falls as the tail gets smaller, which no VaR can."


def write(book: Book, books: Books) -> list[Finding]:
    summary = "The exact VaR and its bounds against simulation, under the normal distribution."
    sheet = book.sheet("Monte Carlo", "Against Monte Carlo", summary, [30, *[15] * 6])
    _methods(sheet, books.second)
    return [
        _table(sheet, "II.2.3", books.first, f"The first book. {_FALLING}"),
        _table(sheet, "II.2.10", books.second, f"The second book. {_FALLING}"),
        _table(sheet, "II.2.11", books.third, "The third book."),
    ]


def _methods(sheet: Sheet, held: Hedged) -> None:
    sheet.heading(
        "The second book by five methods",
        "At the level on Summary. The spherical-radial rule is the method of chapters II.3 and "
        "II.4. Delta alone sees only the day's theta in a hedged book.",
    )
    sheet.input("Scenarios", "paths", 100_000, rules.whole(1_000, 10**6), styles.INTEGER)
    sheet.input("Seed", "seed", 1, rules.SEED, note="For every simulation on this sheet.")
    sheet.row += 1
    sheet.book.checks.allow_gaps(Ref(sheet.name, sheet.row + 1, 1, 5, 4))
    call = f"=DELTA_GAMMA_TABLE(0,{held.greeks},confidence,,,,,paths,seed)"
    table = sheet.table(call, 6, 5, FIGURES, name="methods")[1:, :]
    series = [
        Series(measure, table[:, 0], table[:, j], "column")
        for j, measure in ((1, "VaR"), (2, "ES"))
    ]
    chart(sheet, "VaR and ES by method", series, Axis(), Axis("Euros", styles.decimals(2)))


def _table(sheet: Sheet, number: str, held: Hedged, note: str) -> Finding:
    runs = printed.SIMULATIONS[number]
    ((key, interval),) = printed.table(number).items()
    tail = printed.setting(key, "tail")
    labels = [f"{run.paths:,} scenarios, tail {100 * run.tail:g}%" for run in runs]
    labels += [f"{label}, tail {100 * tail:g}%" for label in _BOUNDS.values()]
    shown: list[list[Content]] = [[run.quadratic, run.full] for run in runs]
    shown += [[interval[column], None] for column in _BOUNDS]
    table = published_table(
        sheet,
        f"Table {number}",
        f"{note} {NOT_COMPARABLE} Where the thesis simulates the quadratic, xlrisk gives the exact "
        "value that such a simulation aims at; the full revaluation is simulated by both.",
        labels,
        ["Quadratic", "Full revaluation"],
        shown,
        None,
        FIGURES,
        corner="VaR",
        side_by_side=True,
    )
    sheet.book.define("table_" + number.replace(".", "_"), table.live)
    sheet.fill(table.live[: len(runs), :], [_run(held, run) for run in runs], FIGURES)
    bounds = table.live[len(runs) :, 0]
    sheet.book.checks.allow_gaps(bounds)
    sheet.fill_array(bounds, f"=TRANSPOSE({bounds_call(held, f'{1 - tail}', '2')})", FIGURES)
    return Finding(f"{number}: against Monte Carlo", NO_INPUTS, table)


def _run(held: Hedged, run: Simulation) -> list[Content]:
    level = 1 - run.tail
    full = Formula(f'=BOOK_VAR({held.positions},cov,{level},,,"full",{run.paths},seed)')
    exact = Formula(f"=GAMMA_THETA_VAR({held.greeks},{level})")
    return [exact, full if enough_paths(run.paths, run.tail) else "too few"]
