"""Everything that the user types or pastes."""

from dataclasses import dataclass

import numpy as np

from xlrisk.risk.options.book import PERIODS_PER_YEAR
from xlrisk.templates import sources
from xlrisk.templates.kit import Book, Content, PasteArea, Sheet, paste_area, rules, styles
from xlrisk.templates.kit.sheet import BareBook

MAX_POSITIONS = 200
MAX_COLUMNS = 12
MAX_UNDERLYINGS = 30
# Ten of them lie beyond the last level of the loss curve.
FEWEST_PATHS = 10_000

METHODS = ("Delta", "Delta-gamma", "Fitted", "Full")

_HEADER = ["Name", "Underlying", "Type", "Quantity", "Spot", "Strike", "Expiry", "Vol", "Rate"]
# Underlying, type, quantity, then an option's strike, expiry, volatility and rate. No index is net
# short as it rises, so the fully revalued ES is finite under every law.
_EXAMPLE = (
    ("DAX", "put", -900, 5300, 0.25, 0.27, 0.035),
    ("DAX", "call", -400, 5700, 0.25, 0.23, 0.035),
    ("DAX", "call", 400, 6200, 0.25, 0.22, 0.035),
    ("SMI", "stock", 250),
    ("SMI", "call", -250, 7900, 0.1, 0.2, 0.02),
    ("CAC", "put", 500, 3900, 0.5, 0.24, 0.035),
    ("CAC", "call", 300, 4100, 0.5, 0.22, 0.035),
    ("FTSE", "put", -700, 5350, 0.1, 0.2, 0.07),
    ("FTSE", "put", 300, 5000, 0.1, 0.23, 0.07),
)


@dataclass(frozen=True)
class Data:
    positions: PasteArea
    covariance: PasteArea

    @property
    def both(self) -> str:
        """The first two arguments of most BOOK_ functions."""
        return f"{self.positions.data},{self.covariance.data}"

    def risk(self, measure: str, method: str, levels: str = "confidence") -> str:
        """The call for "VaR" or "ES" by one of `METHODS`."""
        sampling = ",paths,seed" if method == "Full" else ""
        settings = f'{levels},law,horizon,"{method.lower()}"{sampling}'
        return f"BOOK_{measure.upper()}({self.both},{settings})"


def add_sheet(book: Book) -> Sheet:
    summary = (
        "The risk measure and the law. The positions and the covariance have their own sheets."
    )
    return book.sheet("Inputs", "Inputs", summary, [34, 14, 14, 14, 14, 22])


def write(sheet: Sheet) -> Data:
    _settings(sheet)
    (_, *names), *rows = sources.index_prices()
    closes = np.array(rows, dtype=float)[-PERIODS_PER_YEAR - 1 :, 1:]
    spots = dict(zip(names, closes[-1].tolist(), strict=True))
    cov = np.cov(np.diff(np.log(closes), axis=0), rowvar=False).round(7)
    return Data(_positions(sheet.book, spots), _covariance(sheet.book, names, cov.tolist()))


def _settings(sheet: Sheet) -> None:
    sheet.heading("Risk measure")
    sheet.input("Confidence level", "confidence", 0.99, rules.CONFIDENCE, styles.LEVEL)
    note = f"Trading days, {PERIODS_PER_YEAR} to a year. Only revaluing suits an earlier expiry."
    sheet.input("Horizon, days", "horizon", 5, rules.POSITIVE, note=note)
    note = (
        "Of the log returns over the horizon. Try student(5) for heavy tails. A gstudent law, or "
        "a GED shape above 2, takes ten times as long."
    )
    sheet.input("Law", "law", "normal", rules.LAW, note=note)
    sheet.input("Contributions to", "measure", "ES", rules.MEASURE)

    sheet.heading("Full revaluation")
    note = "A large book recalculates faster with fewer."
    sheet.input(
        "Scenarios", "paths", 100_000, rules.whole(FEWEST_PATHS, 10**6), styles.INTEGER, note
    )
    sheet.input("Seed", "seed", 1, rules.SEED, note="Change it to see the sampling error.")
    note = (
        "Under a Student law, a book that is net short a rising price has an infinite fully "
        "revalued ES, which is refused. Say no to do without that figure."
    )
    sheet.input("Compute its ES", "full_es", "yes", rules.choice("yes", "no"), note=note)

    sheet.heading("Loss curve")
    note = "Loss curve gives the chance of losing more."
    sheet.input("Loss limit", "loss_limit", 400_000, rules.NUMBER, styles.MONEY, note)
    note = "The range of the chart of losses against the market's move."
    sheet.input("Largest move", "largest_move", 0.1, rules.between(0.001, 1), styles.PERCENT, note)

    sheet.heading("Check on the covariance")
    note = "A year. It catches an annual covariance pasted for a daily one."
    sheet.input("Highest credible volatility", "highest_vol", 1.5, rules.POSITIVE, "0%", note)


def _positions(book: BareBook, spots: dict[Content, float]) -> PasteArea:
    sheet = book.sheet(
        "Positions",
        "Positions",
        "A row a position, with columns in any order: underlying, type (call, put or stock), "
        "quantity, spot, strike, expiry, vol and rate. Name and dividend are optional.",
        [22, *[11] * (MAX_COLUMNS - 1)],
    )
    sheet.note(
        "The quantity counts shares, so multiply contracts by their size; a short position is "
        "negative. Expiry is in years. Vol, rate and dividend are annual, and 0.25 means 25%. A "
        "stock needs only a quantity and a spot. All amounts are taken to be in one currency."
    )
    example: list[list[Content]] = [[*_HEADER]]
    for underlying, kind, quantity, *terms in _EXAMPLE:
        name = f"{underlying} {terms[0]} {kind}" if terms else f"{underlying} index"
        blanks = [None] * (0 if terms else 4)
        example.append([name, underlying, kind, quantity, spots[underlying], *terms, *blanks])
    mend = (
        f"Undo, and paste at most {MAX_POSITIONS} positions in {MAX_COLUMNS} columns: add up "
        "like positions, or call the BOOK_ functions on a range of your own."
    )
    return paste_area(sheet, "positions", example, MAX_POSITIONS, MAX_COLUMNS, if_too_large=mend)


def _covariance(book: BareBook, names: list[Content], cov: list[list[float]]) -> PasteArea:
    sheet = book.sheet(
        "Covariance",
        "Covariance",
        "The covariance of one day's log returns, with the underlyings' names across the top and "
        "down the side. They may be in any order, and include some that you do not hold.",
        [14, *[11] * MAX_UNDERLYINGS],
    )
    sheet.note("A name of digits alone would be read as a number: add a letter, on both sheets.")
    example: list[list[Content]] = [["Underlying", *names]]
    example += [[name, *row] for name, row in zip(names, cov, strict=True)]
    mend = (
        f"Undo, and paste at most {MAX_UNDERLYINGS} underlyings: leave out those that you do not "
        "hold, or call the BOOK_ functions on a range of your own."
    )
    size = MAX_UNDERLYINGS, MAX_UNDERLYINGS + 1
    return paste_area(sheet, "covariance", example, *size, if_too_large=mend)
