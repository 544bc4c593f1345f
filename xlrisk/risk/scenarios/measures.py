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
    """The risk of the total loss, in the shape of `confidence`, by the rules of `sample_risk`."""
    return sample_risk(scenarios.totals, confidence, measure, scenarios.probabilities)


def scenario_contributions(
    scenarios: Scenarios,
    confidence: float,
    measure: Measure,
    method: str = DEFAULT_METHOD,
    width: float | None = None,
    rebase: bool = True,
) -> Floats:
    """Each position's Euler part of the risk.

    For the ES it is the position's mean loss over the tail, ties sharing alike; for the SD,
    Cov(position, total) / SD. For the VaR, `method` names an estimator and `width` its
    bandwidth or relative step. The parts sum to the risk unless `rebase` is false.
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
    """The capital table of the positions, with VaR contributions by `method`."""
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
