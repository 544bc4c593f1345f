"""VaR, ES and SD of a table of scenarios, and each position's part in them."""

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.risk.allocation.capital import CapitalTable
from xlrisk.risk.checks import check_keyword, check_measure, checked_number
from xlrisk.risk.model import one_tail_of
from xlrisk.risk.scenarios.estimators import (
    DEFAULT_METHOD,
    METHODS,
    VarContributions,
    variance_shares,
)
from xlrisk.risk.scenarios.table import Scenarios
from xlrisk.risk.scenarios.tail import expectation, sample_risk, sample_sd, sample_var
from xlrisk.risk.types import Floats, Measure


def scenario_risk(scenarios: Scenarios, confidence: ArrayLike, measure: Measure) -> Floats:
    """The VaR, ES or SD of the scenarios' total loss L.

    The VaR is the smallest loss whose cumulative probability reaches the confidence, with no
    interpolation. ES = VaR + E(L − VaR)⁺ / (1 − confidence). The SD has no correction for the
    sample's size.

    Parameters
    ----------
    scenarios : Scenarios
    confidence : float or array
        Levels in [0.5, 1), such as 0.99.
    measure : {"VaR", "ES", "SD"}

    Returns
    -------
    array, in the shape of `confidence`
        Positive is a loss.

    Examples
    --------
    >>> table = Scenarios([[1, 0], [0, 2], [2, 1], [1, 3], [6, 4]])  # totals 1, 2, 3, 4 and 10
    >>> print(scenario_risk(table, 0.7, "VaR"), scenario_risk(table, 0.7, "ES").round(6))
    4.0 8.0
    """
    return sample_risk(scenarios.totals, confidence, measure, scenarios.probabilities)


def scenario_contributions(
    scenarios: Scenarios,
    confidence: float,
    measure: Measure,
    method: str = DEFAULT_METHOD,
    width: float | None = None,
    rebase: bool = True,
) -> Floats:
    """Each position's Euler part of `scenario_risk`.

    For the ES it is the position's mean loss over the tail, ties sharing alike; for the SD,
    Cov(position, total) / SD. For the VaR it estimates E[position | total = VaR].

    Parameters
    ----------
    scenarios : Scenarios
    confidence : float
        A level in [0.5, 1), such as 0.99.
    measure : {"VaR", "ES", "SD"}
    method : str
        For the VaR: "es-match", the tail whose mean is the VaR; "scenario", the rows at the VaR; a
        kernel ("triangle", "rectangle", "gaussian", "epanechnikov", "quartic"); a finite difference
        ("forward", "backward", "central", "central4", "central6"); or "standalone".
    width : float, optional
        A kernel's bandwidth, as an amount, or a finite difference's relative step.
    rebase : bool
        Whether to scale the estimates so that they sum to the VaR.

    Returns
    -------
    array, shape (n,)
        Positive is a loss. They sum to the risk unless `rebase` is false.

    Examples
    --------
    The worst 30% are the last scenario and half of the one before.

    >>> table = Scenarios([[1, 0], [0, 2], [2, 1], [1, 3], [6, 4]])
    >>> print(scenario_contributions(table, 0.7, "ES").round(3))
    [4.333 3.667]
    """
    check_measure(measure)
    check_keyword("method", method, METHODS)
    tail = one_tail_of(confidence)
    width = None if width is None else checked_number("width", width)
    totals, probabilities = scenarios.totals, scenarios.probabilities
    if measure == "SD":
        return sample_sd(totals, probabilities) * variance_shares(scenarios)
    if measure == "ES":
        var = sample_var(totals, confidence, probabilities)
        return scenarios.tail_average(var, tail)
    return VarContributions(scenarios, confidence).parts(method, width, rebase)


def scenario_capital(
    scenarios: Scenarios, confidence: float, method: str = DEFAULT_METHOD
) -> CapitalTable:
    """Each position's mean loss, its VaR and ES alone, and its parts of the total's.

    The rules are those of `scenario_risk` and `scenario_contributions`.

    Parameters
    ----------
    scenarios : Scenarios
    confidence : float
        A level in [0.5, 1), such as 0.99.
    method : str
        The estimator of the VaR's parts, as in `scenario_contributions`.

    Returns
    -------
    CapitalTable
        An entry a position. Positive is a loss.

    Examples
    --------
    >>> table = scenario_capital(Scenarios([[1, 0], [0, 2], [2, 1], [1, 3], [6, 4]]), 0.7)
    >>> print(table.var_alone, table.es_alone.round(3), table.es_parts.round(3))
    [2. 3.] [4.667 3.667] [4.333 3.667]
    """
    probabilities = scenarios.probabilities
    var_parts = scenario_contributions(scenarios, confidence, "VaR", method)
    mean, var_alone, es_alone = np.empty((3, scenarios.width))
    for position in range(scenarios.width):
        losses = scenarios.column(position)
        mean[position] = expectation(losses, probabilities)
        var_alone[position] = sample_var(losses, confidence, probabilities)
        es_alone[position] = sample_risk(losses, confidence, "ES", probabilities)
    es_parts = scenario_contributions(scenarios, confidence, "ES")
    return CapitalTable(mean, var_alone, es_alone, var_parts, es_parts)
