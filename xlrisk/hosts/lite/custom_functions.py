"""The worksheet functions as Lite's custom functions. This runs inside Lite, packed in main.py."""

import functools
from typing import Any

import xlwings

from xlrisk.cells.values import REFUSED, CellError, Cells, Result
from xlrisk.udfs import refusals
from xlrisk.udfs.catalogue import FUNCTIONS
from xlrisk.udfs.declaration import Body, Function
from xlrisk.udfs.xlwings_udf import sheet_answer

_PLAIN = (float, str, type(None))


@functools.cache
def custom_functions(module: str) -> dict[str, Body]:
    """By name, as if they were defined in `module`."""
    return {name: _custom_function(function, module) for name, function in FUNCTIONS.items()}


def _custom_function(function: Function, module: str) -> Body:
    @functools.wraps(function.call)
    def custom(*args: Cells) -> Result:
        block, cause = sheet_answer(function, [_cells(arg) for arg in args])
        if len(block) > 1 or len(block[0]) > 1:
            return block
        [[cell]] = block
        # Excel 2021 and 2024 for Windows would show a returned error as text, which SUM skips.
        # An exception is a real #VALUE! in every Excel, with its text on the cell's flag.
        if isinstance(cell, CellError):
            handed_on = refusals.latest() if cell == REFUSED else f"{function.name}: {cell}"
            raise ValueError(cause or handed_on)
        return cell

    custom.__doc__ = function.help
    custom.__module__ = module
    for argument in function.arguments:
        xlwings.arg(argument.name, ndim=2, err_to_str=True, doc=argument.help)(custom)
    return xlwings.func(custom)


def _cells(rows: Cells) -> Cells:
    if not isinstance(rows, list):
        return rows
    return [[cell if type(cell) in _PLAIN else _converted(cell) for cell in row] for row in rows]


def _converted(cell: Any) -> Any:
    # Pyodide makes an int of a whole number, and some of those are COM's codes for errors.
    if type(cell) is int:
        return float(cell)
    # Excel 2021 and 2024 send an error as a JavaScript object, which xlwings leaves as it is.
    return CellError(cell.code) if hasattr(cell, "code") else cell
