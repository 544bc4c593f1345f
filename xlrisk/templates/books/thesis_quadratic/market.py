"""The thesis's options, a covariance that it prints, and the delta-hedged books made of them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlrisk.templates import sources
from xlrisk.templates.books.thesis_quadratic.printed import NAMES, SHARES
from xlrisk.templates.kit import Book, Content, Formula, Ref, Sheet, rules, styles, symmetric_inputs

SWAPPED = NAMES.index("L'Oréal")
_COLUMNS = ["Type", "Quantity", "Spot", "Strike", "Expiry", "Vol", "Rate"]
_FORMATS = [styles.GENERAL, styles.decimals(4), *[styles.decimals(2)] * 3, styles.percent(2)]


@dataclass(frozen=True)
class Hedged:
    """`positions` is a book with its header; `gamma` is the diagonal, in log returns."""

    positions: Ref
    gamma: Ref
    theta: Ref

    @property
    def greeks(self) -> str:
        """The first arguments of the GAMMA_THETA_ functions."""
        return f"{self.gamma},{self.theta},cov"


class Books(NamedTuple):
    first: Hedged
    second: Hedged
    third: Hedged


def write(book: Book) -> Books:
    summary = (
        "The options of chapter II.2, and the covariance that chapter II.4 prints for their shares."
    )
    sheet = book.sheet("Market", "Options and covariance", summary, [26, *[10] * len(NAMES)])
    options = _options(sheet)
    _covariance(sheet)
    summary = "The three books of chapter II.2: short the calls, long the puts, and delta-hedged."
    sheet = book.sheet("Books", "Delta-hedged books", summary, [24, *[11] * 7, 13])
    sheet.heading("First book: Table II.2.1")
    first = _hedged(sheet, "first", options, "low_rate")
    sheet.heading("Second book: Table II.2.4", "The same options at the higher rate.")
    second = _hedged(sheet, "second", options, "high_rate")
    sheet.heading("Third book: section II.2.6.5.1", "The second, with a put on L'Oréal.")
    return Books(first, second, _hedged(sheet, "third", options, "high_rate", put_at=SWAPPED))


def _options(sheet: Sheet) -> Ref:
    sheet.heading(
        "Options",
        "Tables II.2.1 and II.2.4 without their eleventh row, a put on AGF, which is in neither of "
        "the covariance matrices that the thesis prints.",
    )
    table = sheet.frame(NAMES, ["Type", "Strike", "Spot", "Vol"], "Share")
    sheet.fill_inputs(table[:, 0], [[s.option] for s in SHARES], rules.choice("call", "put"))
    terms = [[share.strike, share.spot, share.vol] for share in SHARES]
    sheet.fill_inputs(
        table[:, 1:], terms, rules.POSITIVE, [*[styles.decimals(2)] * 2, styles.percent(2)]
    )
    sheet.book.define("spots", table[:, 2])
    sheet.row += 1
    sheet.input("Years to expiry", "expiry", 0.25, rules.between(0.01, 30))
    for label, name, rate in (("II.2.1", "low_rate", 0.02), ("II.2.4", "high_rate", 0.05)):
        sheet.input(f"Rate of Table {label}", name, rate, rules.between(-0.5, 0.5), styles.PERCENT)
    return table


def _covariance(sheet: Sheet) -> None:
    sheet.heading(
        "Covariance of one day's log returns",
        "From section II.4.5.2, which prints both 0.0011 and 0.0012 for BNP Paribas with Cap "
        "Gemini; their mean is used. Type on or below the diagonal, and the rest follows.",
    )
    shown = np.array(sources.printed_inputs("sadefo-kamdem-2004 II.4.2")["cov"])
    # Adding zero turns the printed -0.0000 into 0.
    values = (((shown + shown.T) / 2).round(5) + 0.0).tolist()
    cov = sheet.frame(NAMES, NAMES, name="cov")
    symmetric_inputs(sheet, cov, values, rules.POSITIVE, places=5)


def _hedged(sheet: Sheet, name: str, options: Ref, rate: str, put_at: int | None = None) -> Hedged:
    count = options.rows
    table = sheet.frame(NAMES * 2, [*_COLUMNS, "Gamma with its hedge"], "Underlying")
    held, hedges, gamma = table[:count, :-1], table[count:, :-1], table[:count, -1]
    for i in range(count):
        kind, strike, spot, vol = (Formula(f"={options[i, j]}") for j in range(options.columns))
        quantity = Formula(f'=IF({held[i, 0].local}="call",-1,1)')
        terms = [spot, strike, Formula("=expiry"), vol, Formula(f"={rate}")]
        row: list[Content] = ["put" if i == put_at else kind, quantity, *terms]
        sheet.fill(held[i, :], [row], _FORMATS)
        sheet.fill(hedges[i, :], [["stock", None, spot, *[None] * 4]], _FORMATS)
    unhedged = held.grown(up=1, left=1)
    sheet.fill_array(hedges[:, 1], f"=-BOOK_DELTA({unhedged})/spots", styles.decimals(4))
    positions = sheet.book.define(f"{name}_book", unhedged.grown(down=count))
    # The matrix is diagonal, so a column of ones picks out its diagonal.
    sheet.fill_array(gamma, f"=MMULT(BOOK_GAMMA({positions}),1+0*spots)", styles.decimals(4))
    theta = sheet.value(
        "Theta, a day", f"=BOOK_THETA({positions})", styles.decimals(4), f"{name}_theta"
    )
    return Hedged(positions, sheet.book.define(f"{name}_gamma", gamma), theta)
