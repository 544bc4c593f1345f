"""VaR and ES by each method, the positions' contributions, and a second opinion."""

from xlrisk.templates.books.option_book.inputs import METHODS, Data
from xlrisk.templates.kit import Axis, Book, Formula, Ref, Series, Sheet, chart, styles
from xlrisk.templates.kit.ranking import Ranking

MEASURES = ("VaR", "ES")
CHARTED_POSITIONS = 6
# The DELTA_GAMMA_ functions know nothing of expiries, so they wait on BOOK_VAR, which refuses an
# option that expires too far inside the horizon.
QUADRATIC = "deltas,gammas,IF(ISNUMBER(delta_gamma_var),theta,NA()),covariance"

_MEANINGS = (
    "Delta and theta only",
    "Adds gamma; computed exactly",
    "The quadratic nearest to the book",
    "Simulated Black-Scholes values",
)
_BASIS = Formula('="Parts of the delta-gamma "&measure&", by Euler\'s rule. A hedge is negative."')


def add_sheets(book: Book) -> tuple[Sheet, Sheet]:
    summary = "VaR and ES by each way of valuing the book, and where they come from."
    results = book.sheet("Results", "Option book risk", summary, [24, 15, 15, 18, 18, 33])
    summary = "Each position's part of the delta-gamma risk."
    return results, book.sheet("Contributions", "Contributions", summary, [30, 18, 18, 30])


def write(sheet: Sheet, details: Sheet, data: Data, names: Ref) -> None:
    risks = _risks(sheet, data)
    sheet.row += 1
    charts = sheet.take(14, 6)
    parts, shares = _contributions(details, data, names)

    workings = sheet.book.sheet("Workings", "Workings", "The ranking behind the chart on Results.")
    ranking = Ranking.of(workings, "Contributions by size", names, parts)
    sheet.heading("Largest contributions")
    sheet.note(_BASIS)
    columns = {"Contribution": parts, "Share": shares}
    largest = ranking.table(
        sheet, names, columns, CHARTED_POSITIONS, [styles.MONEY, styles.PERCENT]
    )
    sheet.book.define("largest", largest.grown(left=1))
    _second_opinion(sheet)

    bars = [Series(m, risks.labels, risks[:, j], "column") for j, m in enumerate(MEASURES)]
    chart(sheet, "VaR and ES by method", bars, Axis(), Axis(fmt=styles.MONEY), charts[:, :3])
    bars = [Series("Share", largest.labels, largest[:, 1], "bar")]
    chart(sheet, "Largest shares of the risk", bars, Axis(), Axis(fmt="0%"), charts[:, 3:])


def _risks(sheet: Sheet, data: Data) -> Ref:
    sheet.heading("VaR and ES by method")
    period = 'horizon&IF(horizon=1," day"," days")'
    sheet.note(Formula(f'="At "&100*confidence&"% over "&{period}&", under the law "&law&"."'))
    header = [*MEASURES, "VaR / full VaR", "ES / full ES", "How the book is valued"]
    table = sheet.frame(METHODS, header, "Method")
    risks = sheet.book.define("risks", table[:, :2])
    sheet.book.define("delta_gamma_var", risks[METHODS.index("Delta-gamma"), 0])

    def risk(i: int, j: int) -> Formula:
        call = data.risk(MEASURES[j], METHODS[i])
        is_optional = (MEASURES[j], METHODS[i]) == ("ES", "Full")
        return Formula(f'=IF(full_es="yes",{call},"left out")' if is_optional else f"={call}")

    def ratio(i: int, j: int) -> Formula:
        full = risks[-1, j]
        return Formula(f'=IF(N({full})=0,"",{risks[i, j].local}/{full})')

    # This comes before the function's own refusal, which cannot name the input that mends it.
    sheet.book.checks.require(
        risks[-1, 1],
        f"OR(COUNT({risks})<>{2 * len(METHODS) - 1},NOT(ISERROR({risks[-1, 1]})))",
        "The book is net short a rising price, so under this law its fully revalued ES is "
        'infinite. On Inputs, set "Compute its ES" to no, or choose a lighter law.',
        "The fully revalued ES is finite",
    )
    sheet.fill(risks, risk, styles.MONEY)
    sheet.fill(table[:, 2:4], ratio, styles.decimals(2))
    sheet.fill(table[:, 4], zip(_MEANINGS))
    sheet.note(
        "Volatilities and rates stay as they are, so none of these holds the risk of their "
        "moving. Where the methods disagree by more than the sampling error, trust Full."
    )
    return risks


def _contributions(sheet: Sheet, data: Data, names: Ref) -> tuple[Ref, Ref]:
    """Returns the columns of the parts and of their shares."""
    sheet.heading("Euler contributions")
    sheet.note(_BASIS)
    total = sheet.frame(["Total"], 1, name="contribution_total", total=True)
    sheet.row += 1
    sheet.frame([], ["Contribution", "Share"], "Position")
    table = sheet.take(names.rows, 3)
    sheet.worksheet.repeat_rows(table.header.row)
    parts = sheet.book.define("contributions", table[:, 1])
    sheet.fill_array(table[:, 0], f"={names}", styles.TEXT, styles.PLAIN)
    call = f"=BOOK_CONTRIB({data.both},confidence,measure,law,horizon)"
    sheet.fill_padded(parts, call, styles.MONEY)
    sheet.fill(total, [[Formula(f"=SUM({parts})")]], styles.MONEY)
    shares = f'=IF(ISNUMBER({parts})*({total}<>0),{parts}/{total},"")'
    sheet.fill_array(table[:, 2], shares, styles.PERCENT, styles.PLAIN)
    return parts, table[:, 2]


def _second_opinion(sheet: Sheet) -> None:
    sheet.heading(
        "The delta-gamma figures by other routes",
        "The first three should agree to within about two standard errors. Cornish-Fisher is an "
        "approximation from four moments; #N/A marks a figure that the law does not have.",
    )
    sheet.book.checks.allow_gaps(Ref(sheet.name, sheet.row + 1, 1, 5, 4))
    call = f"=DELTA_GAMMA_TABLE({QUADRATIC},confidence,law,,horizon,,paths,seed)"
    sheet.table(call, 6, 5, styles.MONEY, name="routes")
