"""The TCE estimated from observed losses, with its standard error."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.limits import check_work
from xlrisk.risk.checks import check_count, check_keyword, checked_number, seeded
from xlrisk.risk.cost.estimation import replication_seconds
from xlrisk.risk.estimation.fitting.estimator import Estimator
from xlrisk.risk.estimation.fitting.fit import FitMethod, checked_fit
from xlrisk.risk.estimation.fitting.reweighting import Estimates
from xlrisk.risk.estimation.fitting.sample import as_sample, refusing_no_fit
from xlrisk.risk.estimation.fitting.shape import Family
from xlrisk.risk.estimation.tce.asymptotics import TailExpectation
from xlrisk.risk.estimation.tce.resampling import RunningMoments, resampled, simulated
from xlrisk.risk.laws import Law
from xlrisk.risk.model import one_tail_of
from xlrisk.risk.types import Floats

ErrorMethod = Literal["plug-in", "parametric", "nonparametric"]
REPLICATIONS = 500


@dataclass(frozen=True)
class TCEEstimate:
    """Each line's allocation of the TCE, and then the total."""

    value: Floats
    standard_error: Floats

    @property
    def limits(self) -> tuple[Floats, Floats]:
        """The 95% interval: 1.96 standard errors to each side."""
        margin = special.ndtri(0.975) * self.standard_error
        return self.value - margin, self.value + margin


@dataclass(frozen=True)
class Bootstrap:
    """Refits samples as `method` says, the shape too if that was estimated."""

    method: FitMethod
    tce: TailExpectation

    def variance(self, batches: Iterable[Floats], mean: Floats, root: Floats) -> Floats:
        """The variance of the TCE over samples whose rows stand for mean + root @ row."""
        values = RunningMoments(len(mean) + 1)
        for batch in batches:
            if isinstance(self.method.law, Law):
                estimates = self.method.estimator.estimate(batch, self.method.law)
                values.add(self.tce.values(estimates.mapped(mean, root)))
                continue
            for refit in (self.method.fit(sample.T) for sample in batch):
                estimates = Estimates(refit.mean[None], refit.scale[None]).mapped(mean, root)
                values.add(replace(self.tce, law=refit.law).values(estimates))
        return values.variance


def estimate_tce(
    losses: ArrayLike,
    confidence: float,
    law: Law | Family | None = None,
    estimator: Estimator | None = None,
    method: ErrorMethod = "plug-in",
    threshold: float | None = None,
    replications: int = REPLICATIONS,
    seed: int = 0,
) -> TCEEstimate:
    """The TCE of the total loss and its allocation, from a fit to data, with standard errors.

    Line k gets μₖ + e·σₖₛ / σₛ, with s the total and e the mean of the standard marginal over the
    tail.

    Parameters
    ----------
    losses : array, shape (N, n) or (N,)
        A row an observation and a column a line. Positive is a loss.
    confidence : float
        A level in [0.5, 1), such as 0.99.
    law : Law or Family, default Normal()
        As in `fit_model`.
    estimator : Estimator, optional
        By default `Unbiased()` for the normal, and otherwise `MaximumLikelihood()`.
    method : {"plug-in", "parametric", "nonparametric"}
        How the error is found. The plug-in formula treats the distribution's shape as known; the
        two bootstraps refit all that was estimated.
    threshold : float, optional
        The total loss at which the tail begins, in place of the fitted quantile.
    replications, seed : int
        Of a bootstrap.

    Returns
    -------
    TCEEstimate
        `value`, `standard_error` and the two 95% `limits` have the shape (n + 1,): the lines, and
        then the total.

    Examples
    --------
    >>> tce = estimate_tce([[1, 2], [2, 1], [3, 5], [6, 4]], 0.99)
    >>> print(tce.value.round(2), tce.standard_error[-1].round(2))
    [ 8.24  7.24 15.49] 3.8
    """
    losses = as_sample("losses", losses)
    rows, n = losses.shape
    check_keyword("method", method, get_args(ErrorMethod))
    threshold = None if threshold is None else checked_number("threshold", threshold)
    fitting, rng = FitMethod.of(law, estimator), seeded(seed)
    tce = TailExpectation(fitting.typical_law, one_tail_of(confidence), threshold)
    bootstrap = Bootstrap(fitting, tce)
    if method != "plug-in":
        check_count("replications", replications, 2)
        each = replication_seconds(
            fitting.seconds(rows, n), tce.law, threshold is not None, rows, n
        )
        check_work("replications", replications * each)
    fitted = checked_fit("losses", losses, fitting)
    # Asked for under every method: a bootstrap of a variance that does not exist means nothing.
    constants = fitting.estimator.constants(fitted.law, n)
    tce = replace(tce, law=fitted.law)
    estimates = Estimates(fitted.mean, fitted.scale)
    with refusing_no_fit("losses:"):
        value = tce.values(estimates)
    if method == "plug-in":
        return TCEEstimate(value, np.sqrt(tce.variances(estimates, constants) / rows))
    if method == "parametric":
        batches = simulated(fitted.law, rows, n, replications, rng)
        mean, root = fitted.mean, fitted.root
    else:
        # Sorted, so that the order of the rows has no say in which are drawn.
        ordered = np.ascontiguousarray(losses[np.lexsort(losses.T)].T)
        batches = resampled(ordered, replications, rng)
        mean, root = np.zeros(n), np.eye(n)
    with refusing_no_fit('method: the bootstrap fails; use "plug-in". In one of its samples'):
        return TCEEstimate(value, np.sqrt(bootstrap.variance(batches, mean, root)))
