"""VaR and ES under each law, and the positions' contributions."""

from typing import NamedTuple

from xlrisk.templates.books.market_risk.history import History
from xlrisk.templates.books.market_risk.inputs import MAX_ASSETS
from xlrisk.templates.kit import Axis, Book, Formula, Ref, Series, Sheet, chart, styles
from xlrisk.templates.kit.ranking import Ranking


class Law(NamedTuple):
    """The functions' stem, the arguments that set the law, and a formula that describes them."""

    stem: str
    arguments: str
    description: str


LAWS = {
    "Normal": Law("DELTA_NORMAL", "", '""'),
    "Student": Law("DELTA_STUDENT", "student_dof,", '"dof "&student_dof'),
    "GED": Law("DELTA_GED", "ged_alpha,", '"shape "&ged_alpha'),
    "Gen. Student": Law(
        "DELTA_GSTUDENT",
        "gstudent_dof,gstudent_power,",
        '"dof "&gstudent_dof&", power "&gstudent_power',
    ),
    "Mixture": Law("MIXTURE", "mixture,", '"see Inputs"'),
}
CHARTED_POSITIONS = 5
BASIS = Formula('="Parts of the "&measure&" under the law "&law&"."')


def add_sheets(book: Book) -> tuple[Sheet, Sheet]:
    widths = [20, *[14] * 5, 18]
    summary = "VaR and ES under each law from the latest EWMA covariance, and where they come from."
    results = book.sheet("Results", "Market risk", summary, widths)
    summary = "Each position's part of the risk under the main law, by Euler's rule."
    return results, book.sheet("Contributions", "Contributions", summary, widths)


def write(sheet: Sheet, details: Sheet, past: History) -> Ref:
    """Returns the table with a row for each law, and VaR and ES as its first columns."""
    risks = _risks(sheet)
    sheet.row += 1
    charts = sheet.take(13, 7)
    largest = _largest(sheet, past.workings, _contributions(details)[1:, :])

    money = Axis(fmt=styles.MONEY)
    bars = [Series(m, risks.labels, risks[:, j], "column") for j, m in enumerate(("VaR", "ES"))]
    chart(sheet, "VaR and ES by law", bars, Axis(), money, charts[:, :3])
    parts = [Series("Contribution", largest.labels, largest[:, 2], "bar")]
    chart(sheet, "Largest contributions", parts, Axis(), money, charts[:, 3:])
    return risks


def _risks(sheet: Sheet) -> Ref:
    sheet.heading("VaR and ES under each law")
    period = 'horizon&IF(horizon=1," day"," days")'
    sheet.note(Formula(f'="At "&100*confidence&"% over "&{period}&", with a mean of zero."'))
    header = ["VaR", "ES", "ES / VaR", "VaR / normal VaR", "VaR / gross exposure", "Parameters"]
    table = sheet.frame(list(LAWS), header, "Law")
    sheet.book.define("risks", table[:, :2])
    gross = f"SUMPRODUCT(ABS({sheet.book.names['exposures'][:, 1]}))"
    for i, law in enumerate(LAWS.values()):
        arguments = f"exposures,cov,confidence,{law.arguments},,horizon"
        calls = [Formula(f"={law.stem}_{measure}({arguments})") for measure in ("VAR", "ES")]
        sheet.fill(table[i, :2], [calls], styles.MONEY)
        var, es = table[i, 0].local, table[i, 1].local
        pairs = ((es, var), (var, table[0, 0]), (var, gross))
        ratios = [Formula(f'=IF({bottom}=0,"",{top}/{bottom})') for top, bottom in pairs]
        formats = [styles.decimals(2), styles.decimals(2), styles.percent(2), styles.GENERAL]
        sheet.fill(table[i, 2:], [[*ratios, Formula(f"={law.description}")]], formats)
    return table


def _contributions(sheet: Sheet) -> Ref:
    sheet.heading(
        "Euler contributions",
        "The contributions sum to the portfolio's risk, and a hedge has a negative one. The "
        "marginal risk is for one more unit of money in the asset.",
    )
    sheet.note(BASIS)
    formats = [
        styles.MONEY,
        styles.MONEY,
        styles.decimals(4),
        styles.MONEY,
        styles.PERCENT,
        styles.MONEY,
    ]
    call = "=EULER_TABLE(exposures,cov,confidence,measure,law,,horizon)"
    return sheet.table(call, MAX_ASSETS + 2, 7, formats, name="contributions", padded=True)


def _largest(sheet: Sheet, workings: Sheet, table: Ref) -> Ref:
    """A few positions by the size of their contribution, and the others together."""
    names = table[:, 0]
    ranking = Ranking.of(workings, "Contributions by size", names, table[:, 4])
    sheet.heading("Largest contributions")
    sheet.note(BASIS)
    places = {"Exposure": 1, "Risk alone": 2, "Contribution": 4, "Share": 5}
    columns = {header: table[:, j] for header, j in places.items()}
    formats = [styles.MONEY, styles.MONEY, styles.MONEY, styles.PERCENT]
    shown = ranking.table(sheet, names, columns, CHARTED_POSITIONS, formats)
    totals = [Formula(f"=INDEX({column},asset_count+1)") for column in columns.values()]
    sheet.fill(sheet.frame(["Total"], len(totals), total=True), [totals], formats)
    sheet.book.define("largest", shown.grown(down=1))
    return shown
