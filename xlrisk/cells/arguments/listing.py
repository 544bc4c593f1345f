"""A listing with a row an event or claim, whose columns are chosen by their headings."""

import re
from dataclasses import dataclass

import numpy as np

from xlrisk.cells.arguments.scalars import read_text
from xlrisk.cells.blocks import as_rows, is_skipped
from xlrisk.cells.checks.labels import refuse_subtotal_rows
from xlrisk.cells.checks.refusals import refuse_misfits
from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Column
from xlrisk.cells.layout.frame import Frame
from xlrisk.cells.layout.grid import Grid, Kind, quoted, read_grid
from xlrisk.cells.layout.joining import combined_groups
from xlrisk.cells.layout.observations import Observations
from xlrisk.cells.layout.summary_rows import without_footnotes
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import date_readings, is_period, years_of
from xlrisk.cells.text.words import label_key
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_factors
from xlrisk.risk.types import Floats

_DEEPEST_HEADER = 50
_LISTED_HEADINGS = 8
_MOST_CLASSES = 50


@dataclass(frozen=True)
class Listing:
    """An entry for each amount: its period, and its line as an index into `names`.

    `stated_periods` is the number of periods that a column of their weights implies.
    """

    periods: Floats
    amounts: Floats
    lines: np.ndarray
    names: list[str]
    calendar: bool
    stated_periods: int | None


def read_listing(cells: Cells, period: Cells, amount: Cells, line: Cells) -> Listing:
    grid = read_grid("listing", as_rows("listing", cells)).trimmed()
    if grid.shape[0] < 2:
        if grid.valued.any():
            grid.require_numbers()
        raise InputError("listing: has no rows under a header; select the header and the events")
    wanted = read_text("period", period)
    named = read_grid("amount", as_rows("amount", amount)).trimmed()
    headings = [named.text(i, j) for i, j in np.argwhere(named.filled)]
    columns = _columns_under(grid, [wanted, *headings])
    dates = _headed(columns, "period", wanted)
    sums = [_headed(columns, "amount", heading) for heading in headings]
    split = None if is_skipped(line) else _headed(columns, "line", read_text("line", line))
    if split and len(sums) > 1:
        raise InputError("line: cannot split several amounts; give one amount, or no line")
    if len({dates, split, *sums}) < len(sums) + 2:
        raise InputError("period, amount and line: name the same column twice; give each its own")
    others = [column for column in columns if column not in (dates, split, *sums)]
    _refuse_mixtures(others, dates, any(vocabulary.heads_samples(c.heading) for c in columns))
    _refuse_triangle(others, sums)
    refuse_subtotal_rows([column for column in columns if not column.is_numeric], sums[0])
    amounts = np.column_stack([column.cells.require_numbers() for column in sums])
    refuse_misfits(Observations("listing", amounts, sources=tuple(sums)), "claims")
    periods, calendar = _periods_in(dates)
    if split:
        lines, names = _lines_in(split)
    else:
        lines, names = np.tile(np.arange(len(sums)), len(periods)), [c.heading for c in sums]
    repeated = np.repeat(periods, len(sums))
    return Listing(repeated, amounts.ravel(), lines, names, calendar, _stated_periods(columns))


def _columns_under(grid: Grid, wanted: list[str]) -> list[Column]:
    """The columns under the row that has most of the wanted headings, without a Total row."""
    keys = set(map(label_key, wanted))

    def merit(i: int) -> tuple[int, int]:
        found = keys.intersection(map(label_key, grid.row_texts(i)))
        return len(found), int((grid.kinds[i] == Kind.TEXT).sum())

    top = max(range(min(grid.shape[0] - 1, _DEEPEST_HEADER)), key=merit)
    below = grid.take(slice(top + 1, None))
    body = without_footnotes(Frame(below, below.take(columns=slice(0)), (), ())).body
    last = [text for text in body.row_texts(len(body.rows) - 1) if text]
    incomplete = len(last) < body.take(slice(1)).filled.sum()
    if len(body.rows) > 1 and vocabulary.is_total(last[0]) and (incomplete or len(last) == 2):
        body = body.take(slice(-1))
    return [
        Column(heading, (), body.take(columns=slice(j, j + 1)), j)
        for j, heading in enumerate(grid.row_texts(top))
    ]


def _headed(columns: list[Column], argument: str, heading: str) -> Column:
    key = label_key(heading)
    found = [column for column in columns if label_key(column.heading) == key]
    if len(found) > 1:
        raise InputError(
            f"{argument}: {quoted(heading)} heads two columns of the listing; keep one"
        )
    if not found:
        known = [quoted(column.heading) for column in columns if column.heading]
        listed = ", ".join(known[:_LISTED_HEADINGS]) + ", ..." * (len(known) > _LISTED_HEADINGS)
        raise InputError(
            f"{argument}: {quoted(heading)} is no heading of the listing; give one of {listed}"
        )
    return found[0]


