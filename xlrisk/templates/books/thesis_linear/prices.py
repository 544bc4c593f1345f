"""The daily closes behind the means and volatilities on Market."""

from xlrisk.templates import sources
from xlrisk.templates.kit import Book, Formula, styles

DAYS_IN_MONTH = 21


def write(book: Book) -> None:
    purpose = "The indices' daily closes, and the estimates that Market starts from."
    sheet = book.sheet("Prices", "Prices", purpose, [30, *[13] * 4])
    sheet.printed = False
    (day, *names), *rows = sources.index_prices()
    sheet.heading("One day's log returns")
    means = sheet.frame(["Mean"], names)
    cov = sheet.frame([f"Covariance with {name}" for name in names], len(names))
    sheet.heading(f"A month of {DAYS_IN_MONTH} days")
    month = sheet.frame(["Mean return", "Volatility"], names, name="estimated")
    sheet.heading("Closes")
    closes = sheet.frame([row[0] for row in rows], names, str(day), name="closes")
    sheet.fill(closes, [row[1:] for row in rows], styles.decimals(2))

    returns = f"PRICE_RETURNS({closes})"
    sheet.fill_array(means, f"=FIT_MEAN({returns})", styles.percent(4))
    sheet.fill_array(cov, f"=FIT_COV({returns})", styles.SCIENTIFIC)

    def cell(i: int, j: int) -> Formula:
        if i:
            return Formula(f"=SQRT({DAYS_IN_MONTH}*{cov[j, j].local})")
        return Formula(f"={DAYS_IN_MONTH}*{means[0, j].local}")

    sheet.fill(month, cell, styles.percent(2))
