"""How much an affine equivariant estimator varies in large samples.

At a spherical law, a row r·u (u a unit vector) has the influence

    location(r)·u  on the mean,      shape(r)·(uu' − I/n) + size(r)·I  on the scale matrix.

An estimator gives these three functions up to constant factors. Consistency fixes the factors:
when the law is shifted or stretched, the estimate must follow one for one.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.laws import GED, GStudent, Law, Normal, Student
from xlrisk.risk.types import Floats

_NODES_A_PANEL = 24
_MAX_LOG_RADIUS = 300.0


class AsymptoticConstants(NamedTuple):
    """N·Var(mean) → β·Σ and N·Var(vec scale) → σ₁·(I + K)(Σ ⊗ Σ) + σ₂·vec Σ·vec Σ'."""

    beta: float
    sigma1: float
    sigma2: float


class Influence(NamedTuple):
    """The three functions, at the radii of a `RadialQuadrature`."""

    location: Floats
    shape: Floats
    size: Floats


def likelihood_weight(law: Law, distances: Floats, n: int) -> Floats:
    """u(d²) = −2·d log density / d(d²): the weight of a row in the likelihood equations."""
    match law:
        case Normal():
            return np.ones_like(distances)
        case Student(dof):
            return (dof + n) / (dof + distances)
        case GED(shape):
            return n * distances ** (shape / 2 - 1) / law.radial_moment(shape, n)
        case GStudent(dof, power):
            return (
                (dof + n)
                * power
                * special.expit(power * np.log(distances) - np.log(dof))
                / distances
            )
    raise InputError(f"law: {law} cannot be fitted to data")


@dataclass(frozen=True)
class RadialQuadrature:
    """A quadrature rule for expectations over the radius of a law in n dimensions."""

    law: Law
    n: int
    radii: Floats
    masses: Floats

    @classmethod
    @lru_cache(maxsize=64)
    def of(cls, law: Law, n: int, *kinks: float) -> "RadialQuadrature":
        """Gauss-Legendre panels in log R, cut at each decade of both tails and at the kinks."""
        decades = 10.0 ** -np.arange(1, 21)
        tails = np.concatenate([decades, [0.3, 0.5, 0.7], 1 - decades[:12]])
        with np.errstate(divide="ignore"):
            cuts = np.log(np.concatenate([law.radial_isf(tails, n), kinks]))
        # The score of a peaked GED is unbounded at the centre, so follow it far down.
        cuts = np.concatenate([cuts, cuts.min() - 2.0 ** np.arange(-6, 10)])
        cuts = np.unique(cuts.clip(-_MAX_LOG_RADIUS, _MAX_LOG_RADIUS))
        nodes, weights = special.roots_legendre(_NODES_A_PANEL)
        halves = np.diff(cuts)[:, None] / 2
        logs = (cuts[:-1, None] + halves * (1 + nodes)).ravel()
        radii = np.exp(logs)
        masses = (halves * weights).ravel() * np.exp(law.radial_log_pdf(radii, n) + logs)
        if not abs(masses.sum() - 1) < 1e-8:
            raise InputError("law: its parameters are too extreme for this estimator")
        return cls(law, n, radii[masses > 0], masses[masses > 0])

    def mean(self, values: Floats) -> float:
        return float(self.masses @ values)

    def scores(self) -> Influence:
        """The likelihood's own influence, up to constant factors."""
        location = self.radii * likelihood_weight(self.law, self.radii**2, self.n)
        return Influence(location, location * self.radii, location * self.radii - self.n)

    def responses(self, influence: Influence) -> tuple[float, float, float]:
        """How far each part of the estimate moves when that part of the law moves by 1."""
        n, scores = self.n, self.scores()
        return (
            self.mean(influence.location * scores.location) / n,
            self.mean(influence.shape * scores.shape) / (n * (n + 2)),
            self.mean(influence.size * scores.size) / 2,
        )

    def consistent(self, location: Floats, shape: Floats, size: Floats) -> Influence:
        """The influence that is proportional to these functions, with `size` centred."""
        parts = Influence(location, shape, size - self.mean(size))
        return Influence(*(p / r for p, r in zip(parts, self.responses(parts), strict=True)))

    def constants(self, influence: Influence) -> AsymptoticConstants:
        n = self.n
        location, shape, size = (self.mean(part**2) for part in influence)
        sigma1 = shape / (n * (n + 2))
        return AsymptoticConstants(location / n, sigma1, size - 2 * sigma1 / n)
