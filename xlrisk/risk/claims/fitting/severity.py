"""Claim-size distributions by maximum likelihood, and how well they fit."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.checks import as_floats, check_keyword, checked_finite, checked_number
from xlrisk.risk.claims.severities import SEVERITIES, Severity
from xlrisk.risk.claims.severities.base import to_the_limit
from xlrisk.risk.claims.severities.likelihood import Claims, NoFit
from xlrisk.risk.types import Floats

FEWEST_CLAIMS = 5
# Claims that differ by less than this share of their size cannot show a shape.
_LEAST_SPREAD = 1e-6


@dataclass(frozen=True)
class SeverityFit:
    """A ground-up distribution, and its statistics between the threshold and the limit."""

    severity: Severity
    log_likelihood: float
    aic: float
    kolmogorov_smirnov: float
    anderson_darling: float


def fit_severity(
    claims: ArrayLike, name: str, threshold: float = 0.0, limit: float = math.inf
) -> SeverityFit:
    """The distribution of this name under which the claims are most likely.

    The log-likelihood is Σ ln f(xᵢ) + c·ln S(limit) − n·ln S(threshold), for n claims from the
    threshold up, of which c reach the limit and the xᵢ do not.

    Parameters
    ----------
    claims : (n,) ground-up amounts. Those under `threshold` are left out.
    name : "lognormal", "gamma", "exponential", "weibull", "pareto", "pareto1" or "gpd".
    threshold : the reporting threshold, where "pareto1" and "gpd" start.
    limit : claims at or over it are known only to have reached it.

    Returns
    -------
    The `severity`, with `log_likelihood`, `aic`, `kolmogorov_smirnov` and `anderson_darling`.

    Examples
    --------
    >>> claims = [8, 11, 12, 13, 14, 15, 90]
    >>> print(fit_severity(claims, "exponential", threshold=10, limit=20).severity)
    exponential(0.2)
    """
    check_keyword("law", name, tuple(SEVERITIES))
    return _fit(SEVERITIES[name], _observed(claims, threshold, limit))


def compare_severities(
    claims: ArrayLike, threshold: float = 0.0, limit: float = math.inf
) -> tuple[list[SeverityFit], dict[str, str]]:
    """The fits, best AIC first, and why each other distribution has none.

    Those that start at the threshold are tried only if there is one.
    """
    observed, fits, failures = _observed(claims, threshold, limit), [], {}
    for name, family in sorted(SEVERITIES.items()):
        if threshold or not family.starts_at_threshold:
            try:
                fits.append(_fit(family, observed))
            except NoFit as failure:
                failures[name] = failure.cause
    # Rounded, so that a gpd and the pareto that equals it keep one order in every currency.
    best = min(fit.aic for fit in fits)
    return sorted(fits, key=lambda fit: round(fit.aic - best, 5)), failures


@to_the_limit
def severity_quantile(severity: Severity, probability: ArrayLike, threshold: float = 0.0) -> Floats:
    """The claim with this chance below it, among the claims above `threshold`.

    It solves F(x) = F(threshold) + probability·S(threshold), and has the shape of `probability`.

    Examples
    --------
    >>> from xlrisk.risk.claims.severities.pareto import Pareto
    >>> print(severity_quantile(Pareto(2, 100), [0, 0.75], threshold=50).round(9))
    [ 50. 200.]
    """
    chances = as_floats("probability", probability)
    for chance in chances[~((chances >= 0) & (chances <= 1))][:1]:
        raise InputError(f"probability: {chance:.15g} is out of range; give one from 0 to 1")
    kept = severity.sf(checked_number("threshold", threshold))
    if kept < 1e-280:
        raise InputError(f"threshold: {severity} has no claims above {threshold:g}; lower it")
    below, above = severity.cdf(threshold) + chances * kept, (1 - chances) * kept
    claims = np.where(below < above, severity.quantile(below), severity.isf(above))
    if np.isinf(claims[chances == 1]).any():
        raise InputError(f"probability: {severity} has no largest claim; give less than 1")
    return np.maximum(claims, threshold)


def _observed(claims: ArrayLike, threshold: float, limit: float) -> Claims:
    amounts = np.sort(checked_finite("claims", as_floats("claims", claims)), axis=None)
    if checked_number("threshold", threshold) < 0:
        raise InputError(f"threshold: is {threshold:g}; give 0 or more")
    if not limit > threshold:
        raise InputError(
            f"limit: {limit:,.15g} is not above the threshold, {threshold:,.15g}; give the "
            "ground-up amount at which claims are capped"
        )
    if not threshold and (nil := np.count_nonzero(amounts <= 0)):
        raise InputError(
            f"claims: {nil:,} of them {'is' if nil == 1 else 'are'} zero or negative, but a claim "
            "must be positive; leave those out, or give a threshold above 0"
        )
    first, end = np.searchsorted(amounts, (threshold, limit)).tolist()
    exact = amounts[first:end]
    which = " from the threshold up" * bool(first) + " below the limit" * (end < len(amounts))
    if len(exact) < FEWEST_CLAIMS:
        raise InputError(
            f"claims: there are too few claims{which} to fit, {len(exact)}; give at least "
            f"{FEWEST_CLAIMS}"
        )
    if exact[-1] - exact[0] <= _LEAST_SPREAD * exact[-1]:
        raise InputError(
            f"claims: all the claims{which} are equal, so the likelihood has no maximum; give "
            "claims that differ"
        )
    return Claims(exact, float(threshold), float(limit), len(amounts) - end)


@to_the_limit
def _fit(family: type[Severity], claims: Claims) -> SeverityFit:
    try:
        severity = _rounded(family.fit(claims))
        log_likelihood = checked_number("the log-likelihood", severity.log_likelihood(claims))
    except NoFit:
        raise
    except (ArithmeticError, ValueError):
        raise NoFit(family.name, "its parameters would be too extreme to hold") from None
    aic = 2 * (len(severity.parameters) - family.starts_at_threshold - log_likelihood)
    # ln P(X > x | X > threshold) at each exact claim, and at the limit.
    logs = severity.logsf(np.append(claims.exact, claims.limit)) - severity.logsf(claims.threshold)
    # A claim at the threshold itself, where the weight is infinite, tells only of rounding.
    above = logs[np.searchsorted(claims.exact, claims.threshold, side="right") :]
    distances = _kolmogorov_smirnov(logs, claims.count), _anderson_darling(above, claims.censored)
    return SeverityFit(severity, log_likelihood, aic, *distances)


def _rounded(fit: Severity) -> Severity:
    """Without the digits that are only rounding, so that every machine gives one text."""
    fitted = len(fit.parameters) - fit.starts_at_threshold
    digits = (float(f"{value:.13g}") for value in fit.parameters[:fitted])
    return type(fit)(*digits, *fit.parameters[fitted:])


def _kolmogorov_smirnov(logs: Floats, count: int) -> float:
    """The widest gap between the fitted and the empirical distribution, below the limit."""
    fitted, steps = -np.expm1(logs), np.arange(len(logs)) / count
    return float(max((fitted - steps).max(), (steps[1:] - fitted[:-1]).max()))


def _anderson_darling(logs: Floats, censored: int) -> float:
    """n·∫ (Fₙ − F)² / (F·(1 − F)) dF up to the limit, summed between one claim and the next."""
    count = len(logs) - 1 + censored
    fitted, steps = -np.expm1(logs), np.arange(len(logs)) / count
    falls = -np.diff(logs, prepend=0.0)
    lower, upper = steps[1:] ** 2 @ np.diff(np.log(fitted)), (1 - steps) ** 2 * falls
    return float(count * (lower + upper[steps < 1].sum() - fitted[-1]))
