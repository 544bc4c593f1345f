"""Estimators that wild rows cannot carry away. Each is tuned to be consistent at the given law."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import ClassVar

import numpy as np
import scipy

from xlrisk.errors import InputError
from xlrisk.risk.checks import checked_number
from xlrisk.risk.estimation.fitting.estimator import Estimator
from xlrisk.risk.estimation.fitting.influence import (
    AsymptoticConstants,
    Influence,
    RadialQuadrature,
)
from xlrisk.risk.estimation.fitting.reweighting import (
    COLLAPSE,
    Estimates,
    StepWeights,
    WhitenedFit,
    check_volume,
    converge,
    normalised,
    spread_of,
)
from xlrisk.risk.estimation.fitting.sample import NoFit
from xlrisk.risk.estimation.fitting.subset_search import search
from xlrisk.risk.laws import Law
from xlrisk.risk.types import Floats

_HUBER_TAIL = 0.2
_MCD_TAIL = 0.025
_REWEIGHTINGS = 3
_LEAST_BREAKDOWN = 0.01


class Robust(Estimator):
    """An estimator that discounts far rows, and so cannot say how heavy the tails are."""

    def least_rows(self, law: Law, n: int) -> int:
        return 2 * (n + 1)


@dataclass(frozen=True)
class Huber(Robust):
    """Huber's M-estimator (Maronna), for a few wild rows. It has no parameters.

    Rows beyond the distribution's 80% ellipsoid, of radius c, are pulled in to it: a row at the
    distance d has the weight min(1, c/d) in the mean, and its square in the matrix.

    Examples
    --------
    >>> from xlrisk.risk.estimation import fit_model
    >>> model = fit_model([-3, -2, -1, 0, 1, 2, 3, 100], estimator=Huber())
    >>> print(model.mean.round(3), model.covariance().round(3))
    [0.514] [[7.882]]
    """

    name: ClassVar[str] = "huber"

    def estimate(self, samples: Floats, law: Law) -> Estimates:
        _, n, rows = samples.shape
        edge, inside = _truncated_radius(law, n, _HUBER_TAIL)
        variance = (inside + _HUBER_TAIL * edge) / n

        def step(distances: Floats) -> StepWeights:
            weights = edge / np.maximum(distances, edge)
            return StepWeights(normalised(np.sqrt(weights)), weights / (rows * variance))

        spread = spread_of(samples)
        return converge(WhitenedFit.at_medians(samples, spread), step, spread).estimates

    def constants(self, law: Law, n: int) -> AsymptoticConstants:
        edge = np.sqrt(_truncated_radius(law, n, _HUBER_TAIL)[0])
        rule = RadialQuadrature.of(law, n, float(edge))
        pulled = np.minimum(rule.radii, edge)
        return rule.constants(rule.consistent(pulled, pulled**2, pulled**2))


@dataclass(frozen=True)
class SEstimator(Robust):
    """The mean and matrix of least volume for which Tukey's biweight averages `breakdown`.

    The biweight of a row at the distance d is 1 − (1 − d²/c²)³₊, with c tuned to the distribution.

    Parameters
    ----------
    breakdown : float
        The share of wild rows that it withstands, from 0.01 to 0.5. Lower is more precise on clean
        data.

    Examples
    --------
    >>> from xlrisk.risk.estimation import fit_model
    >>> model = fit_model([7, 8, 9, 10, 11, 12, 13, 110], estimator=SEstimator())
    >>> print(model.mean.round(3), model.covariance().round(3))
    [10.] [[8.035]]
    """

    breakdown: float = 0.5
    name: ClassVar[str] = "s"

    def __post_init__(self) -> None:
        if not _LEAST_BREAKDOWN <= checked_number("estimator", self.breakdown) <= 0.5:
            raise InputError(
                f"estimator: the breakdown point is {self.breakdown:g}; give a share of the rows "
                f'from {_LEAST_BREAKDOWN} to 0.5, as in "s(0.3)"'
            )

    def estimate(self, samples: Floats, law: Law) -> Estimates:
        n = samples.shape[1]
        edge = _biweight_edge(law, n, self.breakdown)

        def step(distances: Floats) -> StepWeights:
            reach = self._squared_cutoff(distances)
            weights = normalised(np.square(np.maximum(1 - distances / reach, 0)))
            trace = (weights * distances).sum(axis=-1, keepdims=True)
            return StepWeights(weights, weights * (n * reach / edge / trace))

        def volume(fit: WhitenedFit) -> Floats:
            return fit.log_volume + n / 2 * np.log(self._squared_cutoff(fit.distances)[:, 0])

        return _joined([search(sample, step, volume) for sample in samples])

    def constants(self, law: Law, n: int) -> AsymptoticConstants:
        edge = _biweight_edge(law, n, self.breakdown)
        rule = RadialQuadrature.of(law, n, np.sqrt(edge))
        room = np.maximum(1 - rule.radii**2 / edge, 0)
        psi = rule.radii * room**2
        return rule.constants(rule.consistent(psi, psi * rule.radii, 1 - room**3))

    def _squared_cutoff(self, distances: Floats) -> Floats:
        """The c² at which 1 − (1 − d²/c²)³₊ averages the breakdown point, for each sample."""
        rows = distances.shape[-1]
        rank = rows - 1 - int(self.breakdown * rows)
        unit = np.partition(distances, rank, axis=-1)[:, rank, None]
        if not unit.all():
            raise NoFit(COLLAPSE)
        # The mean is concave and rising in 1/c², and too high at the start: Newton's steps, kept
        # positive, end by climbing to the root.
        inverse = 1 / unit
        for _ in range(200):
            ratios = np.minimum(distances * inverse, 1)
            room = 1 - ratios
            squares = room * room
            excess = rows * (1 - self.breakdown) - np.vecdot(squares, room)
            slope = np.maximum(3 * np.vecdot(squares, ratios), 1e-100)
            change = np.minimum(excess / slope, 0.75)[:, None]
            inverse *= 1 - change
            if np.abs(change).max() < 1e-7:
                return 1 / inverse
        raise NoFit(COLLAPSE)


@dataclass(frozen=True)
class MCD(Robust):
    """The reweighted minimum covariance determinant estimator (Rousseeuw). It has no parameters.

    The half of the rows with the least determinant gives a first fit. The result is the mean and
    covariance of the rows within its 97.5% ellipsoid. Both matrices are scaled up for the tail
    that is left out.

    Examples
    --------
    >>> from xlrisk.risk.estimation import fit_model
    >>> model = fit_model([7, 8, 9, 10, 11, 12, 13, 110], estimator=MCD())
    >>> print(model.mean.round(3), model.covariance().round(3))
    [10.] [[5.482]]
    """

    name: ClassVar[str] = "mcd"

    def estimate(self, samples: Floats, law: Law) -> Estimates:
        return _joined([self._reweighted(sample, law) for sample in samples])

    def constants(self, law: Law, n: int) -> AsymptoticConstants:
        """From the influence functions of Croux and Haesbroeck."""
        half, (edge, inside) = (
            _truncated_radius(law, n, 0.5)[0],
            _truncated_radius(law, n, _MCD_TAIL),
        )
        rule = RadialQuadrature.of(law, n, np.sqrt(half), np.sqrt(edge))
        radii, squares = rule.radii, rule.radii**2
        core, kept = squares <= half, squares <= edge
        influence = rule.consistent(core * radii, core * squares, core * (squares - half))
        share = 1 - _MCD_TAIL
        direct = Influence(
            kept * radii / share,
            kept * squares * n / inside,
            kept * (squares / inside - 1 / share),
        )
        # What the kept rows do not follow of a change in the law comes through the fit before.
        for _ in range(_REWEIGHTINGS):
            parts = zip(direct, rule.responses(direct), influence, strict=True)
            influence = Influence(*(own + (1 - response) * old for own, response, old in parts))
        return rule.constants(influence)

    def _reweighted(self, sample: Floats, law: Law) -> WhitenedFit:
        n, rows = sample.shape
        spread = spread_of(sample)
        fit = search(sample, partial(_concentration_step, n), lambda half: half.log_volume)
        distances = fit.distances * _variance_inside(law, n, 1 - _half(rows, n) / rows)
        for _ in range(_REWEIGHTINGS):
            kept = distances <= _truncated_radius(law, n, _MCD_TAIL)[0]
            # A tight cluster inside the half can draw the fit in until it is all that is kept.
            if kept.sum() <= max(n, rows // 3):
                raise NoFit(COLLAPSE)
            scatter = kept / ((kept.sum() - 1) * _variance_inside(law, n, _MCD_TAIL))
            fit = fit.stepped(StepWeights(normalised(kept.astype(float)), scatter))[0]
            check_volume(fit, spread)
            distances = fit.distances
        return fit


def _half(rows: int, n: int) -> int:
    """The size of subset that gives the MCD its highest breakdown point."""
    return (rows + n + 1) // 2


def _concentration_step(n: int, distances: Floats) -> StepWeights:
    count = _half(distances.shape[-1], n)
    weights = np.zeros_like(distances)
    np.put_along_axis(weights, distances.argpartition(count - 1)[:, :count], 1 / count, axis=-1)
    return StepWeights(weights, weights)


def _joined(fits: list[WhitenedFit]) -> Estimates:
    return Estimates(*map(np.concatenate, zip(*(fit.estimates for fit in fits), strict=True)))


@lru_cache(maxsize=64)
def _truncated_radius(law: Law, n: int, tail: float) -> tuple[float, float]:
    """The squared radius that leaves `tail` outside, and E[R²; R within it]."""
    radius = float(law.radial_isf(tail, n))
    rule = RadialQuadrature.of(law, n, radius)
    return radius**2, rule.mean(np.where(rule.radii <= radius, rule.radii**2, 0))


def _variance_inside(law: Law, n: int, tail: float) -> float:
    """The variance of a coordinate of the rows that are left when `tail` is cut off."""
    return _truncated_radius(law, n, tail)[1] / (n * (1 - tail))


@lru_cache(maxsize=64)
def _biweight_edge(law: Law, n: int, breakdown: float) -> float:
    """The c² at which E[1 − (1 − R²/c²)³₊] is the breakdown point."""

    def excess(log_radius: float) -> float:
        radius = np.exp(log_radius)
        rule = RadialQuadrature.of(law, n, radius)
        return 1 - breakdown - rule.mean((1 - np.minimum(rule.radii / radius, 1) ** 2) ** 3)

    # ρ lies between the indicator of R > c and 3R²/c², which brackets c.
    low, far = np.log(law.radial_isf(np.array([breakdown, breakdown / 2]), n))
    high = far + np.log(6 / breakdown) / 2
    return float(np.exp(2 * scipy.optimize.brentq(excess, low, high, xtol=1e-13)))
