"""Other data for each job book, in a module of the book's name.

A module has two functions, which give new inputs by name or address. `billions()` is a small set
with other names and sizes, in amounts of billions. `full()` fills the book's room.
If that also takes formulas, `full_file(file)` returns the workbook with them.
"""

import importlib
import pkgutil
from collections.abc import Mapping
from types import ModuleType
from typing import Any

from xlrisk.hosts.embedded import Recalculation, Workbook, read_workbook, recalculate
from xlrisk.hosts.xlsx.formulas.references import locate

JOB_BOOKS = sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__))


def data_for(book: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{book.replace('-', '_')}")


def filled_to_its_room(book: str, file: bytes) -> Recalculation:
    data = data_for(book)
    return with_data(data.full_file(file) if hasattr(data, "full_file") else file, data.full())


def with_data(source: bytes | Workbook, changes: Mapping[str, Any]) -> Recalculation:
    """Recalculate as after clearing each area and pasting into it.

    Rows may be fewer or shorter than their area. A cell of it that holds a formula is left alone.
    """
    book = source if isinstance(source, Workbook) else read_workbook(source)
    inputs: dict[str, Any] = {}
    for place, value in changes.items():
        inputs |= _pasted(book, place, value) if isinstance(value, list) else {place: value}
    return recalculate(book, inputs)


def _pasted(book: Workbook, place: str, rows: list[Any]) -> dict[str, Any]:
    area = locate(book, place)
    # Only what is filled needs clearing, and a room may have millions of cells.
    height, width = book.sheets[area.sheet].constants.used_part(area).shape
    height, width = max(height, len(rows)), max([width, *map(len, rows)])
    place = str(area := area.resized(height, width))
    cells = [[*row, *[None] * (width - len(row))] for row in [*rows, *[()] * (height - len(rows))]]
    formulas = [f.area for f in book.sheets[area.sheet].formulas if f.area.overlaps(area)]
    if not formulas:
        return {place: cells}
    kept = {formula.first for formula in formulas}
    singles = (
        (area.first._replace(row=area.top + i, column=area.left + j), value)
        for i, row in enumerate(cells)
        for j, value in enumerate(row)
    )
    return {str(cell): value for cell, value in singles if cell not in kept}
