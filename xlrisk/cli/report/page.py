"""One sheet as its reader sees it: every cell of its print area, in its own number format."""

import itertools
import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from xlrisk.cli.report.columns import GAP, abridged, aligned
from xlrisk.cli.report.number_formats import formatted
from xlrisk.hosts import embedded
from xlrisk.hosts.xlsx.addresses import Area, Cell
from xlrisk.hosts.xlsx.appearance import print_areas, read_appearance
from xlrisk.hosts.xlsx.dates import day_zero_of
from xlrisk.hosts.xlsx.recalculation import Recalculation
from xlrisk.hosts.xlsx.styles import GENERAL

_MAX_ROWS = 100
_LINE_WIDTH = 100
# A longer text at the end of a row is a note, which runs on over the empty cells beside it.
_MAX_HEADING = 24
_UNCOMPUTED = "(not computed)"


class _Shown(NamedTuple):
    text: str
    is_number: bool


# The cells of a row that show something, by column.
_Row = dict[int, _Shown]


def page_lines(found: Recalculation, sheet: str, abridge: bool) -> Iterator[str]:
    """Rows with no empty one between them are one table, and an empty line follows each."""
    page = _Page(found, sheet)
    for area in print_areas(found.book, sheet):
        for is_filled, run in itertools.groupby(page.rows(area), key=bool):
            if is_filled:
                rows = list(run)
                places = abridged(len(rows), _MAX_ROWS if abridge else None)
                gap = {0: _Shown(f"{GAP} {len(rows) - len(places) + 1:,} more rows", False)}
                yield from _table_lines([gap if n is None else rows[n] for n in places])
                yield ""


class _Page:
    def __init__(self, found: Recalculation, sheet: str) -> None:
        self._book, self._values = found.book, found.sheet_values[sheet].copy()
        self._appearance = read_appearance(found.book, sheet)
        self._value_of = embedded.evaluator(found)
        for outcome in found.outcomes.values():
            if outcome.block is None and outcome.area.sheet == sheet:
                self._values.write(outcome.area.first.area, [[_UNCOMPUTED]])

    def rows(self, area: Area) -> Iterator[_Row]:
        hidden_rows = self._book.sheets[area.sheet].hidden_rows
        for number in range(area.top, min(area.bottom, self._values.last_row) + 1):
            if number not in hidden_rows:
                values = self._values.rows.get(number, [])[area.left - 1 : area.right]
                cells = {
                    column: self._shown(Cell(area.sheet, number, column))
                    for column, value in enumerate(values, area.left)
                    if value not in (None, "") and column not in self._appearance.hidden_columns
                }
                row = {column: shown for column, shown in cells.items() if shown.text}
                # The unused rows of a padded table do not part it from its total.
                if row or "" not in values:
                    yield row

    def _shown(self, cell: Cell) -> _Shown:
        value = self._values.get(cell.row, cell.column)
        text = formatted(value, self._format_of(cell), day_zero_of(self._book))
        return _Shown(text, isinstance(value, float))

    def _format_of(self, cell: Cell) -> str:
        for rule in self._appearance.conditional:
            condition = rule.condition_at(cell)
            holds = condition and self._value_of(condition)
            if holds and not isinstance(holds, str):
                return rule.code
        return self._appearance.formats.get(cell, GENERAL)


def _table_lines(rows: list[_Row]) -> Iterator[str]:
    # A column that only ever ends a row, and only with text, can be as wide as it likes.
    bounded = {c for row in rows for c, shown in row.items() if shown.is_number or c < max(row)}
    columns = sorted({column for row in rows for column in row})
    notes = [_take_note(row, columns[0], bounded) for row in rows]
    texts = [[row[c].text if c in row else "" for c in columns] for row in rows]
    to_the_right = [any(c in row and row[c].is_number for row in rows) for c in columns]
    for line, note in zip(aligned(texts, to_the_right), notes, strict=True):
        if line:
            yield f"{line}  {note}".rstrip()
        else:
            yield from textwrap.wrap(note, _LINE_WIDTH, break_on_hyphens=False)


def _take_note(row: _Row, first_column: int, bounded: set[int]) -> str:
    """Remove from a row the text that must not widen its column: a title, or a sentence."""
    last = max(row)
    text, is_number = row[last]
    is_title = len(row) == 1 and (last <= first_column or len(text) > _MAX_HEADING)
    if is_number or not (is_title or (last in bounded and len(text) > _MAX_HEADING)):
        return ""
    return row.pop(last).text
