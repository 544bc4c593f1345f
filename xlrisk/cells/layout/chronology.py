"""The time of each row, from the columns that date it, and the order that this gives."""

import dataclasses
import re

import numpy as np

from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Column
from xlrisk.cells.layout.grid import Kind, quoted
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import date_part, date_readings, is_day, is_period, serials_of
from xlrisk.risk.types import Floats

AMBIGUOUS_ORDER = (
    "the order of the dates is ambiguous, as day and month may be either way round; store them as "
    "dates, not text"
)
_PARTS_OF_A_DAY = {24: 1 / 24, 60: 1 / 1440}


@dataclasses.dataclass(frozen=True)
class Chronology:
    """`times` are in the order of the sheet, and come from `column`.

    `days` says that they are sure to be calendar days, as serial numbers. `disorder` is the
    refusal for a function that needs the rows in order of time.
    """

    times: Floats | None = None
    column: Column | None = None
    days: bool = False
    newest_first: bool = False
    disorder: str = ""


def read_chronology(dates: list[Column]) -> Chronology:
    """From the first column of dates, else of years, else of days or the like that count."""
    column = main_date(dates)
    if column is None:
        return Chronology()
    readings = readings_of(column)
    if not readings:
        return Chronology(disorder=no_date(column))
    ordered = [times for times in readings if patterns.is_monotone(times)]
    if len({bool(times[0] > times[-1]) for times in ordered}) > 1:
        return Chronology(disorder=f"{column.cells.argument}: {AMBIGUOUS_ORDER}")
    coarse = (ordered or readings)[0]
    times = refined(coarse, column, dates)
    days = len(ordered or readings) == 1 and holds_days(column, times)
    if patterns.is_monotone(times):
        return Chronology(times, column, days, bool(times[0] > times[-1]))
    # The months of a fiscal year do not start from January.
    newest_first = bool(coarse[0] > coarse[-1])
    if ordered and (coarse[0] == coarse[-1] or (np.median(np.diff(times)) < 0) == newest_first):
        return Chronology(coarse, column, False, newest_first)
    steps = np.diff(times)
    i = int((steps * np.sign(np.sign(steps).sum() + 0.5) < 0).argmax()) + 1
    disorder = f"{column.cells.place(i, 0)} is a date out of order; sort the rows by date"
    return Chronology(times, column, days, disorder=disorder)


def main_date(dates: list[Column]) -> Column | None:
    """One date throughout, such as that of the report, gives way to dates that move."""
    calendars = list(filter(is_calendar, dates))
    if calendars:
        return next(
            (c for c in calendars if c.cells.text(0, 0) != c.cells.text(-1, 0)), calendars[0]
        )
    numbered = [(column, n) for column in dates if (n := _numbered(column)) is not None]
    # One year throughout orders nothing, unless its months or days stand beside it.
    parts = any(_largest_part(column, n) for column, n in numbered)
    years = [c for c, n in numbered if patterns.are_years(n) and (parts or np.ptp(n))]
    counted = [c for c, n in numbered if patterns.is_monotone(n) and np.ptp(n)]
    return next(iter(years + counted), None)


def is_calendar(column: Column) -> bool:
    """Whether a column holds dates or named periods, and not years, parts of dates or counts."""
    if column.is_numeric:
        numbers = column.numbers
        dated = patterns.are_dates(numbers) or patterns.are_months(numbers)
        return dated or patterns.are_timestamps(numbers) or vocabulary.heads_dates(column.heading)
    ends = np.flatnonzero(column.cells.filled)[[0, -1]]
    dated = any(is_period(column.cells.cell(i, 0)) for i in ends)
    return dated or vocabulary.heads_dates(column.heading)


def readings_of(column: Column) -> list[Floats]:
    """Each way to read the whole column as times; two if day and month may be swapped."""
    if column.is_numeric:
        return [patterns.as_serials(column.numbers)]
    if not is_calendar(column):
        return [numbers] if (numbers := _numbered(column)) is not None else []
    return date_readings(column.cells.column_cells(0), column.values)


def holds_days(column: Column, times: Floats) -> bool:
    months = column.is_numeric and patterns.are_months(column.numbers)
    counted = column.is_numeric and vocabulary.heads_counted_time(column.heading)
    if column.is_numeric and patterns.are_years(column.numbers):
        return not patterns.are_years(times)
    spelt = is_day(column.cells.cell(0, 0)) or column.is_numeric
    return patterns.are_serials(times) and spelt and not (months or counted)


def refined(times: Floats, main: Column, dates: list[Column]) -> Floats:
    """Years with their months and days, or dates with their times, from the columns beside."""
    parts: dict[int | None, Floats] = {}
    for column in dates:
        if column is not main and (numbers := _numbered(column)) is not None:
            parts.setdefault(_largest_part(column, numbers), numbers)
    ones = np.ones(len(times))
    if patterns.are_years(times) and not {12, 4, 53, 366}.isdisjoint(parts):
        months = parts.get(12, 3 * parts.get(4, ones / 3))
        days = parts.get(366, 7 * parts.get(53, ones) - 6)
        serials = serials_of(times, np.round(months), ones) + days - 1
        times = times if np.isnan(serials).any() else serials
    if patterns.are_serials(times):
        shares = _PARTS_OF_A_DAY | {1: 1.0}
        times = times + sum(parts[part] * shares[part] for part in shares if part in parts)
    return times


def no_date(column: Column) -> str:
    cells = column.cells
    unread = np.flatnonzero(cells.kinds[:, 0] != Kind.NUMBER)
    i = next((i for i in unread if not is_period(cells.cell(i, 0))), 0)
    return (
        f"{cells.place(i, 0)} ({quoted(cells.text(i, 0))}) is no date in the form of the others, "
        "so the order of the rows is unknown; store them all as dates"
    )


def _largest_part(column: Column, numbers: Floats) -> int | None:
    """12 for months, 4 for quarters, 1 for times of day, and so on."""
    if numbers.max() < 1 and numbers.min() >= 0 and numbers.any():
        return 1
    if named := vocabulary.largest_date_part(column.heading):
        return named
    if date_part(column.cells.cell(0, 0)) is None:
        return None
    return 4 if column.cells.text(0, 0)[-1].isdigit() else 12


def _numbered(column: Column) -> Floats | None:
    """Its numbers, or those of texts such as "March", "09:30" or "Week 7"."""
    if column.is_numeric:
        return column.numbers
    if is_calendar(column):
        return None
    numbers = []
    for i in np.unique(column.groups, return_index=True)[1]:
        cell = column.cells.cell(i, 0)
        counted = re.fullmatch(r"\D*([0-9]+)", column.cells.text(i, 0))
        number = date_part(cell)
        if number is None and not counted:
            return None
        numbers.append(float(counted[1]) if number is None and counted else number)
    return np.array(numbers, dtype=float)[column.groups]
