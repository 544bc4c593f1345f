"""VaR and ES by each method, and the worst days."""

from xlrisk.templates.books.market_risk.history import Daily
from xlrisk.templates.books.market_risk.methods import METHODS, MODELS, ONE_REGIME
from xlrisk.templates.books.market_risk.parts import side_figures
from xlrisk.templates.kit import Book, Content, Formula, Ref, Sheet, optional, styles

WORST_DAYS = 10
LEAST_TAIL_DAYS = 2
PERIOD = 'IF(horizon=1,"one day",horizon&" days")'
DATE_OR_DAY = Formula('=IF(ISTEXT(last_date),"Date","Day")')
HORIZON = (
    "Over more than one day, each figure is the one-day figure times the square root of the "
    "horizon. The historical methods then use no actual loss over several days, so they miss "
    "runs of bad days."
)
# Each model but the mixture: its name and parameters, as the argument `law` takes them.
_LAWS = {
    "Normal": ['"normal"', '""', '""'],
    "GED": ['"ged"', "ged_alpha", '""'],
    "Generalised Student": ['"gstudent"', "gstudent_dof", "gstudent_power"],
    "Student": ['"student"', "student_dof", '""'],
}


def add_sheet(book: Book) -> Sheet:
    purpose = "VaR and ES by each method, and the worst days of the whole history."
    return book.sheet("Results", "Results", purpose, [20, 16, 16, 13, 56], printed=True)


def write(sheet: Sheet, workings: Sheet, daily: Daily) -> Ref:
    """Returns a row for each method: its VaR, its ES, their ratio and its basis."""
    sheet.heading("VaR and ES by each method")
    sheet.note(Formula(f'="At "&100*confidence&"% over "&{PERIOD}&", in "&currency&"."'))
    table = sheet.frame(list(METHODS), ["VaR", "ES", "ES / VaR"], "Method").grown(right=1)
    sheet.write(table[0, 3].header, "Based on", styles.HEADER | styles.LEFT | {"indent": 1})
    risks = sheet.book.define("risks", table[:, :2])
    for i, (name, method) in enumerate(METHODS.items()):
        with side_figures(sheet.book, f"the method {name}", unless=f"method_number={i + 1}"):
            calls = [Formula(f"={method.call.format(measure)}") for measure in ("VAR", "ES")]
            sheet.fill(risks[i, :], [calls], styles.AMOUNT)
        ratio = Formula(f'=IFERROR({table[i, 1].local}/{table[i, 0].local},"")')
        sheet.fill(table[i, 2], [[ratio]], styles.decimals(2))
        sheet.write(table[i, 3], Formula(f"={method.basis}"), styles.LABEL | {"indent": 1})
    mixture = sheet.book.names["mixture"]
    sheet.book.checks.hint(risks[-1, :], f"The mixture is in Inputs!{mixture.local}.")
    mark_headline(sheet, table)
    sheet.note(
        "The headline's method is in bold. The VaR is the loss that is exceeded with a chance of 1 "
        "less the confidence level, and the ES is the mean loss in that worst share of outcomes. "
        "The EWMA covariance weighs the latest days most, and the models have a mean of zero."
    )
    sheet.note(HORIZON)
    sheet.note(ONE_REGIME)
    _headline(workings, table)
    _laws(workings, mixture)
    _worst_days(sheet, workings, daily)
    return table


def mark_headline(sheet: Sheet, table: Ref) -> None:
    """For a table with a row for each method."""
    is_chosen = f"=${table.labels[0, 0].local}=method"
    sheet.highlight(table.grown(left=1), is_chosen, styles.RESULT | {"bold": True})


def _headline(workings: Sheet, table: Ref) -> None:
    workings.heading("The headline")
    workings.value("Its method's row", f"=MATCH(method,{table.labels},0)", name="method_number")
    for j, measure in enumerate(("VaR", "ES")):
        figure = f"=INDEX(risks,method_number,{j + 1})"
        workings.value(measure, figure, styles.AMOUNT, f"headline_{measure.lower()}")
    formula = "=ROUND(window_count*(1-confidence),6)"
    tail = workings.value("Days in the historical tail", formula)
    level, window = (workings.book.names[name].local for name in ("confidence", "window"))
    message = Formula(
        f'="The historical methods have only "&{tail}&" days in their tail. Lengthen the window '
        f'(Inputs!{window}), paste more prices, or lower the confidence level (Inputs!{level})."'
    )
    workings.book.checks.warn(tail, f"{tail}>={LEAST_TAIL_DAYS}", message, "The tail has some days")


def _laws(workings: Sheet, mixture: Ref) -> None:
    header = ["Weight", "Distribution", "Dof or shape", "Power"]
    workings.heading("The mixture of Inputs")
    regimes = workings.frame(mixture.rows, header, name="regimes", column=1)
    workings.fill(regimes, lambda i, j: Formula(f"={optional(mixture[i, j])}"))

    workings.heading("The headline's distribution, or the Student under a historical method")
    law = workings.frame(mixture.rows, header, name="law", column=1)
    *others, student = _LAWS.items()

    def cell(i: int, j: int) -> Content:
        single = '""' if i else student[1][j - 1] if j else "1"
        for name, terms in others if j and not i else ():
            single = f'IF(method="{name}",{terms[j - 1]},{single})'
        return Formula(f'=IF(method="{list(MODELS)[-1]}",{regimes[i, j].local},{single})')

    workings.fill(law, cell)


def _worst_days(sheet: Sheet, workings: Sheet, daily: Daily) -> None:
    sheet.heading("The worst days", "What today's positions would have lost in one day.")
    workings.heading("The worst days")
    ranked = workings.frame(range(1, WORST_DAYS + 1), ["P&L", "Row of Daily"], "Rank")

    def rank(i: int, j: int) -> Formula:
        if not j:
            return Formula(f"=SMALL({daily.pnl},{i + 1})")
        pnl = ranked[i, 0].local
        row = f"MATCH({pnl},{daily.pnl},0)"
        if not i:
            return Formula(f"={row}")
        tied, above = (ranked[i - 1, k].local for k in range(2))
        later = f"INDEX({daily.pnl},{above}+1):{daily.pnl[-1, 0]}"
        return Formula(f"=IF({pnl}={tied},{above}+MATCH({pnl},{later},0),{row})")

    workings.fill(ranked, rank, [styles.AMOUNT, styles.INTEGER])
    rows = [ranked[i, 1] for i in range(WORST_DAYS)]
    dates = [Formula(f"=INDEX({daily.dates},{row})") for row in rows]
    table = sheet.frame(dates, ["Loss", "In the window"], DATE_OR_DAY)
    sheet.book.define("worst_days", table.grown(left=1))
    cells = [
        [Formula(f"=-{ranked[i, 0]}"), Formula(f'=IF({row}>day_count-window_count,"yes","no")')]
        for i, row in enumerate(rows)
    ]
    sheet.fill(table, cells, [styles.AMOUNT, styles.GENERAL])
