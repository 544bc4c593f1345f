"""Amounts that cannot be what the function takes them for, and so would give a wrong number."""

import dataclasses
from collections.abc import Iterator
from typing import TypeVar

import numpy as np

from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Column, Holds, Role, with_role
from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.layout.observations import Observations
from xlrisk.cells.text import vocabulary
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

_Table = TypeVar("_Table", bound=Observations)

_MISSING_CODES = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.99, -99999, -999999)
_SAMPLED_ROWS = 500
# Exposures that add up to less are weights, which leave a result in the unit of the returns.
_LARGEST_WEIGHTS = 10


def refuse_weights(columns: list[Column], holds: Holds | None) -> None:
    for column in with_role(columns, Role.WEIGHT):
        # Events in periods of equal weight are a fair sample of events.
        if holds == "claims" and not np.ptp(column.numbers):
            continue
        start = (
            f"{column.cells.column_place(0)}, the column {quoted(column.heading)}, seems to hold"
        )
        if not column.inferred:
            raise InputError(
                f"{start} probabilities, not a position; leave it out here and give it as "
                "probabilities, or rename it"
            )
        if vocabulary.heads_return_periods(column.heading):
            raise InputError(
                f"{start} return periods, so the rows are points of a curve and not equally likely "
                "years; use the model's year loss table, or leave the column out if they are"
            )
        if vocabulary.heads_chances(column.heading) and not np.ptp(column.numbers):
            raise InputError(
                f"{start} the weights of periods, not losses; give the listing to "
                "LOSSES_BY_PERIOD_TABLE first"
            )
        raise InputError(
            f"{start} the rates of events, so the rows are not equally likely years; use the "
            "model's year loss table with LOSSES_BY_PERIOD_TABLE, or rename the column"
        )


def refuse_misfits(table: Observations, holds: Holds | None) -> None:
    for i, j, sure in missing_codes(table.values, holds):
        if sure:
            raise InputError(
                f"{table.place(i, j)} is {table.values[i, j]:g}, which seems to be a code for a "
                "missing value; leave out such rows, or fill them in"
            )
    if holds in ("returns", "pnl"):
        _refuse_prices(table, holds)
    if holds == "pnl" and all(map(vocabulary.heads_losses, table.headings)):
        _refuse_losses_as_pnl(table)


def missing_codes(values: Floats, holds: Holds | None) -> Iterator[tuple[int, int, bool]]:
    """The row and column of a value such as -999 that stands apart, and whether that is sure."""
    if not values.size or not np.fmin.reduce(values, axis=None) <= _MISSING_CODES[0]:
        return
    lowest = np.fmin.reduce(values, axis=0)
    for j in np.flatnonzero(np.isin(lowest, _MISSING_CODES)).tolist():
        column, code = values[:, j], lowest[j]
        coded, rest = column == code, column[column > code]
        if len(rest) and rest.min() < code / 2:
            continue
        # A bond earns 1 or loses 99, so a whole code needs varied values around it.
        varied = len(np.unique(rest)) > 3
        dwarfed = len(rest) > 0 and np.abs(rest).max() < -code / 3
        repeated = coded.sum() > 1
        if holds in ("returns", "prices"):
            sure = bool(code % 1) or (varied and (dwarfed or repeated))
        else:
            alone = varied and (rest.min() >= 0 or np.abs(rest).max() < -code / 20)
            whole = code < -99 and (alone or (varied and repeated and dwarfed))
            sure = (repeated or dwarfed) if code % 1 else whole
        yield int(coded.argmax()), j, bool(sure)


def looks_like_prices(table: Observations, j: int) -> bool:
    """Whether a column is a level, or a ratio of two levels, and no return."""
    column, heading = table.values[-_SAMPLED_ROWS:, j], table.headings[j]
    if not patterns.moves_like_a_price(column):
        return False
    level = np.median(column)
    wanders = len(column) < patterns.TELLING_ROWS or patterns.is_persistent(column)
    if vocabulary.heads_prices(heading) and wanders:
        return bool(level > 0.1)
    unsorted = table.days_apart > 0 or (len(column) > 3 and not patterns.is_monotone(column))
    return bool(level > 0.5 and unsorted and (wanders or 0.8 < level < 1.25))


def per_cent_evidence(table: Observations) -> Floats:
    """Each column's usual size over the most that a return can usually be, as a fraction."""
    sample = table.values[:: -(-len(table.values) // _SAMPLED_ROWS)]
    sizes = np.median(np.abs(sample), axis=0)
    step = table.days_apart
    largest = 0.1 if 0 < step <= 7 else 0.25 if 0 < step <= 31 else 0.45
    # Above this they are sums of money, which an exposure only multiplies.
    return np.where(sizes < 50, sizes / largest, 0)


def as_fractions(table: _Table, exposures: Floats | None = None) -> _Table:
    """Returns ready to multiply amounts of money: converted if their heading says per cent.

    Returns in per cent under any other heading are refused. Weights need no conversion.
    """
    if exposures is not None and np.abs(exposures).sum() <= _LARGEST_WEIGHTS:
        return table
    stated = np.array([_says_per_cent(table, j) for j in range(table.values.shape[1])])
    evidence = per_cent_evidence(table)
    # A cell that is formatted as a percentage already holds the fraction.
    if stated.any() and evidence[stated].max() > 0.5:
        labels = table.labels and tuple(map(vocabulary.without_per_cent, table.labels))
        values = table.values / np.where(stated, 100, 1)
        table, evidence = (
            dataclasses.replace(table, values=values, labels=labels),
            evidence * ~stated,
        )
    for j in np.flatnonzero(evidence > 1)[:1].tolist():
        raise InputError(
            f"{table.column_place(j)} seems to hold returns in per cent; divide them by 100, or "
            'put "%" in the heading. For moves that are no returns, use the sign "pnl"'
        )
    return table


def _says_per_cent(table: Observations, j: int) -> bool:
    captions = table.sources[j].captions if table.sources else ()
    return any(map(vocabulary.says_per_cent, (table.headings[j], *captions)))


def _refuse_prices(table: Observations, holds: Holds) -> None:
    """Among returns, a steady interest rate in per cent looks like a low price."""
    positive = np.flatnonzero((table.values[-patterns.TELLING_ROWS :] > 0).all(axis=0)).tolist()
    priced = [j for j in positive if looks_like_prices(table, j)]
    for j in priced:
        plain = len(priced) == len(table.headings) or table.values[-1, j] > 25
        if vocabulary.heads_prices(table.headings[j]) or (holds == "returns" and plain):
            raise InputError(
                f"{table.column_place(j)} seems to hold prices, not "
                f"{'returns' if holds == 'returns' else 'profits'}; give it to "
                "PRICE_RETURNS_TABLE first"
            )


def _refuse_losses_as_pnl(table: Observations) -> None:
    if table.values.min() >= 0 and table.values.any():
        raise InputError(
            f"{table.column_place(0)} holds losses as positive numbers, but is read as profits; "
            'put a minus before it, or use the sign "loss" where there is one'
        )
