"""Whether a VaR was breached as seldom, and as randomly, as it promised."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.checks import check_count
from xlrisk.risk.estimation.backtests.record import losses_and_var
from xlrisk.risk.model import one_tail_of
from xlrisk.risk.types import Floats

Light = Literal["green", "yellow", "red"]


class LikelihoodRatio(NamedTuple):
    statistic: float
    degrees: int

    @property
    def p_value(self) -> float:
        """By the chi-square distribution, which holds in large samples."""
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


def backtest_var(
    pnl: ArrayLike, var: ArrayLike, confidence: float, window: int | None = None
) -> Backtest:
    """Test the breaches of a VaR: the periods in which the loss, −pnl, was greater.

    Kupiec's test asks whether their number is right, and Christoffersen's whether a breach makes
    another in the next period more or less likely. Each statistic is the likelihood ratio
    2·Σ observed·ln(observed / expected), over the counts of periods or of pairs of periods.

    Parameters
    ----------
    pnl : shape (periods,)
        Realised profits, oldest first, negative for a loss.
    var : a number, or shape (periods,)
        The forecasts for those periods. Positive is a loss.
    confidence : from 0.5 to below 1
        The level of the VaR.
    window : int, optional
        Test only this many latest periods; Basel takes 250.

    Returns
    -------
    Backtest
        `observations`, `breaches`, `expected`; `kupiec`, `independence` and
        `conditional_coverage`, each with a `statistic` and a `p_value`; and Basel's `light`.

    Examples
    --------
    >>> pnl = [0] * 750 + [-2, 0, 0, 0, 0] * 6 + [0] * 220
    >>> backtest_var(pnl, 1, 0.99).light, backtest_var(pnl, 1, 0.99, window=250).light
    ('green', 'yellow')
    """
    chance = one_tail_of(confidence)
    losses, limits = losses_and_var(pnl, var)
    breached = _latest(losses > limits, window)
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


def _latest(breached: NDArray[np.bool_], window: int | None) -> NDArray[np.bool_]:
    if window is None:
        return breached
    check_count("window", window, 2)
    if window > len(breached):
        raise InputError(
            f"window: is {window:,} but pnl has only {len(breached):,} periods; give a shorter "
            "window, or leave it out to test them all"
        )
    return breached[-window:]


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
