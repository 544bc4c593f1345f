"""Ermilov's thesis: the TCE of ten lines, and how well a TCE is estimated from a sample."""

from xlrisk.templates import sources
from xlrisk.templates.books.tce_estimation import asymptotic, models, one_sample, study, ten_lines
from xlrisk.templates.kit import Book, Formula, Published, Sheet


def build() -> Book:
    book = Book(
        "Estimating the TCE: Ermilov's tables",
        "Ermilov's thesis, recomputed: the tail conditional expectation (TCE, or expected "
        "shortfall) of ten lines and its allocation, and how much a TCE varies when it is "
        "estimated from a sample.",
        [
            "Read Summary for what agrees with the thesis.",
            "On Study, choose a model, a dimension and a line to simulate any of Tables 3.1 to "
            "3.50. Raise Effort there for closer figures and a longer wait.",
            "Change the yellow cells on Ten lines and Models; the results follow, and the printed "
            "values stay for comparison.",
        ],
        [sources.ERMILOV],
    )
    summary = book.sheet(
        "Summary",
        "Summary",
        "How the thesis's tables compare with xlrisk's values.",
        [52, 13, 13, 13],
    )
    results = ten_lines.write(book)
    one_sample.write(book)
    settings = models.write(book)
    limits, exact = asymptotic.write(book, settings)
    _overview(summary, results | exact | study.write(book, settings, limits))
    return book


def _overview(sheet: Sheet, results: dict[str, Published]) -> None:
    sheet.heading("The tables")
    header = ["Cells compared", "Agree", "Differ"]
    body = sheet.frame([*results, "Total"], header, "Table", name="overview", total=True)
    rows = [result.counts for result in results.values()]
    sheet.fill(body, [*rows, [Formula(f"=SUM({body[:-1, j].local})") for j in range(3)]])
    sheet.heading(
        "Before you use these variances",
        "Ermilov takes the threshold at which the tail begins as known. In practice it is the "
        "VaR, which is estimated from the same sample, and the TCE is then far less certain. "
        "TCE_ESTIMATE_TABLE counts that error unless it is given a threshold.",
    )
    sheet.value(
        "Standard error of the total, over Ermilov's: normal", "=INDEX(error_ratios,4,1)", "0.0"
    )
    sheet.value(
        "The same under the Student distribution, by likelihood", "=INDEX(error_ratios,4,6)", "0.0"
    )
