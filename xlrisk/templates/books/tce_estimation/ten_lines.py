"""Tables 1.1 and 1.2: Panjer's insurer with ten lines of business, whose losses are normal."""

from xlrisk.templates import sources
from xlrisk.templates.books.tce_estimation.printed import CORRELATIONS_WITH_TOTAL
from xlrisk.templates.kit import (
    Axis,
    Book,
    Formula,
    Published,
    Ref,
    Series,
    Sheet,
    chart,
    published_table,
    rules,
    styles,
    symmetric_inputs,
    within,
)

LINES = [f"Line {k}" for k in range(1, 11)]
FIGURES = styles.decimals(2)
# The thesis rounds to two decimals.
ROUNDING = within(0.005)


def write(book: Book) -> dict[str, Published]:
    sheet = book.sheet(
        "Ten lines",
        "Ten lines of business",
        "Tables 1.1 and 1.2: the TCE of an insurer whose losses are normal, and its allocation. "
        "Amounts are in millions of dollars.",
        [18, *[9.5] * 3, 13, 13, 14, *[9.5] * 4],
    )
    cov = _inputs(sheet)
    correlations = _correlations(sheet, cov)
    return {
        "1.1: correlations with the total": correlations,
        "1.2: VaR, TCE and allocation": _measures(sheet, cov),
    }


def _inputs(sheet: Sheet) -> Ref:
    inputs = sources.printed_inputs("ermilov-2005 1.1")
    sheet.heading(
        "Table 1.1: the inputs", "Type the correlations below the diagonal; the rest follows."
    )
    sheet.input(
        "Confidence level", "line_confidence", inputs["confidence"], rules.CONFIDENCE, styles.LEVEL
    )
    sheet.row += 1
    moments = sheet.frame(["Mean", "Standard deviation"], LINES)
    sheet.fill_inputs(
        sheet.book.define("line_means", moments[0, :]), [inputs["mean"]], rules.NUMBER, FIGURES
    )
    sheet.fill_inputs(
        sheet.book.define("line_sds", moments[1, :]), [inputs["sd"]], rules.POSITIVE, FIGURES
    )
    sheet.row += 1
    corr = sheet.frame(LINES, LINES, "Correlation", name="line_corr")
    symmetric_inputs(sheet, corr, inputs["corr"])
    sheet.heading("Covariance")
    cov = sheet.frame(LINES, LINES, name="line_cov")
    sheet.fill_array(cov, "=COV_FROM_CORR(line_sds,line_corr)", styles.decimals(3))
    return cov


def _correlations(sheet: Sheet, cov: Ref) -> Published:
    result = published_table(
        sheet,
        "Table 1.1: correlation with the total",
        "Lines 8 and 9 move against the company as a whole, so they are allocated less than their "
        "means.",
        ["Correlation"],
        LINES,
        [CORRELATIONS_WITH_TOTAL],
        ROUNDING,
        FIGURES,
    )
    sheet.fill(
        result.live,
        lambda _, j: Formula(f"=SUM({cov[:, j].local})/SQRT({cov[j, j].local}*SUM({cov}))"),
        FIGURES,
    )
    return result


def _measures(sheet: Sheet, cov: Ref) -> Published:
    sheet.heading("The capital table", "From TCE_TABLE. ES is another name for the TCE.")
    call = f"=TCE_TABLE(line_means,{cov},line_confidence)"
    capital = sheet.table(call, len(LINES) + 2, 7, FIGURES, name="capital")
    printed = sources.printed_table("ermilov-2005", "1.2")
    result = published_table(
        sheet,
        "Table 1.2: three measures of risk",
        "With the thesis's inputs every value agrees to its printed digits.",
        [*LINES, "Total"],
        list(printed["total"]),
        [list(row.values()) for row in printed.values()],
        ROUNDING,
        FIGURES,
        side_by_side=True,
    )
    columns = (2, 3, 5)
    sheet.fill(result.live, lambda i, j: Formula(f"={capital[i + 1, columns[j]].local}"), FIGURES)
    lines = result.live[:-1, :]
    series = [
        Series("TCE alone", lines.labels, lines[:, 1], "column"),
        Series("TCE allocation", lines.labels, lines[:, 2], "column"),
    ]
    chart(
        sheet, "What diversification saves each line", series, Axis(), Axis("Millions of dollars")
    )
    return result
