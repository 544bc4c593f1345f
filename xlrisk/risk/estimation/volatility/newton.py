"""One step of Newton's method towards a maximum, in a few parameters with linear bounds."""

import itertools

import numpy as np
import scipy

from xlrisk.risk import linalg
from xlrisk.risk.types import Floats

_FLAT = 1e-10


def newton_step(slope: Floats, curvature: Floats, normals: Floats) -> Floats:
    """The most promising step d with normals · d ≥ 0. `curvature` is minus the Hessian."""
    factor, step, failed = scipy.linalg.lapack.dposv(curvature, slope)
    is_peaked = not failed and (factor.diagonal() ** 2 > _FLAT * curvature.diagonal()).all()
    if is_peaked and (normals @ step >= 0).all():
        return step
    units = 1 / np.sqrt(np.abs(curvature.diagonal()) + 1e-30)
    slope, curvature, normals = slope * units, curvature * np.outer(units, units), normals * units
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    best = np.zeros(len(slope))
    for count in range(min(len(normals) + 1, len(slope))):
        for kept in itertools.combinations(normals, count):
            face = np.eye(len(slope))
            if kept:
                face = np.linalg.qr(np.transpose(kept), "complete")[0][:, count:]
            values, axes = linalg.eigh(face.T @ curvature @ face)
            axes = face @ axes
            # Where the surface curves upwards, this still leads uphill.
            step = axes @ (slope @ axes / np.maximum(np.abs(values), _FLAT))
            is_allowed = (normals @ step >= -1e-12 * np.abs(step).max()).all()
            if is_allowed and slope @ step > slope @ best:
                best = step
    return best * units
