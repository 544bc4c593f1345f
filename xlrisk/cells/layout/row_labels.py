"""The leading columns of a data table that label its rows, and the order in time they give."""

import dataclasses
import re
from typing import NoReturn

import numpy as np

from xlrisk.cells.layout.frame import Frame
from xlrisk.cells.layout.grid import Grid, Kind, quoted
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import date_readings, is_date, spelt_dates
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

# With fewer rows, a column of losses may well count 1, 2, 3 by chance.
_AMBIGUOUS_FROM_ROWS = 20
_MOST = 0.7
_YEARS = (1900, 2200)
_SERIAL_DATES = (7_000, 80_000)
_COMPACT_DATES = (1900_01_01, 2200_01_01)
_UNREAD_AMOUNT = re.compile(
    r"[-+(]?\D{0,4}\d+[.,]\d+\D{0,5}|[-+]?[\d ,.]+(?:[kmKM]|bn|kr\.?|EUR|USD|GBP|CHF|DKK)"
    r"|(?:kr\.?|EUR|USD|GBP|CHF|DKK) ?[-+]?[\d ,.]+"
)


@dataclasses.dataclass(frozen=True)
class Chronology:
    """`disorder` is the refusal for a function that needs the rows in order of time."""

    times: Floats | None = None
    newest_first: bool = False
    disorder: str = ""

    def names(self) -> list[str] | None:
        """The times as labels, by which the rows of two arguments can be matched."""
        if self.times is None:
            return None
        if _are_within(self.times, _SERIAL_DATES):
            return spelt_dates(self.times)
        return [f"{time:.12g}" for time in self.times]


def refuse_unheaded_labels(argument: str, numbers: Floats) -> None:
    """With no header, dates or running numbers cannot be told from a position's values."""
    if numbers.shape[1] > 1 and len(numbers) >= _AMBIGUOUS_FROM_ROWS and _counts(numbers[:, 0]):
        raise InputError(
            f"{argument}: column 1 looks like dates or running numbers, but with no header that "
            'is ambiguous; leave it out, or select a header row that names it ("Date", "Scenario" '
            "or the position's name)"
        )


def split_label_columns(frame: Frame) -> tuple[Frame, list[tuple[str, Grid]]]:
    """The frame without its label columns, and those columns, each with its heading."""
    columns = [
        (heading, frame.margin.take(columns=slice(j, j + 1)))
        for j, heading in enumerate(frame.margin_headings)
    ]
    for heading, column in columns:
        _refuse_lost_position(heading, column)
    while frame.body.shape[1] > 1 and (j := _next_label_column(frame)) is not None:
        frame = frame.with_labels_in(j)
        columns.append((frame.margin_headings[0], frame.margin))
    columns = [(heading, column) for heading, column in columns if column.filled.any()]
    if columns:
        _refuse_times_across(frame, *columns[0])
        _refuse_odd_end_row(columns[0][1], all(frame.headings))
    return frame, columns


def read_chronology(columns: list[tuple[str, Grid]]) -> Chronology:
    """From the first column of dates, else of days, years or the like."""
    counted = Chronology()
    for heading, column in columns:
        cells = [column.cell(i, 0) for i in range(len(column.rows))]
        numbers = column.numbers[:, 0]
        dated = any(map(is_date, (cells[0], cells[-1]))) or _are_dates(numbers)
        if dated or vocabulary.heads_dates(heading):
            return _by_dates(column, date_readings(cells, numbers))
        # One year throughout leaves the order to the months.
        if not vocabulary.heads_time(heading) or (numbers == numbers[0]).all():
            continue
        if _are_within(numbers, _YEARS):
            return _by_dates(column, [numbers])
        if counted.times is None and _is_monotone(numbers):
            counted = Chronology(numbers, bool(numbers[0] > numbers[-1]))
    return counted


