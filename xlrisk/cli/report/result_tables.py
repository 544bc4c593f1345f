"""A sheet's xlrisk results, arranged as its reader sees them: in tables and single lines."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from xlrisk.cli.console import one_line
from xlrisk.cli.report.columns import (
    GAP,
    abridged,
    aligned,
    indented,
    number_column,
    on_the_point,
    text_of,
)
from xlrisk.cli.report.labels import Labels
from xlrisk.hosts.xlsx.addresses import Area
from xlrisk.hosts.xlsx.recalculation import CellResult
from xlrisk.hosts.xlsx.workbook import Rows, Value, shape_of

_MAX_ROWS = 20
_MAX_COLUMNS = 10
_MAX_LINES = 60


@dataclass
class _ResultTable:
    """One result, or a rectangle of one-value results. `functions` has a text for each row."""

    area: Area
    block: Rows
    functions: list[str]
    note: str = ""

    @property
    def is_one_value(self) -> bool:
        return self.area.size == 1 and not self.note


def sheet_lines(results: list[CellResult], labels: Labels, abridge: bool) -> Iterator[str]:
    tables = sorted(_result_tables(results), key=lambda table: table.area)
    for is_one_value, run in itertools.groupby(tables, key=lambda t: t.is_one_value):
        if is_one_value:
            entries = [
                (t.area.address, labels.title(t.area), t.functions[0], t.block[0][0]) for t in run
            ]
            yield from _value_lines(entries, abridge)
            yield ""
        else:
            for table in run:
                yield from _table_lines(table, labels, abridge)
                yield ""


def _value_lines(entries: list[tuple[str, str, str, Value]], abridge: bool) -> list[str]:
    """A line for each address, label, source and value."""
    places = abridged(len(entries), _MAX_LINES if abridge else None)
    gap = (GAP, f"{len(entries) - len(places) + 1:,} more", "", None)
    shown = [gap if place is None else entries[place] for place in places]
    numbers = on_the_point([value if isinstance(value, float) else None for *_, value in shown])
    width = max(map(len, numbers))
    # Texts are set to the left, so that a long one does not push the numbers away.
    rows = [
        [*map(one_line, entry[:3]), number.rjust(width) if number else text_of(entry[3])]
        for entry, number in zip(shown, numbers, strict=True)
    ]
    return aligned(rows, [False] * 4)


def numeric_columns(block: Rows) -> list[bool]:
    """A first column of names stays one though some are numbers."""
    return [
        any(isinstance(value, float) for value in column) and (place > 0 or column[-1] != "Total")
        for place, column in enumerate(zip(*block, strict=True))
    ]


def _result_tables(results: list[CellResult]) -> Iterator[_ResultTable]:
    singles = []
    for result in results:
        if result.area.size == 1 and not result.note:
            singles.append(result)
        else:
            yield _ResultTable(result.area, result.block, [result.functions[0]], result.note)

    open_below: dict[tuple[int, int, int], _ResultTable] = {}
    for strip in _strips(singles):
        area = strip.area
        above = open_below.pop((area.top, area.left, area.right), None)
        if area.size == 1:
            yield strip
            continue
        if above:
            above.area = above.area.joined(area)
            above.block += strip.block
            above.functions += strip.functions
        open_below[area.top + 1, area.left, area.right] = above or strip
    yield from open_below.values()


def _strips(singles: list[CellResult]) -> Iterator[_ResultTable]:
    """The runs of neighbours in a row."""
    runs = itertools.groupby(
        enumerate(singles), key=lambda item: (item[1].area.top, item[1].area.left - item[0])
    )
    for _, run in runs:
        cells = [result for _, result in run]
        names = ", ".join(dict.fromkeys(cell.functions[0] for cell in cells))
        yield _ResultTable(
            cells[0].area.joined(cells[-1].area), [[c.block[0][0] for c in cells]], [names]
        )


def _table_lines(table: _ResultTable, labels: Labels, abridge: bool) -> list[str]:
    block = table.block
    height, width = shape_of(block)
    rows = abridged(height, _MAX_ROWS if abridge else None)
    columns = abridged(width, _MAX_COLUMNS if abridge else None)
    values: Rows = [
        [GAP if row is None or column is None else block[row][column] for column in columns]
        for row in rows
    ]
    to_the_right = numeric_columns(values)
    texts = [list(row) for row in zip(*map(number_column, zip(*values, strict=True)), strict=True)]

    area = table.area.resized(height, width)
    headings = labels.headings(area) if any(isinstance(v, float) for v in block[0]) else None
    side = labels.side(area) if to_the_right[0] or height == 1 else None
    one_source = len(set(table.functions)) == 1
    for line, row in zip(texts, rows, strict=True):
        line.insert(0, text_of(side[row]) if side and row is not None else "")
        line.append("" if one_source or row is None else table.functions[row])
    if headings:
        texts.insert(0, ["", *(GAP if c is None else text_of(headings[c]) for c in columns), ""])

    caption = [
        table.area.address,
        one_line(labels.table_title(area, bool(headings))),
        table.functions[0] if one_source else "",
        f"({height:,} x {width:,}, abridged)" if None in rows + columns else "",
    ]
    note = [f"Note: {table.note}."] if table.note else []
    lines = aligned(texts, [False, *to_the_right, False])
    return ["  ".join(filter(None, caption)), *indented(lines + note)]
