"""An option book: a table with a header and a row for each position."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlrisk.cells.arguments.model import read_centred_model
from xlrisk.cells.arguments.option_book.columns import Columns
from xlrisk.cells.arguments.option_book.doubts import add_doubts
from xlrisk.cells.arguments.option_book.expiries import read_expiries
from xlrisk.cells.arguments.option_book.positions import read_quantities, read_types
from xlrisk.cells.arguments.option_book.rates import read_rates
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.blocks import as_rows, is_skipped
from xlrisk.cells.layout.frame import Labels
from xlrisk.cells.layout.grid import Grid, Index, Kind, Mask, quoted, read_grid
from xlrisk.cells.text.book_headings import underlying_in
from xlrisk.cells.text.vocabulary import are_one_name, name_in
from xlrisk.cells.text.words import label_key
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_factors, check_work
from xlrisk.risk.cost.options import reading_seconds
from xlrisk.risk.model import Model
from xlrisk.risk.options.black_scholes import Options
from xlrisk.risk.options.holdings import Holdings
from xlrisk.risk.types import Floats

_SPOT_ROUNDING = 1e-7


class BookColumn(NamedTuple):
    """`term` is "" for a column that is not read, and `doubt` for one that raises none."""

    heading: str
    term: str
    doubt: str


class BookReading(NamedTuple):
    """`body` has a row a position, and a column for each of `columns`.

    `refusal` is the cause for which the book would be refused, or "".
    """

    body: Grid
    columns: list[BookColumn]
    refusal: str


def read_book(cells: Cells, cov: Cells = None) -> Holdings:
    """Its underlyings are in the order of `cov`'s labels, else of their first appearance."""
    book = _book_in(_read_columns(cells))
    if is_skipped(cov):
        return book
    factors = Positions()
    factors.covariance("cov", cov)
    return _in_order(book, factors)


def read_named_book(cells: Cells) -> tuple[Holdings, list[str]]:
    """The book, and the table's own name for each position, or ""."""
    columns = _read_columns(cells)
    book = _book_in(columns)
    named = [j for j in columns.candidates("name") if columns.terms.get(j) != "quantity"]
    return book, columns.body.column_texts(named[0]) if named else [""] * len(book.factors)


def read_book_model(cells: Cells, cov: Cells, law: Cells) -> tuple[Holdings, Model]:
    """The book, and the model of one period's log returns, in one order."""
    book, factors = read_book(cells), Positions()
    model = read_centred_model(factors, cov, law)
    return _in_order(book, factors), model


def describe_book(cells: Cells, argument: str = "book") -> BookReading:
    """How a book is read, as far as it can be. Only one with no header is refused here."""
    columns, refusal = _read_columns(cells, argument), ""
    try:
        add_doubts(columns, _book_in(columns))
    except InputError as error:
        refusal = str(error)
        for j, heading in enumerate(columns.headings):
            for term in [t for t in heading.terms[:1] if t not in columns.terms.values()]:
                columns.terms.setdefault(j, term)
    described = [
        BookColumn(text, columns.terms.get(j, ""), columns.doubts.get(j, ""))
        for j, text in enumerate(columns.texts)
    ]
    return BookReading(columns.body, described, refusal)


def places_among(argument: str, labels: Labels, underlyings: list[str]) -> list[int]:
    """Where each underlying is among an argument's labels, which may cover more."""
    lone = len(labels) == 1 == len(underlyings)
    if lone and are_one_name(name_in(labels[0], named=True), underlyings[0]):
        return [0]
    places: dict[str, list[int]] = {}
    for place, label in enumerate(labels):
        places.setdefault(label_key(label), []).append(place)
    for name in underlyings:
        if len(found := places.get(label_key(name), [])) != 1:
            own = f", and has only {quoted(labels[0])}" if len(labels) == 1 else ""
            raise InputError(
                f"{argument}: {'repeats' if found else 'lacks'} the label {quoted(name)}, an "
                f"underlying of the book{own}; make the labels match"
            )
    return [places[label_key(name)][0] for name in underlyings]


def _read_columns(cells: Cells, argument: str = "book") -> Columns:
    grid = read_grid(argument, as_rows(argument, cells)).trimmed()
    check_work(argument, reading_seconds(grid.shape[0] - 1))
    return Columns(grid)


