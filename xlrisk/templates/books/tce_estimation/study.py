"""Tables 3.1 to 3.50 through a chooser, simulated afresh and compared within sampling error."""

from collections.abc import Callable

from xlrisk.templates.books.tce_estimation import asymptotic, runs
from xlrisk.templates.books.tce_estimation.asymptotic import FIGURES, LAST_DIGIT, SHARES, Limits
from xlrisk.templates.books.tce_estimation.models import (
    BREAKDOWNS,
    DIMENSIONS,
    LIKELIHOOD,
    NORMAL,
    PARTS,
    ROBUST,
    SIZES,
    Setting,
)
from xlrisk.templates.books.tce_estimation.runs import (
    COUNTS,
    METHODS,
    MOST_LINES,
    SIZE_LABELS,
    STATISTICS,
    THESIS_SAMPLES,
    Runs,
)
from xlrisk.templates.kit import (
    Axis,
    Book,
    Content,
    Formula,
    Published,
    Ref,
    Series,
    Sheet,
    chart,
    published_table,
    rules,
)

HEADER = [*SIZE_LABELS, "N = ∞"]
LIMIT = len(SIZES)
MOST_EFFORT = 100
ALLOWED_ERRORS = 4


def write(book: Book, settings: dict[int, Setting], limits: Limits) -> dict[str, Published]:
    sheet = book.sheet(
        "Study",
        "The simulation study",
        "Tables 3.1 to 3.50: how much the estimated TCE varies in samples of N, and how well "
        "three methods estimate that variance.",
        [40, 20, *[16] * LIMIT],
    )
    _chooser(sheet)
    simulated = runs.write_runs(book, settings)
    tables, efficiencies = runs.write_printed(book)
    chosen = _chosen_table(sheet, simulated, tables, limits)
    _charts(sheet, chosen)
    _robust_table(sheet, limits)
    efficiency = _efficiency_table(sheet, simulated, efficiencies, limits)
    return {
        "The chosen simulated table": chosen,
        "3.49 or 3.50, by the chosen number of lines": efficiency,
    }


def _chooser(sheet: Sheet) -> None:
    sheet.heading("Choose a table")
    sheet.input("Model", "model", NORMAL.name, rules.choice(*(model.name for model in COUNTS)))
    sheet.input("Number of lines", "dimension", DIMENSIONS[0], rules.choice(*DIMENSIONS))
    line = sheet.input("Line", "line", "Total", rules.choice("Total", *range(1, MOST_LINES + 1)))
    message = f"Line (Study, {line.local}): the model has fewer lines; choose a lower one or Total."
    sheet.book.checks.require(
        line, 'IF(line="Total",TRUE,line<=dimension)', message, "Line of the model"
    )
    note = f"1 takes seconds. {MOST_EFFORT} is near the thesis's size, and takes minutes."
    sheet.input("Effort", "effort", 1, rules.whole(1, MOST_EFFORT), note=note)
    sheet.input("Seed", "seed", 0, rules.SEED, note="Change it to see how much the figures vary.")


def _sampling_error(variance: str, ours: str, theirs: str | int) -> str:
    return f"{ALLOWED_ERRORS}*SQRT({variance}*(1/{ours}+1/{theirs}))"


def _chosen_table(sheet: Sheet, simulated: Runs, tables: Ref, limits: Limits) -> Published:
    def printed_cell(i: int, column: int) -> str:
        return f"INDEX({tables},rows_before+{i + 1},{column + 1})"

    def limit(block: Ref) -> Formula:
        column = runs.by_model([asymptotic.MODELS.index(model) + 1 for model in COUNTS])
        return Formula(f"=INDEX({block},part,{column})")

    def printed(i: int, j: int) -> Content:
        if j == LIMIT:
            return None if i else limit(limits.variances.printed)
        return Formula(f"={printed_cell(i, j + 2)}")

    def live(i: int, j: int) -> Content:
        if j == LIMIT:
            return None if i else limit(limits.variances.live)
        return Formula(f"=INDEX({simulated.tables[j]},{i + 2},line_number+1)")

    def tolerance(i: int, j: int, cell: str) -> float | str | None:
        if j == LIMIT:
            return LAST_DIGIT(i, j, cell)
        if i == 0:
            return _sampling_error(f"2*{cell}^2", "samples", THESIS_SAMPLES)
        if not STATISTICS[i].endswith("mean"):
            return None
        counts = (
            ("samples", THESIS_SAMPLES) if i == 1 else ("bootstrap_samples", "thesis_bootstraps")
        )
        return _sampling_error(printed_cell(i + 2, j + 2), *counts)

    result = published_table(
        sheet,
        "The chosen table",
        f"Both sides are simulated, so they agree if within {ALLOWED_ERRORS} standard errors. "
        "Biases, variances and RMSEs have no simple standard error and are not checked. At an "
        "effort of 1 the biases are mostly noise, and the bootstrap rows are rough: under the "
        f"likelihood they rest on {COUNTS[LIKELIHOOD][1]} samples.",
        STATISTICS,
        HEADER,
        [[printed(i, j) for j in range(LIMIT + 1)] for i in range(len(STATISTICS))],
        tolerance,
        runs.statistic_format,
        corner=Formula(f"={printed_cell(0, 0)}"),
    )
    sheet.book.define("chosen_printed", result.printed)
    sheet.fill(sheet.book.define("chosen_table", result.live), live, runs.statistic_format)
    return result


