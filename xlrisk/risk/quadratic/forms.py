"""A delta-gamma portfolio, and its loss written in uncorrelated spherical factors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk import linalg
from xlrisk.risk.cache import memoised
from xlrisk.risk.checks import as_floats, checked_finite, checked_number
from xlrisk.risk.cost.quadratic import diagonalisation_seconds
from xlrisk.risk.matrices import checked_symmetric
from xlrisk.risk.model import Component, Model, checked_vector
from xlrisk.risk.types import Floats

_ROUNDING = 8 * float(np.finfo(float).eps)


@dataclass(eq=False)
class Portfolio:
    """A delta-gamma portfolio: its profit is theta + delta·X + X'·gamma·X / 2 for the moves X.

    Parameters
    ----------
    delta : array, shape (n,)
        The profit's first derivatives in the factor moves.
    gamma : array, shape (n, n) or (n,)
        Its second derivatives: a symmetric matrix, or a diagonal. Negative is short gamma.
    theta : float
        A sure profit over the period.

    Examples
    --------
    >>> import numpy as np
    >>> book = Portfolio(delta=[10, 5], gamma=[-4, 2], theta=1)
    >>> print(book.pnl(np.array([[0, 0], [1, -2]])))
    [1. 3.]
    """

    delta: Floats
    gamma: Floats
    theta: float

    def __init__(self, delta: ArrayLike, gamma: ArrayLike, theta: float = 0.0) -> None:
        gamma = as_floats("gamma", gamma, 1)
        check = checked_symmetric if gamma.ndim > 1 else checked_finite
        self.gamma = check("gamma", gamma).copy()
        self.delta = checked_vector("delta", delta, len(gamma))
        self.theta = checked_number("theta", theta)

    def require_factors(self, count: int) -> None:
        if count != len(self.delta):
            raise InputError(
                f"model: has {count:,} factors but the portfolio has {len(self.delta):,}; give "
                "the same factors in both"
            )

    def over(self, horizon: float) -> "Portfolio":
        """The portfolio held for `horizon` periods, which multiplies theta."""
        return Portfolio(self.delta, self.gamma, self.theta * horizon)

    def pnl(self, moves: Floats) -> Floats:
        """The P&L of each row of factor moves."""
        return self.theta + np.sum((self.delta + self.times_gamma(moves) / 2) * moves, axis=-1)

    def times_gamma(self, rows: Floats) -> Floats:
        return rows * self.gamma if self.gamma.ndim == 1 else rows @ self.gamma


@dataclass(frozen=True, eq=False)
class DiagonalForm:
    """The loss L = constant + Σ (linear[j]·Y[j] + eigenvalues[j]·Y[j]² / 2), Y spherical.

    There is a term for every factor, even an empty one, as some laws depend on their number.
    """

    constant: float
    linear: Floats
    eigenvalues: Floats

    @property
    def dimension(self) -> int:
        return len(self.eigenvalues)

    @property
    def is_sure(self) -> bool:
        """Whether the loss is the constant, whatever the moves."""
        return not (self.eigenvalues.any() or self.linear.any())


def diagonal_forms(portfolio: Portfolio, model: Model) -> list[DiagonalForm]:
    """The portfolio's loss under each component of the model, eigenvalues in ascending order."""
    portfolio.require_factors(model.dimension)
    check_work("law", diagonalisation_seconds(len(model.components), model.dimension))
    return [_rotated(portfolio, part.mean, part.root)[0] for part in model.components]


def require_moment(forms: Sequence[DiagonalForm], model: Model, order: int, purpose: str) -> None:
    """Refuse `purpose` unless the loss's upper tail has a moment of this order.

    Short gamma makes the loss grow as the square of the moves; a loss with a ceiling has them all.
    """
    for form, part in zip(forms, model.components, strict=True):
        if form.eigenvalues.max() > 0:
            why = " when the book is short gamma"
            part.law.require_moment(2 * order, form.dimension, purpose, why)
        elif form.linear[form.eigenvalues == 0].any():
            part.law.require_moment(order, form.dimension, purpose)


def diagonalise_with_axes(
    portfolio: Portfolio, component: Component
) -> tuple[DiagonalForm, Floats]:
    """The diagonal form, and the matrix that gives the moves: X = mean + axes @ Y."""
    root = component.root
    form, rotation = _rotated(portfolio, component.mean, root)
    return form, root @ rotation


def _rotated(portfolio: Portfolio, mean: Floats, root: Floats) -> tuple[DiagonalForm, Floats]:
    eigenvalues, rotation = _principal_axes(portfolio.gamma, root)
    slope = portfolio.delta + portfolio.times_gamma(mean)
    linear = _without_rounding(-(slope @ root) @ rotation)
    return DiagonalForm(-float(portfolio.pnl(mean)), linear, eigenvalues), rotation


@memoised
def _principal_axes(gamma: Floats, root: Floats) -> tuple[Floats, Floats]:
    """The eigenvalues and eigenvectors of −root'·gamma·root."""
    pulled = gamma[:, None] * root if gamma.ndim == 1 else gamma @ root
    eigenvalues, rotation = linalg.eigh(-(root.T @ pulled))
    return _without_rounding(eigenvalues), rotation


def _without_rounding(values: Floats) -> Floats:
    """Rounding must not pass for risk: it would lift a ceiling, or make a finite ES infinite."""
    sizes = np.abs(values)
    largest = float(sizes.max())
    if not math.isfinite(largest):
        raise OverflowError
    return np.where(sizes > _ROUNDING * math.sqrt(len(values)) * largest, values, 0.0)
