"""An area for the user's own data, which may be of any size up to its capacity."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.ranges import FilledPart, filled_part
from xlrisk.templates.kit.reading import Reading, show_reading
from xlrisk.templates.kit.refs import Content, Formula, Ref
from xlrisk.templates.kit.sheet import Sheet
from xlrisk.templates.kit.writer import LARGE

# What is shown above each column, and the column of XLRISK_READ_TABLE that it comes from.
_SHOWN = {"Read as": "Role", "Count": "Count", "Smallest": "Smallest", "Largest": "Largest"}
_DATE_WORDS = ("date", "expir", "matur")
# Serial numbers from 1927 to 2119.
_DATES = 10_000, 80_000


@dataclass(frozen=True)
class PasteArea:
    """`cells` is the whole named area, and `data` its filled part: give that to a function."""

    cells: Ref
    data: FilledPart
    reading: Reading

    @property
    def rows(self) -> str:
        """A formula for the number of filled rows after the first."""
        return f"({self.data.rows}-1)"

    @property
    def columns(self) -> Ref:
        return self.data.columns


def paste_widths(columns: int, width: float = styles.AMOUNT_WIDTH) -> list[float]:
    """For a sheet that holds a paste area, which starts in column B."""
    return [10, *[width] * columns]


def paste_area(
    sheet: Sheet,
    name: str,
    example: Sequence[Sequence[Content]],
    rows: int,
    columns: int,
    if_too_large: str = "Undo, and paste fewer rows or columns.",
    *,
    holds: str | Ref,
    may_be_empty: bool = False,
    completed: Callable[[FilledPart], FilledPart] | None = None,
) -> PasteArea:
    """Room for a header and `rows` rows, which start as `example`. It must end its sheet.

    `holds` is XLRISK_READ_TABLE's word, or a cell that has it. The reading stands above the
    columns, and gives dates and large amounts their formats. A cell has none of its own, as a date
    format would stay under the next paste and turn its amounts into dates.

    `completed` makes, from the pasted data, what is read and handed to the functions in its place.
    """
    book = sheet.book
    instructions = sheet.banner()
    verdict, above = sheet.banner(), sheet.frame(list(_SHOWN), columns)
    area = book.define(name, sheet.take(rows + 1, columns, column=1))
    text = (
        f"Clear the yellow area (type {name} in the Name Box, press Enter, then Delete), and paste "
        f"values at {area[0, 0].local}, header first. It holds {rows:,} rows and {columns} columns."
    )
    sheet.write_across(instructions, text, styles.NOTE)
    data = filled_part(book, f"{name}_filled", area, pasted=True)
    message = f"{sheet.name}: the data run past the yellow area. {if_too_large}"
    book.checks.require(area, str(data.fits), message, "The pasted data fit their area")
    message = f"{sheet.name}: the yellow area is empty. Paste your data at {area[0, 0].local}."
    if not may_be_empty:
        book.checks.require(area, f"{data.rows}>1", message, "There are pasted data")
    data = completed(data) if completed else data

    header, *body = example
    cell_style = styles.PLAIN | styles.SHRINK
    sheet.fill(area[0, : len(header)], [header], style=cell_style | {"bold": True})
    sheet.fill(area[1 : len(example), : len(header)], body, style=cell_style)
    for column, width in enumerate(sheet.widths[1:], 1):
        sheet.worksheet.set_column(column, column, width, book.format(cell_style))
    # As a condition, the colour costs no cells and outlives a paste.
    sheet.highlight(area, "=TRUE", styles.INPUT_FILL)
    sheet.worksheet.repeat_rows(area.row)
    reading = show_reading(sheet, verdict, data, holds, may_be_empty)
    _describe_columns(sheet, above, reading)
    _format_columns(sheet, area, above)
    return PasteArea(area, data, reading)


def _describe_columns(sheet: Sheet, above: Ref, reading: Reading) -> None:
    sources = [reading.column(heading) for heading in _SHOWN.values()]

    def cell(i: int, j: int) -> Formula:
        place = f"MATCH({j + 1},{reading.column('Column')},0)"
        return Formula(f'=IFERROR(INDEX({sources[i]},{place}),"")')

    style = styles.BODY | styles.RESULT | styles.SHRINK | {"font_color": styles.GREY}
    sheet.fill(above, cell, lambda i, _: styles.INTEGER if i == 1 else styles.GENERAL, style)
    sheet.format_by_size(above[2:, :])


def _format_columns(sheet: Sheet, area: Ref, above: Ref) -> None:
    body = area[1:, :]
    cell, role, heading = body[0, 0].local, above[0, 0].fixed_row, area[0, 0].fixed_row
    named = "+".join(f'ISNUMBER(SEARCH("{word}",{heading}))' for word in _DATE_WORDS)
    is_date = f'AND(({role}&""="date")+{named}>0,{cell}>={_DATES[0]},{cell}<{_DATES[1]})'
    sheet.format_if(body, f"={is_date}", styles.DATE)
    # A column of large amounts needs no decimals. Any other shows its numbers as they are.
    ends = (above[i, 0].fixed_row for i in (2, 3))
    large = f"MAX({','.join(f'ABS({end})' for end in ends)})>={LARGE}"
    is_amount = f'AND({role}&""<>"label",{role}&""<>"date",{large},ABS({cell})>=10)'
    sheet.format_if(body, f"={is_amount}", styles.INTEGER)
