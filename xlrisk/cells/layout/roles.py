"""The one step that gives every column a role, from its heading and its values together."""

import re
from string import digits

import numpy as np

from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Column, Holds, Role, columns_of, with_role
from xlrisk.cells.layout.frame import Frame
from xlrisk.cells.layout.grid import Kind
from xlrisk.cells.layout.identifiers import (
    date_or_label,
    may_be_labels,
    role_of_codes,
    runs_as_announced,
)
from xlrisk.cells.layout.patterns import TELLING_ROWS
from xlrisk.cells.layout.quotes import keep_closing_prices, name_from_upper_rows
from xlrisk.cells.layout.totals import mark_headed_total, mark_unheaded_total
from xlrisk.cells.layout.weights import mark_weights
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import date_part, is_date, is_period

UNHEADED_LABELS = (
    "column 1 looks like dates or running numbers, but with no header that is ambiguous; leave it "
    'out, or select a header row that names it ("Date", "Scenario" or the position\'s name)'
)
_UNREAD_AMOUNT = re.compile(
    r"[-+(]?\D{0,4}\d+[.,]\d+\D{0,5}|[-+]?[\d ,.]+ ?(?:[kmKM]|bn|kr\.?|EUR|USD|GBP|CHF|DKK)"
    r"|(?:kr\.?|EUR|USD|GBP|CHF|DKK) ?[-+]?[\d ,.]+"
)


def assign_roles(
    frame: Frame, holds: Holds | None, summed: bool, width: int | None = None
) -> list[Column]:
    """The frame's columns with their roles. It never refuses: a column carries its own fault.

    `summed` says that the caller adds the amounts up, and `width` how many it has exposures for.
    """
    columns = columns_of(frame)
    valued = {column for column in columns if column.is_numeric or column.cells.valued.any()}
    last_headed = max((j for j, column in enumerate(columns) if column.heading), default=0)
    leading, left = True, len(valued)
    for j, column in enumerate(columns):
        if column not in valued:
            column.role = _role_of_texts(column)
        elif vocabulary.names_a_position(column.heading):
            leading = False
        # The last column of numbers is the data, whatever it looks like.
        elif left > 1:
            column.role = _role_of_numbers(column, columns, leading, j < last_headed, holds)
            leading &= column.role != Role.AMOUNT
            left -= column.role != Role.AMOUNT
    if holds == "prices":
        keep_closing_prices(columns)
    name_from_upper_rows(with_role(columns, Role.AMOUNT))
    if summed:
        mark_weights(columns)
    mark_headed_total(frame.body, with_role(columns, Role.AMOUNT))
    if summed:
        mark_unheaded_total(frame.body, with_role(columns, Role.AMOUNT))
    _yield_to_exposures(columns, width)
    return columns


def looks_unheaded_labels(numbers: np.ndarray) -> bool:
    """With no header, dates or running numbers cannot be told from a position's values."""
    return len(numbers) >= TELLING_ROWS and patterns.counts(numbers)


def _role_of_texts(column: Column) -> Role:
    """A position whose every cell is blank or unreadable must not pass for labels."""
    heading, filled = column.heading, np.flatnonzero(column.cells.filled)
    cells = [column.cells.cell(i, 0) for i in (*filled[:TELLING_ROWS], *filled[-1:])]
    if cells and sum(map(is_period, cells)) > len(cells) / 2 and not _are_unread_amounts(cells):
        return Role.DATE
    if vocabulary.heads_dates(heading) or (cells and all(date_part(c) is not None for c in cells)):
        return Role.DATE if cells else Role.REMARK
    announced = vocabulary.ends_as_labels(heading) or vocabulary.names_an_id(heading)
    # Such as "Week 7", or "W7" under "Week".
    if cells and str(cells[-1])[-1].isdigit():
        counted = all(vocabulary.is_unit_of_time(str(c).rstrip(digits)) for c in cells)
        if counted or (announced and vocabulary.heads_time(heading)):
            return Role.DATE
    if vocabulary.heads_remarks(heading) or (not cells and (announced or not heading)):
        return Role.REMARK
    if not announced and _are_unread_amounts(cells):
        return Role.AMOUNT
    return Role.LABEL if column.index is None or len(filled) == len(column.values) else Role.REMARK


def _are_unread_amounts(cells: list[object]) -> bool:
    return all(
        vocabulary.is_missing(text) or (_UNREAD_AMOUNT.fullmatch(text) and not is_date(text))
        for text in map(str, cells)
    )


def _role_of_numbers(
    column: Column, columns: list[Column], leading: bool, headed: bool, holds: Holds | None
) -> Role:
    """`leading` says that no amount stands to its left, where labels need less evidence, and
    `headed` that a column to its right has a heading."""
    heading = column.heading
    if not column.is_numeric and (role := _role_of_mixed(column, leading)):
        return role
    if leading and headed and vocabulary.heads_labels(heading):
        numbers = column.numbers
        ordered = patterns.is_monotone(numbers) or patterns.are_dates(numbers)
        return (
            date_or_label(column) if patterns.are_whole(numbers) or ordered else _ambiguous(column)
        )
    announced = vocabulary.ends_as_labels(heading) or vocabulary.heads_dates(heading)
    announced |= leading and (vocabulary.may_head_labels(heading) or (headed and not heading))
    if announced and runs_as_announced(column):
        return date_or_label(column)
    if role := role_of_codes(column, columns, leading, holds):
        column.inferred = True
        return role
    if announced and may_be_labels(column):
        return _ambiguous(column)
    if leading and not announced and looks_unheaded_labels(column.values):
        _fault_unannounced_dates(column, headed)
    return Role.AMOUNT


def _role_of_mixed(column: Column, leading: bool) -> Role | None:
    """A column in which not every cell is a number."""
    cells, kinds = column.cells, column.cells.kinds[:, 0]
    others = np.flatnonzero(cells.filled[:, 0] & (kinds != Kind.NUMBER))
    mostly = len(others) > len(column.numbers)
    dated = any(is_date(cells.cell(i, 0)) for i in others[:3])
    if dated and patterns.are_dates(column.numbers) and (leading or mostly):
        return Role.DATE
    flags = len(others) > 0 and all(isinstance(cells.cell(i, 0), bool) for i in others[:9])
    if (flags and not len(column.numbers)) or (vocabulary.heads_remarks(column.heading) and mostly):
        return Role.REMARK
    worded = (kinds == Kind.TEXT).any() and not cells.valued[kinds != Kind.NUMBER].any()
    return Role.LABEL if worded and vocabulary.names_an_id(column.heading) else None


def _ambiguous(column: Column) -> Role:
    column.fault = (
        f"{column.place} may hold labels or amounts, which is ambiguous; leave it out, or give it "
        "a position's name"
    )
    return Role.AMOUNT


def _fault_unannounced_dates(column: Column, headed: bool) -> None:
    if not headed:
        column.fault = f"{column.cells.argument}: {UNHEADED_LABELS}"
    elif patterns.are_dates(column.numbers):
        column.fault = (
            f'{column.cells.argument}: the column headed "{column.heading}" looks like dates, '
            'which is ambiguous; head it "Date", or move it right if it is a position'
        )


def _yield_to_exposures(columns: list[Column], width: int | None) -> None:
    inferred = [c for c in columns if c.inferred and c.is_numeric]
    others = [c for c in with_role(columns, Role.AMOUNT) if c not in inferred]
    if width == len(others) + len(inferred):
        for column in inferred:
            column.role, column.fault = Role.AMOUNT, ""
