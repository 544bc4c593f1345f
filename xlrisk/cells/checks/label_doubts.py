"""Dates and labels that are probably a slip but can be meant. A doubt never changes an answer."""

from collections.abc import Iterator

import numpy as np

from xlrisk.cells.checks.labels import counts_simulated_years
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


def label_doubts(table: Observations, holds: Holds) -> Iterator[tuple[Column | None, str]]:
    """Each doubt with its column, or None if it is about the whole table."""
    columns = list(table.columns)
    for column in with_role(columns, Role.LABEL, Role.REMARK):
        if (
            vocabulary.heads_currencies(column.heading)
            and column.groups.any()
            and not table.is_joined
        ):
            yield column, "has several currencies, which are taken as one"
    if holds == "claims":
        return
    names = None if table.is_joined else stacked_series(columns)
    if names and (holds != "losses" or _is_full(names, table)):
        yield (
            None,
            (
                f"the dates come again for each {quoted(names.heading)}, so several series are "
                "stacked and read as one; give each its own column, or keep one"
            ),
        )
    elif holds == "losses":
        yield from _year_doubts(table)
    else:
        yield from _series_doubts(table, holds)


def _is_full(names: Column, table: Observations) -> bool:
    """Claims of several lines share some dates by chance; stacked series share nearly all."""
    dates = with_role(list(table.columns), Role.DATE)[0]
    return len(table.values) > 0.9 * (names.groups.max() + 1) * (dates.groups.max() + 1)


def _year_doubts(table: Observations) -> Iterator[tuple[Column, str]]:
    labels = table.row_labels
    for column in labels:
        simulated = counts_simulated_years(column) or vocabulary.heads_trials(column.heading)
        years = column.role == Role.DATE and patterns.are_years(column.numbers)
        if not column.is_numeric or not (simulated or years):
            continue
        present = np.unique(column.numbers)
        first = min(present[0], 1) if counts_simulated_years(column) else present[0]
        finer = len(with_role(labels, Role.DATE)) > 1 and len(labels) == len(
            with_role(labels, Role.DATE)
        )
        if years and column.repeats and not finer:
            yield (
                column,
                f"repeats, so each row counts as a whole year; for yearly totals, {_GROUP}",
            )
        elif (absent := int(present[-1] - first + 1) - len(present)) > 0:
            yield (
                column,
                (
                    f"lacks {absent:,} of the periods from {first:.0f} to {present[-1]:.0f}; if "
                    f"they had no loss, {_GROUP}"
                ),
            )


def _series_doubts(table: Observations, holds: Holds) -> Iterator[tuple[Column | None, str]]:
    dates = with_role(list(table.columns), Role.DATE)
    calendars = [(c, np.floor(t)) for c in dates if is_calendar(c) for t in readings_of(c)[:1]]
    for other, days in calendars[1:] if not table.is_joined else ():
        if (days != calendars[0][1]).any():
            yield other, "has other dates than the first column of dates, and is not used"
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
        steps = np.diff(times)
        for i in np.flatnonzero(steps == 0)[:1].tolist() if len(dates) == 1 else ():
            yield column, f"has {table.time_text(i)} more than once, and each row counts"
        for i in _long_steps(times, steps)[:1].tolist():
            yield (
                column,
                (
                    f"lacks the periods between {table.time_text(i)} and {table.time_text(i + 1)}"
                    f"{', so one return spans them all' * (holds == 'prices')}"
                ),
            )


def _long_steps(times: Floats, steps: Floats) -> np.ndarray:
    usual = np.quantile(steps[steps > 0], 0.4, method="lower") if steps.any() else 0
    daily = patterns.are_serials(times) and usual < 5
    if not daily:
        return np.flatnonzero(steps > 1.7 * usual)
    # Some markets close for over a week, but then they do so every year.
    weeks = np.flatnonzero(steps > 7)
    return weeks if len(weeks) == 1 else np.flatnonzero(steps > _HOLIDAYS)
