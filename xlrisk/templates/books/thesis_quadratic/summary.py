"""The settings that several sheets share, and how each printed table compares."""

from typing import NamedTuple

from xlrisk.templates.kit import Book, Formula, Published, Sheet, rules, styles

NO_INPUTS = "Not comparable: inputs not printed"
NOT_COMPARABLE = (
    "Not comparable: the thesis does not print its covariance of eleven shares, so xlrisk's values "
    "are for the ten on Market."
)


class Finding(NamedTuple):
    title: str
    verdict: str
    table: Published


def write_inputs(book: Book) -> Sheet:
    summary = "The main settings, and how each printed table compares with the exact values."
    sheet = book.sheet("Summary", "Summary", summary, [36, 14, 12, 10, 10, 40])
    sheet.heading("Settings")
    note = "Used by every table that does not state its own level."
    sheet.input("Confidence level", "confidence", 0.99, rules.CONFIDENCE, styles.LEVEL, note)
    note = "For the first chart on Levels. The thesis fits 1.32; 2 is the normal distribution."
    sheet.input("GED shape", "shape", 1.32, rules.between(0.5, 2), note=note)
    note = "As a share of the value. The rounding of a printed value is allowed for too."
    sheet.input("Tolerance", "tolerance", 5e-4, rules.between(0, 1), styles.percent(3), note)
    return sheet


def write_findings(sheet: Sheet, findings: list[Finding]) -> None:
    sheet.heading("The tables")
    header = ["Sheet", "Compared", "Agree", "Differ", "With the inputs as printed"]
    labels = [*(finding.title for finding in findings), "Total"]
    body = sheet.frame(labels, header, "Table", name="overview", total=True)
    rows = [[table.live.sheet, *table.counts, verdict] for _, verdict, table in findings]
    totals = [Formula(f"=SUM({body[:-1, j].local})") for j in (1, 2, 3)]
    sheet.fill(body, [*rows, [None, *totals, None]])
