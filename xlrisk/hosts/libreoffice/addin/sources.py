"""The ranges that the arguments of a call can have come from."""

from __future__ import annotations

from typing import Any, NamedTuple

from com.sun.star.lang import IndexOutOfBoundsException

from .binding import named_formulas
from .call_sites import CallSite, sites_of
from .first_cells import FirstCell
from .formulas import find_calls
from .sheets import holds_formulas
from .values import fingerprint, last_row_with_numbers


class Source(NamedTuple):
    """`first` is None if it is not known. `is_confirmed` says that the values were seen there."""

    first: FirstCell | None
    is_confirmed: bool = False


def sources_of(document: Any, name: str, arguments: list[Any]) -> dict[int, list[Source]]:
    """By the place of each argument that is a block, its sources in the formulas that fit."""
    blocks = {index: rows for index, rows in enumerate(arguments) if isinstance(rows, tuple)}
    sources: dict[int, list[Source]] = {index: [] for index in blocks}
    fingerprints = [fingerprint(argument) for argument in arguments]
    for site in sites_of(document, name) if blocks else []:
        if site.could_pass(fingerprints):
            own = {index: _sources(document, site, index, rows) for index, rows in blocks.items()}
            for index in own if all(own.values()) else ():
                sources[index] += own[index]
    return sources


def certain_first_cells(document: Any, name: str, arguments: list[Any]) -> dict[int, FirstCell]:
    """By their place, those of the arguments that only one range can have passed."""
    certain = {}
    for index, sources in sources_of(document, name, arguments).items():
        first, *others = {source.first for source in sources} or {None}
        if first and not others and _is_there(document, first, 0, arguments[index]) is not False:
            certain[index] = first
    # The calls inside defined names are not among the sites, and this may be one of them.
    if certain and any(find_calls(named.text(), (name,)) for named in named_formulas(document)):
        return {}
    return certain


def cells_from(
    document: Any, first: FirstCell, down: int, across: int, shape: tuple[int, int] = (1, 1)
) -> Any:
    """A block whose place is counted from the first cell of a range."""
    top, left = first.row + down, first.column + across
    sheet = document.getSheets().getByIndex(first.sheet)
    return sheet.getCellRangeByPosition(left, top, left + shape[1] - 1, top + shape[0] - 1)


def _sources(document: Any, site: CallSite, index: int, rows: tuple[Any, ...]) -> list[Source]:
    """A few rows are enough to tell most ranges apart, and are quick to read."""
    firsts = site.first_cells(index)
    if firsts is None:
        return [Source(None)]
    samples = (last_row_with_numbers(rows), 0, len(rows) // 2)
    sources = []
    for first in firsts:
        verdicts = [_is_there(document, first, down, rows[down : down + 1]) for down in samples]
        if False not in verdicts:
            sources.append(Source(first, bool(verdicts[0])))
    return sources


def _is_there(document: Any, first: FirstCell, down: int, rows: tuple[Any, ...]) -> bool | None:
    """None if the cells hold formulas, which must not be read during a call."""
    try:
        cells = cells_from(document, first, down, 0, (len(rows), len(rows[0])))
    except IndexOutOfBoundsException:
        return False
    return None if holds_formulas(cells) else cells.getDataArray() == rows
