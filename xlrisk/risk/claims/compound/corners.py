"""The amounts at which a total's distribution jumps or bends.

A limit, a retention or a least claim puts a corner in a payment's distribution. Write its transform
as φ = ψ₀ + Σ exp(−s·bⱼ)·ψⱼ, with a term for the corner at each bⱼ. Taylor's series of the count's
generating function then splits the total into terms that each start at a sum of the bⱼ. A term that
starts near the amount in question can be taken out, and read at a scale of its own.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from xlrisk.risk.claims.compound.contour import Contour
from xlrisk.risk.claims.compound.factors import TINY, Factor, log_derivative
from xlrisk.risk.claims.compound.payment import Payment
from xlrisk.risk.claims.compound.workspace import Workspace
from xlrisk.risk.cost.claims import transform_seconds
from xlrisk.risk.types import Floats

# The terms kept are as many as the contour's frequencies, within these bounds.
_ROOM = 4000, 30_000
# The log of the least weight that could matter, beside the whole transform's.
_FAINTEST = -45.0
_FAVOUR = 12.0


class _Sizes(NamedTuple):
    """Of a factor: `whole` is |φ| where the contour starts. At the filter's edge, `logs` are the
    ln |ψⱼ|, `rests` are |ψ₀| plus the |ψⱼ| from each corner on, and `bends` are the shares of a
    term that ψ₀ and each ψⱼ owe to their densities and not their atoms."""

    whole: float
    logs: Floats
    rests: Floats
    bends: Floats


class Corners:
    """The terms that a contour is too coarse for: where each starts, and the log of its weight.

    The weights only say which terms to take out. Whether that was enough is checked afterwards.
    """

    def __init__(
        self, factors: Sequence[Factor], contour: Contour, amount: float, workspace: Workspace
    ) -> None:
        """For readings at this amount or a little below."""
        self._factors, self._contour, self._workspace = factors, contour, workspace
        self._local, self._last = contour.local(), amount + contour.reach
        # Where there is no room for all, a term that has come further is worth more.
        self._favour = max(contour.damping + _FAVOUR / amount, 0)
        self._splits = [f.payment.split(contour.reach / 4, contour.end) for f in factors]
        self.starts, self._weights, self._bends = np.zeros((3, 1))
        # For each corner in turn: the term that each term grew from, and its claims there.
        self._steps: list[tuple[np.ndarray, np.ndarray]] = []
        if any(corners for _, corners in self._splits):
            self._enumerate()

    def near(
        self, amount: float, least: float, least_density: float, fade_behind: bool
    ) -> list[int]:
        """The terms that may disturb the reading at an amount: by more than `least` in all, or by
        more than `least_density` without their atoms."""
        contour, ahead = self._contour, self.starts - amount
        near = np.flatnonzero(np.abs(ahead) < contour.reach)
        fading = (fade_behind | (ahead[near] > 0)) * (ahead[near] * contour.filter_width / 2) ** 2
        effects = np.exp(self._weights[near] + contour.damping * amount - fading)
        bending = effects * np.minimum(self._bends[near], 1)
        return near[(effects > least) | (bending > least_density)].tolist()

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
        sizes = [
            self._sizes(f, *split) for f, split in zip(self._factors, self._splits, strict=True)
        ]
        wholes, bounds = (
            [float(_log_weight(f, 0, size)) for f, size in zip(self._factors, each, strict=True)]
            for each in zip(*((own.whole, own.rests[0]) for own in sizes), strict=True)
        )
        floor, room = sum(wholes) + _FAINTEST, int(np.clip(self._contour.size, *_ROOM))
        for i, (factor, own) in enumerate(zip(self._factors, sizes, strict=True)):
            taken = np.zeros(len(self.starts), np.intp)
            for j, corner in enumerate(self._splits[i][1]):
                claims = np.arange(int(self._last / corner.offset) + 1)
                gains = claims * own.logs[j] - special.gammaln(claims + 1)
                alone = gains + _log_weight(factor, claims, own.rests[0])
                claims = np.flatnonzero(alone + (sum(bounds) - bounds[i]) > floor)
                self._workspace.spend(transform_seconds(len(taken) * len(claims)))
                starts = (self.starts[:, None] + claims * corner.offset).ravel()
                weights = (self._weights[:, None] + gains[claims]).ravel()
                taken = (taken[:, None] + claims).ravel()
                most = weights + _log_weight(factor, taken, own.rests[j + 1]) + sum(bounds[i + 1 :])
                kept = np.flatnonzero((most > floor) & (starts < self._last))
                if len(kept) > room:
                    worth = most[kept] + self._favour * starts[kept]
                    kept = kept[np.argpartition(-worth, room)[:room]]
                self.starts, self._weights, taken = starts[kept], weights[kept], taken[kept]
                if not len(kept):
                    return
                parents, added = kept // len(claims), claims[kept % len(claims)]
                self._bends = self._bends[parents] + added * own.bends[j + 1]
                self._steps.append((parents.astype(np.int32), added.astype(np.int32)))
            self._weights = self._weights + _log_weight(factor, taken, own.rests[-1])
            self._bends = self._bends + own.bends[0]

    def _sizes(self, factor: Factor, smooth: Payment, corners: Sequence[Payment]) -> _Sizes:
        contour, local, workspace = self._contour, self._local, self._workspace
        edge = slice(contour.size * 3 // 8, contour.size * 5 // 8)
        sizes, bends = np.empty((2, 1 + len(corners)))
        for j, payment in enumerate([smooth, *corners]):
            fall = payment.transform(local, False, workspace).fall[edge]
            sizes[j] = max(np.abs((payment.offset == 0) - fall).max(), TINY)
            bends[j] = np.abs(fall - payment.atoms(local, False, workspace).fall[edge]).max()
        whole = abs(
            (not factor.payment.offset)
            - factor.payment.transform(contour, False, workspace).fall[0]
        )
        if factor.frequency is None:
            return _Sizes(max(whole, TINY), np.zeros(0), sizes, factor.taken * bends / sizes)
        bends[0] *= factor.frequency.log_pgf_slope(sizes[0] - 1)
        bends[1:] /= sizes[1:]
        logs = np.log(sizes[1:]) - contour.damping * np.array([corner.offset for corner in corners])
        rests = sizes[0] + np.append(np.cumsum(np.exp(logs[::-1]))[::-1], 0)
        return _Sizes(whole, logs, np.minimum(rests, whole), np.abs(bends))


def _log_weight(factor: Factor, more: np.ndarray | int, size: float) -> Floats:
    """The log of the factor with more claims taken, if its transform had this size."""
    if factor.frequency is None:
        return np.array(factor.taken * math.log(size) - math.lgamma(factor.taken + 1))
    taken = factor.taken + np.asarray(more)
    if not taken.size:
        return np.zeros(0)
    logs = log_derivative(factor.frequency, taken, np.array(size - 1))
    return np.where(taken <= factor.frequency.largest, logs, -np.inf)
