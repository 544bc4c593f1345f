"""Prices, returns and covariance, in blocks with room for the largest data that the book takes."""

from dataclasses import dataclass

from xlrisk.templates import sources
from xlrisk.templates.books.market_risk.inputs import MAX_ASSETS, MAX_DAYS
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, paste_area, styles

MATRIX_WIDTHS = [22, *[11] * MAX_ASSETS]


@dataclass(frozen=True)
class History:
    """`assets` is a column in the order of the prices; `daily` has a row a return."""

    assets: Ref
    daily: Ref
    vols: Ref
    corr: Ref
    matrices: Sheet
    workings: Sheet


def write(book: Book) -> History:
    price_sheet = book.sheet(
        "Prices",
        "Prices",
        "Daily prices: dates or day numbers first, then a named column for each asset.",
        [14, *[11] * MAX_ASSETS],
    )
    return_sheet = book.sheet(
        "Returns",
        "Returns",
        "Daily returns, oldest first, and what today's positions would have made on each day.",
        [14, 12, 12, 12, *[10] * MAX_ASSETS],
    )
    matrices = book.sheet(
        "Matrices", "Matrices", "Covariances and correlations of one day's returns.", MATRIX_WIDTHS
    )
    workings = book.sheet("Workings", "Workings", "Look-ups, and the figures behind the charts.")

    prices = paste_area(
        price_sheet,
        "prices",
        sources.index_prices(),
        MAX_DAYS,
        MAX_ASSETS + 1,
        [styles.GENERAL, styles.decimals(2)],
        f"Undo, and paste at most the latest {MAX_DAYS:,} days of {MAX_ASSETS} assets.",
    )
    table = _asset_table(workings)
    assets, held = table[:, 0], table[:, 1]
    daily, returns = _returns(return_sheet, str(prices.data), assets)
    _match_positions(workings, prices.cells, assets, held)
    _daily_results(return_sheet, daily, returns, held)
    vols, corr = _covariance(matrices, assets)
    return History(assets, daily, vols, corr, matrices, workings)


def matrix_frame(sheet: Sheet, assets: Ref) -> Ref:
    """An empty matrix with the assets' names on both sides."""
    return sheet.frame(asset_names(assets), asset_names(assets))


def asset_names(assets: Ref) -> list[Formula]:
    return [Formula(f"={assets[i, 0]}") for i in range(assets.rows)]


def _asset_table(sheet: Sheet) -> Ref:
    sheet.heading("Positions in the order of the prices")
    table = sheet.frame(range(1, MAX_ASSETS + 1), ["Asset", "Amount held"], "Column of prices")
    numbers = table.labels
    sheet.fill(table[:, 0], lambda i, _: Formula(f"=TRIM(INDEX(prices,1,{numbers[i, 0].local}+1))"))
    return table


def _returns(sheet: Sheet, prices: str, assets: Ref) -> tuple[Ref, Ref]:
    counts = sheet.frame(["Days", "Assets"], 1)
    sheet.heading("Returns")
    sheet.row += 1
    header = ["P&L", "EWMA SD of P&L", "P&L over the last SD", *asset_names(assets)]
    table = sheet.frame(range(1, MAX_DAYS + 1), header, "Day")
    sheet.worksheet.repeat_rows(table.header.row)
    returns = sheet.book.define("returns", table[:, 3:])
    sheet.fill_padded(
        returns, f"=PRICE_RETURNS({prices},return_kind,price_gaps)", styles.percent(2)
    )
    sheet.fill(counts, [[Formula(f"=COUNT({part})")] for part in (returns[:, 0], returns[0, :])])
    sheet.book.define("day_count", counts[0, 0])
    sheet.book.define("asset_count", counts[1, 0])
    return table[:, :3], returns


def _match_positions(sheet: Sheet, prices: Ref, assets: Ref, held: Ref) -> None:
    exposures = sheet.book.names["exposures"]
    names, amounts = exposures[:, 0], exposures[:, 1]
    paired = f"COUNTA({amounts})=asset_count"

    def amount(i: int, _: int) -> Formula:
        name = assets[i, 0].local
        found = f"INDEX({amounts},MATCH({name},{names},0))*1"
        return Formula(f'=IF({name}="","",IF({paired},{found},NA()))')

    sheet.fill(held, amount, styles.MONEY)
    sheet.book.checks.require(
        prices[0, :],
        f'INDEX({assets},asset_count)<>""',
        "Prices: start with a header row, with a column of dates first and then a named column "
        "for each asset, and no other column.",
        "The prices have dates and names",
    )
    sheet.book.checks.require(
        exposures,
        f"AND(COUNT({held})=asset_count,COUNT({amounts})=asset_count)",
        "Inputs: under Positions, list each asset of the Prices sheet once, under the same name, "
        "with a number beside it.",
        "The positions match the prices",
    )


def _daily_results(sheet: Sheet, daily: Ref, returns: Ref, held: Ref) -> None:
    row = sheet.book.define("positions", returns.header.header)
    sheet.write(row.labels, "Amount held", styles.CAPTION | styles.PLAIN)
    sheet.fill(row, lambda _, j: Formula(f"={held[j, 0]}"), styles.MONEY, styles.PLAIN)
    days, pnl, sd, ratio = daily.labels, daily[:, 0], daily[:, 1], daily[:, 2]
    sheet.fill_padded(daily[:, :2], "=EWMA_HISTORY(returns,positions,decay)", styles.MONEY)
    later = days[1:, 0].local
    tested = f'=IF(({later}>warm_up)*({later}<=day_count),{pnl[1:, 0].local}/{sd[:-1, 0].local},"")'
    sheet.fill_array(ratio[1:, 0], tested, styles.decimals(2), styles.PLAIN)


def _covariance(sheet: Sheet, assets: Ref) -> tuple[Ref, Ref]:
    sheet.heading("EWMA covariance")
    cov = matrix_frame(sheet, assets)
    sheet.book.define("cov", cov.grown(up=1, left=1))
    sheet.fill_padded(cov, "=EWMA_COV(returns,decay)", styles.SCIENTIFIC)

    sheet.heading("Volatility")
    vols = sheet.frame(["One day"], asset_names(assets))
    variances = [cov[j, j].local for j in range(cov.columns)]
    roots = [Formula(f'=IF(ISNUMBER({v}),SQRT({v}),"")') for v in variances]
    sheet.fill(vols, [roots], styles.percent(2), styles.PLAIN)

    sheet.heading("Correlation")
    corr = matrix_frame(sheet, assets)

    scale = f"TRANSPOSE({vols.local})*{vols.local}"
    correlation = f'=IF(ISNUMBER({cov.local}),{cov.local}/({scale}),"")'
    sheet.fill_array(corr, correlation, styles.decimals(3), styles.PLAIN)

    sheet.heading("Cholesky factor: returns from unit shocks")
    factor = sheet.frame(asset_names(assets), [f"Shock {k + 1}" for k in range(MAX_ASSETS)])
    sheet.fill_padded(factor, "=COV_CHOLESKY(cov)", styles.percent(3))
    return vols, corr
