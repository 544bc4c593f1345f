"""A data table: a row an observation or scenario, and a column a position."""

import dataclasses
from typing import NoReturn

import numpy as np

from xlrisk.cells.arguments.matching import label_order
from xlrisk.cells.arguments.vectors import factor_rows, value_extent
from xlrisk.cells.blocks import as_rows, clean_numbers
from xlrisk.cells.layout.frame import Labels, read_frame, read_titled_grid, with_numbers_as_header
from xlrisk.cells.layout.grid import Grid, Index, Kind, Mask, error_in, quoted
from xlrisk.cells.layout.row_labels import (
    Chronology,
    read_chronology,
    refuse_unheaded_labels,
    split_label_columns,
)
from xlrisk.cells.layout.totals import refuse_summary_rows, without_total_column, without_total_row
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import is_date
from xlrisk.cells.values import NOT_AVAILABLE, Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_factors
from xlrisk.risk.types import Floats


@dataclasses.dataclass(frozen=True)
class DataTable:
    """`values` has dated rows oldest first, and must not be changed. `labels` name its columns.

    `body` and `row_names` are in the order of the sheet, and None for a clean block.
    """

    argument: str
    values: Floats
    labels: Labels | None = None
    body: Grid | None = None
    row_names: Grid | None = None
    chronology: Chronology = dataclasses.field(default_factory=Chronology)

    def require_time_order(self) -> None:
        """Refuse dates that are neither oldest first nor newest first."""
        if self.chronology.disorder:
            raise InputError(self.chronology.disorder)

    def place(self, i: int, j: int) -> str:
        """Where values[i, j] is in the selection, as the start of a refusal."""
        if self.body is None:
            return f"{self.argument}: row {i + 1}, column {j + 1}"
        return self.body.place(self._sheet_index(i), j)

    def refuse_gap(self, i: int, j: int, mend: str) -> NoReturn:
        """Refuse a NaN that `gaps` let into the values."""
        shown = self.body.text(self._sheet_index(i), j) if self.body else ""
        cause = f"is missing ({quoted(shown)})" if shown else "is blank"
        raise InputError(f"{self.place(i, j)} {cause}; fill it in, or {mend}")

    def per_row(self, argument: str, cells: Cells) -> Floats:
        """Another argument's number for each row, such as its probability, in the rows' order."""
        other = read_series(argument, cells)
        if len(other.values) != len(self.values):
            raise InputError(
                f"{argument}: has {len(other.values):,} values but {self.argument} has "
                f"{len(self.values):,} rows; give one for each row, with no blank"
            )
        values = other.values[:, 0]
        mine, theirs = self._row_keys(), other._row_keys()
        if mine and theirs:
            order = label_order(argument, theirs, self.argument, mine)
            return values if order is None else values[order]
        steps, other_steps = self._row_steps(), other._row_steps()
        if (steps > 1).any() and (other_steps > 1).any() and (steps != other_steps).any():
            raise InputError(
                f"{argument}: its blank cells are not in the blank rows of {self.argument}; "
                "give one number for each row"
            )
        return self._in_time(other._in_time(values))

    def _in_time(self, values: np.ndarray) -> np.ndarray:
        """From the order of the sheet to the order of time, or back."""
        return values[::-1] if self.chronology.newest_first else values

    def _sheet_index(self, i: int) -> int:
        return len(self.values) - 1 - i if self.chronology.newest_first else i

    def _row_steps(self) -> Index:
        """How far down the sheet each next row is: 1, unless blank rows lie between."""
        return np.diff(np.arange(len(self.values)) if self.body is None else self.body.rows)

    def _row_keys(self) -> list[str] | None:
        if names := self.chronology.names():
            return names[::-1] if self.chronology.newest_first else names
        return None if self.row_names is None else self.row_names.column_texts(0)


def read_table(
    argument: str, cells: Cells, gaps: bool = False, row_is_series: bool = False
) -> DataTable:
    """With `gaps`, a blank, #N/A or a mark such as "n/a" is NaN instead of a refusal.

    With `row_is_series`, a lone row is one position's values, unless a header names its columns.
    """
    rows = factor_rows(argument, cells)
    numbers = clean_numbers(rows)
    if numbers is not None:
        return _clean_table(argument, numbers.T if row_is_series and len(rows) == 1 else numbers)
    grid = read_titled_grid(argument, rows)
    return _table_in(grid.transpose() if row_is_series and _is_lone_row(grid) else grid, gaps)


def read_series(argument: str, cells: Cells) -> DataTable:
    """A table of one column, which may also come as a row."""
    rows = as_rows(argument, cells)
    if (numbers := clean_numbers(rows)) is not None:
        table = _clean_table(argument, numbers.T if len(rows) == 1 else numbers)
    else:
        grid = read_titled_grid(argument, rows)
        height, width = value_extent(grid)
        table = _table_in(grid.transpose() if height < min(width, 3) else grid, gaps=False)
    if table.values.shape[1] > 1:
        raise InputError(f"{argument}: has {table.values.shape[1]:,} columns of numbers; give one")
    return table


def _is_lone_row(grid: Grid) -> bool:
    height, width = value_extent(grid)
    return height == 1 < width and all(
        is_date(heading) for heading in read_frame(grid).headings[1:] if heading
    )


def _clean_table(argument: str, numbers: Floats) -> DataTable:
    check_factors(argument, numbers.shape[1])
    refuse_unheaded_labels(argument, numbers)
    return DataTable(argument, numbers)


def _table_in(grid: Grid, gaps: bool) -> DataTable:
    frame = without_total_row(with_numbers_as_header(read_frame(grid)))
    refuse_summary_rows(frame)
    frame, label_columns = split_label_columns(frame)
    check_factors(grid.argument, frame.body.shape[1])
    frame = without_total_column(frame)
    values = frame.body.require_numbers(_gaps(frame.body) if gaps else None)
    chronology = read_chronology(label_columns)
    values = np.ascontiguousarray(values[::-1] if chronology.newest_first else values)
    row_names = label_columns[0][1] if label_columns else None
    return DataTable(
        grid.argument, values, frame.column_labels(), frame.body, row_names, chronology
    )


def _gaps(body: Grid) -> Mask:
    gaps = body.kinds == Kind.BLANK
    for i, j in np.argwhere(~gaps & (body.kinds != Kind.NUMBER)):
        cell = body.cell(i, j)
        if body.kinds[i, j] == Kind.ERROR:
            gaps[i, j] = error_in(cell) == NOT_AVAILABLE
        elif isinstance(cell, str | float):
            gaps[i, j] = vocabulary.is_missing(str(cell))
    return gaps
