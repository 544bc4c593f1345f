"""The least variance on some of the assets, short sales allowed: a face of the long portfolios."""

from typing import NamedTuple

import numpy as np
import scipy

from xlrisk.limits import check_work
from xlrisk.risk import linalg
from xlrisk.risk.allocation.constraints import Flags
from xlrisk.risk.allocation.semidefinite import definite_factor, shortest_solution
from xlrisk.risk.cost.optimisation import face_seconds
from xlrisk.risk.types import Floats

# A smaller face is factored sooner than it is updated, and so is one that differs by more.
_WORTH_UPDATING, _MOST_CHANGED = 250, 0.2
# What rounding may leave of the held assets' slopes, against the size of the portfolio.
_LEVEL = 1e-14


class Face(NamedTuple):
    """`slopes` say how the variance changes on buying an asset, while others keep the levels."""

    sizes: Floats
    variance: float
    slopes: Floats


class FaceSolver:
    """Minimise sizes' corr sizes with rows · sizes = levels, reusing the last large factor."""

    def __init__(self, corr: Floats) -> None:
        self._corr, self._seconds = corr, 0.0
        self._last: _Factored | None = None

    def solve(self, rows: Floats, levels: Floats, held: Flags) -> Face:
        if self._last and (spans := self._last.spans(rows, held)) is not None:
            face = self._face(rows, levels, held, spans)
            # An update loses digits where the factored face was nearly singular.
            if np.abs(face.slopes[held]).max() <= _LEVEL * np.abs(face.sizes).sum():
                return face
        self._seconds += face_seconds(int(held.sum()))
        check_work("cov", self._seconds)
        basis, triangle = np.linalg.qr(rows[:, held].T)
        corr = self._corr[held].compress(held, axis=1).T
        # The added term is constant under the constraints, and lifts riskless portfolios off 0.
        lifted = scipy.linalg.blas.dsyrk(1.0, basis, 1.0, corr, lower=1, overwrite_c=1)
        factor = definite_factor(lifted)
        if factor is None:
            return self._face(rows, levels, held, shortest_solution(lifted, basis))
        if len(factor) >= _WORTH_UPDATING:
            self._last = _Factored(self._corr, linalg.solve(triangle.T, rows), held, factor)
        return self._face(rows, levels, held, scipy.linalg.lapack.dpotrs(factor, basis, lower=1)[0])

    def _face(self, rows: Floats, levels: Floats, held: Flags, spans: Floats) -> Face:
        """The best sizes are the mix of the columns of `spans` that meets the levels."""
        basis, triangle = np.linalg.qr(rows[:, held].T)
        per_level = spans @ linalg.solve(basis.T @ spans, linalg.inverse(triangle.T))
        best = per_level @ levels
        best += per_level @ (levels - rows[:, held] @ best)  # regains the constraints' last digits
        sizes = np.zeros(len(held))
        sizes[held] = best
        gradient = best @ self._corr[held] if 4 * len(best) < len(held) else sizes @ self._corr
        prices = linalg.solve(triangle, basis.T @ gradient[held])
        return Face(sizes, float(sizes @ gradient), gradient - prices @ rows)


class _Factored:
    """The Cholesky factor of corr + lift'·lift on one face, which also solves the faces near it.

    An asset that is added or dropped borders the matrix with one column, and only the small Schur
    complement of those columns is factored anew.
    """

    def __init__(self, corr: Floats, lift: Floats, held: Flags, factor: Floats) -> None:
        self._corr, self._lift, self._held, self._factor = corr, lift, held.copy(), factor
        self._lift_through = self._through(lift[:, held].T)
        self._borders: dict[int, Floats] = {}

    def spans(self, rows: Floats, held: Flags) -> Floats | None:
        """The lifted matrix's solutions for the lift's rows; None unless the face is near."""
        lift, changed = self._lift, np.flatnonzero(held != self._held)
        if len(changed) > _MOST_CHANGED * len(self._factor) or not self._spans_alike(rows):
            return None
        self._add_borders([j for j in changed.tolist() if j not in self._borders])
        borders = np.reshape([self._borders[j] for j in changed.tolist()], (-1, len(self._factor)))
        is_added = held[changed]
        added = changed[is_added]
        schur, right = -borders @ borders.T, -borders @ self._lift_through
        schur[np.ix_(is_added, is_added)] += self._lifted(added, added)
        right[is_added] += lift[:, added].T
        try:
            at_border = linalg.solve(schur, right)
        except np.linalg.LinAlgError:
            return None
        spans = np.zeros(lift.T.shape)
        spans[self._held] = self._through(self._lift_through - borders.T @ at_border, transposed=1)
        spans[added] = at_border[is_added]
        return spans[held]

    def _spans_alike(self, rows: Floats) -> bool:
        """Whether `rows` are mixes of the lift's, as they are for every target of a frontier."""
        if len(rows) != len(self._lift):
            return False
        mixed = rows[:, self._held] @ self._lift[:, self._held].T @ self._lift
        return bool((1e-12 * np.abs(rows).max(axis=1) >= np.abs(mixed - rows).T).all())

    def _add_borders(self, assets: list[int]) -> None:
        if assets:
            base = np.flatnonzero(self._held)
            pins = np.equal.outer(assets, base)
            columns = np.where(self._held[assets, None], pins, self._lifted(np.array(assets), base))
            self._borders.update(zip(assets, self._through(columns.T).T, strict=True))

    def _lifted(self, down: np.ndarray, across: np.ndarray) -> Floats:
        return self._corr[np.ix_(down, across)] + self._lift[:, down].T @ self._lift[:, across]

    def _through(self, columns: Floats, transposed: int = 0) -> Floats:
        return scipy.linalg.lapack.dtrtrs(self._factor, columns, lower=1, trans=transposed)[0]
