"""Amounts that cannot be what the function takes them for, and so would give a wrong number."""

import dataclasses
from typing import TypeVar

import numpy as np

from xlrisk.cells.checks.missing_codes import high_codes, missing_codes
from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Column, Holds, Role, with_role
from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.layout.observations import Observations
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.quotations import heads_prices
from xlrisk.cells.text.units import says_per_cent, without_per_cent
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

_Table = TypeVar("_Table", bound=Observations)

_SEARCHED_CELLS = 250_000
_SAMPLED_ROWS = 500
# Exposures that add up to less are weights, which leave a result in the unit of the returns.
_LARGEST_WEIGHTS = 10
# From this usual size, "returns" are sums of money, which an exposure only multiplies.
MONEY = 50
_WEEK, _MONTH = 7, 31
# The most that a return usually is, as a fraction, in rows that are up to so many days apart.
_USUAL_RETURNS = {_WEEK: 0.1, _MONTH: 0.25, np.inf: 0.45}
# No interest rate in per cent is as high.
_SURELY_A_PRICE = 25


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
    # Millions of bare numbers come from a model, and a search of them all would double a call.
    vast = not table.sources and table.values.size > _SEARCHED_CELLS
    step = max(1, len(table.values) // _SAMPLED_ROWS) if vast else 1
    searched = table.values[::step]
    high = high_codes(searched) if holds == "returns" else ()
    for row, j, sure in (*missing_codes(searched, holds), *high):
        if sure:
            i = row * step
            raise InputError(
                f"{table.place(i, j)} is {table.values[i, j]:.10g}, which seems to be a code for a "
                "missing value; leave out such rows, or fill them in"
            )
    if holds in ("returns", "pnl"):
        _refuse_prices(table, holds)
    if holds == "pnl" and all(map(vocabulary.heads_losses, table.headings)):
        _refuse_losses_as_pnl(table)


def looks_like_prices(table: Observations, j: int) -> bool:
    """Whether a column is a level, or a ratio of two levels, and no return."""
    column, heading = table.values[-_SAMPLED_ROWS:, j], table.headings[j]
    if not patterns.moves_like_a_price(column):
        return False
    level = np.median(column)
    wanders = len(column) < patterns.TELLING_ROWS or patterns.is_persistent(column)
    if heads_prices(heading) and wanders:
        return bool(level > 0.1)
    # Nothing earns a steady 0.3% a day, but a currency may be worth that little.
    if 0.003 < level < 0.5 and len(column) > 4 and table.days_apart == 1:
        return bool(wanders and table.values[-_SAMPLED_ROWS:].min() > 0)
    unsorted = table.days_apart > 0 or (len(column) > 3 and not patterns.is_monotone(column))
    return bool(level > 0.5 and unsorted and (wanders or 0.8 < level < 1.25))


def per_cent_evidence(table: Observations) -> Floats:
    """Each column's usual size over the most that a return can usually be, as a fraction."""
    sample = table.values[:: -(-len(table.values) // _SAMPLED_ROWS)]
    sizes = np.median(np.abs(sample), axis=0)
    step = table.days_apart or np.inf
    largest = next(size for days, size in _USUAL_RETURNS.items() if step <= days)
    return np.where(sizes < MONEY, sizes / largest, 0)


def as_fractions(table: _Table, exposures: Floats | None = None) -> _Table:
    """Returns ready to multiply amounts of money: converted if their heading says per cent.

    Returns in per cent under any other heading are refused. Weights need no conversion.
    """
    if exposures is not None and np.abs(exposures).sum() <= _LARGEST_WEIGHTS:
        return table
    stated = np.array([is_headed_per_cent(table, j) for j in range(table.values.shape[1])])
    evidence = per_cent_evidence(table)
    # A cell that is formatted as a percentage already holds the fraction.
    if stated.any() and evidence[stated].max() > 0.5:
        labels = table.labels and tuple(map(without_per_cent, table.labels))
        values = table.values / np.where(stated, 100, 1)
        table, evidence = (
            dataclasses.replace(table, values=values, labels=labels),
            evidence * ~stated,
        )
    for j in np.flatnonzero((evidence > 1) & ~_may_be_large_returns(table))[:1].tolist():
        raise InputError(
            f"{table.column_place(j)} seems to hold returns in per cent; divide them by 100, or "
            'put "%" in the heading. For moves that are no returns, use the sign "pnl"'
        )
    return table


def _may_be_large_returns(table: Observations) -> np.ndarray:
    """Stresses, and the outcomes of a venture or an option, are large but lose 100% at most."""
    values = table.values
    if 0 < table.days_apart <= _MONTH:
        return np.zeros(values.shape[1], dtype=bool)
    many = len(values) >= patterns.TELLING_ROWS
    return (values.min(axis=0) >= -1) & (many | (values.max(axis=0) <= 1))


def is_headed_per_cent(table: Observations, j: int) -> bool:
    captions = table.sources[j].captions if table.sources else ()
    return any(map(says_per_cent, (table.headings[j], *captions)))


def _refuse_prices(table: Observations, holds: Holds) -> None:
    """Among returns, a steady interest rate in per cent looks like a low price."""
    positive = np.flatnonzero((table.values[-patterns.TELLING_ROWS :] > 0).all(axis=0)).tolist()
    priced = [j for j in positive if looks_like_prices(table, j)]
    for j in priced:
        plain = len(priced) == len(table.headings) or table.values[-1, j] > _SURELY_A_PRICE
        if heads_prices(table.headings[j]) or (holds == "returns" and plain):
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
