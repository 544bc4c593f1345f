"""Joining the columns of separate models by reordering them (Iman and Conover, 1982)."""

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk import linalg
from xlrisk.risk.checks import as_floats, checked_finite, seeded
from xlrisk.risk.laws import Law, Student
from xlrisk.risk.matrices import checked_correlation, square_root
from xlrisk.risk.scenarios.simulation import checked_copula
from xlrisk.risk.types import Floats


def couple_scenarios(
    scenarios: ArrayLike, corr: ArrayLike, law: Law | None = None, seed: int = 0
) -> Floats:
    """Each column's own values, in the order of the ranks of a sample from a copula.

    The sample's normal scores are given exactly the correlations `corr`, so that little of the
    result is luck. Any dependence that the columns had is replaced.

    Parameters
    ----------
    scenarios : (rows, columns), equally likely.
    corr : (columns, columns), the copula's matrix, as in `simulate_copula`. Kendall's tau is
        2·asin(corr)/π, and under the normal copula Spearman's rho is 6·asin(corr/2)/π.
    law : `Normal()`, the default, or a `Student`.

    Examples
    --------
    >>> coupled = couple_scenarios([[1, 30], [2, 10], [3, 20]], [[1, -1], [-1, 1]])
    >>> sorted(coupled.tolist())
    [[1.0, 30.0], [2.0, 20.0], [3.0, 10.0]]
    """
    values = checked_finite("scenarios", as_floats("scenarios", scenarios))
    law, corr = checked_copula(law), checked_correlation("corr", corr)
    if values.ndim != 2 or values.shape[1] != len(corr):
        raise InputError(
            f"scenarios: give a table with a column for each of corr's {len(corr)} rows"
        )
    if len(values) < 2:
        raise InputError("scenarios: has only one row, so there is nothing to reorder; give more")
    generator = seeded(seed)
    scores = generator.standard_normal(values.shape)
    if len(values) > len(corr):
        scores -= scores.mean(axis=0)
        scores = scores @ linalg.inverse(linalg.cholesky(scores.T @ scores)).T
    scores = scores @ square_root(corr).T
    if isinstance(law, Student):
        scores /= np.sqrt(generator.chisquare(law.dof, (len(values), 1)))
    coupled = np.empty_like(scores)
    np.put_along_axis(coupled, scores.argsort(axis=0), np.sort(values, axis=0), axis=0)
    return coupled
