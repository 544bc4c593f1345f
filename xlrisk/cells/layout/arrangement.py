"""From columns with roles to a row an observation: in order of time, and each date once."""

import dataclasses

import numpy as np

from xlrisk.cells.layout.chronology import read_chronology
from xlrisk.cells.layout.columns import Column, Holds, Role, cells_of, with_role
from xlrisk.cells.layout.frame import labels_in
from xlrisk.cells.layout.grid import Grid
from xlrisk.cells.layout.joining import (
    are_same,
    combined_groups,
    gaps_in,
    joined,
    one_under_another,
    repeated_date,
    ticker_column,
)
from xlrisk.cells.layout.observations import Observations
from xlrisk.errors import InputError

# A price that moves by this much within one date is another share's.
_OTHER_SHARE = 0.05


def arrange(body: Grid, columns: list[Column], holds: Holds | None, gaps: bool) -> Observations:
    """A table whose amounts all share their dates, if they have any.

    With `gaps`, a blank, #N/A or a mark such as "n/a" is NaN instead of a refusal.
    """
    amounts = with_role(columns, Role.AMOUNT)
    cells = cells_of(body, amounts)
    values = cells.require_numbers(gaps_in(cells) if gaps else None)
    dates = with_role(columns, Role.DATE)
    if holds == "prices" and len(amounts) == 1 and (names := ticker_column(columns)):
        return joined(columns, *one_under_another(names, amounts[0], dates))
    chronology = read_chronology(dates)
    step = -1 if chronology.newest_first else 1
    rows = np.arange(len(values))[::step]
    times = None if chronology.times is None else chronology.times[::step]
    labels = labels_in(tuple(column.heading for column in amounts), cells)
    values = values[::-1].copy() if chronology.newest_first else values
    table = Observations(
        body.argument, values, labels, tuple(columns), tuple(amounts), rows, times, chronology
    )
    return _each_date_once(table) if holds == "prices" else table


def _each_date_once(table: Observations) -> Observations:
    """A row that was downloaded twice counts once. Many rows a date may be intraday prices."""
    if table.times is None or table.rows is None or table.chronology.disorder:
        return table
    again = np.flatnonzero(np.diff(table.times) == 0) + 1
    if len(again):
        moments = combined_groups(with_role(list(table.columns), Role.DATE))[table.rows]
        again = again[moments[again] == moments[again - 1]]
    if not len(again):
        return table
    before, after = table.values[again - 1], table.values[again]
    conflicts = ~are_same(before, after).all(axis=1)
    if not conflicts.any():
        kept = np.delete(np.arange(len(table.values)), again)
        return dataclasses.replace(
            table, values=table.values[kept], rows=table.rows[kept], times=table.times[kept]
        )
    apart = np.abs(after - before) > _OTHER_SHARE * np.abs(before)
    if len(again) < len(table.values) / 3 or (table.chronology.days and apart.mean() > 0.5):
        k = int(conflicts.argmax())
        j = int((~are_same(before[k], after[k])).argmax())
        raise InputError(repeated_date(table.place(again[k], j)))
    return table
