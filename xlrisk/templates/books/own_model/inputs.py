"""The list of inputs, with a column for each parameter, and the settings."""

from dataclasses import dataclass

from xlrisk.templates import sources
from xlrisk.templates.books.own_model.parts import (
    INPUTS,
    SCENARIOS,
    forbid_rows,
    tests_heading,
    without_decimals_if_large,
)
from xlrisk.templates.kit import Book, Ref, Sheet, report_inputs, rules, styles

FIXED = "fixed"
PARAMETERS = (
    "Mean",
    "SD",
    "CV",
    "Minimum",
    "Mode",
    "Maximum",
    "Shape",
    "Scale",
    "Threshold",
    "Dof",
    "Mu",
    "Sigma",
)
# Of each distribution: the columns to fill, and what it suits.
FORMS = {
    FIXED: ("Mean", "A number that is certain, such as a retention."),
    "normal": ("Mean and SD, or Mean and CV", "As likely to be above its mean as below."),
    "lognormal": (
        "Mean and SD, Mean and CV, or Mu and Sigma",
        "Positive, with a long upper tail. Mu and Sigma are those of the logarithm.",
    ),
    "pert": ("Minimum, Mode and Maximum", "An expert's range, with little weight at its ends."),
    "triangular": ("Minimum, Mode and Maximum", "An expert's range, with more weight at its ends."),
    "uniform": (
        "Minimum and Maximum",
        "For an event with a 5% chance, take 0 to 1, and write IF(its cell<5%, cost, 0).",
    ),
    "gamma": (
        "Mean and SD, Mean and CV, or Shape and Scale",
        "Positive, with a shorter tail than the lognormal.",
    ),
    "weibull": ("Mean and SD, Mean and CV, or Shape and Scale", "A lifetime, or a claim's size."),
    "exponential": ("Mean", "A waiting time."),
    "student": (
        "Dof, Mean and SD, or Dof, Mean and Scale",
        "Heavy tails on both sides: the fewer degrees of freedom (Dof), the heavier.",
    ),
    "pareto": (
        "Mean and SD, Mean and CV, or Shape and Scale",
        "A heavy upper tail, from 0. Its CV is above 1.",
    ),
    "pareto1": ("Shape and Minimum", "A heavy upper tail, from a minimum."),
    "gpd": ("Shape, Scale and Threshold", "The generalised Pareto: claims above a threshold."),
}
EXAMPLE: dict[str, tuple[str, dict[str, float]]] = {
    "Premium": ("pert", {"Minimum": 18e6, "Mode": 20e6, "Maximum": 21.5e6}),
    "Loss ratio": ("lognormal", {"Mean": 0.58, "CV": 0.1}),
    "Expense ratio": ("triangular", {"Minimum": 0.26, "Mode": 0.28, "Maximum": 0.32}),
    "Storm loss": ("lognormal", {"Mean": 1.5e6, "CV": 1.2}),
    "Retention": (FIXED, {"Mean": 3e6}),
    "Limit": (FIXED, {"Mean": 12e6}),
    "Investments": (FIXED, {"Mean": 25e6}),
    "Investment return": ("normal", {"Mean": 0.03, "SD": 0.04}),
}
# Unlike plain General, it lets a long number shrink to fit.
_AS_TYPED = "General;-General"


@dataclass(frozen=True)
class Listed:
    names: Ref
    distributions: Ref
    parameters: Ref


def add_sheet(book: Book) -> Sheet:
    purpose = "What is uncertain, what the result means, and the settings."
    return book.sheet("Inputs", "Inputs", purpose, [28, 16, *[12.5] * len(PARAMETERS)])


def write(sheet: Sheet, workings: Sheet, scenarios: int) -> Listed:
    report_inputs(sheet, "Example insurer", sources.serial("2025-12-31"), "EUR", "thousands")
    _result_settings(sheet)
    listed = _list(sheet)
    _check(workings, listed)
    _forms(sheet)
    _simulation_settings(sheet, scenarios)
    return listed


def _result_settings(sheet: Sheet) -> None:
    sheet.heading("The result of your formula")
    note = "Loss if a high result is bad, as a cost is. Profit if it is good."
    sheet.input("The result is a", "result_is", "profit", rules.choice("loss", "profit"), note=note)
    note = "Summary gives the chance of a result above this."
    sheet.input("Target", "target", 2.5e6, rules.NUMBER, styles.AMOUNT, note)
    note = "Of the VaR and ES. A higher level needs more scenarios."
    sheet.input("Confidence level", "confidence", 0.95, rules.CONFIDENCE, styles.LEVEL, note)


