"""The nearest correlation matrix, by Qi and Sun's Newton method on the dual problem."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk import linalg
from xlrisk.risk.matrices import checked_square
from xlrisk.risk.types import Floats

_TOLERANCE = 1e-12
_MAX_STEPS = 100
_LARGEST_ENTRY = 100.0


def nearest_correlation(corr: ArrayLike) -> Floats:
    """The valid correlation matrix with the least sum of squared differences from `corr`.

    It is the positive part of corr + diag(y), for the y that gives that a unit diagonal.

    Parameters
    ----------
    corr : array, shape (n, n)
        It may be asymmetric or indefinite. A covariance matrix is first scaled to its correlations.

    Returns
    -------
    array, shape (n, n)
        Symmetric and positive semi-definite, with 1 on the diagonal.

    Examples
    --------
    Higham's example of 2002:

    >>> print(nearest_correlation([[1, 1, 0], [1, 1, 1], [0, 1, 1]])[0].round(4))
    [1.     0.7607 0.1573]
    """
    target = _as_correlations(checked_square("corr", corr))
    shift = np.zeros(len(target))
    values, vectors = linalg.eigh(target)
    if values[0] >= 0:
        return target
    for _ in range(_MAX_STEPS):
        residual = vectors**2 @ values.clip(0) - 1
        if np.abs(residual).max() <= _TOLERANCE * max(1.0, values[-1] / 10):
            root = vectors * np.sqrt(values.clip(0))
            root /= np.linalg.norm(root, axis=1)[:, None]
            nearest = (root @ root.T).clip(-1, 1)
            np.fill_diagonal(nearest, 1)
            return nearest
        step, start = _newton_step(values, vectors, residual), _dual(values, shift)
        for length in 0.5 ** np.arange(30):
            trial = shift + length * step
            values, vectors = linalg.eigh(target + np.diag(trial))
            promised = 1e-4 * length * (residual @ step)
            if _dual(values, trial) <= start + promised + 1e-14 * abs(start):
                break
        shift = trial
    raise InputError("corr: the search did not converge; check that it holds correlations")


def _as_correlations(matrix: Floats) -> Floats:
    for i in np.flatnonzero(matrix.diagonal() <= 0)[:1]:
        raise InputError(
            f"corr: its row {i + 1}, column {i + 1} is {matrix[i, i]:g}; the diagonal must hold "
            "ones, or positive variances"
        )
    sds = np.sqrt(matrix.diagonal())
    scaled = matrix / sds / sds[:, None]
    for i, j in np.argwhere(np.abs(scaled) > _LARGEST_ENTRY)[:1]:
        raise InputError(
            f"corr: its row {i + 1}, column {j + 1} is a correlation of {scaled[i, j]:g}; "
            "give correlations near the range from -1 to 1"
        )
    np.fill_diagonal(scaled, 1)
    return (scaled + scaled.T) / 2


def _dual(values: Floats, shift: Floats) -> float:
    return float(np.sum(values.clip(0) ** 2) / 2 - shift.sum())


def _newton_step(values: Floats, vectors: Floats, residual: Floats) -> Floats:
    positive, gaps = values.clip(0), values[:, None] - values
    # Divided differences of max(x, 0) give the derivative of the positive part.
    slopes = np.broadcast_to(values > 0, gaps.shape).astype(float)
    np.divide(positive[:, None] - positive, gaps, out=slopes, where=gaps != 0)
    size = float(np.linalg.norm(residual))
    damping = min(size, 1.0) * 1e-6

    def curvature(direction: Floats) -> Floats:
        rotated = slopes * ((vectors.T * direction) @ vectors)
        return np.einsum("ij,ij->i", vectors @ rotated, vectors) + damping * direction

    operator = scipy.sparse.linalg.LinearOperator(gaps.shape, curvature, dtype=float)
    return scipy.sparse.linalg.cg(operator, -residual, rtol=min(0.01, size), maxiter=100)[0]
