"""A name with its parameters, as text such as "student(5)" or as adjacent cells."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlrisk.cells.arguments.scalars import choose_keyword
from xlrisk.cells.blocks import as_rows
from xlrisk.cells.layout.grid import Grid, Kind, quoted, read_grid
from xlrisk.cells.text.numerals import parse_numerals
from xlrisk.cells.text.words import plain_words
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError

# The names that an argument knows, each with the names of its parameters.
Signatures = Mapping[str, tuple[str, ...]]

_CALL = re.compile(r"([^(\d]*?) ?(?:\((.*)\)| ([-+.]?\d.*)|(\d[\d.]*))?")
_OPENS_NUMBERS = re.compile(r"\(\s*(?!1\s*/\s*[^\W\d])[-+.]?\d")  # not "Rate (1/scale)"
_BEFORE_KEYWORD = re.compile(r", ?(?=[^\W\d][\w .]*=)")
_GROUP_OF_THOUSANDS = re.compile(r"0\d\d(\.\d*)?")


@dataclass(frozen=True)
class Named:
    """One row: [label] [weight] name parameters. `name` is a key of the signatures.

    `keywords` has what was written before each "=" in the text, and "" for a bare number.
    """

    name: str
    parameters: tuple[float, ...]
    weight: float | None = None
    label: str = ""
    keywords: tuple[str, ...] = ()


@dataclass(frozen=True)
class NamedRow:
    """Where a row's name stands, and the heading of each column, which is "" with no header."""

    grid: Grid
    row: int
    column: int
    headings: tuple[str, ...]

    @property
    def text(self) -> str:
        return self.grid.text(self.row, self.column)

    @property
    def label(self) -> str:
        texts = np.flatnonzero(self.grid.kinds[self.row, : self.column] == Kind.TEXT)
        return self.grid.text(self.row, texts[-1]) if len(texts) else ""

    @property
    def beside(self) -> Grid:
        """The cells after the name, up to the last that is filled."""
        end = int(np.flatnonzero(self.grid.filled[self.row])[-1]) + 1
        return self.grid.take(slice(self.row, self.row + 1), slice(self.column + 1, end))


def read_named(argument: str, cells: Cells, signatures: Signatures) -> list[Named]:
    """A row each, under any titles and header. The caller checks the count of parameters."""
    return [_named(row, signatures) for row in find_named_rows(argument, cells, signatures)]


def find_named_rows(
    argument: str, cells: Cells, signatures: Signatures, headings_at_left: bool = False
) -> list[NamedRow]:
    """One name and its numbers may come as a column: alone, or with `headings_at_left`."""
    grid = read_grid(argument, as_rows(argument, cells), never_thousands=True).trimmed()
    for i, j in np.argwhere(grid.valued & (grid.kinds != Kind.NUMBER))[:1]:
        grid.refuse(i, j)
    headed = headings_at_left and grid.shape[1] == 2 and not grid.valued[0].any()
    headed = headed and not any(is_known(text, signatures) for text in grid.column_texts(0))
    if (grid.shape[1] == 1 or headed) and grid.valued.any():
        grid = grid.transpose()
    rows: list[NamedRow] = []
    last, headings = len(grid.rows) - 1, ("",) * grid.shape[1]
    for i in range(last + 1):
        texts = np.flatnonzero(grid.kinds[i] == Kind.TEXT)
        known = [int(j) for j in texts if is_known(grid.text(i, j), signatures)]
        worded = not grid.valued[i].any()
        if worded and not rows and i < last and _is_header(grid, i, known):
            # A title stands alone, and says nothing about the column that it happens to be in.
            above = headings if sum(map(bool, headings)) > 1 else ("",) * len(headings)
            joined = map(" ".join, zip(above, grid.row_texts(i), strict=True))
            headings = tuple(map(str.strip, joined))
            continue
        if not len(texts):
            raise InputError(
                f"{grid.place(i, grid.filled[i].argmax())} has no name beside it; "
                f"give one of {', '.join(signatures)}"
            )
        rows.append(NamedRow(grid, i, known[-1] if known else int(texts[-1]), headings))
    return rows


def parse_named(
    argument: str, text: str, signatures: Signatures, points_are_decimal: bool = True
) -> Named:
    """Parameters are parted by semicolons, or by commas where those are not decimal commas.

    Unless `points_are_decimal`, "1.000" is ambiguous between semicolons, which suggest a country
    where it is a thousand.
    """
    name, listed = _split(text, signatures)
    name = choose_keyword(argument, name, {known: known for known in signatures})
    if not listed.strip():
        return Named(name, ())
    wanted = signatures[name]
    parting = ";" if ";" in listed else ", " if ", " in listed or len(wanted) < 2 else ","
    pieces = _BEFORE_KEYWORD.sub(parting, listed).split(parting)
    if len(keyed := _BEFORE_KEYWORD.split(listed)) == listed.count("=") > 1 and "=" in keyed[0]:
        pieces = keyed
    keywords, _, numerals = zip(*(piece.rpartition("=") for piece in pieces), strict=True)
    numbers = parse_numerals(numerals, never_thousands=points_are_decimal or parting != ";")
    parameters = []
    for numeral, number in zip(numerals, numbers, strict=True):
        cut_off = parting == "," and _GROUP_OF_THOUSANDS.fullmatch(numeral)
        if number is None or number != number or cut_off:
            fault = "no number" if number is None else "ambiguous"
            raise InputError(
                f"{argument}: {quoted(numeral)} in {quoted(text)} is {fault}; "
                f"write {signature_of(name, wanted)} with plain numbers"
            )
        parameters.append(number)
    return Named(name, tuple(parameters), keywords=tuple(word.strip() for word in keywords))


def signature_of(name: str, parameters: tuple[str, ...]) -> str:
    return f"{name}({', '.join(parameters)})" if parameters else name


def _split(text: str, signatures: Signatures) -> tuple[str, str]:
    """The name and the list of parameters. A known name may end in a digit, as pareto1 does."""
    text = " ".join(text.split())
    name, _, listed = text.partition("(")
    if name.rstrip()[-1:].isdigit() and "." not in name and _is_name(name, signatures):
        return name, listed.removesuffix(")")
    call = _CALL.fullmatch(text)
    return (call[1], call[2] or call[3] or call[4] or "") if call else (text, "")


def _is_name(text: str, signatures: Signatures) -> bool:
    key = "".join(plain_words(text))
    return any(key == "".join(plain_words(name)) for name in signatures)


def is_known(text: str, signatures: Signatures) -> bool:
    return _is_name(_split(text, signatures)[0], signatures)


def _is_header(grid: Grid, i: int, known: list[int]) -> bool:
    """A misspelt first row must not pass for a header: "lognormall(0, 1)" has its numbers."""
    return not known and not any(map(_OPENS_NUMBERS.search, grid.row_texts(i)))


def _named(row: NamedRow, signatures: Signatures) -> Named:
    grid = row.grid
    named = parse_named(grid.argument, row.text, signatures)
    wanted = signatures[named.name]
    for k, keyword in enumerate(named.keywords):
        if keyword and wanted[k : k + 1] != (keyword.lower(),):
            raise InputError(
                f"{grid.argument}: {quoted(row.text)} is not {signature_of(named.name, wanted)}"
            )
    before = grid.numbers[row.row, : row.column]
    weights = before[~np.isnan(before)]
    return Named(
        named.name,
        (*named.parameters, *row.beside.require_numbers()[0].tolist()),
        float(weights[-1]) if len(weights) else None,
        row.label,
    )
