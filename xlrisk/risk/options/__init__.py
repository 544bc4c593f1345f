"""Books of European options and shares: their greeks, their risk by four methods, and their P&L."""

from xlrisk.risk.options.black_scholes import Contract
from xlrisk.risk.options.book import Book, Position
from xlrisk.risk.options.measures import book_contributions, book_risk
from xlrisk.risk.options.revaluation import book_pnl

__all__ = ["Book", "Contract", "Position", "book_contributions", "book_pnl", "book_risk"]
