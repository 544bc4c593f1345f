"""Telling numbers that date or name a row from amounts."""

import re

import numpy as np

from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import SUMS_OF_MONEY, Column, Holds, Role
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.words import heading_words

# Oasis gives its summaries negative sample numbers.
_LOWEST_SAMPLE = -9
_MOST = 0.7
_MIDNIGHT = 24_00_00


def date_or_label(column: Column) -> Role:
    heading, numbers = column.heading, column.numbers
    timed = vocabulary.heads_time(heading) or vocabulary.heads_years(heading)
    named = vocabulary.names_an_id(heading) or vocabulary.heads_ids(heading)
    calendar = patterns.are_dates(numbers) or patterns.are_months(numbers)
    dated = len(numbers) > 0 and not named and (calendar or _are_unheaded_years(column))
    return Role.DATE if timed or dated else Role.LABEL


def _are_unheaded_years(column: Column) -> bool:
    """With or without decimals, as 1991.25."""
    numbers = column.numbers
    if column.heading or not patterns.are_years(numbers) or not patterns.is_monotone(numbers):
        return False
    return bool(np.diff(numbers).all() and np.ptp(numbers) < len(numbers))


def runs_as_announced(column: Column) -> bool:
    """Whether a column holds the dates, years, count or ids that its heading may announce."""
    heading, numbers = column.heading, column.numbers
    if len(numbers) < 2:
        return False
    if (vocabulary.heads_dates(heading) and patterns.are_dates(numbers)) or _are_unheaded_years(
        column
    ):
        return True
    timed, sure = vocabulary.heads_time(heading), vocabulary.ends_as_labels(heading) or not heading
    # Under "Index" or "T", numbers that count from 100 may as well be prices.
    if patterns.counts(numbers) and (
        sure or numbers.min() <= 1 or (timed and patterns.are_dates(numbers))
    ):
        return True
    if not patterns.are_whole(numbers):
        return False
    # Filtered rows have gaps in their ids, which still rise.
    ids = vocabulary.heads_ids(heading) and (np.diff(numbers) > 0).all()
    return bool(patterns.is_count(numbers) or ids or (timed and patterns.are_years(numbers)))


def role_of_codes(
    column: Column, columns: list[Column], leading: bool, holds: Holds | None
) -> Role | None:
    """Whole numbers, in any order and any column, that are what their heading says."""
    heading, numbers = column.heading, column.numbers
    if not len(numbers) or not patterns.are_whole(numbers):
        return None
    calendar = patterns.are_years(numbers) or patterns.are_months(numbers)
    if calendar and (vocabulary.heads_years(heading) or vocabulary.heads_labels(heading)):
        return date_or_label(column)
    counted = vocabulary.heads_counted_time(heading) and numbers.min() >= 0
    if counted or (vocabulary.heads_clock(heading) and _are_clock_times(column, columns)):
        return Role.DATE
    if vocabulary.names_an_id(heading) and numbers.min() >= _LOWEST_SAMPLE:
        return Role.LABEL
    running = leading and heading and calendar and len(numbers) > 4
    if (running and patterns.are_consecutive(numbers)) or _are_dates_by_values(
        column, columns, holds
    ):
        return Role.DATE
    if numbers.min() < 0 or _is_one_of_several_tickers(column, columns):
        return None
    return _role_under_a_loose_heading(column, columns, holds)


def _role_under_a_loose_heading(
    column: Column, columns: list[Column], holds: Holds | None
) -> Role | None:
    """Words such as Hour, Run and Contract, which may also name amounts."""
    heading, numbers = column.heading, column.numbers
    if largest := vocabulary.largest_date_part(heading):
        parts = any(vocabulary.heads_years(other.heading) for other in columns)
        dated = parts or not heading.isupper()
        return Role.DATE if numbers.max() <= largest and dated else None
    if holds == "prices":
        return Role.LABEL if vocabulary.heads_series(heading) and _are_tickers(column) else None
    counting = vocabulary.heads_trials(heading) or vocabulary.heads_simulated_years(heading)
    from_one = numbers.min() <= 1 and patterns.is_monotone(numbers)
    if counting and (from_one or patterns.is_count(numbers)):
        return date_or_label(column)
    return Role.LABEL if _are_identifiers(column, columns) else None


def _are_dates_by_values(column: Column, columns: list[Column], holds: Holds | None) -> bool:
    """Under a heading that we do not know. A price may well stay between 1,950 and 2,050."""
    heading, numbers = column.heading, column.numbers
    if vocabulary.is_caption(heading) or vocabulary.heads_ids(heading):
        return False
    dated = patterns.run_like_dates(numbers)
    dated = dated or (holds in SUMS_OF_MONEY and patterns.scatter_like_years(numbers))
    return dated and any(other.heading for other in columns)


def _are_identifiers(column: Column, columns: list[Column]) -> bool:
    """The less a heading says, the more the numbers must look assigned and not measured."""
    heading, numbers = column.heading, column.numbers
    if heading_words(heading)[-1:] in (("id",), ("#",)):
        return True
    either = vocabulary.heads_codes_or_amounts(heading)
    if not (either or vocabulary.heads_ids(heading) or vocabulary.may_head_codes(heading)):
        return False
    others = [other for other in columns if other is not column and len(other.numbers)]
    beside_decimals = not all(patterns.are_whole(other.numbers) for other in others)
    beside_money = any(vocabulary.is_caption(other.heading) for other in others)
    coded = patterns.are_codes(numbers, 3 if beside_decimals else 6)
    if either:
        return beside_money and (patterns.are_alike(numbers) or (coded and _is_dense(numbers)))
    # "Motor NO" is a line in Norway, and small numbers may be counts.
    if vocabulary.heads_ids(heading) and not heading.endswith("NO") and numbers.min() >= 1000:
        return True
    if vocabulary.may_name_a_line(heading):
        return coded and (beside_money or _is_dense(numbers))
    return coded or (beside_money and _have_one_length(numbers))


def _are_clock_times(column: Column, columns: list[Column]) -> bool:
    """Timestamps, or times of day written like 93000 just after the dates."""
    numbers, at = column.numbers, columns.index(column)
    after_dates = (
        at > 0 and columns[at - 1].role == Role.DATE and vocabulary.heads_labels(column.heading)
    )
    return patterns.are_timestamps(numbers) or (
        after_dates and 0 <= numbers.min() <= numbers.max() < _MIDNIGHT
    )


def _are_tickers(column: Column) -> bool:
    """A few numbers that each stand in about as many rows."""
    sizes = column.group_sizes()
    return column.repeats and sizes.min() > max(1, sizes.max() / 2)


def _have_one_length(numbers: np.ndarray) -> bool:
    """Amounts in whole units have zeros, round figures or a wider spread."""
    if len(numbers) < 6 or numbers.min() < patterns.LONG_CODE:
        return False
    digits = np.floor(np.log10(numbers))
    return bool((digits == digits.max()).mean() >= _MOST and patterns.are_unrounded(numbers))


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


def may_be_labels(column: Column) -> bool:
    heading, numbers = column.heading, column.numbers
    if len(numbers) < 2 or not patterns.are_whole(numbers):
        return False
    return not heading or vocabulary.ends_as_labels(heading) or patterns.counts(numbers)
