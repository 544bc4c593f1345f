"""What the references, names and tables in a formula stand for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from xlrisk.cells.values import CellError
from xlrisk.hosts.xlsx.addresses import Area, Cell
from xlrisk.hosts.xlsx.formulas.structured_references import table_area
from xlrisk.hosts.xlsx.formulas.syntax import (
    Call,
    Expression,
    Name,
    Reference,
    UncomputableError,
    parse,
)
from xlrisk.hosts.xlsx.workbook import Formula, Workbook
from xlrisk.udfs.catalogue import FUNCTIONS

_WORD = re.compile(r"[\w.\\?]+")
_FUNCTION = re.compile("|".join(FUNCTIONS))
# Those that usually size a range. None asks which cell calls it, if it has an argument.
_STEADY_FUNCTIONS = {"", ":"} | set(
    "AND CHOOSE COLUMN COLUMNS COUNT COUNTA COUNTBLANK COUNTIF IF IFERROR INDEX ISBLANK ISERROR "
    "ISNUMBER ISTEXT LEN LOOKUP MATCH MAX MIN NA NOT OFFSET OR ROW ROWS SUM SUMPRODUCT".split()
)

BAD_REFERENCE = CellError("#REF!")
WRONG_VALUE = CellError("#VALUE!")


@dataclass(frozen=True, slots=True)
class Scope:
    """Where an expression is read: in which cell, inside which names, with which LET variables."""

    cell: Cell
    shift: tuple[int, int] = (0, 0)
    names: tuple[str, ...] = ()
    variables: frozenset[str] = frozenset()

    @classmethod
    def of(cls, formula: Formula) -> "Scope":
        return cls(formula.area.first, formula.shift)


def _sheet(book: Workbook, written: str | None, scope: Scope) -> str | None:
    if written is None or written == "[0]":  # Excel's mark for this very workbook
        return scope.cell.sheet
    if "[" in written or (not book.sheet_named(written) and ".xl" in written.lower()):
        raise UncomputableError("it links to another workbook; paste those values into this one")
    return book.sheet_named(written)


def definition_of(book: Workbook, node: Name, scope: Scope) -> tuple[Expression, Scope] | None:
    """The formula behind a defined name, and the scope to read it in."""
    sheet = _sheet(book, node.sheet, scope)
    text = book.definition(node.name, None if node.sheet == "[0]" else sheet)
    if text is None or node.selector is not None:
        return None
    if text in scope.names:
        raise UncomputableError(f"the name {node.name} is defined by itself")
    # The relative references of a name are stored as seen from A1.
    shift = scope.cell.row - 1, scope.cell.column - 1
    return parse(text), replace(
        scope, shift=shift, names=(*scope.names, text), variables=frozenset()
    )


def is_same_everywhere(book: Workbook, expression: Expression, scope: Scope) -> bool:
    """Whether an expression has one meaning in all the cells of a sheet."""
    pending, seen = [(expression, scope)], set()
    while pending:
        expression, scope = pending.pop()
        for node in expression:
            if isinstance(node, Reference):
                if not all(is_fixed for _, is_fixed in node.rows + node.columns):
                    return False
            elif isinstance(node, Call):
                if node.name not in _STEADY_FUNCTIONS or (node.name != "NA" and not node.arguments):
                    return False
                pending += [(argument, scope) for argument in node.arguments]
            elif isinstance(node, Name) and node not in seen:
                seen.add(node)
                if not (defined := definition_of(book, node, scope)):
                    return False
                pending.append(defined)
    return True


def fixed_area(book: Workbook, node: Reference | Name, scope: Scope) -> Area | CellError:
    """The cells of an address or of a part of a table."""
    if isinstance(node, Reference):
        if ":" in (node.sheet or "") and "[" not in (node.sheet or ""):
            raise UncomputableError("it takes a range across sheets where only one sheet will do")
        sheet = _sheet(book, node.sheet, scope)
        return node.area(sheet, scope.shift) if sheet else BAD_REFERENCE
    around = (table for table in book.tables.values() if table.area.overlaps(scope.cell.area))
    table = book.tables.get(node.name.casefold()) if node.name else next(around, None)
    if table is None:
        raise UncomputableError(
            f"the name {node.name} is not defined; define it, or put it in quotes if it is text"
        )
    return table_area(table, node.selector or "", scope.cell.row) or BAD_REFERENCE


def across_sheets(book: Workbook, node: Reference) -> list[Reference]:
    """Jan:Mar!B2 as a reference for each sheet. Any other reference stands for itself."""
    first, _, last = (node.sheet or "").partition(":")
    order, ends = list(book.sheets), [book.sheet_named(first), book.sheet_named(last)]
    places = sorted(order.index(end) for end in ends if end)
    if len(places) < 2:
        return [node]
    return [replace(node, sheet=sheet) for sheet in order[places[0] : places[1] + 1]]


def _walk(
    book: Workbook, expression: Expression, scope: Scope, seen: set[Name]
) -> Iterator[Area | Call]:
    for node in expression:
        try:
            if isinstance(node, Call):
                yield node
                for argument in node.arguments:
                    yield from _walk(book, argument, scope, seen)
                node = Name(None, node.name)  # It may be a named LAMBDA.
            if isinstance(node, Name) and (defined := definition_of(book, node, scope)):
                if node not in seen:
                    seen.add(node)
                    yield from _walk(book, *defined, seen)
            elif not isinstance(node, str):
                area = fixed_area(book, node, scope)
                if isinstance(area, Area):
                    yield area
        except UncomputableError:
            continue


def _mentions(book: Workbook, formula: Formula) -> Iterator[Area | Call]:
    try:
        yield from _walk(book, parse(formula.text), Scope.of(formula), set())
    except (UncomputableError, RecursionError):
        return


def areas_mentioned(book: Workbook, formula: Formula) -> list[Area]:
    """The ranges that a formula spells out, itself or through names."""
    return [area for area in _mentions(book, formula) if isinstance(area, Area)]


def functions_called(book: Workbook, formula: Formula) -> tuple[str, ...]:
    """The xlrisk functions in a formula or its names, outermost first."""
    # Most formulas plainly have neither, and need not be parsed again.
    has_name = not book.names.keys().isdisjoint(_WORD.findall(formula.text.casefold()))
    if not (has_name or _FUNCTION.search(formula.text.upper())):
        return ()
    calls = (call.name for call in _mentions(book, formula) if isinstance(call, Call))
    return tuple(dict.fromkeys(name for name in calls if name in FUNCTIONS))


def locate(book: Workbook, address: str) -> Area:
    """The cells of a name or an address, as written on the first sheet. Raises KeyError."""
    scope = Scope(Cell(next(iter(book.sheets)), 1, 1))
    try:
        expression = parse(address)
        while isinstance(expression[0], Name) and len(expression) == 1:
            if not (defined := definition_of(book, expression[0], scope)):
                break
            expression, scope = defined
        match expression:
            case [Reference() | Name() as node]:
                if isinstance(area := fixed_area(book, node, scope), Area):
                    return area
    except UncomputableError as error:
        raise KeyError(f"{address}: {error}") from error
    raise KeyError(f"{address} is not a range of this workbook")
