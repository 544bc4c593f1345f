"""The portfolio of least VaR, ES or SD, and the efficient frontier."""

from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from xlrisk.risk.allocation.constraints import means_differ
from xlrisk.risk.allocation.elliptical import EllipticalOptimiser
from xlrisk.risk.allocation.mixture import MixtureOptimiser
from xlrisk.risk.checks import check_count, check_measure, checked_number
from xlrisk.risk.linear import linear_risk
from xlrisk.risk.model import Model
from xlrisk.risk.types import Floats, Measure

DEFAULT_POINTS = 20


@dataclass(frozen=True, eq=False)
class Frontier:
    """Portfolios in order of mean return, as `efficient_frontier` gives them.

    Attributes
    ----------
    returns, risks : shape (points,)
        Each portfolio's mean return, and its risk, of which positive is a loss.
    weights : shape (points, assets)
        Each row sums to 1.

    Examples
    --------
    >>> model = Model.of([[0.0225, 0], [0, 0.04]], mean=[0.03, 0.08])
    >>> efficient_frontier(model, 0.99, "SD", points=2).weights[0].round(6).tolist()
    [0.64, 0.36]
    """

    returns: Floats
    risks: Floats
    weights: Floats


def min_risk_weights(
    model: Model,
    confidence: float,
    measure: Measure = "ES",
    target: float | None = None,
    long_only: bool = False,
) -> Floats:
    """The weights, summing to 1, of least risk when the assets' returns follow `model`.

    Under one distribution the VaR or ES is −mean · w + q·√(w' cov w). With short sales and no
    target, a minimum exists only if q exceeds the slope of the frontier's asymptote.

    Parameters
    ----------
    model : Model
        One period's returns of the assets. Its covariance may be singular.
    confidence : from 0.5 to below 1
    measure : "ES", "VaR" or "SD"
    target : float, optional
        The mean return that the portfolio must have, exactly.
    long_only : bool
        Forbid negative weights.

    Returns
    -------
    The weights, of shape (assets,). Where several portfolios are best, it is one of them.

    Examples
    --------
    >>> model = Model.of([[0.0225, 0], [0, 0.04]], mean=[0.03, 0.08])
    >>> min_risk_weights(model, 0.99, "SD").round(6).tolist()
    [0.64, 0.36]
    >>> min_risk_weights(model, 0.99, target=0.09).round(6).tolist()
    [-0.2, 1.2]
    """
    optimiser = _optimiser(model, confidence, measure, long_only)
    optimiser.check_work("cov", 1)
    return optimiser.weights(None if target is None else checked_number("target", target))


def efficient_frontier(
    model: Model,
    confidence: float,
    measure: Measure = "ES",
    points: int = DEFAULT_POINTS,
    long_only: bool = False,
) -> Frontier:
    """Portfolios of least risk for evenly spaced returns, from the safest to the best asset's.

    If short sales put the safest portfolio above the best asset, the returns rise from there by
    the range of the assets' means.

    Parameters
    ----------
    model, confidence, measure, long_only
        As for `min_risk_weights`, which gives the first portfolio.
    points : int
        The number of portfolios, at least 2.

    Returns
    -------
    Frontier
        `returns` and `risks` of shape (points,), and `weights` of shape (points, assets).

    Examples
    --------
    >>> model = Model.of([[0.0225, 0], [0, 0.04]], mean=[0.03, 0.08])
    >>> frontier = efficient_frontier(model, 0.99, "SD", points=3, long_only=True)
    >>> frontier.returns.round(4).tolist(), frontier.risks.round(4).tolist()
    ([0.048, 0.064, 0.08], [0.12, 0.1442, 0.2])
    """
    check_count("points", points, 2)
    optimiser = _optimiser(model, confidence, measure, long_only)
    optimiser.check_work("points", points)
    mean, safest = model.mean, optimiser.weights(None)
    least, most = float(mean @ safest), mean.max()
    if not means_differ(mean):
        weights = np.tile(safest, (points, 1))
    else:
        if not long_only and most - least < 1e-9 * np.ptp(mean):
            most = least + np.ptp(mean)
        targets = np.linspace(least, most, points)[1:]
        weights = np.array(
            [*accumulate(targets, lambda w, t: optimiser.weights(t, w), initial=safest)]
        )
    risks = np.array([linear_risk(row, model, confidence, measure) for row in weights])
    return Frontier(weights @ mean, risks, weights)


def _optimiser(
    model: Model, confidence: float, measure: Measure, long_only: bool
) -> EllipticalOptimiser | MixtureOptimiser:
    check_measure(measure)
    confidence = checked_number("confidence", confidence)
    if measure == "SD":
        # The mean takes no part in the risk: an infinite factor puts it out of the reckoning.
        return EllipticalOptimiser(model.mean, model.covariance(), np.inf, long_only)
    parts = model.components
    matrix = np.sum([part.weight * part.scale for part in parts], axis=0)
    if not all(
        np.array_equal(part.mean, parts[0].mean) and _is_multiple(part.scale, matrix)
        for part in parts
    ):
        return MixtureOptimiser(model, confidence, measure, long_only)
    centred = Model(tuple(replace(part, mean=np.zeros(len(matrix))) for part in parts))
    widest = int(matrix.diagonal().argmax())
    risk = float(linear_risk(np.eye(1, len(matrix), widest)[0], centred, confidence, measure))
    factor = risk / np.sqrt(matrix[widest, widest]) if risk else 0.0
    return EllipticalOptimiser(parts[0].mean, matrix, factor, long_only)


def _is_multiple(matrix: Floats, base: Floats) -> bool:
    scaled = base * (np.trace(matrix) / (np.trace(base) or 1.0))
    vols = np.sqrt(scaled.diagonal())
    return bool((np.abs(matrix - scaled) <= 1e-12 * np.outer(vols, vols)).all())
