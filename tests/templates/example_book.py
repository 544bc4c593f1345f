"""The smallest job book, on which the kit is tested."""

import numpy as np

from xlrisk.templates import sources
from xlrisk.templates.kit import (
    Formula,
    JobBook,
    amount_text,
    filled_part,
    histogram,
    paste_area,
    paste_widths,
    report_inputs,
    rules,
    styles,
)

ROWS, LINES = 400, 10
NAMES = ["Fire", "Motor", "Hedge"]
LOSSES = (np.random.default_rng(0).gamma(4, [3e5, 2e5, 1e5], (300, 3)) * [1, 1, -1]).round()


def build():
    book = JobBook("Example", "What the book is for.", ["Paste losses.", "Read Summary."])
    inputs = book.sheet("Inputs", "Inputs", "The settings.")
    data = book.sheet("Losses", "Losses", "A row a year.", paste_widths(LINES + 1))
    results = book.sheet("Results", "Results", "By line.", [22, *[16] * 6], printed=True)
    workings = book.sheet("Workings", "Workings", "Each year's total.")

    report_inputs(inputs, "Example portfolio", sources.serial("2025-12-31"), "EUR", "thousands")
    inputs.heading("Risk measure")
    inputs.input("Confidence level", "confidence", 0.95, rules.CONFIDENCE, styles.LEVEL)
    example = [["Year", *NAMES], *([1 + i, *row] for i, row in enumerate(LOSSES.tolist()))]
    losses = paste_area(data, "losses", example, ROWS, LINES + 1, holds="losses")

    results.heading("The total")
    var = results.value("VaR", f'=SCENARIO_VAR({losses.data},"loss",confidence)', styles.AMOUNT)
    es = results.value("ES", f'=SCENARIO_ES({losses.data},"loss",confidence)', styles.AMOUNT)
    book.checks.hint(var, "Clear that cell, or type 0 in it.", when="number")
    message = "Fewer than 10 years lie in the tail. Lower the confidence level on Inputs."
    book.checks.warn(es, f"{losses.rows}*(1-confidence)>=10", message, "The tail has 10 years")
    results.heading("By line")
    call = f'=SCENARIO_TABLE({losses.data},"loss",confidence)'
    table = results.table(call, LINES + 2, 7, styles.AMOUNT, name="by_line", padded=True)

    totals = workings.frame(ROWS, ["Total"])
    amounts = losses.cells[1:, 1:]
    sums = f"MMULT(IF(ISNUMBER({amounts}),{amounts},0),ROW(A1:A{LINES})^0)"
    workings.fill_array(totals, f'=IF(ISNUMBER({amounts[:, 0]}),{sums},"")', styles.AMOUNT)
    lines = filled_part(book, "by_line_filled", table)
    workings.value("Rows of the table", f"=ROWS({lines})", name="table_rows")

    summary = book.summary
    sentence = f'="The mean of the years that lose more than "&{amount_text(var)}&"."'
    summary.headline(Formula('="Expected shortfall at "&100*confidence&"%"'), es, Formula(sentence))
    summary.figure("Value at risk", var, note="Exceeded in one year in twenty.")
    summary.figure("Years", losses.rows, styles.INTEGER)
    histogram(summary, "A year's loss", totals, {"VaR": var, "ES": es})
    summary.heading("Where it comes from")
    columns = {"ES alone": table[1:, 3], "Contribution": table[1:, 5]}
    summary.contributions("Line", table[1:, 0], columns, by="Contribution")
    return book
