"""Dates in the forms that sheets hold, as serial numbers, so that rows can be put in order."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from xlrisk.cells.text.vocabulary import plain_words
from xlrisk.risk.types import Floats

_DAY_ZERO = datetime.date(1899, 12, 30)
_EPOCH = _DAY_ZERO.toordinal()
_LONGEST = 48
_MONTH_NAMES = (
    "january janvier januar janv",
    "february fevrier februar fevr",
    "march mars marz mrz",
    "april avril",
    "may mai",
    "june juin juni",
    "july juillet juli juil",
    "august aout",
    "september septembre sept",
    "october octobre oktober",
    "november novembre",
    "december decembre dezember",
)
_MONTHS = {
    spelling: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
    if spelling != "jui"
}
_TIME = re.compile(
    r"[ T](\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AaPp][Mm])?(?:Z| ?[-+]\d\d:?\d\d)?$"
)
_FILLERS = frozenset(("st", "nd", "rd", "th", "er", "m"))


def is_date(cell: Any) -> bool:
    """Whether a cell is a date or spells one. A serial number does not tell."""
    if isinstance(cell, str):
        return any(_text_serial(cell, day_first) is not None for day_first in (True, False))
    return isinstance(cell, datetime.date | np.datetime64)


def date_readings(cells: Sequence[Any], numbers: Floats) -> list[Floats]:
    """The column as serial numbers: day first, and month first, as far as each reads every cell.

    `numbers` has the cells that are numbers already, and NaN elsewhere.
    """
    readings: list[Floats] = []
    others = np.flatnonzero(np.isnan(numbers)).tolist()
    for day_first in (True, False):
        serials = numbers.copy()
        for i in others:
            serial = _serial(cells[i], day_first)
            if serial is None:
                break
            serials[i] = serial
        else:
            if not any(np.array_equal(serials, reading) for reading in readings):
                readings.append(serials)
            if not any(isinstance(cells[i], str) for i in others):
                break
    return readings


def spelt_dates(serials: Floats) -> list[str]:
    """Serial numbers as ISO dates, with the time unless it is midnight."""
    moments = np.datetime64(_DAY_ZERO) + np.round(serials * 86_400_000).astype("timedelta64[ms]")
    return np.datetime_as_string(moments, unit="auto").tolist()


def _serial(cell: Any, day_first: bool) -> float | None:
    if isinstance(cell, np.datetime64):
        cell = cell.astype("datetime64[s]").item()
    if isinstance(cell, datetime.datetime):
        return (
            cell.toordinal() - _EPOCH + (cell.hour * 3600 + cell.minute * 60 + cell.second) / 86400
        )
    if isinstance(cell, datetime.date):
        return cell.toordinal() - _EPOCH
    return _text_serial(cell, day_first) if isinstance(cell, str) else None


def _text_serial(text: str, day_first: bool) -> float | None:
    if len(text) > _LONGEST:
        return None
    text, fraction = text.strip(), 0.0
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[4].lower() == "pm") if time[4] else int(time[1])
        fraction = (hour * 3600 + int(time[2]) * 60 + float(time[3] or 0)) / 86400
        text = text[: time.start()]
    parts = _year_month_day([w for w in plain_words(text) if w not in _FILLERS], day_first)
    if parts is None:
        return None
    year, month, day = parts
    # Excel's own rule for years of two digits.
    century = 0 if len(year) == 4 else 2000 if int(year) < 30 else 1900
    try:
        return datetime.date(century + int(year), month, day).toordinal() - _EPOCH + fraction
    except (ValueError, OverflowError):
        return None


def _year_month_day(words: list[str], day_first: bool) -> tuple[str, int, int] | None:
    digits = [word for word in words if word.isdigit()]
    names = [word for word in words if not word.isdigit()]
    if not digits or len(names) > 1:
        return None
    year_first = len(digits[0]) == 4
    year, rest = (digits[0], digits[1:]) if year_first else (digits[-1], digits[:-1])
    numbers = [int(word) for word in rest]
    if len(year) not in (2, 4):
        return None
    match names, numbers:
        case [name], [] | [_] if name in _MONTHS:
            return year, _MONTHS[name], numbers[0] if numbers else 1
        case ["q" | "t"], [quarter]:
            return year, 3 * quarter, 1
        case [], [month] if len(year) == 4:
            return year, month, 1
        case [], [first, second]:
            return (year, second, first) if day_first and not year_first else (year, first, second)
    return None
