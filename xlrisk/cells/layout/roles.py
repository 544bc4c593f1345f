"""The one step that gives every column a role, from its heading and its values together."""

import re

import numpy as np

from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Column, Holds, Role, columns_of, with_role
from xlrisk.cells.layout.frame import Frame
from xlrisk.cells.layout.grid import Kind
from xlrisk.cells.layout.patterns import TELLING_ROWS
from xlrisk.cells.layout.quotes import keep_closing_prices, name_from_upper_rows
from xlrisk.cells.layout.totals import mark_headed_total, mark_unheaded_total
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
# An event's rate is this many times smaller than its loss, at the least.
_RATE_TO_LOSS = 100


def assign_roles(
    frame: Frame, holds: Holds | None, summed: bool, width: int | None = None
) -> list[Column]:
    """The frame's columns with their roles. It never refuses: a column carries its own fault.

    `summed` says that the caller adds the amounts up, and `width` how many it has exposures for.
    """
    columns = columns_of(frame)
    valued = [column for column in columns if column.is_numeric or column.cells.valued.any()]
    leading, left = True, len(valued)
    for column in columns:
        if column not in valued:
            column.role = _role_of_texts(column)
        elif vocabulary.names_a_position(column.heading):
            leading = False
        # The last column of numbers is the data, whatever it looks like.
        elif left > 1:
            column.role = _role_of_numbers(column, columns, leading, holds)
            leading &= column.role != Role.AMOUNT
            left -= column.role != Role.AMOUNT
    if holds == "prices":
        keep_closing_prices(columns)
    name_from_upper_rows(with_role(columns, Role.AMOUNT))
    if summed:
        _mark_weights(columns)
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
    if announced and vocabulary.heads_time(heading) and cells and str(cells[-1])[-1].isdigit():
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
    column: Column, columns: list[Column], leading: bool, holds: Holds | None
) -> Role:
    """`leading` says that no amount stands to its left, where labels need less evidence."""
    heading = column.heading
    headed = any(other.heading for other in columns[columns.index(column) + 1 :])
    if not column.is_numeric and (role := _role_of_mixed(column, leading)):
        return role
    if leading and headed and vocabulary.heads_labels(heading):
        numbers = column.numbers
        ordered = patterns.is_monotone(numbers) or patterns.are_dates(numbers)
        return _labels(column) if patterns.are_whole(numbers) or ordered else _ambiguous(column)
    announced = vocabulary.ends_as_labels(heading) or vocabulary.heads_dates(heading)
    announced |= leading and (vocabulary.may_head_labels(heading) or (headed and not heading))
    if announced and _runs_as_announced(column):
        return _labels(column)
    if role := _role_of_codes(column, columns, leading, holds):
        column.inferred = True
        return role
    if announced and _may_be_labels(column):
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


def _labels(column: Column) -> Role:
    heading, numbers = column.heading, column.numbers
    timed = vocabulary.heads_time(heading) or vocabulary.heads_years(heading)
    named = vocabulary.names_an_id(heading) or vocabulary.heads_ids(heading)
    dated = len(numbers) > 0 and patterns.are_dates(numbers) and not named
    return Role.DATE if timed or dated else Role.LABEL


def _runs_as_announced(column: Column) -> bool:
    """Whether a column holds the dates, years, count or ids that its heading may announce."""
    heading, numbers = column.heading, column.numbers
    if len(numbers) < 2:
        return False
    if vocabulary.heads_dates(heading) and patterns.are_dates(numbers):
        return True
    timed, sure = vocabulary.heads_time(heading), vocabulary.ends_as_labels(heading) or not heading
    # Under "Index" or "T", numbers that count from 100 may as well be prices.
    if patterns.counts(numbers) and (
        sure or numbers.min() <= 1 or (timed and patterns.are_dates(numbers))
    ):
        return True
    if not patterns.are_whole(numbers):
        return False
    shuffled_count = numbers.min() in (0, 1) and (np.diff(np.sort(numbers)) == 1).all()
    # Filtered rows have gaps in their ids, which still rise.
    ids = vocabulary.heads_ids(heading) and (np.diff(numbers) > 0).all()
    return bool(shuffled_count or ids or (timed and patterns.are_years(numbers)))


