"""The capital table of pasted losses, and how sure it is."""

from xlrisk.risk.scenarios.estimators import DEFAULT_METHOD, METHODS
from xlrisk.templates import sources
from xlrisk.templates.books.capital_allocation.parts import (
    AMOUNT,
    CAPITAL_COLUMNS,
    CHARTED_LINES,
    chart_capital,
    reserve_chart,
    total_of,
)
from xlrisk.templates.kit import (
    Axis,
    Book,
    Formula,
    PasteArea,
    Ref,
    Series,
    Sheet,
    chart,
    paste_area,
    rules,
    styles,
)
from xlrisk.templates.kit.ranking import Ranking

MAX_LINES = 12
MAX_ROWS = 10_000
WIDTHS = [22, *[16] * 6]


def add_sheets(book: Book) -> tuple[Sheet, Sheet]:
    summary = "The VaR and ES of the pasted losses, with no model, and each line's part in them."
    capital = book.sheet("Capital", "Capital from losses", summary, WIDTHS)
    summary = "The ES contributions under a law fitted to the losses, with their 95% limits."
    return capital, book.sheet("Error bars", "How sure is the capital?", summary, WIDTHS)


def paste_losses(book: Book) -> PasteArea:
    summary = "A row an event, year or scenario, and a named column a line. A loss is positive."
    sheet = book.sheet("Losses", "Losses", summary, [12] * (MAX_LINES + 2))
    formats = [styles.DATE, "[>=1000]#,##0;[<=-1000]-#,##0;0.000"]
    area = paste_area(sheet, "losses", sources.danish_losses(), MAX_ROWS, MAX_LINES + 2, formats)
    # A first column of pasted amounts must not look like dates.
    undated = f'=ISERROR(SEARCH("date",{area.cells[0, 0]}))'
    sheet.highlight(area.cells[1:, 0], undated, {"num_format": styles.INTEGER})
    return area


def write(sheet: Sheet, errors: Sheet, losses: PasteArea, workings: Sheet) -> None:
    sheet.heading("Settings")
    sheet.input("Confidence level", "confidence", 0.95, rules.CONFIDENCE, styles.LEVEL)
    note = "If es-match is refused because most rows are 0, choose triangle."
    sheet.input("VaR contributions by", "method", DEFAULT_METHOD, rules.choice(*METHODS), note=note)

    sheet.heading("The total", "The figures are for one row: in the example, for one fire.")
    for measure in ("VaR", "ES"):
        call = f'=SCENARIO_{measure.upper()}({losses.data},"loss",confidence)'
        sheet.value(measure, call, AMOUNT, f"total_{measure.lower()}")
    note = "The ES rests on these alone; with fewer than 20 it is rough."
    tail = sheet.value(
        "Rows in the tail", f"={losses.rows}*(1-confidence)", styles.decimals(1), note=note
    )
    sheet.highlight(tail, f"={tail.local}<20", styles.WARNING)
    room = reserve_chart(sheet)

    sheet.heading("Capital table", "The benefit is the ES alone less the ES contribution.")
    call = f'=SCENARIO_TABLE({losses.data},"loss",confidence,method)'
    table = sheet.table(call, MAX_LINES + 2, CAPITAL_COLUMNS, AMOUNT, name="capital", padded=True)
    rows = table[1:-1, :]
    ranking = chart_capital(sheet, room, workings, rows[:, 0], rows)
    _error_bars(errors, losses, table, ranking, workings)


