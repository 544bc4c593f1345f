"""The quadratic that is nearest to a book's full revaluation, in least squares (Studer, Mina)."""

import numpy as np

from xlrisk.errors import InputError
from xlrisk.limits import MAX_MAGNITUDE
from xlrisk.risk import linalg
from xlrisk.risk.model import Component, Model
from xlrisk.risk.options.book import Book
from xlrisk.risk.options.holdings import Holdings
from xlrisk.risk.options.profile import Profile
from xlrisk.risk.quadratic.forms import Portfolio
from xlrisk.risk.types import Floats

# The fit leaves out this much of each tail of a move. Under heavy tails the squared error
# of a price e^X has no mean, and the wildest scenario would decide the whole fit.
_TRIMMED_TAIL = 1e-4
_NODES = 161


def fitted_portfolio(book: Book | Holdings, model: Model, horizon: float) -> Portfolio:
    """Regress the P&L over the horizon on the moves and their squares; `model` is over it too.

    Each position depends on one move, so each underlying is fitted alone, on a quadrature of its
    marginal distribution in place of random paths.
    """
    grids = [_marginal_grid(component) for component in model.components]
    moves = np.vstack([moves for moves, _ in grids])
    weights = np.concatenate([weights for _, weights in grids])
    sizes = np.sqrt(weights @ moves**2)
    sizes[sizes == 0] = 1.0
    terms = np.stack([np.ones_like(moves), moves / sizes, (moves / sizes) ** 2 / 2])
    products = np.einsum("r,irf,jrf->fij", weights, terms, terms)
    pnl = Profile(book.holdings(), horizon).by_underlying(moves)
    if not np.abs(pnl).max() <= MAX_MAGNITUDE:
        raise InputError("book: its revaluations are too large to fit; check its units and cov's")
    targets = np.einsum("r,irf,rf->fi", weights, terms, pnl)
    constant, slope, curvature = np.einsum("fij,fj->if", linalg.pseudo_inverse(products), targets)
    return Portfolio(slope / sizes, curvature / sizes**2, float(constant.sum()))


def _marginal_grid(component: Component) -> tuple[Floats, Floats]:
    """Moves of each factor (columns), and their chances by the trapezoid rule in asinh."""
    law, n = component.law, len(component.mean)
    quartile, reach = law.isf([0.25, _TRIMMED_TAIL], n)
    steps = np.linspace(-1, 1, _NODES) * np.arcsinh(reach / quartile)
    nodes = quartile * np.sinh(steps)
    weights = law.pdf(nodes, n) * np.cosh(steps)
    weights[[0, -1]] /= 2
    moves = component.mean + np.outer(nodes, np.sqrt(component.scale.diagonal()))
    return moves, component.weight * weights / weights.sum()
