"""A formula rewritten for the engine, with every reference resolved to plain cells."""

import difflib
import itertools
from dataclasses import replace
from typing import Protocol

from xlrisk.hosts.embedded.call_sites import CallSite, Source, sole_xlrisk_call
from xlrisk.hosts.embedded.compatibility import corrections
from xlrisk.hosts.embedded.compatibility.formula_text import ABOUT_FORMULAS, about_formulas
from xlrisk.hosts.embedded.compatibility.functions import BLANK
from xlrisk.hosts.embedded.engine import CALL, Engine
from xlrisk.hosts.embedded.terms import Term, rounded_as_in_excel
from xlrisk.hosts.xlsx.addresses import LAST_ROW, Area, Cell
from xlrisk.hosts.xlsx.formulas.ranges import AreaOrError, KnownNames, NotOneValueError, RangeFinder
from xlrisk.hosts.xlsx.formulas.references import WRONG_VALUE, Scope, definition_of
from xlrisk.hosts.xlsx.formulas.signatures import (
    PASS_THROUGH,
    SELECTORS,
    RangeUse,
    may_return_array,
    range_use,
    takes_range,
)
from xlrisk.hosts.xlsx.formulas.syntax import Call, Expression, Name, Node, UncomputableError, parse
from xlrisk.hosts.xlsx.workbook import Formula, FormulaType, Value, Workbook, as_rows, shape_of
from xlrisk.udfs.catalogue import FUNCTIONS

BROADCAST = "XLRISK.BROADCAST"

# Names within names could otherwise multiply without end.
_MAX_NODES = 20_000
_COUNT_BLANKS = ("COUNTBLANK", "COUNTIF", "COUNTIFS")


class MisspeltError(UncomputableError):
    """An unknown function that looks like one of ours."""


class CalculationState(Protocol):
    """What a translation needs from the calculation under way."""

    book: Workbook
    engine: Engine
    last_row: int
    known_names: KnownNames

    def require(self, area: Area) -> None:
        """Return only if every cell of `area` has its fresh value."""

    def spill_of(self, cell: Cell) -> Area | None: ...


