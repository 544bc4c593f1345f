"""From the pasted prices to dated returns, and to what today's positions made on each day."""

from dataclasses import dataclass

from xlrisk.templates import sources
from xlrisk.templates.books.market_risk.inputs import LEAST_DAYS, MAX_ASSETS, MAX_DAYS
from xlrisk.templates.books.market_risk.methods import FILTERED
from xlrisk.templates.books.market_risk.parts import name_part, side_figures
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, paste_area, paste_widths, styles

# Prices may have a row for each day and asset, or a column of dates for each asset.
PRICE_ROWS, PRICE_COLUMNS = 50_000, 2 * MAX_ASSETS
# A header, and a return for each day.
ROWS = MAX_DAYS + 1
# Trading days are 1.45 calendar days apart on average, and weeks 7.
_MOST_DAYS_APART = 3
_LAYOUTS = (
    "Daily prices as they come: dates and a column for each asset; a column of dates for each; "
    "rows of date, ticker and price; or open, high, low and close. The example has no calendar "
    "dates, so its days are numbered. Your own dates carry through to every sheet."
)


@dataclass(frozen=True)
class Daily:
    """Columns with a row for each return; `charted` has the scenarios of the window."""

    dates: Ref
    pnl: Ref
    sds: Ref
    charted: Ref


def write_returns(book: Book) -> tuple[Sheet, Ref]:
    """Returns the sheet, and its table of returns with their header and dates."""
    price_sheet = book.sheet("Prices", "Prices", _LAYOUTS, paste_widths(PRICE_COLUMNS, 13))
    example = sources.index_prices()
    prices = paste_area(price_sheet, "prices", example, PRICE_ROWS, PRICE_COLUMNS, holds="prices")

    purpose = "Daily returns, oldest first, each under the date on which it ends."
    sheet = book.sheet("Returns", "Returns", purpose, [16, *[13] * MAX_ASSETS])
    sheet.row += 1
    counts = sheet.frame(["Days", "Assets", "First date", "Last date", "Days apart"], 1)
    sheet.row += 2  # The amounts held stand just above the table.
    table = book.define("returns", sheet.take(ROWS, MAX_ASSETS + 1))
    call = f"PRICE_RETURNS_TABLE({prices.data},return_kind,price_gaps)"
    sheet.fill_long(table, call, styles.percent(2), labelled=True)
    too_many = f"In this book, paste at most {MAX_DAYS:,} days of {MAX_ASSETS} assets on Prices."
    gaps = book.names["price_gaps"]
    book.checks.hint(table, f"That setting is in {gaps.sheet}!{gaps.local}.", when="set gaps")
    follows = f"The figures follow that setting, in {gaps.sheet}!{gaps.local}."
    book.checks.hint(prices.cells, follows, when="gaps must be")
    book.checks.hint(table, too_many, when="room for")
    _describe(sheet, counts, table[1:, :], prices.cells)
    name_part(book, "returns_filled", table, "day_count+1", "asset_count+1")
    return sheet, table


def _describe(sheet: Sheet, counts: Ref, body: Ref, prices: Ref) -> None:
    book = sheet.book
    for i, name in enumerate(("day_count", "asset_count", "first_date", "last_date")):
        book.define(name, counts[i, 0])
    first, last = (
        f"DATE(LEFT({day},4),MID({day},6,2),MID({day},9,2))" for day in ("first_date", "last_date")
    )
    formulas = (
        f"COUNT({body[:, 1]})",
        'SUMPRODUCT(--(price_headings&""<>""))',
        f"{body[0, 0]}",
        f"INDEX({body[:, 0]},MAX(1,day_count))",
        f'IF(ISTEXT(last_date),IFERROR(({last}-{first})/(day_count-1),""),"")',
    )
    formats = [styles.INTEGER, styles.INTEGER, styles.GENERAL, styles.GENERAL, styles.decimals(1)]
    sheet.fill(counts, [[Formula(f"={f}")] for f in formulas], lambda i, _: formats[i])
    message = f'="Prices: these give "&day_count&" daily returns. Paste at least {LEAST_DAYS + 1} '
    message += 'days of prices, and better 500 or more."'
    book.checks.require(prices, f"day_count>={LEAST_DAYS}", Formula(message), "Enough days")
    apart = counts[4, 0]
    message = (
        f'="Prices: the rows are "&FIXED({apart},0)&" days apart on average, but this book calls '
        'each row a day. Paste daily prices, or read day as that period."'
    )
    is_daily = f"N({apart})<{_MOST_DAYS_APART}"
    book.checks.warn(prices, is_daily, Formula(message), "The prices are daily")


