"""Where the range that an argument passes begins, also if a formula builds that range.

No formula can be computed here, so only the forms whose text settles it are known.
"""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from .formulas import Call, find_calls, literal, operands, range_ends, sole_call
from .sheets import referred_cells

_BUILDERS = ("IF", "CHOOSE", "INDEX", "OFFSET")
_AGGREGATES = "AND COLUMNS COUNT COUNTA COUNTBLANK MAX MIN OR ROWS SUM SUMPRODUCT".split()
_CELL_BY_CELL = frozenset(
    "ABS FALSE IF IFERROR ISBLANK ISERROR ISNUMBER ISTEXT LEN NOT TRUE".split()
)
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
        if self._definitions(expression):
            opened = self._opened(expression)
            return opened[0]._bounds(opened[1]) if opened else None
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

    def _definitions(self, name: str) -> list[str]:
        owners = (self._cell.getSpreadsheet().NamedRanges, self._document.NamedRanges)
        return [names.getByName(name).getContent() for names in owners if names.hasByName(name)]

    def _opened(self, name: str) -> tuple[FirstCells, str] | None:
        definitions = self._definitions(name)
        # Within a name, it is not known whether the sheet's own name is the one meant.
        if name in self._names or (self._names and len(definitions) > 1):
            return None
        return FirstCells(self._document, self._cell, (*self._names, name)), definitions[0]

    def _is_one_value(self, expression: str) -> bool:
        """Given an array, IF and CHOOSE mix their branches cell by cell, and pass no range."""
        while calls := find_calls(expression, _AGGREGATES):
            expression = f"{expression[: calls[0].start]}0{expression[calls[0].end :]}"
        if not _CELL_BY_CELL.issuperset(re.findall(r"([\w.]+)\(", expression)):
            return False
        return all(map(self._is_one_cell, operands(expression)))

    def _is_one_cell(self, operand: str) -> bool:
        if self._definitions(operand):
            opened = self._opened(operand)
            return opened is not None and opened[0]._is_one_value(opened[1])
        cells = referred_cells(self._document, self._cell, operand)
        if cells is None:
            return literal(operand) is not None
        return cells.Rows.getCount() == cells.Columns.getCount() == 1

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
            if not self._is_one_value(call.arguments[0]):
                return None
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
