"""Where the range that an argument passes begins, also if a formula builds that range.

No formula can be computed here, so only the forms whose text settles it are known.
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from .formulas import Call, literal, range_ends, sole_call
from .sheets import referred_cells

_BUILDERS = ("IF", "CHOOSE", "INDEX", "OFFSET")
_NOT_AVAILABLE = ("NA()", "#N/A")
# In a name, any other reference means other cells in each place where the name is used.
_FIXED = re.compile(r"\$.+\.(?:(?:\$[A-Z]+)?(?:\$\d+)?:?)+|.*\]")


class FirstCell(NamedTuple):
    """Counted from 0. Unless `is_exact`, the range may also begin below or to the right of it."""

    sheet: int
    row: int
    column: int
    is_exact: bool = True


class FirstCells:
    """Reads the arguments of the formula in `cell`, or the definitions of `names` that it uses."""

    def __init__(self, document: Any, cell: Any, names: tuple[str, ...] = ()) -> None:
        self._document, self._cell, self._names = document, cell, names

    def of(self, argument: str) -> set[FirstCell] | None:
        """One for each range that IF or CHOOSE may pass. None if it may be any array."""
        found = self._bounds(argument)
        return found if found is not None and all(first.is_exact for first in found) else None

    def _bounds(self, expression: str) -> set[FirstCell] | None:
        if not expression or expression in _NOT_AVAILABLE or literal(expression) is not None:
            return set()
        definitions = [
            owner.NamedRanges.getByName(expression).getContent()
            for owner in (self._cell.getSpreadsheet(), self._document)
            if owner.NamedRanges.hasByName(expression)
        ]
        if definitions:
            # Within a name, it is not known whether the sheet's own name is the one meant.
            if expression in self._names or (self._names and len(definitions) > 1):
                return None
            inner = FirstCells(self._document, self._cell, (*self._names, expression))
            return inner._bounds(definitions[0])
        cells = referred_cells(self._document, self._cell, expression)
        if cells is not None:
            if self._names and not _FIXED.fullmatch(expression):
                return None
            address = cells.getRangeAddress()
            return {FirstCell(address.Sheet, address.StartRow, address.StartColumn)}
        ends = range_ends(expression)
        if len(ends) == 2:
            return self._between(*ends)
        call = sole_call(expression, _BUILDERS)
        return self._built_by(call) if call and len(call.arguments) > 1 else None

    def _only(self, expression: str) -> FirstCell | None:
        found = self._bounds(expression)
        return found.pop() if found and len(found) == 1 else None

    def _between(self, start: str, end: str) -> set[FirstCell] | None:
        first, last = self._only(start), self._only(end)
        if not (first and last and first.sheet == last.sheet):
            return None
        return {first} if first.row <= last.row and first.column <= last.column else None

    def _built_by(self, call: Call) -> set[FirstCell] | None:
        if call.name in ("IF", "CHOOSE"):
            branches = [self._bounds(branch) for branch in call.arguments[1:]]
            return None if None in branches else set().union(*filter(None, branches))
        base = self._only(call.arguments[0])
        steps = [_whole_number(argument) for argument in call.arguments[1:3]]
        if base is None or (call.name == "OFFSET" and (None in steps or len(steps) < 2)):
            return None
        if call.name == "OFFSET":
            down, across = (step or 0 for step in steps)
        elif len(steps) == 1:
            # It counts along a row or down a column, whichever the range is.
            return {base._replace(is_exact=base.is_exact and steps[0] in (0, 1))}
        else:
            down, across = (max((step or 0) - 1, 0) for step in steps)
        is_exact = base.is_exact and None not in steps
        return {FirstCell(base.sheet, base.row + down, base.column + across, is_exact)}


def _whole_number(argument: str) -> int | None:
    number = literal(argument or "0")
    return int(number) if isinstance(number, float) else None
