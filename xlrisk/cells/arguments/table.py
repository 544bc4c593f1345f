"""A data table: a row an observation or scenario, and a column a position."""

import dataclasses
from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from xlrisk.cells.arguments.matching import label_order
from xlrisk.cells.arguments.vectors import factor_rows, value_extent
from xlrisk.cells.blocks import as_rows, clean_numbers
from xlrisk.cells.checks.labels import (
    refuse_misplaced_labels,
    refuse_repeated_trials,
    refuse_subtotal_rows,
)
from xlrisk.cells.checks.refusals import refuse_misfits, refuse_weights
from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.arrangement import arrange
from xlrisk.cells.layout.columns import SUMS_OF_MONEY, Column, Holds, Role, with_role
from xlrisk.cells.layout.frame import Frame, read_frame, read_titled_grid, with_numbers_as_header
from xlrisk.cells.layout.grid import Grid, Index, quoted
from xlrisk.cells.layout.joining import dated_blocks, joined, side_by_side, stacked_series
from xlrisk.cells.layout.observations import ABSENT, Observations
from xlrisk.cells.layout.roles import UNHEADED_LABELS, assign_roles, looks_unheaded_labels
from xlrisk.cells.layout.summary_rows import (
    refuse_summary_rows,
    without_footnotes,
    without_total_row,
)
from xlrisk.cells.results import column_names, labelled_rows
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import is_date, spelt_dates
from xlrisk.cells.values import Block, Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_factors
from xlrisk.risk.types import Floats


@dataclasses.dataclass(frozen=True)
class DataTable(Observations):
    """A table as a function sees it."""

    @property
    def names(self) -> list[str]:
        return column_names(self.labels, self.values.shape[1])

    def labelled(
        self, values: Floats, headings: Sequence[str] | None = None, rows: slice = slice(None)
    ) -> Block:
        """A result with a row for each of these `rows`, under a header and beside their labels."""
        corner, labels = self.row_names(rows)
        return labelled_rows(corner, self.names if headings is None else headings, labels, values)

    def require_time_order(self) -> None:
        """Refuse dates that are in no order, or that belong to several series."""
        repeated = self.times is not None and not (np.diff(self.times) > 0).all()
        names = stacked_series(list(self.columns)) if repeated else None
        if names and vocabulary.heads_series(names.heading):
            raise InputError(
                f"{names.place} names several series with the same dates; give each its own "
                "column, or select only the dates, the names and one column of prices"
            )
        if self.chronology.disorder:
            raise InputError(self.chronology.disorder)

    def refuse_gap(self, i: int, j: int, fix: str) -> NoReturn:
        """Refuse a NaN that `gaps` let into the values."""
        row = self.sheet_row(i, j)
        if row == ABSENT:
            raise InputError(f"{self.place(i, j)} has no value, as its dates differ; {fix}")
        shown = self.sources[j].cells.text(row, 0) if self.sources else ""
        cause = f"is missing ({quoted(shown)})" if shown else "is blank"
        raise InputError(f"{self.place(i, j)} {cause}; fill it in, or {fix}")

    def per_row(self, argument: str, cells: Cells) -> Floats:
        """Another argument's number for each row, such as its probability, in the rows' order."""
        other = read_series(argument, cells)
        if len(other.values) != len(self.values):
            raise InputError(
                f"{argument}: has {len(other.values):,} values but {self.argument} has "
                f"{len(self.values):,} rows; give one for each row, with no blank"
            )
        values = other.values[:, 0]
        theirs = other.row_keys()
        if theirs and (mine := self.row_keys()):
            order = label_order(argument, theirs, self.argument, mine)
            return values if order is None else values[order]
        if self.is_joined:
            raise InputError(
                f"{argument}: has no dates, while the series of {self.argument} each have their "
                "own; select its dates too"
            )
        steps, other_steps = self._row_steps(), other._row_steps()
        if (steps > 1).any() and (other_steps > 1).any() and (steps != other_steps).any():
            raise InputError(
                f"{argument}: its blank cells are not in the blank rows of {self.argument}; "
                "give one number for each row"
            )
        return (
            values[::-1]
            if self.chronology.newest_first != other.chronology.newest_first
            else values
        )

    def row_keys(self) -> list[str] | None:
        """The dates or labels by which the rows of two arguments can be matched."""
        if self.times is not None and patterns.are_serials(self.times):
            return spelt_dates(self.times)
        if self.times is not None:
            return [f"{time:.12g}" for time in self.times]
        return next((column.cells.column_texts(0) for column in self.row_labels), None)

    def _row_steps(self) -> Index:
        """How far down the sheet each next row is: 1, unless blank rows lie between."""
        return np.diff(self.sources[0].cells.rows if self.sources else np.arange(len(self.values)))


