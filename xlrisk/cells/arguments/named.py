"""A name with its parameters, as text such as "student(5)" or as adjacent cells."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlrisk.cells.arguments.scalars import choose_keyword
from xlrisk.cells.blocks import as_rows
from xlrisk.cells.layout.grid import Grid, Kind, quoted, read_grid
from xlrisk.cells.text.numerals import parse_numerals
from xlrisk.cells.text.vocabulary import plain_words
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError

# The names that an argument knows, each with the names of its parameters.
Signatures = Mapping[str, tuple[str, ...]]

_CALL = re.compile(r"([^(\d]*?) ?(?:\((.*)\)| ([-+.]?\d.*)|(\d[\d.]*))?")


@dataclass(frozen=True)
class Named:
    """One row: [label] [weight] name parameters. `name` is a key of the signatures."""

    name: str
    parameters: tuple[float, ...]
    weight: float | None = None
    label: str = ""


def read_named(argument: str, cells: Cells, signatures: Signatures) -> list[Named]:
    """A row each, under any titles and header. The caller checks the count of parameters."""
    grid = read_grid(argument, as_rows(argument, cells), never_thousands=True).trimmed()
    for i, j in np.argwhere(grid.valued & (grid.kinds != Kind.NUMBER))[:1]:
        grid.refuse(i, j)
    if grid.shape[1] == 1 and grid.valued.any():
        grid = grid.transpose()
    named: list[Named] = []
    last = len(grid.rows) - 1
    for i in range(last + 1):
        texts = np.flatnonzero(grid.kinds[i] == Kind.TEXT)
        known = [int(j) for j in texts if _is_known(grid.text(i, j), signatures)]
        worded = not grid.valued[i].any()
        if worded and not named and i < last and _is_header(grid, i, known):
            continue
        if not len(texts):
            raise InputError(
                f"{grid.place(i, grid.filled[i].argmax())} has no name beside it; "
                f"give one of {', '.join(signatures)}"
            )
        named.append(_named_row(grid, i, known[-1] if known else int(texts[-1]), signatures))
    return named


def parse_named(argument: str, text: str, signatures: Signatures) -> Named:
    """Parameters are parted by semicolons, or by commas where those are not decimal commas."""
    name, listed = _split(text)
    name = choose_keyword(argument, name, {known: known for known in signatures})
    wanted = signatures[name]
    if not listed.strip():
        return Named(name, ())
    parting = ";" if ";" in listed else ", " if ", " in listed or len(wanted) < 2 else ","
    pieces = listed.split(parting)
    for k, piece in enumerate(pieces):
        keyword, _, pieces[k] = piece.rpartition("=")
        if keyword and wanted[k : k + 1] != (keyword.strip().lower(),):
            raise InputError(f"{argument}: {quoted(text)} is not {signature_of(name, wanted)}")
    parameters = []
    for piece, number in zip(pieces, parse_numerals(pieces, never_thousands=True), strict=True):
        if number is None or number != number:
            fault = "no number" if number is None else "ambiguous"
            raise InputError(
                f"{argument}: {quoted(piece)} in {quoted(text)} is {fault}; "
                f"write {signature_of(name, wanted)} with plain numbers"
            )
        parameters.append(number)
    return Named(name, tuple(parameters))


def signature_of(name: str, parameters: tuple[str, ...]) -> str:
    return f"{name}({', '.join(parameters)})" if parameters else name


def _split(text: str) -> tuple[str, str]:
    text = " ".join(text.split())
    call = _CALL.fullmatch(text)
    return (call[1], call[2] or call[3] or call[4] or "") if call else (text, "")


def _is_known(text: str, signatures: Signatures) -> bool:
    key = "".join(plain_words(_split(text)[0]))
    return any(key == "".join(plain_words(name)) for name in signatures)


def _is_header(grid: Grid, i: int, known: list[int]) -> bool:
    """A misspelt first row must not pass for a header: "lognormall(0, 1)" has its numbers."""
    return not known and not any(re.search(r"\(\s*[-+.]?\d", text) for text in grid.row_texts(i))


def _named_row(grid: Grid, i: int, at: int, signatures: Signatures) -> Named:
    named = parse_named(grid.argument, grid.text(i, at), signatures)
    end = int(np.flatnonzero(grid.filled[i])[-1]) + 1
    beside = grid.take(slice(i, i + 1), slice(at + 1, end)).require_numbers()[0]
    before = grid.kinds[i, :at]
    weights = grid.numbers[i, :at][before == Kind.NUMBER]
    labels = [grid.text(i, j) for j in np.flatnonzero(before == Kind.TEXT)]
    return Named(
        named.name,
        (*named.parameters, *beside.tolist()),
        float(weights[-1]) if len(weights) else None,
        labels[-1] if labels else "",
    )