def _role_of_codes(
    column: Column, columns: list[Column], leading: bool, holds: Holds | None
) -> Role | None:
    """Whole numbers, in any order and any column, that are what their heading says."""
    heading, numbers = column.heading, column.values[:TELLING_ROWS]
    if (numbers % 1 > 0).any() or not len(numbers := column.numbers):
        return None
    if not patterns.are_whole(numbers):
        return None
    calendar = patterns.are_years(numbers) or patterns.are_months(numbers)
    if calendar and (vocabulary.heads_years(heading) or vocabulary.heads_labels(heading)):
        return _labels(column)
    if leading and heading and len(numbers) > 4 and calendar and patterns.are_consecutive(numbers):
        return Role.DATE
    if vocabulary.heads_clock(heading) and _are_clock_times(column, columns):
        return Role.DATE
    if vocabulary.heads_counted_time(heading) and numbers.min() >= 0:
        return Role.DATE
    if vocabulary.names_an_id(heading) and numbers.min() >= -9:  # Oasis has samples -1 to -5
        return Role.LABEL
    if numbers.min() < 0 or _is_one_of_several_tickers(column, columns):
        return None
    if largest := vocabulary.largest_date_part(heading):
        return Role.DATE if numbers.max() <= largest else None
    if vocabulary.heads_ids(heading) and _numbers_rows(column):
        return Role.LABEL
    if holds == "prices":
        return None
    beside_money = any(
        other is not column and vocabulary.is_caption(other.heading) and other.cells.valued.any()
        for other in columns
    )
    if vocabulary.may_head_codes(heading) and (patterns.are_codes(numbers) or beside_money):
        return Role.LABEL if patterns.are_codes(numbers) or _are_mostly_distinct(numbers) else None
    either = vocabulary.heads_codes_or_amounts(heading) and beside_money
    return Role.LABEL if either and patterns.are_codes(numbers) and _is_dense(numbers) else None


def _are_clock_times(column: Column, columns: list[Column]) -> bool:
    """Timestamps, or times of day written like 93000 just after the dates."""
    numbers, at = column.numbers, columns.index(column)
    after_dates = (
        at > 0 and columns[at - 1].role == Role.DATE and vocabulary.heads_labels(column.heading)
    )
    return patterns.are_timestamps(numbers) or (
        after_dates and 0 <= numbers.min() <= numbers.max() < 240_000
    )


def _numbers_rows(column: Column) -> bool:
    """Whether "... number" or "... no" holds identifiers, and not how many there were."""
    word = vocabulary.heading_words(column.heading)[-1]
    return word in ("id", "#") or column.numbers.min() > 0


def _are_mostly_distinct(numbers: np.ndarray) -> bool:
    """Amounts in whole units have zeros, round figures or a far wider spread."""
    unround = (numbers % 10 > 0).mean() > 0.5
    return bool(numbers.min() >= 1000 and unround and numbers.max() < 10 * np.median(numbers))


def _is_dense(numbers: np.ndarray) -> bool:
    return bool(np.ptp(numbers) < 0.1 * numbers.min() or patterns.counts(numbers))


def _is_one_of_several_tickers(column: Column, columns: list[Column]) -> bool:
    """NO and ID are also countries, and DAY and KEY shares."""

    def code(heading: str) -> str:
        return "".join(re.findall(r"\b[A-Z]{1,5}$", heading))

    return 0 < len(code(column.heading)) <= 3 and any(
        code(other.heading)
        and not vocabulary.is_caption(code(other.heading))
        and not vocabulary.may_head_labels(other.heading)
        and not vocabulary.largest_date_part(other.heading)
        for other in columns
        if other is not column
    )


def _may_be_labels(column: Column) -> bool:
    heading, numbers = column.heading, column.numbers
    if len(numbers) < 2 or not patterns.are_whole(numbers):
        return False
    return not heading or vocabulary.ends_as_labels(heading) or patterns.counts(numbers)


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


def _mark_weights(columns: list[Column]) -> None:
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
        if 0 < np.median(numbers) < 1 and (even or events or (small and (losses or chances))):
            column.role, column.inferred = Role.WEIGHT, True


def _are_return_periods(column: Column) -> bool:
    numbers = column.numbers
    return len(numbers) > 2 and numbers.min() >= 1 and patterns.is_monotone(numbers)


def _yield_to_exposures(columns: list[Column], width: int | None) -> None:
    inferred = [c for c in columns if c.inferred and c.is_numeric]
    others = [c for c in with_role(columns, Role.AMOUNT) if c not in inferred]
    if width == len(others) + len(inferred):
        for column in inferred:
            column.role, column.fault = Role.AMOUNT, ""
