"""The cells that an expression stands for, also where functions build the range.

Knowing them before the engine runs is what puts the formulas in the right order.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from xlrisk.cells.values import CellError
from xlrisk.hosts.xlsx.addresses import Area
from xlrisk.hosts.xlsx.formulas.references import (
    BAD_REFERENCE,
    WRONG_VALUE,
    Scope,
    definition_of,
    fixed_area,
    is_same_everywhere,
)
from xlrisk.hosts.xlsx.formulas.syntax import (
    Call,
    Expression,
    Name,
    Reference,
    UncomputableError,
    parse,
)
from xlrisk.hosts.xlsx.workbook import Value, Workbook

AreaOrError = Area | CellError
# By name and sheet: the range, or None for a name that is a value.
KnownNames = dict[tuple[Name, str], AreaOrError | None]

_BUILDERS = frozenset({"", ":", "ANCHORARRAY", "INDEX", "INDIRECT", "OFFSET"})


class NotOneValueError(UncomputableError):
    """A position in a range that cannot be known beforehand as one number."""


@dataclass(frozen=True)
class RangeFinder:
    """`value_of` computes an expression, and `spill_of` finds the array that starts in an area.

    `selector_of` computes the first argument of IF or CHOOSE, or gives None if it cannot.
    `known_names` is shared by all the formulas of a calculation.
    """

    book: Workbook
    value_of: Callable[[Expression, Scope], Value]
    selector_of: Callable[[Expression, Scope], Value]
    spill_of: Callable[[Area], Area | None]
    known_names: KnownNames
    _failed_names: KnownNames = field(default_factory=dict)

    def find(self, expression: Expression, scope: Scope) -> AreaOrError | None:
        """None if the expression is a value and no range."""
        if len(expression) != 1:
            return None
        if isinstance(only := expression[0], Reference):
            return fixed_area(self.book, only, scope)
        if isinstance(only, Call) and only.name not in _BUILDERS:
            return None
        match expression:
            case ["#REF!"]:
                return BAD_REFERENCE
            case [Name() as node] if node.name.upper() in scope.variables:
                return None
            case [Name() as node] if self._learn(node, scope):
                key = node, scope.cell.sheet
                return self._failed_names.get(key) or self.known_names[key]
            case [Name() as node] if defined := definition_of(self.book, node, scope):
                return self.find(*defined)
            case [Name() as node]:
                return fixed_area(self.book, node, scope)
            case [Call("", [inner])]:
                return self.find(inner, scope)
            case [Call("ANCHORARRAY", [anchor])]:
                area = self._require(anchor, scope)
                return area if isinstance(area, CellError) else self.spill_of(area) or BAD_REFERENCE
            case [Call(":", [start, end])]:
                return _between(self._require(start, scope), self._require(end, scope))
            case [Call("OFFSET", [base, *moves])] if 2 <= len(moves) <= 4:
                return _offset(self._require(base, scope), self._integers(moves, scope))
            case [Call("INDIRECT", [address, *style])] if address:
                return self._indirect(address, style, scope)
            case [Call("INDEX", [base, *places])] if 1 <= len(places) <= 2:
                try:
                    whole = self.find_chosen(base, scope)
                    return whole and _index(whole, self._integers(places, scope))
                except NotOneValueError:
                    return None
        return None

    def find_chosen(self, expression: Expression, scope: Scope) -> AreaOrError | None:
        """As `find`, for a place that takes a reference, which IF and CHOOSE may hand on."""
        return self.find(*self.chosen(expression, scope))

    def chosen(self, expression: Expression, scope: Scope) -> tuple[Expression, Scope]:
        """What is left once names and brackets are opened, and IF and CHOOSE have chosen."""
        match expression:
            case [Name() as node] if node.name.upper() not in scope.variables:
                if self._learn(node, scope) and self.find(expression, scope):
                    return expression, scope
                if defined := definition_of(self.book, node, scope):
                    return self.chosen(*defined)
            case [Call("", [inner])] if inner:
                return self.chosen(inner, scope)
            case [Call("IF" | "CHOOSE" as function, [selector, *branches])] if selector:
                if branch := _branch(function, self.selector_of(selector, scope), branches):
                    return self.chosen(branch, scope)
        return expression, scope

    def _learn(self, node: Name, scope: Scope) -> bool:
        """Resolve just once a name that means the same in every cell. False for any other."""
        key = node, scope.cell.sheet
        if key in self.known_names or key in self._failed_names:
            return True
        defined = definition_of(self.book, node, scope)
        if not (defined and is_same_everywhere(self.book, *defined)):
            return False
        found = self.find_chosen(*defined)
        # Each formula must itself read the cells that an error comes from, to name its cause.
        (self._failed_names if isinstance(found, CellError) else self.known_names)[key] = found
        return True

    def _require(self, expression: Expression, scope: Scope) -> AreaOrError:
        if (area := self.find_chosen(expression, scope)) is None:
            raise UncomputableError("it builds a range in a way that the embedded engine lacks")
        return area

    def _integers(
        self, expressions: list[Expression], scope: Scope
    ) -> list[int | None] | CellError:
        numbers: list[int | None] = []
        for expression in expressions:
            match expression:
                case []:
                    value: Value = None
                case [str(digits)] if digits.isdecimal():
                    value = float(digits)
                case _:
                    value = self.value_of((Call("", (expression,)), "+", "0"), scope)
            if isinstance(value, CellError):
                return value
            numbers.append(None if value is None else int(value))
        return numbers

    def _indirect(self, address: Expression, style: list[Expression], scope: Scope) -> AreaOrError:
        if style and not (style[0] and self.value_of(style[0], scope)):
            raise UncomputableError("it gives INDIRECT an address in the R1C1 style")
        text = self.value_of(address, scope)
        if isinstance(text, CellError):
            return text
        if not isinstance(text, str) or not text.strip():
            return BAD_REFERENCE
        target = parse(text)
        if isinstance(target[0], Call) and target[0].name not in (":", "ANCHORARRAY"):
            return BAD_REFERENCE
        return self.find(target, Scope(scope.cell, names=scope.names)) or BAD_REFERENCE


def _branch(function: str, selector: Value, branches: list[Expression]) -> Expression:
    """Empty where the engine must decide, as for an error or a text."""
    if not isinstance(selector, bool | float) or (function == "IF" and len(branches) > 2):
        return ()
    place = int(not selector) if function == "IF" else int(selector) - 1
    return branches[place] if 0 <= place < len(branches) else ()


def _between(first: AreaOrError, last: AreaOrError) -> AreaOrError:
    if isinstance(first, Area) and isinstance(last, Area):
        return first.joined(last) if first.sheet == last.sheet else WRONG_VALUE
    return first if isinstance(first, CellError) else last


def _offset(base: AreaOrError, numbers: list[int | None] | CellError) -> AreaOrError:
    if isinstance(base, CellError):
        return base
    if isinstance(numbers, CellError):
        return numbers
    down, across, rows, columns = [*numbers, None, None][:4]
    if min(rows or 0, columns or 0) < 0:
        raise UncomputableError("it gives OFFSET a negative height or width")
    area = base.moved(down or 0, across or 0).resized(
        base.shape[0] if rows is None else rows, base.shape[1] if columns is None else columns
    )
    return area if area.is_on_sheet else BAD_REFERENCE


def _index(base: AreaOrError, numbers: list[int | None] | CellError) -> AreaOrError:
    if isinstance(base, CellError):
        return base
    if isinstance(numbers, CellError):
        return numbers
    rows, columns = base.shape
    if len(numbers) == 1:
        if rows > 1 and columns > 1:
            return BAD_REFERENCE
        numbers = [0, *numbers] if rows == 1 else [*numbers, 0]
    row, column = (number or 0 for number in numbers)
    if min(row, column) < 0:
        return WRONG_VALUE
    if row > rows or column > columns:
        return BAD_REFERENCE
    area = base.moved(max(row - 1, 0), max(column - 1, 0))
    return area.resized(1 if row else rows, 1 if column else columns)
