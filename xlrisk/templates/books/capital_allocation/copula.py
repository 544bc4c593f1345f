"""Capital from simulated lines, each with its own law, joined by a copula."""

from xlrisk.risk.scenarios.estimators import DEFAULT_METHOD, METHODS
from xlrisk.risk.scenarios.margins import MARGINALS
from xlrisk.templates.books.capital_allocation.parts import (
    AMOUNT,
    CAPITAL_COLUMNS,
    chart_capital,
    correlation_inputs,
    reserve_chart,
    total_of,
)
from xlrisk.templates.kit import (
    Axis,
    Book,
    Content,
    Formula,
    Ref,
    Series,
    Sheet,
    chart,
    rules,
    styles,
)

MAX_LINES = 10
FAMILIES = ("normal", "student", "lognormal", "gamma", "exponential", "pareto")
CHARTED_DRAWS = 400
MARGINS: list[list[Content]] = [
    ["Property", "lognormal", 3.5, 0.45, None],
    ["Motor", "gamma", 25, 0.4, None],
    ["Liability", "gamma", 4, 0.16, None],
    ["Storm", "pareto", 5, 40, None],
    ["Market", "student", 6, -5, 10],
]
CORRELATIONS = [[0.3], [0.25, 0.5], [0.6, 0.25, 0.1], [0.1, 0.1, 0.25, 0.0]]
# What each comparison changes in the call that draws the scenarios.
OTHER_CASES = {
    "With the next seed": {"seed": "seed+1"},
    "With a normal copula": {"law": '"normal"'},
}
PARAMETERS = (
    "The parameters, in order: "
    + "; ".join(f"{name}: {', '.join(MARGINALS[name].parameter_names())}" for name in FAMILIES)
    + ". Mu and sigma are those of the logarithm, a rate is 1 / scale, and the Pareto starts at 0."
)


def add_sheets(book: Book) -> tuple[Sheet, Sheet]:
    summary = "Each line's loss law, and how the lines move together."
    inputs = book.sheet("Copula inputs", "A copula model", summary, [20, *[10.5] * MAX_LINES])
    summary = "The capital of the lines on Copula inputs, by simulation."
    return inputs, book.sheet(
        "Copula", "Capital from the copula model", summary, [20, 11, *[15.5] * 6]
    )


def write(inputs: Sheet, sheet: Sheet, workings: Sheet) -> None:
    _settings(inputs)
    names = _margins(inputs)
    correlation_inputs(inputs, "copula_corr", names, CORRELATIONS)

    sheet.heading("The total", "The next seed gives an idea of the simulation's own error.")
    totals = sheet.frame(["This model", *OTHER_CASES], ["VaR", "ES"], "Case", name="copula_totals")
    room = reserve_chart(sheet)
    sheet.heading("Capital table", "The benefit is the ES alone less the ES contribution.")
    table = _capital_table(sheet, _draws(), "copula_capital")
    labels = _name_lines(sheet, table, names)
    _totals(sheet, totals, table, workings)
    chart_capital(sheet, room[:, :4], workings, labels[:-1, :], table[1:-1, :])
    _scatter(sheet, room[:, 4:], workings)


def _draws(count: str = "paths", law: str = "copula", seed: str = "seed") -> str:
    return f"SIMULATE_COPULA(margins,copula_corr,{count},{law},{seed})"


def _settings(sheet: Sheet) -> None:
    sheet.heading("Settings")
    sheet.input("Confidence level", "copula_confidence", 0.995, rules.CONFIDENCE, styles.LEVEL)
    copulas = rules.suggestion("normal or student(dof)", "normal", "student(4)", "student(10)")
    note = "Under a Student copula, large losses come together more often."
    sheet.input("Copula", "copula", "student(4)", copulas, note=note)
    note = "Raise it until another seed no longer matters."
    sheet.input("Scenarios", "paths", 20_000, rules.whole(1_000, 1_000_000), styles.INTEGER, note)
    sheet.input("Seed", "seed", 0, rules.SEED)
    sheet.input("VaR contributions by", "copula_method", DEFAULT_METHOD, rules.choice(*METHODS))


def _margins(sheet: Sheet) -> Ref:
    """Returns the column of the lines' names."""
    sheet.heading("The lines' losses", PARAMETERS)
    header = ["Line", "Law", "First", "Second", "Third"]
    table = sheet.frame(MAX_LINES, header, name="margins")
    rows = MARGINS + [[None] * len(header)] * (MAX_LINES - len(MARGINS))
    names, laws, first = (table[:, j] for j in range(3))
    sheet.fill_inputs(names, [row[:1] for row in rows], rules.NAME, styles.TEXT)
    sheet.fill_inputs(laws, [row[1:2] for row in rows], rules.choice(*FAMILIES))
    sheet.fill_inputs(table[:, 2:], [row[2:] for row in rows], rules.NUMBER)
    sheet.book.checks.require(
        names,
        f'SUMPRODUCT(({names[:-1, 0]}="")*({names[1:, 0]}<>""))+({names[0, 0]}="")=0',
        f"{sheet.name}: list the lines from the top, with no empty row between them.",
        "The lines follow each other",
    )
    sheet.book.checks.require(
        first,
        f'SUMPRODUCT((({laws}="pareto")+({laws}="student"))*({first}<=1))=0',
        f"{sheet.name}: a Pareto shape or a Student dof of 1 or less has no mean and an infinite "
        "ES, whatever the scenarios show. Raise it.",
        "Every line has a mean",
    )
    return names


def _name_lines(sheet: Sheet, table: Ref, names: Ref) -> Ref:
    """Simulated columns have numbers for labels, so their names go beside the table."""
    labels = table[1:, 0].labels
    sheet.write(labels.header, "Name", styles.HEADER | styles.LEFT)

    def name(i: int, _: int) -> Formula:
        number = table[i + 1, 0].local
        return Formula(f'=IF(ISNUMBER({number}),INDEX({names},{number}),"")')

    sheet.fill(labels, name, styles.TEXT, styles.PLAIN)
    sheet.highlight(labels, f'={table[1, 0].local}&""="Total"', styles.TOTAL)
    return labels


def _capital_table(sheet: Sheet, draws: str, name: str | None = None) -> Ref:
    call = f'=SCENARIO_TABLE({draws},"loss",copula_confidence,copula_method)'
    return sheet.table(
        call, MAX_LINES + 2, CAPITAL_COLUMNS, AMOUNT, name=name, column=1, padded=True
    )


def _totals(sheet: Sheet, totals: Ref, table: Ref, workings: Sheet) -> None:
    tables = [table]
    for case, draws in OTHER_CASES.items():
        workings.heading(f"The copula model {case.lower()}")
        tables.append(_capital_table(workings, _draws(**draws)))
    sheet.fill(totals, lambda i, j: Formula(f"={total_of(tables[i], 4 + j)}"), AMOUNT)


def _scatter(sheet: Sheet, room: Ref, workings: Sheet) -> None:
    workings.heading(f"A small simulation, for the scatter chart on {sheet.name}")
    draws = workings.frame(CHARTED_DRAWS, [f"Line {j + 1}" for j in range(MAX_LINES)], column=1)
    workings.fill_padded(draws, f"={_draws(str(CHARTED_DRAWS))}", AMOUNT)
    points = [Series("Scenario", draws[:, 0], draws[:, 1], "points", colour=6)]
    title = f"The first two lines in {CHARTED_DRAWS} scenarios"
    chart(sheet, title, points, Axis("Line 1"), Axis("Line 2"), room)
