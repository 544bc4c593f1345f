"""Computes each formula once, after the formulas whose cells it reads."""

import contextlib
import functools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded.broadcasting import broadcast
from xlrisk.hosts.embedded.calls import Calls
from xlrisk.hosts.embedded.cell_results import as_stored, fitted_to_range
from xlrisk.hosts.embedded.engine import CALL, Engine
from xlrisk.hosts.embedded.translation import BROADCAST, MisspeltError, Translation
from xlrisk.hosts.xlsx.addresses import Area, AreaIndex, Cell
from xlrisk.hosts.xlsx.formulas.ranges import KnownNames
from xlrisk.hosts.xlsx.formulas.syntax import UncomputableError
from xlrisk.hosts.xlsx.recalculation import Outcome, Problem, Recalculation
from xlrisk.hosts.xlsx.workbook import (
    Formula,
    FormulaType,
    Progress,
    Rows,
    Value,
    Workbook,
    as_rows,
    shape_of,
)
from xlrisk.udfs import refusals

_CIRCULAR = "it is part of a circular reference"
_MAX_RESTARTS = 20


class _NotReadyError(Exception):
    """A formula reads the cells of others that must be computed first."""

    def __init__(self, formulas: list[Formula]) -> None:
        self.formulas = formulas


class _InheritedError(Exception):
    """A formula reads a cell that could not be computed."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem


class _LateSpillError(Exception):
    """An array grew into cells that another formula has already read as blank."""


def calculate(book: Workbook, changes: Mapping[Area, Rows], progress: Progress) -> Recalculation:
    spills: dict[Formula, Area] = {}
    for _ in range(_MAX_RESTARTS):
        with contextlib.suppress(_LateSpillError):
            return _Calculation(book, changes, spills, may_restart=True).run(progress)
    return _Calculation(book, changes, spills, may_restart=False).run(progress)


def evaluator(found: Recalculation) -> Callable[[Formula], Value]:
    """Computes formulas that fill no cell, such as a format's condition, from the fresh values.

    One that cannot be computed gives None.
    """
    sheets = {
        name: replace(sheet, constants=found.sheet_values[name], formulas=[])
        for name, sheet in found.book.sheets.items()
    }
    calculation = _Calculation(replace(found.book, sheets=sheets), {}, {}, may_restart=False)

    def value_of(formula: Formula) -> Value:
        with contextlib.suppress(UncomputableError, RecursionError):
            return calculation.result_of(Translation(formula, calculation), formula)[0][0]
        return None

    return value_of


class _Calculation:
    """One pass over the workbook. `spills` keeps how far arrays grew, for the next pass."""

    _calls: Calls

    def __init__(
        self,
        book: Workbook,
        changes: Mapping[Area, Rows],
        spills: dict[Formula, Area],
        may_restart: bool,
    ) -> None:
        self.book, self._spills, self._may_restart = book, spills, may_restart
        self._sheet_values = {name: sheet.constants.copy() for name, sheet in book.sheets.items()}
        for area, block in changes.items():
            self._sheet_values[area.sheet].write(area, block)
        self._found = Recalculation(book, self._sheet_values, changed=list(changes))
        self.engine = Engine(self._sheet_values, book.dates_from_1904)
        self.engine.register(CALL, lambda *arguments: self._calls.answer(*arguments))
        self.engine.register(BROADCAST, functools.partial(broadcast, book.dates_from_1904))
        self._pending: AreaIndex[Formula] = AreaIndex()
        for formula in book.formulas:
            self._pending.add(formula.area, formula)
            self._sheet_values[formula.area.sheet].reserve(formula.area.bottom)
        self.last_row = max(value_rows.last_row for value_rows in self._sheet_values.values())
        self._refused: AreaIndex[Problem] = AreaIndex()
        self._uncomputed: AreaIndex[Problem] = AreaIndex()
        self._arrays: dict[Cell, Area] = {}
        self._read: set[Area] = set()
        self.known_names: KnownNames = {}

    def run(self, progress: Progress) -> Recalculation:
        refusals.forget()
        # Arrays go first, to spill before they are read; XLRISK_WHY() last, to see any refusal.
        formulas = sorted(
            self.book.formulas,
            key=lambda f: ("XLRISK_WHY()" in f.text.upper(), f.kind is not FormulaType.DYNAMIC),
        )
        done = self._found.outcomes
        # An explicit stack, as a chain of formulas can be a million cells long.
        stack: list[tuple[Formula | None, Iterator[Formula]]] = [(None, iter(formulas))]
        waiting: set[Formula] = set()
        while stack:
            waiter, needed = stack[-1]
            formula = next((f for f in needed if f not in done), None)
            if formula is None:
                stack.pop()
                if (formula := waiter) is None:
                    break
                waiting.remove(formula)
            progress(
                f"computing {formula.area.first}, formula {len(done) + 1:,} of {len(formulas):,}"
            )
            try:
                self._attempt(formula)
            except _NotReadyError as signal:
                if formula in signal.formulas or not waiting.isdisjoint(signal.formulas):
                    self._give_up(formula, _CIRCULAR)
                else:
                    waiting.add(formula)
                    stack.append((formula, iter(signal.formulas)))
        self._found.sort_problems()
        return self._found

    def require(self, area: Area) -> None:
        if area in self._read:
            return
        needed = list(self._pending.touching(area))
        needed += [
            formula
            for formula, spill in self._spills.items()
            if spill.overlaps(area) and formula not in self._found.outcomes
        ]
        if needed:
            raise _NotReadyError(needed)
        if problem := self._uncomputed.first(area):
            raise _InheritedError(problem)
        self._read.add(area)

    def spill_of(self, cell: Cell) -> Area | None:
        return self._arrays.get(cell)

    def result_of(self, translation: Translation, formula: Formula) -> Rows:
        self._calls = Calls(formula.area.first, translation, self._sheet_values, self._refused)
        return as_rows(self._calls.result_of(translation.outermost(), self.engine))

    def _attempt(self, formula: Formula) -> None:
        cell = formula.area.first
        try:
            self._compute(formula)
        except _InheritedError as signal:
            self._leave_uncomputed(formula, signal.problem.passed_to(cell))
        except UncomputableError as error:
            if isinstance(error, MisspeltError):
                self._found.misspelt.add(cell)
            self._give_up(formula, str(error))
        except RecursionError:
            self._give_up(formula, "its names and brackets nest too deeply")

    def _compute(self, formula: Formula) -> None:
        cell, area = formula.area.first, formula.area
        translation = Translation(formula, self)
        result = self.result_of(translation, formula)
        problem = self._calls.refusal_in(result)
        block = as_stored(result)
        shape = shape_of(block)
        if formula.kind is FormulaType.PLAIN and shape != (1, 1) and not translation.sites:
            raise UncomputableError("it gives several values; enter it as an array formula")
        if formula.kind is FormulaType.DYNAMIC:
            area = area.resized(*shape)
            if obstacle := self._obstacle(formula, area):
                area, block = cell.area, [[CellError("#SPILL!")]]
                if translation.sites:
                    cause = f"its {shape[0]:,} x {shape[1]:,} result cannot spill: {obstacle}"
                    problem = Problem(cell, cause, cell)
            else:
                self._check_unread(formula, area)
        shown = fitted_to_range(block, *area.shape)
        self._sheet_values[area.sheet].write(area, shown)
        self.engine.update(area, shown)
        if formula.kind is not FormulaType.PLAIN:
            self._arrays[cell] = area
            self.last_row = max(self.last_row, area.bottom)
        if problem and any(isinstance(value, CellError) for row in shown for value in row):
            self._refused.add(area, problem)
            self._found.refusals.append(problem)
        self._finish(formula, Outcome(area, block))

    def _obstacle(self, formula: Formula, spill: Area) -> str | None:
        if not spill.is_on_sheet:
            return "the sheet ends first"
        value_rows = self._sheet_values[spill.sheet]
        others = (f.area for f in self._pending.touching(spill) if f is not formula)
        merged = (area for area in self.book.sheets[spill.sheet].merged if area.overlaps(spill))
        taken = [*others, *(merged if spill.size > 1 else ())]
        taken += [problem.cell.area for problem in self._uncomputed.touching(spill)]
        filled = (c.area for c in spill.cells() if value_rows.get(c.row, c.column) is not None)
        first = next(iter(taken), None) or next(filled, None)
        return first and f"{first.address} is in the way"

    def _check_unread(self, formula: Formula, spill: Area) -> None:
        known = self._spills.get(formula, formula.area)
        if known.joined(spill) == known:
            return
        if any(spill.overlaps(area) for area in self._read):
            if not self._may_restart:
                raise UncomputableError("its size keeps changing with the cells that read it")
            self._spills[formula] = known.joined(spill)
            raise _LateSpillError

    def _give_up(self, formula: Formula, cause: str) -> None:
        cell = formula.area.first
        self._leave_uncomputed(formula, Problem(cell, cause, cell))

    def _leave_uncomputed(self, formula: Formula, problem: Problem) -> None:
        self._uncomputed.add(formula.area, problem)
        self._found.uncomputed.append(problem)
        self._finish(formula, Outcome(formula.area, None))

    def _finish(self, formula: Formula, outcome: Outcome) -> None:
        self._pending.remove(formula.area)
        self._found.outcomes[formula] = outcome
