"""The user's own formula, worked out on simulated inputs."""

from xlrisk.templates.books.own_model import correlations, formula, inputs, model, results, summary
from xlrisk.templates.books.own_model.parts import INPUTS, SCENARIOS
from xlrisk.templates.kit import JobBook

# Each costs the embedded engine half a millisecond.
_EXAMPLE_SCENARIOS = 1_000
PURPOSE = (
    "Simulates a model of your own: uncertain inputs, and one ordinary formula that turns them "
    "into a loss or a profit. The example is a made-up property insurer's profit for a year, with "
    "reinsurance that pays the part of a storm loss above the retention, up to a limit."
)
STEPS = (
    f"On Inputs, list up to {INPUTS} inputs with their distributions, and say whether the result "
    "is a loss or a profit.",
    "On Correlations, list the pairs of inputs that move together.",
    "On Model, head a column with each input's name. A column follows its name, so you may sort "
    "or move the rows on Inputs.",
    "Write your formula in the first yellow cell under Result, and fill it down. Each row is a "
    f"scenario, and there is room for {SCENARIOS:,}.",
    "Read Summary. If the limits of the VaR and ES are too wide, fill the formula further down.",
)


def build(room: int = SCENARIOS, filled: int = _EXAMPLE_SCENARIOS) -> JobBook:
    """With `room` for so many scenarios, of which the first are `filled` with the formula."""
    book = JobBook("Your own model", PURPOSE, STEPS)
    input_sheet, pair_sheet = inputs.add_sheet(book), correlations.add_sheet(book)
    model_sheet, result_sheet = model.add_sheet(book), results.add_sheet(book)
    purpose = "The steps from the inputs to the simulation, and the tests of what you typed."
    workings = book.sheet("Workings", "Workings", purpose, [44, *[20] * 12])

    listed = inputs.write(input_sheet, workings, filled)
    columns = model.head_columns(model_sheet, workings, listed, room)
    matrix = correlations.write(pair_sheet, workings, listed, columns)
    model.simulate(model_sheet, workings, columns, matrix)
    formula.write(model_sheet, workings, columns, filled)
    summary.write(book.summary, results.write(result_sheet, workings, columns))
    return book
