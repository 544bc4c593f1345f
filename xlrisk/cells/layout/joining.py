"""Series that have their own dates, side by side or one under another, joined by date."""

import dataclasses
import re

import numpy as np

from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.chronology import (
    AMBIGUOUS_ORDER,
    Chronology,
    holds_days,
    is_calendar,
    main_date,
    no_date,
    read_chronology,
    readings_of,
    refined,
)
from xlrisk.cells.layout.columns import Column, Holds, Role, with_role
from xlrisk.cells.layout.grid import Grid, Index, Kind, Mask, error_in
from xlrisk.cells.layout.observations import ABSENT, Observations
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import date_readings
from xlrisk.cells.text.words import heading_words
from xlrisk.cells.values import NOT_AVAILABLE
from xlrisk.errors import InputError
from xlrisk.limits import check_cells, check_factors
from xlrisk.risk.types import Floats

_NEARLY_ALL = 0.9


@dataclasses.dataclass(frozen=True)
class _Series:
    """One result column: the rows of `amount` that belong to it, and their times."""

    name: str
    amount: Column
    rows: Index
    times: Floats


def dated_blocks(columns: list[Column], holds: Holds | None) -> list[tuple[Column, list[Column]]]:
    """Each column of dates with its own amounts, if there are several and they differ."""
    ordered = [
        c for c in columns if c.role == Role.AMOUNT or (c.role == Role.DATE and is_calendar(c))
    ]
    blocks: list[tuple[Column, list[Column]]] = []
    step = 1 if ordered[0].role == Role.DATE else -1
    for column in ordered[::step]:
        if column.role == Role.DATE:
            blocks.append((column, []))
        elif blocks:
            blocks[-1][1].append(column)
        else:
            return []
    blocks = [(date, amounts[::step]) for date, amounts in blocks[::step] if amounts]
    if len(blocks) < 2:
        return []
    # A claim has an accident date and a settlement date, and stays one row.
    if holds != "prices" and len({_qualifier(*block) for block in blocks}) > 1:
        return []
    first, *others = (date.cells.column_cells(0) for date, _ in blocks)
    return blocks if any(other != first for other in others) else []


def stacked_series(columns: list[Column]) -> Column | None:
    """The column of names under each of which the same dates come again."""
    dates = with_role(columns, Role.DATE)
    if not dates:
        return None
    moments = combined_groups(dates)
    count = int(moments.max()) + 1
    if not 1 < count < len(moments):
        return None
    for column in sorted(with_role(columns, Role.LABEL), key=_is_no_ticker_heading):
        pairs = len(np.unique(moments * (column.groups.max() + 1) + column.groups))
        names = int(column.groups.max()) + 1
        each_once = pairs > _NEARLY_ALL * len(moments) - 1 and pairs > count
        shared = pairs > names * count / 2 or vocabulary.heads_series(column.heading)
        if column.repeats and each_once and shared:
            return column
    return None


def _is_no_ticker_heading(column: Column) -> bool:
    return not vocabulary.heads_series(column.heading)


def combined_groups(columns: list[Column]) -> np.ndarray:
    """A number for each row, equal where the rows agree in all these columns."""
    groups = columns[0].groups
    for column in columns[1:]:
        pairs = groups * (column.groups.max() + 1) + column.groups
        groups = np.unique(pairs, return_inverse=True)[1].astype(np.int64)
    return groups


def _qualifier(date: Column, amounts: list[Column]) -> frozenset[str]:
    """What sets a heading of dates apart, other than its series' name or a copy's number."""
    own = {word for column in amounts for word in heading_words(column.heading)}
    words = heading_words(re.sub(r"[\W_]*[0-9]+\)?$", "", date.heading))
    return frozenset(word for word in words if not vocabulary.heads_labels(word)) - own


def side_by_side(
    blocks: list[tuple[Column, list[Column]]], gaps: bool
) -> tuple[list[_Series], Chronology]:
    """A series may end early: below its last date it has no numbers."""
    spans = []
    for date, amounts in blocks:
        undated = gaps_in(date.cells)
        for amount in amounts:
            missing = gaps_in(amount.cells)
            amount.cells.require_numbers(missing if gaps else missing & undated)
            for i in np.flatnonzero(undated & ~missing)[:1]:
                raise InputError(f"{amount.cells.place(i, 0)} has no date beside it; give it one")
        spans.append(np.flatnonzero(~undated))
    parts = [
        dataclasses.replace(d, cells=d.cells.take(s))
        for (d, _), s in zip(blocks, spans, strict=True)
    ]
    cells = [cell for part in parts for cell in part.cells.column_cells(0)]
    numbers = np.concatenate([patterns.as_serials(part.values) for part in parts])
    readings = date_readings(cells, numbers)
    if not readings:
        raise InputError(no_date(next((p for p in parts if not readings_of(p)), parts[-1])))
    pieces = np.split(np.arange(len(cells)), np.cumsum([len(span) for span in spans])[:-1])
    times, sure = _settled(parts[0], readings, pieces)
    series = [
        _Series(amount.heading, amount, span, times[piece])
        for (_, amounts), span, piece in zip(blocks, spans, pieces, strict=True)
        for amount in amounts
    ]
    return series, Chronology(column=blocks[0][0], days=sure and holds_days(parts[0], times))


