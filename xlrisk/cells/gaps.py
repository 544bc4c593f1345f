"""Figures that may not exist, as cells."""

import math
from collections.abc import Iterable

from xlrisk.cells.results import number
from xlrisk.cells.values import NOT_AVAILABLE


def with_gaps(figures: Iterable[float]) -> list[float | str]:
    """NaN becomes #N/A."""
    return [NOT_AVAILABLE if math.isnan(figure) else number(figure) for figure in figures]
