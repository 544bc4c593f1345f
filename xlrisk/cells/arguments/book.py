"""An option book: a table with a header and a row for each position."""

import math
from dataclasses import replace

import numpy as np

from xlrisk.cells.arguments.book_columns import Columns
from xlrisk.cells.arguments.model import read_centred_model
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.blocks import as_rows, is_skipped
from xlrisk.cells.layout.grid import Grid, Kind, quoted, read_grid
from xlrisk.cells.text import vocabulary
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_factors, check_work
from xlrisk.risk.model import Model
from xlrisk.risk.options import Book, Contract, Position

_CALL, _PUT, _STOCK = 1, -1, 0
_SIDES = (
    dict.fromkeys(("call", "calls", "c", "calloption", "europeancall"), _CALL)
    | dict.fromkeys(("put", "puts", "p", "putoption", "europeanput"), _PUT)
    | dict.fromkeys(
        ("stock", "stocks", "s", "share", "shares", "equity", "action", "aktie"), _STOCK
    )
)
# Open ranges. Their ends catch a date for an expiry, and 25 typed for 25%.
_RANGES = {
    "quantity": (-math.inf, math.inf, ""),
    "spot": (0, math.inf, "give a positive price"),
    "strike": (0, math.inf, "give a positive price"),
    "expiry": (0, 100, "give the years left, such as 0.25, and leave out an expired option"),
    "vol": (0, 5, "give a positive annual volatility under 500%, as 0.25 or 25%"),
    "rate": (-1, 1, "give an annual rate within 100%, as 0.05 or 5%"),
    "dividend": (-1, 1, "give an annual yield within 100%, as 0.02 or 2%"),
}
_SPOT_ROUNDING = 1e-7
_SECONDS_PER_POSITION = 3e-4


def read_book(cells: Cells, cov: Cells = None) -> Book:
    """Its underlyings are in the order of `cov`'s labels, else of their first appearance."""
    book = _book_in(_read_columns(cells))
    if is_skipped(cov):
        return book
    factors = Positions()
    factors.covariance("cov", cov)
    return _in_order(book, factors)


def read_named_book(cells: Cells) -> tuple[Book, list[str | int]]:
    """The book, and the name of each position: the table's own, else 1, 2, ..."""
    columns = _read_columns(cells)
    book = _book_in(columns)
    names = columns.body.column_texts(columns["name"]) if "name" in columns else None
    return book, [(names and names[i]) or i + 1 for i in range(len(book.positions))]


def read_book_model(cells: Cells, cov: Cells, law: Cells) -> tuple[Book, Model]:
    """The book, and the model of one period's log returns, in one order."""
    book, factors = read_book(cells), Positions()
    model = read_centred_model(factors, cov, law)
    return _in_order(book, factors), model


def _read_columns(cells: Cells) -> Columns:
    columns = Columns(read_grid("book", as_rows("book", cells)).trimmed())
    body = columns.body
    check_work("book", body.shape[0] * _SECONDS_PER_POSITION)
    if body.shape[0] and body.kinds[-1, columns["type"]] == Kind.BLANK:
        texts = np.flatnonzero(body.kinds[-1] == Kind.TEXT).tolist()
        if any(vocabulary.is_summary(body.text(-1, j)) for j in texts):
            columns.body = body.take(slice(-1))
    if not columns.body.shape[0]:
        raise InputError("book: has no positions under its header; select them too")
    return columns


def _book_in(columns: Columns) -> Book:
    body = columns.body
    rows = range(body.shape[0])
    sides = [_side(body, i, columns["type"]) for i in rows]
    # A dividend column with no yield in it is no column; a gap in one is refused like any other.
    terms = ["strike", "expiry", "vol", "rate"]
    if "dividend" in columns and body.filled[np.flatnonzero(sides), columns["dividend"]].any():
        terms.append("dividend")
    factors: dict[str, int] = {}
    first_rows: list[int] = []
    positions: list[Position] = []
    for i, side in enumerate(sides):
        name = _word(body, i, columns["underlying"], "the underlying's name")
        factor = factors.setdefault(vocabulary.label_key(name), len(factors))
        quantity, spot = _number(columns, i, "quantity"), _number(columns, i, "spot")
        option = Contract(side, *(_number(columns, i, term) for term in terms)) if side else None
        positions.append(Position(factor, quantity, spot, option))
        if factor == len(first_rows):
            first_rows.append(i)
        first = first_rows[factor]
        if not math.isclose(spot, positions[first].spot, rel_tol=_SPOT_ROUNDING):
            raise InputError(
                f"{body.place(i, columns['spot'])} gives {quoted(name)} a spot of {spot:.10g}, but "
                f"row {body.rows[first] + 1} gives it {positions[first].spot:.10g}; an underlying "
                "has one price"
            )
    check_factors("book", len(factors))
    return Book(tuple(body.text(i, columns["underlying"]) for i in first_rows), tuple(positions))


def _word(body: Grid, i: int, j: int, wanted: str) -> str:
    if body.kinds[i, j] == Kind.BLANK:
        raise InputError(f"{body.place(i, j)} is blank; give {wanted}")
    if body.kinds[i, j] in (Kind.ERROR, Kind.UNUSABLE):
        body.refuse(i, j)
    return body.text(i, j)


def _side(body: Grid, i: int, j: int) -> int:
    wanted = '"call", "put" or "stock"'
    text = _word(body, i, j, wanted)
    side = _SIDES.get(vocabulary.label_key(text))
    if side is None:
        raise InputError(f"{body.place(i, j)} is the unknown type {quoted(text)}; give {wanted}")
    return side


def _number(columns: Columns, i: int, column: str) -> float:
    body, j = columns.body, columns[column]
    least, most, mend = _RANGES[column]
    if column == "expiry" and body.kinds[i, j] == Kind.DATE:
        raise InputError(f"{body.place(i, j)} is a date; {mend}")
    if body.kinds[i, j] != Kind.NUMBER:
        body.refuse(i, j)
    number = float(body.numbers[i, j])
    if not least < number < most:
        raise InputError(f"{body.place(i, j)} has the {column} {number:.10g}; {mend}")
    return number


def _in_order(book: Book, factors: Positions) -> Book:
    """The book on cov's factors. A labelled cov may cover more underlyings than the book holds."""
    # A lone number's label cannot be told from its header.
    if factors.labels is None or factors.size == 1:
        book.require_factors(factors.size)
        return book
    keys = [vocabulary.label_key(label) for label in factors.labels]
    places = []
    for name in book.underlyings:
        key = vocabulary.label_key(name)
        if keys.count(key) != 1:
            fault = "repeats" if key in keys else "lacks"
            raise InputError(
                f"cov: {fault} the label {quoted(name)}, an underlying of the book; make the "
                "labels match"
            )
        places.append(keys.index(key))
    moved = tuple(replace(p, factor=places[p.factor]) for p in book.positions)
    return Book(tuple(factors.labels), moved)
