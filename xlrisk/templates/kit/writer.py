"""Writing into given cells of a worksheet. `Sheet` decides where things go."""

import functools
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import TypeAlias, TypeVar

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.conditions import Condition, combined, decimals_by_size
from xlrisk.templates.kit.document import Document
from xlrisk.templates.kit.refs import Content, Formula, Ref
from xlrisk.templates.kit.rules import Rule
from xlrisk.templates.kit.styles import Style

# One number format; or one for each column, the last serving for the columns that remain; or the
# format at (row, column) of the block.
Formats: TypeAlias = str | Sequence[str] | Callable[[int, int], str]
# Rows of cells, or the cell at (row, column) of the block.
Contents: TypeAlias = Iterable[Iterable[Content]] | Callable[[int, int], Content]

LINE_HEIGHT = 15
# From here on, a number is easier to read with separators and no decimals.
LARGE = 100_000
T = TypeVar("T")


class CellWriter:
    def __init__(self, book: Document, name: str, widths: Sequence[float]) -> None:
        self.book = book
        self.name = name
        self.widths = list(widths)
        self.worksheet = book.workbook.add_worksheet(name)
        # A cell whose size settles the decimals of all the sheet's amounts, not each block's own.
        self.decimals_follow: Ref | None = None
        self._number_formats: list[Condition] = []
        self._highlights: list[Condition] = []
        self._heights: dict[int, float] = {}
        self._own_prefix = re.compile(r"(?<![\w'])" + re.escape(Ref(name, 0, 0).prefix))
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)

    def write(self, cell: Ref, content: Content, style: Style) -> None:
        place, form = (cell.row, cell.column), self.book.format(style)
        if isinstance(content, Formula):
            self.worksheet.write_formula(*place, self._localised(content), form)
        elif isinstance(content, str):
            self.worksheet.write_string(*place, content, form)
        else:
            self.worksheet.write(*place, content, form)

    def write_array(self, block: Ref, formula: str, style: Style) -> None:
        form = self.book.format(style)
        self.worksheet.write_array_formula(*block.corners, self._localised(formula), form)

    def write_across(self, span: Ref, content: str, style: Style, lines: float = 0) -> None:
        """Wrapped text over several columns, in a row that is high enough for it."""
        if span.columns > 1:
            self.worksheet.merge_range(*span.corners, "", self.book.format(style))
        self.write(span, content, style)
        self.make_room(span, lines or self.lines_needed(span, content))

    def fill(
        self,
        block: Ref,
        contents: Contents,
        fmt: Formats = styles.GENERAL,
        style: Style = styles.BODY,
    ) -> None:
        """Constants and `Formula`s, one a cell. The status line watches calls to xlrisk."""
        if callable(contents):
            cells = [contents(i, j) for i, j in block.indices()]
        else:
            cells = [content for row in contents for content in row]
        for (i, j), content in zip(block.indices(), cells, strict=True):
            self.write(block[i, j], content, _formatted(style, format_at(fmt, i, j), j > 0))
        self._size_amounts(block, fmt)
        self.book.checks.watch(block, [c for c in cells if isinstance(c, Formula)])

    def fill_array(
        self,
        block: Ref,
        formula: str,
        fmt: Formats = styles.GENERAL,
        style: Style = styles.BODY,
        headed: bool = False,
    ) -> None:
        """One array formula, whose result must have exactly the size of `block`."""

        @functools.cache
        def own(code: str, is_header: bool, is_inner: bool) -> Style:
            cell = _formatted(style, code, is_inner)
            alignment = {key: cell[key] for key in ("align", "indent") if key in cell}
            return styles.HEADER | alignment if is_header else cell

        form = functools.cache(lambda *key: self.book.format(own(*key)))
        self.write_array(block, formula, own(format_at(fmt, 0, 0), headed, False))
        for i, j in block.indices():
            if i or j:
                cell_format = form(format_at(fmt, i, j), headed and i == 0, j > 0)
                self.worksheet.write_number(block.row + i, block.column + j, 0, cell_format)
        self._size_amounts(block, fmt)
        self.book.checks.watch(block[0, 0], [formula])

    def fill_padded(
        self, block: Ref, formula: str, fmt: Formats = styles.GENERAL, headed: bool = False
    ) -> None:
        """One array formula of any size up to `block`'s: the rest is blank, and more refused."""
        self.fill_array(block, self._padded(block, formula), fmt, styles.PLAIN, headed)

    def fill_long(self, block: Ref, formula: str, fmt: str, labelled: bool = False) -> None:
        """As `fill_padded`, for thousands of rows. Its formats are conditions, so that its spare
        cells can stay out of the file. A `labelled` result has a header and a column of labels."""
        padded = self._padded(block, formula)
        if labelled:
            self.write_array(block[0, :], padded, styles.HEADER)
        self.write_array(block[0, 0], padded, styles.HEADER | styles.LEFT if labelled else {})
        # Given the whole range, XlsxWriter would write each of its cells.
        row = self.worksheet.table[block.row]
        row[block.column] = row[block.column]._replace(range=block.local)
        self.book.checks.watch(block[0, 0], [padded])
        numbers = block[1:, 1:] if labelled else block
        self._size_amounts(numbers, fmt)
        self.format_if(numbers, "=TRUE", fmt)

    def fill_inputs(
        self, block: Ref, contents: Contents, rule: Rule, fmt: Formats = styles.GENERAL
    ) -> None:
        """Marked and validated cells for the user to change."""
        self.fill(block, contents, fmt, styles.INPUT)
        self.worksheet.data_validation(*block.corners, rule.validation(block[0, 0].local))

    def highlight(self, block: Ref, condition: str, style: Style) -> None:
        """Style the cells for which `condition`, written for the first of them, holds."""
        self._highlights.append(Condition(block, self._localised(condition)[1:], style))

    def format_if(self, block: Ref, condition: str, fmt: str) -> None:
        """As `highlight`, for a number format."""
        formula = self._localised(condition)[1:]
        self._number_formats.append(Condition(block, formula, {"num_format": fmt}))

    def format_by_size(self, block: Ref) -> None:
        """For numbers of any kind: those that are large show no decimals and no exponent."""
        self.format_if(block, f"=ABS({block[0, 0].local})>={LARGE}", styles.INTEGER)

    def bars(self, span: Ref, values: Ref, labels: Ref | None = None) -> None:
        """A bar across each row of `span`, for the same row of `values`. Unlike a chart, it has no
        slot to leave empty. A row that `labels` calls Total gets none."""
        for i in range(span.rows):
            value = values[i, 0]
            is_item = f'{labels[i, 0]}&""<>"Total"' if labels else "TRUE"
            formula = Formula(f'=IF(ISNUMBER({value}),IF({is_item},{value},""),"")')
            self.write_across(span[i, :], formula, {"num_format": styles.HIDDEN}, lines=1)
        self.worksheet.conditional_format(*span[:, 0].corners, styles.DATA_BAR)

    def write_conditions(self) -> None:
        for rule in combined(self._number_formats, self._highlights):
            options = {"type": "formula", "criteria": f"={self._localised(rule.formula)}"}
            form = self.book.format(rule.style, conditional=True)
            self.worksheet.conditional_format(*rule.block.corners, options | {"format": form})

    def lines_needed(self, span: Ref, text: str) -> int:
        """A generous count: a width is in digits, which are wider than the average letter."""
        width = sum(self.widths[span.column : span.column + span.columns])
        return sum(max(1, math.ceil(len(line) / width)) for line in text.split("\n"))

    def make_room(self, cell: Ref, lines: float) -> None:
        height = max(self._heights.get(cell.row, 0), LINE_HEIGHT * lines)
        self._heights[cell.row] = height
        self.worksheet.set_row(cell.row, height)

    def pixels_across(self, first: int, end: int) -> float:
        return sum(7 * width + 5 for width in self.widths[first:end])

    def points_down(self, first: int, end: int) -> float:
        return sum(self._heights.get(row, LINE_HEIGHT) for row in range(first, end))

    def _padded(self, block: Ref, formula: str) -> str:
        """Gaps that are allowed are left blank, as LibreOffice hands no #N/A to a function."""
        self.book.padded.append(block)
        result = formula.removeprefix("=")
        if any(gap.overlap(block) for gap in self.book.checks.gaps):
            result = f'IFNA({result},"")'
        return f"=XLRISK_PAD({block.rows},{block.columns},{result})"

    def _size_amounts(self, block: Ref, fmt: Formats) -> None:
        """Give its decimals to each rectangle of amounts in `block`."""

        def amounts_in(i: int) -> list[bool]:
            return [styles.is_amount(format_at(fmt, i, j)) for j in range(block.columns)]

        rows = map(amounts_in, range(block.rows)) if callable(fmt) else [amounts_in(0)] * block.rows
        for pattern, down in _runs(rows):
            for is_amount, across in _runs(pattern):
                if is_amount:
                    part = block[down, across]
                    self._number_formats += decimals_by_size(part, self.decimals_follow)

    def _localised(self, formula: str) -> str:
        return self._own_prefix.sub("", formula)


def format_at(fmt: Formats, row: int, column: int) -> str:
    if callable(fmt):
        return fmt(row, column)
    return fmt if isinstance(fmt, str) else fmt[min(column, len(fmt) - 1)]


def _formatted(style: Style, fmt: str, is_inner: bool) -> Style:
    # A formula in a cell that is formatted as text would turn into text when it is edited.
    if fmt == styles.TEXT:
        return style | styles.LEFT | ({"indent": 1} if is_inner else {})
    # A number that is too long for its column shrinks, and never shows as ###.
    return style | {"num_format": fmt} | ({} if fmt == styles.GENERAL else styles.SHRINK)


def _runs(items: Iterable[T]) -> Iterator[tuple[T, slice]]:
    start = 0
    for item, run in groupby(items):
        end = start + len(list(run))
        yield item, slice(start, end)
        start = end
