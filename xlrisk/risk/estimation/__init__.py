"""Models fitted to data, the error of a TCE so estimated, changing volatility, and backtests."""

from xlrisk.risk.estimation.backtests.es import backtest_es
from xlrisk.risk.estimation.backtests.var import backtest_var
from xlrisk.risk.estimation.fitting.estimator import Unbiased
from xlrisk.risk.estimation.fitting.fit import fit_model
from xlrisk.risk.estimation.fitting.kurtosis import ged_shape, mardia_kurtosis
from xlrisk.risk.estimation.fitting.likelihood import MaximumLikelihood
from xlrisk.risk.estimation.fitting.robust import MCD, Huber, SEstimator
from xlrisk.risk.estimation.fitting.shape import GED_LAWS, STUDENT_LAWS, fit_ged_shape
from xlrisk.risk.estimation.tce.asymptotics import tce_asymptotic_variance
from xlrisk.risk.estimation.tce.inference import estimate_tce
from xlrisk.risk.estimation.tce.study import tce_study
from xlrisk.risk.estimation.volatility.filtering import filtered_returns
from xlrisk.risk.estimation.volatility.garch import fit_garch

__all__ = [
    "GED_LAWS",
    "MCD",
    "STUDENT_LAWS",
    "Huber",
    "MaximumLikelihood",
    "SEstimator",
    "Unbiased",
    "backtest_es",
    "backtest_var",
    "estimate_tce",
    "filtered_returns",
    "fit_garch",
    "fit_ged_shape",
    "fit_model",
    "ged_shape",
    "mardia_kurtosis",
    "tce_asymptotic_variance",
    "tce_study",
]
