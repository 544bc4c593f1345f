"""Doubts about the columns of an option book that are not read. They never change an answer."""

import numpy as np

from xlrisk.cells.arguments.option_book.columns import Columns
from xlrisk.cells.layout.grid import Kind
from xlrisk.cells.text import book_headings
from xlrisk.cells.text.words import label_key
from xlrisk.risk.options.holdings import Holdings


def add_doubts(columns: Columns, book: Holdings) -> None:
    body = columns.body
    for j, heading in enumerate(columns.headings):
        if columns.terms.get(j) == "name" and (body.numbers[:, j] < 0).any():
            columns.doubt(j, "it is read as names, though its signs suggest quantities")
        if columns.terms.get(j, "name") != "name" or j in columns.explained:
            continue
        words = set(map(label_key, body.column_texts(j))) - {""}
        if "currency" in heading.terms and len(words) > 1:
            columns.doubt(j, "it has several currencies, but all amounts are added as if in one")
        elif "style" in heading.terms and words & {"a", "am", "american"}:
            columns.doubt(j, "American options are valued as European ones")
        elif "valuation date" in heading.terms:
            if len(words) > 1 and heading.key not in ("date", "datum"):
                columns.doubt(j, "it has several dates, but all the rows are taken as one book")
        elif columns.is_numeric(j):
            if not (
                j in columns.terms
                or book_headings.is_harmless(columns.texts[j])
                or _adds_nothing(columns, j)
            ):
                columns.doubt(j, "it holds numbers but is not read; if it is a term, rename it")
        elif _may_hold_sides(words) and (book.quantities >= 0).all():
            columns.doubt(j, 'it is not read; head it "Side" if it says which positions are short')
    if "multiplier" not in columns.terms.values() and _counts_contracts(columns, book):
        j = next(j for j, term in columns.terms.items() if term == "quantity")
        columns.doubt(j, 'it is read as shares; if it counts contracts, add a column "Multiplier"')


def _adds_nothing(columns: Columns, j: int) -> bool:
    """Whether it is all ones or zeros, numbers the rows, or repeats a column that is read."""
    numbers = columns.body.numbers
    mine = numbers[:, j]
    known = mine[~np.isnan(mine)]
    counts = len(known) > 2 and known[0] <= 1 and (np.diff(known) == 1).all()
    if counts or not known.any() or (known == 1).all():
        return True
    same = (k for k, term in columns.terms.items() if term in columns.headings[j].terms)
    return any(np.array_equal(mine, numbers[:, k], equal_nan=True) for k in same)


def _may_hold_sides(words: set[str]) -> bool:
    sides = [book_headings.side_in(word) for word in words - {"-"}]
    return -1 in sides and 0 not in sides


def _counts_contracts(columns: Columns, book: Holdings) -> bool:
    """Whether the options have listed symbols, or are worth many times their quantity's price."""
    body, rows = columns.body, book.is_option & (book.quantities != 0)
    if not rows.any() or any(columns.headings[j].key == "shares" for j in columns.terms):
        return False
    first = int(rows.argmax())
    texts = [body.text(first, j) for j in np.flatnonzero(body.kinds[first] == Kind.TEXT)]
    if any(book_headings.underlying_in(text) != text for text in texts):
        return True
    worth = np.abs(book.quantities * book.options.value())[rows].sum()
    values = (j for j, heading in enumerate(columns.headings) if heading.is_market_value)
    return any(np.nansum(np.abs(body.numbers[rows, j])) > 5 * worth for j in values)
