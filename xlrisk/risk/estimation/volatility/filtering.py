"""Past returns rescaled to today's volatility, for filtered historical simulation."""

import math
from collections.abc import Sequence
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.checks import check_keyword, checked_number
from xlrisk.risk.estimation.fitting.sample import NoFit, as_sample, refusing_no_fit
from xlrisk.risk.estimation.series import column_title
from xlrisk.risk.estimation.volatility.garch import check_garch_size, garch_of
from xlrisk.risk.estimation.volatility.recursion import (
    check_not_stale,
    standardised_squares,
    variances,
)
from xlrisk.risk.returns import DEFAULT_DECAY
from xlrisk.risk.types import Floats

VolatilityModel = Literal["ewma", "garch"]


def filtered_returns(
    returns: ArrayLike,
    model: VolatilityModel = "ewma",
    decay: float = DEFAULT_DECAY,
    labels: Sequence[str] | None = None,
) -> Floats:
    """Each return times the next period's volatility over that of its own period: rₜ·σₙₑₓₜ/σₜ.

    Each column has its own σₜ, which starts at the column's root mean square and is then updated
    by the returns before period t only.

    Parameters
    ----------
    returns : shape (periods,) or (periods, assets)
        Oldest first, in any unit.
    model : "ewma" or "garch"
        σₜ² = decay·σ²ₜ₋₁ + (1 − decay)·r²ₜ₋₁, or `fit_garch` with normal shocks.
    decay : above 0 and at most 1
        For "ewma". At 1 the returns come back as they are.
    labels : one for each asset
        Names for the columns in a refusal.

    Returns
    -------
    An array of the shape of `returns`.

    Examples
    --------
    The variances are 25, 13 and, for the next period, 31.

    >>> filtered_returns([1, -7], decay=0.5).round(3).tolist()
    [1.114, -10.81]
    """
    check_keyword("model", model, get_args(VolatilityModel))
    if not 0 < checked_number("decay", decay) <= 1:
        raise InputError(f"decay: {decay:g} is out of range; give a number above 0 and at most 1")
    table = as_sample("returns", returns)
    if model == "garch":
        check_garch_size(*table.shape)
    filtered = np.zeros(table.shape)
    for j in np.flatnonzero(table.any(axis=0)).tolist():
        series = np.ascontiguousarray(table[:, j])
        with refusing_no_fit(column_title("returns", j, labels)):
            sds = (
                _ewma(series, decay) if model == "ewma" else garch_of(series, math.inf).volatilities
            )
        filtered[:, j] = series * (sds[-1] / sds[:-1])
    return filtered.reshape(np.shape(returns))


def _ewma(series: Floats, decay: float) -> Floats:
    squares, unit = standardised_squares(series)
    path = variances(squares, 0.0, 1 - decay, decay)
    check_not_stale(squares, path)
    if not path.all():
        raise NoFit("has returns too far apart in size to filter; check it for wrong values")
    return unit * np.sqrt(path)
