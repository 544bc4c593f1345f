"""Portfolios of least variance under linear constraints. The covariance may be singular."""

import numpy as np
import scipy

from xlrisk.errors import InputError
from xlrisk.risk import linalg
from xlrisk.risk.allocation.constraints import Flags, WeightConstraints
from xlrisk.risk.allocation.faces import Face, FaceSolver
from xlrisk.risk.allocation.semidefinite import NEGLIGIBLE_VARIANCE, semidefinite_correlations
from xlrisk.risk.types import Floats

# Against the largest volatility, this is what rounding leaves of the volatility of cash.
_NEGLIGIBLE_VOL = 1e-10
# A slope this small is flat. Once the variance has stopped falling, the second is rounding too.
_FLAT, _STALLED_FLAT = 1e-11, 1e-7
# Two assets whose correlation is this near to 1, and whose constraints agree as well, are one.
_ALIKE = 4e-15
# How many assets a leap first tries to buy at once.
_FIRST_BATCH = 50


class LeastVariance:
    """Minimise w' cov w over the weights that meet some `WeightConstraints`.

    The work is in units of each asset's volatility, so that cash and equity weigh alike in the
    rounding. Where several portfolios are best, as with an asset listed twice, they share.
    """

    def __init__(self, cov: Floats) -> None:
        vols = np.sqrt(np.diag(cov))
        risky = vols > _NEGLIGIBLE_VOL * vols.max()
        self.units: Floats = np.where(risky, vols, vols[risky].min() if risky.any() else 1.0)
        self._corr = semidefinite_correlations(cov)
        self._corr[~risky] = self._corr[:, ~risky] = 0
        self._faces = FaceSolver(self._corr)
        self._first_alike = (self._corr >= 1 - _ALIKE).argmax(axis=1)
        self._first_alike[~risky] = np.flatnonzero(~risky)

    def sd(self, weights: Floats) -> float:
        """The portfolio's standard deviation, and exactly 0 if it is riskless up to rounding."""
        sizes = weights * self.units
        variance = self._variance(sizes)
        return 0.0 if self._is_riskless(sizes, variance) else float(np.sqrt(variance))

    def weights(self, constraints: WeightConstraints) -> Floats:
        rows = constraints.rows / self.units
        if constraints.start is None:
            return self._on_face(rows, constraints.levels, constraints.allowed).sizes / self.units
        # Of an asset that is listed twice only the first takes part, or every face is singular.
        twins, assets = self._first_alike, np.arange(len(self.units))
        same = np.isclose(rows, rows[:, twins], rtol=_ALIKE, atol=0).all(axis=0)
        same &= constraints.allowed[twins] & constraints.allowed & (twins[twins] == twins)
        twins = np.where(same, twins, assets)
        start = np.bincount(twins, constraints.start * self.units, len(twins)).astype(float)
        sizes = self._long_only(
            rows, constraints.levels, constraints.allowed & (twins == assets), start
        )
        return sizes[twins] / np.bincount(twins)[twins] / self.units

    def free_directions(self, constraints: WeightConstraints) -> Floats:
        """Columns that span the risky trades that keep the levels: uncorrelated, of variance 1."""
        trades = scipy.linalg.null_space(_unit_rows(constraints.rows / self.units))
        variances, axes = linalg.eigh(trades.T @ self._corr @ trades)
        risky = variances > NEGLIGIBLE_VARIANCE * variances.max(initial=1.0)
        return trades @ (axes[:, risky] / np.sqrt(variances[risky])) / self.units[:, None]

    def _long_only(self, rows: Floats, levels: Floats, allowed: Flags, sizes: Floats) -> Floats:
        """An active-set method: solve on the held assets, then sell one out or buy more.

        Leaps change many assets at once. Each is taken only if it lowers the variance, and the
        batch of assets to buy shrinks after one that does not.
        """
        held, least, batch = sizes > 0, np.inf, _FIRST_BATCH
        face = self._leap(rows, levels, held, np.inf)
        for _ in range(20 * len(sizes) + 100):
            held = held if face is None else face.sizes > 0
            best, variance, slopes = face or self._on_face(rows, levels, held)
            face = None
            if best.min() < 0:
                sizes, sold_out = _step_until_sold_out(sizes, best)
                held[sold_out] = False
                if _independent(rows[:, held]):
                    continue
                # The constraints alone fix that asset's size, so it was a rounded zero.
                held[sold_out], best, variance = True, sizes, self._variance(sizes)
            sizes = best
            flat = _FLAT if variance < least * (1 - 1e-12) else _STALLED_FLAT
            least = min(least, variance)
            slopes = np.where(held | ~allowed, 0.0, slopes)
            wanted = np.flatnonzero(slopes < -flat * (sizes @ np.diag(self._corr)))
            if not len(wanted) or self._is_riskless(sizes, variance):
                return sizes
            wanted = wanted[np.argsort(slopes[wanted])]
            while face is None and batch > 1:
                more = held.copy()
                more[wanted[:batch]] = True
                face = self._leap(rows, levels, more, least * (1 - 1e-12))
                batch = 3 * batch if face else min(batch, len(wanted)) // 4
            if face is None:
                held[wanted[0]], batch = True, 4
        raise InputError("cov: the long-only weights did not settle; remove near-duplicate assets")

    def _variance(self, sizes: Floats) -> float:
        return float(sizes @ self._corr @ sizes)

    def _is_riskless(self, sizes: Floats, variance: float) -> bool:
        risky = sizes * np.diag(self._corr)
        return bool(variance <= NEGLIGIBLE_VARIANCE * (risky @ risky))

    def _leap(self, rows: Floats, levels: Floats, held: Flags, to_beat: float) -> Face | None:
        """A long portfolio of less variance, by dropping all short assets at once, and again."""
        while _independent(rows[:, held]):
            face = self._on_face(rows, levels, held)
            if not face.variance < to_beat:
                break
            held = face.sizes > 0
            if face.sizes.min() >= 0 and _independent(rows[:, held]):
                return face
        return None

    def _on_face(self, rows: Floats, levels: Floats, held: Flags) -> Face:
        face = self._faces.solve(rows, levels, held)
        amounts = np.abs(face.sizes / self.units)
        rounded_zeros = (amounts > 0) & (amounts < 1e-13 * amounts.max())
        face.sizes[rounded_zeros] = 0  # or one could pass for a short sale
        return face._replace(variance=self._variance(face.sizes)) if rounded_zeros.any() else face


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
    return linalg.rank(_unit_rows(rows)) == count


def _unit_rows(rows: Floats) -> Floats:
    return rows / np.abs(rows).max(axis=1, keepdims=True)
