"""Writing into given cells of a worksheet. `Sheet` decides where things go."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.refs import Content, Formula, Ref
from xlrisk.templates.kit.rules import Rule
from xlrisk.templates.kit.styles import Style

if TYPE_CHECKING:
    from xlrisk.templates.kit.book import Book

# One number format; or one for each column, the last serving for the columns that remain; or the
# format at (row, column) of the block.
Formats: TypeAlias = str | Sequence[str] | Callable[[int, int], str]
# Rows of cells, or the cell at (row, column) of the block.
Contents: TypeAlias = Iterable[Iterable[Content]] | Callable[[int, int], Content]

LINE_HEIGHT = 15


class CellWriter:
    def __init__(self, book: "Book", name: str, widths: Sequence[float]) -> None:
        self.book = book
        self.name = name
        self.widths = list(widths)
        self.worksheet = book.workbook.add_worksheet(name)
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

    def write_across(self, span: Ref, content: str, style: Style, lines: int | None = None) -> None:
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
            self.write(block[i, j], content, _formatted(style, fmt, i, j))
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
        for i, j in block.indices():
            own = _formatted(style, fmt, i, j)
            if headed and i == 0:
                own = styles.HEADER | {"align": own["align"]}
            if i == j == 0:
                form = self.book.format(own)
                self.worksheet.write_array_formula(*block.corners, self._localised(formula), form)
            else:
                self.write(block[i, j], 0, own)
        self.book.checks.watch(block[0, 0], [formula])

    def fill_padded(
        self, block: Ref, formula: str, fmt: Formats = styles.GENERAL, headed: bool = False
    ) -> None:
        """One array formula of any size up to `block`'s: the rest is blank, and more is refused."""
        padded = f"=XLRISK_PAD({block.rows},{block.columns},{formula.removeprefix('=')})"
        self.fill_array(block, padded, fmt, styles.PLAIN, headed)

    def fill_inputs(
        self, block: Ref, contents: Contents, rule: Rule, fmt: Formats = styles.GENERAL
    ) -> None:
        """Marked and validated cells for the user to change."""
        self.fill(block, contents, fmt, styles.INPUT)
        self.worksheet.data_validation(*block.corners, rule.validation(block[0, 0].local))

    def highlight(self, block: Ref, condition: str, style: Style) -> None:
        """Style the cells for which `condition`, written for the first of them, holds."""
        options = {"type": "formula", "criteria": self._localised(condition)}
        self.worksheet.conditional_format(
            *block.corners, options | {"format": self.book.workbook.add_format(style)}
        )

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

    def _localised(self, formula: str) -> str:
        return self._own_prefix.sub("", formula)


def _formatted(style: Style, fmt: Formats, row: int, column: int) -> Style:
    if callable(fmt):
        chosen = fmt(row, column)
    else:
        chosen = fmt if isinstance(fmt, str) else fmt[min(column, len(fmt) - 1)]
    # A formula in a cell that is formatted as text would turn into text when it is edited.
    return style | (styles.LEFT if chosen == styles.TEXT else {"num_format": chosen})