def ticker_column(columns: list[Column]) -> Column | None:
    """Morning and afternoon prices of one metal also come under two names, and are one series."""
    names = stacked_series(columns) or _tickers_at_own_times(columns)
    if names is None or vocabulary.heads_series(names.heading):
        return names
    if names.groups.max() > 1 or patterns.is_monotone(names.groups.astype(float)):
        return names
    prices = with_role(columns, Role.AMOUNT)[0].values
    first, second = (prices[(names.groups == k) & ~np.isnan(prices)] for k in range(2))
    alike = len(first) and len(second) and np.isclose(np.median(first), np.median(second), 0.01)
    return None if alike else names


def _tickers_at_own_times(columns: list[Column]) -> Column | None:
    """Tickers that share no moment. One that gives way to the next for good was only renamed."""
    dates = with_role(columns, Role.DATE)
    for names in with_role(columns, Role.LABEL) if dates else ():
        if vocabulary.heads_series(names.heading) and names.repeats:
            alternating = np.count_nonzero(np.diff(names.groups)) > len(names.groups) / 2
            if alternating or read_chronology(dates).disorder:
                return names
    return None


def one_under_another(
    names: Column, amount: Column, dates: list[Column]
) -> tuple[list[_Series], Chronology]:
    for i in np.flatnonzero(~names.cells.filled)[:1]:
        names.cells.refuse_label(i, 0)
    date = main_date(dates) or dates[0]
    readings = [refined(times, date, dates) for times in readings_of(date)]
    if not readings:
        raise InputError(no_date(date))
    check_factors(names.cells.argument, int(names.groups.max()) + 1)
    order = np.argsort(names.groups, kind="stable")
    pieces = np.split(order, np.flatnonzero(np.diff(names.groups[order])) + 1)
    times, sure = _settled(date, readings, pieces)
    series = [
        _Series(name, amount, rows, times[rows])
        for name, rows in zip(names.group_names(), pieces, strict=True)
    ]
    return series, Chronology(column=date, days=sure and holds_days(date, times))


def _settled(date: Column, readings: list[Floats], pieces: list[Index]) -> tuple[Floats, bool]:
    """The reading in which every series is in order, and whether it is the only one."""
    ordered = [t for t in readings if all(patterns.is_monotone(t[piece]) for piece in pieces)]
    first, *others = ordered or readings
    if any(
        (np.argsort(t, kind="stable") != np.argsort(first, kind="stable")).any() for t in others
    ):
        raise InputError(f"{date.cells.argument}: {AMBIGUOUS_ORDER}")
    return first, not others


def joined(columns: list[Column], series: list[_Series], chronology: Chronology) -> Observations:
    """A row for every date of any series, with NaN where a series lacks it."""
    argument = columns[0].cells.argument
    # Markets close at different times of day.
    if all(_is_daily(one.times) for one in series):
        series = [dataclasses.replace(one, times=np.floor(one.times)) for one in series]
    times = np.unique(np.concatenate([one.times for one in series]))
    check_cells(argument, len(times) * len(series))
    values = np.full((len(times), len(series)), np.nan)
    rows = np.full(values.shape, ABSENT, dtype=np.intp)
    for j, one in enumerate(series):
        at, own = np.searchsorted(times, one.times), one.amount.values[one.rows]
        values[at, j], rows[at, j] = own, one.rows
        for k in np.flatnonzero(~are_same(values[at, j], own))[:1]:
            raise InputError(repeated_date(one.amount.cells.place(rows[at[k], j], 0)))
    names = tuple(one.name for one in series)
    sources = tuple(one.amount for one in series)
    labels = names if all(names) else None
    return Observations(argument, values, labels, tuple(columns), sources, rows, times, chronology)


def _is_daily(times: Floats) -> bool:
    moments = np.unique(times)
    return patterns.are_serials(moments) and bool(np.diff(np.floor(moments)).all())


def repeated_date(place: str) -> str:
    return (
        f"{place} repeats a date with another value; keep one row for each date, and give each "
        "series its own column, or its name in a column headed Ticker"
    )


def are_same(these: Floats, those: Floats) -> Mask:
    return (these == those) | (np.isnan(these) & np.isnan(those))


def gaps_in(cells: Grid) -> Mask:
    gaps = cells.kinds == Kind.BLANK
    for i, j in np.argwhere(~gaps & (cells.kinds != Kind.NUMBER) & (cells.kinds != Kind.DATE)):
        cell = cells.cell(i, j)
        if cells.kinds[i, j] == Kind.ERROR:
            gaps[i, j] = error_in(cell) == NOT_AVAILABLE
        elif isinstance(cell, str | float):
            gaps[i, j] = vocabulary.is_missing(str(cell))
    return gaps
