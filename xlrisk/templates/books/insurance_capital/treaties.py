"""Each treaty's cost, and the capital that would be needed without it."""

from xlrisk.templates.books.insurance_capital.cells import (
    at,
    by_measure,
    fill_rows,
    listed_frame,
    place_of,
)
from xlrisk.templates.books.insurance_capital.lines import (
    COLUMNS,
    COVER,
    HEADINGS,
    LINES,
    LOADING,
    PREMIUM,
    RETENTION,
    SHARE,
    Account,
)
from xlrisk.templates.kit import Formula, Ref, Sheet, styles

HEADER = [
    "Premium",
    "Expected recoveries",
    "Cost",
    "Capital saved",
    "Cost over capital saved",
    "Cheaper than capital",
]
FORMATS = [*[styles.AMOUNT] * 4, styles.PERCENT, styles.GENERAL]
# The figures are exact to six digits, so a smaller part of the capital is no saving.
_LEAST_SAVING = "0.00001*ABS(gross_capital)"


def write_recoveries(sheet: Sheet, account: Account) -> Ref:
    """Returns a row a line: the treaty's number, its expected recoveries, and the capital saved."""
    lines = account.lines
    _write_totals(sheet, account)
    sheet.heading("Each treaty cancelled in turn", "The tables below are the lines without it.")
    header = [
        "Mean net claims without it",
        "Capital without it",
        "Treaty number",
        "Expected recoveries",
        "Capital saved",
    ]
    table = sheet.frame([Formula(f"={lines[i, 0]}") for i in range(LINES)], header, "Line")
    whole, rows = lines[:, :PREMIUM].grown(up=1), []
    for i in range(LINES):
        sheet.heading(f"Without the treaty of line {i + 1}")
        without, has_treaty = (
            sheet.take(whole.rows, whole.columns),
            f"ISNUMBER({lines[i, RETENTION]})",
        )
        is_term = (
            f"(ROW({whole})=ROW({lines[i, 0]}))*(COLUMN({whole})>=COLUMN({lines[i, RETENTION]}))"
        )
        formula = f'=IF({has_treaty},IF({is_term},"",{whole}),"")'
        sheet.fill_array(without, formula, [c.fmt for c in COLUMNS], styles.PLAIN, headed=True)
        mean, capital = table[i, 0].local, table[i, 1].local
        values = (
            f'COMPOUND_LAYER({without},0,"","net",shock)',
            by_measure(f'{without},confidence,"net",shock') + f"-{mean}",
            f"COUNT({lines[: i + 1, RETENTION]})",
            f"{mean}-net_mean",
            f"{capital}-net_capital",
        )
        rows.append([f'IF({has_treaty},{value},"")' for value in values])
    fill_rows(sheet, table, rows, [styles.AMOUNT, styles.AMOUNT, styles.GENERAL, styles.AMOUNT])
    return table[:, 2:]


def _write_totals(sheet: Sheet, account: Account) -> None:
    sheet.heading("All the lines, with every treaty and with none")
    table = sheet.frame(["Mean", "VaR", "ES", "Capital"], ["Gross", "Net"])
    for j, view in enumerate(("gross", "net")):
        for i, figure in enumerate(("mean", "var", "es", "capital")):
            sheet.book.define(f"{view}_{figure}", table[i, j])
        calls = [
            f'COMPOUND_LAYER(lines_filled,0,"","{view}",shock)',
            *(f'COMPOUND_{name}(lines_filled,confidence,"{view}",shock)' for name in ("VAR", "ES")),
            f'IF(measure="VaR",{view}_var,{view}_es)-{view}_mean',
        ]
        fill_rows(sheet, table[:, j], [[call] for call in calls], styles.AMOUNT)
    typed = at(account.typed[1:, HEADINGS.index("Limit")])
    limits = f"{place_of(sheet, 'policy_limit')} for the fitted line, or in {typed}"
    sheet.book.checks.hint(table, f"Give a limit in {limits}.", when="infinite")
    sheet.book.checks.hint(table, f"Set {place_of(sheet, 'shock')} to 0.", when="shock:")


