"""The amounts at which a total's distribution jumps or bends.

A limit, a retention or a least claim puts a corner in a payment's distribution. Write its transform
as φ = ψ₀ + Σ exp(−s·bⱼ)·ψⱼ, with a term for the corner at each bⱼ. Taylor's series of the count's
generating function then splits the total into terms that each start at a sum of the bⱼ. A term that
starts near the amount in question can be taken out, and read at a scale of its own.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from xlrisk.risk.claims.compound.contour import Contour
from xlrisk.risk.claims.compound.factors import TINY, Factor, log_derivative
from xlrisk.risk.claims.compound.payment import Payment
from xlrisk.risk.claims.compound.workspace import Workspace
from xlrisk.risk.cost.claims import transform_seconds
from xlrisk.risk.types import Floats

MOST_TERMS = 2000
# The log of the least weight that could matter, beside the whole transform's.
_FAINTEST = -45.0


class Corners:
    """The terms that a contour is too coarse for: where each starts, and the log of its weight.

    The weights only say which terms to take out. Whether that was enough is checked afterwards.
    """

    def __init__(self, factors: Sequence[Factor], contour: Contour, workspace: Workspace) -> None:
        self._factors, self._contour, self._workspace = factors, contour, workspace
        self._local, self._last = contour.local(), max(contour.end, contour.centre + contour.reach)
        self._splits = [f.payment.split(contour.reach / 4, contour.end) for f in factors]
        self.starts, self.weights = np.zeros(1), np.zeros(1)
        # For each corner in turn: the term that each term grew from, and its claims there.
        self._steps: list[tuple[np.ndarray, np.ndarray]] = []
        if any(corners for _, corners in self._splits):
            self._enumerate()

    def near(self, amount: float, least: float) -> list[int]:
        """The terms that may disturb the reading at an amount by more than `least`."""
        contour, ahead = self._contour, self.starts - amount
        fading = (np.maximum(ahead, 0) * contour.filter_width / 2) ** 2
        effects = self.weights + contour.damping * amount - fading
        chosen = (np.abs(ahead) < contour.reach) & (effects > math.log(max(least, TINY)))
        return np.flatnonzero(chosen).tolist()

    def factors(self, term: int) -> list[Factor]:
        """Their product is the term's transform, moved to start at 0."""
        claims = []
        for parents, taken in reversed(self._steps):
            claims.append(int(taken[term]))
            term = parents[term]
        factors = []
        for factor, (smooth, corners) in zip(self._factors, self._splits, strict=True):
            powers = [Factor(None, corner, claims.pop()) for corner in corners]
            taken = factor.taken + sum(power.taken for power in powers)
            factors += [Factor(factor.frequency, smooth, taken), *(p for p in powers if p.taken)]
        return factors

    def _enumerate(self) -> None:
        falls = [
            f.payment.transform(self._contour, False, self._workspace).fall[:1]
            for f in self._factors
        ]
        whole = sum(f.logs(fall)[0][0].real for f, fall in zip(self._factors, falls, strict=True))
        floor = whole + _FAINTEST
        sizes = [
            self._sizes(f, *split) for f, split in zip(self._factors, self._splits, strict=True)
        ]
        bounds = [
            float(_log_weight(factor, 0, rests[0]))
            for factor, (_, rests) in zip(self._factors, sizes, strict=True)
        ]
        for i, (factor, (own, rests)) in enumerate(zip(self._factors, sizes, strict=True)):
            taken = np.zeros(len(self.starts), np.intp)
            for corner, size, rest in zip(self._splits[i][1], own, rests[1:], strict=True):
                claims = np.arange(int(self._last / corner.offset) + 1)
                gains = claims * size - special.gammaln(claims + 1)
                alone = gains + _log_weight(factor, claims, rests[0])
                claims = np.flatnonzero(alone + (sum(bounds) - bounds[i]) > floor)
                self._workspace.spend(transform_seconds(len(taken) * len(claims)))
                starts = (self.starts[:, None] + claims * corner.offset).ravel()
                weights = (self.weights[:, None] + gains[claims]).ravel()
                taken = (taken[:, None] + claims).ravel()
                most = weights + _log_weight(factor, taken, rest) + sum(bounds[i + 1 :])
                kept = np.flatnonzero((most > floor) & (starts < self._last))
                kept = kept[np.argsort(-most[kept])[:MOST_TERMS]]
                self.starts, self.weights, taken = starts[kept], weights[kept], taken[kept]
                if not len(kept):
                    return
                self._steps.append((kept // len(claims), claims[kept % len(claims)]))
            self.weights = self.weights + _log_weight(factor, taken, rests[-1])

    def _sizes(
        self, factor: Factor, smooth: Payment, corners: Sequence[Payment]
    ) -> tuple[Floats, Floats]:
        """ln |ψⱼ| at the filter's edge, and |ψ₀| plus the |ψⱼ| from each corner on."""
        contour = self._contour
        edge = slice(contour.size * 3 // 8, contour.size * 5 // 8)

        def size(payment: Payment, whole: float) -> float:
            fall = payment.transform(self._local, False, self._workspace).fall
            return max(float(np.abs(whole - fall[edge]).max()), TINY)

        if factor.frequency is None:
            return np.zeros(0), np.array([size(smooth, 0)])
        own = np.array([math.log(size(c, 0)) - contour.damping * c.offset for c in corners])
        rests = size(smooth, 1) + np.append(np.cumsum(np.exp(own[::-1]))[::-1], 0)
        whole = 1 - factor.payment.transform(contour, False, self._workspace).fall[0].real
        return own, np.minimum(rests, whole)


def _log_weight(factor: Factor, more: np.ndarray | int, size: float) -> Floats:
    """The log of the factor with more claims taken, if its transform had this size."""
    if factor.frequency is None:
        return np.array(factor.taken * math.log(size) - math.lgamma(factor.taken + 1))
    taken = factor.taken + np.asarray(more)
    if not taken.size:
        return np.zeros(0)
    logs = log_derivative(factor.frequency, taken, np.array(size - 1))
    return np.where(taken <= factor.frequency.largest, logs, -np.inf)
