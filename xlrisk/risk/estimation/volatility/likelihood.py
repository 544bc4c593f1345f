"""The likelihood of GARCH(1,1), and the search for its highest peak.

A point is (omega, alpha, beta, 1/dof), in units in which the returns have a mean square of 1.
Its last entry is 0 for normal shocks.
"""

import math

import numpy as np
from scipy import special

from xlrisk.risk.estimation.fitting.sample import NoFit
from xlrisk.risk.estimation.volatility.newton import newton_step
from xlrisk.risk.estimation.volatility.recursion import decayed_sums, variances
from xlrisk.risk.types import Floats

LEAST_DOF, MOST_DOF = 2.05, 1000.0
# The normals of the bounds on omega, alpha, beta, alpha + beta, and 1/dof from each side.
_NORMALS = np.array([*np.eye(4)[:3], [0, -1, -1, 0], [0, 0, 0, 1], [0, 0, 0, -1]])
_BETAS = np.array([0, 0.25, 0.5, 0.7, 0.82, 0.9, 0.95, 0.975, 0.99, 0.997, 0.9995, 1])
# Alpha's share of what beta leaves.
_SHARES = np.array([0, 0.04, 0.15, 0.45, 0.8, 1])
# A shorter series may have a peak of large alpha that is too narrow in omega for the grid.
_SHORT = 1_000
_CELLS_IN_CACHE = 40_000
_MOST_STEPS = 200
_NEGLIGIBLE_GAIN = 1e-9