def write_treaties(sheet: Sheet, account: Account, recoveries: Ref) -> Ref:
    """Returns the table of costs with its labels: all the treaties, then each."""
    numbers, lines = recoveries[:, 0], account.lines

    def of(treaty: int, column: Ref) -> str:
        return f"INDEX({column},MATCH({treaty},{numbers},0))"

    def listed(treaty: int, value: str) -> str:
        return f'IF(COUNT({numbers})>={treaty},{value},"")'

    treaties = range(1, LINES + 1)
    names = [listed(t, of(t, lines[:, 0])) for t in treaties]
    sheet.heading(
        "Cost and saving",
        "A treaty's cost is its premium less its expected recoveries. The capital that it saves "
        "is the rise in net capital if it alone were cancelled, so the savings do not add up to "
        "that of all the treaties. It is cheaper than capital if its cost is less than that of "
        "holding the capital saved, at the rate on Inputs.",
    )
    sheet.value("Cost of capital", "=capital_rate", styles.PERCENT)
    costs = listed_frame(sheet, ['"All treaties"', *names], HEADER, "Treaty on")
    sheet.book.define("treaty_costs", costs)
    sheet.highlight(costs[0, :].grown(left=1), "=TRUE", {"bold": True})
    sheet.heading("Terms")
    header = [*HEADINGS[RETENTION:PREMIUM], "Premium typed", "Loading typed"]
    terms = listed_frame(sheet, names, header, "Treaty on")
    blanks = {COVER: '"unlimited"', SHARE: "1"}

    def term(treaty: int, j: int) -> str:
        typed = of(treaty, lines[:, j])
        return listed(treaty, f'IF({typed}="",{blanks[j]},{typed})' if j in blanks else typed)

    rows = [[term(t, j) for j in range(RETENTION, LOADING + 1)] for t in treaties]
    fill_rows(sheet, terms, rows, [column.fmt for column in COLUMNS[RETENTION:]], styles.PLAIN)

    premiums = costs[1:, 0]
    rows = [
        [
            f'IF(COUNT({premiums})=COUNT({numbers}),SUM({premiums}),"")',
            "gross_mean-net_mean",
            "gross_capital-net_capital",
        ]
    ]
    for t in treaties:
        premium, loading = terms[t - 1, 3].local, terms[t - 1, 4].local
        loaded = f'IF(ISNUMBER({loading}),(1+{loading})*{costs[t, 1].local},"")'
        figures = (listed(t, of(t, recoveries[:, j])) for j in (1, 2))
        rows.append([f"IF(ISNUMBER({premium}),{premium},{loaded})", *figures])
    fill_rows(
        sheet,
        costs,
        [_judged(costs[i, :], *row) for i, row in enumerate(rows)],
        FORMATS,
        styles.PLAIN,
    )
    _warn_of_prices(sheet, costs[1:, :], account.typed)
    return costs.grown(left=1)


def _judged(row: Ref, premium: str, recoveries: str, saving: str) -> list[str]:
    paid, recovered, cost, saved = (row[0, j].local for j in range(4))
    return [
        premium,
        recoveries,
        f'IF(ISNUMBER({paid}),{paid}-{recovered},"")',
        saving,
        f'IF(ISNUMBER({cost}),IF({saved}>{_LEAST_SAVING},{cost}/{saved},""),"")',
        f'IF(N({paid})>0,IF({cost}<capital_rate*{saved},"yes","no"),"")',
    ]


def _warn_of_prices(sheet: Sheet, costs: Ref, typed: Ref) -> None:
    message = (
        f"A treaty's premium in {at(typed[:, PREMIUM])} is below its expected recoveries on "
        "Treaties. Check that it is typed in full, and that the model does not overstate the "
        "claims."
    )
    sheet.book.checks.warn(
        costs, f"MIN({costs[:, 2]})>=0", message, "No treaty is priced at a loss"
    )
    message = (
        f"A treaty on Treaties can recover nothing. Check its retention, cover and share in "
        f"{at(typed[:, RETENTION:PREMIUM])} against the size of the line's claims and its limit."
    )
    passes = f'COUNTIF({costs[:, 1]},"<="&1E-12*net_mean)=0'
    sheet.book.checks.warn(costs, passes, message, "Every treaty can pay")
