"""From losses or a model of the lines to the capital, each line's part of it, and its return."""

from xlrisk.templates import sources
from xlrisk.templates.books.capital_allocation import (
    capital,
    inputs,
    losses,
    model,
    report,
    standard_formula,
)
from xlrisk.templates.books.capital_allocation.inputs import MAX_LINES, MAX_ROWS
from xlrisk.templates.kit import JobBook, paste_widths, styles

EXAMPLES = (
    "The example model takes each line's mean and CV, and their correlations, from the eleven "
    "yearly totals of the Danish claims, rounded. The premiums and the figures on Standard formula "
    "are made up. The correlations there are those of Annex IV of Directive 2009/138/EC."
)
_AMOUNTS = styles.AMOUNT_WIDTH


def build() -> JobBook:
    book = JobBook(
        "Capital allocation",
        "The capital that several lines of business need together, each line's part of it, and "
        "the return on that part. Capital is the VaR or ES of the loss, less the mean loss.",
        [
            "On Inputs, say whether to use your losses or a model, and set the confidence level.",
            "For losses: on Losses, clear the yellow area and paste your own, with a header row. "
            "On Inputs, say whether a row is a year or an event. Up to "
            f"{MAX_ROWS:,} rows and {MAX_LINES} lines.",
            "For a model: on Lines, give each line a distribution, a mean and a CV, and give the "
            "lines their correlations.",
            "For the return on capital, give each line's premium on Lines.",
            "Check that the status line says OK. Read Summary, then From model or From losses.",
            "Standard formula stands alone: it turns the SCR of each module into the BSCR.",
        ],
        [sources.DANISH_LOSSES, EXAMPLES],
    )
    # Sheets are added in the order of reading, and written in the order of calculation.
    input_sheet = book.sheet(
        "Inputs",
        "Inputs",
        "What to measure, and how to read the losses.",
        [30, 24, *[14] * 5],
        printed=True,
    )
    purpose = "Each line's yearly loss and premium, and how the lines move together."
    line_sheet = book.sheet(
        "Lines", "Lines", purpose, [28, 13, _AMOUNTS, 13, _AMOUNTS, *[13] * 8], printed=True
    )
    from_model = capital.add_sheet(book, "From model", "the model on Lines, by simulation")
    from_losses = capital.add_sheet(book, "From losses", "the pasted losses, with no model")
    formula_sheet = standard_formula.add_sheet(book)
    purpose = "A row a year, or a row an event or claim: say which on Inputs. A loss is positive."
    loss_sheet = book.sheet("Losses", "Losses", purpose, paste_widths(losses.MAX_COLUMNS))
    purpose = "The events added up by year, or the separate models joined, if Inputs asks for it."
    year_sheet = book.sheet("Years", "Years", purpose, [12, *[_AMOUNTS + 3] * MAX_LINES])
    purpose = "The functions' own tables, from which the result sheets take their figures."
    workings = book.sheet("Workings", "Workings", purpose, [30, *[_AMOUNTS] * 6])

    inputs.write(input_sheet)
    lines = model.write(line_sheet)
    pasted = losses.write(loss_sheet, year_sheet, workings, lines)
    chances = capital.write_chances(workings)
    modelled = capital.write(from_model, workings, lines.source, lines, chances)
    observed = capital.write(from_losses, workings, pasted, lines, chances)
    standard_formula.write(formula_sheet)
    report.write(book.summary, workings, modelled, observed, chances)
    return book
