"""Results as cells. Nothing that is not a finite number gets past here."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.cells.values import NOT_AVAILABLE, Block, Result
from xlrisk.errors import InputError
from xlrisk.limits import check_cells, check_work
from xlrisk.risk.types import Floats

_NOT_FINITE = "the result is beyond what a cell can hold; check the inputs' units and parameters"


def number(value: ArrayLike) -> float:
    value = float(value)  # type: ignore[arg-type]
    if not math.isfinite(value):
        raise InputError(_NOT_FINITE)
    return value + 0.0  # a sheet would show -0.0 with its sign


def block(values: ArrayLike) -> Block:
    """A 2-D array as rows; a 1-D one as a column."""
    values = np.asarray(values, dtype=float)
    check_cells("the result", values.size)
    if not np.isfinite(values).all():
        raise InputError(_NOT_FINITE)
    return (values.reshape(len(values), -1) + 0.0).tolist()


def number_or_block(values: ArrayLike) -> Result:
    return block(values) if not isinstance(values, float) and np.ndim(values) else number(values)


def mixed_row(cells: Iterable[Any]) -> list[Any]:
    """Numbers among texts, "" or error values. None, for a figure that does not exist, is #N/A."""
    filled = (NOT_AVAILABLE if cell is None else cell for cell in cells)
    return [cell if isinstance(cell, str) else number(cell) for cell in filled]


def with_gaps(figures: Iterable[float]) -> list[Any]:
    """For figures in which NaN marks one that does not exist."""
    return mixed_row(None if math.isnan(figure) else figure for figure in figures)


def labelled_table(
    header: Sequence[str | int],
    labels: Sequence[str | int],
    columns: Sequence[Iterable[Any]],
    total: Iterable[Any] | None = None,
) -> Block:
    """A header, then a row for each label, then a row "Total" if that is given."""
    rows = [[label, *mixed_row(cells)] for label, *cells in zip(labels, *columns, strict=True)]
    return [list(header), *rows, *([] if total is None else [["Total", *mixed_row(total)]])]


def column_names(labels: Sequence[str] | None, count: int) -> list[str]:
    """Names for a result that another function will read, to which 1, 2, ... would be data."""
    return list(labels) if labels else [f"Column {j}" for j in range(1, count + 1)]


def labelled_rows(
    corner: str, header: Sequence[str], labels: Sequence[Any], values: Floats
) -> Block:
    """A matrix under a header, with a label before each row."""
    rows = [[label, *row] for label, row in zip(labels, block(values), strict=True)]
    return [[corner, *header], *rows]


@dataclass(frozen=True)
class NamedResult:
    """Numbers that a function gives bare, and its _TABLE twin with names.

    `row_names` gives the corner and a label for each row; only the twin calls it.
    """

    values: Floats
    header: Sequence[str]
    row_names: Callable[[], tuple[str, Sequence[Any]]]

    def bare(self) -> Block:
        return block(self.values)

    def table(self) -> Block:
        corner, labels = self.row_names()
        return labelled_rows(corner, self.header, labels, self.values)


def named_matrices(
    values: Floats, labels: Sequence[str] | None, corner: str = "Covariance"
) -> NamedResult:
    """One square matrix, or several stacked under one header."""
    names = column_names(labels, values.shape[1])
    return NamedResult(values, names, lambda: (corner, names * (len(values) // len(names))))


def tabulate(
    compute: Callable[..., ArrayLike],
    ranges: dict[str, float | Floats],
    seconds_per_call: float,
    seconds_per_cell: float,
) -> Result:
    """`compute` over ranges that broadcast as in Excel: a column against a row fills a table.

    It gets the first range's values as an array, once for each combination of the others.
    The seconds are the work expected of one such call, and of each cell that it fills.
    """
    first, *others = ranges.values()
    if all(isinstance(other, float) for other in others):
        return number_or_block(compute(first, *others))
    shape = _common_shape(ranges)
    seconds = np.broadcast(*others).size * seconds_per_call + math.prod(shape) * seconds_per_cell
    check_work(" and ".join(ranges), seconds)
    spread = np.stack(np.broadcast_arrays(*others), axis=-1)
    combinations, groups = np.unique(spread.reshape(-1, len(others)), axis=0, return_inverse=True)
    groups = np.broadcast_to(groups.reshape(spread.shape[:-1]), shape).ravel()
    members = np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])
    firsts, results = np.broadcast_to(first, shape).ravel(), np.empty(len(groups))
    for parameters, cells in zip(combinations.tolist(), members, strict=True):
        results[cells] = compute(firsts[cells], *parameters)
    return block(results.reshape(shape))


def _common_shape(ranges: dict[str, float | Floats]) -> tuple[int, ...]:
    shapes = {name: np.shape(values) for name, values in ranges.items() if np.ndim(values)}
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(
            f"{name} is {rows} by {columns}" for name, (rows, columns) in shapes.items()
        )
        raise InputError(
            f"{' and '.join(shapes)}: the sizes do not match ({sizes}); give ranges of one size, "
            "or a column and a row"
        ) from None
    check_cells(" by ".join(shapes), math.prod(shape))
    return shape
