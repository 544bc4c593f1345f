"""A worksheet that is written from the top down: labels in column A, numbers to their right."""

import textwrap
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.checks import STATUS_NAME
from xlrisk.templates.kit.refs import Content, Formula, Ref
from xlrisk.templates.kit.rules import Rule
from xlrisk.templates.kit.writer import CellWriter

if TYPE_CHECKING:
    from xlrisk.templates.kit.book import Book

A4 = 9
PRINTABLE_POINTS = (510, 750)
WIDEST_PORTRAIT = 125
WIDEST_TEXT = 150


class Sheet(CellWriter):
    """`row` is the next free row. To set two things side by side, put it back and give `column`."""

    def __init__(
        self, book: "Book", name: str, title: str, summary: str, widths: Sequence[float]
    ) -> None:
        super().__init__(book, name, widths)
        self.row = 0
        self._section_rows: list[int] = []
        self._set_up_page()
        self.write(self.take(1, 1), title, styles.TITLE)
        self.make_room(Ref(name, 0, 0), 1.7)
        self.write_across(self._banner(), summary, styles.NOTE)
        self._write_status()
        self.worksheet.freeze_panes(self.row, 0)

    @property
    def text_columns(self) -> int:
        """Text runs across the sheet, or across as much of a wide one as a screen shows."""
        columns = len(self.widths)
        while sum(self.widths[:columns]) > WIDEST_TEXT:
            columns -= 1
        return columns

    def take(self, rows: int, columns: int, column: int = 0) -> Ref:
        """Reserve the next rows."""
        block = Ref(self.name, self.row, column, rows, columns)
        self.row += rows
        return block

    def heading(self, text: str, note: str | None = None) -> None:
        self.row += 1
        cell = self.take(1, 1)
        self._section_rows.append(cell.row)
        self.write(cell, text, styles.HEADING)
        self.make_room(cell, 1.25)
        self.book.checks.section(self.name, text)
        if note:
            self.note(note)

    def note(self, text: str, style: styles.Style = styles.NOTE) -> None:
        """A paragraph. It may be a `Formula`, which is given room for its own length."""
        self.write_across(self._banner(), text, style)

    def input(
        self,
        label: str,
        name: str,
        value: Content,
        rule: Rule,
        fmt: str = styles.GENERAL,
        note: str = "",
    ) -> Ref:
        """A row with one named input."""
        cell = self._labelled_cell(label, name, note)
        self.fill_inputs(cell, [[value]], rule, fmt)
        message = f"{label} ({self.name}, {cell.local}): give {rule.wanted}."
        self.book.checks.require(cell, rule.holds(name), message, label)
        return cell

    def value(
        self,
        label: str,
        formula: str,
        fmt: str = styles.GENERAL,
        name: str | None = None,
        note: str = "",
    ) -> Ref:
        """A row with one result."""
        cell = self._labelled_cell(label, name, note)
        self.fill(cell, [[Formula(formula)]], fmt)
        return cell

    def frame(
        self,
        labels: Sequence[Content] | int,
        header: Sequence[Content] | int,
        corner: str = "",
        *,
        name: str | None = None,
        column: int = 0,
        label_fmt: str = styles.GENERAL,
        header_fmt: str = styles.GENERAL,
        total: bool = False,
    ) -> Ref:
        """Write a table's header and row labels, and return its body for a `fill...` method.

        A count in place of the labels or the header means that there is none. `total` sets off
        the last row.
        """
        rows = labels if isinstance(labels, int) else len(labels)
        columns = header if isinstance(header, int) else len(header)
        first = column if isinstance(labels, int) else column + 1
        if not isinstance(header, int):
            self._write_header(self.take(1, columns, first), header, header_fmt)
        body = self.take(rows, columns, first)
        if not isinstance(labels, int):
            self.fill(body.labels, [[label] for label in labels], label_fmt, styles.LABEL)
            if not isinstance(header, int):
                self._write_header(body.labels.header, [corner], styles.TEXT)
        if total:
            self.highlight(body[-1, :].grown(left=first - column), "=TRUE", styles.TOTAL)
        return self.book.define(name, body) if name else body

    def table(
        self,
        formula: str,
        rows: int,
        columns: int,
        fmt: str | Sequence[str],
        *,
        name: str | None = None,
        column: int = 0,
        padded: bool = False,
        header_lines: int = 2,
    ) -> Ref:
        """The result of a `..._TABLE` function, whose header and labels count in its size.

        `fmt` is for the columns after the labels. With `padded` the size is the most that fits.
        """
        block = self.take(rows, columns, column)
        formats = [styles.TEXT, *([fmt] if isinstance(fmt, str) else fmt)]
        if padded:
            self.fill_padded(block, formula, formats, headed=True)
        else:
            self.fill_array(block, formula, formats, headed=True)
        self.make_room(block, header_lines)
        label = block[1, 0].local
        # LibreOffice compares a function's text rightly only once it is joined to another.
        self.highlight(block[1:, :], f'=${label}&""="Total"', styles.TOTAL)
        return self.book.define(name, block) if name else block

    def break_pages(self) -> None:
        """Start a new page at a heading whose section would not fit on the page so far."""
        short, long = PRINTABLE_POINTS
        across, down = (long, short) if self._is_landscape else (short, long)
        shrinking = max(1, 0.75 * self.pixels_across(0, len(self.widths)) / across)
        breaks, page_top = [], 0
        for first, end in pairwise([*self._section_rows, self.row]):
            if self.points_down(page_top, end) > down * shrinking and first > self._section_rows[0]:
                breaks.append(page_top := first)
        self.worksheet.set_h_pagebreaks(breaks)

    @property
    def _is_landscape(self) -> bool:
        return sum(self.widths) > WIDEST_PORTRAIT

    def _write_header(self, block: Ref, header: Sequence[Content], fmt: str) -> None:
        self.fill(
            block, [header], lambda _, j: fmt if block.column + j else styles.TEXT, styles.HEADER
        )
        for column, text in enumerate(header, block.column):
            if isinstance(text, str) and not isinstance(text, Formula):
                self.make_room(block, len(textwrap.wrap(text, int(self.widths[column]))) or 1)

    def _labelled_cell(self, label: str, name: str | None, note: str) -> Ref:
        cell = self.frame([label], 1, name=name)
        if note:
            span = Ref(self.name, cell.row, 2, 1, self.text_columns - 2)
            self.write_across(span, note, styles.NOTE | {"indent": 1})
        return cell

    def _banner(self) -> Ref:
        return self.take(1, self.text_columns)

    def _write_status(self) -> None:
        line = self._banner()
        self.write_across(line, Formula(f'="Status: "&{STATUS_NAME}'), styles.STATUS, lines=2)
        passes = f'={line[0, 0].address}="Status: OK"'
        self.highlight(line, passes, styles.GOOD)

    def _set_up_page(self) -> None:
        page = self.worksheet
        page.hide_gridlines(2)
        page.set_paper(A4)
        page.fit_to_pages(1, 0)
        page.set_margins(0.5, 0.5, 0.6, 0.7)
        page.set_footer("&L&8&F: &A&R&8Page &P of &N")
        if self._is_landscape:
            page.set_landscape()
