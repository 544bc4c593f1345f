"""A model from data: the one entry to all the estimators."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_cells, check_work
from xlrisk.risk.cache import memoised
from xlrisk.risk.checks import check_count
from xlrisk.risk.cost.estimation import fit_seconds, mixture_seconds
from xlrisk.risk.estimation.fitting.collapse import check_collapse
from xlrisk.risk.estimation.fitting.estimator import Estimator, Unbiased
from xlrisk.risk.estimation.fitting.likelihood import MaximumLikelihood
from xlrisk.risk.estimation.fitting.mixture import fit_mixture, least_component_rows
from xlrisk.risk.estimation.fitting.robust import Robust
from xlrisk.risk.estimation.fitting.sample import (
    as_sample,
    check_rows,
    check_sample,
    is_constant,
    refusing_no_fit,
)
from xlrisk.risk.estimation.fitting.shape import (
    STUDENT_LAWS,
    Family,
    likeliest_given_moments,
    likeliest_law,
)
from xlrisk.risk.laws import Law, Normal, Student
from xlrisk.risk.model import Component, Model, checked_law
from xlrisk.risk.types import Floats


@dataclass(frozen=True)
class FitMethod:
    """An estimator of one elliptical law. A family in place of the law asks for its shape too."""

    law: Law | Family
    estimator: Estimator

    @classmethod
    def of(cls, law: Law | Family | None, estimator: Estimator | None) -> "FitMethod":
        """By default the law is normal, and the estimator unbiased for it and "mle" for others."""
        if not isinstance(law, Family):
            law = checked_law(law)
        if estimator is None:
            return cls(law, Unbiased() if isinstance(law, Normal) else MaximumLikelihood())
        if not isinstance(estimator, Estimator):
            raise InputError(
                f"estimator: is {estimator!r}; give one such as MaximumLikelihood() or MCD()"
            )
        if isinstance(law, Family) and isinstance(estimator, Robust):
            raise InputError(
                "law: a robust estimator discounts the far rows that show the "
                f'{law.parameter}; give it, as in "{law.member(law.start)}", or estimate it with '
                'the estimator "mle"'
            )
        return cls(law, estimator)

    @property
    def allows_constant(self) -> bool:
        """Whether a column may be constant. Every other method inverts the matrix."""
        return isinstance(self.estimator, Unbiased) and isinstance(self.law, Law)

    def least_rows(self, n: int) -> int:
        return self.estimator.least_rows(self.law, n) if isinstance(self.law, Law) else n + 3

    def seconds(self, rows: int, n: int) -> float:
        fits_shape = isinstance(self.law, Family)
        return fit_seconds(self.estimator.name, self.typical_law, fits_shape, rows, n)

    def fit(self, data: Floats) -> Component:
        """The fit of one sample with a row an observation."""
        samples = np.ascontiguousarray(data.T[None])
        if isinstance(self.law, Law):
            self.law.require_moment(0, data.shape[1], "a fit")
            law, estimates = self.law, self.estimator.estimate(samples, self.law)
        elif isinstance(self.estimator, Unbiased):
            law = likeliest_given_moments(samples[0], self.law)
            estimates = self.estimator.estimate(samples, law)
        else:
            law, fit = likeliest_law(samples[0], self.law)
            estimates = fit.estimates
        return Component(1.0, law, estimates.mean[0], estimates.scale[0])

    @property
    def typical_law(self) -> Law:
        return self.law if isinstance(self.law, Law) else self.law.member(self.law.start)


def fit_model(
    data: ArrayLike,
    law: Law | Family | None = None,
    estimator: Estimator | None = None,
    components: int = 1,
) -> Model:
    """An elliptical distribution, or a mixture, fitted to data.

    A robust or Student fit is refused if repeated values have shrunk it: that is, if its variance
    in some direction is under a third of what the other rows imply.

    Parameters
    ----------
    data : array, shape (N, n) or (N,)
        A row an observation, and a column a factor.
    law : Law or Family, default Normal()
        Give `STUDENT_LAWS` or `GED_LAWS` to estimate the dof or the shape too.
    estimator : Estimator, optional
        By default `Unbiased()` for the normal, and otherwise `MaximumLikelihood()`.
    components : int
        How many normal or Student distributions to mix. A mixture is fitted by maximum likelihood,
        and lists its calmest component first.

    Returns
    -------
    Model
        Of n factors, in the data's own units and sign.

    Examples
    --------
    >>> model = fit_model([[1, 2], [2, 1], [3, 5], [6, 4]])
    >>> print(model.mean, model.covariance().round(3).tolist())
    [3. 3.] [[4.667, 2.333], [2.333, 3.333]]
    """
    data = as_sample("data", data)
    check_count("components", components, 1)
    if components == 1:
        return Model((checked_fit("data", data, FitMethod.of(law, estimator)),))
    law = FitMethod.of(law, None).law
    if not (isinstance(law, Normal | Student) or law == STUDENT_LAWS):
        raise InputError('law: a mixture is fitted of "normal" or "student" components only')
    if estimator not in (None, MaximumLikelihood()):
        raise InputError('estimator: a mixture is fitted by "mle" only; leave the estimator out')
    return _checked_mixture(data, law, components)


@memoised
def checked_fit(argument: str, data: Floats, method: FitMethod) -> Component:
    """The checked fit of one distribution. Its refusals name `argument`."""
    rows, n = data.shape
    if not method.allows_constant:
        check_rows(argument, rows, n, method.least_rows(n))
    check_work(argument, method.seconds(rows, n))
    check_sample(argument, data, allow_constant=method.allows_constant)
    with refusing_no_fit(f"{argument}:"):
        fit = method.fit(data)
        # A likelihood that has a maximum is answered with it, however narrow.
        if isinstance(method.estimator, Robust):
            check_collapse(data, fit, method.fit, method.least_rows(n))
    if not method.allows_constant:
        return fit
    # Averaging leaves a constant column with a variance of rounding errors.
    varies = ~is_constant(data)
    mean = np.where(varies, fit.mean, data[0])
    return replace(fit, mean=mean, scale=np.where(np.outer(varies, varies), fit.scale, 0.0))


@memoised
def _checked_mixture(data: Floats, law: Law | Family, count: int) -> Model:
    rows, n = data.shape
    check_rows("data", rows, n, count * least_component_rows(n))
    check_cells("components", count * data.size)
    check_work("components", mixture_seconds(rows, n, count))
    check_sample("data", data)
    with refusing_no_fit("components:"):
        return Model(tuple(fit_mixture(data, law, count)))
