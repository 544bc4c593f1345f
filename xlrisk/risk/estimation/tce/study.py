"""Ermilov's simulation study of three ways to estimate the variance of the estimated TCE."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlrisk.errors import InputError
from xlrisk.limits import check_cells, check_work
from xlrisk.risk.checks import check_count, seeded
from xlrisk.risk.cost.estimation import replication_seconds, tce_study_seconds
from xlrisk.risk.estimation.fitting.estimator import Estimator
from xlrisk.risk.estimation.fitting.fit import FitMethod
from xlrisk.risk.estimation.fitting.reweighting import lower_root
from xlrisk.risk.estimation.fitting.sample import check_rows, refusing_no_fit
from xlrisk.risk.estimation.tce.asymptotics import at_true_quantile, only_component
from xlrisk.risk.estimation.tce.inference import Bootstrap
from xlrisk.risk.estimation.tce.resampling import RunningMoments, resampled, simulated
from xlrisk.risk.model import Model, one_tail_of
from xlrisk.risk.types import Floats

SAMPLES = 10_000
BOOTSTRAP_SAMPLES = 100
REPLICATIONS = 250


class Performance(NamedTuple):
    """How well a method estimates the exact variance θ. The relative bias is |mean − θ| / θ."""

    mean: Floats
    relative_bias: Floats
    variance: Floats
    rmse: Floats

    @classmethod
    def of(cls, estimates: RunningMoments, exact: Floats) -> "Performance":
        bias = np.abs(estimates.mean - exact)
        relative = np.divide(bias, exact, out=np.zeros_like(bias), where=exact > 0)
        rmse = np.hypot(bias, np.sqrt(estimates.variance))
        return cls(estimates.mean, relative, estimates.variance, rmse)


@dataclass(frozen=True)
class TCEStudy:
    """Variances of √N·TCE, for each line and then the total. A bootstrap not run is None."""

    exact_variance: Floats
    plug_in: Performance
    parametric: Performance | None
    nonparametric: Performance | None


def tce_study(
    model: Model,
    confidence: float,
    size: int,
    estimator: Estimator | None = None,
    samples: int = SAMPLES,
    bootstrap_samples: int = BOOTSTRAP_SAMPLES,
    replications: int = REPLICATIONS,
    seed: int = 0,
) -> TCEStudy:
    """Ermilov's study: how well three methods estimate the variance of an estimated TCE.

    The TCE beyond the total's true quantile is estimated from many simulated samples. N times the
    variance of those estimates is the exact value, with which each method is compared.

    Parameters
    ----------
    model : Model
        The losses of n lines, under one distribution. Positive is a loss.
    confidence : float
        A level in [0.5, 1), such as 0.99.
    size : int
        The rows N of each sample.
    estimator : Estimator, optional
        By default `Unbiased()` for the normal, and otherwise `MaximumLikelihood()`.
    samples : int
        How many samples give the exact variance and the plug-in estimates.
    bootstrap_samples : int
        On how many further samples each bootstrap is tried; 0 leaves them out.
    replications, seed : int
        The replications of each bootstrap, and the seed of the whole study.

    Returns
    -------
    TCEStudy
        `exact_variance`, and the `Performance` of `plug_in`, `parametric` and `nonparametric`. Each
        array has the shape (n + 1,): the lines, and then the total.

    Examples
    --------
    The limit for large samples is 0.1685.

    >>> study = tce_study(Model.of([[1]]), 0.99, size=500, samples=2000, bootstrap_samples=0)
    >>> print(abs(study.exact_variance[-1] / 0.1685 - 1) < 0.1)
    True
    """
    component, n = only_component(model), model.dimension
    law = component.law
    method = FitMethod.of(law, estimator)
    estimator = method.estimator
    constants = estimator.constants(law, n)
    tce, truth = at_true_quantile(component, one_tail_of(confidence))
    with refusing_no_fit("cov:"):
        tce.values(truth)
    bootstrap = Bootstrap(method, tce)
    _check_counts(method, size, n, samples, bootstrap_samples, replications)

    root = component.root
    exact_rng, bootstrap_rng = seeded(seed).spawn(2)
    values, plug_in, parametric, nonparametric = (RunningMoments(n + 1) for _ in range(4))
    with refusing_no_fit("size: the study fails; try a larger one. In one of its samples"):
        for batch in simulated(law, size, n, samples, exact_rng):
            estimates = estimator.estimate(batch, law).mapped(truth.mean, root)
            values.add(tce.values(estimates))
            plug_in.add(tce.variances(estimates, constants))
        for batch in simulated(law, size, n, bootstrap_samples, bootstrap_rng):
            means, scales = estimator.estimate(batch, law)
            for sample, mean, factor in zip(batch, means, lower_root(scales), strict=True):
                draws = simulated(law, size, n, replications, bootstrap_rng)
                parametric.add(size * bootstrap.variance(draws, root @ mean, root @ factor)[None])
                draws = resampled(sample, replications, bootstrap_rng)
                nonparametric.add(size * bootstrap.variance(draws, truth.mean, root)[None])
    exact = size * values.variance
    first, second = (
        Performance.of(run, exact) if run.count else None for run in (parametric, nonparametric)
    )
    return TCEStudy(exact, Performance.of(plug_in, exact), first, second)


def _check_counts(
    method: FitMethod, size: int, n: int, samples: int, bootstrap_samples: int, replications: int
) -> None:
    check_count("size", size, 1)
    check_rows("size", size, n, method.least_rows(n))
    check_count("samples", samples, 2)
    check_count("replications", replications, 2)
    check_count("bootstrap_samples", bootstrap_samples, 0)
    if bootstrap_samples == 1:
        raise InputError("bootstrap_samples: give at least 2, or 0 to leave the bootstraps out")
    check_cells("size", size * n)
    law = method.typical_law
    each = replication_seconds(method.seconds(size, n), law, True, size, n)
    exact, resampling = tce_study_seconds(each, law, samples, bootstrap_samples, replications)
    check_work("samples" if exact > resampling else "bootstrap_samples", exact + resampling)
