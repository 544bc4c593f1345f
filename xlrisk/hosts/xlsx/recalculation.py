"""What an engine found in a workbook: fresh values, xlrisk's results and the problems."""

import functools
from dataclasses import dataclass, field

from xlrisk.hosts.xlsx.addresses import Area, Cell
from xlrisk.hosts.xlsx.formulas.references import functions_called, locate
from xlrisk.hosts.xlsx.storing import with_stored_values
from xlrisk.hosts.xlsx.workbook import Formula, Rows, Value, ValueRows, Workbook, shape_of


@dataclass(frozen=True)
class Problem:
    """Why the formula in `cell` has no good value. The cause arose in `origin`."""

    cell: Cell
    cause: str
    origin: Cell

    @property
    def is_inherited(self) -> bool:
        return self.cell != self.origin

    @property
    def explanation(self) -> str:
        return f"{self.cause} (from {self.origin})" if self.is_inherited else self.cause

    def passed_to(self, cell: Cell) -> "Problem":
        return Problem(cell, self.cause, self.origin)


@dataclass(frozen=True)
class CellResult:
    """A formula that calls xlrisk. `note` says how its cells differ from the whole `block`."""

    area: Area
    functions: tuple[str, ...]
    block: Rows
    note: str


@dataclass(frozen=True)
class Outcome:
    """The cells that a formula fills, and its whole result, which is None if it has none."""

    area: Area
    block: Rows | None


@dataclass
class Recalculation:
    """`refusals` end as xlrisk's error value. The `uncomputed` cells have no value at all.

    Both list the cells where a cause arose before those that inherit it. `misspelt` are the
    uncomputed cells that seem to mean an xlrisk function, and `changed` the inputs replaced.
    """

    book: Workbook
    sheet_values: dict[str, ValueRows]
    outcomes: dict[Formula, Outcome] = field(default_factory=dict)
    refusals: list[Problem] = field(default_factory=list)
    uncomputed: list[Problem] = field(default_factory=list)
    misspelt: set[Cell] = field(default_factory=set)
    changed: list[Area] = field(default_factory=list)

    def sort_problems(self) -> None:
        order = {name: place for place, name in enumerate(self.book.sheets)}
        for problems in (self.refusals, self.uncomputed):
            problems.sort(key=lambda p: (p.is_inherited, order[p.cell.sheet], p.cell))

    def value(self, address: str) -> Value | Rows:
        """The value of a name or an address such as Risk!B3, or the rows of a range."""
        area = locate(self.book, address)
        block = self.sheet_values[area.sheet].read(area)
        return block if area.size > 1 else block[0][0]

    @functools.cached_property
    def values(self) -> dict[Cell, Value]:
        """Every cell that is not blank."""
        return {
            Cell(sheet, number, column): value
            for sheet, value_rows in self.sheet_values.items()
            for number, row in sorted(value_rows.rows.items())
            for column, value in enumerate(row, 1)
            if value is not None
        }

    @functools.cached_property
    def _calls(self) -> dict[Formula, tuple[str, ...]]:
        calls = ((formula, functions_called(self.book, formula)) for formula in self.book.formulas)
        return {formula: names for formula, names in calls if names}

    @functools.cached_property
    def results(self) -> list[CellResult]:
        """The formulas that call xlrisk and have a value other than a refusal, in sheet order."""
        refused = {problem.cell for problem in self.refusals}
        outcomes = ((self.outcomes[formula], names) for formula, names in self._calls.items())
        return [
            CellResult(outcome.area, names, outcome.block, _note(outcome.area, outcome.block))
            for outcome, names in outcomes
            if outcome.block is not None and outcome.area.first not in refused
        ]

    @property
    def failures(self) -> list[Problem]:
        """The refusals, and the uncomputed cells that an xlrisk result was expected in."""
        ours = self.misspelt | {formula.area.first for formula in self._calls}
        return self.refusals + [problem for problem in self.uncomputed if problem.cell in ours]

    def stored(self) -> bytes:
        """The file with fresh stored values, and none where a formula was not computed."""
        filled = {formula.area: outcome.area for formula, outcome in self.outcomes.items()}
        return with_stored_values(self.book, self.sheet_values, filled, self.changed)


def _note(area: Area, block: Rows) -> str:
    shape = shape_of(block)
    if shape == area.shape:
        return ""
    size = f"the result is {shape[0]:,} x {shape[1]:,}"
    fix = f"enter it as an array formula over {area.resized(*shape).address}"
    if shape[0] > area.shape[0] or shape[1] > area.shape[1]:
        return f"{size} and the sheet shows only part of it; {fix}"
    return f"{size} and the rest of the range repeats it or shows #N/A; {fix}"
