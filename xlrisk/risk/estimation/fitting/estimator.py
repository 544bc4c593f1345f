"""What an estimator of an elliptical law's mean and scale matrix is, and the simplest one."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from xlrisk.errors import InputError
from xlrisk.risk.estimation.fitting.influence import AsymptoticConstants
from xlrisk.risk.estimation.fitting.reweighting import Estimates, moments
from xlrisk.risk.laws import Law
from xlrisk.risk.types import Floats


class Estimator(ABC):
    """Affine equivariant, deterministic, and consistent for the mean and scale matrix of `law`."""

    name: ClassVar[str]

    @abstractmethod
    def estimate(self, samples: Floats, law: Law) -> Estimates:
        """Fit each of the samples, which are stacked as (samples, columns, rows)."""

    @abstractmethod
    def constants(self, law: Law, n: int) -> AsymptoticConstants:
        """The constants of its asymptotic variance at the law, in n dimensions."""

    def least_rows(self, law: Law, n: int) -> int:
        return n + 1


@dataclass(frozen=True)
class Unbiased(Estimator):
    """The sample mean, and the sample covariance with divisor N − 1. It has no parameters.

    The scale matrix is that covariance over the distribution's variance. A constant column has a
    variance of 0.

    Examples
    --------
    >>> from xlrisk.risk.estimation import fit_model
    >>> model = fit_model([1, 2, 3, 6], estimator=Unbiased())
    >>> print(model.mean, model.covariance().round(4))
    [3.] [[4.6667]]
    """

    name: ClassVar[str] = "unbiased"

    def estimate(self, samples: Floats, law: Law) -> Estimates:
        _, n, rows = samples.shape
        law.require_moment(2, n, "the unbiased estimator")
        return moments(samples, (rows - 1) * law.variance(n))

    def constants(self, law: Law, n: int) -> AsymptoticConstants:
        """β is the law's variance, σ₂ its kurtosis parameter κ, and σ₁ = 1 + κ."""
        if law.tail_index(n) <= 4:
            raise InputError(
                "estimator: the variance of the unbiased estimator does not exist under a "
                'distribution with no fourth moment (a Student with dof <= 4); use "mle"'
            )
        variance = law.variance(n)
        sigma1 = float(np.divide(law.radial_moment(4, n), n * (n + 2) * variance**2))
        return AsymptoticConstants(variance, sigma1, sigma1 - 1)
