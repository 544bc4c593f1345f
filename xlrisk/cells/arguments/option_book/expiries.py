"""The years to an option's expiry: given as such, in days, or as a date."""

import re
from typing import Any

import numpy as np

from xlrisk.cells.arguments.option_book.columns import Columns
from xlrisk.cells.layout.grid import Grid, Index, Kind, Mask, quoted
from xlrisk.cells.text.book_headings import DAYS_PER_YEAR, valuation_clue
from xlrisk.cells.text.dates import date_readings, is_date, is_day, spelt_dates
from xlrisk.cells.text.words import plain_words
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

_MOST_YEARS = 100
# From this many, years may well be days or months.
_DOUBTFUL_YEARS = 7
_SERIALS = (20_000, 110_000)
_DATE_IN_TEXT = re.compile(
    r"\b(\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|(?:19|20)\d{6}"
    r"|\d\d?(?:st|nd|rd|th|\.)?[- ]?[^\W\d]{3,9}\.?[- ,]*\d{2,4}"
    r"|[^\W\d]{3,9}\.? \d\d?(?:st|nd|rd|th)?,? \d{4})\b"
)


def read_expiries(columns: Columns, rows: Mask) -> Floats:
    """The years left in each of `rows`, and 0 in the others."""
    choices = columns.candidates("expiry")
    choices = [j for j in choices if columns.body.filled[rows, j].any()] or choices
    dated = [j for j in choices if _holds_dates(columns, j, rows)]
    has_today = bool(columns.candidates("valuation date") or _title_dates(columns.titles))

    def preference(j: int) -> tuple[bool, bool, bool]:
        """Years, then days, then dates. A bare "Days" may also be those for which it was held."""
        heading = columns.headings[j]
        return has_today and not heading.key, j in dated, heading.unit not in (None, 1)

    choices.sort(key=preference)
    j = columns.use("expiry", choices)
    if j in dated:
        years = _days_to(columns, j, rows) / DAYS_PER_YEAR
    else:
        years = columns.numbers(j, rows) * (columns.headings[j].unit or 1)
        if columns.headings[j].unit is None and years.max() >= _DOUBTFUL_YEARS:
            columns.doubt(
                j,
                f"an expiry of {years.max():g} is read as years; head the column "
                '"Expiry (days)" if it is in days, or "Expiry (years)" if not',
            )
    columns.require(j, years >= 0, "leave out an option that has expired")
    fix = 'give the years left, such as 0.25, or head the column "Expiry (days)"'
    columns.require(j, years < _MOST_YEARS, fix)
    for k in choices[1:]:
        other = columns.body.numbers[rows, k] * (columns.headings[k].unit or 1)
        if k in dated or np.allclose(other, years[rows], rtol=0.02, atol=1.5 / DAYS_PER_YEAR):
            columns.explained.add(k)
        else:
            columns.doubt(k, f"it is not read, and disagrees with {quoted(columns.texts[j])}")
    return years


def _holds_dates(columns: Columns, j: int, rows: Mask) -> bool:
    body, heading = columns.body, columns.headings[j]
    first = int((rows & (body.kinds[:, j] != Kind.BLANK)).argmax())
    if body.kinds[first, j] == Kind.NUMBER:
        return heading.unit is None and _as_date(body, first, j) is not None
    return is_date(body.cell(first, j)) or "date" in heading.key


def _days_to(columns: Columns, j: int, rows: Mask) -> Floats:
    """Whole days from the valuation date. Texts must be dates in one order of day and month."""
    body, indices = columns.body, np.flatnonzero(rows)
    today, source = _valuation_date(columns, body.place(indices[0], j))
    texts = [body.text(i, j) for i in indices]
    firsts = _first_of_each(texts, indices)
    distinct = [today, *(_require_date(body, i, j) for i in firsts.values())]
    numbers = np.array([cell if isinstance(cell, float) else np.nan for cell in distinct])
    readings = [np.floor(serials) for serials in date_readings(distinct, numbers)]
    # A book holds no expired option, which often settles the order.
    readings = [serials for serials in readings if serials[0] <= serials.min()] or readings[:1]
    if len(readings) != 1:
        raise InputError(
            f"{body.column_place(j)} and the valuation date are texts whose day and month "
            f"{'may be either way round' if readings else 'are in different orders'}; store them "
            "as dates, or write them as 2027-03-19"
        )
    start, *ends = readings[0]
    if source:
        columns.doubt(j, f"the days run from {spelt_dates(np.array([start]))[0]}, {source}")
    left = dict(zip(firsts, ends, strict=True))
    days = np.zeros(len(rows))
    days[indices] = [left[text] - start for text in texts]
    return days


