"""The book's room, and what its sheets share."""

from xlrisk.templates.kit import Formula, Ref, Sheet, literal, styles

INPUTS = 12
SCENARIOS = 5_000
# An input may be a ratio or an amount.
ANY_SIZE = styles.decimals(4)


def without_decimals_if_large(sheet: Sheet, block: Ref) -> None:
    sheet.format_if(block, f"=ABS({block[0, 0].local})>=1000", styles.INTEGER)


def forbid_rows(
    workings: Sheet, label: str, cells: Ref, fault: str, fix: str, *, amber: bool = False
) -> None:
    """A check that names the first row of `cells` in which the array `fault` is not 0.

    `fix` may be a `Formula`, in which {row} stands for that row's place among `cells`.
    """
    first = workings.frame([label], 1)
    workings.fill_array(first, f'=MIN(IF({fault},ROW({cells}),""))', styles.GENERAL)
    place = f"{first}-ROW({cells[0, 0]})+1"
    text = fix[1:].replace("{row}", place) if isinstance(fix, Formula) else literal(fix)
    where = f'"{cells.sheet}!{letter_of(cells)}"&{first}'
    if cells.columns > 1:
        where += f'&":{letter_of(cells[:, -1])}"&{first}'
    check = workings.book.checks.warn if amber else workings.book.checks.require
    check(cells, f"{first}=0", Formula(f'={where}&": "&{text}'), label)


def tests_heading(workings: Sheet, subject: str) -> None:
    workings.heading(f"Tests of {subject}", "Each gives the first row that fails, or 0.")


def letter_of(cells: Ref) -> str:
    return cells[0, 0].local.rstrip("0123456789")


def offer(sheet: Sheet, cells: Ref, names: Ref) -> None:
    """A drop-down list of `names`. The status line judges what is typed."""
    options = {"validate": "list", "source": f"={names}", "show_error": False}
    sheet.worksheet.data_validation(*cells.corners, options)
