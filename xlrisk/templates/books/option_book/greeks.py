"""The greeks of each position, and of the book in each underlying."""

from xlrisk.risk.options.book import PERIODS_PER_YEAR
from xlrisk.templates.books.option_book.inputs import MAX_POSITIONS, Data
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, styles


def add_sheets(book: Book) -> tuple[Sheet, Sheet]:
    summary = "The Black-Scholes value and greeks of each position, times its quantity."
    positions = book.sheet("Greeks", "Greeks", summary, [24, *[14] * 6])
    summary = "The whole book's delta and gamma in each underlying."
    return positions, book.sheet("Underlyings", "Underlyings", summary, [24, *[17] * 4])


def write(positions: Sheet, underlyings: Sheet, data: Data) -> Ref:
    """Returns the column of the positions' names."""
    table = _by_position(positions, data)
    _by_underlying(underlyings, data)
    return table[1:, 0]


def _by_position(sheet: Sheet, data: Data) -> Ref:
    sheet.row += 1
    labels = ["Positions", "Value", "Theta, a day", "Vega, a point of vol", "Rho, a point of rate"]
    totals = sheet.frame(labels, ["Total"], "The whole book")
    sheet.heading(
        "Each position",
        "Delta is in shares, and gamma in shares for a unit of the spot. Theta is a day's profit. "
        "Vega and rho are for a rise of 1, which is 100 points.",
    )
    formats = [styles.MONEY, styles.decimals(2), styles.decimals(4), styles.MONEY]
    call = f"=BOOK_GREEKS_TABLE({data.positions.data})"
    table = sheet.table(
        call, MAX_POSITIONS + 1, 7, formats, name="greeks", padded=True, header_lines=1
    )
    sheet.worksheet.repeat_rows(table.row)
    value, vega, rho = (table[1:, j] for j in (1, 5, 6))
    theta = f"BOOK_THETA({data.positions.data})"
    sums = [f"COUNT({value})", f"SUM({value})", theta, f"SUM({vega})/100", f"SUM({rho})/100"]
    sheet.fill(totals, [[Formula(f"={total}")] for total in sums], styles.MONEY)
    for row, name in enumerate(("position_count", "book_value", "theta")):
        sheet.book.define(name, totals[row, 0])
    return table


def _by_underlying(sheet: Sheet, data: Data) -> None:
    sheet.heading(
        "Delta and gamma in log returns",
        "With x an underlying's log return, the book makes about delta × x + gamma × x² / 2 on it. "
        "Negative gamma loses on a large move either way.",
    )
    cov = data.covariance.cells
    names = [cov[i, 0] for i in range(1, cov.rows)]
    header = ["Delta", "Gamma", "Volatility, a day", "Volatility, a year"]
    sheet.frame([], header, "Underlying")
    table = sheet.take(len(names), len(header), column=1)
    labels = [[Formula(f'=IF({name}="","",{name})')] for name in names]
    sheet.fill(table.labels, labels, styles.TEXT, styles.PLAIN)
    deltas = sheet.book.define("deltas", table[:, 0])
    gammas = sheet.book.define("gammas", table[:, 1])
    delta = f"BOOK_DELTA({data.both})"
    sheet.fill_padded(deltas, f"={delta}", styles.MONEY)
    # The matrix is diagonal, so a column of ones picks out its diagonal.
    sheet.fill_padded(gammas, f"=MMULT(BOOK_GAMMA({data.both}),1+0*{delta})", styles.MONEY)

    def volatility(i: int, j: int) -> Formula:
        # The columns need not be in the order of the rows.
        column = f"IFERROR(MATCH({names[i]},{cov[0, 1:]},0),{i + 1})"
        variance = f"{(1, PERIODS_PER_YEAR)[j]}*INDEX({cov[i + 1, 1:]},1,{column})"
        return Formula(f'=IF(ISNUMBER({deltas[i, 0].local}),SQRT({variance}),"")')

    sheet.fill(table[:, 2:], volatility, styles.percent(2), styles.PLAIN)
    named = f'SUMPRODUCT(--(({cov[1:, 0]}<>"")<>ISNUMBER(deltas)))=0'
    sheet.book.checks.require(
        cov,
        f"AND({named},COUNTA({cov[0, 1:]})=COUNT(deltas))",
        f"Covariance: from {cov[0, 0].local}, paste the underlyings' names across the top and down "
        "the side, with no title and no empty row or column.",
        "The covariance has names",
    )
    sheet.book.checks.require(
        table[:, 3],
        f"MAX({table[:, 3]})<=highest_vol",
        "Covariance: a volatility on Underlyings is above the highest credible one on Inputs. "
        f"Divide an annual covariance by {PERIODS_PER_YEAR}; if it is daily, raise that input.",
        "The covariance is daily",
    )
