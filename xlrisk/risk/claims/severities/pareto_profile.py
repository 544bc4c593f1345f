"""The generalised Pareto likelihood of excesses, in the one parameter that needs a search."""

import itertools
import math

import numpy as np

from xlrisk.risk.claims.severities.likelihood import Claims, root

# Here the distribution ends within 1e-11 of the largest excess.
LEAST_BEND = -25.0
_STEP = 0.5


class ParetoProfile:
    """For a given θ = ξ/σ, the best σ is a closed form (Grimshaw, 1993).

    Amounts are in units of the largest excess, and the search is over `bend` = ln(1 + θ), which
    is 0 for the exponential.
    """

    def __init__(self, claims: Claims) -> None:
        excesses = claims.capped - claims.threshold
        self.unit = float(excesses[-1])
        self.excesses, self.count = excesses / self.unit, len(claims.exact)

    @property
    def most_bend(self) -> float:
        """Beyond this, θ times every excess is large and the likelihood has no summit."""
        return min(8 - math.log(self.excesses[self.excesses > 0][0]), 300.0)

    def at(self, bend: float) -> tuple[float, float]:
        """The best σ, and the log-likelihood there."""
        theta = math.expm1(bend)
        logs = np.log1p(theta * self.excesses)
        sigma = float(logs.sum() / theta if theta else self.excesses.sum()) / self.count
        return sigma, -self.count * (math.log(sigma) + 1) - float(logs[: self.count].sum())

    def shape_and_scale(self, bend: float) -> tuple[float, float]:
        """The best ξ and σ, the latter in money."""
        sigma = self.at(bend)[0]
        return math.expm1(bend) * sigma, sigma * self.unit

    def slope(self, bend: float) -> float:
        """Of the log-likelihood, in θ."""
        theta, z = math.expm1(bend), self.excesses
        bent = theta * z
        damped = z / (1 + bent)
        total = np.log1p(bent).sum() / theta if theta else z.sum()
        if abs(theta) > 1e-4:
            change = (damped.sum() - total) / theta
        else:
            change = (z * z) @ (bent * (2 / 3 - 0.75 * bent) - 0.5)
        return float(-self.count * change / total - damped[: self.count].sum())

    def best_summit(self, low: float, high: float) -> float | None:
        """The bend of the highest local maximum between these, if there is one."""
        bends = np.linspace(low, high, math.ceil((high - low) / _STEP) + 2).tolist()
        slopes = itertools.pairwise(zip(bends, map(self.slope, bends), strict=True))
        summits = [root(self.slope, a, b) for (a, up), (b, down) in slopes if up > 0 >= down]
        return max(summits, key=lambda bend: self.at(bend)[1], default=None)
