"""Dates in the forms that sheets hold, as serial numbers, so that rows can be put in order."""

import datetime
import functools
import re
from collections.abc import Callable, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from xlrisk.cells.text.words import plain_words
from xlrisk.risk.types import Floats

_DAY_ZERO = datetime.date(1899, 12, 30)
_EPOCH = _DAY_ZERO.toordinal()
_LONGEST = 48
_MONTH_NAMES = (
    "january janvier januar janv enero gennaio janeiro",
    "february fevrier februar fevr febrero febbraio fevereiro",
    "march mars marz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juin juni junio giugno junho",
    "july juillet juli juil julio luglio julho",
    "august aout agosto",
    "september septembre sept septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
)
_MONTHS = {
    spelling: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
    if spelling != "jui"
}
_TIME = re.compile(
    r"[ T](\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AaPp][Mm])?"
    r"(?: ?(?:Z|UTC|[A-Z]{1,3}T))?(?: ?[-+]\d\d:?\d\d)?$"
)
_FILLERS = frozenset(
    "st nd rd th er m mon tue wed thu fri sat sun monday tuesday wednesday thursday friday "
    "saturday sunday de".split()
)
_UNIFORM = re.compile(r"([0-9]+)[-/.]([0-9]{2})[-/.]([0-9]+)")
# The year before each era's first: Japan's, and with no name the Republic of China's.
_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925, "R": 2018, "H": 1988, "S": 1925}
_ERAS |= {"民國": 1911, "": 1911}
_ERA = re.compile(
    r"(?:(令和|平成|昭和|民國|[RHS])|(?=1\d\d\D))(\d{1,3}|元)(?=年|[./]\d\d?[./]\d\d?$)"
)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_PART = r"(?P<unit>w|wk|week|kw|cw|q|h|s|p) (?P<number>\d\d?)"
_MONTHS_IN = {"p": 1, "q": 3, "h": 6, "s": 6}
_PERIODS = [
    re.compile(form)
    for form in (
        rf"(?:fy )?{_YEAR} {_PART}",
        rf"{_PART} (?:fy )?{_YEAR}",
        rf"(?P<number>\d) (?P<unit>[qhs]) (?:fy )?{_YEAR}",
        rf"(?:fy|ay|uy|uwy|cy|fiscal|fiscal year) {_YEAR}(?: (?P<next>\d{{4}}|\d\d))?",
        r"(?P<year>\d{4})(?: fy| (?P<next>\d{4}|\d\d))",
    )
]

_Reader = Callable[[Any], float | None]


def is_date(cell: Any) -> bool:
    """Whether a cell is a date or spells one. A serial number does not tell."""
    if isinstance(cell, str):
        return any(_text_serial(cell, day_first) is not None for day_first in (True, False))
    return isinstance(cell, datetime.date | np.datetime64)


def is_period(cell: Any) -> bool:
    """Whether a cell is a date, or spells a week, a half-year or a fiscal year."""
    return is_date(cell) or (isinstance(cell, str) and _period_serial(cell) is not None)


def is_day(cell: Any) -> bool:
    """Whether a date has its day, unlike "2024-03" or "Q1 2024"."""
    return not isinstance(cell, str) or (is_date(cell) and len(_date_words(cell)[0]) == 3)


def date_part(cell: Any) -> float | None:
    """The number of a month's or quarter's name, or a time of day as a fraction of the day."""
    if isinstance(cell, datetime.time):
        cell = cell.isoformat()
    if not isinstance(cell, str):
        return None
    if _TIME.fullmatch(f" {cell.strip()}"):
        return _date_words(f" {cell.strip()}")[1]
    key = "".join(plain_words(cell))
    return int(key[1]) if re.fullmatch("[qt][1-4]", key) else _MONTHS.get(key)


def date_readings(cells: Sequence[Any], numbers: Floats) -> list[Floats]:
    """The column as serial numbers: day first, and month first, as far as each reads every cell.

    `numbers` has the cells that are numbers already, and NaN elsewhere.
    """
    others = np.flatnonzero(np.isnan(numbers))
    spelt = cells if len(others) == len(cells) else [cells[i] for i in others.tolist()]
    found = _uniform_readings(spelt) or _readings(spelt, _DATE_READERS)
    readings: list[Floats] = []
    for serials in found or _readings(spelt, [_period_serial]):
        reading = numbers.copy()
        reading[others] = serials
        if not any(np.array_equal(reading, known) for known in readings):
            readings.append(reading)
    return readings


def serials_of(years: Floats, months: Floats, days: Floats) -> Floats:
    """NaN where there is no such date."""
    real = (years >= 1) & (years <= 9999) & (months >= 1) & (months <= 12) & (days >= 1)
    month = np.where(real, (years - 1970) * 12 + months - 1, 0).astype(np.int64)
    first, next_first = ((month + k).astype("M8[M]").astype("M8[D]") for k in (0, 1))
    real &= days <= (next_first - first).astype(float)
    return np.where(real, (first - np.datetime64(_DAY_ZERO)).astype(float) + days - 1, np.nan)


def years_of(serials: Floats) -> Floats:
    days = np.datetime64(_DAY_ZERO) + np.floor(serials).astype(np.int64)
    return days.astype("M8[Y]").astype(float) + 1970


