"""`cov`, `mean`, `law`, `horizon` and `matrix`, read together into a model."""

from dataclasses import dataclass, replace

import numpy as np

from xlrisk.cells.arguments.laws import Mixture, read_mixture
from xlrisk.cells.arguments.matrices import read_squares
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_horizon, read_matrix_kind
from xlrisk.cells.arguments.vectors import Labelled, read_vector, value_extent
from xlrisk.cells.blocks import as_rows, clean_numbers, is_skipped
from xlrisk.cells.layout.frame import Labels, read_frame, with_numbers_as_header
from xlrisk.cells.layout.grid import read_grid
from xlrisk.cells.text.units import says_per_cent
from xlrisk.cells.text.words import label_key
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.matrices import checked_covariance
from xlrisk.risk.model import Component, Model
from xlrisk.risk.types import Floats, MatrixKind


@dataclass(frozen=True)
class Moments:
    """A mean and a matrix for each component, which wait for their distributions."""

    means: list[Floats]
    matrices: list[Floats]
    kind: MatrixKind

    def under(self, mixture: Mixture) -> Model:
        return Model(
            tuple(
                Component.of(weight, law, mean, matrix, self.kind)
                for (weight, law), mean, matrix in zip(
                    mixture, self.means, self.matrices, strict=True
                )
                if weight > 0
            )
        )


def read_model(
    positions: Positions,
    cov: Cells,
    law: Cells = None,
    mean: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
    *,
    mean_first: bool = False,
) -> Model:
    """The model over the horizon.

    `mean_first` is for a function whose first argument is `mean`: it is then required, and sets
    the order and layout of the results.
    """
    mixture = read_mixture(law)
    moments = read_moments(positions, cov, mean, matrix, len(mixture), mean_first=mean_first)
    return moments.under(mixture).over(read_horizon(horizon))


def read_centred_model(positions: Positions, cov: Cells, law: Cells) -> Model:
    """The model of a function that has no `mean`, and no `matrix` for a refusal to point to."""
    mixture = read_mixture(law)
    moments = read_moments(positions, cov, None, None, len(mixture))
    for weight, part in mixture:
        if weight > 0:
            part.require_moment(2, positions.size, "a covariance")
    return moments.under(mixture)


def read_moments(
    positions: Positions,
    cov: Cells,
    mean: Cells,
    matrix: Cells,
    components: int = 1,
    *,
    mean_first: bool = False,
) -> Moments:
    squares = read_squares("cov", cov, components)
    size = len(squares[0].values)
    if is_skipped(mean) and not mean_first:
        centre, means = None, np.zeros(size)
    else:
        centre = _read_means(mean, size, components, positions.labels or squares[0].labels)
    if centre and says_per_cent(centre.heading) and _dwarfs(centre.values, squares[0].values):
        centre = replace(centre, values=centre.values / 100)
    if centre and mean_first:
        means = positions.align("mean", centre)
    names = [f"cov (matrix {k + 1})" for k in range(components)] if len(squares) > 1 else ["cov"]
    matrices = [
        positions.align_square(name, square, checked_covariance)
        for name, square in zip(names, squares, strict=True)
    ]
    if centre and not mean_first:
        means = positions.align("mean", centre)
    return Moments(
        list(means) if means.ndim == 2 else [means] * components,
        matrices if len(matrices) > 1 else matrices * components,
        "scale" if is_skipped(matrix) and _is_scale(squares[0]) else read_matrix_kind(matrix),
    )


def _is_scale(square: Labelled) -> bool:
    return label_key(square.heading) in ("scale", "scalematrix")


def _dwarfs(means: Floats, cov: Floats) -> bool:
    """Whether the means are in per cent while the matrix is not."""
    largest_sd = np.sqrt(np.abs(cov).max())
    return bool(largest_sd < 1 and np.abs(means).max() > 2 * largest_sd)


def _read_means(cells: Cells, size: int, components: int, names: Labels | None) -> Labelled:
    """One vector, a row for each component, or a lone 0 for all zeros."""
    if components > 1 and (rows := _mean_rows(cells, size, components, names)):
        return rows
    vector = read_vector("mean", cells)
    if len(vector.values) == 1 < size and vector.values[0] == 0:
        return Labelled(np.zeros(size))
    return vector


def _mean_rows(cells: Cells, size: int, components: int, names: Labels | None) -> Labelled | None:
    """A row for each component; or a column, where the rows carry the `names` of the factors."""
    rows = as_rows("mean", cells)
    numbers = clean_numbers(rows)
    if numbers is not None and numbers.shape == (components, size):
        return Labelled(numbers)
    grid = read_grid("mean", rows)
    height, width = value_extent(grid)
    if (height, width) == (size, components) and names:
        frame = read_frame(grid)
        labels = frame.row_labels()
        if labels and set(map(label_key, labels)) == set(map(label_key, names)):
            return Labelled(frame.body.require_numbers().T, labels)
    # Codes for names make the header a row of numbers too.
    if width == size and height in (components, components + 1):
        frame = read_frame(grid)
        frame = frame if height == components else with_numbers_as_header(frame)
        if height == components or len(frame.body.rows) == components:
            return Labelled(frame.body.require_numbers(), frame.column_labels())
    if min(height, width) > 1:
        raise InputError(
            f"mean: has numbers in {height:,} rows and {width:,} columns; give one vector, or "
            f"{components} rows of {size:,}, one for each component"
        )
    return None