class Likelihood:
    """Of standardised squared returns. With a `dof` of None, that is estimated too."""

    def __init__(self, squares: Floats, dof: float | None) -> None:
        self._squares, self._lagged = squares, np.append(1.0, squares[:-1])
        self._typical = min(1.0, 2 * float(np.median(squares[squares > 0])))
        self._inverse_dof = 1 / (dof or 8)
        self._size = 3 if dof else 4
        floor = max(1e-12 * self._typical, 1e-60)
        self._bounds = np.array([floor, 0, 0, -1, 1 / MOST_DOF, -1 / LEAST_DOF])

    def highest_peak(self) -> tuple[float, Floats]:
        """The greatest log-likelihood and its point. Of equal peaks, a constant variance wins.

        Weak GARCH effects and outliers give several peaks, so every peak of a grid is climbed.
        """
        best = self._climb(np.array([0.05 * self._typical, 0.07, 0.88, self._inverse_dof]))
        starts = self._grid_peaks(best[1])
        if len(self._squares) < _SHORT:
            starts.append(np.array([0.05 * self._typical, 0.55, 0.4, self._inverse_dof]))
            if self._size == 4:  # the grid has one dof, and a peak without beta may want another
                starts.append(np.array([0.7 * self._typical, 0.35, 0, self._inverse_dof]))
        for start in starts:
            best = max(best, self._climb(start, best[1]), key=lambda peak: peak[0])
        omega, alpha, beta, inverse_dof = best[1]
        level = variances(self._squares, omega, alpha, beta).mean()
        constant = np.array([level, 0, 0, inverse_dof])
        height = self._height(constant)[0]
        return (height, constant) if height > best[0] - 10 * _NEGLIGIBLE_GAIN else best

    def _height(self, point: Floats) -> tuple[float, Floats]:
        path = variances(self._squares[:-1], *point[:3])
        return float(_log_likelihood(self._squares, path, point[3])), path

    def _grid_peaks(self, known: Floats) -> list[Floats]:
        """The points that beat their neighbours, with omega near its best for each."""
        level = np.median(variances(self._squares, *known[:3])) if known[3] else 1.0
        parts = min(
            len(_BETAS), 1 + len(_BETAS) * len(_SHARES) * len(self._squares) // _CELLS_IN_CACHE
        )
        rows = [self._grid_rows(betas, level, known[3]) for betas in np.array_split(_BETAS, parts)]
        heights, points = map(np.concatenate, zip(*rows, strict=True))
        # Without alpha the heights are nearly level, so only the best of them counts.
        around = np.pad(heights[:, 1:], 1, constant_values=-np.inf)
        neighbours = [around[:-2, 1:-1], around[2:, 1:-1], around[1:-1, :-2], around[1:-1, 2:]]
        peaks = np.zeros(heights.shape, dtype=bool)
        peaks[:-1, 1:] = (heights[:, 1:] >= np.max(neighbours, axis=0))[:-1]
        peaks[heights[:, 0].argmax(), 0] = True
        # The grid misses the top of a peak by more in a long series, whose peaks are sharper.
        return list(points[peaks & (heights > heights.max() - 5 - len(self._squares) / 200)])

    def _grid_rows(self, betas: Floats, level: float, inverse_dof: float) -> tuple[Floats, Floats]:
        """Heights and points, by beta and alpha. Single precision is enough, and twice as quick."""
        ones, inverse_dof = np.ones(len(self._squares)), float(inverse_dof)
        per_omega = np.array([[decayed_sums(ones, beta)] for beta in betas])
        per_alpha = np.array([[decayed_sums(self._lagged, beta)] for beta in betas])
        from_start = np.maximum(1 - (1 - betas[:, None, None]) * per_omega, 0)
        alphas, omegas = np.outer(1 - betas, _SHARES), level * (1.02 - _SHARES) / per_omega[..., -1]
        squares, per_omega, per_alpha, from_start, omegas = (
            x.astype(np.float32) for x in (self._squares, per_omega, per_alpha, from_start, omegas)
        )
        rest = alphas.astype(np.float32)[..., None] * per_alpha + from_start
        omegas = np.maximum(omegas, 1e-12)
        for _ in range(3):
            precisions = 1 / (rest + omegas[..., None] * per_omega)
            slopes, pulls = per_omega * precisions, _pulls(squares * precisions, inverse_dof)
            # Fisher's scoring, kept from overshooting 0.
            step = 2 * _dots(slopes, pulls - 0.5) / _dots(slopes, slopes)
            omegas = np.maximum(omegas + step, omegas / 10)
        heights = _log_likelihood(squares, rest + omegas[..., None] * per_omega, inverse_dof)
        omegas = np.maximum(omegas.astype(float), self._bounds[0])
        return heights, np.stack(
            np.broadcast_arrays(omegas, alphas, betas[:, None], inverse_dof), -1
        )

    def _climb(self, point: Floats, known: Floats | None = None) -> tuple[float, Floats]:
        """Newton's method within the bounds. It gives up once it is heading for a `known` peak."""
        height, path = self._height(point)
        for _ in range(_MOST_STEPS):
            slope, curvature = self._derivatives(point, path)
            room = _NORMALS @ point - self._bounds
            size, step = self._size, np.zeros(4)
            touching = _NORMALS[(room <= 0) & _NORMALS[:, :size].any(axis=1), :size]
            step[:size] = newton_step(slope[:size], curvature[:size, :size], touching)
            if slope @ step < _NEGLIGIBLE_GAIN:
                return height, point
            if known is not None and _is_heading_for(known - point, step, curvature):
                return -math.inf, point
            closing = -_NORMALS @ step
            blocking = (closing > 0) & (room > 0)
            step *= np.min(room[blocking] / closing[blocking], initial=1.0)
            while True:
                trial = self._within_bounds(point + step)
                trial_height, path = self._height(trial)
                if trial_height >= height + 0.1 * (slope @ step) - _NEGLIGIBLE_GAIN:
                    break
                step /= 3
            height, point = trial_height, trial
        raise NoFit("has no GARCH fit: the search did not converge; check it for wrong values")

    def _within_bounds(self, point: Floats) -> Floats:
        """A point that is within rounding of a bound is put on it."""
        omega, alpha, beta, inverse_dof = point
        alpha, beta = (0.0 if x < 1e-15 else min(x, 1.0) for x in (alpha, beta))
        if alpha + beta > 1 - 1e-15:
            beta = 1 - alpha
        if self._size == 4:
            inverse_dof = min(max(inverse_dof, 1 / MOST_DOF), 1 / LEAST_DOF)
        return np.array([max(omega, self._bounds[0]), alpha, beta, inverse_dof])

    def _derivatives(self, point: Floats, path: Floats) -> tuple[Floats, Floats]:
        """The gradient, and minus the Hessian."""
        beta, inverse_dof = point[2:]
        sources = np.ones(len(path)), self._lagged, np.append(1.0, path[:-1])
        moves = np.array([decayed_sums(source, beta) for source in sources])
        relative, ratios = moves / path, self._squares / path
        pulls = _pulls(ratios, inverse_dof)
        shares = pulls * (2 * inverse_dof / (1 + inverse_dof))
        bends = pulls * (1 - shares)
        slope, curvature = np.zeros(4), np.zeros((4, 4))
        slope[:3] = relative @ (pulls - 0.5)
        curvature[:3, :3] = (relative * (bends + pulls - 0.5)) @ relative.T
        # The variances' own second derivatives, summed by running the recursion backwards.
        through_beta = moves[:, :-1] @ decayed_sums(((pulls - 0.5) / path)[::-1], beta)[-2::-1]
        curvature[2, :3] -= through_beta
        curvature[:3, 2] -= through_beta
        if self._size == 4:
            dof, count = 1 / inverse_dof, len(path)
            excess, halves = dof - 2, np.array([dof + 1, dof]) / 2
            first = count / 2 * (special.digamma(halves) @ [1, -1] - 1 / excess)
            first += pulls.sum() / excess - np.log1p(ratios / excess).sum() / 2
            second = count / 4 * (special.zeta(2, halves) @ [1, -1] + 2 / excess**2)
            second += shares.sum() / excess - (bends.sum() + pulls.sum()) / excess**2
            slope[3] = -(dof**2) * first
            curvature[3, 3] = -(dof**4) * second - 2 * dof**3 * first
            curvature[3, :3] = curvature[:3, 3] = relative @ (shares / 2 - bends / excess) * dof**2
        return slope, curvature


def _log_likelihood(squares: np.ndarray, path: np.ndarray, inverse_dof: float) -> Floats:
    """Summed over the last axis of the variances `path`."""
    spread, ratios = np.log(path).sum(axis=-1), squares / path
    if not inverse_dof:
        return -(len(squares) * math.log(2 * math.pi) + spread + ratios.sum(axis=-1)) / 2
    dof = 1 / inverse_dof
    constant = 2 * special.betaln(dof / 2, 0.5) + math.log(dof - 2)
    tails = (dof + 1) * np.log1p(ratios / (dof - 2)).sum(axis=-1)
    return -(len(squares) * constant + spread + tails) / 2


def _pulls(ratios: Floats, inverse_dof: float) -> Floats:
    """½ plus the slope of each period's log-likelihood in its log variance."""
    if not inverse_dof:
        return ratios / 2
    return (1 + inverse_dof) / 2 * ratios / (1 - 2 * inverse_dof + inverse_dof * ratios)


def _dots(left: Floats, right: Floats) -> Floats:
    return np.einsum("...t,...t->...", left, right)


def _is_heading_for(goal: Floats, step: Floats, curvature: Floats) -> bool:
    """Whether the step ends well within a standard error of the goal, and near it in every way."""
    miss = goal - step
    return bool(np.abs(miss[1:]).max() < 0.01 and 0 <= miss @ curvature @ miss < 0.3)
