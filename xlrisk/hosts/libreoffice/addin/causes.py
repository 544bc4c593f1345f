"""Why a cell shows an error.

Calc does not say which cell is calling. So each refusal is noted with the fingerprints of its
arguments, and a cell's refusal is the one that fits what its formula refers to.
"""

from __future__ import annotations

import functools
import itertools
from typing import Any, NamedTuple

from com.sun.star.sheet import FormulaResult

from .first_cells import FirstCell, FirstCells
from .formulas import WHY, WHY_WITHOUT_CELL, Call, find_calls, operands, whole_call
from .settings import FUNCTIONS, NO_REFUSAL
from .sheets import UNKNOWN, array_of, expected_fingerprint, place_of, referred_cells
from .values import ERROR_NAMES, fingerprint

UNPROTECT = "unprotect it, then save the workbook and open it again"

_KEPT_REFUSALS = 20_000


class _Refusal(NamedTuple):
    cause: str
    first_cells: dict[int, FirstCell]


# By function and fingerprints, the latest last.
_refusals: dict[tuple[Any, ...], _Refusal] = {}


def record(name: str, arguments: list[Any], cause: str, first_cells: dict[int, FirstCell]) -> None:
    key = (name, *map(fingerprint, arguments))
    _refusals.pop(key, None)
    _refusals[key] = _Refusal(cause, first_cells)
    if len(_refusals) > _KEPT_REFUSALS:
        del _refusals[next(iter(_refusals))]


def forget() -> None:
    _refusals.clear()


def latest() -> str:
    return next((refusal.cause for refusal in reversed(_refusals.values())), NO_REFUSAL)


def explain(document: Any, cells: Any) -> str:
    """The cause of the first error in a range, traced to the cell where it arose."""
    cell = _first_error(cells)
    if not cell:
        return f"No error in {place_of(cells)}."
    # Only a #VALUE! can be a refusal that has come by a way that cannot be traced.
    error = ERROR_NAMES.get(cell.getError(), "#VALUE!")
    is_foreign = error != "#VALUE!"
    cause = (
        f"The {error} in {place_of(cell)} is not a refusal by xlrisk." if is_foreign else latest()
    )
    visited = set()
    while cell and cell.AbsoluteName not in visited:
        visited.add(cell.AbsoluteName)
        calls = _calls_in(cell)
        obstacle = _obstacle(document, cell, calls)
        refusals = [] if obstacle else _refusals_of(document, cell, calls)
        if refusals:
            return refusals[0]
        cause = obstacle or _unmade_call(cell, calls) or cause
        sources = (_error_in(document, cell, operand) for operand in operands(cell.getFormula()))
        cell = next(filter(None, sources), None)
    return cause


def possible_causes(document: Any, cell: Any) -> list[str]:
    """What may have kept xlrisk from answering in a cell that shows an error, the latest first."""
    calls = _calls_in(cell)
    obstacle = _obstacle(document, cell, calls)
    found = [obstacle] if obstacle else _refusals_of(document, cell, calls)
    return found or list(filter(None, [_unmade_call(cell, calls)]))


def _calls_in(cell: Any) -> list[Call]:
    calls = find_calls(cell.getFormula(), FUNCTIONS)
    return [call for call in calls if call.name not in (WHY, WHY_WITHOUT_CELL)]


def _refusals_of(document: Any, cell: Any, calls: list[Call]) -> list[str]:
    if ERROR_NAMES.get(cell.getError()) != "#VALUE!":
        return []
    expected = functools.partial(expected_fingerprint, document, cell, computed=True)
    patterns = [(call.name, *map(expected, call.arguments)) for call in calls]
    # A range that a formula sizes has no fingerprint, but its first cell tells it from others.
    origins = [list(map(FirstCells(document, cell).of, call.arguments)) for call in calls]
    fitting = (
        refusal.cause
        for key, refusal in reversed(_refusals.items())
        for pattern, own in zip(patterns, origins)
        if _fits(pattern, key) and _may_begin_at(own, refusal.first_cells)
    )
    return list(dict.fromkeys(fitting))


def _fits(pattern: tuple[Any, ...], key: tuple[Any, ...]) -> bool:
    return all(
        expected is UNKNOWN or expected == passed
        for expected, passed in itertools.zip_longest(pattern, key)
    )


def _may_begin_at(origins: list[set[FirstCell] | None], known: dict[int, FirstCell]) -> bool:
    return all(
        firsts is None or known[index] in firsts
        for index, firsts in enumerate(origins)
        if index in known
    )


def _obstacle(document: Any, cell: Any, calls: list[Call]) -> str | None:
    """Why Calc cannot make one of the calls at all."""
    for call in calls:
        names = FUNCTIONS[call.name]
        if len(call.arguments) > len(names):
            return f"{call.name}: it takes at most {len(names)} arguments"
        if not call.is_bound and cell.getSpreadsheet().isProtected():
            return f"{call.name}: the sheet has a password; {UNPROTECT}"
        for name, argument in zip(names, call.arguments):
            culprit = _error_in(document, cell, argument)
            if culprit:
                place = place_of(culprit)
                error = ERROR_NAMES.get(culprit.getError(), "an error")
                return f"{call.name}: {name}: cell {place} holds {error}; fix that cell first"
    return None


def _unmade_call(cell: Any, calls: list[Call]) -> str | None:
    """What is left to say of a formula that is one call, and was not refused."""
    call = whole_call(cell.getFormula(), FUNCTIONS)
    if not (call and calls):
        return None
    if not array_of(cell).getCellByPosition(0, 0).getError():
        return f"{call.name}: the result has no value for this cell"
    return f"{call.name}: an argument works out to an error; fix that part of the formula"


def _error_in(document: Any, cell: Any, reference: str) -> Any:
    cells = referred_cells(document, cell, reference)
    return _first_error(cells) if cells else None


def _first_error(cells: Any) -> Any:
    errors = cells.queryFormulaCells(FormulaResult.ERROR)
    return errors.getByIndex(0).getCellByPosition(0, 0) if errors.getCount() else None