def _by_dates(column: Grid, readings: list[Floats]) -> Chronology:
    if not readings:
        unread = (i for i, kind in enumerate(column.kinds[:, 0]) if kind != Kind.NUMBER)
        i = next((i for i in unread if not is_date(column.cell(i, 0))), 0)
        return Chronology(
            disorder=f"{column.place(i, 0)} ({quoted(column.text(i, 0))}) is no date in the "
            "form of the others, so the order of the rows is unknown; store them all as dates"
        )
    ordered = [times for times in readings if _is_monotone(times)]
    directions = {bool(times[0] > times[-1]) for times in ordered}
    if len(directions) == 1:
        return Chronology(ordered[0], directions.pop())
    if directions:
        return Chronology(
            disorder=f"{column.argument}: the order of the dates is ambiguous, as day and month "
            "may be either way round; store them as dates, not text"
        )
    steps = np.diff(readings[0])
    i = int((steps * np.sign(np.sign(steps).sum() + 0.5) < 0).argmax()) + 1
    disorder = f"{column.place(i, 0)} is a date out of order; sort the rows by date"
    return Chronology(readings[0], disorder=disorder)


def _next_label_column(frame: Frame) -> int | None:
    if _first_column_labels(frame):
        return 0
    # Further right a column needs both the heading and the look: DAY and ID are also tickers.
    for j, heading in enumerate(frame.headings[1:], 1):
        if vocabulary.ends_as_labels(heading) or vocabulary.heads_dates(heading):
            unvalued = vocabulary.heads_labels(heading) or vocabulary.heads_dates(heading)
            if (unvalued and not frame.body.valued[:, j].any()) or _fits_heading(frame, j):
                return j
    return None


def _first_column_labels(frame: Frame) -> bool:
    body, heading = frame.body, frame.headings[0]
    first, headed = body.numbers[:, 0], any(frame.headings[1:])
    numbered = first[~np.isnan(first)]
    dates = any(is_date(body.cell(i, 0)) for i in np.flatnonzero(np.isnan(first))[:3])
    if dates and _are_dates(numbered):
        return True
    if headed and vocabulary.heads_labels(heading):
        if (numbered % 1).any() and not (_is_monotone(numbered) or _are_dates(numbered)):
            _refuse_doubtful_labels(frame, 0)
        return True
    if vocabulary.may_head_labels(heading) or (headed and not heading):
        return _fits_heading(frame, 0)
    if not headed:
        refuse_unheaded_labels(body.argument, body.numbers)
    elif len(first) >= _AMBIGUOUS_FROM_ROWS and _are_dates(first) and _counts(first):
        raise InputError(
            f"{body.argument}: the column headed {quoted(heading)} looks like dates, which is "
            'ambiguous; head it "Date", or move it right if it is a position'
        )
    return False


def _fits_heading(frame: Frame, j: int) -> bool:
    """Whether a column holds the dates, years, count or ids that its heading may announce.

    They may be in any order. Whole numbers that could be either labels or amounts are refused.
    """
    heading, numbers = frame.headings[j], frame.body.numbers[:, j]
    numbers = numbers[~np.isnan(numbers)]
    if len(numbers) < 2:
        return False
    if vocabulary.heads_dates(heading) and _are_dates(numbers):
        return True
    counts, announced = _counts(numbers), vocabulary.ends_as_labels(heading) or not heading
    timed = vocabulary.heads_time(heading)
    # Under "Index" or "T", numbers that count from 100 may as well be prices.
    if counts and (announced or numbers.min() <= 1 or (timed and _are_dates(numbers))):
        return True
    if (numbers % 1).any():
        return False
    shuffled_count = numbers.min() in (0, 1) and (np.diff(np.sort(numbers)) == 1).all()
    # Filtered rows have gaps in their ids, which still rise.
    ids = vocabulary.heads_ids(heading) and (np.diff(numbers) > 0).all()
    if shuffled_count or ids or (timed and _are_within(numbers, _YEARS)):
        return True
    if counts or announced:
        _refuse_doubtful_labels(frame, j)
    return False


