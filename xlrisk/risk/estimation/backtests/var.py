"""Whether a VaR was breached as seldom, and as randomly, as it promised."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.checks import as_floats
from xlrisk.risk.estimation.fitting.sample import as_sample
from xlrisk.risk.model import one_tail_of
from xlrisk.risk.types import Floats

Light = Literal["green", "yellow", "red"]


class LikelihoodRatio(NamedTuple):
    statistic: float
    degrees: int

    @property
    def p_value(self) -> float:
        """By the chi-square law, which holds in large samples."""
        return float(special.chdtrc(self.degrees, self.statistic))


@dataclass(frozen=True)
class Backtest:
    observations: int
    breaches: int
    expected: float
    kupiec: LikelihoodRatio
    independence: LikelihoodRatio
    light: Light

    @property
    def conditional_coverage(self) -> LikelihoodRatio:
        return LikelihoodRatio(self.kupiec.statistic + self.independence.statistic, 2)


def backtest_var(pnl: ArrayLike, var: ArrayLike, confidence: float) -> Backtest:
    """Test the periods in which the loss, −pnl, was greater than `var`: one VaR, or one a period.

    Kupiec's test asks whether their number is right, and Christoffersen's whether a breach makes
    another in the next period more or less likely.
    """
    chance = one_tail_of(confidence)
    breached = _breached(-_series("pnl", pnl), _series("var", var))
    periods, breaches = len(breached), int(breached.sum())
    counts = np.array([periods - breaches, breaches])
    expected = periods * np.array([1 - chance, chance])
    pairs = np.bincount(2 * breached[:-1] + breached[1:], minlength=4).reshape(2, 2)
    if_independent = np.outer(pairs.sum(axis=1), pairs.sum(axis=0) / pairs.sum())
    return Backtest(
        periods,
        breaches,
        float(expected[1]),
        kupiec=_ratio(counts, expected),
        independence=_ratio(pairs, if_independent),
        light=_light(breaches, periods, chance),
    )


def _series(argument: str, values: ArrayLike) -> Floats:
    table = as_sample(argument, as_floats(argument, values, 1))
    if table.shape[1] > 1:
        raise InputError(f"{argument}: has {table.shape[1]:,} columns; give one")
    return table[:, 0]


def _breached(losses: Floats, var: Floats) -> NDArray[np.bool_]:
    if len(losses) < 2:
        raise InputError("pnl: too few rows: a backtest needs at least 2 periods")
    if len(var) not in (1, len(losses)):
        raise InputError(
            f"var: has {len(var):,} values but pnl has {len(losses):,}; give one for each period, "
            "or one for all"
        )
    breached = losses > var
    # A book that gains even in its tail has a negative VaR too, but seldom breaches it.
    if np.median(var) < 0 and breached.mean() > 0.5 > np.mean(losses > -var):
        raise InputError(
            "var: it is negative and is breached in most periods, so its sign seems reversed; "
            "give each VaR as a positive loss"
        )
    return breached


def _ratio(observed: ArrayLike, expected: Floats) -> LikelihoodRatio:
    """2·Σ observed·ln(observed / expected), where an empty cell adds nothing."""
    return LikelihoodRatio(max(0.0, 2 * float(special.rel_entr(observed, expected).sum())), 1)


def _light(breaches: int, periods: int, chance: float) -> Light:
    """Basel's zones begin where the chance of no more breaches than these is 95% and 99.99%."""
    no_more = special.bdtr(breaches, periods, chance)
    # In a very short record even a clean sheet is that likely, and it is no evidence of a fault.
    if no_more < 0.95 or breaches == 0:
        return "green"
    return "yellow" if no_more < 0.9999 else "red"
