"""The words that a sheet puts near a result, by which a reader knows it."""

from xlrisk.cells.values import CellError
from xlrisk.hosts.xlsx.addresses import Area, AreaIndex, Cell
from xlrisk.hosts.xlsx.recalculation import Recalculation
from xlrisk.hosts.xlsx.workbook import Value

_REACH = 40
_MAX_LENGTH = 44
# Longer words above a cell are a note, not the heading of its column.
_MAX_HEADING = 30


def _is_words(value: Value) -> bool:
    return isinstance(value, str) and not isinstance(value, CellError) and bool(value.strip())


def _shortened(value: Value) -> str:
    text = str(value).strip()
    return text if len(text) <= _MAX_LENGTH else text[: _MAX_LENGTH - 3].rstrip() + "..."


class Labels:
    def __init__(self, found: Recalculation, sheet: str) -> None:
        self._sheet, self._value_rows = sheet, found.sheet_values[sheet]
        self._merged: AreaIndex[Area] = AreaIndex()
        for area in found.book.sheets[sheet].merged:
            self._merged.add(area, area)
        self._results: AreaIndex[Area] = AreaIndex()
        for result in found.results:
            if result.area.sheet == sheet:
                self._results.add(result.area, result.area)

    def beside(self, area: Area) -> str:
        return self._nearest(area.top, area.left, 0, -1)

    def title(self, area: Area) -> str:
        """The words to the left of one cell, and the heading of its column if it is in a table."""
        row, column = area.top, area.left
        beside = self.beside(area)
        in_table = any(isinstance(self._at(row, column + step), float) for step in (-1, 1))
        above = self._nearest(row, column, -1, 0) if in_table or not beside else ""
        words = [beside, above if len(above) <= _MAX_HEADING else ""]
        return ", ".join(filter(None, words))

    def table_title(self, area: Area, has_headings: bool) -> str:
        """The words that stand alone on a line just above a table, unless they are a sentence."""
        top = area.top - has_headings
        for row in range(top - 1, max(top - 4, 0), -1):
            columns = range(max(area.left - 1, 1), area.right + 1)
            values = [value for c in columns if (value := self._value_rows.get(row, c)) is not None]
            if len(values) > 1 or (values and not _is_words(values[0])):
                break
            if values and len(str(values[0])) <= 2 * _MAX_HEADING:
                return str(values[0])
        return ""

    def headings(self, area: Area) -> list[Value] | None:
        """The cells just above a table, if they head every column."""
        return self._labels(area.moved(-1, 0).resized(1, area.shape[1])) if area.top > 1 else None

    def side(self, area: Area) -> list[Value] | None:
        """The nearest column to the left that names every row, else the numbers just beside."""
        beside = []
        for step in range(1, min(area.left, _REACH)):
            if self._at(area.top, area.left - step) is None:
                break
            labels = self._labels(area.moved(0, -step).resized(area.shape[0], 1))
            if labels and all(map(_is_words, labels)):
                return labels
            beside.append(labels)
        return beside[-1] if beside else None

    def _labels(self, strip: Area) -> list[Value] | None:
        """Levels and dates label a table as words do, but another result never does."""
        values = [value for row in self._value_rows.read(strip) for value in row]
        if self._results.first(strip) or any(value in (None, "") for value in values):
            return None
        if len(values) == 1 and not _is_words(values[0]):
            return None
        return [_shortened(value) if _is_words(value) else value for value in values]

    def _at(self, row: int, column: int) -> Value:
        if row < 1 or column < 1:
            return None
        merged = self._merged.first(Cell(self._sheet, row, column).area)
        return self._value_rows.get(*((merged.top, merged.left) if merged else (row, column)))

    def _nearest(self, row: int, column: int, down: int, across: int) -> str:
        """The first words in one direction, past numbers and results but not past two blanks."""
        blanks = 0
        for step in range(1, _REACH):
            cell = Cell(self._sheet, row + step * down, column + step * across)
            value = self._at(cell.row, cell.column)
            if _is_words(value) and not self._results.first(cell.area):
                return _shortened(value)
            blanks += value is None
            if blanks > 1:
                break
        return ""
