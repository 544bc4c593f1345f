"""Everything that the user types, apart from the prices and the settings of one sheet."""

from xlrisk.templates import sources
from xlrisk.templates.books.market_risk.methods import METHODS, ONE_REGIME
from xlrisk.templates.kit import Book, Content, Sheet, report_inputs, rules, styles

MAX_ASSETS = 50
MAX_DAYS = 5_000
LEAST_DAYS = 30
MAX_COMPONENTS = 4

POSITIONS = {"DAX": 4_000_000, "SMI": 3_000_000, "CAC": -1_000_000, "FTSE": 2_500_000}
MIXTURE: list[list[Content]] = [[0.7, "normal", None, None], [0.3, "student", 4, None]]
DAYS = rules.whole(LEAST_DAYS, MAX_DAYS)
# A ticker may be a number.
_TICKER = rules.Rule("a name", '{cell}<>""')


def add_sheet(book: Book) -> Sheet:
    purpose = "The risk measure, the methods' settings and, at the foot, your positions."
    return book.sheet("Inputs", "Inputs", purpose, [34, 20, 14, 22, 18, 16])


def write(sheet: Sheet) -> None:
    portfolio = "Example: four share indices, prices of 1991 to 1998"
    report_inputs(sheet, portfolio, sources.serial("2025-12-31"), "EUR")
    _headline(sheet)
    _history(sheet)
    _distributions(sheet)
    _positions(sheet)


def _headline(sheet: Sheet) -> None:
    sheet.heading("The headline figure")
    sheet.input("Measure", "measure", "ES", rules.choice("ES", "VaR"))
    note = "Results describes each method, and Backtest shows how each has fared."
    sheet.input("Method", "method", "Filtered historical", rules.choice(*METHODS), note=note)
    sheet.input("Confidence level", "confidence", 0.99, rules.CONFIDENCE, styles.LEVEL)
    note = "Every method multiplies its one-day figure by the square root of this."
    sheet.input("Horizon, days", "horizon", 1, rules.POSITIVE, note=note)


def _history(sheet: Sheet) -> None:
    sheet.heading("The history")
    note = "The historical methods use this many latest days, or all if there are fewer."
    sheet.input("Window, days", "window", 500, DAYS, styles.INTEGER, note)
    note = "In today's volatility, each day weighs this much of the next."
    sheet.input("EWMA decay", "decay", 0.94, rules.between(0.5, 0.9999), note=note)
    gaps = rules.choice("refuse", "drop", "carry")
    note = "For any asset on Prices: refuse, drop the day, or carry the last price."
    sheet.input("If a price is missing", "price_gaps", "refuse", gaps, note=note)
    note = "Simple returns give the exact profit or loss (P&L) on an amount held."
    sheet.input("Kind of return", "return_kind", "simple", rules.choice("simple", "log"), note=note)


def _distributions(sheet: Sheet) -> None:
    sheet.heading("The models' distributions")
    note = "Fewer give heavier tails. The Fits sheet estimates them."
    sheet.input("Student: degrees of freedom (dof)", "student_dof", 5, rules.above(2), note=note)
    note = "The generalised error distribution: 2 is the normal, and 1 the Laplace."
    sheet.input("GED: shape", "ged_alpha", 1.3, rules.POSITIVE, note=note)
    sheet.input("Generalised Student: dof", "gstudent_dof", 3, rules.POSITIVE)
    note = "1 is the Student distribution, and more gives lighter tails."
    sheet.input("Generalised Student: power", "gstudent_power", 1.2, rules.POSITIVE, note=note)
    sheet.row += 1
    mixture = sheet.frame(
        [f"Regime {k + 1}" for k in range(MAX_COMPONENTS)],
        ["Weight", "Distribution", "Dof or shape", "Power"],
        "Mixture (weights sum to 100%)",
        name="mixture",
    )
    rows = MIXTURE + [[None] * 4] * (MAX_COMPONENTS - len(MIXTURE))
    names = rules.choice("normal", "student", "ged", "gstudent")
    sheet.fill_inputs(mixture[:, 0], [r[:1] for r in rows], rules.between(0, 1), styles.PERCENT)
    sheet.fill_inputs(mixture[:, 1], [r[1:2] for r in rows], names)
    sheet.fill_inputs(mixture[:, 2:], [r[2:] for r in rows], rules.POSITIVE)
    sheet.note(ONE_REGIME)


def _positions(sheet: Sheet) -> None:
    sheet.heading(
        "Positions",
        "Today's market value of each holding, negative if short, under its name on Prices and in "
        "any order. Rows with one name are added. Prices may have assets that you do not hold.",
    )
    table = sheet.frame(MAX_ASSETS, ["Asset", "Amount held"], name="exposures")
    spare = [[None]] * (MAX_ASSETS - len(POSITIONS))
    sheet.fill_inputs(table[:, 0], [*zip(POSITIONS), *spare], _TICKER, styles.TEXT)
    sheet.fill_inputs(table[:, 1], [*zip(POSITIONS.values()), *spare], rules.NUMBER, styles.AMOUNT)
