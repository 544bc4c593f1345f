"""From daily prices to VaR and ES by seven methods, contributions, backtests and a stress test."""

from xlrisk.templates import sources
from xlrisk.templates.books.market_risk import (
    backtest,
    breaches,
    contributions,
    fits,
    forecasts,
    history,
    holdings,
    inputs,
    matrices,
    results,
    stress,
    summary,
)
from xlrisk.templates.books.market_risk.inputs import MAX_ASSETS, MAX_DAYS
from xlrisk.templates.kit import JobBook, styles


def build() -> JobBook:
    book = JobBook(
        "Market risk",
        "From daily prices to the value at risk (VaR) and expected shortfall (ES) of a portfolio "
        "without options: by historical simulation and five models, with each asset's "
        "contribution, backtests and a stress test.",
        [
            "On Prices, clear the yellow area and paste your own daily prices, with their dates "
            f"and names. It takes {MAX_DAYS:,} days of {MAX_ASSETS} assets.",
            "On Inputs, name the portfolio, choose the headline figure, and at the foot list the "
            "amount held in each asset. Prices and amounts must all be in one currency.",
            "Check that the status line says OK, then read Summary.",
        ],
        [f"{sources.INDEX_PRICES} They have no calendar dates, so their days are numbered."],
    )
    # Sheets are added in the order of reading, and written in the order of calculation.
    input_sheet = inputs.add_sheet(book)
    result_sheet = results.add_sheet(book)
    contribution_sheet = contributions.add_sheet(book)
    backtest_sheet = backtest.add_sheet(book)
    stress_sheet = stress.add_sheet(book)
    fit_sheet = fits.add_sheet(book)
    inputs.write(input_sheet)
    backtest.write_settings(backtest_sheet)
    return_sheet, returns = history.write_returns(book)
    held = holdings.write(input_sheet, return_sheet, returns)
    daily = history.write_daily(book, returns)
    forecast_sheet = forecasts.add_sheet(book)
    today = matrices.write(book, held)
    purpose = "The steps between the results."
    workings = book.sheet("Workings", "Workings", purpose, [36, *[styles.AMOUNT_WIDTH] * 7])

    risks = results.write(result_sheet, workings, daily)
    parts = contributions.write(contribution_sheet, workings, held)
    days = forecasts.write(forecast_sheet, workings, daily)
    by_method = backtest.write_methods(backtest_sheet, workings, days)
    breaches.write_chart(backtest_sheet, workings, days)
    breaches.write_list(backtest_sheet, workings, days)
    tests = backtest.write_tests(backtest_sheet, by_method)
    stress.write(stress_sheet, held, today)
    fits.write(fit_sheet)
    summary.write(book.summary, workings, risks, daily.charted, parts, tests)
    return book
