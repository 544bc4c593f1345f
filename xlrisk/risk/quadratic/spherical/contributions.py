"""Euler parts of a quadratic book by the spherical-radial rule."""

import numpy as np

from xlrisk.risk.model import Model, one_tail_of
from xlrisk.risk.quadratic.forms import Portfolio
from xlrisk.risk.quadratic.spherical.directions import REPLICATES
from xlrisk.risk.quadratic.spherical.lines import Lines
from xlrisk.risk.quadratic.spherical.rule import Branch, SphericalRule, accuracy_refusal
from xlrisk.risk.types import Floats, Measure

# "L = VaR" is a band that holds about twice this share of the tail. The density itself is
# infinite on a line that just touches the VaR, and its average converges slowly.
_BAND = 0.01
_MOST_ERRORS = 8


@np.errstate(all="ignore")
def spherical_contributions(
    deltas: Floats,
    gammas: Floats,
    thetas: Floats,
    model: Model,
    confidence: float,
    measure: Measure,
) -> Floats:
    """Each position's mean loss given L > VaR (for "ES") or L = VaR (for "VaR").

    A position is a row of `deltas`, a row of `gammas` (the diagonal) and a theta. The parts sum
    to `spherical_risk`. The standard error of each is at most 0.1% of the sum of their sizes.
    """
    rule = SphericalRule.of(
        Portfolio(deltas.sum(axis=0), gammas.sum(axis=0), float(thetas.sum())), model
    )
    tail = one_tail_of(confidence)
    total = rule.risk(tail, measure).value
    sample, var, spread = rule.pilot(tail)

    def estimate() -> tuple[Floats, float]:
        nonlocal var
        var = sample.quantile(tail, var, spread)
        half_band = max(_BAND * spread, 1e-12 * abs(var), 1e-90)
        mass = np.zeros(REPLICATES)
        first, second = np.zeros((2, REPLICATES, model.dimension))
        blocks, seen = sample.blocks(), 0
        while seen < sample.size:
            for branch, (units, weights) in zip(rule.branches, next(blocks), strict=True):
                lines = Lines.along(units, branch.form, branch.component.law)
                if measure == "ES":
                    moments = np.array([lines.tail_moment(var, order) for order in range(3)])
                else:
                    moments = _band_moments(lines, var, half_band)
                moments *= branch.component.weight * weights
                sums = _factor_moments(branch, units, moments)
                mass, first, second = mass + sums[0], first + sums[1], second + sums[2]
            seen += weights.size
        losses = -(np.outer(mass, thetas) + first @ deltas.T + second @ gammas.T / 2)
        parts = losses.sum(axis=0) / mass.sum()
        # The replicates of a ratio, to first order.
        replicates = parts + (losses - np.outer(mass, parts)) / mass.mean()
        return replicates, rule.error_limit(np.abs(parts).sum(), spread)

    parts, _ = sample.refine(estimate, "the contributions")
    sizes = np.abs(parts)
    # The parts miss the total only by sampling error, unless the tail starts inside a sure loss.
    if abs(total - parts.sum()) > _MOST_ERRORS * rule.error_limit(sizes.sum(), spread):
        raise accuracy_refusal("the contributions")
    return parts + (total - parts.sum()) * sizes / (sizes.sum() or 1.0)


def _band_moments(lines: Lines, level: float, half_band: float) -> Floats:
    """E[T^k; the loss is in the band] for k = 0, 1, 2. Each short stretch counts as its middle."""
    moments = np.zeros((3, *lines.slope.shape))
    below, above = lines.crossings(level - half_band), lines.crossings(level + half_band)
    for ends in zip(below, above, strict=True):
        start, stop = np.minimum(*ends), np.maximum(*ends)
        mass = lines.moment_between(start, stop)
        middle = np.nan_to_num(start / 2 + stop / 2, posinf=0.0, neginf=0.0)
        moments += [mass, mass * middle, mass * middle * middle]
    return moments


def _factor_moments(
    branch: Branch, units: Floats, moments: Floats
) -> tuple[Floats, Floats, Floats]:
    """Each replicate's sums of 1, X and X² over its lines, from those of 1, T and T²."""
    mean, moves = branch.component.mean, units @ branch.axes.T
    mass = moments[0].sum(axis=1)
    first = np.einsum("rl,rlf->rf", moments[1], moves)
    second = np.einsum("rl,rlf->rf", moments[2], moves**2)
    return mass, np.outer(mass, mean) + first, np.outer(mass, mean**2) + 2 * mean * first + second
