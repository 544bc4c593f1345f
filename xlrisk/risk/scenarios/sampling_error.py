"""How far the VaR, the ES and its parts may be from their true values, by the luck of the draw."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.model import one_tail_of
from xlrisk.risk.scenarios.extremes import Z_95, Extreme, extreme_of
from xlrisk.risk.scenarios.table import Scenarios
from xlrisk.risk.scenarios.tail import sample_var
from xlrisk.risk.types import Floats

FEWEST_IN_TAIL = 5
# The weight of the scenario that the sample lacks: Jeffreys's half.
_UNSEEN = 0.5


@dataclass(frozen=True)
class ScenarioErrors:
    """Each has every position's ES contribution, then the ES, then the VaR."""

    estimate: Floats
    standard_error: Floats
    lower: Floats
    upper: Floats


def scenario_errors(scenarios: Scenarios, confidence: float) -> ScenarioErrors:
    """Standard errors and 95% limits, for independent and equally likely scenarios.

    With p = 1 − confidence, a contribution has the influence (X − E[X | L = VaR])·1{L > VaR}/p,
    and the ES is the contribution of the total L. A sample tends to lack the rare losses that
    matter most, so the limits are not symmetric: they are those of the Bayesian bootstrap, with
    half a scenario added beyond the column's record. The VaR's are order statistics.

    Parameters
    ----------
    scenarios : without probabilities.
    confidence : one level, which leaves at least 5 scenarios in the tail.

    Returns
    -------
    `estimate`, `standard_error`, `lower` and `upper`, each of shape (positions + 2,). NaN stands
    for a standard error under a tail whose shape is 0.5 or more, and for a limit that the sample
    cannot give.

    Examples
    --------
    >>> errors = scenario_errors(Scenarios(np.arange(1.0, 1001)[:, None]), 0.9)
    >>> print(errors.estimate[-1], errors.lower[-1], errors.upper[-1])
    900.0 881.0 919.0
    """
    totals, tail = scenarios.totals, one_tail_of(confidence)
    count = len(totals)
    if scenarios.probabilities is not None:
        raise InputError("probabilities: sampling errors need equally likely scenarios")
    if count * tail < FEWEST_IN_TAIL - 1e-6:
        raise InputError(
            f"scenarios: too few lie in the tail to judge an error, {count * tail:.3g} of "
            f"{count:,}; give at least {math.ceil(FEWEST_IN_TAIL / tail - 1e-6):,}, or lower the "
            "confidence"
        )
    view = _Tail(scenarios, sample_var(totals, confidence), tail)
    rows, lines, passed_on = [], [], []
    for position in range(scenarios.width):
        losses = scenarios.column(position)
        lines.append(high := extreme_of(losses))
        chance, in_total = view.new_record(losses, high)
        rows.append(view.part(losses, high, chance))
        passed_on += [in_total] if in_total else []
    of_total = extreme_of(totals).among(lines, passed_on)
    rows += [view.part(totals, of_total, 1.0), _var_row(view.ordered, view.var, confidence)]
    return ScenarioErrors(*np.transpose(rows))


