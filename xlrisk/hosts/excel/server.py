"""What the add-in's VBA calls, inside xlwings' COM server."""

from collections.abc import Sequence
from typing import Any

import xlwings

from xlrisk.cells.values import ERROR_NUMBERS, REFUSED, Block, CellError
from xlrisk.hosts.excel.interpreter import REINSTALL
from xlrisk.udfs.catalogue import FUNCTIONS
from xlrisk.udfs.xlwings_udf import com_cells, first_cell, sheet_answer

# Excel turns a whole array from VBA into #VALUE! if one text in it is longer.
MAX_TEXT_IN_ARRAY = 255


# "raw" spares large blocks xlwings' own cell-by-cell conversions, both ways.
@xlwings.func
@xlwings.arg("addresses", "raw")
@xlwings.arg("args", "raw")
@xlwings.ret("raw")
def answer_at(name: str, addresses: Sequence[str | None], *args: Any) -> Block:
    """The reply to a call. Each argument that is a range has an address, as "Prices!$A$9:$C$20"."""
    function = FUNCTIONS.get(name)
    if function is None or len(args) > len(function.arguments):
        cause = f"{name}: Python has another version of xlrisk than the add-in; {REINSTALL}"
        return _reply([[REFUSED]], cause)
    first_cells = [address and first_cell(address) for address in addresses]
    return _reply(*sheet_answer(function, [com_cells(arg) for arg in args], first_cells))


@xlwings.func
@xlwings.arg("args", "raw")
@xlwings.ret("raw")
def answer(name: str, *args: Any) -> Block:
    """What the add-in of xlrisk 0.1.0 calls, which sends no addresses."""
    return answer_at(name, (), *args)


def _reply(block: Block, cause: str | None) -> Block:
    """One row: the cause of a refusal or "", the block of results, and its error cells.

    pywin32 cannot send an error value, so those are listed flat as row, column and number.
    """
    rows = [list(row) for row in block]
    is_array = len(rows) > 1 or len(rows[0]) > 1
    error_cells: list[int] = []
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if isinstance(cell, CellError):
                error_cells += [r, c, ERROR_NUMBERS[cell]]
            elif is_array and isinstance(cell, str):
                row[c] = cell[:MAX_TEXT_IN_ARRAY]
    return [[cause or "", rows, error_cells]]