def spelt_dates(serials: Floats) -> list[str]:
    """Serial numbers as ISO dates, with the time unless it is midnight."""
    moments = np.datetime64(_DAY_ZERO) + np.round(serials * 86_400_000).astype("timedelta64[ms]")
    return np.datetime_as_string(moments, unit="auto").tolist()


def _readings(cells: Sequence[Any], readers: Sequence[_Reader]) -> list[Floats]:
    found = []
    for reader in readers:
        # A listing repeats its dates. Only a text is sure to be hashable.
        read = functools.cache(reader) if set(map(type, cells)) == {str} else reader
        serials = list(takewhile(lambda serial: serial is not None, map(read, cells)))
        if len(serials) == len(cells):
            found.append(np.array(serials, dtype=float))
    return found


def _uniform_readings(cells: Sequence[Any]) -> list[Floats]:
    """The readings of real dates, or of texts all like 2024-03-04 or 04/03/2024, at array speed."""
    kinds = set(map(type, cells))
    if kinds and all(issubclass(kind, datetime.date) for kind in kinds):
        days = np.fromiter(map(datetime.date.toordinal, cells), float, len(cells)) - _EPOCH
        timed = all(issubclass(kind, datetime.datetime) for kind in kinds)
        if timed and set(map(datetime.datetime.time, cells)) == {datetime.time()}:
            return [days]
        return [np.array([_serial(cell, True) for cell in cells], dtype=float)]
    if kinds != {str} or not (form := _UNIFORM.fullmatch(cells[0])):
        return []
    if set(map(len, cells)) != {len(cells[0])}:
        return []
    codes = np.frombuffer("".join(cells).encode("ascii", "replace"), np.uint8)
    codes = codes.reshape(len(cells), -1)
    digits = codes - ord("0")
    is_digit = digits[0] <= 9
    if (digits[:, is_digit] > 9).any() or (codes[:, ~is_digit] != codes[0, ~is_digit]).any():
        return []
    spans = (form.span(k) for k in (1, 2, 3))
    a, b, c = (digits[:, i:j] @ 10.0 ** np.arange(j - i)[::-1] for i, j in spans)
    orders = {(4, 2): [(a, b, c)], (2, 4): [(c, b, a), (c, a, b)]}
    found = [serials_of(*order) for order in orders.get((len(form[1]), len(form[3])), [])]
    return [serials for serials in found if not np.isnan(serials).any()]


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


_DATE_READERS = [functools.partial(_serial, day_first=first) for first in (True, False)]


def _text_serial(text: str, day_first: bool) -> float | None:
    if len(text) > _LONGEST:
        return None
    words, fraction = _date_words(text.strip())
    parts = _year_month_day(words, day_first)
    serial = None if parts is None else _day_serial(*parts)
    return None if serial is None else serial + fraction


def _day_serial(year: str, month: int, day: int) -> int | None:
    # Excel's own rule for years of two digits.
    century = 0 if len(year) == 4 else 2000 if int(year) < 30 else 1900
    try:
        return datetime.date(century + int(year), month, day).toordinal() - _EPOCH
    except (ValueError, OverflowError):
        return None


def _date_words(text: str) -> tuple[list[str], float]:
    """The words that give the date, and the time as a fraction of the day."""
    fraction = 0.0
    if time := _TIME.search(text):
        hour = int(time[1]) % 12 + 12 * (time[4].lower() == "pm") if time[4] else int(time[1])
        fraction = (hour * 3600 + int(time[2]) * 60 + float(time[3] or 0)) / 86400
        text = re.sub(r"^([0-9]{4})([0-9]{2})([0-9]{2}) *$", r"\1-\2-\3", text[: time.start()])
    return [word for word in plain_words(_in_western_terms(text)) if word not in _FILLERS], fraction


def _in_western_terms(text: str) -> str:
    """East Asian marks as spaces, with the year of an era as a calendar year."""
    if era := _ERA.match(text):
        year = _ERAS[era[1] or ""] + (1 if era[2] == "元" else int(era[2]))
        text = f"{year}{text[era.end() :]}"
    if text.isascii():
        return text
    text = re.sub(r"第? ?(\d) ?(?:季度?|四半期|분기)", r" q\1", text)
    text = re.sub(r"第? ?(\d\d?) ?[周週주]", r" w\1", text)
    return re.sub("[年月日년월일]", " ", text)


def _period_serial(cell: Any) -> float | None:
    """A day that stands for a week, a half-year or a fiscal year and its quarters."""
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    text = " ".join(plain_words(_in_western_terms(cell)))
    if re.fullmatch(r"\s*\w{0,2}\d{1,4} ?(?:年度?|년도?)\s*", cell):
        text = f"fy {text}"
    for form in _PERIODS:
        if found := form.fullmatch(text):
            parts = found.groupdict()
            year, number = parts["year"], int(parts.get("number") or 1)
            if parts.get("next") and (int(parts["next"]) - int(year) - 1) % 100:
                return None
            if parts.get("unit") in _MONTHS_IN:
                return _day_serial(year, _MONTHS_IN[parts["unit"]] * number, 1)
            if not parts.get("unit") or (fourth := _day_serial(year, 1, 4)) is None:
                return _day_serial(year, 1, 1)
            # ISO 8601: week 1 holds 4 January. Serial 2 was a Monday.
            return fourth - (fourth - 2) % 7 + 7 * (number - 1) if number <= 53 else None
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
