"""The calls that one formula makes to xlrisk, and the refusals that they meet."""

from collections.abc import Mapping
from typing import Any

from xlrisk.cells.values import REFUSED, CellError
from xlrisk.errors import InputError
from xlrisk.hosts.embedded.call_sites import CallSite
from xlrisk.hosts.embedded.engine import Engine, TaggedError
from xlrisk.hosts.embedded.translation import Translation
from xlrisk.hosts.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, AreaIndex, Cell
from xlrisk.hosts.xlsx.dates import restore_dates
from xlrisk.hosts.xlsx.formulas.syntax import UncomputableError
from xlrisk.hosts.xlsx.recalculation import Problem
from xlrisk.hosts.xlsx.workbook import Rows, Value, ValueRows, as_rows, is_plain
from xlrisk.limits import check_cells
from xlrisk.udfs import refusals
from xlrisk.udfs.declaration import Function


class Calls:
    """A refusal enters the formula as a tagged error, which shows whether it reaches the cell."""

    def __init__(
        self,
        cell: Cell,
        translation: Translation,
        sheet_values: Mapping[str, ValueRows],
        refused: AreaIndex[Problem],
    ) -> None:
        self._cell, self._translation = cell, translation
        self._sheet_values, self._refused = sheet_values, refused
        self._problems: list[Problem] = []
        self._latest: dict[float, tuple[str, Value | Rows]] = {}

    def answer(self, index: float, *computed: Value | Rows) -> Value | Rows:
        # The engine asks twice for an argument that may be either a range or a value.
        key = repr(computed)
        if index not in self._latest or self._latest[index][0] != key:
            self._latest[index] = key, self._answer(self._translation.sites[int(index)], computed)
        return self._latest[index][1]

    def result_of(self, source: CallSite | str, engine: Engine) -> Value | Rows:
        if isinstance(source, str):
            return engine.evaluate(source)
        inner = [each for each in source.arguments if isinstance(each, CallSite | str)]
        return self._answer(source, tuple(self.result_of(each, engine) for each in inner))

    def refusal_in(self, block: Rows) -> Problem | None:
        """The refusal that the formula's result shows, if it shows one."""
        suspects = (row for row in block if REFUSED in row)
        if not any(isinstance(v, CellError) and v == REFUSED for row in suspects for v in row):
            return None
        if tagged := self._tagged(block):
            return tagged
        # A few of the engine's functions make a new error of the one that they are given.
        if self._problems and not self._translation.catches_errors:
            return self._problems[0]
        return self._inherited(self._translation.reads)

    def _answer(self, site: CallSite, computed: tuple[Value | Rows, ...]) -> Value | Rows:
        function = site.function
        if function.name == "XLRISK_WHY" and (cause := self._why(site, computed)):
            return cause
        try:
            arguments = self._arguments(site, computed)
        except InputError as refusal:
            refusals.record(function.name, refusal)
            return self._refuse(site, computed, refusals.latest())
        addresses = [str(each.first) if isinstance(each, Area) else None for each in site.arguments]
        try:
            result, cause = function.answer(arguments, addresses)
        except Exception as error:
            raise UncomputableError(
                f"{function.name} failed, which is a fault in xlrisk: {error!r}"
            ) from error
        if cause:
            return self._refuse(site, computed, cause)
        if isinstance(result, CellError) and (problem := self._passed_in(site, computed)):
            return self._tag(problem)  # XLRISK_PAD hands a refusal on.
        if isinstance(result, list):
            return [row if is_plain(row) else list(map(_as_value, row)) for row in result]
        return _as_value(result)

    def _arguments(self, site: CallSite, computed: tuple[Value | Rows, ...]) -> list[Value | Rows]:
        declared = site.function.arguments
        _check_count(site.function, len(site.arguments))
        values = iter(computed)
        arguments: list[Value | Rows] = [None] * len(declared)
        for place, source in enumerate(site.arguments):
            if isinstance(source, Area):
                arguments[place] = self._cells(declared[place].name, source)
            elif source is not None:
                arguments[place] = next(values)
        return arguments

    def _cells(self, argument: str, area: Area) -> Value | Rows:
        value_rows = self._sheet_values[area.sheet]
        if area.size >= LAST_ROW or area.bottom == LAST_ROW or area.right == LAST_COLUMN:
            area = value_rows.used_part(area)
        check_cells(argument, area.size)
        if area.size == 1:
            return value_rows.get(area.top, area.left)
        block = value_rows.read(area)
        restore_dates(block, area, self._translation.book)
        return block

    def _refuse(self, site: CallSite, computed: tuple[Value | Rows, ...], cause: str) -> CellError:
        return self._tag(self._passed_in(site, computed) or Problem(self._cell, cause, self._cell))

    def _tag(self, problem: Problem) -> CellError:
        self._problems.append(problem)
        return TaggedError(len(self._problems) - 1)

    def _passed_in(self, site: CallSite, computed: tuple[Value | Rows, ...]) -> Problem | None:
        """The earlier refusal whose error is among the arguments."""
        for argument in computed:
            if problem := self.refusal_in(as_rows(argument)):
                return problem
        return self._inherited([area for area in site.arguments if isinstance(area, Area)])

    def _tagged(self, block: Rows) -> Problem | None:
        tags = (value.tag for row in block for value in row if isinstance(value, TaggedError))
        return next((self._problems[tag] for tag in tags), None)

    def _inherited(self, areas: list[Area]) -> Problem | None:
        problem = next(filter(None, map(self._refused.first, areas)), None)
        return problem and problem.passed_to(self._cell)

    def _why(self, site: CallSite, computed: tuple[Value | Rows, ...]) -> str | None:
        """The cause for the trigger's very cell, or None to leave it to the latest refusal."""
        if len(site.arguments) != 1:
            return None
        (trigger,) = site.arguments
        if isinstance(trigger, Area):
            if problem := self._refused.first(trigger):
                return problem.explanation
            value_rows = self._sheet_values[trigger.sheet]
            values = (
                value for row in value_rows.read(value_rows.used_part(trigger)) for value in row
            )
            if error := next((value for value in values if isinstance(value, CellError)), None):
                return f"The {error} in {trigger.address} is not a refusal by xlrisk."
            return f"No error in {trigger.address}."
        problem = self._passed_in(site, computed)
        return problem.cause if problem else None


def _check_count(function: Function, count: int) -> None:
    declared = function.arguments
    missing = [argument.name for argument in declared[count:] if not argument.optional]
    if missing or count > len(declared):
        signature = ", ".join(f"[{a.name}]" if a.optional else a.name for a in declared)
        fault = f"{missing[0]} is missing" if missing else f"{count} arguments are too many"
        raise InputError(f"{fault}; write {function.name}({signature})")


def _as_value(value: Any) -> Value:
    return value if isinstance(value, str | bool) else float(value)
