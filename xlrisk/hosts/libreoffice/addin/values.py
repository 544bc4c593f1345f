"""Values as Calc passes them to an add-in and takes them back."""

from __future__ import annotations

import struct
from typing import Any

# The codes of Calc's errors that Excel has too.
ERROR_NAMES = {
    503: "#NUM!",
    519: "#VALUE!",
    521: "#NULL!",
    524: "#REF!",
    525: "#NAME?",
    532: "#DIV/0!",
    32767: "#N/A",
}
_QUIET_NAN = 0x7FF8_0000_0000_0000
# The rows of a sheet in the oldest file formats. A range this tall is a whole column.
WHOLE_COLUMN = 65_536


def error_value(name: str) -> float:
    """The NaN that Calc shows as that error, also inside an array."""
    code = next(code for code, known in ERROR_NAMES.items() if known == name)
    return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | code))[0]


REFUSED = ((error_value("#VALUE!"),),)


def without_blank_end(argument: Any) -> Any:
    """An argument without the million blank rows that a reference such as A:C brings."""
    is_column = isinstance(argument, tuple) and len(argument) >= WHOLE_COLUMN
    return _trimmed(argument) if is_column else argument


def fingerprint(argument: Any) -> Any:
    """A small stand-in that is equal for equal arguments."""
    if isinstance(argument, tuple):
        rows = _trimmed(argument)
        return hash(rows) if len(rows) * len(rows[0]) > 1 else fingerprint(rows[0][0])
    if isinstance(argument, float):
        # The text of a formula shows no more digits.
        return float(f"{argument:.15g}")
    return argument or None


def last_row_with_numbers(rows: tuple[Any, ...]) -> int:
    return next((row for row in reversed(range(len(rows))) if float in map(type, rows[row])), 0)


def _trimmed(rows: tuple[Any, ...]) -> tuple[Any, ...]:
    blank = ("",) * len(rows[0])
    end = len(rows)
    while end > 1 and rows[end - 1] == blank:
        end -= 1
    return rows[:end]
