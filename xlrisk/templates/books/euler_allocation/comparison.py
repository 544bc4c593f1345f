"""Jactat's comparison of the estimators of VaR contributions."""

from xlrisk.risk.scenarios.estimators import DEFAULT_METHOD, METHODS
from xlrisk.templates import sources
from xlrisk.templates.kit import (
    Axis,
    Book,
    Formula,
    Ref,
    Series,
    Sheet,
    chart,
    published_table,
    rules,
    styles,
)

AMOUNT = styles.decimals(3)
# The rows of his Table 1, and their names in CONTRIB_STUDY_TABLE.
PRINTED_METHODS = {
    "es-match": "es-match",
    "gaussian kernel": "gaussian",
    "central difference": "central",
}


def write(book: Book) -> None:
    summary = "Four contracts with normal returns: the true VaR contributions, and one simulation."
    portfolio = book.sheet("Portfolio", "Jactat's portfolio", summary, [24, *[13] * 6])
    contracts = _inputs(portfolio)
    _one_simulation(portfolio, contracts)
    summary = "Every method estimates one contribution of the Portfolio sheet, many times over."
    sheet = book.sheet("Comparison", "Jactat's comparison", summary, [20, *[11.5] * 9])
    _against_table_1(sheet, _study(sheet, contracts))


def _inputs(sheet: Sheet) -> Ref:
    """Returns the column of the contracts' names."""
    given = sources.printed_inputs("jactat-2024")
    sheet.heading("Inputs")
    sheet.input(
        "Confidence level", "confidence", given["confidence"], rules.CONFIDENCE, styles.LEVEL
    )
    sheet.input("Variance of a return", "variance", given["variance"], rules.POSITIVE)
    note = "Between any two contracts."
    sheet.input("Correlation", "correlation", given["correlation"], rules.CORRELATION, note=note)
    sheet.input("Distribution", "law", "normal", rules.LAW)
    sheet.input(
        "Scenarios in a set", "paths", given["paths"], rules.whole(100, 100_000), styles.INTEGER
    )
    sheet.input("Seed", "seed", 0, rules.SEED)
    sheet.row += 1
    names = [f"Contract {i + 1}" for i in range(len(given["exposures"]))]
    table = sheet.frame(names, ["Exposure", *names], "Exposure and covariance")
    amounts, cov = sheet.book.define("amounts", table[:, 0]), sheet.book.define("cov", table[:, 1:])
    sheet.book.define("exposures", amounts.grown(left=1))
    sheet.fill_inputs(amounts, [[amount] for amount in given["exposures"]], rules.NUMBER)
    sheet.fill(
        cov,
        lambda i, j: Formula("=variance" if i == j else "=variance*correlation"),
        styles.decimals(4),
    )
    sheet.heading("True contributions to the VaR")
    formats = [styles.GENERAL, AMOUNT, styles.decimals(4), AMOUNT, styles.PERCENT, AMOUNT]
    sheet.table('=EULER_TABLE(exposures,cov,confidence,"VaR",law)', len(names) + 2, 7, formats)
    return table.labels


def _one_simulation(sheet: Sheet, contracts: Ref) -> None:
    sheet.heading("Estimates from one set of scenarios", "Try other methods, and other seeds.")
    sheet.input("Method", "method", DEFAULT_METHOD, rules.choice(*METHODS))
    sheet.row += 1
    labels = [Formula(f"={contracts[i, 0].local}") for i in range(contracts.rows)]
    table = sheet.frame([*labels, "Total"], ["True", "Estimate", "Error"], "Contract", total=True)
    true, estimates = table[:-1, 0], sheet.book.define("estimates", table[:-1, 1])
    sheet.fill_array(true, '=EULER_CONTRIB(exposures,cov,confidence,"VaR",law)', AMOUNT)
    scenarios = "SIMULATE_ELLIPTICAL(0,cov,paths,law,seed)"
    call = f'=SCENARIO_CONTRIB({scenarios},"returns",confidence,"VaR",method,exposures)'
    sheet.fill_array(estimates, call, AMOUNT)
    sheet.fill(table[-1, :2], lambda _, j: Formula(f"=SUM({table[:-1, j].local})"), AMOUNT)
    sheet.fill(
        table[:, 2], lambda i, _: Formula(f"={table[i, 1].local}-{table[i, 0].local}"), AMOUNT
    )


def _study(sheet: Sheet, contracts: Ref) -> Ref:
    """Returns the study's rows, without the header."""
    sheet.heading("Settings")
    note = "200 repeats take about a second, and give each SD to about 5%."
    sheet.input("Sets of scenarios", "repeats", 200, rules.whole(2, 10_000), styles.INTEGER, note)
    sheet.input("Contract studied", "position", 1, rules.whole(1, contracts.rows))
    sheet.heading(
        "The estimates",
        "The best method has its mean at the true value, and the least SD. Standalone is steady "
        "but biased, as it ignores diversification. The kurtosis is 0 for a normal distribution.",
    )
    call = "=CONTRIB_STUDY_TABLE(exposures,cov,confidence,law,paths,repeats,seed,position)"
    formats = [*[AMOUNT] * 5, styles.decimals(2)]
    top = sheet.row
    rows = sheet.table(call, len(METHODS) + 1, 8, formats, name="study", header_lines=1)[1:, :]
    sheet.row = top
    bias = sheet.frame(rows.rows, ["Size of bias"], column=rows.columns)
    sheet.fill(bias, lambda i, _: Formula(f"=ABS({rows[i, 2].local}-{rows[i, 1].local})"), AMOUNT)
    series = [
        Series("SD", rows[:, 0], rows[:, 3], "bar"),
        Series("Size of bias", rows[:, 0], bias, "bar"),
    ]
    sheet.row += 1
    room = sheet.take(21, sheet.text_columns)
    chart(sheet, "The error of each method: shorter is better", series, Axis(), Axis(), room)
    return rows


def _against_table_1(sheet: Sheet, study: Ref) -> None:
    table = sources.printed_table("jactat-2024", "1")
    printed = [
        [-row["mean"], row["sd"], row["sd"] / table[DEFAULT_METHOD]["sd"]] for row in table.values()
    ]
    live = published_table(
        sheet,
        "His Table 1",
        "The table does not come from the portfolio in his code, and its inputs are not printed, "
        "so only the ranking can be compared. The ratio is to es-match. "
        "His means are gains; here they are losses.",
        [name.capitalize() for name in table],
        ["Mean", "SD", "SD ratio"],
        printed,
        None,
        styles.decimals(2),
        corner="Method",
        side_by_side=True,
    ).live
    for i, method in enumerate(PRINTED_METHODS[name] for name in table):
        row, sd, best = METHODS.index(method), live[i, 1].local, live[0, 1]
        cells = (study[row, 2].local, study[row, 3].local, f'IF({best}=0,"",{sd}/{best})')
        sheet.fill(live[i, :], [[Formula(f"={cell}") for cell in cells]], styles.decimals(2))
    first, second, third = (live[i, 1].local for i in range(live.rows))
    ranked = f'=IF(AND({first}<{second},{second}<{third}),"the same","another")'
    sheet.value("Ranking by SD", ranked, name="ranking")
