"""Recalculates a workbook with no spreadsheet program."""

import gc
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from xlrisk.cells.values import CellError
from xlrisk.errors import CommandError
from xlrisk.hosts.embedded.calculation import calculate, evaluator
from xlrisk.hosts.xlsx.addresses import Area, Cell
from xlrisk.hosts.xlsx.formulas.references import areas_mentioned, locate
from xlrisk.hosts.xlsx.reading import read_workbook
from xlrisk.hosts.xlsx.recalculation import CellResult, Problem, Recalculation
from xlrisk.hosts.xlsx.workbook import (
    Formula,
    FormulaType,
    Progress,
    Rows,
    Sheet,
    Workbook,
    as_rows,
    no_progress,
)

__all__ = [
    "Area",
    "Cell",
    "CellResult",
    "Problem",
    "Recalculation",
    "Workbook",
    "evaluate",
    "evaluator",
    "read_workbook",
    "recalculate",
]


def recalculate(
    source: Path | str | bytes | Workbook,
    changes: Mapping[str, Any] | None = None,
    progress: Progress = no_progress,
) -> Recalculation:
    """Compute every formula afresh. `changes` gives input cells, by name or address, new values."""
    # The garbage collector would otherwise walk scipy and the book's cells again and again.
    gc.freeze()
    try:
        book = source if isinstance(source, Workbook) else read_workbook(source, progress)
        inputs = dict(_input(book, address, value) for address, value in (changes or {}).items())
        gc.freeze()
        return calculate(book, inputs, progress)
    finally:
        gc.unfreeze()


def evaluate(formula: str, progress: Progress = no_progress) -> Rows:
    """The rows of one formula's result. Raises CommandError if it is refused or is an error."""
    sheet = Sheet("formula", part="")
    entry = Formula(Cell(sheet.name, 1, 1).area, formula, FormulaType.DYNAMIC)
    book = Workbook(b"", {sheet.name: sheet})
    if areas := areas_mentioned(book, entry):
        raise CommandError(
            f"there is no sheet to read {areas[0].address} from; give the numbers themselves, "
            "as in {1,2;3,4}"
        )
    sheet.formulas.append(entry)
    found = calculate(book, {}, progress)
    block = found.outcomes[entry].block
    if block is None or found.refusals:
        raise CommandError((found.refusals + found.uncomputed)[0].cause)
    if all(isinstance(value, CellError) for row in block for value in row):
        raise CommandError(f"the formula gives {block[0][0]}")
    return block


def _input(book: Workbook, address: str, value: Any) -> tuple[Area, Rows]:
    area = locate(book, address)
    if any(formula.area.overlaps(area) for formula in book.sheets[area.sheet].formulas):
        raise ValueError(f"{address} holds a formula, not an input")
    rows = as_rows(value)
    if len(rows) != area.shape[0] or any(len(row) != area.shape[1] for row in rows):
        raise ValueError(f"{address} takes {area.shape[0]} rows of {area.shape[1]} values")
    return area, [
        [cell if cell is None or isinstance(cell, str | bool) else float(cell) for cell in row]
        for row in rows
    ]
