"""Each past day's P&L beside the one-day VaR and ES that the evening before would have given."""

from dataclasses import dataclass

from xlrisk.templates.books.market_risk.history import Daily
from xlrisk.templates.books.market_risk.inputs import MAX_DAYS
from xlrisk.templates.books.market_risk.methods import HISTORICAL, METHODS
from xlrisk.templates.books.market_risk.parts import name_part, side_figures
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, styles

_PURPOSE = (
    "The days of the backtests. Each VaR and ES is for one day, from the prices up to the day "
    "before and today's settings. Under a model it is a fixed multiple of the SD of the day before."
)


@dataclass(frozen=True)
class Forecasts:
    """Columns with a row for each day tested. `var` and `es` are the headline method's, and
    `breaches` has the row's number where the loss is above that VaR. `by_method` are formulas
    for each method's VaRs."""

    dates: Ref
    pnl: Ref
    var: Ref
    es: Ref
    breaches: Ref
    by_method: list[str]


def add_sheet(book: Book) -> Sheet:
    return book.sheet("Forecasts", "Forecasts", _PURPOSE, [12, *[18] * 6, 12, 3, 12, *[18] * 3])


def write(sheet: Sheet, workings: Sheet, daily: Daily) -> Forecasts:
    book, multiples = sheet.book, _multiples(workings)
    sheet.row += 1
    captions = sheet.take(1, len(sheet.widths))
    spans = {"Historical": (0, 4), "The headline's method": (4, 8), "Filtered historical": (9, 13)}
    for caption, (first, end) in spans.items():
        sheet.write_across(captions[0, first:end], caption, styles.SPANNER)

    def tested(name: str, column: Ref) -> str:
        return name_part(book, name, column, "tested_count", when="can_test")

    top, tables = sheet.row, []
    with side_figures(book, "a backtest"):
        for name, column, decay in (("historical", 0, "1"), ("filtered", 9, "decay")):
            sheet.row = top
            call = f"ROLLING_VAR_TABLE(returns_filled,positions,confidence,window,{decay},warm_up)"
            table = sheet.take(MAX_DAYS, 4, column)
            sheet.fill_long(table, f'IF(can_test,{call},"")', styles.AMOUNT, labelled=True)
            tables.append(table[1:, :])
            tested(f"{name}_vars", table[1:, 2])
            tested(f"{name}_shortfalls", table[1:, 3])
        sheet.row = top
        own = sheet.frame(MAX_DAYS - 1, ["SD, day before", "VaR", "ES", "Breach, row"], column=4)
        dates, pnl = tables[0][:, 0], tables[0][:, 1]
        tested("tested_pnl", pnl)
        name_part(book, "tested_sds", daily.sds, "day_count-1", first_row="warm_up")
        columns = ["tested_sds"]
        for j, kind in enumerate(("vars", "shortfalls")):
            model = f"INDEX({multiples},method_number,{j + 1})*tested_sds"
            columns.append(
                f"IF(method_number=1,historical_{kind},IF(method_number=2,filtered_{kind},{model}))"
            )
            tested(f"tested_{kind}", own[:, j + 1])
        # LibreOffice has no ROW of a name that IF chooses.
        rows = f"ROW({pnl[0, 0]}:INDEX({pnl},tested_count))-ROW({pnl[0, 0].header})"
        columns.append(f'IF(-tested_pnl>tested_vars,{rows},"")')
        for j, formula in enumerate(columns):
            fmt = styles.AMOUNT if j < 3 else styles.INTEGER
            sheet.fill_long(own[:, j], f'IF(can_test,{formula},"")', fmt)
    breaches = own[:, 3]
    sheet.highlight(own, f"=ISNUMBER(${breaches[0, 0].local})", styles.BAD)
    models = [f"{multiples[i, 0]}*tested_sds" for i in range(len(HISTORICAL), len(METHODS))]
    by_method = ["historical_vars", "filtered_vars", *models]
    return Forecasts(dates, pnl, own[:, 1], own[:, 2], breaches, by_method)


def _multiples(workings: Sheet) -> Ref:
    workings.heading("The backtests")
    workings.value("Days tested", "=MAX(0,day_count-warm_up)", styles.INTEGER, "tested_count")
    workings.value("There is a backtest", "=AND(is_ready,tested_count>1)", name="can_test")
    workings.row += 1
    table = workings.frame(list(METHODS), ["VaR / SD", "ES / SD"], "Today, for one day")
    risks = workings.book.names["risks"]
    workings.fill(
        table, lambda i, j: Formula(f"={risks[i, j]}/SQRT(horizon)/latest_sd"), styles.decimals(3)
    )
    return table