def _first_of_each(texts: list[str], rows: Index) -> dict[str, int]:
    firsts: dict[str, int] = {}
    for text, i in zip(texts, rows.tolist(), strict=True):
        firsts.setdefault(text, i)
    return firsts


def _valuation_date(columns: Columns, expiry_place: str) -> tuple[Any, str]:
    """The date, and where it is from if nothing says that it is the valuation date."""
    body, titled = columns.body, _title_dates(columns.titles)
    best = max((clue for clue, _ in titled), default=-1)
    for j in columns.candidates("valuation date"):
        filled = np.flatnonzero(body.filled[:, j])
        firsts = list(_first_of_each([body.text(i, j) for i in filled], filled).values())
        # Under a bare "Date" there may be trade dates.
        bare = columns.headings[j].key in ("date", "datum")
        if not firsts or (bare and (len(firsts) > 1 or best > 0)):
            continue
        columns.terms[j] = "valuation date"
        dates = [_require_date(body, i, j) for i in firsts]
        for i in firsts[1:2]:
            raise InputError(
                f"{body.place(i, j)} differs from the valuation date "
                f"{quoted(body.text(firsts[0], j))}; select the positions of one date"
            )
        return dates[0], f"the date under {quoted(columns.texts[j])}" if bare else ""
    dates = list(dict.fromkeys(date for clue, date in titled if clue == best))
    if best < 0 or len(dates) > 1:
        raise InputError(
            f"{expiry_place} is a date; give the years left, such as 0.25, or one valuation date, "
            'in a column "As of" or in a line above the header'
        )
    return dates[0], "" if best else "the date in the title"


def _title_dates(titles: Grid) -> list[tuple[int, Any]]:
    """Each date above the header, with the clue in the words before it, to its left or above."""
    found = []
    for i, j in np.argwhere(titles.filled):
        text = titles.text(i, j)
        if (date := _as_date(titles, i, j)) is not None:
            left = [titles.text(i, k) for k in np.flatnonzero(titles.filled[i, :j])[-1:]]
            words = left[0] if left else titles.text(i - 1, j) if i else ""
            # A number is a date only if it is called one: it may be the account's worth.
            called = plain_words(words)[-1:] in (["date"], ["today"]) or valuation_clue(words) > 1
            if called or titles.kinds[i, j] != Kind.NUMBER:
                found.append((valuation_clue(words), date))
            continue
        start = 0
        for match in _DATE_IN_TEXT.finditer(text):
            date = _compact(match[1]) if match[1].isdigit() else match[1]
            if is_date(date):
                found.append((valuation_clue(text[start : match.start()]), date))
                start = match.end()
    return found


def _require_date(grid: Grid, i: int, j: int) -> Any:
    if (date := _as_date(grid, i, j)) is not None:
        return date
    if grid.kinds[i, j] not in (Kind.TEXT, Kind.NUMBER):
        grid.refuse(i, j)
    raise InputError(
        f"{grid.place(i, j)} is {quoted(grid.text(i, j))}, not a whole date; give the day, month "
        "and year, as in 2027-03-19"
    )


def _as_date(grid: Grid, i: int, j: int) -> Any:
    """A serial number, a date or a text that spells one with its day; else None."""
    cell = grid.cell(i, j)
    if grid.kinds[i, j] == Kind.NUMBER:
        number = float(grid.numbers[i, j])
        if _SERIALS[0] <= number <= _SERIALS[1]:
            return number
        cell = _compact(f"{number:.15g}")
    return cell if is_date(cell) and is_day(cell) else None


def _compact(digits: str) -> str:
    """20270319 as 2027-03-19."""
    return (
        f"{digits[:4]}-{digits[4:6]}-{digits[6:]}"
        if re.fullmatch(r"(19|2[01])\d{6}", digits)
        else ""
    )
