"""Part II of Sadefo Kamdem's thesis: the GED, gamma-theta bounds, and quadratic portfolios."""

from xlrisk.templates import sources
from xlrisk.templates.books.thesis_quadratic import (
    bounds,
    eigenvalues,
    ged,
    market,
    shares,
    simulation,
    summary,
)
from xlrisk.templates.kit import Book


def build() -> Book:
    book = Book(
        "Quadratic portfolios: the thesis's tables",
        "Part II of Sadefo Kamdem's thesis, recomputed: shapes and constants of the generalised "
        "error distribution (GED), bounds on the VaR of a delta-hedged option book beside its "
        "exact value, share portfolios to second order, and the VaR from eigenvalues.",
        [
            "Read Summary for what agrees with the thesis, what does not, and what cannot be "
            "compared because its inputs are not printed.",
            "Each table shows xlrisk's values, the printed ones, and a flag where they differ.",
            "Change the yellow cells on Summary, Market, Monte Carlo and Shares; the results "
            "follow. For a book of your own, use option-book.xlsx.",
        ],
        [sources.SADEFO_KAMDEM],
    )
    overview = summary.write_inputs(book)
    findings = ged.write(book)
    books = market.write(book)
    findings += bounds.write(book, books)
    findings += simulation.write(book, books)
    findings += shares.write(book)
    findings += eigenvalues.write(book, books)
    summary.write_findings(overview, findings)
    return book
