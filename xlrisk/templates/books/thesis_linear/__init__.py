"""Part I of Sadefo Kamdem's thesis: its nine tables, aggregation, and the efficient frontier."""

from xlrisk.templates import sources
from xlrisk.templates.books.thesis_linear import portfolios, prices, tables
from xlrisk.templates.kit import Book


def build() -> Book:
    book = Book(
        "Linear portfolios: the thesis's tables",
        "Part I of Sadefo Kamdem's thesis, recomputed: VaR and ES under Student distributions and "
        "their mixtures beside the printed tables, the aggregation of two markets, and the "
        "efficient frontier.",
        [
            "Read Summary for what agrees with the thesis and what does not, and try a "
            "distribution of your own there.",
            "Each table shows xlrisk's values, the printed ones, and a flag where they differ.",
            "Change the yellow cells on Market, Aggregation and Frontier; the results follow.",
        ],
        [sources.SADEFO_KAMDEM, sources.INDEX_PRICES],
    )
    tables.write(book)
    portfolios.write(book)
    prices.write(book)
    return book
