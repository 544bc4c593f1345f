"""A year's claims gross, ceded and net, and the capital of each line."""

from dataclasses import dataclass

from xlrisk.cells.capital import CAPITAL_HEADER
from xlrisk.templates.books.insurance_capital.cells import (
    AT_LEVEL,
    fill_aside,
    fill_rows,
    listed_frame,
    number_in,
    place_of,
)
from xlrisk.templates.books.insurance_capital.lines import LINES, Account
from xlrisk.templates.kit import Formula, Ref, Sheet, styles

VIEWS = ["Gross", "Ceded", "Net"]
RETURN_PERIODS = (2, 3, 5, 10, 20, 50, 100, 200, 500, 1000)
_BY_LINE = [
    *(f"Mean {view.lower()}" for view in VIEWS),
    "Gross capital",
    "Net capital",
    "Net capital alone",
]


@dataclass(frozen=True)
class Results:
    """`totals` and `curve` have a column for each view; `chances` go with the rows of `curve`."""

    totals: Ref
    by_line: Ref
    chances: Ref
    curve: Ref


def write_capital(sheet: Sheet, workings: Sheet, account: Account, recoveries: Ref) -> Results:
    totals = _write_totals(sheet, workings)
    chances, curve = _write_return_periods(sheet, workings)
    by_line = _write_by_line(sheet, workings, account, recoveries[:, 1])
    return Results(totals, by_line, chances, curve)


def _write_totals(sheet: Sheet, workings: Sheet) -> Ref:
    ceded = []
    for name in ("VaR", "ES"):
        workings.heading(f"The {name} of the ceded claims")
        cell = workings.frame([name], 1)
        call = f'COMPOUND_{name.upper()}(lines_filled,confidence,"ceded",shock)'
        fill_aside(workings, cell, call, f"ceded {name}")
        ceded.append(number_in(cell))
    sheet.heading("All the lines")
    note = (
        f'="Capital is the "&measure&{AT_LEVEL}&", less the mean. Each VaR and ES is that of '
        'its own worst years, so ceded and net need not add up to gross."'
    )
    sheet.note(Formula(note))
    table = sheet.frame(["Mean", "VaR", "ES", "Capital"], VIEWS, "A year's claims", total=True)
    middle = {"mean": "gross_mean-net_mean", "var": ceded[0], "es": ceded[1], "capital": '""'}
    rows = [[f"gross_{figure}", value, f"net_{figure}"] for figure, value in middle.items()]
    fill_rows(sheet, table, rows, styles.AMOUNT)
    message = (
        "The net VaR is not above the mean, so it calls for no capital. Choose ES in "
        f"{place_of(sheet, 'measure')}, or raise the level in {place_of(sheet, 'confidence')}."
    )
    sheet.book.checks.warn(
        table, "OR(net_capital>0,net_mean=0)", message, "The capital is positive"
    )
    return table


def _write_by_line(sheet: Sheet, workings: Sheet, account: Account, recoveries: Ref) -> Ref:
    workings.heading("Net claims by line")
    call = '=COMPOUND_TABLE(lines_filled,confidence,"net",shock)'
    net = workings.table(call, LINES + 2, len(CAPITAL_HEADER), styles.AMOUNT, padded=True)[1:, :]
    workings.heading("Each line's part of the gross VaR or ES")
    gross = workings.frame([Formula(f"={account.lines[i, 0]}") for i in range(LINES)], 1)
    call = '=COMPOUND_CONTRIB(lines_filled,confidence,measure,"gross",shock)'
    workings.fill_padded(gross, call, styles.AMOUNT)

    sheet.heading(
        "By line",
        "A line's capital is its part of the whole, by Euler's rule: what it loses beyond its mean "
        "in the years that set the VaR or ES. Alone is what it would need with no other line.",
    )
    names = [f'{net[i, 0]}&""' for i in range(net.rows)]
    table = sheet.book.define("capital_by_line", listed_frame(sheet, names, _BY_LINE, "Line"))
    rows = []
    for i in range(table.rows):
        gross_mean, ceded_mean, mean = (table[i, j].local for j in range(3))
        k = min(i, LINES - 1)
        own = [
            f"{ceded_mean}+{mean}",
            f"N({recoveries[k, 0]})",
            str(net[i, 1]),
            f"{gross[k, 0]}-{gross_mean}",
            *(f'IF(measure="VaR",{net[i, j]},{net[i, j + 1]})-{mean}' for j in (4, 2)),
        ]
        totals = [
            f'IF(line_count={i},SUM({table[:i, j].local}),"")' if i else '""'
            for j in range(len(own))
        ]
        rows.append(
            [
                f"IF(line_count>{i},{a},{b})" if i < LINES else b
                for a, b in zip(own, totals, strict=True)
            ]
        )
    fill_rows(sheet, table, rows, styles.AMOUNT, styles.PLAIN)
    sheet.highlight(table.grown(left=1), f'=${table.labels[0, 0].local}="Total"', styles.TOTAL)
    return table


def _write_return_periods(sheet: Sheet, workings: Sheet) -> tuple[Ref, Ref]:
    workings.heading("Return periods")
    levels = workings.frame(RETURN_PERIODS, ["Chance", "Level"], "Years")
    periods = [levels.labels[i, 0].local for i in range(levels.rows)]
    fill_rows(workings, levels, [[f"1/{years}", f"1-1/{years}"] for years in periods], styles.LEVEL)
    columns: list[Ref] = []
    for view in (*VIEWS, "Stop-loss"):
        workings.row += 1
        column = workings.frame(RETURN_PERIODS, [view], "Years")
        call = (
            f'COMPOUND_VAR(lines_filled,{levels[:, 1]},"{view.lower()}",shock)'
            if view in VIEWS
            else f'COMPOUND_LAYER(lines_filled,{columns[-1]},"","net",shock)'
        )
        fill_aside(workings, column, call, f"{view.lower()} figure by return period")
        columns.append(column)
    sheet.heading(
        "By return period",
        "The claims that are exceeded once in so many years. The last column is what an unlimited "
        "stop-loss cover above the net figure would pay on average each year.",
    )
    labels = [f"1 in {years:,} years" for years in RETURN_PERIODS]
    table = sheet.frame(
        labels, [*VIEWS, "Stop-loss above net"], "Return period", name="return_periods"
    )
    sheet.fill(table, lambda i, j: Formula(f"={number_in(columns[j][i, 0])}"), styles.AMOUNT)
    return levels[:, 0], table
