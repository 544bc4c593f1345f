"""How a selection is read, column by column, for the user to see."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np

from xlrisk.cells.arguments.line_columns import read_line_columns
from xlrisk.cells.arguments.lines import read_compound_losses
from xlrisk.cells.arguments.matrices import read_squares
from xlrisk.cells.arguments.option_book.holdings import describe_book
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.table import checked_table, data_frame, is_lone_row
from xlrisk.cells.arguments.vectors import factor_rows, value_extent
from xlrisk.cells.checks.amount_doubts import amount_doubts
from xlrisk.cells.checks.label_doubts import label_doubts
from xlrisk.cells.layout.chronology import holds_days, is_calendar, readings_of
from xlrisk.cells.layout.columns import SUMS_OF_MONEY, Column, Holds, Role, columns_of
from xlrisk.cells.layout.frame import read_frame, read_titled_grid
from xlrisk.cells.layout.grid import Grid, Kind
from xlrisk.cells.layout.roles import assign_roles
from xlrisk.cells.layout.weights import mark_weights
from xlrisk.cells.text.dates import spelt_dates
from xlrisk.cells.text.units import parameter_in
from xlrisk.cells.values import Block, Cells
from xlrisk.errors import InputError
from xlrisk.risk.matrices import checked_covariance

ARGUMENT = "selection"
HEADER = ["Column", "Heading", "Role", "Count", "Smallest", "Largest", "Doubt"]
WHOLE, REFUSED = "Whole table", "Refused"
_BOOK_ROLES = dict.fromkeys(("underlying", "type", "side", "name"), Role.LABEL)
_BOOK_ROLES |= {"valuation date": Role.DATE, "": Role.REMARK}


@dataclass
class _Reading:
    """`doubts` go by column, and under None if they are about the whole."""

    columns: list[Column] = field(default_factory=list)
    doubts: list[tuple[Column | None, str]] = field(default_factory=list)
    refusal: str = ""

    @contextlib.contextmanager
    def until_refused(self) -> Iterator[None]:
        try:
            yield
        except InputError as refusal:
            self.refusal = str(refusal).removeprefix(f"{ARGUMENT}: ")

    def rows(self) -> Block:
        found: dict[Column | None, list[str]] = {}
        for column, doubt in dict.fromkeys(self.doubts):
            found.setdefault(column, []).append(doubt)
        rows = [_row(column, found.get(column, [])) for column in self.columns]
        last = _sentence(self.refusal or ". ".join(map(_sentence, found.get(None, []))))
        if last:
            rows.append([REFUSED if self.refusal else WHOLE, *[""] * (len(HEADER) - 2), last])
        return [HEADER[:], *rows]


def describe_selection(cells: Cells, holds: str) -> Block:
    """A header, a row for each column, and a last row for a refusal or a doubt about the whole."""
    grid = read_titled_grid(ARGUMENT, factor_rows(ARGUMENT, cells))
    # One cell that is no number is no table: most often it is an earlier refusal.
    if grid.shape == (1, 1) and grid.filled.any():
        grid.require_numbers()
    reading = _Reading()
    with reading.until_refused():
        if holds == "cov":
            _read_matrix(reading, grid, cells)
        elif holds == "lines":
            _read_lines(reading, cells)
        elif holds == "book":
            _read_book(reading, cells)
        else:
            _read_data(reading, grid, cast(Holds, holds))
    return reading.rows()


def _read_data(reading: _Reading, grid: Grid, holds: Holds) -> None:
    frame = data_frame(grid.transpose() if holds != "prices" and is_lone_row(grid) else grid)
    columns = assign_roles(frame, holds, summed=holds in SUMS_OF_MONEY)
    # Only some functions add returns up, but none has a use for chances among them.
    if holds == "returns":
        mark_weights(columns)
    reading.columns = [column for column in columns if column.heading or column.cells.filled.any()]
    table = checked_table(frame, columns, holds, gaps=holds == "prices", summed=holds == "returns")
    shared = len(set(table.sources)) < len(table.sources)
    for j, doubt in amount_doubts(table, holds):
        source = table.sources[j]
        reading.doubts.append((source, f"{table.headings[j] if shared else 'it'} {doubt}"))
    for column, doubt in label_doubts(table, holds):
        reading.doubts.append((column, f"it {doubt}" if column else doubt))
    if holds == "prices":
        table.require_time_order()


def _read_matrix(reading: _Reading, grid: Grid, cells: Cells) -> None:
    reading.columns = columns_of(read_frame(grid))
    for column in reading.columns:
        column.role = Role.LABEL if column.index is None else Role.AMOUNT
    height, width = value_extent(grid)
    numbered = not any(column.heading for column in reading.columns[1:]) and not grid.valued.all()
    stacks = (height - 1) // max(width - 1, 1) if numbered and height % width else height // width
    squares = read_squares(ARGUMENT, cells, max(stacks, 1))
    if len(squares[0].values) < width:  # its labels are numbers
        for column, label in zip(
            reading.columns[::-1], (squares[0].labels or ())[::-1], strict=False
        ):
            column.heading, column.cells = label, column.cells.take(slice(1, None))
        reading.columns[-width].role = Role.LABEL
    for square in squares:
        diagonal = square.values.diagonal()
        said = parameter_in(square.heading) == "correlation"
        ones = np.allclose(diagonal, 1, rtol=1e-4, atol=0)
        if said or (len(diagonal) > 1 and (ones or (diagonal == 100).all())):
            doubt = "it seems to be a correlation matrix; COV_FROM_CORR_TABLE makes a covariance"
            reading.doubts.append((None, doubt))
        checked_covariance(ARGUMENT, square.values)


def _read_lines(reading: _Reading, cells: Cells) -> None:
    body, headings, terms = read_line_columns(cells, ARGUMENT)
    for j, (heading, term) in enumerate(zip(headings, terms, strict=True)):
        role = Role.LABEL if term == "line" else Role.AMOUNT if term else Role.REMARK
        reading.columns.append(Column(heading, (), body.take(columns=slice(j, j + 1)), j, role))
    read_compound_losses(Positions(), cells, None, None)


def _read_book(reading: _Reading, cells: Cells) -> None:
    body, described, refusal = describe_book(cells, ARGUMENT)
    for j, (heading, term, doubt) in enumerate(described):
        column = Column(heading, (), body.take(columns=slice(j, j + 1)), j)
        column.role = _BOOK_ROLES.get(term, Role.AMOUNT)
        if term == "expiry" and column.cells.filled.any() and is_calendar(column):
            column.role = Role.DATE
        reading.columns.append(column)
        if doubt:
            reading.doubts.append((column, doubt))
    if refusal:
        raise InputError(refusal)


def _row(column: Column, doubts: list[str]) -> list[Any]:
    cells = column.cells
    counted = (
        cells.kinds == Kind.NUMBER
        if len(column.numbers) and column.role == Role.AMOUNT
        else cells.filled
    )
    place = column.place.removeprefix(f"{cells.argument}: ").removesuffix(",")
    doubt = _sentence(f"{place}: {'. Also, '.join(doubts)}") if doubts else ""
    number = int(cells.columns[0]) + 1
    return [
        number,
        column.heading,
        column.role.value,
        int(counted.sum()),
        *_extremes(column),
        doubt,
    ]


def _extremes(column: Column) -> list[Any]:
    """Of its numbers, or of its dates as text."""
    filled = column.cells.filled[:, 0]
    if column.role == Role.DATE and filled.any() and is_calendar(column):
        dated = Column(column.heading, (), column.cells.take(filled), None)
        if readings := readings_of(dated):
            times = readings[0]
            ends = [int(times.argmin()), int(times.argmax())]
            if holds_days(dated, times) and len(readings) == 1:
                return spelt_dates(times[ends])
            return [dated.cells.text(i, 0) for i in ends]
    numbers = column.numbers
    return [float(numbers.min()) + 0.0, float(numbers.max()) + 0.0] if len(numbers) else ["", ""]


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
