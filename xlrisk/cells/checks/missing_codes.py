"""Numbers such as -999 that stand for no value."""

from collections.abc import Iterator

import numpy as np

from xlrisk.cells.layout.columns import SUMS_OF_MONEY, Holds
from xlrisk.risk.types import Floats

_NINES = [float("9" * whole + decimals) for whole in range(2, 13) for decimals in ("", ".9", ".99")]
_LOW_CODES = [-code for code in (*_NINES, 9.99, 9.999, 1e30, 1e99)]
_HIGH_CODES = [*_NINES[2:], 1e30, 1e99]
# A code is so many times the size of the largest other value.
_DWARFED, _ALONE = 3, 20


def missing_codes(values: Floats, holds: Holds | None) -> Iterator[tuple[int, int, bool]]:
    """The row and column of each code that stands apart, and whether it is sure to be one."""
    if not values.size or values.min() > max(_LOW_CODES):
        return
    lowest = np.fmin.reduce(values, axis=0)
    for j in np.flatnonzero(np.isin(lowest, _LOW_CODES)).tolist():
        column, code = values[:, j], lowest[j]
        coded, rest = column == code, column[column > code]
        if not len(rest) or rest.min() >= code / 2:
            yield int(coded.argmax()), j, _is_sure(code, coded.sum() > 1, rest, holds)


def high_codes(values: Floats) -> Iterator[tuple[int, int, bool]]:
    """The same for a value such as 9999. Among sums of money it may also be a limit."""
    highest = np.fmax.reduce(values, axis=0)
    for j in np.flatnonzero(np.isin(highest, _HIGH_CODES)).tolist():
        column, code = values[:, j], highest[j]
        rest = np.abs(column[column < code])
        if not (rest > code / _DWARFED).any():
            sure = (rest % 1).any() and rest.max() < code / _ALONE
            yield int((column == code).argmax()), j, bool(sure)


def _is_sure(code: float, repeated: bool, rest: Floats, holds: Holds | None) -> bool:
    """A bond earns 1 or loses 99, so a whole code needs varied values around it."""
    varied = len(np.unique(rest)) > (1 if (rest % 1).any() else 3)
    room = -code / np.abs(rest).max() if rest.any() else 0
    dwarfed, alone = room > _DWARFED, room > _ALONE
    if code > -99:
        return bool(holds == "returns" and varied and alone and repeated)
    if holds is not None and holds not in SUMS_OF_MONEY:
        return bool(code % 1 or (varied and (dwarfed or repeated)))
    if code % 1:
        return bool(repeated or dwarfed)
    return bool(code < -99 and varied and (alone or rest.min() >= 0 or (repeated and dwarfed)))
