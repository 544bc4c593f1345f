"""Square matrices, alone or stacked, with labels on either side or one triangle blank."""

from dataclasses import replace

import numpy as np

from xlrisk.cells.arguments.matching import label_order
from xlrisk.cells.arguments.vectors import Labelled, factor_rows, value_extent
from xlrisk.cells.blocks import clean_numbers
from xlrisk.cells.layout.frame import Frame, read_frame, read_titled_grid
from xlrisk.cells.layout.grid import Grid, Kind
from xlrisk.cells.text import vocabulary
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_factors


def read_squares(argument: str, cells: Cells, stacked: int = 1) -> list[Labelled]:
    """One matrix, or `stacked` of them one under another. Symmetry is the caller's to check."""
    rows = factor_rows(argument, cells)
    numbers = clean_numbers(rows)
    if numbers is not None:
        height, width = numbers.shape
        _count_squares(argument, height, width, stacked)
        return [Labelled(numbers[top : top + width]) for top in range(0, height, width)]
    grid = read_titled_grid(argument, rows).trimmed()
    if numbered := _with_numbers_as_labels(grid, stacked):
        edges = (
            f"{argument}: its first row and column were read as labels, as its corner is no number"
        )
        size = len(numbered.headings)
        tops = range(0, len(numbered.body.rows), size)
        parts = (numbered.take_rows(slice(top, top + size)) for top in tops)
        return [replace(_square_in(part), passed_over=edges) for part in parts]
    height, width = value_extent(grid)
    if not width or height not in (width, stacked * width):
        # A whole row or column of text or blanks is a likelier cause than the size.
        body = read_frame(grid).body
        body.require_numbers(_blank_cells(body))
    count = _count_squares(argument, height, width, stacked)
    ends = np.flatnonzero(grid.valued.any(axis=1))[width - 1 :: width] + 1
    bounds = [0, *ends[: count - 1], None]
    squares = [
        _square_in(read_frame(grid.take(slice(bounds[k], bounds[k + 1])))) for k in range(count)
    ]
    # One header above a stack serves every matrix in it.
    return [replace(square, labels=square.labels or squares[0].labels) for square in squares]


def _count_squares(argument: str, height: int, width: int, stacked: int) -> int:
    if height not in (width, stacked * width):
        stack = f", or {stacked} of them stacked, one for each component" if stacked > 1 else ""
        raise InputError(
            f"{argument}: has numbers in {height:,} rows and {width:,} columns; "
            f"select a square matrix{stack}"
        )
    check_factors(argument, width)
    return height // width


def _blank_cells(grid: Grid) -> np.ndarray:
    return grid.kinds == Kind.BLANK


def _with_numbers_as_labels(grid: Grid, stacked: int) -> Frame | None:
    """A matrix labelled by tenors, or codes among names: no number in its corner, equal edges."""
    if not grid.valued.any():
        return None
    first = int(grid.valued.any(axis=1).argmax())
    edged = grid.take(slice(first, None)).trimmed()
    top, side = edged.numbers[0, 1:], edged.numbers[1:, 0]
    equal = any(np.array_equal(np.tile(top, k), side, equal_nan=True) for k in {1, stacked})
    if edged.valued[0, 0] or not top.size or not equal:
        return None
    # A covariance matrix whose first cell is spoilt has equal edges too, but seldom such ones.
    labels, numbers = edged.row_texts(0)[1:], top[edged.kinds[0, 1:] != Kind.TEXT]
    codes = len(set(labels)) == top.size and (numbers >= 1).all() and not (numbers % 1).any()
    tenors = (np.diff(top) > 0).all() and top[0] >= 0 and top[-1] >= 2 and not (top * 12 % 1).any()
    headed = first > 0 and grid.filled[first - 1].all()
    corner = edged.text(0, 0)
    # Our own results say what they are, whatever their labels.
    if corner not in ("Covariance", "Scale") and (top.size < 2 or headed or not (codes or tenors)):
        return None
    below = slice(1, None)
    return Frame(edged.take(below, below), edged.take(below, slice(1)), labels, (corner,))


def _square_in(frame: Frame) -> Labelled:
    body = frame.body
    size = len(body.rows)
    if body.shape != (size, size):
        body.require_numbers()
    across, down = frame.column_labels(), frame.row_labels()
    if across and down and size > 1:
        order = label_order(body.argument, across, "its row labels", down)
        body = body if order is None else body.take(columns=order)
    if size == 1 and across and down and vocabulary.is_caption(down[0]):
        down = across
    corner = "".join(frame.margin_headings[-1:])
    blank, upper = _blank_cells(body), ~np.tri(size, dtype=bool)
    for triangle in (upper, upper.T):
        if size > 1 and blank[triangle].all():
            numbers = body.require_numbers(triangle)
            return Labelled(np.where(triangle, numbers.T, numbers), down or across, heading=corner)
    return Labelled(body.require_numbers(), down or across, heading=corner, named=across == down)