def _book_in(columns: Columns) -> Holdings:
    columns.check()
    sides = read_types(columns)
    is_option = sides != 0
    names, factors = _underlyings(columns, is_option)
    quantities = read_quantities(columns, is_option)
    spots = _spots(columns, is_option, names, factors)
    strikes, expiries, *rates = np.zeros((5, len(sides)))
    if is_option.any():
        j = columns.use("strike")
        strikes = columns.numbers(j, is_option)
        columns.require(j, ~is_option | (strikes > 0), "give a positive price")
        expiries = read_expiries(columns, is_option)
    # An option on its last day is worth its payoff, and a broker may quote no vol for it.
    if expiries.any():
        rates = read_rates(columns, expiries > 0)
    for term in ("strike", "expiry", "vol", "rate", "dividend", "name"):
        unused = [j for j in columns.candidates(term) if j not in columns.terms]
        if unused and term not in columns.terms.values():
            columns.terms[unused[0]] = term
    options = Options(spots, np.where(sides < 0, -1.0, 1.0), strikes, expiries, *rates)
    return Holdings(names, factors, quantities, options)


def _underlyings(columns: Columns, is_option: Mask) -> tuple[list[str], Index]:
    """The names in the order of their first appearance, and each position's place among them."""
    body, choices = columns.body, columns.candidates("underlying")
    choices = [j for j in choices if not _holds_prices(columns, j)] or choices
    j = columns.use("underlying", choices)
    for i in np.flatnonzero(np.isin(body.kinds[:, j], (Kind.ERROR, Kind.UNUSABLE)))[:1]:
        body.refuse(i, j)
    texts = body.column_texts(j)
    for i in np.flatnonzero(body.kinds[:, j] == Kind.BLANK):
        # A share has no underlying but itself.
        own = [] if is_option[i] else [body.text(i, k) for k in choices if body.text(i, k)]
        if not own:
            raise InputError(f"{body.place(i, j)} is blank; give the underlying's name")
        texts[i] = own[0]
    found: dict[str, tuple[int, str]] = {}
    places = {}
    for text in dict.fromkeys(texts):
        name = underlying_in(text)
        places[text] = found.setdefault(label_key(name), (len(found), name))[0]
    check_factors(body.argument, len(found))
    return [name for _, name in found.values()], np.array([places[text] for text in texts], np.intp)


def _holds_prices(columns: Columns, j: int) -> bool:
    """Whether "Underlying" heads prices: a ticker may be a number, but has no decimals."""
    return columns.headings[j].key == "underlying" and any(columns.body.numbers[:, j] % 1 > 0)


def _spots(columns: Columns, is_option: Mask, names: list[str], factors: Index) -> Floats:
    body, choices = columns.body, columns.candidates("spot")
    own = [j for j in choices if columns.headings[j].is_own_price]
    priced = [j for j in columns.candidates("underlying") if _holds_prices(columns, j)]
    choices = [j for j in choices + priced if j not in own and j not in columns.terms]
    # Beside options, a mark or a last price is surely their own.
    choices += [j for j in own if columns.headings[j].may_be_spot or not is_option.any()]
    j = columns.use("spot", choices)
    spots = body.numbers[:, j].copy()
    for k in own:
        spots = np.where(
            ~is_option & ~body.valued[:, j] & np.isnan(spots), body.numbers[:, k], spots
        )
    columns.numbers(j, np.isnan(spots))
    columns.require(j, spots > 0, "give a positive price")
    firsts = np.unique(factors, return_index=True)[1][factors]
    for i in np.flatnonzero(np.abs(spots - spots[firsts]) > _SPOT_ROUNDING * spots)[:1]:
        fix = '; if these are the options\' own, add a column "Spot"' if j in own else ""
        raise InputError(
            f"{body.place(i, j)} gives {quoted(names[factors[i]])} a spot of {spots[i]:.10g}, but "
            f"row {body.rows[firsts[i]] + 1} gives it {spots[firsts[i]]:.10g}; an underlying has "
            f"one price{fix}"
        )
    for k in columns.candidates("strike")[:1]:
        ratios = (body.numbers[:, k] / spots)[is_option]
        if (ratios > (2.5 if j in own else 10)).any() or (ratios < 0.05).any():
            columns.doubt(
                j,
                "it is far from a strike; it must be the underlying's price, in the strike's unit",
            )
    return spots


def _in_order(book: Holdings, factors: Positions) -> Holdings:
    """The book on cov's factors. A labelled cov may cover more underlyings than the book holds."""
    if factors.labels is None or factors.size == 1:
        book.require_factors(factors.size)
    if factors.labels is None:
        return book
    places = np.array(places_among("cov", factors.labels, list(book.underlyings)), dtype=np.intp)
    names = factors.labels if factors.size > 1 else book.underlyings
    return replace(book, underlyings=names, factors=places[book.factors])
