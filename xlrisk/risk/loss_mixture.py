"""The loss of a linear portfolio: in each component, a centre plus a spread times the marginal."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from xlrisk.errors import InputError
from xlrisk.limits import check_work
from xlrisk.risk.cost.linear import mixture_quantile_seconds
from xlrisk.risk.model import Model
from xlrisk.risk.types import Floats

# 1 − 0.99 is not quite a weight of 0.01, although the user means them to be equal.
DECIMAL_NOISE = 2e-16


class EmptyGap(InputError):
    """The level is the weight of a mixture's worst components, and no tail reaches across."""

    def __init__(self) -> None:
        super().__init__(
            "confidence: the VaR falls in an empty gap between the mixture's components, "
            "where it has no definite value; choose a slightly different level"
        )


@dataclass(frozen=True)
class LossMixture:
    """L = centres[j] + spreads[j]·Y₁ in component j of `model`. A zero spread is a sure loss."""

    model: Model
    centres: list[float]
    spreads: list[float]

    def var(self, tail: Floats) -> Floats:
        """The least x with P(L > x) <= tail."""
        n, parts = self.model.dimension, self.model.components
        if len(parts) == 1:
            return self.centres[0] + self.spreads[0] * parts[0].law.isf(tail, n)
        var = self._roots(tail)
        if any(map(self._in_gap, var.flat)):
            raise EmptyGap
        return var

    def es(self, tail: Floats) -> Floats:
        """VaR + E(L − VaR)⁺ / tail."""
        self.model.require_moment(1, "the ES")
        n, parts = self.model.dimension, self.model.components
        if len(parts) == 1:
            beyond = parts[0].law.partial_moment(parts[0].law.isf(tail, n), n)
            return self.centres[0] + self.spreads[0] * beyond / tail
        var = self._roots(tail)
        stop_loss = np.zeros_like(var)
        for part, centre, spread in zip(parts, self.centres, self.spreads, strict=True):
            if spread == 0:
                stop_loss += part.weight * np.maximum(centre - var, 0)
                continue
            z = (var - centre) / spread
            excess = spread * part.law.partial_moment(z, n) + (centre - var) * part.law.sf(z, n)
            stop_loss += part.weight * excess
        return var + stop_loss / tail

    def var_slopes(self, tail: Floats) -> tuple[Floats, Floats]:
        """The VaR's derivatives in each centre and in each spread."""
        n, parts = self.model.dimension, self.model.components
        if len(parts) == 1:
            return np.ones(1), np.atleast_1d(parts[0].law.isf(tail, n))
        var = float(self.var(tail))
        shares, z = self._sure_weights(var), np.zeros(len(parts))
        if not shares.any():
            for j in np.flatnonzero(self.spreads):
                z[j] = (var - self.centres[j]) / self.spreads[j]
                shares[j] = parts[j].weight * parts[j].law.pdf(z[j], n) / self.spreads[j]
        shares /= shares.sum()
        return shares, shares * z

    def es_slopes(self, tail: Floats) -> tuple[Floats, Floats]:
        """The ES's derivatives in each centre and in each spread."""
        self.model.require_moment(1, "the ES")
        n, parts = self.model.dimension, self.model.components
        if len(parts) == 1:
            beyond = parts[0].law.partial_moment(parts[0].law.isf(tail, n), n)
            return np.ones(1), np.atleast_1d(beyond / tail)
        var = float(self._roots(tail))
        weights = np.array([part.weight for part in parts])
        chances, moments = np.greater(self.centres, var) * weights, np.zeros(len(parts))
        for j in np.flatnonzero(self.spreads):
            z = (var - self.centres[j]) / self.spreads[j]
            chances[j] = weights[j] * parts[j].law.sf(z, n)
            moments[j] = weights[j] * parts[j].law.partial_moment(z, n)
        # What the tail still lacks lies at the VaR itself: a sure loss, or all but one.
        at_var = self._sure_weights(var)
        if not at_var.any():
            at_var = np.eye(len(parts))[np.argmin(np.abs(np.subtract(self.centres, var)))]
        return (chances + (tail - chances.sum()) * at_var / at_var.sum()) / tail, moments / tail

    def _sure_weights(self, loss: float) -> Floats:
        sure = np.equal(self.spreads, 0) & np.equal(self.centres, loss)
        return sure * np.array([part.weight for part in self.model.components])

    def _excess_chance(self, loss: float, tail: float) -> float:
        """P(L > loss) − tail. Whole components are summed first, so that small tails survive."""
        whole, small = [-tail], 0.0
        parts, n = self.model.components, self.model.dimension
        for part, centre, spread in zip(parts, self.centres, self.spreads, strict=True):
            if centre > loss:
                whole.append(part.weight)
            if spread > 0:
                chance = part.weight * float(part.law.sf(abs(loss - centre) / spread, n))
                small += -chance if centre > loss else chance
        gap = math.fsum(whole)
        return (0.0 if len(whole) > 1 and abs(gap) < DECIMAL_NOISE else gap) + small

    def _roots(self, tail: Floats) -> Floats:
        check_mixture_work("confidence", self.model, tail.size)
        return np.reshape([self._root(float(p)) for p in tail.ravel()], tail.shape)

    def _root(self, tail: float) -> float:
        def excess(loss: float) -> float:
            return self._excess_chance(loss, tail)

        parts, n = self.model.components, self.model.dimension
        for centre in sorted(c for c, s in zip(self.centres, self.spreads, strict=True) if s == 0):
            if excess(centre) <= 0 <= excess(centre) + self._sure_weights(centre).sum():
                return centre
        alone = [
            centre + spread * float(part.law.isf(tail, n))
            for part, centre, spread in zip(parts, self.centres, self.spreads, strict=True)
        ]
        low, high = min(alone), max(alone)
        if not math.isfinite(high - low):
            raise OverflowError
        if excess(low) <= 0:
            return low
        if excess(high) >= 0:
            return high
        resolution = 1e-16 * min(filter(None, self.spreads), default=high - low)
        return scipy.optimize.brentq(excess, low, high, xtol=max(resolution, 1e-300), maxiter=5000)

    def _in_gap(self, loss: float) -> bool:
        """Whether every component is so far from `loss` that its tail there underflows."""
        parts, n = self.model.components, self.model.dimension
        return not any(
            part.law.sf(abs(loss - centre) / spread, n) > 0 if spread else centre == loss
            for part, centre, spread in zip(parts, self.centres, self.spreads, strict=True)
        )


def check_mixture_work(argument: str, model: Model, roots: int) -> None:
    check_work(argument, mixture_quantile_seconds(roots, len(model.components)))
