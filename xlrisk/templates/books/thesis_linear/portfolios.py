"""Sections I.1.5.5 and I.1.5.6 on four indices: the thesis does not print its own covariance."""

import numpy as np

from xlrisk.templates import sources
from xlrisk.templates.books.thesis_linear.prices import DAYS_IN_MONTH
from xlrisk.templates.kit import (
    Axis,
    Book,
    Formula,
    Series,
    Sheet,
    chart,
    rules,
    styles,
    symmetric_inputs,
)

POINTS = 15
WIDTHS = [34, *[13] * 6]


def write(book: Book) -> None:
    summary = "The assets and the distribution for the next two sheets. A period is a month."
    assets = _market(book.sheet("Market", "Market", summary, WIDTHS))
    summary = "Section I.1.5.5: the risk of two markets together, from the risk of each."
    _aggregation(book.sheet("Aggregation", "Aggregation of two markets", summary, WIDTHS), assets)
    summary = "Section I.1.5.6: the portfolios with the least risk for their expected return."
    _frontier(book.sheet("Frontier", "Efficient frontier", summary, WIDTHS), assets)


def _market(sheet: Sheet) -> list[Formula]:
    """Write the inputs, and return the assets' names."""
    header, *rows = sources.index_prices()
    returns = np.diff(np.log(np.array(rows, dtype=float)[:, 1:]), axis=0)
    means = (DAYS_IN_MONTH * returns.mean(axis=0)).round(4)
    vols = (np.sqrt(DAYS_IN_MONTH) * returns.std(axis=0, ddof=1)).round(4)
    correlations = np.corrcoef(returns, rowvar=False).round(2)

    sheet.heading(
        "Distribution",
        "The thesis's example is a Student distribution with 10 degrees of freedom at 99%.",
    )
    sheet.input("Confidence level", "confidence", 0.99, rules.CONFIDENCE, styles.LEVEL)
    sheet.input("Distribution", "law", "student(10)", rules.LAW)
    sheet.heading("Assets", "The estimates on Prices, from 1991 to 1998, rounded.")
    table = sheet.frame(header[1:], ["Mean return", "Volatility"], "Asset")
    sheet.fill_inputs(table[:, 0], zip(means.tolist()), rules.NUMBER, styles.percent(2))
    sheet.fill_inputs(table[:, 1], zip(vols.tolist()), rules.POSITIVE, styles.percent(2))
    sheet.book.define("means", table[:, 0])
    sheet.book.define("named_means", table[:, 0].grown(left=1))
    sheet.book.define("vols", table[:, 1])
    assets = [Formula(f"={table.labels[i, 0]}") for i in range(table.rows)]

    sheet.heading("Correlation", "Type below the diagonal; the rest follows.")
    corr = sheet.frame(assets, assets, name="corr")
    symmetric_inputs(sheet, corr, correlations.tolist())
    sheet.heading("Covariance")
    cov = sheet.frame(assets, assets, name="cov")
    sheet.fill_array(cov, "=COV_FROM_CORR(vols,corr)", styles.decimals(6))
    return assets


def _aggregation(sheet: Sheet, assets: list[Formula]) -> None:
    sheet.heading("Amounts held")
    held = sheet.frame(assets, ["Market 1", "Market 2", "Both"], "Asset")
    sheet.fill_inputs(
        held[:, :2], [[600, 0], [400, 0], [0, 300], [0, 500]], rules.NUMBER, styles.MONEY
    )
    sheet.fill(held[:, 2], lambda i, _: Formula(f"=SUM({held[i, :2].local})"), styles.MONEY)
    books = [
        sheet.book.define(name, held[:, j])
        for j, name in enumerate(("first_market", "second_market", "both_markets"))
    ]

    sheet.heading("Correlation of the two markets", "Formula 1.71 of the thesis.")
    cross = sheet.frame(["Market 1", "Market 2"], ["Market 1", "Market 2"], "Covariance")
    for i, j in cross.indices():
        product = f"=SUM(cov*{books[i]}*TRANSPOSE({books[j]}))"
        sheet.fill_array(cross[i, j], product, styles.decimals(2))
    sheet.row += 1
    corr = sheet.frame(["Market 1", "Market 2"], ["Market 1", "Market 2"], "Correlation")
    sheet.fill(
        corr,
        lambda i, j: Formula(f"={cross[i, j].local}/SQRT({cross[i, i].local}*{cross[j, j].local})"),
        styles.decimals(4),
    )

    sheet.heading(
        "Risk with a mean of zero",
        "Formulas 1.72 and 1.74. Under any one elliptical distribution the square-root formula is "
        "exact.",
    )
    labels = [
        "Market 1",
        "Market 2",
        "Both, computed directly",
        "Both, by the square-root formula",
        "Diversification benefit",
    ]
    risks = sheet.frame(labels, ["VaR", "ES"], name="aggregation")

    def risk(i: int, j: int) -> Formula:
        alone = risks[:2, j].local
        calls = [f"MIXTURE_{('VAR', 'ES')[j]}({held},cov,confidence,law)" for held in books]
        benefit = f"SUM({alone})-{risks[2, j].local}"
        return Formula("=" + [*calls, f"RISK_AGGREGATE({alone},{corr})", benefit][i])

    sheet.fill(risks, risk, styles.decimals(4))


def _frontier(sheet: Sheet, assets: list[Formula]) -> None:
    sheet.heading(
        "The portfolio of least risk",
        "Not comparable with the thesis, which finds a least VaR of 0.2574 on eleven shares whose "
        "means and covariance it does not print. Its printed weights (1.89) sum to 0.61, not 1.",
    )
    sheet.input("Risk measure", "measure", "VaR", rules.MEASURE)
    sheet.input("Allow short sales", "short_sales", "yes", rules.choice("yes", "no"))
    long_only = 'short_sales="no"'
    sheet.row += 1
    alone = sheet.frame(assets, ["Weight", "Return alone", "Risk alone"], "Asset")
    weights = sheet.book.define("least_risk_weights", alone[:, 0])
    call = f"=MIN_RISK_WEIGHTS(means,cov,confidence,measure,law,,{long_only})"
    sheet.fill_array(weights, call, styles.PERCENT)
    for i in range(alone.rows):
        own_mean, only = f"INDEX(means,{i + 1})", ";".join(f"{k == i:d}" for k in range(alone.rows))
        figures = [Formula(f"={own_mean}"), Formula(_risk(f"{{{only}}}"))]
        sheet.fill(alone[i, 1:], [figures], styles.percent(3))
    mean = sheet.value("Expected return", f"=SUMPRODUCT({weights},means)", styles.percent(3))
    least = sheet.value("Risk", _risk(str(weights)), styles.percent(3), "least_risk")

    sheet.heading("The frontier")
    call = f"=FRONTIER_TABLE(named_means,cov,confidence,measure,law,{POINTS},{long_only})"
    formats = [styles.percent(3), styles.percent(3), styles.PERCENT]
    table = sheet.table(call, POINTS + 1, 3 + len(assets), formats, name="frontier", header_lines=1)
    series = [
        Series("Frontier", table[1:, 2], table[1:, 1], "curve"),
        Series("Least risk", least, mean, "points"),
        Series("One asset alone", alone[:, 2], alone[:, 1], "points"),
    ]
    axes = Axis("Risk over a month", styles.PERCENT), Axis("Expected return", styles.percent(2))
    chart(sheet, "Efficient frontier", series, *axes)


def _risk(weights: str) -> str:
    """The chosen measure, whichever it is, as the sum of its parts."""
    return f"=SUM(EULER_CONTRIB({weights},cov,confidence,measure,law,means))"
