"""The shape of a law's tails from data: the Student's dof and the GED's shape."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk import linalg
from xlrisk.risk.cost.estimation import ged_likelihood_seconds
from xlrisk.risk.estimation.fitting.likelihood import maximise_likelihood
from xlrisk.risk.estimation.fitting.reweighting import (
    OVERFLOW,
    WhitenedFit,
    check_volume,
    spread_of,
)
from xlrisk.risk.estimation.fitting.sample import NoFit, as_sample, check_sample, refusing_no_fit
from xlrisk.risk.laws import GED, Law, Student
from xlrisk.risk.matrices import checked_covariance, standardised
from xlrisk.risk.types import Floats

_DIFFERENCE = 1e-4


@dataclass(frozen=True)
class Family:
    """Distributions that differ in one parameter, and the range in which it is looked for.

    Give `STUDENT_LAWS` (dof from 0.25 to 1000) or `GED_LAWS` (shape from 0.1 to 20) as the `law` of
    a fit, to estimate that parameter too.

    Examples
    --------
    Tails that are lighter than the normal's give the top of the range.

    >>> from xlrisk.risk.estimation import STUDENT_LAWS, fit_model
    >>> print(fit_model([1, 2, 3, 4, 5, 6], STUDENT_LAWS).components[0].law)
    student(1000)
    """

    member: Callable[[float], Law]
    parameter: str
    low: float
    start: float
    high: float
    # Whether the top of the range is as good as all beyond it: a Student law is then normal.
    levels_off: bool = False


STUDENT_LAWS = Family(Student, "dof", 0.25, 8.0, 1000.0, levels_off=True)
GED_LAWS = Family(GED, "shape", 0.1, 1.5, 20.0)


def likeliest_law(sample: Floats, family: Family) -> tuple[Law, WhitenedFit]:
    """The joint maximum over the shape, the mean and the matrix, for (columns, rows)."""
    samples, n = sample[None], len(sample)
    spread = spread_of(samples)
    fit: WhitenedFit | None = None

    def slope(parameter: float) -> float:
        # The mean and matrix are at their best, so their own change adds nothing to the slope.
        nonlocal fit
        fit = maximise_likelihood(samples, spread, family.member(parameter), fit)
        distances = fit.distances
        return _slope(lambda p: family.member(p).log_density(distances, n), parameter)

    law = family.member(_argmax(slope, family))
    return law, maximise_likelihood(samples, spread, law, fit)


def likeliest_given_moments(sample: Floats, family: Family) -> Law:
    """The likeliest law that has the sample's mean and unbiased covariance."""
    spread = spread_of(sample)
    fit = WhitenedFit.at_moments(sample[None])
    check_volume(fit, spread)
    return _likeliest_given_covariance(fit.distances[0], len(sample), family)


def _likeliest_given_covariance(distances: Floats, n: int, family: Family) -> Law:
    """The likeliest law for rows at these squared distances, measured by their covariance."""

    def log_density(parameter: float) -> Floats:
        law = family.member(parameter)
        variance = law.variance(n)
        return law.log_density(distances * variance, n) + n / 2 * np.log(variance)

    if family == STUDENT_LAWS:
        family = replace(family, low=2.001)
    return family.member(_argmax(lambda parameter: _slope(log_density, parameter), family))


def fit_ged_shape(data: ArrayLike, cov: ArrayLike | None = None) -> float:
    """The likeliest GED shape for rows of mean 0 and covariance `cov` (Sadefo Kamdem, II.1.6.2).

    Parameters
    ----------
    data : array, shape (N, n) or (N,)
        A row an observation, and a column a factor.
    cov : array, shape (n, n), optional
        Held fixed, and not singular. By default the data's own covariance about 0, X'X / N.

    Returns
    -------
    float
        From 0.1 to 20. 2 is the normal; lower means heavier tails.

    Examples
    --------
    >>> print(f"{fit_ged_shape([-5, -1, -0.5, 0.2, 0.5, 1, 2]):.3f}")
    0.930
    """
    data = as_sample("data", data)
    rows, n = data.shape
    check_work("data", ged_likelihood_seconds(rows, n))
    if cov is None:
        check_sample("data", data)
        distances = rows * np.square(np.linalg.qr(data)[0]).sum(axis=1)
    else:
        distances = _distances(data, checked_covariance("cov", cov))
    with refusing_no_fit("data:"):
        law = _likeliest_given_covariance(distances, n, GED_LAWS)
    return law.parameters[0]


def _distances(data: Floats, cov: Floats) -> Floats:
    if len(cov) != data.shape[1]:
        raise InputError(f"cov: has {len(cov)} rows but data has {data.shape[1]} columns")
    spread, correlation = standardised("cov", cov)
    variances, axes = linalg.eigh(correlation)
    if variances[0] <= 1e-12 * variances[-1]:
        raise InputError(
            "cov: it is singular, and the likelihood needs its inverse; leave out the factors that "
            "are constant or combinations of others"
        )
    return np.square((data / spread) @ axes) @ (1 / variances)


def _slope(log_density: Callable[[float], Floats], parameter: float) -> float:
    """The derivative of the mean log density in the log of the parameter."""
    up, down = (log_density(parameter * np.exp(h)) for h in (_DIFFERENCE, -_DIFFERENCE))
    slope = float(np.mean(up - down)) / (2 * _DIFFERENCE)
    if not np.isfinite(slope):
        raise NoFit(OVERFLOW)
    return slope


def _argmax(slope: Callable[[float], float], family: Family) -> float:
    """Walk uphill by factors of 2 until the slope changes sign, and find its root there."""
    slope = cache(slope)
    here = family.start
    rising = slope(here) > 0
    limit = family.high if rising else family.low
    while here != limit:
        there = min(2 * here, limit) if rising else max(here / 2, limit)
        if (slope(there) > 0) != rising:
            return float(scipy.optimize.brentq(slope, here, there, rtol=1e-9))
        here = there
    if rising and family.levels_off:
        return limit
    cause = "tails are too light" if rising else "tails are too heavy, or too many rows repeat,"
    raise NoFit(
        f"the likelihood has no maximum at a {family.parameter} from {family.low:g} to "
        f"{family.high:g}: the {cause} for this distribution; give the {family.parameter} or "
        "another distribution"
    )
