"""Checking and factoring covariance and correlation matrices.

Every test is made on the correlations, so that factors in small units count as much as any.
"""

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_factors
from xlrisk.risk import linalg
from xlrisk.risk.cache import memoised
from xlrisk.risk.checks import as_floats, checked_finite
from xlrisk.risk.types import Floats

# The asymmetry or negative eigenvalue, in correlation units, that rounding can explain.
ROUNDING = 1e-7
_REPAIR = "CORR_NEAREST finds the nearest valid correlation matrix"
_REPAIR_ASYMMETRY = f"make them equal, or {_REPAIR}"
# A smaller matrix is factored sooner than it is looked up.
_WORTH_CACHING = 30


def checked_symmetric(argument: str, matrix: ArrayLike, fix: str = "make them equal") -> Floats:
    """The symmetric part of a square matrix that is symmetric up to rounding."""
    matrix = checked_square(argument, matrix)
    if not np.count_nonzero(matrix != matrix.T):
        return matrix
    root = np.sqrt(np.abs(matrix.diagonal()))
    size = np.maximum(np.outer(root, root), np.abs(matrix))
    noise = 1e-15 * np.abs(matrix).max()
    for i, j in np.argwhere(np.abs(matrix - matrix.T) > ROUNDING * size + noise)[:1]:
        raise InputError(
            f"{argument}: the matrix is not symmetric: its row {i + 1}, column {j + 1} is "
            f"{matrix[i, j]:.10g} but its row {j + 1}, column {i + 1} is {matrix[j, i]:.10g}; "
            f"{fix}"
        )
    return (matrix + matrix.T) / 2


def checked_covariance(argument: str, matrix: ArrayLike) -> Floats:
    """A matrix that is symmetric and positive semi-definite up to rounding. It may be singular."""
    matrix = checked_symmetric(argument, matrix, _REPAIR_ASYMMETRY)
    if (_is_definite if len(matrix) < _WORTH_CACHING else _is_definite_memoised)(matrix):
        return matrix
    moving = standardised(argument, matrix)[0] > 0
    if moving.all() or not _is_definite(matrix[np.ix_(moving, moving)]):
        raise InputError(
            f"{argument}: the matrix is indefinite (not positive semi-definite): its correlations "
            f"contradict each other, and some portfolio would have a negative variance; {_REPAIR}"
        )
    return matrix


def _is_definite(matrix: Floats) -> bool:
    """With each variance raised by what rounding allows. Cholesky's test ignores the units."""
    raised = matrix.copy()
    variances = raised.ravel()[:: len(matrix) + 1]
    variances *= 1 + ROUNDING
    return linalg.cholesky_or_none(raised) is not None


_is_definite_memoised = memoised(_is_definite)


def checked_correlation(argument: str, matrix: ArrayLike) -> Floats:
    matrix = checked_square(argument, matrix)
    for i in np.flatnonzero(np.abs(matrix.diagonal() - 1) > ROUNDING)[:1]:
        raise InputError(
            f"{argument}: its row {i + 1}, column {i + 1} is {matrix[i, i]:g}, but a correlation "
            "matrix has 1 on its diagonal; give correlations, not covariances"
        )
    return checked_covariance(argument, matrix)


def standardised(argument: str, matrix: Floats) -> tuple[Floats, Floats]:
    """The standard deviations and the correlations; a constant factor has a row of zeros."""
    variances = matrix.diagonal()
    if variances.min() > 0:
        sds = divisors = np.sqrt(variances)
    else:
        for i in np.flatnonzero((variances <= 0) & matrix.any(axis=1))[:1]:
            fault = "is negative" if variances[i] < 0 else "is 0 although its covariances are not"
            raise InputError(
                f"{argument}: the matrix is indefinite: the variance in its row {i + 1}, column "
                f"{i + 1} {fault}; correct it, as not even CORR_NEAREST can"
            )
        sds = np.sqrt(variances)
        divisors = np.where(sds > 0, sds, 1.0)
    return sds, matrix / divisors / divisors[:, None]


@memoised
def square_root(matrix: Floats) -> Floats:
    """An n × n matrix A with A·A' = `matrix`: the Cholesky factor unless it is singular."""
    sds, correlation = standardised("cov", matrix)
    noise = 4 * len(matrix) * np.finfo(float).eps
    factor = linalg.cholesky_or_none(correlation)
    if factor is not None and factor.diagonal().min() ** 2 > noise:
        return sds[:, None] * factor
    values, vectors = linalg.eigh(correlation)
    values[values < noise * values[-1]] = 0
    return (sds[:, None] * vectors * np.sqrt(values))[:, ::-1]


def lower_factor(cov: ArrayLike) -> Floats:
    """The lower triangular L with L·L' = cov and no negative diagonal; cov may be singular."""
    root = square_root(checked_covariance("cov", cov))
    if not np.triu(root, 1).any():
        return root.copy()
    factor = np.linalg.qr(root.T).R.T
    return factor * np.where(factor.diagonal() < 0, -1, 1)


def covariance_from_correlation(vols: ArrayLike, corr: ArrayLike) -> Floats:
    """covᵢⱼ = volᵢ·volⱼ·corrᵢⱼ."""
    vols, corr = np.asarray(vols, dtype=float), checked_correlation("corr", corr)
    if vols.shape != (len(corr),):
        raise InputError(f"vols: has {vols.size} values but corr has {len(corr)} rows")
    for i in np.flatnonzero(~(vols >= 0))[:1]:
        raise InputError(f"vols: value {i + 1} is {vols[i]:g}; a volatility cannot be negative")
    return np.outer(vols, vols) * corr


def checked_square(argument: str, matrix: ArrayLike) -> Floats:
    matrix = as_floats(argument, matrix, 2)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        raise InputError(f"{argument}: has the shape {matrix.shape}; give a square matrix")
    check_factors(argument, len(matrix))
    return checked_finite(argument, matrix)
