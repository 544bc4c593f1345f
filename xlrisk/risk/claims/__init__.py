"""Insurance losses: claim counts and sizes, their fits, and the total of a year."""

from xlrisk.risk.claims.compound.losses import CompoundLosses
from xlrisk.risk.claims.counts import Binomial, Fixed, Frequency, NegativeBinomial, Poisson
from xlrisk.risk.claims.fitting.frequency import fit_frequency
from xlrisk.risk.claims.fitting.severity import fit_severity
from xlrisk.risk.claims.line import Line
from xlrisk.risk.claims.severities import Severity
from xlrisk.risk.claims.severities.exponential import Exponential
from xlrisk.risk.claims.severities.gamma import Gamma
from xlrisk.risk.claims.severities.gpd import GPD
from xlrisk.risk.claims.severities.lognormal import Lognormal
from xlrisk.risk.claims.severities.pareto import Pareto
from xlrisk.risk.claims.severities.pareto1 import Pareto1
from xlrisk.risk.claims.severities.weibull import Weibull

__all__ = [
    "GPD",
    "Binomial",
    "CompoundLosses",
    "Exponential",
    "Fixed",
    "Frequency",
    "Gamma",
    "Line",
    "Lognormal",
    "NegativeBinomial",
    "Pareto",
    "Pareto1",
    "Poisson",
    "Severity",
    "Weibull",
    "fit_frequency",
    "fit_severity",
]