class Translation:
    """`sites` are the formula's calls to xlrisk, and `reads` the ranges whose values it takes."""

    def __init__(self, formula: Formula, state: CalculationState) -> None:
        self._formula, self._state, self.book = formula, state, state.book
        self._ranges = RangeFinder(
            self.book,
            self._value,
            self._selector,
            lambda area: state.spill_of(self._read(area).first),
            state.known_names,
        )
        self._nodes = self._variable_uses = 0
        self.sites: list[CallSite] = []
        self.reads: list[Area] = []
        self.catches_errors = False

    def outermost(self) -> CallSite | str:
        """Text for the engine, or a call whose result need not pass through the engine."""
        formula = self._formula
        if formula.kind is FormulaType.WHAT_IF:
            raise UncomputableError("it is a what-if data table, which only a spreadsheet computes")
        expression, scope, use = parse(formula.text), Scope.of(formula), RangeUse.CELL
        if formula.kind is not FormulaType.PLAIN:
            (expression, scope), use = self._ranges.chosen(expression, scope), RangeUse.ARRAY
        if call := sole_xlrisk_call(expression):
            return self._site(call, scope, is_outermost=True)
        return self._expression(expression, scope, use).text

    def _value(self, expression: Expression, scope: Scope) -> Value:
        uses = self._variable_uses
        term = self._expression(expression, scope)
        if scope.variables and self._variable_uses > uses:
            raise NotOneValueError("it builds a range from a LET or LAMBDA variable; use a cell")
        block = as_rows(self._state.engine.remembered(term.text))
        if shape_of(block) != (1, 1):
            raise NotOneValueError("it builds several ranges at once")
        return block[0][0]

    def _selector(self, expression: Expression, scope: Scope) -> Value:
        uses = self._variable_uses
        term = self._expression(expression, scope)
        # The engine may yet have to choose, and must not draw a second random number.
        if term.may_be_array or self._variable_uses > uses or "RAND" in term.text:
            return None
        block = as_rows(self._state.engine.remembered(term.text))
        if shape_of(block) != (1, 1):
            return None
        return block[0][0] or False

    def _expression(
        self, expression: Expression, scope: Scope, use: RangeUse = RangeUse.ARRAY
    ) -> Term:
        self._nodes += len(expression)
        if self._nodes > _MAX_NODES:
            raise UncomputableError("the formula is too long once its names are written out")
        if len(expression) == 1:
            return self._node(expression[0], scope, use)
        for left, right in itertools.pairwise(expression):
            if not (isinstance(left, str) or isinstance(right, str)):
                raise UncomputableError("it has two terms with no operator between them")
        if use is RangeUse.RANGE:
            use = RangeUse.CELL
        return rounded_as_in_excel([self._node(node, scope, use) for node in expression])

    def _node(self, node: Node, scope: Scope, use: RangeUse) -> Term:
        if isinstance(node, str):
            return Term(node, node.startswith("{"))
        if isinstance(node, Name) and node.name.upper() in scope.variables:
            self._variable_uses += 1
            return Term(node.name, True)
        if place := self._ranges.find((node,), scope):
            return self._reference(
                _intersection(place, scope.cell) if use is RangeUse.CELL else place
            )
        if isinstance(node, Call):
            return self._call(node, scope, use)
        assert isinstance(node, Name)
        defined = definition_of(self.book, node, scope)
        assert defined
        term = self._expression(*defined)
        return term._replace(text=f"({term.text})")

    def _reference(self, place: AreaOrError) -> Term:
        if not isinstance(place, Area):
            return Term(place)
        area = self._shortened(self._read(place))
        return Term(self._state.engine.reference(area), area.size > 1)

    def _shortened(self, area: Area) -> Area:
        """Whole columns, all cut to one height, where the engine would give each its own."""
        if area.bottom < LAST_ROW:
            return area
        return area._replace(bottom=min(max(self._state.last_row + 1, area.top), LAST_ROW))

    def _read(self, area: Area) -> Area:
        self._state.require(area)
        self.reads.append(area)
        return area

    def _call(self, call: Call, scope: Scope, use: RangeUse) -> Term:
        name, arguments = call.name, call.arguments
        if name in FUNCTIONS:
            return self._xlrisk_call(call, scope)
        if name in ("ROW", "COLUMN", "ROWS", "COLUMNS") and len(arguments) < 2:
            place = (
                self._ranges.find_chosen(arguments[0], scope) if arguments else self._formula.area
            )
            if isinstance(place, Area):
                return self._position(name, place, use)
        if name in ABOUT_FORMULAS and len(arguments) == 1:
            place = self._ranges.find_chosen(arguments[0], scope) or WRONG_VALUE
            if isinstance(place, Area) and use is RangeUse.CELL:
                place = _intersection(place, scope.cell)
            if isinstance(place, Area):
                return about_formulas(name, place, self.book)
            return Term(place)
        if name == "SINGLE" and len(arguments) == 1:
            return Term(f"INDEX({self._expression(arguments[0], scope, RangeUse.CELL).text},1,1)")
        if name == "" and len(arguments) != 1:
            raise UncomputableError("it joins ranges with a comma; select one block instead")
        if name in ("LET", "LAMBDA"):
            declared = arguments[:-1:2] if name == "LET" else arguments[:-1]
            names = {n.name.upper() for nodes in declared for n in nodes if isinstance(n, Name)}
            scope = replace(scope, variables=scope.variables | names)
        if name == "" or corrections.is_supported(name, self._state.engine):
            return self._built_in(corrections.corrected_call(call, self._ranges, scope), scope, use)
        return self._lambda_call(call, scope)

    def _built_in(self, call: Call, scope: Scope, use: RangeUse) -> Term:
        name = call.name
        terms, spread = [], False
        for place, argument in enumerate(call.arguments):
            whole = takes_range(name, place)
            counts = whole and name in _COUNT_BLANKS
            area = self._ranges.find_chosen(argument, scope) if counts else None
            if isinstance(area, Area):
                terms.append(Term(self._state.engine.reference(self._read(area))))
            else:
                terms.append(self._expression(argument, scope, range_use(name, place, use)))
            if not whole and not (name in SELECTORS and place > 0):
                spread |= terms[-1].may_be_array
        self.catches_errors |= name in corrections.CATCHERS
        if spread and name not in PASS_THROUGH:
            texts = [term.text or f"{BLANK}()" for term in terms]
            return Term(f'{BROADCAST}("{name}",{",".join(texts)})', True)
        hands_on = name in SELECTORS and any(term.may_be_array for term in terms)
        text = corrections.corrected_text(name, [term.text for term in terms])
        return Term(text, spread or hands_on or may_return_array(name))

    def _lambda_call(self, call: Call, scope: Scope) -> Term:
        name = call.name
        is_variable = name in scope.variables
        defined = None if is_variable else definition_of(self.book, Name(None, name), scope)
        if not (is_variable or defined):
            if close := difflib.get_close_matches(name.rpartition("!")[2], FUNCTIONS, 1, 0.8):
                raise MisspeltError(f"there is no function {name}; did you mean {close[0]}?")
            raise UncomputableError(f"the embedded engine has no function {name}")
        texts = ",".join(self._expression(argument, scope).text for argument in call.arguments)
        if defined:
            return Term(f"LET(named_,{self._expression(*defined).text},named_({texts}))", True)
        self._variable_uses += 1
        return Term(f"{name}({texts})", True)

    def _xlrisk_call(self, call: Call, scope: Scope) -> Term:
        site = self._site(call, scope, is_outermost=False)
        texts = [source for source in site.arguments if isinstance(source, str)]
        return Term(f"{CALL}({','.join([str(len(self.sites) - 1), *texts])})", True)

    def _site(self, call: Call, scope: Scope, is_outermost: bool) -> CallSite:
        """Only outside all that the engine computes can one call hand its result to the next."""
        sources: list[Source] = []
        for given in call.arguments:
            argument, inner = self._ranges.chosen(given, scope)
            place = self._ranges.find(argument, inner)
            if isinstance(place, Area):
                sources.append(self._read(place))
            elif is_outermost and (nested := sole_xlrisk_call(argument)):
                sources.append(self._site(nested, inner, is_outermost))
            else:
                sources.append(place or self._expression(argument, inner).text or None)
        self.sites.append(CallSite(FUNCTIONS[call.name], tuple(sources)))
        return self.sites[-1]

    def _position(self, function: str, area: Area, use: RangeUse) -> Term:
        if function in ("ROWS", "COLUMNS"):
            return Term(str(area.shape[function == "COLUMNS"]))
        rows, columns = self._shortened(area).shape
        start, shape = (area.top, (rows, 1)) if function == "ROW" else (area.left, (1, columns))
        if use is not RangeUse.ARRAY or shape == (1, 1):
            return Term(str(start))
        return Term(f"SEQUENCE({shape[0]},{shape[1]},{start})", True)


def _intersection(place: AreaOrError, cell: Cell) -> AreaOrError:
    if not isinstance(place, Area):
        return place
    rows, columns = place.shape
    row, column = cell.row if rows > 1 else place.top, cell.column if columns > 1 else place.left
    met = Cell(place.sheet, row, column).area
    return met if met.overlaps(place) else WRONG_VALUE
