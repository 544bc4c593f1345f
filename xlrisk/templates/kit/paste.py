"""An area for the user's own data, which may be of any size up to its capacity."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.refs import Content, Formula, Ref
from xlrisk.templates.kit.sheet import Sheet
from xlrisk.templates.kit.writer import Formats

# How far past the area to look for data that did not fit.
MARGIN = 10


@dataclass(frozen=True)
class PasteArea:
    """`cells` is the named area with its header row; xlrisk ignores the part that is blank.

    `data` is what to give to a function: the area, or an error if the data overflow it, so that
    no result comes from a part of them. `rows` and `columns` hold the counts in use, the first
    without the header.
    """

    cells: Ref
    data: str
    rows: Ref
    columns: Ref


def paste_area(
    sheet: Sheet,
    name: str,
    example: Sequence[Sequence[Content]],
    rows: int,
    columns: int,
    fmt: Formats = styles.GENERAL,
    if_too_large: str = "Undo, insert rows or columns inside the area, and paste again.",
) -> PasteArea:
    """Room for a header and `rows` rows, which start as `example`. It must end its sheet."""
    counts = sheet.frame(["Rows", "Columns", "All inside"], 1)
    rows_used, columns_used, fits = (
        sheet.book.define(f"{name}_{part}", counts[i, 0])
        for i, part in enumerate(("rows", "columns", "fit"))
    )
    first = Ref(sheet.name, sheet.row + 1, 0)
    sheet.note(
        f"Clear the yellow area (type {name} in the Name Box, press Enter, then Delete), and paste "
        f"values at {first.local}, header first. It holds {rows:,} rows and {columns} columns."
    )
    area = sheet.book.define(name, sheet.take(rows + 1, columns))
    sheet.fill(
        counts,
        [
            [Formula(f"=COUNTA({area[1:, 0]})")],
            [Formula(f"=COUNTA({area[0, :]})")],
            [Formula(f"=COUNTA({area.grown(down=MARGIN, right=MARGIN)})=COUNTA({area})")],
        ],
    )
    message = f"{sheet.name}: the data run past the yellow area. {if_too_large}"
    sheet.book.checks.require(area, str(fits), message, "The pasted data fit their area")

    header, *body = example
    sheet.fill(area[0, : len(header)], [header], style=styles.PLAIN | {"bold": True})
    sheet.fill(area[1 : len(example), : len(header)], body, fmt, styles.PLAIN)
    # As a condition, the colour costs no cells and outlives a paste.
    sheet.highlight(area, "=TRUE", styles.INPUT_FILL)
    sheet.worksheet.repeat_rows(area.row)
    return PasteArea(area, f"IF({fits},{area},NA())", rows_used, columns_used)
