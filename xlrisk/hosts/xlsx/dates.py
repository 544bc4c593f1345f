"""Dates, which a workbook holds as serial numbers and marks only by their format."""

import datetime
import re
from bisect import bisect_left, bisect_right
from typing import Any

from xlrisk.hosts.xlsx.addresses import Area
from xlrisk.hosts.xlsx.package import Package
from xlrisk.hosts.xlsx.styles import read_number_formats
from xlrisk.hosts.xlsx.workbook import Workbook

_DAY = datetime.timedelta(days=1)
LAST_SERIAL = 2_957_000
# Quoted text, colours and languages in brackets, and escaped or padding characters.
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_DATE_CODE = re.compile(r"(?<![a-z])m*(?:d|y|mmm)", re.IGNORECASE)


def date_styles(package: Package) -> set[str]:
    """The numbers of the styles that show a date, as a cell spells them."""
    codes = read_number_formats(package).of_cells
    return {style for style, code in codes.items() if _DATE_CODE.search(_LITERAL.sub(" ", code))}


def serial_number(text: str, book: Workbook) -> float:
    """The number for a date or a time that the file spells out in the ISO way."""
    if "-" not in text[:5]:
        time = datetime.time.fromisoformat(text).replace(tzinfo=None)
        return (datetime.datetime.combine(datetime.date.min, time) - datetime.datetime.min) / _DAY
    return (datetime.datetime.fromisoformat(text).replace(tzinfo=None) - day_zero_of(book)) / _DAY


def restore_dates(block: list[list[Any]], area: Area, book: Workbook) -> None:
    """Make dates of the numbers in `area` that show as dates, lest one pass for an amount."""
    day_zero = day_zero_of(book)
    for column, rows in book.sheets[area.sheet].dated_rows.items():
        if area.left <= column <= area.right:
            for row in rows[bisect_left(rows, area.top) : bisect_right(rows, area.bottom)]:
                values, place = block[row - area.top], column - area.left
                if isinstance(values[place], float) and 0 <= values[place] <= LAST_SERIAL:
                    values[place] = day_zero + values[place] * _DAY


def day_zero_of(book: Workbook) -> datetime.datetime:
    return datetime.datetime(*((1904, 1, 1) if book.dates_from_1904 else (1899, 12, 30)))
