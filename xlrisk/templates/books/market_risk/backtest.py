"""How often each law's one-day VaR would have been breached."""

from xlrisk.templates.books.market_risk.history import History
from xlrisk.templates.books.market_risk.inputs import MAX_DAYS
from xlrisk.templates.books.market_risk.results import LAWS
from xlrisk.templates.kit import Axis, Book, Formula, Ref, Series, Sheet, chart, rules, styles

CHARTED_DAYS = 250
# A format for each row of VAR_BACKTEST_TABLE.
STATISTICS = [
    styles.GENERAL,
    styles.INTEGER,
    styles.INTEGER,
    styles.decimals(1),
    styles.percent(2),
    *[styles.decimals(2), styles.decimals(4)] * 3,
    styles.GENERAL,
]
# The rows of it by which the laws are compared.
COMPARED = {"Breaches": 2, "Expected breaches": 3, "Kupiec p-value": 6, "Basel light": 11}


def add_sheet(book: Book) -> Sheet:
    summary = (
        "Today's positions held through the whole history: each day's loss against the one-day VaR "
        "from the days before it."
    )
    return book.sheet("Backtest", "Backtest", summary, [38, *[14] * 5])


def write(sheet: Sheet, past: History, risks: Ref) -> None:
    sheet.heading("Settings")
    note = "The first days are not tested."
    sheet.input("Warm-up, days", "warm_up", 100, rules.whole(1, MAX_DAYS), note=note)
    sheet.book.checks.require(
        sheet.book.names["warm_up"],
        "day_count>warm_up+1",
        "Backtest: the warm-up leaves no days to test. Shorten it, or paste more prices.",
        "There are days to test",
    )
    latest = f"=INDEX({past.daily[:, 1]},day_count)"
    sheet.value("Latest SD of one day's P&L", latest, styles.MONEY, "latest_sd")
    _compare_laws(sheet, past, risks)
    sheet.row += 1
    room = sheet.take(15, sheet.text_columns)
    multiple = _test_main_law(sheet, past)
    _chart(sheet, room, past, multiple)


def _compare_laws(sheet: Sheet, past: History, risks: Ref) -> None:
    sheet.heading(
        "Each law",
        "A law's VaR is a fixed multiple of the SD, so each day's P&L over the SD of the day "
        "before is tested against that multiple. A p-value under 0.05 counts against the law.",
    )
    table = sheet.frame(list(LAWS), ["VaR / SD", *COMPARED], "Law", name="backtests")
    formats = [STATISTICS[row] for row in COMPARED.values()]
    for i in range(table.rows):
        multiple = Formula(f"={risks[i, 0]}/SQRT(horizon)/latest_sd")
        sheet.fill(table[i, 0], [[multiple]], styles.decimals(3))
        test = _test(past, table[i, 0])
        figures = [Formula(f"=INDEX({test},{row + 1},2)") for row in COMPARED.values()]
        sheet.fill(table[i, 1:], [figures], formats)
    p_values, lights = table[:, 3], table[:, 4]
    sheet.highlight(p_values, f"={p_values[0, 0].local}<0.05", styles.WARNING)
    for light, style in (("green", styles.GOOD), ("yellow", styles.WARNING), ("red", styles.BAD)):
        sheet.highlight(lights, f'={lights[0, 0].local}&""="{light}"', style)


def _test_main_law(sheet: Sheet, past: History) -> Ref:
    """Returns the cell that holds the main law's VaR as a multiple of the SD."""
    sheet.heading("The main law in full")
    call = "=MIXTURE_VAR(exposures,cov,confidence,law)/latest_sd"
    multiple = sheet.value("VaR / SD under the main law", call, styles.decimals(3))
    sheet.row += 1
    table = sheet.book.define("backtest", sheet.take(len(STATISTICS), 2))
    test = f"={_test(past, multiple)}"
    sheet.fill_array(table, test, lambda i, j: STATISTICS[i] if j else styles.TEXT, headed=True)
    return multiple


def _test(past: History, multiple: Ref) -> str:
    return f"VAR_BACKTEST_TABLE({past.daily[:, 2]},{multiple.local},confidence)"


def _chart(sheet: Sheet, room: Ref, past: History, multiple: Ref) -> None:
    workings = past.workings
    workings.heading("The backtest's chart")
    start = workings.value("Day before the first", f"=MAX(warm_up,day_count-{CHARTED_DAYS})")
    table = workings.frame(range(1, CHARTED_DAYS + 1), ["Day", "Loss", "Breach", "VaR"], "Point")
    day = f"{start}+{table.labels.local}"
    workings.fill_array(table[:, 0], f'=IF({day}>day_count,"",{day})', styles.INTEGER)
    for i in range(table.rows):
        day = table[i, 0].local
        loss = f"-INDEX({past.daily[:, 0]},{day})"
        var = f"{multiple}*INDEX({past.daily[:, 1]},{day}-1)"
        for j, figure in ((1, loss), (3, var)):
            workings.fill(table[i, j], [[Formula(f'=IF({day}="","",{figure})')]], styles.MONEY)
    losses, limits = table[:, 1].local, table[:, 3].local
    workings.fill_array(table[:, 2], f'=IF({losses}>{limits},{losses},"")', styles.MONEY)
    series = [
        Series("Loss", table[:, 0], table[:, 1], "column", colour=4),
        Series("Loss above the VaR", table[:, 0], table[:, 2], "column", colour=3),
        Series("VaR under the main law", table[:, 0], table[:, 3], "line", colour=0),
    ]
    day_axis = Axis("Day", options={"interval_unit": 25, "interval_tick": 25})
    title = f"Daily loss and VaR, latest {CHARTED_DAYS} days"
    chart(sheet, title, series, day_axis, Axis(fmt=styles.MONEY), room, overlap=True)
