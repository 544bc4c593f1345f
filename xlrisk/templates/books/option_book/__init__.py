"""From a broker's statement and a price history to an option book's ES, VaR, shocks and greeks."""

from xlrisk.templates import sources
from xlrisk.templates.books.option_book import (
    breakdown,
    further,
    historical,
    inputs,
    methods,
    moves,
    shocks,
    statement,
    summary,
)
from xlrisk.templates.kit import JobBook, styles


def build() -> JobBook:
    book = JobBook(
        "Risk of an option book",
        "The expected shortfall (ES) and value at risk (VaR) of European options and shares, by "
        "repricing them on each day of a price history. Shocks, four model methods, greeks and "
        "contributions stand beside them.",
        [
            "On Statement, clear the yellow area and paste your positions as the broker exports "
            f"them. Up to {statement.MAX_ROWS} rows.",
            "On Prices, do the same with the underlyings' daily prices. Up to "
            f"{moves.MAX_DATES:,} days and {moves.MAX_UNDERLYINGS} underlyings.",
            "On Vols, clear the invented example. If you have a history of implied vols, paste it "
            "there, and the ES and VaR will include the risk that they move.",
            "On Inputs, set the name, date, currency, confidence level and horizon.",
            "Read the status line, and check the number and value of the positions on Summary "
            "against your statement.",
        ],
        [
            "The example's statement, with its dates, and its history of implied vols are "
            "invented. Its index prices are real. They have day numbers in place of dates, and "
            "are treated as if they were in one currency.",
            sources.INDEX_PRICES,
        ],
    )
    # Sheets are added in the order of reading, and written with causes before their effects.
    history_sheet = historical.add_sheet(book)
    shock_sheet = shocks.add_sheet(book)
    method_sheet = methods.add_sheet(book)
    breakdown_sheets = breakdown.add_sheets(book)
    input_sheet = inputs.add_sheet(book)
    statement_sheet = statement.add_sheet(book)
    price_sheet, vol_sheet = moves.add_sheets(book)
    workings = book.sheet(
        "Workings",
        "Workings",
        "The functions' own tables, and the steps from them to the results.",
        [34, *[styles.AMOUNT_WIDTH] * 8],
    )

    inputs.write(input_sheet)
    positions = statement.write(statement_sheet, workings)
    market = moves.write(price_sheet, vol_sheet, workings)
    history = historical.write(history_sheet, workings, positions, market)
    grid = shocks.write(shock_sheet, workings, positions, market)
    models = methods.write(method_sheet, workings, positions, market, history)
    parts = breakdown.write(*breakdown_sheets, workings, positions, market, history, models)
    further.write(method_sheet, workings, positions, market, history, models)
    summary.write(book.summary, positions, market, history, grid, models, parts)
    return book
