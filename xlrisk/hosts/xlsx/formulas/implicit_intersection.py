"""Finding a range of which a spreadsheet program would hand xlrisk only one cell.

Outside an array formula, -A1:A100 is the one cell of that range in the formula's own row. As an
argument, it makes a VaR of one scenario that looks like that of a hundred.
"""

import contextlib

from xlrisk.hosts.xlsx.addresses import Area
from xlrisk.hosts.xlsx.formulas.references import Scope, definition_of, fixed_area, functions_called
from xlrisk.hosts.xlsx.formulas.signatures import RangeUse, range_use
from xlrisk.hosts.xlsx.formulas.syntax import Call, Expression, Name, UncomputableError, parse
from xlrisk.hosts.xlsx.workbook import Formula, FormulaType, Workbook
from xlrisk.udfs.catalogue import FUNCTIONS


def intersection_cause(book: Workbook, formula: Formula) -> str | None:
    """Why the formula's answer would be wrong, if it computes on a range in this way."""
    if formula.kind is FormulaType.PLAIN and functions_called(book, formula):
        with contextlib.suppress(UncomputableError, RecursionError):
            return _search(book, parse(formula.text), Scope.of(formula), RangeUse.CELL, "")
    return None


def _search(
    book: Workbook, expression: Expression, scope: Scope, use: RangeUse, function: str
) -> str | None:
    """`function` is the xlrisk function that the expression is passed to, if any."""
    if use is RangeUse.RANGE and len(expression) > 1:
        use = RangeUse.CELL
    for node in expression:
        if isinstance(node, Call):
            is_ours = node.name in FUNCTIONS
            for place, argument in enumerate(node.arguments):
                inner = _range_use_in(node.name, place, use)
                if cause := _search(
                    book, argument, scope, inner, node.name if is_ours else function
                ):
                    return cause
        elif isinstance(node, Name) and (defined := definition_of(book, node, scope)):
            # A name that stands for more than a range is computed as an array formula.
            if len(defined[0]) == 1 and (cause := _search(book, *defined, use, function)):
                return cause
        elif function and use is RangeUse.CELL and not isinstance(node, str):
            area = fixed_area(book, node, scope)
            if isinstance(area, Area) and area.size > 1:
                return (
                    f"{function}: an argument computes on the range {area.address}, of which only "
                    "one cell would be used; enter the formula with Ctrl+Shift+Enter"
                )
    return None


def _range_use_in(function: str, place: int, outer: RangeUse) -> RangeUse:
    takes_reference = function in (":", "SINGLE") or (function, place) == ("OFFSET", 0)
    if outer is not RangeUse.ARRAY and (function in FUNCTIONS or takes_reference):
        return RangeUse.RANGE
    return range_use(function, place, outer)
