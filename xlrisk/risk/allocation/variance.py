"""Portfolios of least variance under linear constraints. The covariance may be singular."""

import numpy as np
import scipy

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk.allocation.constraints import Flags, WeightConstraints
from xlrisk.risk.matrices import square_root
from xlrisk.risk.types import Floats

# In units of the assets' own variances, a smaller variance is the rounding of a zero.
_NEGLIGIBLE_VARIANCE = 1e-13
# Against the largest volatility, this is what rounding leaves of the volatility of cash.
_NEGLIGIBLE_VOL = 1e-10
# A slope this small is flat. Once the variance has stopped falling, the second is rounding too.
_FLAT, _STALLED_FLAT = 1e-11, 1e-7
_SECONDS_PER_CUBED_ASSET = 3e-11


class LeastVariance:
    """Minimise w' cov w over a `WeightConstraints` of weights.

    The work is in units of each asset's volatility, so that cash and equity weigh alike in the
    rounding. Where several portfolios are best, as with an asset listed twice, they share.
    """

    def __init__(self, cov: Floats) -> None:
        vols = np.sqrt(np.diag(cov))
        risky = vols > _NEGLIGIBLE_VOL * vols.max()
        self.units: Floats = np.where(risky, vols, vols[risky].min() if risky.any() else 1.0)
        # By way of the root, which drops the variances that rounding made negative.
        root = square_root(cov) * (risky / self.units)[:, None]
        self._corr = root @ root.T
        self._seconds = 0.0

    def sd(self, weights: Floats) -> float:
        """The portfolio's standard deviation, and exactly 0 if it is riskless up to rounding."""
        sizes = weights * self.units
        variance = self._variance(sizes)
        risky = sizes * np.diag(self._corr)
        noise = _NEGLIGIBLE_VARIANCE * (risky @ risky)
        return float(np.sqrt(variance)) if variance > noise else 0.0

    def weights(self, constraints: WeightConstraints) -> Floats:
        rows = constraints.rows / self.units
        if constraints.start is None:
            return self._on_face(rows, constraints.levels, constraints.allowed)[0] / self.units
        sizes = self._long_only(
            rows, constraints.levels, constraints.allowed, constraints.start * self.units
        )
        return sizes / self.units

    def free_directions(self, constraints: WeightConstraints) -> Floats:
        """Columns that span the risky trades that keep the levels: uncorrelated, of variance 1."""
        trades = scipy.linalg.null_space(_unit_rows(constraints.rows / self.units))
        variances, axes = np.linalg.eigh(trades.T @ self._corr @ trades)
        risky = variances > _NEGLIGIBLE_VARIANCE * variances.max(initial=1.0)
        return trades @ (axes[:, risky] / np.sqrt(variances[risky])) / self.units[:, None]

    def _long_only(self, rows: Floats, levels: Floats, allowed: Flags, sizes: Floats) -> Floats:
        """An active-set method: solve on the held assets, then sell one out or buy more."""
        held, least = sizes > 0, np.inf
        for _ in range(20 * len(sizes) + 100):
            best, prices = self._on_face(rows, levels, held)
            if best.min() < 0:
                sizes, sold_out = _step_until_sold_out(sizes, best)
                held[sold_out] = False
                if _independent(rows[:, held]):
                    continue
                # The constraints alone fix that asset's size, so it was a rounded zero.
                held[sold_out], best = True, sizes
            sizes, variance = best, self._variance(best)
            flat = _FLAT if variance < least * (1 - 1e-12) else _STALLED_FLAT
            least = min(least, variance)
            # How the variance changes on buying an asset and selling others to keep the levels.
            slopes = np.where(held | ~allowed, 0.0, self._corr @ sizes - prices @ rows)
            tolerance = flat * (sizes @ np.diag(self._corr))
            if slopes.min() >= -tolerance or not self.sd(sizes / self.units):
                return sizes
            leap = self._leap(rows, levels, held | (slopes < -tolerance))
            if leap is not None and self._variance(leap) < least * (1 - 1e-12):
                sizes, held = leap, leap > 0
            else:
                held[slopes.argmin()] = True
        raise InputError("cov: the long-only weights did not settle; remove near-duplicate assets")

    def _variance(self, sizes: Floats) -> float:
        return float(sizes @ self._corr @ sizes)

    def _leap(self, rows: Floats, levels: Floats, held: Flags) -> Floats | None:
        """A long portfolio found by dropping all short assets at once, and again, if that works.

        It brings the number of factorisations down from one an asset to a few dozen.
        """
        while _independent(rows[:, held]):
            sizes, _ = self._on_face(rows, levels, held)
            if sizes.min() >= 0 and _independent(rows[:, sizes > 0]):
                return sizes
            held = sizes > 0
        return None

    def _on_face(self, rows: Floats, levels: Floats, held: Flags) -> tuple[Floats, Floats]:
        """The best sizes using the held assets only, and the constraints' Lagrange multipliers."""
        self._seconds += _SECONDS_PER_CUBED_ASSET * float(held.sum()) ** 3
        check_work("cov", self._seconds)
        basis, triangle = np.linalg.qr(rows[:, held].T)
        corr = self._corr[np.ix_(held, held)]
        # The added term is constant under the constraints, and lifts riskless portfolios off 0.
        spans = _solve_semidefinite(corr + basis @ basis.T, basis)
        per_level = spans @ np.linalg.solve(basis.T @ spans, np.linalg.inv(triangle.T))
        best = per_level @ levels
        best += per_level @ (levels - rows[:, held] @ best)  # regains the constraints' last digits
        sizes = np.zeros(len(held))
        sizes[held] = best
        amounts = np.abs(sizes / self.units)
        sizes[amounts < 1e-13 * amounts.max()] = 0  # or a rounded zero could pass for a short sale
        return sizes, np.linalg.solve(triangle, basis.T @ (corr @ best))


def _step_until_sold_out(sizes: Floats, goal: Floats) -> tuple[Floats, int]:
    """Move towards `goal` until an asset's size reaches 0; say which."""
    short = np.flatnonzero(goal < 0)
    steps = sizes[short] / (sizes[short] - goal[short])
    first = int(short[steps.argmin()])
    moved = np.maximum(sizes + steps.min() * (goal - sizes), 0)
    moved[first] = 0
    return moved, first


def _independent(rows: Floats) -> bool:
    count, assets = rows.shape
    if assets < count or not rows.any(axis=1).all():
        return False
    return bool(np.linalg.matrix_rank(_unit_rows(rows)) == count)


def _unit_rows(rows: Floats) -> Floats:
    return rows / np.abs(rows).max(axis=1, keepdims=True)


def _solve_semidefinite(matrix: Floats, right: Floats) -> Floats:
    """The shortest solution, by Cholesky's factor unless the matrix is singular or nearly so."""
    factor, failed = scipy.linalg.lapack.dpotrf(matrix)
    if not failed and scipy.linalg.lapack.dpocon(factor, 1.0)[0] > _NEGLIGIBLE_VARIANCE:
        return scipy.linalg.lapack.dpotrs(factor, right)[0]
    values, vectors = np.linalg.eigh(matrix)
    kept = values > _NEGLIGIBLE_VARIANCE * values[-1]
    return vectors[:, kept] @ (vectors[:, kept].T @ right / values[kept, None])
