"""XLRISK_READ_TABLE's account of the user's data, whose first doubt turns the status amber."""

from dataclasses import dataclass

from xlrisk.cells.reading import HEADER
from xlrisk.templates.kit import styles
from xlrisk.templates.kit.ranges import FilledPart
from xlrisk.templates.kit.refs import Formula, Ref, literal
from xlrisk.templates.kit.sheet import Sheet

_PURPOSE = (
    "How xlrisk reads your data, column by column. A doubt is something that is probably a slip. "
    "It changes no figure, and turns the status line amber."
)


@dataclass(frozen=True)
class Reading:
    """`rows` is XLRISK_READ_TABLE's result under its header; `doubt` has the first, or ""."""

    rows: Ref
    doubt: Ref

    def column(self, heading: str) -> Ref:
        return self.rows[:, HEADER.index(heading)]


def show_reading(
    sheet: Sheet, line: Ref, data: FilledPart, holds: str | Ref, may_be_empty: bool = False
) -> Reading:
    """Put the reading of `data` on the Reading sheet, and its verdict in `line` of `sheet`.

    `holds` is XLRISK_READ_TABLE's word, or a cell that has it.
    """
    book = sheet.book
    page = book.appendix("Reading", _PURPOSE, [12, 24, 10, 10, 17, 17, 60])
    page.heading(f"The data in {data.cells.sheet}!{data.cells.local}")
    doubt = page.frame(["First doubt"], 1)
    call = f"=XLRISK_READ_TABLE({data},{holds if isinstance(holds, Ref) else literal(holds)})"
    if may_be_empty:
        call = f'=IF({data.rows}>1,{call[1:]},"")'
    formats = [styles.TEXT, styles.TEXT, styles.INTEGER, styles.GENERAL, styles.GENERAL]
    table = page.table(
        call,
        data.cells.columns + 2,
        len(HEADER),
        [*formats, styles.TEXT],
        name=f"{data}_reading",
        padded=True,
        header_lines=1,
    )
    reading = Reading(table[1:, :], doubt)
    doubts = reading.column("Doubt")
    page.format_by_size(reading.rows[:, 4:6])
    page.write_array(
        doubt, f'=IFERROR(INDEX({doubts},MATCH(TRUE,{doubts}&""<>"",0))&"","")', styles.LABEL
    )
    message = Formula(f"={literal(f'{sheet.name}: ')}&{doubt}")
    book.checks.warn(data.cells, f'{doubt}=""', message, f"xlrisk has no doubt about {data}")

    clean = f'IF(ISNUMBER({table[1, 0]}),"xlrisk has no doubt about these data.","Not read.")'
    verdict = Formula(f'=IF({doubt}="",{clean},"Doubt: "&{doubt}&" (All are on Reading.)")')
    sheet.write_across(line, verdict, styles.NOTE | {"valign": "vcenter"}, lines=2)
    sheet.highlight(line, f'=LEFT({line[0, 0].address},5)="Doubt"', styles.WARNING)
    return reading
