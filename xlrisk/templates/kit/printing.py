"""How a sheet goes on A4 paper, or stays off it."""

from collections.abc import Sequence
from itertools import pairwise

from xlrisk.templates.kit.writer import CellWriter

_A4 = 9
_PRINTABLE_POINTS = (510, 750)
_WIDEST_PORTRAIT = 125


def is_wide(sheet: CellWriter) -> bool:
    return sum(sheet.widths) > _WIDEST_PORTRAIT


def set_up_page(sheet: CellWriter) -> None:
    page = sheet.worksheet
    page.set_paper(_A4)
    page.fit_to_pages(1, 0)
    page.set_margins(0.5, 0.5, 0.6, 0.7)
    page.set_footer("&L&8&F: &A&R&8Page &P of &N")
    if is_wide(sheet):
        page.set_landscape()


def leave_out(sheet: CellWriter) -> None:
    """Excel prints all of a sheet that has no print area. One empty cell is the least."""
    sheet.worksheet.print_area(0, len(sheet.widths), 0, len(sheet.widths))
    sheet.worksheet.set_footer("&L&8&F: &A is left out of the print")


def break_pages(sheet: CellWriter, headings: Sequence[int], end: int) -> None:
    """Start a new page at a heading whose section would not fit on the page so far."""
    short, long = _PRINTABLE_POINTS
    across, down = (long, short) if is_wide(sheet) else (short, long)
    shrinking = max(1, 0.75 * sheet.pixels_across(0, len(sheet.widths)) / across)
    breaks, page_top = [], 0
    for first, after in pairwise([*headings, end]):
        if sheet.points_down(page_top, after) > down * shrinking and first > headings[0]:
            breaks.append(page_top := first)
    sheet.worksheet.set_h_pagebreaks(breaks)
