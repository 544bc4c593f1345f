"""Exact Euler parts of a book whose positions each have a delta, a diagonal gamma and a theta.

A position's part of the VaR is its mean loss given L = VaR, and of the ES given L > VaR. Under
the tilt s and the precision V, Y[j] is normal with mean b·s/(1 − λs) and variance 1/V(1 − λs),
so the contour that gives the tail gives the factors' first two moments there too.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.checks import as_floats, checked_finite, is_var
from xlrisk.risk.model import Component, Model, checked_vector, one_tail_of
from xlrisk.risk.quadratic.exact.contour import Complexes
from xlrisk.risk.quadratic.exact.inversion import Integrand, NotConverged
from xlrisk.risk.quadratic.exact.loss_law import ComponentLoss, LossLaw
from xlrisk.risk.quadratic.exact.measures import exact_law
from xlrisk.risk.quadratic.exact.precision import Kernel
from xlrisk.risk.quadratic.forms import Portfolio, diagonal_forms, diagonalise_with_axes
from xlrisk.risk.quadratic.spherical.contributions import spherical_contributions
from xlrisk.risk.types import Floats, Measure

# How far the parts may miss the total, against the size of their terms, before they are refused.
_MOST_MISMATCH = 1e-8
# The share of the tail that may lie between the VaR and the next floating-point number before
# the parts must allow for it, and the relative width of the band that then stands for the VaR.
_VAR_JUMP, _ES_JUMP = 1e-3, 1e-9
_BAND = 1e-13


@dataclass(frozen=True, eq=False)
class _Book:
    """`deltas` and `gammas` have a row a position, and may be sparse."""

    deltas: Floats
    gammas: Floats
    thetas: Floats

    @property
    def total(self) -> Portfolio:
        return Portfolio(self.deltas.sum(axis=0), self.gammas.sum(axis=0), float(self.thetas.sum()))

    def pnl(self, first: Floats, second: Floats) -> Floats:
        """Each position's mean P&L, from the means of the moves and of their squares."""
        return self.thetas + self.deltas @ first + self.gammas @ second / 2

    def gross(self, second: Floats) -> float:
        """The size of the terms that make up the P&L."""
        sizes = _Book(abs(self.deltas), abs(self.gammas), abs(self.thetas))
        return float(sizes.pnl(np.sqrt(np.abs(second)), np.abs(second)).sum())


@np.errstate(all="ignore")
def quadratic_contributions(
    deltas: ArrayLike,
    gammas: ArrayLike,
    thetas: ArrayLike,
    model: Model,
    confidence: float,
    measure: Measure = "ES",
) -> Floats:
    """Each position's Euler part of the risk of a quadratic book.

    Position i loses Lᵢ = −θᵢ − Σⱼ (δᵢⱼXⱼ + γᵢⱼXⱼ²/2), and the book L = Σ Lᵢ. Its part is
    E[Lᵢ | L > VaR] of the ES, E[Lᵢ | L = VaR] of the VaR, and Cov(Lᵢ, L) / sd(L) of the SD.

    Parameters
    ----------
    deltas, gammas : (positions, factors); a row of `gammas` is the diagonal of a position's gamma.
        Either may be a scipy sparse array, which is never made dense.
    thetas : (positions,), the gain from the passing of time.
    model : the distribution of the moves X.
    confidence : one level in [0.5, 1).
    measure : "ES", "VaR" or "SD".

    Returns
    -------
    (positions,), which sum to the book's risk. Positive is a loss.

    Examples
    --------
    Two equal short gammas share the 99% quantile of a χ²(2), which is 9.2103:

    >>> model, gammas = Model.of(np.eye(2)), [[-2, 0], [0, -2]]
    >>> parts = quadratic_contributions(np.zeros((2, 2)), gammas, [0, 0], model, 0.99, "VaR")
    >>> parts.round(4).tolist()
    [4.6052, 4.6052]
    """
    book = _checked_book(deltas, gammas, thetas, model.dimension)
    tail = one_tail_of(confidence)
    if measure == "SD":
        return _sd_parts(book, model)
    at_var = is_var(measure)
    model.require_moment(2, "a position's contribution")
    law = exact_law(diagonal_forms(book.total, model), model)
    if law is None:
        return spherical_contributions(
            book.deltas, book.gammas, book.thetas, model, confidence, measure
        )
    x = law.quantile(tail) if at_var else law.threshold(tail)
    total = law.origin + (x if at_var else x + law.stop_loss(x) / tail)
    moments = _conditional_moments(book.total, model, law, x, tail, at_var)
    first, second = moments[1:].reshape(2, -1) / moments[0]
    parts = -book.pnl(first, second)
    # Where the moves at the VaR are near 0, rounding comes from their means and their usual size.
    usual = sum(p.weight * (p.mean**2 + 1e-6 * p.scale.diagonal()) for p in model.components)
    if not abs(parts.sum() - total) <= _MOST_MISMATCH * book.gross(second + usual):
        raise NotConverged
    return parts


