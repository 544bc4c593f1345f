"""Dates and labels that are probably a slip but can be meant. A doubt never changes an answer."""

from collections.abc import Iterator

import numpy as np

from xlrisk.cells.checks.labels import counts_simulated_years, lies_on_its_side
from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.chronology import is_calendar, readings_of
from xlrisk.cells.layout.columns import Column, Holds, Role, with_role
from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.layout.joining import stacked_series
from xlrisk.cells.layout.observations import Observations
from xlrisk.cells.text import vocabulary
from xlrisk.risk.types import Floats

# The longest that a market closes for holidays, in days.
_HOLIDAYS = 11
_GROUP = "sum them with LOSSES_BY_PERIOD_TABLE"

_Doubts = Iterator[tuple[Column | None, str]]


def label_doubts(table: Observations, holds: Holds) -> _Doubts:
    """Each doubt with its column, or None if it is about the whole table."""
    columns = list(table.columns)
    for column in () if table.is_joined else with_role(columns, Role.LABEL, Role.REMARK):
        if vocabulary.heads_currencies(column.heading) and column.groups.any():
            yield column, "has several currencies, which are taken as one"
        elif vocabulary.heads_samples(column.heading) and column.repeats:
            yield column, "mixes a model's samples or summaries, which are read as one; keep one"
    for column in table.row_labels[:1]:
        if lies_on_its_side(column, table.headings):
            yield None, "dates run along the header; if they are the observations, use TRANSPOSE"
    if holds == "claims":
        return
    trials = [c for c in with_role(columns, Role.LABEL) if vocabulary.heads_trials(c.heading)]
    if trials and all(column.repeats for column in trials):
        yield trials[0], "repeats, but each row counts as a whole scenario; give each one row"
    names = None if table.is_joined else stacked_series(columns)
    if names and (holds != "losses" or _is_full(names, table)):
        cause = f"the dates come again for each {quoted(names.heading)}"
        fix = "give each its own column, or keep one"
        yield None, f"{cause}, so several series are stacked and read as one; {fix}"
    elif holds == "losses":
        yield from _year_doubts(table)
    else:
        yield from _series_doubts(table, holds)


def _is_full(names: Column, table: Observations) -> bool:
    """Claims of several lines share some dates by chance; stacked series share nearly all."""
    dates = with_role(list(table.columns), Role.DATE)[0]
    return len(table.values) > 0.9 * (names.groups.max() + 1) * (dates.groups.max() + 1)


def _year_doubts(table: Observations) -> _Doubts:
    labels = table.row_labels
    finer = len(labels) > 1 and all(column.role == Role.DATE for column in labels)
    for column in labels:
        simulated = counts_simulated_years(column) or vocabulary.heads_trials(column.heading)
        years = column.role == Role.DATE and patterns.are_years(column.numbers)
        if not column.is_numeric or not (simulated or years):
            continue
        present = np.unique(column.numbers)
        first, last = present[[0, -1]]
        first = min(first, 1) if counts_simulated_years(column) else first
        if years and column.repeats and not finer:
            yield column, f"repeats, so each row counts as a whole year; for totals, {_GROUP}"
        elif (absent := int(last - first + 1) - len(present)) > 0:
            span = f"{absent:,} of the periods from {first:.0f} to {last:.0f}"
            yield column, f"lacks {span}; if they had no loss, {_GROUP}"
        elif not column.repeats:
            yield from _possible_lines(labels)


def _possible_lines(labels: list[Column]) -> _Doubts:
    """With a row a year, "Treaty" over rising whole numbers is as likely a line as a code."""
    for column in labels:
        heading = column.heading
        either = vocabulary.may_name_a_line(heading) or vocabulary.heads_codes_or_amounts(heading)
        if either and column.inferred and not patterns.counts(column.numbers):
            yield column, f'is read as identifiers; if it holds losses, head it "{heading} loss"'


def _series_doubts(table: Observations, holds: Holds) -> _Doubts:
    dates = with_role(list(table.columns), Role.DATE)
    yield from _unused_dates(table, dates)
    for names in with_role(list(table.columns), Role.LABEL) if not table.is_joined else ():
        if vocabulary.heads_series(names.heading) and names.repeats:
            yield names, "names several series, which are read as one"
    column, times = table.chronology.column, table.times
    if table.chronology.disorder:
        yield None, table.chronology.disorder.removeprefix(f"{table.argument}: ")
    elif times is None:
        for column in dates[:1] if len(table.values) > 1 else ():
            yield column, "gives no order in time, so the rows are taken as they stand"
    elif column is not None and len(times) > 2:
        spans = ", so one return spans them all" if holds == "prices" else ""
        daily = table.days_apart >= 1
        again = np.diff(np.floor(times) if daily else times) == 0
        for i in np.flatnonzero(again)[:1].tolist() if len(dates) == 1 else ():
            yield column, f"has {table.time_text(i)} more than once, and each row counts"
        # With day and month either way round, the steps are unknown.
        known = table.chronology.days or table.is_joined or len(readings_of(column)) == 1
        for i in _long_steps(times, np.diff(times))[:1].tolist() if known else ():
            between = f"{table.time_text(i)} and {table.time_text(i + 1)}"
            yield column, f"lacks the periods between {between}{spans}"


def _unused_dates(table: Observations, dates: list[Column]) -> _Doubts:
    """Dates among the amounts may be those of the next series; a start and an end are no doubt."""
    if table.is_joined or (main := table.chronology.column) is None:
        return
    first, last = (table.sources[k].cells.columns[0] for k in (0, -1))
    days = np.floor(readings_of(main)[0])
    for column in dates:
        if column is not main and first < column.cells.columns[0] < last and is_calendar(column):
            readings = readings_of(column)
            if not any(np.array_equal(np.floor(times), days) for times in readings):
                yield column, "has other dates than the first column of dates, and is not used"


def _long_steps(times: Floats, steps: Floats) -> np.ndarray:
    usual = np.quantile(steps[steps > 0], 0.4, method="lower") if steps.any() else 0
    daily = patterns.are_serials(times) and usual < 5
    if not daily:
        return np.flatnonzero(steps > 1.7 * usual)
    # Some markets close for over a week, but then they do so every year.
    weeks = np.flatnonzero(steps > 7)
    return weeks if len(weeks) == 1 else np.flatnonzero(steps > _HOLIDAYS)
