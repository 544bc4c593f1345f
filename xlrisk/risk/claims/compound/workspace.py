"""What one calculation keeps and spends."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from xlrisk.errors import InputError
from xlrisk.limits import MAX_SECONDS
from xlrisk.risk.cost.claims import transform_seconds

_T = TypeVar("_T")

_MOST_POINTS_KEPT = 14_000_000
# More than this would push out the many small transforms from which it is quickly built.
_LARGEST_KEPT = 2_500_000


class Workspace:
    """A bounded store of transforms, and a count of the work done, which is the same everywhere."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, tuple[Any, int]] = {}
        self._points, self._seconds = 0, 0.0

    def kept(self, key: Hashable, points: int, compute: Callable[..., _T], *args: object) -> _T:
        """The result for this key, which holds about so many complex numbers."""
        entry = self._kept.pop(key, None)
        if entry is None:
            self.spend(transform_seconds(points))
            entry = compute(*args), points
            if points > _LARGEST_KEPT:
                return entry[0]
            self._points += points
            while self._kept and self._points > _MOST_POINTS_KEPT:
                self._points -= self._kept.pop(next(iter(self._kept)))[1]
        self._kept[key] = entry
        return entry[0]

    def restart(self) -> None:
        self._seconds = 0.0

    def spend(self, seconds: float) -> None:
        self._seconds += seconds
        if self._seconds > MAX_SECONDS:
            raise InputError(
                "lines: the total is too uneven to find to 6 digits in the time allowed, as with "
                "very many claims of one size; ask for fewer figures at once, or estimate them "
                "from SIMULATE_COMPOUND_TABLE"
            )
