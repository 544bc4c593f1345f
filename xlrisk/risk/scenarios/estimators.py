"""The estimators of VaR contributions that Jactat (2024) compares.

A position's part of the VaR is its mean loss given that the total is the VaR. Few scenarios lie
exactly there, so each estimator borrows from the others in its own way.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from xlrisk.errors import InputError
from xlrisk.risk.scenarios.table import ROUNDING, Rows, Scenarios
from xlrisk.risk.scenarios.tail import (
    deviations,
    expectation,
    sample_sd,
    sample_var,
    tail_with_mean,
)
from xlrisk.risk.types import Floats

# A kernel's reach and its height at a distance, both in bandwidths. The Gaussian has the
# triangle's variance, 1/6, and is below 1e-20 beyond its reach.
KERNELS: dict[str, tuple[float, Callable[[Floats], Floats]]] = {
    "triangle": (1, lambda distance: 1 - distance),
    "rectangle": (1, np.ones_like),
    "gaussian": (4, lambda distance: np.exp(-3 * distance**2)),
    "epanechnikov": (1, lambda distance: 1 - distance**2),
    "quartic": (1, lambda distance: (1 - distance**2) ** 2),
}
# The coefficient of the VaR's change under a shock of so many steps.
DIFFERENCES: dict[str, dict[int, float]] = {
    "forward": {1: 1},
    "backward": {-1: -1},
    "central": {1: 1 / 2, -1: -1 / 2},
    "central4": {1: 8 / 12, -1: -8 / 12, 2: -1 / 12, -2: 1 / 12},
    "central6": {1: 45 / 60, -1: -45 / 60, 2: -9 / 60, -2: 9 / 60, 3: 1 / 60, -3: -1 / 60},
}
METHODS = ("es-match", "scenario", *KERNELS, *DIFFERENCES, "standalone")
DEFAULT_METHOD = "es-match"
DEFAULT_STEP = 0.1
LEAST_STEP = 1e-8  # below it the difference of two VaRs is mostly rounding


class VarContributions:
    """The VaR of a table of scenarios, and its parts by any method. The methods share work."""

    def __init__(self, scenarios: Scenarios, confidence: float) -> None:
        self.scenarios = scenarios
        self.confidence = confidence
        self.var = self._var_of(scenarios.totals)
        self._changes: dict[float, Floats] = {}

    def parts(self, method: str, width: float | None = None, rebase: bool = True) -> Floats:
        """The parts by `method`, which is one of `METHODS`."""
        if method == "es-match":
            return self._matched_tail()
        if method == "scenario":
            return self._at_var()
        if method in KERNELS:
            raw = self._smoothed(method, width)
        elif method in DIFFERENCES:
            raw = self._differenced(method, DEFAULT_STEP if width is None else width)
        else:
            positions = range(self.scenarios.width)
            raw = np.array([self._var_of(self.scenarios.column(i)) for i in positions])
        return self._rebased(raw) if rebase else raw

    @property
    def is_below_mean(self) -> bool:
        """Whether the VaR is below the mean loss by more than rounding."""
        shortfall = self._mean - self.var
        return shortfall > 0 and bool(shortfall > self.scenarios.rounding(self._tied).max())

    def _var_of(self, losses: Floats) -> float:
        return sample_var(losses, self.confidence, self.scenarios.probabilities)

    @cached_property
    def _mean(self) -> float:
        return float(expectation(self.scenarios.totals, self.scenarios.probabilities))

    @cached_property
    def _sd(self) -> float:
        return sample_sd(self.scenarios.totals, self.scenarios.probabilities)

    @cached_property
    def _tied(self) -> Rows:
        return self.scenarios.tied_at(self.var)

    def _at_var(self) -> Floats:
        return self.scenarios.average(self._tied, self.scenarios.weights(self._tied))

    def _matched_tail(self) -> Floats:
        table = self.scenarios
        if self.is_below_mean:
            raise InputError(
                f"method: es-match needs a tail whose mean is the VaR, and there is none, as the "
                f"VaR ({self.var:.6g}) is below the mean loss ({self._mean:.6g}); give a kernel "
                f"({', '.join(KERNELS)}) or scenario"
            )
        # The matching tail is 2.6 times as likely under a normal law, and 4 under a Student(2).
        guess = 4 * (1 - self.confidence)
        return table.tail_average(
            *tail_with_mean(table.totals, self.var, table.probabilities, guess)
        )

    def _smoothed(self, kernel: str, width: float | None) -> Floats:
        table = self.scenarios
        if width is not None and not width > 0:
            raise InputError(f"width: a bandwidth of {width:g} is not positive; give an amount")
        # Epperlein and Smillie's bandwidth.
        bandwidth = 2.6 * self._sd * table.effective_count**-0.2 if width is None else width
        if not bandwidth:
            return self._at_var()
        reach, height = KERNELS[kernel]
        distances = np.abs(table.totals - self.var)
        distances[self._tied] = 0
        # A row exactly a bandwidth away is inside the rectangle, whichever way it was rounded.
        limit = reach * bandwidth
        rows = np.flatnonzero(distances <= limit + ROUNDING * (limit + abs(self.var)))
        heights = height(np.minimum(distances[rows] / bandwidth, reach))
        return table.average(rows, heights * table.weights(rows))

    def _differenced(self, scheme: str, step: float) -> Floats:
        if not LEAST_STEP <= step <= 1:
            raise InputError(
                f"width: a step of {step:g} is not between {LEAST_STEP:g} and 1; give it as a "
                "share of the position, such as 0.1 for 10%"
            )
        coefficients = DIFFERENCES[scheme]
        changes = [self._change(steps * step) for steps in coefficients]
        return np.array(list(coefficients.values())) @ changes / step

    def _change(self, shock: float) -> Floats:
        """The change in the VaR when each position in turn grows by this share."""
        if shock not in self._changes:
            table = self.scenarios
            shocked = (table.totals + shock * table.column(i) for i in range(table.width))
            self._changes[shock] = np.array([self._var_of(each) for each in shocked]) - self.var
        return self._changes[shock]

    def _rebased(self, raw: Floats) -> Floats:
        """The parts scaled to sum to the VaR.

        Where they offset each other and their sum or the VaR is near 0, the ratio of the two is
        noise, and scaling would blow up or wipe out every part. The gap is then shared as the
        variance is, which is exact under an elliptical law.
        """
        total = float(raw.sum())
        small, large = sorted((abs(total), abs(self.var)))
        offsetting = np.abs(raw).sum() > 2 * abs(total)
        near_zero = small < max(self._sd, large) / 2
        if total and self.var / total >= 0 and not (offsetting and near_zero):
            return raw * (self.var / total)
        shares = variance_shares(self.scenarios)
        if not shares.any():  # the total never varies, so there is nothing to estimate
            return self._at_var()
        return raw + (self.var - total) * shares


def variance_shares(scenarios: Scenarios) -> Floats:
    """Cov(position, total) / Var(total), or zeros if the total varies by rounding only."""
    totals, probabilities = scenarios.totals, scenarios.probabilities
    centred = deviations(totals, probabilities)
    extremes = np.array([centred.argmin(), centred.argmax()])
    if probabilities is not None:
        extremes = extremes[probabilities[extremes] > 0]
    spread = np.ptp(centred)
    if not spread or spread <= scenarios.rounding(extremes).sum():
        return np.zeros(scenarios.width)
    weights = centred / spread if probabilities is None else probabilities * (centred / spread)
    covariances = scenarios.weighted_sum(weights)
    return covariances / covariances.sum()
