"""The headline method's latest days as a chart, and its breaches by date."""

from xlrisk.templates.books.market_risk.backtest import BASEL_DAYS
from xlrisk.templates.books.market_risk.forecasts import Forecasts
from xlrisk.templates.books.market_risk.results import DATE_OR_DAY
from xlrisk.templates.kit import Axis, Formula, Series, Sheet, chart, styles

LISTED = 12


def write_chart(sheet: Sheet, workings: Sheet, days: Forecasts) -> None:
    workings.heading(
        "The backtest's chart", "With fewer days than points, a day takes several points."
    )
    header = ["Row of Forecasts", "Date", "Loss", "VaR", "Breach"]
    table = workings.frame(range(1, BASEL_DAYS + 1), header, "Point")
    rows, dates, losses, limits, breaches = (table[:, j] for j in range(table.columns))
    latest = f"tested_count-INT(({BASEL_DAYS}-{table.labels})*light_days/{BASEL_DAYS})"
    workings.fill_array(rows, f"=IF(can_test,{latest},1)", styles.INTEGER)
    # The spaces keep the axis's labels apart in LibreOffice, which shows as many as fit.
    workings.fill_array(dates, f'="   "&INDEX({days.dates},{rows})&"   "')
    workings.fill_array(losses, f'=IF(can_test,-INDEX({days.pnl},{rows}),"")', styles.AMOUNT)
    workings.fill_array(limits, f"=INDEX({days.var},{rows})", styles.AMOUNT)
    workings.fill_array(breaches, f'=IF({losses}>{limits},{losses},"")', styles.AMOUNT)
    series = [
        Series("Loss (a gain is below zero)", dates, losses, "column", colour=4),
        Series("Breach", dates, breaches, "column", colour=3),
        Series("The headline method's VaR", dates, limits, "line", colour=0),
    ]
    axis = Axis(options={"interval_unit": 31, "interval_tick": 31, "text_axis": True})
    title = Formula('="Loss and VaR on the latest "&light_days&" days"')
    chart(sheet, title, series, axis, Axis(fmt=styles.AMOUNT), overlap=True)


def write_list(sheet: Sheet, workings: Sheet, days: Forecasts) -> None:
    workings.heading("The latest breaches")
    rows = workings.frame(range(1, LISTED + 1), ["Row of Forecasts"], "Latest first")
    workings.fill(rows, lambda i, _: Formula(f'=IFERROR(LARGE({days.breaches},{i + 1}),"")'))

    sheet.heading(
        "The headline method's latest breaches",
        f"Up to {LISTED}, the latest first. The Forecasts sheet marks them all.",
    )
    header = [DATE_OR_DAY, "Loss", "VaR", "ES", "Loss / VaR", "In the latest days"]
    table = sheet.frame(LISTED, header, name="breaches")

    def cell(i: int, j: int) -> Formula:
        row = rows[i, 0]
        figure = (
            f"INDEX({days.dates},{row})",
            f"-INDEX({days.pnl},{row})",
            f"INDEX({days.var},{row})",
            f"INDEX({days.es},{row})",
            f'IFERROR({table[i, 1].local}/{table[i, 2].local},"")',
            f'IF({row}>tested_count-light_days,"yes","no")',
        )[j]
        return Formula(f'=IF({row}="","",{figure})')

    formats = [styles.TEXT, *[styles.AMOUNT] * 3, styles.decimals(2), styles.GENERAL]
    sheet.fill(table, cell, formats, styles.PLAIN)