class _Tail:
    """The scenarios beyond the VaR, and those near it."""

    def __init__(self, scenarios: Scenarios, var: float, probability: float) -> None:
        self.totals, self.var = scenarios.totals, var
        self.ordered = np.sort(self.totals)
        count = len(self.totals)
        self.size = count * probability
        shares, tied = (self.totals > var).astype(float), scenarios.tied_at(var)
        shares[tied] = 0
        shares[tied] = max(self.size - shares.sum(), 0.0) / len(tied)
        self.rows = np.flatnonzero(shares)
        self.shares = shares[self.rows]
        reach = self.size / 2 * np.array([-1, 1])
        low, high = self.ordered[(count - 1 - self.size + reach).round().astype(int)]
        self.near = np.union1d(np.flatnonzero((self.totals >= low) & (self.totals <= high)), tied)

    def new_record(self, losses: Floats, high: Extreme) -> tuple[float, Extreme | None]:
        """The chance that a line's next record lies in the tail, and what the total then is.

        The other lines are taken to be as in its past records, which they may have offset.
        """
        records, totals = losses[high.rows], self.totals[high.rows]
        rise = records.mean() - np.median(losses)
        in_total = totals.mean() - self.ordered[len(losses) // 2]
        passed_on = min(max(in_total / rise, 0.0), 1.0) if rise > 0 else 0.0
        chance = float(
            np.mean(totals + passed_on * np.maximum(high.beyond - records, 0) > self.var)
        )
        beyond = float(totals.mean() + passed_on * (high.beyond - records.mean()))
        return chance, replace(high, beyond=beyond) if min(chance, passed_on) >= 0.5 else None

    def part(self, losses: Floats, high: Extreme, chance: float) -> tuple[float, ...]:
        """The estimate, standard error and limits of these losses' mean over the tail."""
        count, at_var, low = len(losses), self._mean_at_var(losses), extreme_of(-losses)
        low_chance = float(np.mean(self.totals[low.rows] > self.var))
        influences = self.shares * (losses[self.rows] - at_var) / self.size
        # Where its next record misses the tail, the line's worst loss in the tail comes again.
        unseen = [((high.beyond - at_var) / self.size, chance), (influences.max(), 1 - chance)]
        above = _upper_reach(influences, unseen, count)
        below = _upper_reach(-influences, [((low.beyond + at_var) / self.size, low_chance)], count)
        error = math.sqrt(max(influences @ influences - influences.sum() ** 2 / count, 0))
        felt_high, felt_low = chance >= 0.5, low_chance >= 0.5
        lacks_variance = (felt_high and high.lacks_variance) or (felt_low and low.lacks_variance)
        estimate = float(self.shares @ losses[self.rows]) / self.size
        return (
            estimate,
            math.nan if lacks_variance else error,
            math.nan if felt_low and low.may_lack_mean else estimate - below,
            math.nan if felt_high and high.may_lack_mean else estimate + above,
        )

    def _mean_at_var(self, losses: Floats) -> float:
        """E[X | L = VaR], by a straight line through the scenarios near the VaR."""
        gaps, near = self.totals[self.near] - self.var, losses[self.near]
        centred = gaps - gaps.mean()
        slope = centred @ (near - near.mean()) / (centred @ centred) if centred.any() else 0.0
        return float(near.mean() - slope * gaps.mean())


def _upper_reach(seen: Floats, unseen: list[tuple[float, float]], count: int) -> float:
    """How far above Σ seen the Bayesian bootstrap's 97.5% point is, by its first three cumulants.

    It weights each of `count` influences, of which the rest are 0, by a gamma variable: of shape
    1 if it was seen, and of half its chance if not.
    """
    added = [(value, _UNSEEN * chance) for value, chance in unseen if value > 0 and chance]
    others, weights = np.transpose([*added, (0.0, count - len(seen))])
    values, weights = np.append(seen, others), np.append(np.ones(len(seen)), weights)
    size = np.abs(values).max()  # divided out, so that the cubes cannot overflow
    if not size:
        return 0.0
    centred = (values - weights @ values / count) / size
    variance = weights @ centred**2
    skew, score = 2 * (weights @ centred**3) / variance**1.5, Z_95
    if abs(skew) > 1e-4:
        shape = 4 / skew**2
        score = (special.gammaincinv(shape, 0.975 if skew > 0 else 0.025) - shape) * skew / 2
    return float(sum(v * weight for v, weight in added) + size * math.sqrt(variance) * score)


def _var_row(ordered: Floats, var: float, confidence: float) -> tuple[float, float, float, float]:
    """The number of scenarios below the true VaR is binomial."""
    count = len(ordered)
    sd = math.sqrt(count * confidence * (1 - confidence))
    ranks = np.arange(max(int(count * confidence - 3 * sd) - 3, 0), count + 1)[: int(6 * sd) + 8]
    # P(that number ≤ rank), which is 1 at the last rank.
    cumulative = special.betaincc(ranks + 1, np.maximum(count - ranks, 1e-300), confidence)
    low, high = ranks[np.searchsorted(cumulative, (0.025, 0.975))] - (1, 0)
    top = min(high, count - 1)
    error = sd * (ordered[top] - ordered[low]) / (top - low)
    return var, error, ordered[low], ordered[high] if high < count else math.nan