def _list(sheet: Sheet) -> Listed:
    sheet.heading(
        "The inputs",
        "Fill only the columns that the distribution takes; they are listed below. SD is the "
        "standard deviation, CV is SD / Mean, and Mode is the most likely value. To remove an "
        "input, clear its row. After adding or renaming one, put its name above a column of Model.",
    )
    table = sheet.frame(INPUTS, ["Input", "Distribution", *PARAMETERS], name="inputs")
    names, kinds, numbers = table[:, 0], table[:, 1], table[:, 2:]
    rows = [[name, kind, *map(given.get, PARAMETERS)] for name, (kind, given) in EXAMPLE.items()]
    rows += [[None] * table.columns] * (INPUTS - len(rows))
    sheet.fill_inputs(names, [row[:1] for row in rows], rules.NAME, styles.TEXT)
    choices = rules.suggestion("a distribution", *FORMS)
    sheet.fill_inputs(kinds, [row[1:2] for row in rows], choices)
    sheet.fill_inputs(numbers, [row[2:] for row in rows], rules.NUMBER, _AS_TYPED)
    without_decimals_if_large(sheet, numbers)
    define = sheet.book.define
    return Listed(
        define("input_names", names),
        define("input_distributions", kinds),
        define("input_parameters", numbers),
    )


def _check(workings: Sheet, listed: Listed) -> None:
    names, kinds, numbers = listed.names, listed.distributions, listed.parameters
    given = f"MMULT(--ISNUMBER({numbers}),TRANSPOSE(COLUMN({numbers})^0))"
    named = f'(TRIM({names})<>"")'
    repeats = f"MMULT(--(TRIM({names})=TRANSPOSE(TRIM({names}))),ROW({names})^0)"
    tests_heading(workings, "the inputs")
    for label, cells, fault, fix in (
        (
            "Parameters are numbers",
            numbers,
            f'1-ISNUMBER({numbers})-IFERROR({numbers}="",FALSE)',
            "a parameter is text or an error. Type a number, or clear the cell.",
        ),
        (
            "Each input has a name",
            names,
            f'IFERROR((1-{named})*({given}+({kinds}<>"")),1)',
            "give this input a name, or clear its whole row.",
        ),
        (
            "Each name is used once",
            names,
            f"{named}*({repeats}>1)",
            "another input has this name too. Rename one of them.",
        ),
        (
            "Each input has a distribution",
            kinds,
            f'{named}*(TRIM({kinds})="")',
            "choose a distribution, or clear the whole row.",
        ),
        (
            "Each distribution has parameters",
            numbers,
            f'{named}*(({given}>0)=ISNUMBER(FIND("(",{kinds})))',
            "give the parameters that the list under the inputs names, either in these columns or "
            "in brackets after the distribution's name.",
        ),
        (
            "A fixed input has one number",
            numbers,
            f'(TRIM({kinds})="{FIXED}")*(1-({given}=1)*ISNUMBER({numbers[:, 0]}))',
            "a fixed input takes one number, under Mean. Clear the others.",
        ),
    ):
        forbid_rows(workings, label, cells, fault, fix)


def _forms(sheet: Sheet) -> None:
    sheet.heading(
        "The distributions",
        "You may also type a whole text under Distribution, such as the lognormal(0.79, 0.72) that "
        "FIT_SEVERITY gives, and leave the parameters' columns empty.",
    )
    rows = [("Distribution", "Columns to fill", "What it suits")]
    rows += [(name, *texts) for name, texts in FORMS.items()]
    for i, texts in enumerate(rows):
        line = sheet.banner()
        style = styles.LABEL if i else styles.HEADER | styles.LEFT
        for span, text in zip((line[0, 0], line[0, 1:4], line[0, 4:]), texts, strict=True):
            sheet.write_across(span, text, style, lines=1)


def _simulation_settings(sheet: Sheet, scenarios: int) -> None:
    sheet.heading("The simulation")
    sheet.input(
        "Fewest scenarios",
        "fewest_scenarios",
        scenarios,
        rules.whole(100, SCENARIOS),
        styles.INTEGER,
        "Every row that has the formula is a scenario. The status is red if it stops sooner.",
    )
    sheet.input("Seed", "seed", 0, rules.SEED, note="Another seed draws other scenarios.")
