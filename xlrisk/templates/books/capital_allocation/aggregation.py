"""Stand-alone capital aggregated by the square-root formula, and shared back."""

from xlrisk.templates.books.capital_allocation.parts import (
    AMOUNT,
    chart_lines,
    correlation_inputs,
    reserve_chart,
)
from xlrisk.templates.kit import Book, Content, Formula, Ref, Sheet, rules, styles

MAX_RISKS = 10
RISKS = {"Market": 120, "Default": 25, "Life": 60, "Health": 15, "Non-life": 90}
CORRELATIONS = [[0.25], [0.25, 0.25], [0.25, 0.25, 0.25], [0.25, 0.5, 0.0, 0.0]]


def add_sheet(book: Book) -> Sheet:
    summary = (
        "The square-root formula of Solvency II's standard formula, and each risk's part of it. It "
        "is exact for elliptical losses, with each capital measured above its mean."
    )
    return book.sheet("Aggregation", "Square-root aggregation", summary, [22, *[10] * MAX_RISKS])


def write(sheet: Sheet, workings: Sheet) -> None:
    sheet.heading("The total")
    totals = sheet.frame(["Sum of the risks alone", "Together", "Diversification"], 1)
    sheet.heading("The risks")
    header = ["Risk", "Capital alone", "Part of the total", "Share", "Saving"]
    table = sheet.frame(MAX_RISKS, header)
    names, alone = table[:, 0], table[:, 1]
    risks, parts = sheet.book.define("risks", table[:, :2]), table[:, 2]
    rows: list[list[Content]] = [[*risk] for risk in RISKS.items()]
    rows += [[None, None]] * (MAX_RISKS - len(rows))
    sheet.fill_inputs(names, [row[:1] for row in rows], rules.NAME, styles.TEXT)
    sheet.fill_inputs(alone, [row[1:] for row in rows], rules.at_least(0), AMOUNT)
    sheet.book.checks.require(
        risks,
        f"AND(COUNT({alone})=COUNTA({names}),MIN({alone})>=0)",
        f"{sheet.name}: give each named risk a capital of 0 or more.",
        "Each risk has a capital",
    )
    corr = correlation_inputs(sheet, "risk_corr", names, CORRELATIONS)

    together = sheet.book.define("aggregate_capital", totals[1, 0])
    formulas = (f"SUM({alone})", f"RISK_AGGREGATE({risks},{corr})", f"{totals[0, 0]}-{together}")
    sheet.fill(totals, [[Formula(f"={formula}")] for formula in formulas], AMOUNT)
    _share(sheet, table, f"RISK_AGGREGATE_CONTRIB({risks},{corr})", together)
    columns = {"Capital alone": alone, "Part of the total": parts}
    title = "Each risk's capital, alone and within the total"
    chart_lines(sheet, reserve_chart(sheet), workings, title, names, columns)


def _share(sheet: Sheet, table: Ref, call: str, together: Ref) -> None:
    """A formula a row, so that each part stays beside its risk when rows are left empty."""

    def cell(i: int, j: int) -> Formula:
        name, alone, part = (table[i, k].local for k in range(3))
        value = (
            f"INDEX({call},COUNTA({table[: i + 1, 0]}))",
            f'IF({together}=0,"",{part}/{together})',
            f"{alone}-{part}",
        )[j]
        return Formula(f'=IF({name}="","",{value})')

    sheet.fill(table[:, 2:], cell, [AMOUNT, styles.PERCENT, AMOUNT])
    sheet.book.define("risk_parts", table[:, 2])
