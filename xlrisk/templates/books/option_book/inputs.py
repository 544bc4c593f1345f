"""The settings."""

from xlrisk.templates import sources
from xlrisk.templates.books.option_book import example
from xlrisk.templates.kit import JobBook, Ref, Sheet, report_inputs, rules, styles

MAX_DAYS = 1300
# Ten of them lie beyond the highest level on Methods.
_FEWEST_PATHS = 10_000
_HARMLESS = (
    "Account, Description, Symbol, Currency, Exchange, Market value, Cost, Cost basis, P&L, "
    "Unrealised P&L, Unrealized P&L, Bid, Ask, Last, Mark, Delta, Gamma, Theta, Vega"
)
# For sentences: "97.5% over 1 trading day".
BASIS = '100*confidence&"% over "&horizon&IF(horizon=1," trading day"," trading days")'


def add_sheet(book: JobBook) -> Sheet:
    purpose = "The settings. The statement, the prices and the implied vols have their own sheets."
    return book.sheet("Inputs", "Inputs", purpose, [32, *[14] * 6])


def place(sheet: Sheet, name: str) -> str:
    """The cell of an input, for a message."""
    cell = sheet.book.names[name]
    return f"{cell.sheet}!{cell.local}"


def write(sheet: Sheet) -> None:
    date = sources.serial(example.DATE)
    report_inputs(sheet, f"{example.INVENTED} book of index options", date, "EUR")
    _measure(sheet)
    _statement(sheet)
    sheet.heading("Shocks")
    sizes = rules.between(0.001, 0.5)
    note = "Up and down, in every underlying at once."
    sheet.input("Largest price shock", "price_shock", 0.2, sizes, styles.PERCENT, note)
    note = "Added to every implied vol: 10% takes a vol of 25% to 35%."
    sheet.input("Largest vol shock", "vol_shock", 0.1, sizes, styles.PERCENT, note)
    _models(sheet)


def _measure(sheet: Sheet) -> None:
    sheet.heading("Risk measure")
    note = "For both the ES and the VaR."
    sheet.input("Confidence level", "confidence", 0.975, rules.CONFIDENCE, styles.LEVEL, note)
    note = (
        "The options age by this much. Each day's log returns and changes of vol are multiplied by "
        "its square root before the book is repriced."
    )
    sheet.input("Horizon, trading days", "horizon", 1, rules.whole(1, 60), note=note)
    note = "The latest days are used, or all of them if there are fewer."
    sheet.input(
        "Days of history", "history_days", 1000, rules.whole(20, MAX_DAYS), styles.INTEGER, note
    )
    note = "Refuse the history, drop that day, or carry the last price or vol forward."
    choices = rules.choice("refuse", "drop", "carry")
    sheet.input("If a price or vol is missing", "gaps", "refuse", choices, note=note)


def _statement(sheet: Sheet) -> None:
    sheet.heading(
        "What the statement lacks",
        "Each is used only if the statement has none of its own. Summary then says so.",
    )
    note = "The day from which the time to each expiry date is counted."
    sheet.input(
        "Valuation date", "valuation_date", None, rules.optional(rules.DATE), styles.DATE, note
    )
    note = "Annual and continuously compounded, for every option."
    rates = rules.optional(rules.between(-0.1, 0.6))
    sheet.input("Interest rate", "interest_rate", None, rates, styles.percent(2), note)
    sheet.heading(
        "Columns that do not matter",
        "A column of the statement that is not read turns the status amber, unless its heading is "
        "in this list. Add one, after a comma, only if it cannot change what a position is worth.",
    )
    cell = sheet.frame(["Headings"], 1, name="harmless_columns")
    span = Ref(sheet.name, cell.row, 1, 1, sheet.text_columns - 1)
    sheet.write_across(span, _HARMLESS, styles.INPUT | styles.PROSE, lines=4)


def _models(sheet: Sheet) -> None:
    sheet.heading("Model methods", "These settings do not change the headline.")
    note = "Of the log returns. Try student(5) for heavy tails."
    sheet.input("Distribution", "distribution", "normal", rules.LAW, note=note)
    note = "For Full. Four times as many halve its standard error."
    counts = rules.whole(_FEWEST_PATHS, 10**6)
    sheet.input("Simulated scenarios", "paths", 50_000, counts, styles.INTEGER, note)
    sheet.input("Seed", "seed", 1, rules.SEED, note="Another seed gives other scenarios.")
    note = "A gap from Full of more than this, plus two standard errors, turns the status amber."
    sheet.input("Methods agree within", "tolerance", 0.1, rules.between(0, 1), "0%", note)