def _checked_book(deltas: ArrayLike, gammas: ArrayLike, thetas: ArrayLike, factors: int) -> _Book:
    deltas, gammas = _finite_rows("deltas", deltas), _finite_rows("gammas", gammas)
    count = deltas.shape[0]
    for argument, rows in (("deltas", deltas), ("gammas", gammas)):
        if rows.shape != (count, factors) or not count:
            raise InputError(
                f"{argument}: has the shape {rows.shape}; give a row of {factors:,} values for "
                "each position"
            )
    return _Book(deltas, gammas, checked_vector("thetas", thetas, count))


def _finite_rows(argument: str, rows: Any) -> Floats:
    if not hasattr(rows, "tocsr"):
        return checked_finite(argument, as_floats(argument, rows, 2))
    rows = scipy.sparse.csr_array(rows, dtype=float)
    checked_finite(argument, rows.data)
    return rows


def _conditional_moments(
    portfolio: Portfolio, model: Model, law: LossLaw, x: float, tail: float, at_var: bool
) -> Floats:
    """The sums of 1, of each move and of each move's square, at the loss x or in the tail."""

    def summed(loss: float, density: bool = False, or_equal: bool = False) -> Floats:
        moments = np.zeros(1 + 2 * model.dimension)
        for component, part, offset in zip(model.components, law.parts, law.offsets, strict=True):
            if not part.sure:
                moments += part.weight * _moments(
                    portfolio, component, part, loss - offset, density
                )
            elif not density and (offset > loss or (or_equal and offset == loss)):
                moments += part.weight * _whole_moments(component)
        return moments

    lacking = tail - law.probe(x).tail
    if not law.sure_weight(x) and lacking <= tail * (_VAR_JUMP if at_var else _ES_JUMP):
        return summed(x, density=at_var)
    # The rest of the tail lies at x itself: a sure loss, or a ceiling closer than rounding.
    beyond = summed(x)
    at = summed(x - _BAND * max(abs(x), *map(abs, law.offsets)), or_equal=True) - beyond
    return at if at_var else beyond + lacking * at / at[0]


def _whole_moments(component: Component) -> Floats:
    variances = component.law.variance(len(component.mean)) * component.scale.diagonal()
    return np.concatenate([[1.0], component.mean, component.mean**2 + variances])


def _moments(
    portfolio: Portfolio, component: Component, loss: ComponentLoss, excess: float, at_var: bool
) -> Floats:
    """One component's sums beyond a loss, or their densities at it."""
    if at_var and loss.tail(excess)[0] > 0.5:
        # The same density, but as exact as the small tail on the other side.
        loss, excess = loss.mirrored(), -excess
    form, axes = loss.form, diagonalise_with_axes(portfolio, component)[1]
    mean, squared_axes = component.mean, axes * axes

    def rows(s: Complexes, kernel: Kernel) -> list[Complexes]:
        gains = 1 / (1 - form.eigenvalues[:, None] * s)
        shifts = form.linear[:, None] * s * gains
        centres = mean[:, None] + axes @ shifts
        mass, spread = (kernel(1) * s, kernel(0) * s) if at_var else (kernel(0), kernel(-1))
        squares = mass * centres * centres + spread * (squared_axes @ gains)
        return [kernel(0), mass, *(mass * shifts), *squares]

    count = 1 + 2 * len(mean)
    values = loss.integrator.integrate(excess, Integrand(rows, positive=1, signed=count))
    if values is None:
        return np.zeros(count)
    # Turned only now: a move whose mean cancels to 0 would be all rounding, and never converge.
    shifts, squares = values[2:].reshape(2, -1)
    return np.concatenate([values[1:2], values[1] * mean + axes @ shifts, squares])


def _sd_parts(book: _Book, model: Model) -> Floats:
    """Cov(position, book) / sd(book), within the components and between them."""
    unit = max(abs(book.deltas).max(), abs(book.gammas).max()) or 1.0
    book = _Book(book.deltas / unit, book.gammas / unit, np.zeros(len(book.thetas)))
    total, n = book.total, model.dimension
    model.require_moment(4 if total.gamma.any() else 2, "the standard deviation")
    weights = np.array([part.weight for part in model.components])
    means = np.array(
        [book.pnl(*_whole_moments(part)[1:].reshape(2, n)) for part in model.components]
    )
    means -= weights @ means
    covariances = (weights * means.sum(axis=1)) @ means
    for part in model.components:
        second, variances = part.law.variance(n), part.scale.diagonal()
        with_moves = second * part.scale @ (total.delta + total.gamma * part.mean)
        with_squares = 2 * part.mean * with_moves
        if total.gamma.any():
            fourth = part.law.radial_moment(4, n) / (n * (n + 2))
            with_squares += fourth * part.scale**2 @ total.gamma
            with_squares += (fourth - second**2) / 2 * variances * (variances @ total.gamma)
        covariances += part.weight * book.pnl(with_moves, with_squares)
    variance = covariances.sum()
    return (
        covariances * (unit / math.sqrt(variance)) if variance > 0 else np.zeros_like(covariances)
    )