def _refuse_doubtful_labels(frame: Frame, j: int) -> NoReturn:
    heading = frame.headings[j]
    headed = f"headed {quoted(heading)}" if heading else "with no heading"
    raise InputError(
        f"{frame.body.column_place(j)}, {headed}, may hold labels or amounts, which is ambiguous; "
        "leave it out, or give it a position's name"
    )


def _refuse_lost_position(heading: str, column: Grid) -> None:
    """A first position whose every cell is blank or unreadable must not pass for labels."""
    if vocabulary.ends_as_labels(heading) or vocabulary.heads_dates(heading):
        return
    if heading and not column.filled.any():
        column.refuse(0, 0)
    texts = [column.text(i, 0) for i in np.flatnonzero(column.filled)[:_AMBIGUOUS_FROM_ROWS]]
    unread = [
        vocabulary.is_missing(t) or (_UNREAD_AMOUNT.fullmatch(t) and not is_date(t)) for t in texts
    ]
    if texts and all(unread):
        column.refuse(column.filled.argmax(), 0)


def _refuse_times_across(frame: Frame, heading: str, labels: Grid) -> None:
    """In a table on its side, "Date" names the header and not the column under it."""
    timed = all(text.isdigit() or is_date(text) for text in frame.headings)
    if timed and vocabulary.heads_time(heading) and not _is_ordinal(labels, 0):
        raise InputError(
            f"{labels.argument}: its {quoted(heading)} runs along the header, but each row must be "
            "one observation; give the table to TRANSPOSE first"
        )


def _is_ordinal(labels: Grid, i: int) -> bool:
    return labels.kinds[i, 0] == Kind.NUMBER or is_date(labels.cell(i, 0))


def _refuse_odd_end_row(labels: Grid, headed: bool) -> None:
    """A first or last row that is labelled unlike the rest is a header or a summary, not data."""
    height = len(labels.rows)
    sample = range(0, height, -(-height // _AMBIGUOUS_FROM_ROWS))
    mostly_filled = labels.filled.mean() > _MOST
    mostly_ordinal = np.mean([_is_ordinal(labels, i) for i in sample]) > _MOST
    for i in (0, height - 1):
        # Under a header, the first row may well be "Base" above scenarios 1, 2, 3.
        named = mostly_ordinal and not _is_ordinal(labels, i) and (i > 0 or not headed)
        if named or (mostly_filled and not labels.filled[i, 0]):
            shown = quoted(labels.cell(i, 0)) if labels.filled[i, 0] else "blank"
            mend = "leave it out" if i else 'if it is the header, write "Date" or "Name" there'
            raise InputError(
                f"{labels.place(i, 0)} is {shown}, unlike the labels of the other rows, so its row "
                f"may be no data; label it as they are, or {mend}"
            )


def _counts(column: Floats) -> bool:
    """Whether a column runs like row numbers, years or dates."""
    # The first rows settle it for nearly all real data, without a pass over the rest.
    for part in (column[:_AMBIGUOUS_FROM_ROWS], column):
        steps = np.diff(part)
        if not _is_monotone(part) or (np.abs(steps - np.round(steps)) > 1e-6).any():
            return False
    running = column[0] % 1 == 0 and column.min() >= 0 and np.median(np.abs(steps)) == 1
    if running and steps.all():
        return True
    return _are_dates(column) and column[0] != column[-1] and np.median(np.abs(steps)) <= 366


def _are_dates(numbers: Floats) -> bool:
    return _are_within(numbers, _SERIAL_DATES) or _are_within(numbers, _COMPACT_DATES)


def _are_within(numbers: Floats, span: tuple[int, int]) -> bool:
    return bool(((numbers >= span[0]) & (numbers <= span[1])).all())


def _is_monotone(numbers: Floats) -> bool:
    steps = np.diff(numbers)
    return bool((steps >= 0).all() or (steps <= 0).all())
