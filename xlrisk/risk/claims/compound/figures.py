"""Risk figures from readings of a total. Each is NaN unless its error is known to be small."""

import math

import numpy as np

from xlrisk.risk.claims.compound.quantile import Quantile
from xlrisk.risk.claims.compound.spectrum import ABOVE, AT, CHANCE, STOP_LOSS
from xlrisk.risk.claims.compound.term import Need
from xlrisk.risk.claims.compound.total import Total
from xlrisk.risk.types import Floats

# The errors allowed, which leave a margin under the 1e-6 and 1e-5 that are promised.
_FIGURE, _PART = 2e-7, 3e-6


def chance_above(total: Total, amount: float) -> float:
    if amount <= 0:
        return 1.0 if amount < 0 else total.chance_of_a_loss()
    values = _sure(total, amount, lambda v: _only(v, CHANCE, _FIGURE * v[CHANCE]))
    return float(np.clip(values[CHANCE], 0, 1))


def shortfall(total: Total, var: float, tail: float) -> float:
    """VaR + E(S − VaR)⁺ / tail."""
    if not var:
        return total.mean_between(0, math.inf)[STOP_LOSS] / tail

    def need(values: Floats) -> Floats:
        return _only(values, STOP_LOSS, _FIGURE * (tail * var + abs(values[STOP_LOSS])))

    return var + max(_sure(total, var, need, math.inf)[STOP_LOSS], 0) / tail


def layer_mean(total: Total, attachment: float, limit: float) -> float:
    """The difference of two stop-loss premiums, with payments capped so that both are finite."""
    top = attachment + limit
    if not limit:
        return 0.0

    def stop_loss(amount: float, need: Need) -> tuple[float, float]:
        if amount in (0, math.inf):
            return total.mean_between(amount, 3 * top)[STOP_LOSS], 0.0
        values, errors, _ = total.read(amount, need, 3 * top)
        return values[STOP_LOSS], errors[STOP_LOSS]

    def need(values: Floats) -> Floats:
        size = min(abs(values[STOP_LOSS]), limit) if math.isnan(mean) else abs(mean)
        return _only(values, STOP_LOSS, _FIGURE / 4 * size)

    mean = math.nan
    for _ in range(3):
        lower, lower_error = stop_loss(attachment, need)
        mean = min(lower, limit) if math.isnan(mean) else mean
        upper, upper_error = stop_loss(top, need)
        mean, error = lower - upper, lower_error + upper_error + 1e-15 * lower
        if error <= _FIGURE * mean:
            return min(mean, limit)
    # In a layer too thin for a difference, the chances at its two ends may agree.
    most, least = chance_above(total, attachment), chance_above(total, top)
    return limit * (most + least) / 2 if most - least <= 4 * _FIGURE * most else math.nan


def var_parts(total: Total, var: Quantile) -> Floats:
    """In proportion to E[Xᵢ | S = VaR], for a VaR above 0."""
    x = var.amount
    if not var.atom:
        at = _sure(total, x, lambda v: _only(v, AT, _PART * v[AT].max()))[AT]
    else:
        allowed = _PART / 2 * var.atom * x / total.lines
        before, after = (
            _sure(total, amount, lambda v: _only(v, ABOVE, allowed), 4 * x)[ABOVE]
            for amount in (var.before, x)
        )
        at = before - after
    return np.maximum(at, 0)


def shortfall_parts(total: Total, var: Quantile, tail: float) -> Floats:
    """In proportion to the mean of Xᵢ over the tail, which takes in part of an atom at the VaR."""
    x = var.amount
    if not x:
        return total.mean_between(0, math.inf)[ABOVE]

    def need(values: Floats) -> Floats:
        allowed = _only(values, ABOVE, _PART / 2 * max(values[ABOVE].max(), tail * x / total.lines))
        allowed[CHANCE] = _FIGURE * tail
        return allowed

    values = _sure(total, x, need, math.inf)
    above, lacking = np.maximum(values[ABOVE], 0), max(tail - values[CHANCE], 0)
    if lacking * x <= _PART / 2 * above.max():
        return above
    at = var_parts(total, var)
    return above + lacking * x * at / at.sum()


def _only(values: Floats, rows: int | slice, allowed: float) -> Floats:
    """A need that is met by any errors in the other rows."""
    errors = np.full(len(values), np.inf)
    errors[rows] = allowed
    return errors


def _sure(total: Total, amount: float, need: Need, cap: float = 0.0) -> Floats:
    reading = total.read(amount, need, cap)
    return reading.values if reading.meets(need) else np.full(len(reading.values), np.nan)
