"""From prices to returns, and from returns to an exponentially weighted covariance."""

from itertools import accumulate
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

ReturnKind = Literal["log", "simple", "difference"]

DEFAULT_DECAY = 0.94


def price_returns(prices: ArrayLike, kind: ReturnKind = "log") -> Floats:
    """The return from each row of prices to the next. A gain is positive.

    Parameters
    ----------
    prices : (dates,) or (dates, assets), oldest first. Positive, unless `kind` is "difference".
    kind : "log" for ln(Pₜ/Pₜ₋₁), "simple" for Pₜ/Pₜ₋₁ − 1, or "difference" for Pₜ − Pₜ₋₁.

    Returns
    -------
    An array with one row fewer.

    Examples
    --------
    >>> price_returns([100, 110, 99], "simple").round(6).tolist()
    [0.1, -0.1]
    """
    prices = np.asarray(prices, dtype=float)
    if prices.ndim == 0 or len(prices) < 2:
        raise InputError("prices: has fewer than 2 full rows; give a row for each date")
    if kind not in get_args(ReturnKind):
        raise InputError(f'kind: {kind!r} is unknown; give "log", "simple" or "difference"')
    if kind == "difference":
        if not np.isfinite(prices).all():
            raise InputError("prices: holds a price that is not a finite number")
        return np.diff(prices, axis=0)
    if not (prices > 0).all():
        raise InputError("prices: holds a price that is not positive")
    simple = np.diff(prices, axis=0) / prices[:-1]
    if kind == "simple":
        return simple
    # Each form keeps its digits where the other loses them.
    return np.where(simple > -0.5, np.log1p(simple.clip(-0.5)), np.log(prices[1:] / prices[:-1]))


def carried_forward(prices: Floats) -> Floats:
    """Each NaN replaced by the latest price before it; NaN stays where there is none."""
    latest = np.where(np.isnan(prices), 0, np.arange(len(prices))[:, None])
    return np.take_along_axis(prices, np.maximum.accumulate(latest, axis=0), axis=0)


def ewma_covariance(returns: ArrayLike, decay: float = DEFAULT_DECAY) -> Floats:
    """The exponentially weighted covariance Σ wₜ·rₜ·rₜ' about a zero mean.

    Parameters
    ----------
    returns : (dates,) or (dates, assets), oldest first. Their sign makes no difference.
    decay : in (0, 1]. The weights wₜ are proportional to decay^age, and sum to 1.

    Returns
    -------
    An (assets, assets) matrix, for one period.

    Examples
    --------
    The two rows weigh 1/3 and 2/3:

    >>> ewma_covariance([[3, 0], [-3, 6]], decay=0.5).round(6).tolist()
    [[9.0, -12.0], [-12.0, 24.0]]
    """
    returns = np.asarray(returns, dtype=float)
    weights = _weights_by_age(decay, len(returns))[::-1]
    weighted = returns.reshape(len(returns), -1) * np.sqrt(weights / weights.sum())[:, None]
    return weighted.T @ weighted


def running_ewma_sd(values: Floats, decay: float = DEFAULT_DECAY) -> Floats:
    """√(Σ λᵃ·x²ₜ₋ₐ / Σ λᵃ) over the ages a = 0, ..., t, for each t and a decay λ in (0, 1]."""
    weights = _weights_by_age(decay, len(values))
    # Scaled first, so that the squares neither overflow nor vanish.
    scale = np.abs(values).max() or 1.0
    squares = np.square(values / scale).tolist()
    sums = np.fromiter(accumulate(squares, lambda past, today: decay * past + today), float)
    return scale * np.sqrt(sums / np.cumsum(weights))


def _weights_by_age(decay: float, count: int) -> Floats:
    if not 0 < decay <= 1:
        raise InputError(f"decay: {decay:g} is out of range; give a number above 0 and at most 1")
    return decay ** np.arange(count, dtype=float)
