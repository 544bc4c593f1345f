"""The weights among which an optimiser may choose."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

Flags: TypeAlias = NDArray[np.bool_]

# Means closer than this share of the largest are the same mean, rounded twice.
_SAME_MEAN = 1e-13


@dataclass(frozen=True, eq=False)
class WeightConstraints:
    """Weights with `rows @ weights = levels`, and 0 outside `allowed`.

    With a `start` there are no short sales. It is one such portfolio, on whose assets the rows
    are independent.
    """

    rows: Floats
    levels: Floats
    allowed: Flags
    start: Floats | None

    @classmethod
    def of(
        cls, mean: Floats, target: float | None, long_only: bool, below: Floats | None = None
    ) -> "WeightConstraints":
        """Weights that sum to 1 and, if there is a target, have that mean return.

        `below` is the best long portfolio for a slightly lower return, to start from.
        """
        ones, everything = np.ones(len(mean)), np.ones(len(mean), dtype=bool)
        if target is None:
            return cls._budget(everything, long_only)
        gaps = mean - target
        gaps[np.abs(gaps) <= _SAME_MEAN * np.abs(mean).max()] = 0
        least, most = gaps.min(), gaps.max()
        if not means_differ(mean):
            if least > 0 or most < 0:
                raise InputError(
                    f"target: every asset has the mean {mean[0]:g}, so no portfolio has "
                    f"{target:g}; leave the target out"
                )
            return cls._budget(everything, long_only)
        if not long_only:
            centre = mean.mean()
            return cls(
                np.array([ones, mean - centre]), np.array([1, target - centre]), everything, None
            )
        if least > 0 or most < 0:
            raise InputError(
                f"target: {target:g} cannot be reached without short sales; give a return from "
                f"{mean.min():g} to {mean.max():g}"
            )
        if least == 0 or most == 0:
            return cls._budget(gaps == 0, long_only)
        start = _pair(gaps, int(gaps.argmin()), int(gaps.argmax()))
        if below is not None and (lack := -(gaps @ below)) > 0:
            start = below * (most / (most + lack))
            start[gaps.argmax()] += lack / (most + lack)
        return cls(np.array([ones, gaps]), np.array([1.0, 0.0]), everything, start)

    @classmethod
    def _budget(cls, allowed: Flags, long_only: bool) -> "WeightConstraints":
        start = only_best(allowed) if long_only else None
        return cls(np.ones((1, len(allowed))), np.ones(1), allowed, start)

    def cheapest(self, costs: Floats) -> Floats:
        """The long portfolio that minimises costs · weights, under constraints made by `of`."""
        if len(self.rows) == 1:
            return only_best(np.where(self.allowed, -costs, -np.inf))
        gaps = self.rows[1]
        below, above = np.flatnonzero(gaps < 0)[:, None], np.flatnonzero(gaps >= 0)
        share = gaps[above] / (gaps[above] - gaps[below])
        mixed = share * costs[below] + (1 - share) * costs[above]
        i, j = np.unravel_index(mixed.argmin(), mixed.shape)
        return _pair(gaps, int(below[i, 0]), int(above[j]))


def means_differ(mean: Floats) -> bool:
    return bool(np.ptp(mean) > _SAME_MEAN * np.abs(mean).max())


def only_best(scores: Floats | Flags) -> Floats:
    """The portfolio that holds only the first asset with the highest score."""
    return np.eye(1, len(scores), int(scores.argmax()))[0]


def _pair(gaps: Floats, below: int, above: int) -> Floats:
    """The mix of an asset below the target and one above it that meets the target."""
    weights = np.zeros(len(gaps))
    weights[[below, above]] = gaps[above], -gaps[below]
    return weights / weights.sum()
