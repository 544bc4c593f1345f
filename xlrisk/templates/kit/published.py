"""A published table in its printed layout: live values, printed values, and where they differ."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.refs import Content, Formula, Ref
from xlrisk.templates.kit.sheet import Sheet
from xlrisk.templates.kit.writer import Formats

AGREES, DIFFERS, NOT_COMPARABLE = "agrees", "differs", "no check"

# The largest difference that counts as agreement at (row, column), given the live cell there:
# a number or a formula without its `=`. None means that the two cannot be compared.
Tolerance = Callable[[int, int, str], float | str | None]


@dataclass(frozen=True)
class Published:
    """`live` is for the caller to fill. `compared` and `differing` hold counts of cells."""

    live: Ref
    printed: Ref
    flags: Ref
    compared: Ref
    differing: Ref

    @property
    def counts(self) -> list[Formula]:
        """For a summary: the cells compared, those that agree, and those that differ."""
        agreeing = f"{self.compared}-{self.differing}"
        return [Formula(f"={count}") for count in (self.compared, agreeing, self.differing)]


def within(absolute: float | str = 0, relative: float | str = 0) -> Tolerance:
    """The same tolerance for all cells; either part may be the name of an input."""

    def tolerance(_row: int, _column: int, live: str) -> str:
        parts = [f"{absolute}" if absolute else "", f"{relative}*ABS({live})" if relative else ""]
        return "+".join(filter(None, parts)) or "0"

    return tolerance


def published_table(
    sheet: Sheet,
    title: str,
    note: str,
    labels: Sequence[Content],
    header: Sequence[Content],
    printed: Sequence[Sequence[Content]],
    tolerance: Tolerance | None,
    fmt: Formats,
    *,
    corner: str = "",
    label_fmt: str = styles.GENERAL,
    printed_fmt: Formats | None = None,
    side_by_side: bool = False,
) -> Published:
    """Three blocks, one under another or side by side. `note` gives the reason for differences.

    A printed cell may be a `Formula`, or None where the work prints nothing. With no `tolerance`
    the table is shown as not comparable.
    """
    sheet.heading(title, note)
    top = sheet.row
    blocks = []
    for index, caption in enumerate(("xlrisk", "Printed", "Comparison")):
        if side_by_side and index:
            sheet.row = top
        column = index * len(header) + 1 if side_by_side and index else 0
        if side_by_side:
            sheet.write_across(sheet.take(1, len(header), column or 1), caption, styles.SPANNER)
        else:
            sheet.write(sheet.take(1, 1), caption, styles.CAPTION)
        own_labels = len(labels) if column else labels
        blocks.append(sheet.frame(own_labels, header, corner, column=column, label_fmt=label_fmt))
    live, shown, flags = blocks

    def flag(i: int, j: int) -> Content:
        if printed[i][j] is None:
            return None
        ours, theirs = live[i, j].local, shown[i, j].local
        limit = tolerance(i, j, ours) if tolerance else None
        if limit is None:
            return NOT_COMPARABLE
        verdict = f'IF(ABS({ours}-{theirs})<={limit},"{AGREES}","{DIFFERS}")'
        return Formula(f'=IF(COUNT({ours},{theirs})=2,{verdict},"{NOT_COMPARABLE}")')

    sheet.fill(shown, printed, printed_fmt or fmt)
    sheet.fill(flags, flag, style=styles.BODY | {"font_color": styles.GREY})
    for block in (shown, flags):
        sheet.highlight(block, f'={flags[0, 0].local}="{DIFFERS}"', styles.WARNING)
    differences = f'COUNTIF({flags},"{DIFFERS}")'
    compared = sheet.value("Cells compared", f'=COUNTIF({flags},"{AGREES}")+{differences}')
    return Published(
        live, shown, flags, compared, sheet.value("Cells that differ", f"={differences}")
    )