def _error_bars(
    sheet: Sheet, losses: PasteArea, capital: Ref, ranking: Ranking, workings: Sheet
) -> None:
    sheet.heading("Settings")
    law = rules.suggestion("a law such as student(5)", "normal", "student", "student(5)", "ged")
    sheet.input("Fitted law", "fitted_law", "normal", law, note="A name alone is estimated.")
    methods = rules.choice("nonparametric", "parametric", "plug-in")
    note = "Nonparametric resamples the rows; the others trust the law."
    sheet.input("Standard errors by", "error_method", "nonparametric", methods, note=note)
    sheet.input("Resamples", "replications", 200, rules.whole(50, 10_000), styles.INTEGER)
    sheet.input("Seed", "resampling_seed", 0, rules.SEED)
    room = reserve_chart(sheet)

    sheet.heading(
        "ES contributions under the fitted law",
        "The limits belong to the fitted figures, and leave out the error in the choice of law. "
        "These laws are symmetric, so they understate skewed claims: on the Danish fires the "
        "normal law is a little low at 95%, and gives less than half of the ES at 99%.",
    )
    verdict = sheet.take(1, sheet.text_columns)
    arguments = "confidence,fitted_law,,error_method,,replications,resampling_seed"
    call = f"=TCE_ESTIMATE_TABLE({losses.data},{arguments})"
    top = sheet.row
    fitted = sheet.table(call, capital.rows, 5, AMOUNT, name="fitted", padded=True)
    sheet.row = top
    beside = sheet.frame(capital.rows - 1, ["With no model", "Within the limits"], column=5)
    _compare(sheet, beside, fitted[1:, :], capital[1:, 5], verdict)
    _chart(sheet, room, workings, ranking, fitted, capital)


def _compare(sheet: Sheet, beside: Ref, fitted: Ref, observed: Ref, verdict: Ref) -> None:
    def cell(i: int, j: int) -> Formula:
        own, lower, upper = beside[i, 0].local, fitted[i, 3].local, fitted[i, 4].local
        inside = f'IF(AND({own}>={lower},{own}<={upper}),"yes","no")'
        return Formula(f'=IF(ISNUMBER({lower}),{inside if j else observed[i, 0]},"")')

    sheet.fill(beside, cell, AMOUNT, styles.PLAIN)
    flags = beside[:, 1]
    sheet.highlight(beside, f'=${flags[0, 0].local}="no"', styles.WARNING)
    sheet.highlight(beside, f'=${fitted[0, 0].local}&""="Total"', styles.TOTAL)
    misfit = f'COUNTIF({flags},"no")>0'
    warning = (
        "The law does not fit this tail: take the capital from the Capital sheet, not from here."
    )
    agreement = "The figures with no model, from the Capital sheet, lie within the limits."
    text = Formula(f'=IF({misfit},"{warning}","{agreement}")')
    sheet.write_across(verdict, text, styles.PROSE, lines=1)
    sheet.highlight(verdict, f"={misfit}", styles.WARNING)
    sheet.book.define("fit_verdict", verdict[0, 0])


def _chart(
    sheet: Sheet, room: Ref, workings: Sheet, ranking: Ranking, fitted: Ref, capital: Ref
) -> None:
    workings.heading(f"The chart on {sheet.name}")
    places = range(CHARTED_LINES - 1)
    labels = ["Total", *(ranking.entry(capital[1:-1, 0], place) for place in places)]
    shown = workings.frame(labels, ["Fitted", "Upper limit", "With no model", "Bar"], "Line")
    for j, (table, column) in enumerate(((fitted, 1), (fitted, 4), (capital, 5))):
        lines = ([ranking.entry(table[1:-1, column], place)] for place in places)
        workings.fill(shown[:, j], [[Formula(f"={total_of(table, column)}")], *lines], AMOUNT)

    def half_length(i: int, _: int) -> Formula:
        estimate, upper = shown[i, 0].local, shown[i, 1].local
        return Formula(f'=IF({estimate}="","",{upper}-{estimate})')

    workings.fill(shown[:, 3], half_length, AMOUNT)
    series = [
        Series("Fitted law, 95% limits", shown.labels, shown[:, 0], "column", shown[:, 3], 6),
        Series("With no model", shown.labels, shown[:, 2], "column", colour=1),
    ]
    chart(sheet, "The ES and its largest contributions", series, Axis(), Axis(), room)
