"""The values that a spreadsheet program computed, as a Recalculation."""

from collections import defaultdict
from collections.abc import Mapping

from xlrisk.cells.values import REFUSED, CellError
from xlrisk.hosts.xlsx.addresses import Area, AreaIndex, Cell
from xlrisk.hosts.xlsx.formulas.references import areas_mentioned, functions_called
from xlrisk.hosts.xlsx.recalculation import Outcome, Problem, Recalculation
from xlrisk.hosts.xlsx.workbook import Formula, Rows, Value, Workbook

_NOT_CALLED: dict[Value, str] = {
    REFUSED: "an argument is missing or holds an error",
    "#NAME?": "the spreadsheet program does not know a name in the formula",
}


def recalculation_from(
    book: Workbook, blocks: Mapping[Area, Rows], causes: Mapping[Cell, str]
) -> Recalculation:
    """`blocks` holds each formula's cells, and `causes` the refusals by their first cell."""
    found = Recalculation(
        book, {name: sheet.constants.copy() for name, sheet in book.sheets.items()}
    )
    failed: list[Formula] = []
    for formula in book.formulas:
        block = blocks[formula.area]
        found.sheet_values[formula.area.sheet].write(formula.area, block)
        found.outcomes[formula] = Outcome(formula.area, block)
        errors = [value for row in block for value in row if isinstance(value, CellError)]
        # A lone #N/A among numbers is part of a result.
        if any(e != "#N/A" for e in errors) or len(errors) == formula.area.size:
            failed.append(formula)
    found.refusals = _trace(book, failed, blocks, causes)
    found.sort_problems()
    return found


def _trace(
    book: Workbook, failed: list[Formula], blocks: Mapping[Area, Rows], causes: Mapping[Cell, str]
) -> list[Problem]:
    index: AreaIndex[Formula] = AreaIndex()
    for formula in failed:
        index.add(formula.area, formula)
    readers: dict[Formula, list[Formula]] = defaultdict(list)
    for formula in failed:
        for area in areas_mentioned(book, formula):
            for source in index.touching(area):
                readers[source].append(formula)

    own = {}
    for formula in failed:
        if cause := causes.get(formula.area.first):
            own[formula] = cause
        elif (error := blocks[formula.area][0][0]) in _NOT_CALLED and (
            names := functions_called(book, formula)
        ):
            own[formula] = f"{names[0]} was not called: {_NOT_CALLED[error]}"
    inheritors = _downstream(list(own), readers)
    problems: dict[Formula, Problem] = {}
    # Roots first; a cause inside a circular reference has none above it.
    for root in sorted(own, key=lambda f: f in inheritors):
        if root not in problems:
            cell = root.area.first
            problems[root] = Problem(cell, own[root], cell)
            for formula in _downstream([root], readers):
                problems.setdefault(formula, problems[root].passed_to(formula.area.first))
    return list(problems.values())


def _downstream(sources: list[Formula], readers: Mapping[Formula, list[Formula]]) -> set[Formula]:
    reached: set[Formula] = set()
    while sources:
        fresh = set(readers[sources.pop()]) - reached
        reached |= fresh
        sources.extend(fresh)
    return reached
