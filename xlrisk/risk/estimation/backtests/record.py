"""The record that a backtest examines: each period's loss beside its forecasts."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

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


def losses_var_and_es(
    pnl: ArrayLike, var: ArrayLike, es: ArrayLike, chance: float
) -> tuple[Floats, Floats, Floats]:
    """Without the periods that had no position. `chance` is 1 − confidence."""
    losses, limits = losses_and_var(pnl, var)
    shortfalls = per_period("es", es, len(losses))
    idle = (shortfalls == 0) & (limits == 0) & (losses <= 0)
    for i in np.flatnonzero((shortfalls == 0) & (~idle | idle.all()))[:1]:
        raise InputError(
            f"es: in period {i + 1:,} it is 0, but the tests measure each loss against its ES; "
            "give that period's forecast, or leave the period out"
        )
    held = losses[~idle], limits[~idle], shortfalls[~idle]
    # An ES below its VaR is for the tests to show up, unless it is plainly a slip.
    slips = {
        "its sign seems reversed; give it as a positive loss": (shortfalls < 0) & (limits > 0),
        "its unit seems to differ; give both in one unit": (shortfalls > 0)
        & (shortfalls < limits / 10),
        "the breaches say that var and es are swapped; give the VaR first": (shortfalls < limits)
        & _seem_swapped(*held, chance),
    }
    for slip, periods in slips.items():
        for i in np.flatnonzero(periods)[:1]:
            raise InputError(
                f"es: in period {i + 1:,} it is {shortfalls[i]:g}, below the VaR of {limits[i]:g}, "
                f"and {slip}"
            )
    return held


def _seem_swapped(losses: Floats, limits: Floats, shortfalls: Floats, chance: float) -> bool:
    """Whether the VaR is breached far too seldom, and the lower ES as often as a VaR should be."""
    of_var, of_es = (
        special.bdtr(np.count_nonzero(losses > forecasts), len(losses), chance)
        for forecasts in (limits, shortfalls)
    )
    return bool((shortfalls < limits).all() and of_var < 1e-4 and 0.005 < of_es < 0.995)


def per_period(argument: str, forecasts: ArrayLike, periods: int) -> Floats:
    values = as_series(argument, forecasts)
    if len(values) not in (1, periods):
        raise InputError(
            f"{argument}: has {len(values):,} values but pnl has {periods:,}; give one for each "
            "period, or one for all"
        )
    return np.broadcast_to(values, periods)