def _refuse_mixtures(others: list[Column], periods: Column, modelled: bool) -> None:
    """Rows that give the same losses again: other samples, a total, or net beside gross."""
    for column in others:
        # Oasis's "type" parts the mean losses from the sampled ones.
        typed = modelled and column.is_numeric and column.heading.lower() == "type"
        sampled = typed or vocabulary.heads_samples(column.heading)
        # Each trial of a projection has the same years again.
        if vocabulary.heads_trials(column.heading) and column.repeats:
            sampled |= combined_groups([periods, column]).max() > periods.groups.max()
        if not sampled and (column.cells.kinds != Kind.TEXT).any():
            continue
        if not column.groups.any() or (not sampled and column.groups.max() > _MOST_CLASSES):
            continue
        names = column.group_names()
        if sampled or vocabulary.overlap(names):
            raise InputError(
                f"{column.place} mixes {quoted(names[0])}, {quoted(names[1])}"
                f"{', ...' * (len(names) > 2)}, which would count losses twice; keep the rows of "
                "one, or give that heading as line"
            )


def _refuse_triangle(others: list[Column], sums: list[Column]) -> None:
    """A run-off triangle states each year's amount to date once for every year of development."""
    if any(vocabulary.heads_events(column.heading) for column in others):
        return
    for amount in (column for column in sums if vocabulary.says_cumulative(column.heading)):
        for column in others:
            if (
                vocabulary.heads_development(column.heading)
                and column.is_numeric
                and column.repeats
            ):
                raise InputError(
                    f"{column.place} shows a run-off triangle, in which {quoted(amount.heading)} "
                    "comes again each year; keep each year's latest row, and leave this column out"
                )


def _periods_in(column: Column) -> tuple[Floats, bool]:
    """Each row's year or period, and whether they are calendar years."""
    cells, numbers = column.cells, column.values
    if column.is_numeric:
        counted = vocabulary.heads_simulated_years(column.heading) or vocabulary.heads_trials(
            column.heading
        )
        serials = patterns.as_serials(numbers)
        if serials is not numbers or (patterns.are_serials(numbers) and not counted):
            return years_of(serials), True
        for i in np.flatnonzero((numbers % 1 > 0) | (numbers < 0))[:1]:
            raise InputError(
                f"{cells.place(i, 0)} is {numbers[i]:g}; give a year, a date or a count"
            )
        return numbers, patterns.are_years(numbers) and not vocabulary.heads_trials(column.heading)
    spelt = cells.column_cells(0)
    serials = patterns.as_serials(column.numbers) if len(column.numbers) else column.numbers
    if patterns.are_serials(serials):
        numbers = numbers.copy()
        numbers[~np.isnan(numbers)] = serials
        for reading in date_readings(spelt, numbers)[:1]:
            return years_of(reading), True
    numbered = [re.fullmatch(r"(\D+)([0-9]{1,9})", name) for name in column.group_names()]
    if all(numbered) and len({found[1] for found in numbered if found}) == 1:
        periods = np.array([float(found[2]) for found in numbered if found])[column.groups]
        return periods, patterns.are_years(periods)
    odd = np.flatnonzero(np.isnan(column.values)).tolist()
    i = next((i for i in odd if not is_period(spelt[i])), odd[0])
    if cells.kinds[i, 0] == Kind.ERROR:
        cells.refuse(i, 0)
    shown = quoted(spelt[i]) if cells.filled[i, 0] else "blank"
    raise InputError(
        f"{cells.place(i, 0)} is {shown}; give every row a year, a date or a period's number, all "
        "in one form"
    )


def _lines_in(column: Column) -> tuple[np.ndarray, list[str]]:
    cells = column.cells
    for i in np.flatnonzero(cells.kinds[:, 0] == Kind.ERROR)[:1]:
        cells.refuse(i, 0)
    for i in np.flatnonzero(~cells.filled)[:1]:
        raise InputError(f"{cells.place(i, 0)} is blank; give every row its line")
    check_factors("line", int(column.groups.max()) + 1)
    return column.groups, column.group_names()


def _stated_periods(columns: list[Column]) -> int | None:
    for column in columns:
        if vocabulary.heads_period_weights(column.heading) and column.is_numeric:
            weights = column.numbers
            if np.ptp(weights) > 1e-3 * weights.max():
                raise InputError(
                    f"{column.place} gives the periods unequal weights; leave it out, and give "
                    "each period's weight as probabilities to the scenario functions"
                )
            return round(1 / weights[0]) if 1e-9 < weights[0] <= 1 else None
    return None
