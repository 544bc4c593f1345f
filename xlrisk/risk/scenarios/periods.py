"""From events to a row a period."""

from typing import Literal

import numpy as np

from xlrisk.risk.types import Floats

Combine = Literal["sum", "max", "count"]


def by_period(
    periods: np.ndarray,
    lines: np.ndarray,
    amounts: Floats,
    shape: tuple[int, int],
    combine: Combine,
) -> Floats:
    """A (periods, lines) table from each event's two indices, with 0 where there is no event."""
    cells = (periods * shape[1] + lines).astype(np.intp)
    size = shape[0] * shape[1]
    if combine == "max":
        table = np.full(size, -np.inf)
        np.maximum.at(table, cells, amounts)
        return np.where(np.isinf(table), 0.0, table).reshape(shape)
    sums = np.bincount(cells, amounts if combine == "sum" else None, size)
    return sums.reshape(shape).astype(float)
