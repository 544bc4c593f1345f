"""A time series, as the backtests and the volatility models take it."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.checks import as_floats
from xlrisk.risk.estimation.fitting.sample import as_sample
from xlrisk.risk.types import Floats


def as_series(argument: str, values: ArrayLike) -> Floats:
    """Finite numbers, from one number, a flat list or one column."""
    table = as_sample(argument, as_floats(argument, values, 1))
    if table.shape[1] > 1:
        raise InputError(f"{argument}: has {table.shape[1]:,} columns; give one")
    return table[:, 0]


def column_title(argument: str, index: int, labels: Sequence[str] | None) -> str:
    """The start of a refusal of one series in a table."""
    return f"{argument}: column {index + 1}{f' ({labels[index]})' if labels else ''}"
