"""The page for the committee."""

from xlrisk.templates.books.market_risk import backtest
from xlrisk.templates.books.market_risk.backtest import Backtests, colour_verdicts
from xlrisk.templates.books.market_risk.methods import METHODS
from xlrisk.templates.books.market_risk.results import PERIOD, mark_headline
from xlrisk.templates.kit import Formula, Ref, Sheet, Summary, histogram, styles

_TAIL = 'ROUND(100*(1-confidence),6)&"%"'
_ES_MEANS = f'"The mean loss in the worst "&{_TAIL}&" of outcomes."'
_VAR_MEANS = f'"The loss that is exceeded with a chance of "&{_TAIL}&"."'


def write(
    page: Summary, workings: Sheet, risks: Ref, outcomes: Ref, parts: Ref, tests: Backtests
) -> None:
    _headline(page, workings, risks)
    _backtest(page, workings, tests)
    title = (
        '="Histogram of the latest "&window_count&" daily losses"&'
        'IF(charts_filtered," at today\'s volatility","")&IF(horizon=1,"",", times √"&horizon)'
    )
    page.row += 1
    marks = {"VaR": "headline_var", "ES": "headline_es"}
    histogram(page, Formula(title), outcomes, marks, "pnl", page.take(14, page.text_columns))
    page.heading("Where it comes from")
    columns = {"Amount held": parts[:, 1], "Risk alone": parts[:, 2], "Contribution": parts[:, 4]}
    page.contributions("Asset", parts[:, 0], columns, by="Contribution", rows=6)
    _methods(page, workings, risks, tests.methods)


def _headline(page: Summary, workings: Sheet, risks: Ref) -> None:
    name = 'IF(measure="ES","Expected shortfall (ES)","Value at risk (VaR)")'
    label = Formula(f'={name}&" at "&100*confidence&"% over "&{PERIOD}')
    meaning = f'IF(measure="ES",{_ES_MEANS},{_VAR_MEANS})'
    scaled = 'IF(horizon=1,".",". It is the one-day figure times the square root of "&horizon&".")'
    basis = f'" Method: "&method&", from "&INDEX({risks[:, 3]},method_number)&{scaled}'
    figure = 'IF(measure="ES",headline_es,headline_var)'
    page.headline(label, figure, Formula(f"={meaning}&{basis}"))

    workings.heading("For the Summary")
    other = Formula('=IF(measure="ES","Value at risk (VaR)","Expected shortfall (ES)")')
    note = f'IF(measure="ES",{_VAR_MEANS},{_ES_MEANS})'
    page.figure(other, 'IF(measure="ES",headline_var,headline_es)', note=_line(workings, note))
    day = workings.value("Before a date or number", '=IF(ISTEXT(last_date),"","day ")')
    worst = page.book.names["worst_days"]
    note = f'"With today\'s positions, on "&{day}&{worst[0, 0]}&"."'
    page.figure("Worst day's loss", worst[0, 1], note=_line(workings, note))
    note = f'"Daily returns from "&{day}&first_date&" to "&{day}&last_date&"."'
    page.figure("Days of history", "day_count", styles.INTEGER, _line(workings, note))
    note = 'IF(held_count=asset_count,"Every asset","Of the "&asset_count)&" on Prices."'
    page.figure("Assets held", "held_count", styles.INTEGER, _line(workings, note))


def _line(workings: Sheet, text: str) -> Formula:
    """A note by way of a working cell, as a row is made as high as its formula is long."""
    return Formula(f"={workings.value('A note', f'={text}', styles.TEXT)}")


def _backtest(page: Summary, workings: Sheet, tests: Backtests) -> None:
    page.heading("How the method has fared, one day at a time")
    latest, whole, es = tests.latest, tests.whole, tests.es

    def count(column: Ref) -> str:
        found, expected = column[backtest.BREACHES, 0], column[backtest.EXPECTED, 0]
        return (
            f'{found}&IF({found}=1," breach"," breaches")&" of the VaR, where "&'
            f'FIXED({expected},1)&" were expected."'
        )

    kupiec, residual = whole[backtest.KUPIEC, 0], es[backtest.RESIDUAL, 0]
    verdicts = (f'IFERROR({es[row, 0]}&""="reject",FALSE)' for row in backtest.ES_VERDICTS)
    size = (
        f'IF(ISNUMBER({residual}),"Breaches were "&FIXED(100*ABS({residual}),0)&"% "&'
        f'IF({residual}>0,"above","below")&" the ES on average.","There was no breach.")'
    )
    everything = 'all "&FIXED(tested_count,0)&" days"'
    for label, column, verdict, note in (
        (
            'Basel light, latest "&light_days&" days"',
            latest,
            latest[backtest.LIGHT, 0],
            count(latest),
        ),
        (f"Kupiec test, {everything}", whole, f'IF({kupiec}<0.05,"reject","pass")', count(whole)),
        (f"ES tests, {everything}", es, f'IF(OR({",".join(verdicts)}),"reject","pass")', size),
    ):
        is_tested = f"ISNUMBER({column[backtest.BREACHES, 0]})"
        text = _line(workings, f'IF({is_tested},{note},"")')
        shown = f'IF({is_tested},{verdict}&"","not tested")'
        cell = page.figure(Formula(f'="{label}'), shown, styles.GENERAL, text)
        colour_verdicts(page, cell)


def _methods(page: Summary, workings: Sheet, risks: Ref, tests: Ref) -> None:
    page.heading("By each method")
    header = ["VaR", "ES", "Breaches", "Light"]
    workings.row += 1
    shown = workings.frame(list(METHODS), header, "Method")

    def cell(i: int, j: int) -> Formula:
        if j < 2:
            return Formula(f'=IF(ISNUMBER({risks[i, j]}),{risks[i, j]},"refused")')
        return Formula(f'=IF(ISNUMBER({tests[i, 1]}),{tests[i, 3 - j]},"")')

    formats = [styles.AMOUNT, styles.AMOUNT, styles.GENERAL]
    workings.fill(shown, cell, formats)
    rows: list[list[Ref | str]] = [
        [name, *(shown[i, j] for j in range(len(header)))] for i, name in enumerate(METHODS)
    ]
    table = page.figures(header, rows, formats, "Method")
    colour_verdicts(page, table[:, 3])
    mark_headline(page, table)
    horizon = (
        'IF(horizon=1,""," The historical methods scale up single days, and so miss runs of bad '
        'days.")'
    )
    text = (
        '"Breaches and lights are for the latest "&light_days&" days. Under the mixture, one '
        'regime lasts the whole horizon."'
    )
    page.write_across(page.banner(), Formula(f"={text}&{horizon}"), styles.NOTE, lines=2.2)
