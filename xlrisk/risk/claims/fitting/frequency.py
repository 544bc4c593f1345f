"""Claim-count distributions by maximum likelihood."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.checks import as_floats, check_keyword, checked_finite
from xlrisk.risk.claims.counts import (
    FREQUENCIES,
    Binomial,
    Fixed,
    Frequency,
    NegativeBinomial,
    Poisson,
)
from xlrisk.risk.claims.severities.likelihood import digamma_less_log, summit
from xlrisk.risk.special import log_gamma_ratio
from xlrisk.risk.types import Floats

_MOST_CLAIMS = 1e12


def fit_frequency(counts: ArrayLike, name: str | None = None) -> Frequency:
    """The distribution under which the counts are most likely. Its mean is their mean.

    Parameters
    ----------
    counts : (years,) the number of claims in each year, on one exposure.
    name : "poisson", "negbin", "binomial" or "fixed". By default the negative binomial if it
        raises the log-likelihood by more than 1, as the AIC asks, and else the Poisson.

    Examples
    --------
    >>> print(fit_frequency([3, 5, 4, 6]))
    poisson(4.5)
    """
    if name is not None:
        check_keyword("law", name, tuple(FREQUENCIES))
    counts = _checked(counts, fewest=1 if name in ("poisson", "fixed") else 2)
    mean, variance = float(counts.mean()), float(counts.var())
    if name == "fixed":
        if variance:
            raise InputError('counts: they differ, so they are not fixed; fit "poisson"')
        return Fixed(mean)
    # Rounding must not decide whether a variance that equals the mean is above it.
    side = 0 if math.isclose(variance, mean, rel_tol=1e-9) else 1 if variance > mean else -1
    if name in ("negbin", "binomial") and side != (1 if name == "negbin" else -1):
        raise InputError(
            f"counts: there is no {name} fit: their variance, {variance:.6g}, is not "
            f"{'above' if name == 'negbin' else 'below'} their mean, {mean:.6g}, so the likelihood "
            'has no maximum, and tends to poisson; fit "poisson"'
        )
    if name == "binomial":
        return _binomial(counts, mean)
    if name != "poisson" and side > 0:
        size = _negbin_size(counts, mean, variance)
        if name == "negbin" or _gain_over_poisson(counts, mean, size) > 1:
            return NegativeBinomial(mean, mean * (1 + mean / size))
    return Poisson(mean)


def _checked(counts: ArrayLike, fewest: int) -> Floats:
    counts = checked_finite("counts", as_floats("counts", counts)).ravel()
    for count in counts[(counts < 0) | (counts > _MOST_CLAIMS) | (counts != counts.round())][:1]:
        raise InputError(
            f"counts: {count:.15g} is not a number of claims; give whole numbers from 0 to "
            f"{_MOST_CLAIMS:g}, one for each year"
        )
    if len(counts) < fewest:
        raise InputError(
            f"counts: there are too few to show a variance, {len(counts)}; give a count for each "
            'of several years, or fit "poisson"'
        )
    if not counts.any():
        raise InputError("counts: all are zero, so there are too few claims to fit; add years")
    return counts


def _negbin_size(counts: Floats, mean: float, variance: float) -> float:
    """The r for which the variance is mean + mean²/r."""

    def slope(log_size: float) -> float:
        size = math.exp(log_size)
        gaps = (counts - mean) / (mean + size)  # they sum to 0
        logs = np.where(gaps > -0.5, np.log1p(gaps), np.log((counts + size) / (mean + size)))
        return float((digamma_less_log(counts + size) - digamma_less_log(size) + logs - gaps).sum())

    start = math.log(mean * mean / (variance - mean))
    best = summit(slope, start, lambda at: at > start + 20)
    return math.exp(start if best is None else best)


def _gain_over_poisson(counts: Floats, mean: float, size: float) -> float:
    """In log-likelihood, of the negative binomial."""
    each = mean - size * math.log1p(mean / size) - mean * math.log(size + mean)
    return len(counts) * each + sum(log_gamma_ratio(size, count) for count in counts.tolist())


def _binomial(counts: Floats, mean: float) -> Binomial:
    def is_past_the_best(n: int) -> bool:
        """Whether the likelihood falls from n to n + 1."""
        misses = n - mean
        change = math.log1p(-mean / (n + 1)) - mean * math.log1p(1 / n)
        change += misses and misses * math.log1p(mean / ((n + 1) * misses))
        return bool(change <= np.log1p(-counts / (n + 1)).mean())

    # Doubling, then halving, to the last n at which it still rises.
    n, step = int(counts.max()) - 1, 1
    while step < 2**50 and not is_past_the_best(n + step):
        n, step = n + step, 2 * step
    while step := step // 2:
        n += 0 if is_past_the_best(n + step) else step
    return Binomial(n + 1, mean / (n + 1))
