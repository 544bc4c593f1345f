"""The settings, and what they say about a source of losses."""

from dataclasses import dataclass

from xlrisk.risk.scenarios.estimators import DEFAULT_METHOD, METHODS
from xlrisk.templates import sources
from xlrisk.templates.kit import Sheet, report_inputs, rules, styles

MAX_LINES = 12
MAX_ROWS = 20_000
MAX_YEARS = 10_000

YEARS = "a year"
SEPARATE_YEARS = "a year of separate models"
EVENTS_BY_YEAR = "an event to add by year"
EVENTS = "an event taken alone"


@dataclass(frozen=True)
class Source:
    """Scenarios of losses by line. All but `name` and `if_too_few` are formulas without their `=`.

    `period` says what one row is, as in "the loss of one year", and `rows` what all of them are.
    """

    name: str
    is_used: str
    scenarios: str
    count: str
    period: str
    rows: str
    if_too_few: str


def write(sheet: Sheet) -> None:
    report_inputs(sheet, "Danish fire insurance", sources.serial("1990-12-31"), "DKK", "millions")
    _measure(sheet)
    _losses(sheet)
    _simulation(sheet)


def _measure(sheet: Sheet) -> None:
    sheet.heading("Capital")
    note = "Losses: those pasted on Losses. Model: that on Lines. With both, Summary has the model."
    sheet.input("Work from", "source", "both", rules.choice("losses", "model", "both"), note=note)
    note = "Capital is this less the mean loss. Solvency II takes the VaR at 99.5%."
    sheet.input("Risk measure", "measure", "ES", rules.choice("ES", "VaR"), note=note)
    sheet.input("Confidence level", "confidence", 0.99, rules.CONFIDENCE, styles.LEVEL)
    note = "A line's part of the VaR has to be estimated, and this is how. Its part of ES is exact."
    sheet.input("Share the VaR by", "method", DEFAULT_METHOD, rules.choice(*METHODS), note=note)


def _losses(sheet: Sheet) -> None:
    sheet.heading("The pasted losses")
    note = (
        "Events taken alone give the capital for one event, not for a year. If each column comes "
        "from a separate model, the columns are joined by the copula and the correlations on Lines."
    )
    kinds = rules.choice(YEARS, SEPARATE_YEARS, EVENTS_BY_YEAR, EVENTS)
    sheet.input("Each row is", "row_kind", EVENTS, kinds, note=note)
    sheet.heading("To add events by year", "Leave these empty unless your listing needs them.")
    heading = rules.optional(rules.NAME)
    for label, name, note in (
        ("Heading of the years or dates", "year_heading", "If empty, the first column of dates."),
        ("Heading of the losses", "loss_heading", "If empty, each column of amounts is a line."),
        ("Heading of the lines", "line_heading", "If one column names the line of each event."),
    ):
        sheet.input(label, name, None, heading, note=note)
    years = rules.optional(rules.whole(1, MAX_YEARS))
    note = "Those with no loss included. If empty, from the first year to the last."
    sheet.input("Years covered", "years_covered", None, years, styles.INTEGER, note)


def _simulation(sheet: Sheet) -> None:
    sheet.heading("The model")
    copulas = rules.suggestion("normal or student(dof)", "normal", "student(4)", "student(10)")
    note = "Under a Student copula, large losses come together more often than under a normal one."
    sheet.input("Copula", "copula", "student(4)", copulas, note=note)
    note = "More years narrow the 95% limits."
    years = rules.whole(1_000, 1_000_000)
    sheet.input("Years to simulate", "paths", 20_000, years, styles.INTEGER, note)
    sheet.input("Seed", "seed", 0, rules.SEED, note="The same seed gives the same years.")
