"""Risk and its allocation from a table of scenarios, and the simulation of such tables."""

from xlrisk.risk.scenarios.coupling import couple_scenarios
from xlrisk.risk.scenarios.margins import Margin
from xlrisk.risk.scenarios.measures import scenario_capital, scenario_contributions, scenario_risk
from xlrisk.risk.scenarios.peaks import fit_tail
from xlrisk.risk.scenarios.sampling_error import scenario_errors
from xlrisk.risk.scenarios.simulation import simulate, simulate_copula
from xlrisk.risk.scenarios.table import Scenarios

__all__ = [
    "Margin",
    "Scenarios",
    "couple_scenarios",
    "fit_tail",
    "scenario_capital",
    "scenario_contributions",
    "scenario_errors",
    "scenario_risk",
    "simulate",
    "simulate_copula",
]
