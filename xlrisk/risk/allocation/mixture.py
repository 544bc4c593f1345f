"""Weights of least VaR or ES under a mixture whose components differ in mean or in matrix."""

import warnings
from collections.abc import Callable

import numpy as np
import scipy

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk.allocation.constraints import WeightConstraints, means_differ
from xlrisk.risk.allocation.elliptical import EllipticalOptimiser, no_minimum, safest_trade
from xlrisk.risk.allocation.variance import LeastVariance
from xlrisk.risk.cost.optimisation import mixture_descent_seconds, mixture_roots
from xlrisk.risk.linear import linear_marginals, linear_risk
from xlrisk.risk.loss_mixture import check_mixture_work
from xlrisk.risk.model import Model
from xlrisk.risk.types import Floats, Measure

# The ES is convex, so one descent finds its minimum. A mixture's VaR is not: it is probed at
# many portfolios, and descended from the best few.
_PROBES = 60
_DESCENTS = 4
# The slope left at an accepted optimum, in standard deviations per standard deviation.
_FLAT = 1e-5
_DUST = 1e-11

Objective = Callable[[Floats], tuple[float, Floats]]


class MixtureOptimiser:
    """A numerical descent on the exact gradient, accepted only where no direction leads lower."""

    def __init__(self, model: Model, confidence: float, measure: Measure, long_only: bool) -> None:
        self._model, self._confidence, self._measure = model, confidence, measure
        self._long_only, self._mean = long_only, model.mean
        # Like the covariance, this vanishes on riskless portfolios only; but it always exists.
        self._spread = np.sum(
            [
                part.weight
                * (part.scale + np.outer(part.mean - self._mean, part.mean - self._mean))
                for part in model.components
            ],
            axis=0,
        )
        self._variance = LeastVariance(self._spread)
        self._descents, self._probes = (_DESCENTS, _PROBES) if measure == "VaR" else (1, 0)

    def check_work(self, argument: str, portfolios: int) -> None:
        roots = mixture_roots(portfolios, self._probes, self._descents)
        check_mixture_work(argument, self._model, roots)
        descents = portfolios * self._descents
        check_work(argument, mixture_descent_seconds(len(self._mean), descents, self._long_only))

    def weights(self, target: float | None, below: Floats | None = None) -> Floats:
        """`below` is ignored: a start from a neighbour could keep to a poor local minimum."""
        constraints = WeightConstraints.of(self._mean, target, self._long_only)
        if self._long_only:
            return self._best_long(constraints, target)
        if target is None and means_differ(self._mean):
            riskless_gain = not self._variance.sd(safest_trade(self._variance, self._mean))
            if riskless_gain:
                raise no_minimum()
        return self._best_with_short_sales(constraints, target)

    def _risk(self, weights: Floats) -> float:
        return float(linear_risk(weights, self._model, self._confidence, self._measure))

    def _risk_and_slopes(self, weights: Floats) -> tuple[float, Floats]:
        slopes = linear_marginals(weights, self._model, self._confidence, self._measure)
        return float(weights @ slopes), slopes

    def _best_with_short_sales(
        self, constraints: WeightConstraints, target: float | None
    ) -> Floats:
        safest, trades = (
            self._variance.weights(constraints),
            self._variance.free_directions(constraints),
        )
        if not trades.size:
            return safest
        if self._least_risk_of_a_trade(trades) <= _FLAT:
            raise no_minimum() if target is None else _no_minimum_at_target()
        size = self._variance.sd(safest)
        if not size:  # riskless, and every trade adds risk
            return safest

        def objective(amounts: Floats) -> tuple[float, Floats]:
            risk, slopes = self._risk_and_slopes(safest + size * (trades @ amounts))
            return risk / size, slopes @ trades

        count = trades.shape[1]
        probes = np.random.default_rng(0).standard_normal((self._probes, count)) / np.sqrt(count)
        starts = sorted([np.zeros(count), *probes], key=lambda start: objective(start)[0])
        best = min((_descend(objective, s) for s in starts[: self._descents]), key=lambda r: r.fun)
        if not np.linalg.norm(objective(best.x)[1]) <= _FLAT:
            raise _unsettled()
        return safest + size * (trades @ best.x)

    def _least_risk_of_a_trade(self, trades: Floats) -> float:
        """The least risk of a trade of unit spread. A minimum exists if this is positive."""

        def objective(amounts: Floats) -> tuple[float, Floats]:
            length = np.linalg.norm(amounts)
            risk, slopes = self._risk_and_slopes(trades @ amounts / length)
            return risk, (slopes @ trades - risk * amounts / length) / length

        means = np.array([self._mean, *(part.mean for part in self._model.components)]) @ trades
        probes = np.random.default_rng(0).standard_normal((self._probes + 1, trades.shape[1]))
        starts = [s / np.linalg.norm(s) for s in (*means, *-means, *probes) if s @ s > 0]
        starts.sort(key=lambda start: objective(start)[0])
        return min(_descend(objective, start).fun for start in starts[: self._descents])

    def _best_long(self, constraints: WeightConstraints, target: float | None) -> Floats:
        # So averse to risk that it is the best riskless portfolio, if there is one.
        safest = EllipticalOptimiser(self._mean, self._spread, 1e6, True).weights(target)
        rng = np.random.default_rng(0)
        corners = [
            constraints.cheapest(rng.random(len(safest))) for _ in range(self._probes // 2 + 8)
        ]
        mixes = rng.dirichlet(np.full(len(corners), 4 / len(corners)), self._probes // 2) @ corners
        probes = np.unique([safest, np.mean(corners, axis=0), *corners, *mixes], axis=0)
        starts = sorted((p for p in probes if self._variance.sd(p)), key=self._risk)
        descended = [self._descend_long(constraints, start) for start in starts[: self._descents]]
        best = min([*descended, safest], key=self._risk)
        size = self._variance.units @ best
        if not self._variance.sd(safest) and self._risk(safest) <= self._risk(best) + 1e-9 * size:
            return safest  # the risk has a corner there, and no gradient to check
        risk, slopes = self._risk_and_slopes(best)
        corner = constraints.cheapest(slopes)
        scale = max(abs(risk + self._mean @ best), size + self._variance.units @ corner)
        if not slopes @ (best - corner) <= _FLAT * scale:
            raise _unsettled()
        return best

    def _descend_long(self, constraints: WeightConstraints, start: Floats) -> Floats:
        size = float(self._variance.units @ start)
        units = size / self._variance.units
        rows = constraints.rows * units
        lengths = np.linalg.norm(rows, axis=1)
        levels = constraints.levels / lengths

        def objective(sizes: Floats) -> tuple[float, Floats]:
            risk, slopes = self._risk_and_slopes(np.maximum(sizes, 0) * units)
            return risk / size, slopes * units / size

        with warnings.catch_warnings():
            # Older versions of SLSQP step outside the bounds by a rounding error, and say so.
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            found = scipy.optimize.minimize(
                objective,
                start / units,
                jac=True,
                method="SLSQP",
                bounds=scipy.optimize.Bounds(0, np.where(constraints.allowed, np.inf, 0)),
                constraints=scipy.optimize.LinearConstraint(
                    rows / lengths[:, None], levels, levels
                ),
                options={"ftol": 1e-15, "maxiter": 300},
            )
        weights = np.where(found.x * units > _DUST, found.x * units, 0.0)
        missed = np.abs(constraints.rows @ weights - constraints.levels) / np.abs(
            constraints.rows
        ).max(axis=1)
        return weights / weights.sum() if missed.max() <= 1e-9 else start


def _descend(objective: Objective, start: Floats) -> "scipy.optimize.OptimizeResult":
    options = {"ftol": 0, "gtol": 1e-9, "maxfun": 300}
    return scipy.optimize.minimize(objective, start, jac=True, method="L-BFGS-B", options=options)


def _no_minimum_at_target() -> InputError:
    return InputError(
        "law: there is no minimum: a long-short trade with no mean return has a negative VaR "
        "under this mixture; use the ES, or set long_only to TRUE"
    )


def _unsettled() -> InputError:
    return InputError(
        "law: the search for the least risk under this mixture did not converge; check that no "
        "component's cov is singular, or use one distribution"
    )