def write_daily(book: Book, returns: Ref) -> Daily:
    purpose = (
        "What today's positions would have made on each past day, and the scenarios of the "
        "historical methods. The SD is the EWMA standard deviation up to and including its day."
    )
    sheet = book.sheet("Daily", "Daily P&L", purpose, [16, 18, 18, 3, 14, 18, 18, 18])
    sheet.row += 1
    used = "=MIN(window,day_count)"
    sheet.value("Days in window", used, styles.INTEGER, "window_count")
    latest = sheet.frame(["Today's SD"], 1, name="latest_sd")
    sheet.row += 1
    top = sheet.row
    table = sheet.frame(ROWS, ["Date", "P&L", "SD"])
    dates = name_part(book, "dates", returns[1:, 0], "day_count")
    sheet.fill_long(table[:, 0], dates, styles.GENERAL)
    sheet.fill_long(table[:, 1:], "EWMA_HISTORY(returns_filled,positions,decay)", styles.AMOUNT)
    name_part(book, "dated_pnl", table[:, :2].grown(up=1), "day_count+1")
    sheet.fill(latest, [[Formula(f"=INDEX({table[:, 2]},MAX(1,day_count))")]], styles.AMOUNT)
    message = "The positions have no P&L on any day. Check the amounts on Inputs, and Prices."
    book.checks.require(latest, "latest_sd>0", message, "The portfolio has some risk")
    sheet.row = top
    return Daily(table[:, 0], table[:, 1], table[:, 2], _scenarios(sheet, table))


def _scenarios(sheet: Sheet, daily: Ref) -> Ref:
    """Returns the column for the Summary's histogram."""
    book = sheet.book
    header = ["Window: date", "P&L", "Filtered P&L", "On Summary's chart"]
    table = sheet.frame(MAX_DAYS, header, column=4)
    start = "day_count-window_count+1"
    days = name_part(book, "window_dates", daily[:, 0], "day_count", first_row=start)
    sheet.fill_long(table[:, 0], days, styles.GENERAL)
    pnl = name_part(book, "latest_pnl", daily[:, 1], "day_count", first_row=start)
    sheet.fill_long(table[:, 1], pnl, styles.AMOUNT)
    name_part(book, "window_pnl", table[:, 1], "window_count")

    with side_figures(book, "the filtered method", unless="method_number=2"):
        pnl = f"INDEX(EWMA_HISTORY({FILTERED},held_amounts),0,1)"
        sheet.fill_long(table[:, 2], pnl, styles.AMOUNT)
    method = book.names["method"].local
    hint = f"Columns count the assets on Contributions. Inputs!{method} chooses the method."
    book.checks.hint(table[:, 2], hint)
    name_part(book, "filtered_pnl", table[:, 2], "window_count")

    book.define_formula("charts_filtered", f"=AND(method_number>1,ISNUMBER({table[0, 2]}))")
    charted = "IF(charts_filtered,filtered_pnl,window_pnl)*SQRT(horizon)"
    sheet.fill_long(table[:, 3], charted, styles.AMOUNT)
    return table[:, 3].named(name_part(book, "charted_pnl", table[:, 3], "window_count"))