def _charts(sheet: Sheet, table: Published) -> None:
    sheet.heading(
        "Which method is best",
        "The lower the root mean squared error (RMSE), the better. At a low effort the simulated "
        "ranking can be chance; the printed one rests on far more samples.",
    )
    rows = [STATISTICS.index(f"{method}: RMSE") for method in METHODS]
    for title, block in (("Simulated here", table.live), ("Printed in the thesis", table.printed)):
        sizes = block.header[0, :LIMIT]
        series = [
            Series(m, sizes, block[i, :LIMIT], "column") for m, i in zip(METHODS, rows, strict=True)
        ]
        chart(sheet, title, series, Axis(), Axis("RMSE"))


def _robust_table(sheet: Sheet, limits: Limits) -> None:
    first = asymptotic.MODELS.index(ROBUST[0])

    def rows(variances: Ref, efficiencies: Ref) -> list[list[Content]]:
        return [
            [Formula(f"=INDEX({block},part,{start + k})") for k in range(1, len(ROBUST) + 1)]
            for block, start in ((variances, first), (efficiencies, 0))
        ]

    def formats(row: int, _column: int) -> str:
        return (FIGURES, SHARES)[row]

    result = published_table(
        sheet,
        "The S-estimator for the chosen line",
        "Under the normal distribution, whichever model is chosen. The columns are breakdown "
        "points.",
        ["Asymptotic variance", "Efficiency"],
        [f"{breakdown:.0%}" for breakdown in BREAKDOWNS],
        rows(limits.variances.printed, limits.efficiencies.printed),
        LAST_DIGIT,
        formats,
        corner=Formula(
            "=CHOOSE(part," + ",".join(f'"Table {ROBUST[0].table(*p)}"' for p in PARTS) + ")"
        ),
    )
    sheet.fill(result.live, rows(limits.variances.live, limits.efficiencies.live), formats)


def _efficiency_table(sheet: Sheet, simulated: Runs, printed: Ref, limits: Limits) -> Published:
    def cells(of_size: Callable[[str, int], str], limit: Ref) -> list[list[Content]]:
        """The total, then the lines that the chosen model has. `of_size` gets a line's place."""
        rows: list[list[Content]] = []
        for line in range(MOST_LINES + 1):
            place = str(line or "dimension+1")
            row = [
                *(of_size(place, j) for j in range(LIMIT)),
                f"INDEX({limit},parts_before+{place},{limit.columns})",
            ]
            rows.append([Formula(f'=IF({line}<=dimension,{cell},"")') for cell in row])
        return rows

    def ratio(place: str, j: int) -> str:
        best, other = simulated.likelihood, simulated.unbiased
        return f"INDEX({best},{j + 1},{place}+1)/INDEX({other},{j + 1},{place}+1)"

    def tolerance(i: int, j: int, cell: str) -> float | str | None:
        if j == LIMIT:
            return LAST_DIGIT(i, j, cell)
        # Against an efficient estimator on the same M samples, a ratio e varies by 4e²(1 − e)/M.
        return _sampling_error(f"4*{cell}^2*ABS(1-{cell})", "efficiency_samples", THESIS_SAMPLES)

    result = published_table(
        sheet,
        "The efficiency of the unbiased estimator",
        "Under the Student distribution, whichever model is chosen: the variance by likelihood "
        "over the variance by the unbiased estimator.",
        ["Total", *(f"Line {line}" for line in range(1, MOST_LINES + 1))],
        HEADER,
        cells(
            lambda place, j: f"INDEX({printed},parts_before+{place},{j + 3})",
            limits.efficiencies.printed,
        ),
        tolerance,
        SHARES,
        corner=Formula(f"=INDEX({printed},parts_before+1,1)"),
    )
    sheet.fill(
        sheet.book.define("efficiencies", result.live),
        cells(ratio, limits.efficiencies.live),
        SHARES,
    )
    return result
