"""Giving back to the arguments what Calc takes from them.

It passes a single blank cell as 0.0, and a date as a plain number. So when either may have arrived,
we look at the cells that the calling formula refers to.
"""

from __future__ import annotations

import datetime
from typing import Any

from com.sun.star.util import NumberFormat

from .call_sites import sites_of
from .sheets import has_format
from .sources import Source, cells_from, sources_of
from .values import fingerprint, last_row_with_numbers

# From 1919 to 2119. Other numbers are not worth a look at the sheet.
_FIRST_SERIAL, _LAST_SERIAL = 7_000, 80_000


def possible_arguments(document: Any, name: str, arguments: list[Any]) -> list[list[Any]]:
    """The arguments with None for blank cells: one list, or several where formulas disagree."""
    zeros = [index for index, argument in enumerate(arguments) if argument == 0.0]
    sites = sites_of(document, name) if zeros else []
    if not any(site.is_blank(index) for site in sites for index in zeros):
        return [arguments]
    fingerprints = [fingerprint(argument) for argument in arguments]
    verdicts = {
        tuple(filter(site.is_blank, zeros)) for site in sites if site.could_pass(fingerprints)
    }
    return [
        [None if index in blanks else argument for index, argument in enumerate(arguments)]
        for blanks in sorted(verdicts)
    ] or [arguments]


def dated_tables(document: Any, name: str, arguments: list[Any]) -> dict[int, Any]:
    """By their place, the arguments with a column that holds dates in every range that fits."""
    suspects = [(i, *place) for i, rows in enumerate(arguments) for place in _serial_columns(rows)]
    if not suspects:
        return {}
    sources = sources_of(document, name, arguments)
    dated: dict[int, Any] = {}
    for index, column, row in suspects:
        surest = [source for source in sources[index] if source.is_confirmed] or sources[index]
        if surest and all(_shows_date(document, source, column, row) for source in surest):
            dated[index] = _dated(dated.get(index, arguments[index]), column, document.NullDate)
    return dated


def _serial_columns(rows: Any) -> list[tuple[int, int]]:
    """The column and the row of each number that may be a date, in the last row with numbers."""
    if not isinstance(rows, tuple) or len(rows) < 2:
        return []
    row = last_row_with_numbers(rows)
    return [(column, row) for column, cell in enumerate(rows[row]) if _is_serial(cell)]


def _is_serial(cell: Any) -> bool:
    return isinstance(cell, float) and _FIRST_SERIAL <= cell <= _LAST_SERIAL


def _shows_date(document: Any, source: Source, column: int, row: int) -> bool:
    if source.first is None:
        return False
    return has_format(document, cells_from(document, source.first, row, column), NumberFormat.DATE)


def _dated(rows: tuple[Any, ...], column: int, null_date: Any) -> tuple[Any, ...]:
    day_zero = datetime.datetime(null_date.Year, null_date.Month, null_date.Day)
    return tuple(
        (*row[:column], day_zero + datetime.timedelta(row[column]), *row[column + 1 :])
        if _is_serial(row[column])
        else row
        for row in rows
    )
