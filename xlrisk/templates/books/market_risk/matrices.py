"""The covariance and the correlations of the assets held."""

from dataclasses import dataclass

from xlrisk.templates.books.market_risk.holdings import Holdings
from xlrisk.templates.books.market_risk.inputs import MAX_ASSETS
from xlrisk.templates.books.market_risk.parts import name_part, side_figures
from xlrisk.templates.kit import Book, Ref, Sheet, styles


@dataclass(frozen=True)
class Matrices:
    sheet: Sheet
    vols: Ref
    corr: Ref


def write(book: Book, held: Holdings) -> Matrices:
    purpose = "Covariances and correlations of one day's returns, for the assets held."
    sheet = book.sheet("Matrices", "Matrices", purpose, [22, *[12] * MAX_ASSETS])
    cov = named_frame(sheet, "EWMA covariance", held, MAX_ASSETS)
    sheet.fill_padded(cov, "EWMA_COV(held_history,decay)", styles.SCIENTIFIC)
    name_part(book, "cov", cov.grown(up=1, left=1), "held_count+1", "held_count+1")

    vols = named_frame(sheet, "Volatility", held, ["One day"])
    diagonal = f"({held.numbers}=TRANSPOSE({held.numbers}))"
    variances = f"MMULT(IF(ISNUMBER({cov}),{cov},0)*{diagonal},{held.numbers}^0)"
    roots = f'=IF({held.names}="","",SQRT({variances}))'
    sheet.fill_array(vols, roots, styles.percent(2), styles.PLAIN)

    corr = named_frame(sheet, "Correlation", held, MAX_ASSETS)
    scale = f"({vols}*TRANSPOSE({vols}))"
    ratios = f'=IF(ISNUMBER({cov}),IF({scale}=0,1*{diagonal},{cov}/{scale}),"")'
    sheet.fill_array(corr, ratios, styles.decimals(3), styles.PLAIN)

    shocks = [f"Shock {k + 1}" for k in range(MAX_ASSETS)]
    factor = named_frame(sheet, "Cholesky factor: returns from unit shocks", held, shocks)
    with side_figures(book, "the Cholesky factor"):
        sheet.fill_padded(factor, "COV_CHOLESKY(cov)", styles.percent(3))
    _long_run(sheet)
    return Matrices(sheet, vols, corr)


def _long_run(sheet: Sheet) -> None:
    sheet.heading("For comparison: every asset on Prices, with all days weighing the same")
    size = MAX_ASSETS + 1
    with side_figures(sheet.book, "the long-run covariance"):
        for function, rows in (("FIT_MEAN_TABLE", 2), ("FIT_COV_TABLE", size)):
            call = f"={function}(returns_filled)"
            sheet.table(call, rows, size, styles.SCIENTIFIC, padded=True, header_lines=1)


def named_frame(sheet: Sheet, title: str, held: Holdings, header: list[str] | int) -> Ref:
    """An empty table with a row for each asset held, and a column too if `header` is a count."""
    sheet.heading(title)
    sheet.row += isinstance(header, int)
    table = sheet.frame(MAX_ASSETS, header, column=1)
    sheet.write(table.labels.header, "Name", styles.HEADER | styles.LEFT)
    sheet.fill_array(table.labels, f"={held.names}", styles.TEXT, styles.PLAIN)
    if isinstance(header, int):
        sheet.fill_array(table.header, f"=TRANSPOSE({held.names})", headed=True)
    return table
