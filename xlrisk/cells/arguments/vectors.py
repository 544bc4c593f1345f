"""A vector: one row or one column of numbers, with whatever labels and titles surround it."""

import dataclasses

import numpy as np

from xlrisk.cells.blocks import Rows, as_rows, clean_numbers
from xlrisk.cells.layout.frame import Frame, Labels, read_frame, read_titled_grid
from xlrisk.cells.layout.grid import Grid, Kind, quoted, read_grid
from xlrisk.cells.layout.summary_rows import without_total_row
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.units import says_per_cent
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.limits import MAX_FACTORS, check_factors
from xlrisk.risk.types import Floats

_PROBED_ROWS = 8
# A few columns of numbers may yet prove to be labels or a total.
_SURELY_TOO_WIDE = MAX_FACTORS + 10


@dataclasses.dataclass(frozen=True)
class Labelled:
    """Numbers with a label, or none, for each position.

    `passed_over` names a cell that was read as no value, which may explain a wrong size.
    `heading` is the text above a vector or in a matrix's corner, which may state a unit.
    A lone number's label may be a mere caption, unless it is `named`.
    """

    values: Floats
    labels: Labels | None = None
    as_row: bool = False
    passed_over: str = ""
    heading: str = ""
    named: bool = False

    @property
    def lone_name(self) -> str:
        return vocabulary.name_in(self.labels[0], self.named) if self.labels else ""


def read_vector(argument: str, cells: Cells) -> Labelled:
    rows = as_rows(argument, cells)
    numbers = clean_numbers(rows)
    if numbers is not None and 1 in numbers.shape:
        return Labelled(numbers.ravel(), as_row=numbers.shape[1] > 1)
    return vector_in(read_titled_grid(argument, rows))


def vector_in(whole: Grid) -> Labelled:
    grid = whole.trimmed()
    height, width = value_extent(grid)
    as_row = width > height
    # Under "Name" or beside it, codes are labels.
    coded = min(grid.shape) == 2 and grid.text(0, 0).lower() == "name" and grid.filled.all()
    if coded and grid.valued[1, -1]:
        as_row = grid.shape[0] == 2 and (grid.shape[1] > 2 or grid.valued[0, 1])
    if as_row:
        whole, grid = whole.transpose(), grid.transpose()
    frame = _labels_moved_left(read_frame(grid))
    if coded and frame.body.shape[1] == 2:
        frame = frame.with_first_column_as_labels()
    elif min(height, width) > 1:
        if not _starts_with_numbering(frame):
            raise InputError(
                f"{grid.argument}: has numbers in {height:,} rows and {width:,} columns; "
                "select one row or one column of numbers"
            )
        frame = frame.with_first_column_as_labels()
    if len(frame.body.rows) > 2:
        frame = without_total_row(frame)
    values = frame.body.require_numbers()[:, 0]
    labels = frame.row_labels()
    heading = frame.headings[0]
    named = labels is not None and len(labels[0].split()) == 1
    if len(values) == 1 and (labels is None or _is_caption_under_name(labels[0], heading)):
        labels, heading = frame.column_labels(), labels[0] if labels else heading
    return Labelled(values, labels, as_row, _passed_over(whole, frame.body), heading, named)


def read_volatilities(cells: Cells) -> Labelled:
    """A cell that is formatted as a percentage already holds the fraction, so is under 1."""
    vols = read_vector("vols", cells)
    if says_per_cent(vols.heading) and vols.values.max() > 1:
        return dataclasses.replace(vols, values=vols.values / 100)
    return vols


def value_extent(grid: Grid) -> tuple[int, int]:
    """How many rows and how many columns hold a value."""
    valued = grid.valued
    return int(valued.any(axis=1).sum()), int(valued.any(axis=0).sum())


def factor_rows(argument: str, cells: Cells) -> Rows:
    """The rows of a matrix or table. One far too wide is refused at once, from a few rows."""
    rows = as_rows(argument, cells)
    if len(rows) > _PROBED_ROWS and len(rows[0]) > _SURELY_TOO_WIDE:
        height, width = value_extent(read_grid(argument, rows[:: -(len(rows) // _PROBED_ROWS)]))
        if height > 1 and width > _SURELY_TOO_WIDE:
            check_factors(argument, width)
    return rows


def _is_caption_under_name(label: str, heading: str) -> bool:
    return bool(heading) and vocabulary.is_caption(label) and not vocabulary.is_caption(heading)


def _labels_moved_left(frame: Frame) -> Frame:
    """Labels may stand on either side of the numbers."""
    body = frame.body
    after = body.take(columns=slice(1, None))
    if len(body.rows) == 1 or not after.columns.size or (after.kinds != Kind.TEXT).any():
        return frame
    margin = frame.margin if frame.margin.filled.any() else after.take(columns=slice(1))
    return Frame(body.take(columns=slice(1)), margin, frame.headings[:1], ())


def _starts_with_numbering(frame: Frame) -> bool:
    """Whether the first of two columns numbers the positions, as under "Line" or "Tenor"."""
    first = frame.body.numbers[:, 0]
    if frame.body.shape[1] != 2 or not (np.diff(np.sort(first)) > 0).all():
        return False
    if frame.headings[0]:
        return vocabulary.may_head_labels(frame.headings[0]) and not frame.margin.filled.any()
    return len(first) > 2 and np.array_equal(np.sort(first), np.arange(1, len(first) + 1))


def _passed_over(whole: Grid, body: Grid) -> str:
    column, first, last = int(body.columns[0]), int(body.rows[0]), int(body.rows[-1])
    blank = whole.kinds[:, column] == Kind.BLANK
    for i in np.flatnonzero(blank[first:last])[:1] + first:
        return f"{whole.place(i, column)} is blank"
    for i in np.flatnonzero(~blank[:first])[-1:]:
        return f"{whole.place(i, column)} is the text {quoted(whole.cell(i, column))}, a header"
    for i in np.flatnonzero(blank)[:1]:
        return f"{whole.place(i, column)} is blank"
    return ""
