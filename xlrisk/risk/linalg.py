"""Factorisations that fail alike everywhere: by raising `LinAlgError`, never by returning NaN.

numpy learns of a failure from a floating-point flag, which Pyodide does not have, so there its own
functions return NaN. Each function here takes a matrix, or a stack with the matrices last.
"""

from typing import Any

import numpy as np
from numpy.linalg import LinAlgError
from numpy.typing import NDArray

from xlrisk.risk.types import Floats


def cholesky(matrix: Floats) -> Floats:
    """The lower triangular L with L·L' = `matrix`, which must be positive definite."""
    factor = np.asarray(np.linalg.cholesky(matrix))
    # A NaN anywhere in a row reaches that row's pivot.
    _without_nan(factor.diagonal(0, -2, -1))
    return factor


def cholesky_or_none(matrix: Floats) -> Floats | None:
    """None unless every matrix is positive definite."""
    try:
        return cholesky(matrix)
    except LinAlgError:
        return None


def solve(matrix: NDArray[Any], right: Floats) -> Floats:
    return _without_nan(np.linalg.solve(matrix, right))


def inverse(matrix: Floats) -> Floats:
    return _without_nan(np.linalg.inv(matrix))


def pseudo_inverse(matrix: Floats) -> Floats:
    return _without_nan(np.linalg.pinv(_finite(matrix)))


def rank(matrix: Floats) -> int:
    """Of one matrix."""
    return int(np.linalg.matrix_rank(_finite(matrix)))


def eigh(matrix: Floats) -> tuple[Floats, Floats]:
    """A symmetric matrix's eigenvalues in ascending order, and its eigenvectors as columns."""
    values, vectors = np.linalg.eigh(_finite(matrix))
    return _without_nan(values), vectors


def _finite(matrix: Floats) -> Floats:
    """LAPACK's iterations may give plausible numbers for a matrix that holds NaN."""
    if np.count_nonzero(np.isfinite(matrix)) < matrix.size:
        raise LinAlgError("the matrix is not finite")
    return matrix


def _without_nan(result: NDArray[Any]) -> Floats:
    if np.count_nonzero(np.isnan(result)):
        raise LinAlgError("the matrix is singular, or not positive definite")
    return result
