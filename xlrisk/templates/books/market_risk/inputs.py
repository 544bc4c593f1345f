"""Everything that the user types, apart from the prices."""

from xlrisk.templates.kit import Book, Content, Sheet, rules, styles

MAX_ASSETS = 20
MAX_DAYS = 2_700

POSITIONS = {"DAX": 4_000_000, "SMI": 3_000_000, "CAC": -1_000_000, "FTSE": 2_500_000}
MIXTURE: list[list[Content]] = [[0.7, "normal", None, None], [0.3, "student", 4, None]]
MAX_COMPONENTS = 4


def add_sheet(book: Book) -> Sheet:
    summary = "The risk measure, the laws and the positions. The prices have their own sheet."
    return book.sheet("Inputs", "Inputs", summary, [34, 14, 14, 14, 14, 22])


def write(sheet: Sheet) -> None:
    _measure(sheet)
    _laws(sheet)
    _positions(sheet)


def _measure(sheet: Sheet) -> None:
    sheet.heading("Risk measure")
    sheet.input("Confidence level", "confidence", 0.99, rules.CONFIDENCE, styles.LEVEL)
    sheet.input(
        "Horizon, days", "horizon", 1, rules.POSITIVE, note="Risk grows as its square root."
    )
    sheet.input("Contributions to", "measure", "ES", rules.MEASURE)
    note = "For the contributions, the stress test and the backtest's chart."
    sheet.input("Main law", "law", "student(5)", rules.LAW, note=note)

    sheet.heading("Returns and covariance")
    sheet.input("Kind of return", "return_kind", "log", rules.choice("log", "simple"))
    gaps = rules.choice("refuse", "drop", "carry")
    note = "Refuse it, drop that day, or carry the last price forward."
    sheet.input("If a price is missing", "price_gaps", "refuse", gaps, note=note)
    note = "Each day weighs this much of the next. RiskMetrics uses 0.94."
    sheet.input("EWMA decay", "decay", 0.94, rules.between(0.5, 0.9999), note=note)


def _laws(sheet: Sheet) -> None:
    sheet.heading("Laws to compare")
    note = "Fewer is heavier. The Fits sheet estimates it."
    sheet.input("Student: degrees of freedom", "student_dof", 5, rules.above(2), note=note)
    sheet.input("GED: shape", "ged_alpha", 1.3, rules.POSITIVE, note="2 is normal, 1 is Laplace.")
    sheet.input("Generalised Student: dof", "gstudent_dof", 3, rules.POSITIVE)
    note = "1 is the Student law."
    sheet.input("Generalised Student: power", "gstudent_power", 1.2, rules.POSITIVE, note=note)
    sheet.row += 1
    mixture = sheet.frame(
        [f"Component {k + 1}" for k in range(MAX_COMPONENTS)],
        ["Weight", "Law", "Parameter 1", "Parameter 2"],
        "Mixture (weights sum to 100%)",
        name="mixture",
    )
    rows = MIXTURE + [[None] * 4] * (MAX_COMPONENTS - len(MIXTURE))
    names = rules.choice("normal", "student", "ged", "gstudent")
    sheet.fill_inputs(mixture[:, 0], [r[:1] for r in rows], rules.between(0, 1), styles.PERCENT)
    sheet.fill_inputs(mixture[:, 1], [r[1:2] for r in rows], names)
    sheet.fill_inputs(mixture[:, 2:], [r[2:] for r in rows], rules.POSITIVE)


def _positions(sheet: Sheet) -> None:
    sheet.heading(
        "Positions",
        "One row for each asset on Prices, under the same name, in any order. A short position is "
        "negative; give 0 for an asset that you do not hold.",
    )
    table = sheet.frame(MAX_ASSETS, ["Asset", "Amount held"], name="exposures")
    spare = [[None]] * (MAX_ASSETS - len(POSITIONS))
    sheet.fill_inputs(table[:, 0], [*zip(POSITIONS), *spare], rules.NAME, styles.TEXT)
    sheet.fill_inputs(table[:, 1], [*zip(POSITIONS.values()), *spare], rules.NUMBER, styles.MONEY)
