"""A worksheet that is written from the top down: labels in column A, numbers to their right."""

import textwrap
from collections.abc import Sequence

from xlrisk.templates.kit import checks, printing, styles
from xlrisk.templates.kit.document import Document
from xlrisk.templates.kit.refs import Content, Formula, Ref
from xlrisk.templates.kit.rules import Rule
from xlrisk.templates.kit.writer import CellWriter

WIDEST_TEXT = 150


class Sheet(CellWriter):
    """`row` is the next free row. To set two things side by side, put it back and give `column`."""

    book: "BareBook"

    def __init__(
        self,
        book: "BareBook",
        name: str,
        title: str,
        purpose: str,
        widths: Sequence[float],
        printed: bool,
    ) -> None:
        super().__init__(book, name, widths)
        self.purpose, self.printed = purpose, printed
        self.row = 0
        self._section_rows: list[int] = []
        self.worksheet.hide_gridlines(2)
        printing.set_up_page(self)
        self.write(self.take(1, 1), title, styles.TITLE)
        self.make_room(Ref(name, 0, 0), 1.7)
        self._write_subtitle()
        self._write_status()
        self.top = self.row
        self.worksheet.freeze_panes(self.top, 0)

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

    def banner(self) -> Ref:
        """Reserve the next row for a text."""
        return self.take(1, self.text_columns)

    def heading(self, text: str, note: str | None = None) -> None:
        self.row += 1
        cell = self.take(1, 1)
        self._section_rows.append(cell.row)
        self.write(cell, text, styles.HEADING)
        self.make_room(cell, 1.25)
        if note:
            self.note(note)

    def note(self, text: str, style: styles.Style = styles.NOTE) -> None:
        """A paragraph. It may be a `Formula`, which is given room for its own length."""
        self.write_across(self.banner(), text, style)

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
        message = f"{label} ({self.name}!{cell.local}): give {rule.wanted}."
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
            # Labels that formulas give are the user's own names, of any length.
            style = styles.LABEL | (styles.SHRINK if _are_formulas(labels) else {})
            self.fill(body.labels, [[label] for label in labels], label_fmt, style)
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

    def set_up_print(self) -> None:
        if self.printed:
            printing.break_pages(self, self._section_rows, self.row)
        else:
            printing.leave_out(self)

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

    def _write_subtitle(self) -> None:
        self.note(self.purpose)

    def _write_status(self) -> None:
        line = self.banner()
        self.write_across(
            line,
            Formula(f'="Status: "&{checks.STATUS}'),
            styles.STATUS,
            lines=2 if printing.is_wide(self) else 3,
        )
        # Without xlrisk, LibreOffice keeps this cell's stored text but works out its conditions.
        stopped = {"num_format": f';;;"Status: these are saved figures. {checks.NOT_RUNNING}"'}
        self.highlight(line, f"=NOT(ISNUMBER({checks.PROBE}))", styles.BAD | stopped)
        for colour, style in (("green", styles.GOOD), ("amber", styles.WARNING)):
            is_so = f'=AND(ISNUMBER({checks.PROBE}),{checks.STATUS_COLOUR}="{colour}")'
            self.highlight(line, is_so, style)


def _are_formulas(labels: Sequence[Content]) -> bool:
    return all(isinstance(label, Formula) for label in labels)


class BareBook(Document):
    """The sheets in their order: the book's own, then the appendices that the kit adds."""

    is_job = False

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.own_sheets: list[Sheet] = []
        self.appendices: dict[str, Sheet] = {}

    @property
    def sheets(self) -> list[Sheet]:
        return [*self.own_sheets, *self.appendices.values()]

    def sheet(
        self,
        name: str,
        title: str,
        purpose: str,
        widths: Sequence[float] = (30, *[13] * 6),
        printed: bool = False,
    ) -> Sheet:
        """`purpose` is a sentence or two, which the About sheet lists too. A job book prints only
        the sheets that are `printed`."""
        self.own_sheets.append(
            Sheet(self, name, title, purpose, widths, printed or not self.is_job)
        )
        return self.own_sheets[-1]

    def appendix(self, name: str, purpose: str, widths: Sequence[float]) -> Sheet:
        """The kit's sheet of this name, which is added when it is first asked for."""
        if name not in self.appendices:
            self.appendices[name] = Sheet(self, name, name, purpose, widths, not self.is_job)
        return self.appendices[name]

    def save(self) -> bytes:
        for index, sheet in enumerate(self.sheets):
            sheet.write_conditions()
            sheet.set_up_print()
            sheet.worksheet.index = index
        self.workbook.worksheets().sort(key=lambda worksheet: worksheet.index)
        self.workbook.close()
        return self.output.getvalue()
