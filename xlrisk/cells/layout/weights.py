"""Columns that say how likely each row is, which must not pass for amounts."""

import numpy as np

from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Column, Role, with_role
from xlrisk.cells.text import vocabulary

# An event's rate is this many times smaller than its loss, at the least.
_RATE_TO_LOSS = 100


def mark_weights(columns: list[Column]) -> None:
    """A risk may be called Rate, so the values must be chances or rates beside real amounts."""
    for column in columns:
        if vocabulary.heads_return_periods(column.heading) and _are_return_periods(column):
            column.role, column.fault, column.inferred = Role.WEIGHT, "", True
    amounts = [column for column in with_role(columns, Role.AMOUNT) if len(column.numbers)]
    events = any(vocabulary.heads_events(c.heading) for c in with_role(columns, Role.LABEL))
    for column in amounts if len(amounts) > 1 else ():
        chances = vocabulary.heads_chances(column.heading)
        if not (chances or vocabulary.heads_rates(column.heading)) or column.numbers.min() < 0:
            continue
        numbers, others = column.numbers, [other for other in amounts if other is not column]
        if chances and np.isclose(numbers.sum(), (1, 100), rtol=0.01).any():
            column.role = Role.WEIGHT
            continue
        losses = any(vocabulary.heads_losses(other.heading) for other in others)
        small = _RATE_TO_LOSS * numbers.mean() < max(np.abs(c.numbers).mean() for c in others)
        even = chances and np.ptp(numbers) == 0
        plain = losses or not vocabulary.may_name_a_risk(column.heading)
        fractions = 0 < np.median(numbers) < 1
        if (fractions and (even or events or (small and plain))) or (events and small and losses):
            column.role, column.inferred = Role.WEIGHT, True


def _are_return_periods(column: Column) -> bool:
    numbers = column.numbers
    return (
        len(numbers) > 2
        and numbers.min() >= 1
        and numbers.max() > 2 * numbers.min()
        and patterns.is_monotone(numbers)
    )
