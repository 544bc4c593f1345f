"""Refusals that the columns of dates and labels call for."""

from collections.abc import Sequence

import numpy as np

from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Column, Holds, Role, with_role
from xlrisk.cells.layout.grid import Grid, Kind, quoted
from xlrisk.cells.layout.patterns import TELLING_ROWS
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import is_date, is_period
from xlrisk.errors import InputError

_MOST = 0.7


def refuse_misplaced_labels(columns: list[Column], holds: Holds | None) -> None:
    """A table on its side, or a first or last row that is no data."""
    headings = [column.heading for column in with_role(columns, Role.AMOUNT)]
    for column in with_role(columns, Role.DATE, Role.LABEL)[:1]:
        said = vocabulary.heads_time(column.heading)
        if (said or holds == "prices") and lies_on_its_side(column, headings, said):
            times = f"its {quoted(column.heading)} runs" if said else "its dates run"
            raise InputError(
                f"{column.cells.argument}: {times} along the header, but each row must be one "
                "observation; give the table to TRANSPOSE first"
            )
        _refuse_odd_end_row(column, all(headings))


def refuse_repeated_trials(columns: list[Column]) -> None:
    """Where each row must be a whole year or scenario, a listing of its events is none."""
    labels = with_role(columns, Role.DATE, Role.LABEL)
    trials = [c for c in labels if vocabulary.heads_trials(c.heading) and _is_numbered(c)]
    years = [column for column in labels if counts_simulated_years(column)]
    if any(column.groups.max() + 1 == len(column.groups) for column in trials):
        return
    for column in trials + years:
        if column.repeats and (column in trials or not _is_panel(column, labels)):
            seen = np.maximum.accumulate(column.groups)
            i = int((column.groups[1:] <= seen[:-1]).argmax()) + 1
            raise InputError(
                f"{column.cells.place(i, 0)} repeats {quoted(column.heading)} "
                f"{column.cells.text(i, 0)}, so the rows are events and not whole periods; sum "
                "them with LOSSES_BY_PERIOD_TABLE first"
            )


def refuse_subtotal_rows(labels: list[Column], amount: Column) -> None:
    """A claim may be a "Total loss", so such a row must also sum the rows just above it."""
    for column in labels:
        worded = column.cells.take(column.cells.kinds[:, 0] == Kind.TEXT)
        texts = worded.column_cells(0)
        if "total" not in "".join(texts).lower():
            continue
        totals = {text for text in set(texts) if "total" in text.lower()}
        ends = np.searchsorted(column.cells.rows, worded.rows[[text in totals for text in texts]])
        running = np.cumsum(np.append(0, np.nan_to_num(amount.values)))
        starts, stated = np.append(0, ends[:-1] + 1), amount.values[ends]
        sums = np.isclose(running[ends] - running[starts], stated, rtol=1e-6) & (stated != 0)
        # Small whole numbers add up by chance now and then.
        for i in ends[sums & (ends - starts > 1)][:1] if sums.mean() >= 0.5 else ():
            raise InputError(
                f"{column.cells.place(i, 0)} is {quoted(column.cells.text(i, 0))}, and its row "
                "sums those above it, which would count twice; leave out the subtotals"
            )


def counts_simulated_years(column: Column) -> bool:
    """Whether it is headed Year or Period and counts, unlike 2019, 89 or 201903."""
    if not vocabulary.heads_simulated_years(column.heading) or not column.is_numeric:
        return False
    numbers = column.numbers
    two_digits = numbers.max() < 100 and numbers.min() >= 10 and np.ptp(numbers) < 30
    dated = patterns.are_months(numbers) or (patterns.are_dates(numbers) and numbers.min() > 20_000)
    return patterns.are_whole(numbers) and not (patterns.are_years(numbers) or two_digits or dated)


def _is_numbered(column: Column) -> bool:
    """Scenarios may also be called Base and Stress, and then they are classes."""
    return column.is_numeric or column.cells.text(len(column.values) - 1, 0)[-1:].isdigit()


def _is_panel(years: Column, labels: list[Column]) -> bool:
    """Whether each year has a row for every one of its months or days."""
    if any(vocabulary.heads_events(column.heading) for column in labels):
        return False
    sizes = years.group_sizes()
    finer = any(c is not years and c.role == Role.DATE and c.groups.any() for c in labels)
    inner = sizes[1:-1] if len(sizes) > 2 else sizes.max(keepdims=True)
    return finer and inner.min() >= 0.9 * sizes.max()


def lies_on_its_side(labels: Column, headings: Sequence[str], said: bool = False) -> bool:
    """Whether times head the columns, and names the rows. `said`: the corner speaks of time."""
    timed = all(is_date(text) or (said and text.isdigit()) for text in headings)
    return timed and (said or len(headings) > 2) and not _is_ordinal(labels.cells, 0)


def _is_ordinal(labels: Grid, i: int) -> bool:
    return labels.kinds[i, 0] == Kind.NUMBER or is_period(labels.cell(i, 0))


def _refuse_odd_end_row(column: Column, headed: bool) -> None:
    """A first or last row that is labelled unlike the rest is a header or a summary, not data."""
    labels, height = column.cells, len(column.values)
    sample = range(0, height, -(-height // TELLING_ROWS))
    mostly_filled = labels.filled.mean() > _MOST
    mostly_ordinal = np.mean([_is_ordinal(labels, i) for i in sample]) > _MOST
    for i in (0, height - 1):
        # Under a header, the first row may well be "Base" above scenarios 1, 2, 3.
        named = mostly_ordinal and not _is_ordinal(labels, i) and (i > 0 or not headed)
        if vocabulary.names_an_id(column.heading) and labels.text(i, 0)[-1:].isdigit():
            continue
        if named or (mostly_filled and not labels.filled[i, 0]):
            shown = quoted(labels.cell(i, 0)) if labels.filled[i, 0] else "blank"
            fix = "leave it out" if i else 'if it is the header, write "Date" or "Name" there'
            raise InputError(
                f"{labels.place(i, 0)} is {shown}, unlike the labels of the other rows, so its row "
                f"may be no data; label it as they are, or {fix}"
            )
