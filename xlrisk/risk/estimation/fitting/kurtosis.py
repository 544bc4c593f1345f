"""Mardia's kurtosis, and the GED shape that has a given one."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_factors, check_work
from xlrisk.risk.checks import as_floats, check_count
from xlrisk.risk.cost.estimation import ged_kurtosis_seconds
from xlrisk.risk.estimation.fitting.sample import as_sample, check_sample, whitened
from xlrisk.risk.laws import GED
from xlrisk.risk.types import Floats

_SHAPES = (0.1, 100.0)


def mardia_kurtosis(data: ArrayLike) -> float:
    """Mardia's kurtosis: the mean of d⁴, with d a row's distance by the covariance of divisor N.

    Parameters
    ----------
    data : array, shape (N, n) or (N,)
        A row an observation, and a column a factor.

    Returns
    -------
    float
        The kurtosis itself, not its excess: about n·(n + 2) for normal data.

    Examples
    --------
    >>> print(f"{mardia_kurtosis([-3, -1, 0, 1, 3]):.2f}")  # (164 / 5) / (20 / 5)²
    2.05
    """
    data = as_sample("data", data)
    check_sample("data", data)
    return float(np.mean(np.square(whitened(data)[0]).sum(axis=1) ** 2))


def ged_shape(kurtosis: ArrayLike, dimension: int = 1) -> Floats:
    """The GED shape α at which Mardia's kurtosis, n²·Γ(n/α)·Γ((n+4)/α) / Γ((n+2)/α)², is as given.

    Parameters
    ----------
    kurtosis : float or array
        The kurtosis itself, not its excess.
    dimension : int
        The number of factors n that it is of.

    Returns
    -------
    array, in the shape of `kurtosis`
        Shapes from 0.1 to 100.

    Examples
    --------
    The normal's kurtosis and the Laplace's:

    >>> print(ged_shape([3, 6]).round(6))
    [2. 1.]
    """
    targets = as_floats("kurtosis", kurtosis)
    check_count("dimension", dimension, 1)
    check_factors("dimension", dimension)
    check_work("kurtosis", ged_kurtosis_seconds(targets.size))
    most, least = (_kurtosis(shape, dimension) for shape in _SHAPES)
    outside = ~((least <= targets) & (targets <= most))
    if outside.any():
        raise InputError(
            f"kurtosis: {targets[outside].flat[0]:g} is outside the range of the GED in dimension "
            f"{dimension}, {least:.7g} to {most:.7g}; give the kurtosis itself, not its excess "
            f"over the normal's {dimension * (dimension + 2)}, and the dimension it is of"
        )

    def solve(target: float) -> float:
        return scipy.optimize.brentq(
            lambda a: _kurtosis(a, dimension) / target - 1, *_SHAPES, xtol=1e-14
        )

    return np.reshape([solve(target) for target in targets.flat], targets.shape)


def _kurtosis(shape: float, n: int) -> float:
    return GED(shape).radial_moment(4, n)
