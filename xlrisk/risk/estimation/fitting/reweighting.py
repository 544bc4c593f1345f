"""The reweighting iteration behind every estimator, run on many samples at once.

Samples are stacked as (samples, columns, rows), so that weights run along contiguous memory.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.risk import linalg
from xlrisk.risk.cost.estimation import affordable_steps
from xlrisk.risk.estimation.fitting.sample import NoFit, centre_and_spread
from xlrisk.risk.types import Floats

# The last step, in standard deviations for the mean and relative for the matrix.
_TOLERANCE = 1e-10
_MAX_STEPS = 3_000
_COLLAPSED = 1e-8
# Lets a step onto rows that tie end in a collapsed matrix, rather than in a division by zero.
_LEAST_VARIANCE = 1e-24
COLLAPSE = (
    "the fit collapses onto rows that repeat one value, or lie in one plane (such as many zeros "
    "in a column); give more varied rows, or use the normal distribution with the unbiased "
    "estimator"
)
OVERFLOW = "some rows lie too far from the rest to compute with; check them"


class Estimates(NamedTuple):
    """A mean and a scale matrix for each sample."""

    mean: Floats
    scale: Floats

    def mapped(self, mean: Floats, root: Floats) -> "Estimates":
        """The estimates from rows mean + root @ row, as every estimator is affine equivariant."""
        return Estimates(mean + self.mean @ root.T, root @ self.scale @ root.T)


class StepWeights(NamedTuple):
    """A step: the mean moves by Σ location·z, and the matrix becomes Σ scatter·zz' + kept·I."""

    location: Floats
    scatter: Floats
    kept: Floats | float = 0.0


# From the rows' squared distances to the next step.
WeightFunction = Callable[[Floats], StepWeights]


class WhitenedFit(NamedTuple):
    """Estimates under way: each sample is mean + root @ residuals, with a lower-triangular root.

    Each step whitens the residuals afresh. Steps are thus measured in standard deviations, and
    nearly dependent columns cost no accuracy.
    """

    mean: Floats
    root: Floats
    residuals: Floats

    @classmethod
    def at(cls, samples: Floats, mean: Floats, root: Floats) -> "WhitenedFit":
        return cls(mean, root, linalg.inverse(root) @ (samples - mean[..., None]))

    @classmethod
    def at_medians(cls, samples: Floats, spread: Floats) -> "WhitenedFit":
        root = spread[..., None] * np.eye(samples.shape[1])
        return cls.at(samples, np.median(samples, axis=-1), root)

    @classmethod
    def at_moments(cls, samples: Floats) -> "WhitenedFit":
        mean, covariance = moments(samples, samples.shape[-1] - 1)
        return cls.at(samples, mean, lower_root(covariance))

    @property
    def distances(self) -> Floats:
        """Squared Mahalanobis distances."""
        return np.einsum("sij,sij->sj", self.residuals, self.residuals)

    @property
    def log_volume(self) -> Floats:
        return np.log(np.diagonal(self.root, axis1=1, axis2=2)).sum(axis=1)

    @property
    def estimates(self) -> Estimates:
        return Estimates(self.mean, self.root @ self.root.mT)

    def take(self, samples: ArrayLike) -> "WhitenedFit":
        return WhitenedFit(*(part[np.asarray(samples)] for part in self))

    def stepped(self, weights: StepWeights) -> tuple["WhitenedFit", Floats]:
        """The next fit, and the size of each sample's step."""
        identity = np.eye(self.mean.shape[1])
        shift = self.residuals @ weights.location[..., None]
        centred = self.residuals - shift
        matrix = (centred * weights.scatter[:, None]) @ centred.mT
        matrix += (np.asarray(weights.kept)[..., None] + _LEAST_VARIANCE) * identity
        sizes = np.maximum(np.abs(shift), np.abs(matrix - identity)).max(axis=(1, 2))
        if not np.isfinite(sizes).all():
            raise NoFit(OVERFLOW)
        factor = lower_root(matrix)
        mean = self.mean + (self.root @ shift)[..., 0]
        return WhitenedFit(mean, self.root @ factor, linalg.inverse(factor) @ centred), sizes


def lower_root(matrices: Floats) -> Floats:
    """Cholesky factors, with a ridge at rounding level lest one singular matrix stop the rest."""
    roots = linalg.cholesky_or_none(matrices * (1 + 1e-13 * np.eye(matrices.shape[-1])))
    if roots is None:
        raise NoFit(COLLAPSE)
    return roots


def normalised(weights: Floats) -> Floats:
    return weights / weights.sum(axis=-1, keepdims=True)


def moments(samples: Floats, divisor: float) -> Estimates:
    """Each sample's mean, and its sums of squares and products over `divisor`."""
    rows = samples.shape[-1]
    mean = samples @ np.full(rows, 1 / rows)
    centred = np.subtract(samples, mean[..., None], order="C")
    return Estimates(mean, centred @ centred.mT / divisor)


def spread_of(samples: Floats) -> Floats:
    """Each column's spread, the yardstick for a collapse."""
    spread = centre_and_spread(samples)[1]
    if not spread.all():
        raise NoFit(COLLAPSE)
    return spread


def check_volume(fit: WhitenedFit, spread: Floats) -> None:
    """Refuse a matrix that has shrunk to nothing, in some direction, beside the columns' spread."""
    if (np.diagonal(fit.root, axis1=1, axis2=2) <= _COLLAPSED * spread).any():
        raise NoFit(COLLAPSE)


def converge(fit: WhitenedFit, rule: WeightFunction, spread: Floats) -> WhitenedFit:
    """Step until every sample is at the rule's fixed point."""
    count, dimension, rows = fit.residuals.shape
    results, active = WhitenedFit(*map(np.empty_like, fit)), np.arange(count)
    for _ in range(min(_MAX_STEPS, affordable_steps(count, rows, dimension))):
        fit, sizes = fit.stepped(rule(fit.distances))
        check_volume(fit, spread if spread.ndim == 1 else spread[active])
        settled = sizes < _TOLERANCE
        if settled.any():
            for whole, part in zip(results, fit.take(settled), strict=True):
                whole[active[settled]] = part
            fit, active = fit.take(~settled), active[~settled]
        if not len(active):
            return results
    raise NoFit(
        "the fit does not converge, as happens with few rows, many repeated values or a "
        "distribution far from the data; give more rows, or choose another distribution or "
        "estimator"
    )
