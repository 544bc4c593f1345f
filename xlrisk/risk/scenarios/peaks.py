"""Peaks over a threshold: a generalised Pareto tail, and the VaR and ES that it gives."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk.cache import memoised
from xlrisk.risk.checks import as_floats, checked_finite, checked_number, is_var
from xlrisk.risk.claims.severities.gpd import GPD
from xlrisk.risk.claims.severities.likelihood import Claims, NoFit
from xlrisk.risk.cost.simulation import tail_fit_seconds
from xlrisk.risk.model import one_tail_of, tail_of
from xlrisk.risk.scenarios.peaks_limits import quantile_limits, shape_error
from xlrisk.risk.scenarios.tail import sample_var
from xlrisk.risk.types import Floats, Measure

FEWEST_EXCEEDANCES = 10
_USUAL_LEVELS = (0.9, 0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99)


@dataclass(frozen=True)
class TailFit:
    """`excess` is fitted to the `excesses`; `ties` of the `count` losses equal the threshold."""

    threshold: float
    excesses: Floats
    excess: GPD
    count: int
    ties: int

    @property
    def shape_error(self) -> float:
        """The shape's standard error. NaN at a shape of −0.5 or less, where it has none."""
        return shape_error(self.excesses, self.excess)

    def risk(self, confidence: ArrayLike, measure: Measure) -> Floats:
        """The VaR or ES, in the shape of `confidence`."""
        chance = self._chance_given_excess(tail_of(confidence))
        var = self.excess.isf(np.minimum(chance, 1))
        if is_var(measure):
            return self.threshold + var
        if self.excess.shape >= 1:
            raise InputError(
                f"losses: the tail's fitted shape is {self.excess.shape:.3g}, and from 1 up the "
                "mean is infinite, so the ES does not exist; use the VaR, or try another threshold"
            )
        return self.threshold + var + self.excess.stop_loss(var) / chance

    def var_limits(self, confidence: float) -> tuple[float, float]:
        """95% limits by profile likelihood. They take the share above the threshold as known."""
        chance = float(self._chance_given_excess(np.array(one_tail_of(confidence))))
        if chance > 1 - 1e-9:
            return math.nan, math.nan
        lower, upper = quantile_limits(self.excesses, self.excess, chance)
        return self.threshold + lower, self.threshold + upper

    def _chance_given_excess(self, tail: Floats) -> Floats:
        reach = (len(self.excesses) + self.ties) / self.count
        if tail.max() > reach * (1 + 1e-9):
            raise InputError(
                f"confidence: {1 - tail.max():.15g} lies below the threshold, "
                f"{self.threshold:,.6g}, which is at the level {1 - reach:.6g}; raise the "
                "confidence, or lower the threshold"
            )
        return tail * self.count / len(self.excesses)


def fit_tail(losses: ArrayLike, threshold: float | None = None) -> TailFit:
    """A generalised Pareto distribution for the excesses over a threshold, by maximum likelihood.

    With k of the n losses above the threshold u, and the fitted shape ξ and scale σ,
    VaR = u + σ/ξ·((n/k·(1 − confidence))^−ξ − 1) and ES = (VaR + σ − ξu) / (1 − ξ).

    Parameters
    ----------
    losses : (n,) equally likely losses; negate profits.
    threshold : by default their VaR at 90%. Only the losses strictly above it are fitted.

    Returns
    -------
    The `threshold`, the fitted `excess`, `shape_error`, `risk(confidence, measure)` and
    `var_limits(confidence)`.

    Examples
    --------
    >>> losses = (np.arange(0.5, 10_000) / 10_000) ** -0.5  # Pareto, with a 99% VaR of 10
    >>> print(fit_tail(losses).risk(0.99, "VaR").round(1))
    10.0
    """
    losses = checked_finite("losses", as_floats("losses", losses)).ravel()
    if threshold is None:
        threshold = sample_var(losses, _USUAL_LEVELS[0]) if len(losses) else 0.0
    threshold = checked_number("threshold", threshold)
    excesses = np.sort(losses[losses > threshold]) - threshold
    if len(excesses) < FEWEST_EXCEEDANCES:
        raise InputError(
            f"losses: too few exceed the threshold of {threshold:,.6g}, {len(excesses)}, and a "
            f"tail needs at least {FEWEST_EXCEEDANCES}; lower the threshold, or give more losses"
        )
    repeats = np.unique(excesses, return_counts=True)[1]
    if repeats[-1] > 4 * (repeats[:-1].mean() if len(repeats) > 1 else 1):
        raise InputError(
            f"losses: {repeats[-1]:,} of them equal the largest, {losses.max():,.6g}, so they seem "
            'to be capped; use SCENARIO_VAR, or FIT_SEVERITY with "gpd" and that limit'
        )
    try:
        excess = _fitted(excesses)
    except NoFit as failure:
        raise InputError(
            f"losses: there is no generalised Pareto fit above {threshold:,.6g}: {failure.cause}; "
            "check the sign, or try another threshold"
        ) from None
    ties = int(np.count_nonzero(losses == threshold))
    return TailFit(threshold, excesses, excess, len(losses), ties)


def threshold_table(losses: Floats, confidence: float, thresholds: Floats | None = None) -> Floats:
    """A row a threshold: itself, exceedances, mean excess, shape, its standard error, scale, VaR,
    its two limits, and ES. What a threshold cannot give is NaN; if none gives a VaR, it is refused.
    """
    starts = _usual_thresholds(losses, confidence) if thresholds is None else thresholds.tolist()
    check_work("thresholds", tail_fit_seconds(len(starts), len(losses)))
    table, refusals = np.full((len(starts), 10), np.nan), []
    for row, start in zip(table, starts, strict=True):
        excesses = losses[losses > start] - start
        row[:3] = start, len(excesses), excesses.mean() if len(excesses) else np.nan
        try:
            fit = fit_tail(losses, start)
            row[3:6] = fit.excess.shape, fit.shape_error, fit.excess.scale
            row[6:9] = fit.risk(confidence, "VaR"), *fit.var_limits(confidence)
            row[9] = fit.risk(confidence, "ES")
        except InputError as refusal:
            refusals.append(refusal)
    if np.isnan(table[:, 6]).all():
        raise refusals[0]
    return table


def _usual_thresholds(losses: Floats, confidence: float) -> list[float]:
    """The default threshold, then higher ones below the confidence that leave enough to fit."""
    first, *higher = (sample_var(losses, level) for level in _USUAL_LEVELS)
    usable = (
        threshold
        for threshold, level in zip(higher, _USUAL_LEVELS[1:], strict=True)
        if level < confidence and np.count_nonzero(losses > threshold) >= FEWEST_EXCEEDANCES
    )
    return sorted({first, *usable})


@memoised
def _fitted(excesses: Floats) -> GPD:
    return GPD.fit(Claims(excesses))
