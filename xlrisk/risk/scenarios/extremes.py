"""What lies beyond the largest value of a sample, judged from the values next to it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlrisk.risk.claims.severities.gpd import GPD
from xlrisk.risk.claims.severities.likelihood import Claims, NoFit
from xlrisk.risk.claims.severities.lognormal import Lognormal
from xlrisk.risk.scenarios.table import Rows
from xlrisk.risk.types import Floats

Z_95 = float(special.ndtri(0.975))
_RECORDS = 10
_FEWEST = 10
# The mean beyond the record is taken with no heavier a shape, since at 1 it is infinite.
_HEAVIEST = 0.8
_CANDIDATES = 40
# Half of the 99.9% point of a chi-square with two degrees of freedom.
_MISFIT = math.log(1000)
_FEWEST_FOR_LOGNORMAL = 500


@dataclass(frozen=True)
class Extreme:
    """The `rows` of the largest few values, and the mean `beyond` the one-in-the-sample quantile.

    `shape` is the tail's generalised Pareto shape, and `highest_shape` its upper 95% limit.
    """

    rows: Rows
    beyond: float
    shape: float = 0.0
    highest_shape: float = 0.0

    @property
    def lacks_variance(self) -> bool:
        return self.shape >= 0.5

    @property
    def may_lack_mean(self) -> bool:
        return self.lacks_variance and self.highest_shape >= 1

    def among(self, lines: list["Extreme"], passed_on: list["Extreme"]) -> "Extreme":
        """A total's, given its lines' and those of them that no other line offsets.

        A line shows its tail sooner by itself than in the total, which is no heavier than the
        heaviest. Only their shapes count, since among many lines some limit would reach 1.
        """
        least = max((line.shape for line in passed_on), default=-math.inf)
        shape = min(self.shape, max(line.shape for line in lines))
        highest = min(self.highest_shape, max(line.highest_shape for line in lines))
        beyond = max(extreme.beyond for extreme in (self, *passed_on))
        return Extreme(self.rows, beyond, max(shape, least), max(highest, least))


def extreme_of(values: Floats) -> Extreme:
    start = len(values) - 1 - min(round(3 * math.sqrt(len(values))), len(values) // 2)
    rows = np.argpartition(values, start)[start:]
    rows = rows[np.argsort(values[rows])]
    top, records = values[rows], rows[-min(_RECORDS, len(rows) // 4 + 1) :]
    excesses = top[top > top[0]] - top[0]
    # A record that is reached twice is a cap.
    if len(excesses) < _FEWEST or top[-1] == top[-2]:
        return Extreme(records, float(top[-1]))
    shape, scale = _pareto_fit(excesses)
    # A gap between small and large losses can pass for a heavy tail; the largest alone tell.
    edge = top[-len(excesses) // 5 - 1]
    outer = top[top > edge] - edge
    if shape > 0.5 and len(outer) >= _FEWEST:
        fit = _pareto_fit(outer)
        if fit[0] + 3 * _error(shape, len(outer)) < shape:
            (shape, scale), excesses = fit, outer
    capped, hazard = min(shape, _HEAVIEST), math.log(len(excesses))
    quantile = scale * hazard * float(special.exprel(capped * hazard))
    # An error in a heavy shape raises this mean more than it lowers it; sized by simulation.
    allowance = 1 + max(capped - 0.25, 0)
    beyond = top[-1] - excesses[-1] + allowance * (quantile + scale) / (1 - capped)
    if shape >= 0.5 and _is_lognormal(values, top):
        return Extreme(records, float(beyond))
    highest = shape + Z_95 * _error(shape, len(excesses))
    return Extreme(records, float(beyond), shape, highest)


def _is_lognormal(values: Floats, top: Floats) -> bool:
    """A wide lognormal has every moment, though its `top` values alone look like a Pareto's.

    It must fit the upper half of the losses better than a Pareto, and that same fit must hold for
    the top.
    """
    losses = np.sort(values[values > 0])
    if len(losses) < max(_FEWEST_FOR_LOGNORMAL, 4 * len(top)):
        return False
    half, far = (
        Claims(losses[losses > start], start) for start in (losses[len(losses) // 2], top[0])
    )
    try:
        lognormal = Lognormal.fit(half)
    except NoFit:
        return False

    def lead(claims: Claims) -> float:
        pareto = GPD(*_pareto_fit(claims.exact - claims.threshold), claims.threshold)
        return lognormal.log_likelihood(claims) - pareto.log_likelihood(claims)

    return lead(half) > 0 and lead(far) > -_MISFIT


def _error(shape: float, count: int) -> float:
    return (1 + shape) / math.sqrt(count)


def _pareto_fit(excesses: Floats) -> tuple[float, float]:
    """Zhang and Stephens's (2009) shape and scale, which always exist. `excesses` rise."""
    quartile = excesses[len(excesses) // 4]
    spread = np.sqrt(_CANDIDATES / (np.arange(_CANDIDATES) + 0.5)) - 1
    thetas = spread / 3 - quartile / excesses[-1]
    thetas, z = thetas[thetas != 0], excesses / quartile
    shapes = np.log1p(np.outer(thetas, z)).mean(axis=1)
    theta = thetas @ special.softmax(len(z) * (np.log(thetas / shapes) - shapes))
    shape = float(np.log1p(theta * z).mean())
    return shape, float(quartile * shape / theta if theta else excesses.mean())
