"""Weights of least risk where the risk is −mean · w + factor · √(w' matrix w)."""

import math

import numpy as np

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk.allocation.constraints import WeightConstraints, means_differ, only_best
from xlrisk.risk.allocation.variance import LeastVariance
from xlrisk.risk.cost.optimisation import elliptical_seconds
from xlrisk.risk.types import Floats

_MOST_ROUNDS = 200


class EllipticalOptimiser:
    """For a given return the least risk is the least variance, so the search is on one curve."""

    def __init__(self, mean: Floats, matrix: Floats, factor: float, long_only: bool) -> None:
        self._mean, self._factor, self._long_only = mean, factor, long_only
        self._variance, self._vols = LeastVariance(matrix), np.sqrt(matrix.diagonal())

    def check_work(self, argument: str, portfolios: int) -> None:
        check_work(argument, elliptical_seconds(len(self._mean), portfolios))

    def weights(self, target: float | None, below: Floats | None = None) -> Floats:
        """`below` is the answer for a slightly lower target, if that is known."""
        constraints = WeightConstraints.of(self._mean, target, self._long_only, below)
        if target is not None or math.isinf(self._factor) or not means_differ(self._mean):
            return self._variance.weights(constraints)
        return (
            self._best_long(constraints)
            if self._long_only
            else self._best_with_short_sales(constraints)
        )

    def _best_with_short_sales(self, constraints: WeightConstraints) -> Floats:
        """The least-variance portfolio plus x times the safest trade that adds a return of 1.

        The two are uncorrelated, so the risk is a constant − x + factor·√(sd² + x²·trade_sd²).
        """
        safest = self._variance.weights(constraints)
        trade = safest_trade(self._variance, self._mean)
        trade_sd = self._variance.sd(trade)
        steepness = self._factor * trade_sd
        if steepness <= 1 + 1e-9:
            raise no_minimum()
        return safest + self._variance.sd(safest) / trade_sd / math.sqrt(steepness**2 - 1) * trade

    def _best_long(self, constraints: WeightConstraints) -> Floats:
        """Dinkelbach's iteration, which converges as Newton's does.

        A portfolio beats the risk c exactly when (mean + c) · w / sd(w) exceeds the factor. So
        each round takes the portfolio with the best such ratio, and lowers c to its risk.
        """
        best = only_best(self._mean - self._factor * self._vols)
        for _ in range(_MOST_ROUNDS):
            risk = self._risk(best)
            noise = 1e-14 * (abs(risk) + np.abs(self._mean) @ best)
            excess = self._mean + risk
            if excess.max() <= noise:
                return best
            start = best if excess @ best > 1e3 * noise else only_best(excess)
            ratio = WeightConstraints(
                excess[None], np.array([excess @ start]), constraints.allowed, start
            )
            candidate = self._variance.weights(ratio)
            candidate /= candidate.sum()
            gain = risk - self._risk(candidate)
            if gain <= noise:
                # Near the optimum the risk is flat, and only the later weights have all digits.
                return candidate if gain >= -1e5 * noise else best
            best = candidate
        raise InputError("cov: the long-only weights did not settle; remove near-duplicate assets")

    def _risk(self, weights: Floats) -> float:
        return self._factor * self._variance.sd(weights) - float(self._mean @ weights)


def safest_trade(variance: LeastVariance, mean: Floats) -> Floats:
    """The least-variance weights that sum to 0 and have a mean return of 1. The means differ."""
    rows = np.array([np.ones(len(mean)), mean - mean.mean()])
    return variance.weights(
        WeightConstraints(rows, np.array([0.0, 1.0]), np.ones(len(mean), bool), None)
    )


def no_minimum() -> InputError:
    return InputError(
        "mean: there is no minimum: some long-short trade gains even in its tail, so more of it "
        "always lowers the risk; set long_only to TRUE, raise the confidence, or give "
        "MIN_RISK_WEIGHTS a target"
    )
