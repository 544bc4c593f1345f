"""The risk of weighted scenarios, with its sampling error."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.risk.model import tail_of
from xlrisk.risk.scenarios.tail import sample_risk
from xlrisk.risk.types import Floats, Measure

# An estimate's bounds lie this many standard errors out.
ERRORS_TO_BOUND = 4


class Estimate(NamedTuple):
    """A figure, and the bounds within which the true one all but surely lies."""

    value: Floats
    low: Floats
    high: Floats

    @property
    def error(self) -> Floats:
        """The standard error."""
        return (self.high - self.low) / (2 * ERRORS_TO_BOUND)


class Losses:
    """Scenarios' losses and chances: independent draws, or with `exact` a quadrature's nodes.

    A draw's chance is its likelihood ratio over the number of draws, so they sum to 1 only on
    average. They are equal if omitted.
    """

    def __init__(self, losses: Floats, chances: Floats | None = None, exact: bool = False) -> None:
        self.losses, self._chances, self.exact = losses, chances, exact
        self.chances = np.full(len(losses), 1 / len(losses)) if chances is None else chances

    def risk(self, confidence: ArrayLike, measure: Measure) -> Floats:
        if measure == "SD":
            return sample_risk(self.losses, confidence, "SD", self.chances / self.chances.sum())
        return sample_risk(self.losses, confidence, measure, self._chances)

    def estimate(self, confidence: ArrayLike, measure: Measure) -> Estimate:
        value, tail = self.risk(confidence, measure), tail_of(confidence)
        if self.exact:
            return Estimate(value, value, value)
        if measure == "SD":
            error = ERRORS_TO_BOUND * self._sd_error(float(value.flat[0]))
            return Estimate(value, value - error, value + error)
        worst, beyond, squares = self._worst_first
        at = np.searchsorted(beyond[:-1], tail, side="right")
        if measure == "VaR":
            # The quantiles at the two ends of the error in the tail's chance.
            reach = ERRORS_TO_BOUND * self._error(squares[at], beyond[at])
            low, high = worst[np.searchsorted(beyond[:-1], [tail + reach, tail - reach], "right")]
            return Estimate(value, low, high)
        # The sums of chance·excess and of its square, gap by gap so that nothing cancels.
        size = np.abs(worst).max() or 1.0
        gaps, squares = -np.diff(worst / size), squares[:-1]
        excess, crossed = (np.append(0.0, np.cumsum(gaps * w)) for w in (beyond[:-1], squares))
        squared = np.append(0.0, np.cumsum(gaps * (2 * crossed[:-1] + gaps * squares)))
        reach = ERRORS_TO_BOUND * size * self._error(squared[at], excess[at]) / tail
        return Estimate(value, value - reach, value + reach)

    @cached_property
    def _worst_first(self) -> tuple[Floats, Floats, Floats]:
        """The losses, worst first, and the running sums of their chances and squared chances."""
        order = np.argsort(self.losses)[::-1]
        chances = self.chances[order]
        return self.losses[order], np.cumsum(chances), np.cumsum(chances**2)

    def _error(self, squares: Floats, total: Floats) -> Floats:
        """The standard error of a sum over the draws, from the sum of its squared terms."""
        return np.sqrt(np.maximum(squares - total**2 / len(self.losses), 0))

    def _sd_error(self, sd: float) -> float:
        if not sd:
            return 0.0
        scores = (self.losses - np.average(self.losses, weights=self.chances)) / sd
        return sd / 2 * float(np.linalg.norm(self.chances * (scores**2 - 1)))
