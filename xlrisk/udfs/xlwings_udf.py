"""A declared function as an xlwings UDF, for xlwings' own Import Functions and for Python.

Left alone, xlwings would round currency cells to four decimals, read only the first part of a
split range, and show a refusal as text, which SUM would skip. So a call from a sheet is marked
by `_SheetReader`, and is read and answered here.
"""

import atexit
import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import xlwings

from xlrisk.cells.sheet_names import quoted
from xlrisk.cells.values import REFUSED, Block, CellError, Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_cells
from xlrisk.udfs import refusals
from xlrisk.udfs.declaration import Body, Function

# A range of more cells, such as a whole column, is cut to the part of the sheet that is in use.
LARGE_RANGE = 10_000
SEVERAL_AREAS = "the range is in several parts; select one block of cells"

# When Python ends, xlwings kills every Excel without a window (Windows) or runs any macro named
# CleanUp (Mac). That tidies up after driving Excel, which xlrisk never does.
for _engine in ("_xlwindows", "_xlmac"):
    if _cleanup := getattr(getattr(xlwings, _engine, None), "cleanup", None):
        atexit.unregister(_cleanup)


def as_xlwings_udf(function: Function) -> Body:
    @functools.wraps(function.call)
    def udf(*args: Cells, **kwargs: Cells) -> Any:
        if any(isinstance(arg, _SheetArgument) for arg in args):
            return _import_functions_answer(function, args)
        return function.call(*args, **kwargs)

    # xlwings shows the first 255 characters of the docstring as it stands, line ends and all.
    udf.__doc__ = function.help
    for argument in function.arguments:
        xlwings.arg(argument.name, _SheetReader, doc=argument.help)(udf)
    xlwings.func(category=category_title(function))(udf)
    udf.__doc__ = function.call.__doc__
    return udf


def category_title(function: Function) -> str:
    return f"xlrisk: {function.category.value}"


def sheet_answer(
    function: Function, args: Sequence[Cells], addresses: Sequence[str | None] = ()
) -> tuple[Block, str | None]:
    """The rows that Excel shows, and the cause if they are a refusal. It never raises."""
    try:
        result, cause = function.answer(list(args), addresses)
    except Exception as fault:
        # Left to xlwings, a fault of ours would stand in the cell as text.
        return _refusal(function, InputError(f"a fault in xlrisk, please report it: {fault!r}"))
    return result if isinstance(result, list) else [[result]], cause


def com_cells(value: Any) -> Cells:
    """A value from COM as cells. Excel sends a row of constants as a flat tuple."""
    if isinstance(value, tuple) and value and not isinstance(value[0], tuple):
        return (value,)
    return value


def first_cell(address: str) -> str:
    """From a sheet's name and Excel's Address, as "My prices!$B:$D", to "'My prices'!B1"."""
    sheet, _, area = address.rpartition("!")
    corner = re.split("[:,]", area.replace("$", ""))[0]
    column = corner.rstrip("0123456789")
    return f"{quoted(sheet)}!{column or 'A'}{corner.removeprefix(column) or 1}"


def _refusal(function: Function, refusal: InputError) -> tuple[Block, str]:
    refusals.record(function.name, refusal)
    return [[REFUSED]], refusals.latest()


@dataclass(frozen=True)
class _SheetArgument:
    """An argument that came from Excel and not from Python: a COM range, or else a value."""

    area: Any
    value: Any

    def cells(self, name: str) -> Cells:
        return com_cells(self.value) if self.area is None else _values_of(self.area, name)

    def address(self) -> str | None:
        return None if self.area is None else f"{self.area.Worksheet.Name}!{self.area.Address}"


class _SheetReader:
    """What xlwings calls an accessor: it makes the step that converts an argument."""

    @staticmethod
    def reader(options: dict[str, Any]) -> Callable[[Any], None]:
        def wrap(context: Any) -> None:
            area = None if context.range is None else context.range.api
            context.value = _SheetArgument(area, context.value)

        return wrap


def _import_functions_answer(function: Function, args: Sequence[_SheetArgument | None]) -> Any:
    addresses = [arg.address() if arg else None for arg in args]
    # The cell is not known here, but the same ranges and constants make the same formula.
    written = [address or (arg and arg.value) for address, arg in zip(addresses, args, strict=True)]
    with refusals.replacing(hash((function.name, *written))):
        try:
            cells = [
                arg and arg.cells(argument.name)
                for argument, arg in zip(function.arguments, args, strict=False)
            ]
        except InputError as refusal:
            block, _ = _refusal(function, refusal)
        else:
            first_cells = [address and first_cell(address) for address in addresses]
            block, _ = sheet_answer(function, cells, first_cells)
    # pywin32 cannot send an error value, but Excel makes one of an array with no elements.
    if len(block) == len(block[0]) == 1 and isinstance(block[0][0], CellError):
        return []
    return block


def _values_of(area: Any, name: str) -> Cells:
    """The counterpart of the add-in's XlriskRanges.bas, for xlwings' own VBA."""
    if area.Areas.Count > 1:
        raise InputError(f"{name}: {SEVERAL_AREAS}")
    if area.CountLarge > LARGE_RANGE:
        area = _used_part(area)
        check_cells(name, area.CountLarge)
    values = area.Value
    if not isinstance(values, tuple):
        return area.Value2
    if not any(Decimal in map(type, row) for row in values):
        return values
    return [
        [exact if isinstance(cell, Decimal) else cell for cell, exact in zip(*rows, strict=True)]
        for rows in zip(values, area.Value2, strict=True)
    ]


def _used_part(area: Any) -> Any:
    sheet = area.Worksheet
    used = sheet.UsedRange
    last_row = min(area.Row + area.Rows.Count, used.Row + used.Rows.Count) - 1
    last_column = min(area.Column + area.Columns.Count, used.Column + used.Columns.Count) - 1
    last = sheet.Cells(max(last_row, area.Row), max(last_column, area.Column))
    return sheet.Range(sheet.Cells(area.Row, area.Column), last)
