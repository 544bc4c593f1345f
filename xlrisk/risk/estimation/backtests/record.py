"""The record that a backtest examines: each period's loss beside its forecasts."""

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.estimation.series import as_series
from xlrisk.risk.types import Floats


def losses_and_var(pnl: ArrayLike, var: ArrayLike) -> tuple[Floats, Floats]:
    losses = -as_series("pnl", pnl)
    if len(losses) < 2:
        raise InputError("pnl: too few rows: a backtest needs at least 2 periods")
    limits = per_period("var", var, len(losses))
    # A book that gains even in its tail has a negative VaR too, but seldom breaches it.
    if np.median(limits) < 0 and np.mean(losses > limits) > 0.5 > np.mean(losses > -limits):
        raise InputError(
            "var: it is negative and is breached in most periods, so its sign seems reversed; "
            "give each VaR as a positive loss"
        )
    return losses, limits


def per_period(argument: str, forecasts: ArrayLike, periods: int) -> Floats:
    values = as_series(argument, forecasts)
    if len(values) not in (1, periods):
        raise InputError(
            f"{argument}: has {len(values):,} values but pnl has {periods:,}; give one for each "
            "period, or one for all"
        )
    return np.broadcast_to(values, periods)
