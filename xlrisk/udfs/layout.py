"""Fitting a result of unknown size into a range, for programs in which results do not spill."""

from typing import Any

from xlrisk.cells.arguments.scalars import read_count
from xlrisk.cells.blocks import as_rows, clean_numbers
from xlrisk.cells.layout.grid import Grid, Kind, error_in, read_grid
from xlrisk.cells.values import Block, CellError, Cells, Result
from xlrisk.errors import InputError
from xlrisk.limits import check_cells
from xlrisk.udfs.declaration import Category, Example, udf


@udf(
    Category.ABOUT,
    Example((2, 3, [["Total", 5]]), [["Total", 5, ""], ["", "", ""]], "By hand."),
    rows="The number of rows in the array formula's range.",
    columns="The number of columns in the array formula's range.",
    result="A call to another function, such as EULER_TABLE(...).",
)
def XLRISK_PAD(rows: Cells, columns: Cells, result: Cells) -> Result:
    """A result padded with empty cells to fill an array formula's range, so that a sheet can
    follow data of any size. A result that is too large is refused, never cut short.

    Without it, Excel 2019 or older and LibreOffice show `#N/A` in the spare cells of a range, and
    silently drop what does not fit. xlrisk functions read the empty cells as blanks. If `result`
    is an error, so is this, and XLRISK_WHY gives the first cause.
    """
    height, width = read_count("rows", rows), read_count("columns", columns)
    check_cells("rows by columns", height * width)
    cells = _cells_of(result)
    used_rows, used_columns = len(cells), len(cells[0])
    if used_rows == used_columns == 1 and isinstance(cells[0][0], CellError):
        return cells[0][0]
    if used_rows > height or used_columns > width:
        raise InputError(
            f"result: is {used_rows:,} by {used_columns:,}, and there is room for {height:,} by "
            f"{width:,}; enter the formula over a larger range, and raise rows and columns to match"
        )
    spare = [""] * (width - used_columns)
    return [row + spare for row in cells] + [[""] * width for _ in range(height - used_rows)]


def _cells_of(result: Cells) -> Block:
    rows = as_rows("result", result)
    numbers = clean_numbers(rows)
    if numbers is not None:
        return numbers.tolist()
    grid = read_grid("result", rows)
    height, width = grid.shape
    if not height * width:
        return [[""]]
    are_numbers = (grid.kinds == Kind.NUMBER).tolist()
    return [
        [
            cell if type(cell) is float and is_number else _cell(grid, i, j)
            for j, (cell, is_number) in enumerate(zip(row, are_numbers[i], strict=True))
        ]
        for i, row in enumerate(rows)
    ]


def _cell(grid: Grid, i: int, j: int) -> Any:
    kind, cell = grid.kinds[i, j], grid.cell(i, j)
    if kind == Kind.ERROR:
        return CellError(error_in(cell))
    if kind == Kind.BLANK:
        return ""
    if isinstance(cell, str):  # A label such as "007" stays text.
        return cell
    if kind != Kind.NUMBER:
        grid.refuse(i, j)
    return float(grid.numbers[i, j])
