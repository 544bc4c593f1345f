"""Whether each method's VaR held, and the headline method's VaR and ES in full."""

from dataclasses import dataclass

from xlrisk.templates.books.market_risk.forecasts import Forecasts
from xlrisk.templates.books.market_risk.inputs import DAYS
from xlrisk.templates.books.market_risk.methods import METHODS
from xlrisk.templates.books.market_risk.parts import side_figures
from xlrisk.templates.books.market_risk.results import mark_headline
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, styles

BASEL_DAYS = 250
_COUNT, _P_VALUE = styles.INTEGER, styles.decimals(4)
_COUNTS = [styles.GENERAL, _COUNT, _COUNT, styles.decimals(1)]
# A format for each row of VAR_BACKTEST_TABLE, and of ES_BACKTEST_TABLE.
_VAR_ROWS = [*_COUNTS, styles.percent(2), *[styles.decimals(2), _P_VALUE] * 3, styles.GENERAL]
_ES_ROWS = [
    *(*_COUNTS, styles.decimals(2), styles.decimals(2), _P_VALUE, styles.GENERAL),
    *(styles.PERCENT, _P_VALUE, styles.GENERAL),
]
BREACHES, EXPECTED, KUPIEC, LIGHT = 2, 3, 6, 11
RESIDUAL, ES_VERDICTS = 8, (7, 10)
_VERDICTS = {
    "green": styles.GOOD,
    "pass": styles.GOOD,
    "yellow": styles.WARNING,
    "red": styles.BAD,
    "reject": styles.BAD,
}


@dataclass(frozen=True)
class Backtests:
    """`methods` starts with each method's latest light and breaches. The others are the headline
    method's columns of statistics, header included."""

    methods: Ref
    latest: Ref
    whole: Ref
    es: Ref


def add_sheet(book: Book) -> Sheet:
    purpose = (
        "Today's positions, held on each past day, against the one-day VaR and ES from the days "
        "before it. A breach is a loss above the VaR. The tests are for one day at any horizon."
    )
    return book.sheet("Backtest", "Backtest", purpose, [38, *[15] * 5], printed=True)


def write_settings(sheet: Sheet) -> None:
    sheet.row += 1
    note = "These first days only feed the forecasts."
    sheet.input("Warm-up, days", "warm_up", BASEL_DAYS, DAYS, note=note)
    latest = f"=MIN({BASEL_DAYS},tested_count)"
    sheet.value("Latest days, for the light", latest, _COUNT, "light_days")


def write_methods(sheet: Sheet, workings: Sheet, forecasts: Forecasts) -> Ref:
    sheet.heading(
        "Each method's VaR",
        f"Basel's light is for the latest {BASEL_DAYS} days: at 99%, yellow begins at 5 breaches "
        "and red at 10. A p-value under 0.05 says that there were too many breaches, or too few.",
    )
    latest = _each_method(workings, forecasts, "the latest days", ",light_days")
    whole = _each_method(workings, forecasts, "all days", "")
    columns = {
        "Light, latest days": (latest, LIGHT),
        "Breaches, latest days": (latest, BREACHES),
        "Breaches, all days": (whole, BREACHES),
        "Expected, all days": (whole, EXPECTED),
        "Kupiec p-value, all days": (whole, KUPIEC),
    }
    table = sheet.frame(list(METHODS), list(columns), "Method", name="backtests")
    cells = [
        [
            Formula(f'=IF(ISNUMBER({tests[BREACHES, i]}),{tests[row, i]},"")')
            for tests, row in columns.values()
        ]
        for i in range(table.rows)
    ]
    sheet.fill(table, cells, [_VAR_ROWS[row] for _, row in columns.values()])
    colour_verdicts(sheet, table[:, 0])
    p_value = table[0, -1].local
    sheet.highlight(table[:, -1], f"=AND(ISNUMBER({p_value}),{p_value}<0.05)", styles.WARNING)
    mark_headline(sheet, table)
    return table


def _each_method(workings: Sheet, forecasts: Forecasts, days: str, window: str) -> Ref:
    """A column of statistics for each method. A refusal here repeats one that is watched."""
    workings.heading(f"Each method's VaR on {days}")
    table = workings.frame(len(_VAR_ROWS), list(METHODS), column=1)
    for j, var in enumerate(forecasts.by_method):
        call = f"VAR_BACKTEST_TABLE(tested_pnl,{var},confidence{window})"
        block, part = (
            (table[:, j], f"INDEX({call},0,2)") if j else (table[:, 0].grown(left=1), call)
        )
        workings.write_array(block, f'=IF(can_test,{part},"")', styles.BODY)
    return table


def write_tests(sheet: Sheet, methods: Ref) -> Backtests:
    book = sheet.book
    with side_figures(book, "a backtest"):
        sheet.heading("The headline method's VaR")
        table = sheet.take(len(_VAR_ROWS), 3)
        call = "VAR_BACKTEST_TABLE(tested_pnl,tested_vars,confidence"
        _statistics(sheet, table[:, :2], f"{call},light_days)", _VAR_ROWS, "latest_backtest")
        _statistics(sheet, table[:, 2], f"INDEX({call}),0,2)", _VAR_ROWS, "backtest")
        sheet.heading(
            "The headline method's ES, on all days",
            "Z2 rejects an ES if the breaches were too many or too large. The residual is how far "
            "they exceeded the ES on average, and its test needs five breaches.",
        )
        es = sheet.take(len(_ES_ROWS), 2)
        book.checks.allow_gaps(es)
        call = "ES_BACKTEST_TABLE(tested_pnl,tested_vars,tested_shortfalls,confidence)"
        _statistics(sheet, es, call, _ES_ROWS, "es_backtest")
    for j, caption in ((1, "Latest days"), (2, "All days")):
        sheet.write(table[0, j].header, caption, styles.CAPTION | styles.PLAIN)
    _warn(sheet, table[LIGHT, 1])
    return Backtests(methods, table[:, 1], table[:, 2], es[:, 1])


def colour_verdicts(sheet: Sheet, cells: Ref) -> None:
    for verdict, style in _VERDICTS.items():
        sheet.highlight(cells, f'={cells[0, 0].local}&""="{verdict}"', style)


def _statistics(sheet: Sheet, block: Ref, call: str, formats: list[str], name: str) -> None:
    def fmt(i: int, j: int) -> str:
        return formats[i] if j == block.columns - 1 else styles.TEXT

    sheet.fill_array(block, f'=IF(can_test,{call},"")', fmt, headed=True)
    colour_verdicts(sheet, sheet.book.define(name, block)[:, -1])


def _warn(sheet: Sheet, light: Ref) -> None:
    checks, names = sheet.book.checks, sheet.book.names
    message = Formula(
        f'="The backtest has "&tested_count&" days, and Basel\'s light needs {BASEL_DAYS}. Paste '
        f'more prices, or shorten the warm-up (Backtest!{names["warm_up"].local})."'
    )
    checks.warn(light, f"tested_count>={BASEL_DAYS}", message, "The backtest has a year")
    text = (
        "The headline method's VaR has a red light: it was breached far too often. Compare the "
        f"methods on Backtest, and choose another in Inputs!{names['method'].local}."
    )
    checks.warn(light, f'IFERROR({light}&"","")<>"red"', text, "The light is not red")
