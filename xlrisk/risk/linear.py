"""VaR, ES and Euler parts of a portfolio whose P&L is exposures · moves + theta."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.risk.checks import checked_number, is_var
from xlrisk.risk.loss_mixture import LossMixture, check_mixture_work
from xlrisk.risk.model import Model, checked_vector, tail_of
from xlrisk.risk.types import Floats, Measure

# A variance this small against the positions' own is what rounding leaves of a perfect hedge.
_HEDGE_NOISE = 4e-16


def linear_risk(
    exposures: ArrayLike,
    model: Model,
    confidence: ArrayLike,
    measure: Measure = "ES",
    theta: float = 0.0,
) -> Floats:
    """The VaR, ES or SD of a portfolio whose profit is exposures · moves + theta.

    Under one distribution it is −(x·μ + θ) + q·√(x'Σx), with Σ the scale matrix, and q the
    marginal's quantile for the VaR or its mean beyond that for the ES. Under a mixture the VaR is
    the root of the components' weighted tails.

    Parameters
    ----------
    exposures : array, shape (n,)
        The profit per unit move of each factor; negative for a short position.
    model : Model
        The n factor moves.
    confidence : float or array
        Levels in [0.5, 1), such as 0.99.
    measure : {"ES", "VaR", "SD"}
    theta : float
        A sure profit over the period.

    Returns
    -------
    array, in the shape of `confidence`
        Positive is a loss.

    Examples
    --------
    >>> model = Model.of([[1, 0], [0, 1]])
    >>> print(linear_risk([3, 4], model, [0.95, 0.99], "VaR").round(3))
    [ 8.224 11.632]
    """
    exposures, tail = checked_vector("exposures", exposures, model.dimension), tail_of(confidence)
    if measure == "SD":
        return np.full(tail.shape, _spread(exposures, model.covariance()))
    return _measured(_loss(exposures, model, checked_number("theta", theta)), tail, measure)


def linear_marginals(
    exposures: ArrayLike, model: Model, confidence: float, measure: Measure = "ES"
) -> Floats:
    """The derivative of `linear_risk` in each exposure.

    Under one distribution it is −μ + q·Σx / √(x'Σx).

    Parameters
    ----------
    exposures : array, shape (n,)
        The profit per unit move of each factor.
    model : Model
    confidence : float
        A level in [0.5, 1), such as 0.99.
    measure : {"ES", "VaR", "SD"}

    Returns
    -------
    array, shape (n,)
        Positive where a larger exposure adds risk.

    Examples
    --------
    >>> print(linear_marginals([3, 4], Model.of([[1, 0], [0, 1]]), 0.99, "VaR").round(4))
    [1.3958 1.8611]
    """
    exposures, tail = checked_vector("exposures", exposures, model.dimension), tail_of(confidence)
    if measure == "SD":
        return _spread_gradient(exposures, model.covariance())
    loss = _loss(exposures, model, 0.0)
    slopes = loss.var_slopes(tail) if is_var(measure) else loss.es_slopes(tail)
    return np.sum(
        [
            by_spread * _spread_gradient(exposures, part.scale) - by_centre * part.mean
            for part, by_centre, by_spread in zip(model.components, *slopes, strict=True)
        ],
        axis=0,
    )


def linear_contributions(
    exposures: ArrayLike, model: Model, confidence: float, measure: Measure = "ES"
) -> Floats:
    """Euler's parts of `linear_risk`: each exposure times its marginal risk, xᵢ·∂risk/∂xᵢ.

    Parameters
    ----------
    exposures : array, shape (n,)
        The profit per unit move of each factor.
    model : Model
    confidence : float
        A level in [0.5, 1), such as 0.99.
    measure : {"ES", "VaR", "SD"}

    Returns
    -------
    array, shape (n,)
        They sum to the risk. Positive is a loss, and a hedge's part is negative.

    Examples
    --------
    >>> print(linear_contributions([3, 4], Model.of([[1, 0], [0, 1]]), 0.99, "VaR").round(4))
    [4.1874 7.4443]
    """
    return np.multiply(exposures, linear_marginals(exposures, model, confidence, measure))


def risks_alone(exposures: Floats, model: Model, confidence: float, measure: Measure) -> Floats:
    """The risk of each position held on its own."""
    return _risks(np.diag(exposures), model, confidence, measure)


def risks_without(exposures: Floats, model: Model, confidence: float, measure: Measure) -> Floats:
    """The portfolio's risk with each position in turn taken out."""
    return _risks(exposures - np.diag(exposures), model, confidence, measure)


def _risks(portfolios: Floats, model: Model, confidence: float, measure: Measure) -> Floats:
    """The risk of each row of `portfolios`."""
    tail = tail_of(confidence)
    if measure == "SD":
        return _spreads(portfolios, model.covariance())
    centres = np.column_stack([-portfolios @ part.mean for part in model.components])
    spreads = np.column_stack([_spreads(portfolios, part.scale) for part in model.components])
    if len(model.components) == 1:
        unit = _measured(LossMixture(model, [0.0], [1.0]), tail, measure)
        return centres[:, 0] + unit * spreads[:, 0]
    check_mixture_work("law", model, 2 * len(portfolios))
    pairs = zip(centres.tolist(), spreads.tolist(), strict=True)
    return np.array([_measured(LossMixture(model, *pair), tail, measure) for pair in pairs])


def _loss(exposures: Floats, model: Model, theta: float) -> LossMixture:
    centres = [-float(exposures.dot(part.mean)) - theta for part in model.components]
    return LossMixture(model, centres, [_spread(exposures, p.scale) for p in model.components])


def _measured(loss: LossMixture, tail: Floats, measure: Measure) -> Floats:
    return loss.var(tail) if is_var(measure) else loss.es(tail)


def _spread(exposures: Floats, matrix: Floats) -> float:
    """√(x'Σx), scaled so that neither tiny nor huge amounts leave the floating-point range."""
    gross = float(np.abs(exposures).dot(np.sqrt(matrix.diagonal())))
    if gross == 0:
        return 0.0
    unit = exposures / gross
    variance = float(unit.dot(matrix).dot(unit))
    return 0.0 if variance <= _HEDGE_NOISE else gross * math.sqrt(variance)


def _spreads(portfolios: Floats, matrix: Floats) -> Floats:
    """`_spread` of each row, in one matrix product."""
    gross = np.abs(portfolios) @ np.sqrt(matrix.diagonal())
    units = portfolios / np.where(gross > 0, gross, 1.0)[:, None]
    variances = np.einsum("ij,ij->i", units @ matrix, units)
    return gross * np.sqrt(np.where(variances <= _HEDGE_NOISE, 0.0, variances))


def _spread_gradient(exposures: Floats, matrix: Floats) -> Floats:
    spread = _spread(exposures, matrix)
    return matrix @ (exposures / spread) if spread else np.zeros(len(exposures))
