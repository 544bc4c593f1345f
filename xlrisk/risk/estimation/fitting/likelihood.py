"""Maximum likelihood for the mean and scale matrix of a law whose shape is given."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np
import scipy

from xlrisk.errors import InputError
from xlrisk.risk.estimation.fitting.estimator import Estimator
from xlrisk.risk.estimation.fitting.influence import (
    AsymptoticConstants,
    RadialQuadrature,
    likelihood_weight,
)
from xlrisk.risk.estimation.fitting.reweighting import (
    Estimates,
    StepWeights,
    WhitenedFit,
    converge,
    moments,
    normalised,
    spread_of,
)
from xlrisk.risk.laws import GED, GStudent, Law, Normal, Student
from xlrisk.risk.types import Floats

# A peaked law gives a row at the very centre an infinite weight.
_LEAST_DISTANCE = 1e-16
_CANDIDATES = 128


@dataclass(frozen=True)
class MaximumLikelihood(Estimator):
    """The mean and scale matrix under which the data are likeliest. It has no parameters.

    They solve mean = Σ u·x / Σ u and scale = Σ u·(x − mean)(x − mean)' / N. The weight u of a row
    at the squared distance d² is 1 under the normal, and (dof + n) / (dof + d²) under the Student.

    Examples
    --------
    >>> from xlrisk.risk.estimation import fit_model
    >>> [fit] = fit_model([-3, -2, -1, 0, 1, 2, 3, 100], Student(3), MaximumLikelihood()).components
    >>> print(fit.mean.round(3), fit.scale.round(3))
    [0.048] [[7.083]]
    """

    name: ClassVar[str] = "mle"

    def estimate(self, samples: Floats, law: Law) -> Estimates:
        if isinstance(law, Normal):
            return moments(samples, samples.shape[-1])
        return maximise_likelihood(samples, spread_of(samples), law).estimates

    def constants(self, law: Law, n: int) -> AsymptoticConstants:
        # At 1/2 the information on a single column's mean becomes infinite.
        if isinstance(law, GED) and n + 2 * law.shape < 2.1:
            raise InputError(
                "law: with one column and a GED shape under 0.55 the likelihood has no usable "
                "asymptotic variance; choose another estimator"
            )
        rule = RadialQuadrature.of(law, n)
        return rule.constants(rule.consistent(*rule.scores()))

    def least_rows(self, law: Law, n: int) -> int:
        return n + 1 if isinstance(law, Normal) else n + 2


def maximise_likelihood(
    samples: Floats, spread: Floats, law: Law, start: WhitenedFit | None = None
) -> WhitenedFit:
    """The maximum of the likelihood, found from `start` if one is known to be near."""
    n = samples.shape[1]
    if isinstance(law, Student):
        start = start or WhitenedFit.at_medians(samples, spread)
        return converge(start, partial(_student_step, law, n), spread)
    if isinstance(law, GED) and n == 1:
        return _ged_of_one_column(samples, law, spread)
    # These likelihoods may have several maxima, so the start too must be equivariant.
    start = start or WhitenedFit.at_moments(samples)
    step = partial(_ged_step, law, n) if isinstance(law, GED) else partial(_plain_step, law, n)
    return converge(start, step, spread)


def _student_step(law: Student, n: int, distances: Floats) -> StepWeights:
    # The weights average 1 at the maximum, and dividing by their sum gets there much sooner
    # (Kent, Tyler and Vardi).
    weights = normalised(likelihood_weight(law, distances, n))
    return StepWeights(weights, weights)


def _steepness(law: Law) -> float:
    """The highest power of d² in the log density, if over 1. Full steps would then overshoot."""
    if isinstance(law, GED):
        return max(1.0, law.shape / 2)
    return max(1.0, law.power) if isinstance(law, GStudent) else 1.0


def _plain_step(law: Law, n: int, distances: Floats) -> StepWeights:
    weights = likelihood_weight(law, np.maximum(distances, _LEAST_DISTANCE), n)
    return _damped(law, normalised(weights), weights / distances.shape[-1], 1.0)


def _ged_step(law: GED, n: int, distances: Floats) -> StepWeights:
    """The matrix takes its form from the weights, and its size from the closed form."""
    floored = np.maximum(distances, _LEAST_DISTANCE)
    weights = normalised((floored / floored.max(axis=-1, keepdims=True)) ** (law.shape / 2 - 1))
    size = _ged_size(law, n, distances)
    trace = (weights * distances).sum(axis=-1, keepdims=True)
    return _damped(law, weights, weights * (n * size / trace), size)


def _damped(law: Law, location: Floats, scatter: Floats, size: Floats | float) -> StepWeights:
    steepness = _steepness(law)
    kept = np.multiply(size, 1 - 1 / steepness)
    return StepWeights(location / (2 * steepness - 1), scatter / steepness, kept)


def _ged_size(law: GED, n: int, distances: Floats) -> Floats:
    """The factor on the matrix that makes the mean of d^shape what the law expects."""
    largest = distances.max(axis=-1, keepdims=True)
    observed = ((distances / largest) ** (law.shape / 2)).mean(axis=-1, keepdims=True)
    return largest * (observed / law.radial_moment(law.shape, n)) ** (2 / law.shape)


def _ged_of_one_column(samples: Floats, law: GED, spread: Floats) -> WhitenedFit:
    """With one column, reweighting all but stalls near shape 1, so minimise Σ|x − m|^shape."""
    centres = [_power_centre(np.sort(values), law.shape) for values in samples[:, 0]]
    rough = WhitenedFit.at(samples, np.array(centres)[:, None], spread[..., None])
    root = rough.root * np.sqrt(_ged_size(law, 1, rough.distances))[..., None]
    return WhitenedFit.at(samples, rough.mean, root)


def _power_centre(ordered: Floats, power: float) -> float:
    """The m that minimises Σ|x − m|^power."""
    if power == 1:
        return float(np.median(ordered))
    middle, width = ordered[len(ordered) // 2], ordered[-1] - ordered[0]
    values = (ordered - middle) / width
    if power > 1:

        def slope(centre: float) -> float:
            return float(np.sign(values - centre) @ np.abs(values - centre) ** (power - 1))

        root = scipy.optimize.brentq(slope, values[0], values[-1], xtol=1e-18, maxiter=500)
        return float(middle + width * root)
    # The sum is concave between neighbouring values, so it is least at one of them. Close in.
    low, high = 0, len(values) - 1
    while True:
        stride = 1 + (high - low) // _CANDIDATES
        best = min(
            range(low, high + 1, stride), key=lambda i: np.sum(np.abs(values - values[i]) ** power)
        )
        if stride == 1:
            return float(ordered[best])
        reach = stride * _CANDIDATES // 8
        low, high = max(low, best - reach), min(high, best + reach)
