"""What every fit asks of its data, and the geometry of a sample."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlrisk.errors import InputError
from xlrisk.limits import MAX_MAGNITUDE, check_factors, check_work
from xlrisk.risk.cache import memoised
from xlrisk.risk.checks import as_floats, checked_finite
from xlrisk.risk.cost.estimation import sample_check_seconds
from xlrisk.risk.types import Floats

# A column that the earlier ones explain to within this share of its spread adds nothing to them.
_DEPENDENT = 1e-6
_ROUNDING = 1e-13


class NoFit(Exception):
    """A sample that an estimator cannot fit. The caller knows which argument it came from."""


@contextmanager
def refusing_no_fit(prefix: str) -> Iterator[None]:
    """Turn a failed fit into a refusal that begins with `prefix`."""
    try:
        yield
    except NoFit as failure:
        raise InputError(f"{prefix} {failure}") from None


def check_rows(argument: str, rows: int, dimension: int, least: int) -> None:
    if rows < least:
        raise InputError(
            f"{argument}: too few rows: this fit of {dimension:,} column(s) needs at least "
            f"{least:,} and has {rows:,}; give more observations, a row each"
        )


def as_sample(argument: str, values: ArrayLike) -> Floats:
    """A table of finite numbers with a row an observation. A flat series is one column."""
    data = as_floats(argument, values)
    if data.ndim not in (1, 2) or not data.size:
        raise InputError(
            f"{argument}: has the shape {data.shape}; give a table with a row an observation"
        )
    if np.abs(checked_finite(argument, data)).max() > MAX_MAGNITUDE:
        raise InputError(f"{argument}: holds a value beyond {MAX_MAGNITUDE:g}; use larger units")
    return data.reshape(len(data), -1)


def check_sample(
    argument: str,
    data: Floats,
    labels: Sequence[str] | None = None,
    allow_constant: bool = False,
) -> None:
    """Refuse data that do not vary in every direction, and name the column at fault.

    With `allow_constant`, only the columns that vary are checked.
    """
    check_factors(argument, data.shape[1])
    columns = np.arange(data.shape[1])
    if allow_constant and (constant := is_constant(data)).any():
        columns, data = columns[~constant], data[:, ~constant]
    rows, dimension = len(data), max(len(columns), 1)
    check_rows(argument, rows, dimension, dimension + 1)
    check_work(argument, sample_check_seconds(rows, dimension))
    if len(columns) and (fault := _faulty_column(data)):
        index, cause = columns[fault[0]], fault[1]
        label = f" ({labels[index]})" if labels else ""
        raise InputError(f"{argument}: column {index + 1}{label} {cause}")


def is_constant(data: Floats) -> NDArray[np.bool_]:
    """Whether each column varies by no more than rounding."""
    return np.ptp(data, axis=0) <= _ROUNDING * np.abs(data[0])


@memoised
def _faulty_column(data: Floats) -> tuple[int, str] | None:
    if (constant := is_constant(data)).any():
        return int(constant.argmax()), "is constant; leave it out of the selection"
    centre, spread = centre_and_spread(data.T)
    if spread.min() < 1 / MAX_MAGNITUDE:
        return int(spread.argmin()), "varies too little to compute with; use smaller units"
    # Shrinking far rows keeps the rank, and stops one wild row from making all columns look alike.
    design = np.column_stack([np.ones(len(data)), (data - centre) / spread])
    design /= np.abs(design).max(axis=1, keepdims=True)
    unexplained = np.abs(np.diag(np.linalg.qr(design, mode="r"))) / np.linalg.norm(design, axis=0)
    dependent = unexplained[1:] < _DEPENDENT
    if dependent.any():
        return int(dependent.argmax()), (
            "duplicates an earlier column, or is a combination of earlier columns; leave it out "
            "of the selection"
        )
    return None


def centre_and_spread(values: Floats) -> tuple[Floats, Floats]:
    """The median along the last axis, and the median deviation from it (the mean, if that is 0)."""
    centre = np.median(values, axis=-1)
    deviations = np.abs(values - centre[..., None])
    typical, mean = np.median(deviations, axis=-1), deviations.mean(axis=-1)
    # Values that tie but for rounding are ties too.
    return centre, np.where(typical > _ROUNDING * np.abs(centre), typical, mean)


def whitened(data: Floats) -> tuple[Floats, Floats, Floats]:
    """Rows with mean 0 and covariance I (divisor N), and the mean and root that undo this."""
    mean = data.mean(axis=0)
    orthonormal, triangle = np.linalg.qr(data - mean)
    size = np.sqrt(len(data))
    return orthonormal * size, mean, triangle.T / size


def sorted_by_distance(data: Floats) -> Floats:
    """The rows by their Mahalanobis distance from the mean.

    Neither the order of the rows nor a linear change of the columns alters this order, so a
    seeded search that starts from it depends on neither.
    """
    distances = np.square(whitened(data)[0]).sum(axis=1)
    return data[np.argsort(distances, kind="stable")]