def read_table(
    argument: str,
    cells: Cells,
    gaps: bool = False,
    row_is_series: bool = False,
    *,
    holds: Holds | None = None,
    summed: bool = False,
    width: int | None = None,
) -> DataTable:
    """The amounts of a selection, if they can be what it `holds`.

    With `gaps`, a blank, #N/A or a mark such as "n/a" is NaN instead of a refusal. With
    `row_is_series`, a lone row is one position's values, unless a header names its columns.
    `summed` says that the columns will be added up, and `width` how many exposures there are.
    """
    rows = factor_rows(argument, cells)
    numbers = clean_numbers(rows)
    if numbers is not None:
        return _bare_table(
            argument, numbers.T if row_is_series and len(rows) == 1 else numbers, holds
        )
    grid = read_titled_grid(argument, rows)
    frame = data_frame(grid.transpose() if row_is_series and is_lone_row(grid) else grid)
    columns = assign_roles(frame, holds, summed or holds in SUMS_OF_MONEY, width)
    return checked_table(frame, columns, holds, gaps, summed)


def read_series(argument: str, cells: Cells, holds: Holds | None = None) -> DataTable:
    """A table of one column, which may also come as a row."""
    rows = as_rows(argument, cells)
    if (numbers := clean_numbers(rows)) is not None:
        table = _bare_table(argument, numbers.T if len(rows) == 1 else numbers, holds)
    else:
        grid = read_titled_grid(argument, rows)
        height, width = value_extent(grid)
        # One observation under its header, such as a year and its count, is no series in a row.
        lone = grid.shape == (2, 2) and height == 1 and vocabulary.heads_time(grid.text(0, 0))
        frame = data_frame(grid.transpose() if height < min(width, 3) and not lone else grid)
        table = checked_table(frame, assign_roles(frame, holds, holds in SUMS_OF_MONEY), holds)
    if table.values.shape[1] > 1:
        names = f" ({', '.join(map(quoted, table.labels[:3]))})" if table.labels else ""
        raise InputError(
            f"{argument}: has {table.values.shape[1]:,} columns of numbers{names}; give one"
        )
    return table


def data_frame(grid: Grid) -> Frame:
    return without_total_row(without_footnotes(with_numbers_as_header(read_frame(grid))))


def checked_table(
    frame: Frame,
    columns: list[Column],
    holds: Holds | None,
    gaps: bool = False,
    summed: bool = False,
) -> DataTable:
    """Each role's own check, and then the amounts."""
    refuse_summary_rows(frame)
    for column in columns:
        if column.fault:
            raise InputError(column.fault)
        if column.role == Role.AMOUNT and column.index is None:
            column.cells.refuse(column.cells.filled.argmax(), 0)
    amounts = with_role(columns, Role.AMOUNT)
    if not amounts:
        raise InputError(f"{frame.body.argument}: has labels but no amounts; select them too")
    check_factors(frame.body.argument, len(amounts))
    if holds in ("losses", "pnl") or (summed and holds == "returns"):
        refuse_repeated_trials(columns)
    refuse_weights(columns, holds)
    if holds in SUMS_OF_MONEY:
        refuse_subtotal_rows(with_role(columns, Role.LABEL, Role.REMARK), amounts[0])
    if blocks := dated_blocks(columns, holds):
        arranged = joined(columns, *side_by_side(blocks, gaps))
    else:
        refuse_misplaced_labels(columns, holds)
        arranged = arrange(frame.body, columns, holds, gaps)
    table = DataTable(**{f.name: getattr(arranged, f.name) for f in dataclasses.fields(arranged)})
    if table.is_joined and not gaps:
        for i, j in np.argwhere(np.isnan(table.values))[:1]:
            table.refuse_gap(i, j, "give every series the same dates")
    refuse_misfits(table, holds)
    return table


def is_lone_row(grid: Grid) -> bool:
    height, width = value_extent(grid)
    return height == 1 < width and all(
        is_date(heading) for heading in read_frame(grid).headings[1:] if heading
    )


def _bare_table(argument: str, numbers: Floats, holds: Holds | None) -> DataTable:
    check_factors(argument, numbers.shape[1])
    if numbers.shape[1] > 1 and looks_unheaded_labels(numbers[:, 0]):
        raise InputError(f"{argument}: {UNHEADED_LABELS}")
    table = DataTable(argument, numbers)
    refuse_misfits(table, holds)
    return table
