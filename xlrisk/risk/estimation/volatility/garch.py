"""GARCH(1,1) with a zero mean, by maximum likelihood."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk.cache import memoised
from xlrisk.risk.cost.history import garch_seconds
from xlrisk.risk.estimation.fitting.sample import NoFit, check_rows, refusing_no_fit
from xlrisk.risk.estimation.fitting.shape import STUDENT_LAWS, Family
from xlrisk.risk.estimation.series import as_series
from xlrisk.risk.estimation.volatility.likelihood import LEAST_DOF, Likelihood
from xlrisk.risk.estimation.volatility.recursion import (
    check_not_stale,
    standardised_squares,
    variances,
)
from xlrisk.risk.laws import Law, Normal, Student
from xlrisk.risk.types import Floats

LEAST_PERIODS = 30


@dataclass(frozen=True, eq=False)
class GarchFit:
    """`volatilities` has one for each period, from the returns before it, and then the next one.

    `dof` is None for normal shocks. Returns that are all 0 have no `dof` or `log_likelihood`.
    """

    omega: float
    alpha: float
    beta: float
    dof: float | None
    log_likelihood: float | None
    volatilities: Floats

    @property
    def next_volatility(self) -> float:
        return float(self.volatilities[-1])


def fit_garch(returns: ArrayLike, law: Law | Family | None = None) -> GarchFit:
    """Fit rₜ = σₜ·zₜ with σₜ² = omega + alpha·r²ₜ₋₁ + beta·σ²ₜ₋₁, by maximum likelihood.

    The shocks zₜ are independent, of mean 0 and variance 1. Before the first period, both r² and
    σ² are the mean square of the series. No parameter is negative, and alpha + beta ≤ 1.

    Parameters
    ----------
    returns : shape (periods,)
        At least 30, oldest first, in any unit.
    law : Normal, Student or STUDENT_LAWS
        The shocks' distribution; normal by default. `STUDENT_LAWS` estimates the dof, up to 1,000.

    Returns
    -------
    GarchFit
        `omega`, `alpha`, `beta`, `dof`, `log_likelihood`, `next_volatility`, and `volatilities` of
        shape (periods + 1,), in the unit of the returns.

    Examples
    --------
    >>> calm, wild = [0.01, -0.005, -0.01, 0.015] * 5, [0.03, -0.02, -0.04, 0.01] * 5
    >>> fit = fit_garch(calm + wild)
    >>> round(fit.alpha, 3), round(fit.beta, 3), round(fit.next_volatility, 4)
    (0.361, 0.639, 0.0267)
    """
    series = as_series("returns", returns)
    check_garch_size(len(series), 1)
    with refusing_no_fit("returns: the series"):
        return garch_of(series, dof_of(law))


def check_garch_size(periods: int, columns: int) -> None:
    check_rows("returns", periods, columns, LEAST_PERIODS)
    check_work("returns", garch_seconds(periods, columns))


def dof_of(law: Law | Family | None) -> float | None:
    """Infinite for the normal, and None where it is to be estimated."""
    if law is None or isinstance(law, Normal):
        return math.inf
    if law == STUDENT_LAWS:
        return None
    if isinstance(law, Student) and law.dof > 2:
        return law.dof
    raise InputError(
        'law: the shocks of a GARCH fit are "normal", "student", or a Student with a dof above 2, '
        'such as "student(6)"; give one of these'
    )


@memoised
def garch_of(series: Floats, dof: float | None) -> GarchFit:
    """Raises `NoFit`, for the caller to name the series."""
    if not series.any():
        return GarchFit(0.0, 0.0, 0.0, None, None, np.zeros(len(series) + 1))
    squares, unit = standardised_squares(series)
    height, point = Likelihood(squares, dof).highest_peak()
    omega, alpha, beta, inverse_dof = point.tolist()
    path = variances(squares, omega, alpha, beta)
    check_not_stale(squares, path)
    if dof is None and inverse_dof > (1 - 1e-9) / LEAST_DOF:
        raise NoFit(
            "has such heavy tails, or so many zeros, that its Student shocks would have no "
            'variance; use "normal", or set the dof, as in "student(4)"'
        )
    return GarchFit(
        omega * unit**2,
        alpha,
        beta,
        (dof or 1 / inverse_dof) if inverse_dof else None,
        height - len(series) * math.log(unit),
        unit * np.sqrt(path),
    )
