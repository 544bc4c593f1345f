"""`delta`, `gamma` and `theta`, read with the model into a delta-gamma portfolio."""

import numpy as np

from xlrisk.cells.arguments.matrices import read_squares
from xlrisk.cells.arguments.model import read_model
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_horizon, read_number
from xlrisk.cells.arguments.vectors import Labelled, factor_rows, read_vector, value_extent
from xlrisk.cells.blocks import clean_numbers
from xlrisk.cells.layout.grid import read_grid
from xlrisk.cells.values import Cells
from xlrisk.risk.matrices import checked_symmetric
from xlrisk.risk.model import Model
from xlrisk.risk.quadratic.forms import Portfolio
from xlrisk.risk.types import Floats


def read_quadratic(
    delta: Cells,
    gamma: Cells,
    theta: Cells,
    cov: Cells,
    law: Cells = None,
    mean: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> tuple[Portfolio, Model]:
    """The portfolio and the model, both over the horizon. A lone 0 stands for all zeros."""
    positions = Positions()
    deltas = _aligned(positions, "delta", read_vector("delta", delta))
    gammas = _aligned(positions, "gamma", _read_gamma(gamma))
    decay = read_number("theta", theta, 0.0)
    model = read_model(positions, cov, law, mean, horizon, matrix)
    zeros = np.zeros(model.dimension)
    decay *= read_horizon(horizon)
    portfolio = Portfolio(
        zeros if deltas is None else deltas, zeros if gammas is None else gammas, decay
    )
    return portfolio, model


def _aligned(positions: Positions, argument: str, read: Labelled) -> Floats | None:
    """None for a lone 0, which fits any size."""
    if read.values.size == 1 and not read.values.any():
        return None
    if read.values.ndim == 1:
        return positions.align(argument, read)
    return positions.align_square(argument, read, checked_symmetric)


def _read_gamma(cells: Cells) -> Labelled:
    """A square matrix, or a vector for its diagonal."""
    rows = factor_rows("gamma", cells)
    numbers = clean_numbers(rows)
    height, width = value_extent(read_grid("gamma", rows)) if numbers is None else numbers.shape
    block = rows if numbers is None else numbers
    # Two columns may be a vector beside the numbers of its positions.
    if min(height, width) <= 1 or min(height, width) == 2 < max(height, width):
        return read_vector("gamma", block)
    return read_squares("gamma", block)[0]
