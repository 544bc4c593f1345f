"""Large positive semi-definite matrices, without the cost of their eigenvectors."""

import numpy as np
import scipy

from xlrisk.risk import linalg
from xlrisk.risk.matrices import square_root, standardised
from xlrisk.risk.types import Floats

# In units of the assets' own variances, a smaller variance is the rounding of a zero.
NEGLIGIBLE_VARIANCE = 1e-13
# With a smaller pivot the matrix may be singular, which only the slower, pivoted factor can tell.
_SAFE_PIVOT = 1e-3


def semidefinite_correlations(cov: Floats) -> Floats:
    """The correlations, less any negative variances that a rounded `cov` implies."""
    sds, corr = standardised("cov", cov)
    raised = corr.copy()
    raised.flat[:: len(corr) + 1] += len(corr) * np.finfo(float).eps
    if not scipy.linalg.lapack.dpotrf(raised.T, lower=1, clean=0, overwrite_a=1)[1]:
        return corr
    root = square_root(cov) / np.where(sds > 0, sds, 1.0)[:, None]
    return root @ root.T


def definite_factor(matrix: Floats) -> Floats | None:
    """Cholesky's factor in the lower triangle, or None if the matrix may be singular."""
    factor, failed = scipy.linalg.lapack.dpotrf(matrix, lower=1, clean=0)
    return factor if not failed and factor.diagonal().min() > _SAFE_PIVOT else None


def shortest_solution(matrix: Floats, right: Floats) -> Floats:
    """The shortest x with matrix·x = right, which has one. Only the lower triangle is read."""
    lapack = scipy.linalg.lapack
    noise = NEGLIGIBLE_VARIANCE * matrix.diagonal().max()
    factor, pivots, rank, _ = lapack.dpstrf(matrix, noise, lower=1)
    free, dependent = pivots[:rank] - 1, pivots[rank:] - 1
    triangle, solution = np.asfortranarray(factor[:rank, :rank]), np.zeros(right.shape)
    solution[free] = lapack.dpotrs(triangle, right[free], lower=1)[0]
    if len(dependent):
        # Each dependent column is a mix of the free ones, so it can take a share of their load.
        mixes = lapack.dtrtrs(triangle, factor[rank:, :rank].T, lower=1, trans=1)[0]
        gram = mixes.T @ mixes + np.eye(len(dependent))
        solution[dependent] = linalg.solve(gram, mixes.T @ solution[free])
        solution[free] -= mixes @ solution[dependent]
    return solution
