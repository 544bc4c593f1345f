"""A table of inputs with rows to spare, such as a list of lines or positions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.ranges import FilledPart, filled_part
from xlrisk.templates.kit.reading import show_reading
from xlrisk.templates.kit.refs import Content, Ref
from xlrisk.templates.kit.rules import Rule
from xlrisk.templates.kit.sheet import Sheet


class InputColumn(NamedTuple):
    heading: str
    rule: Rule
    fmt: str = styles.GENERAL


@dataclass(frozen=True)
class InputTable:
    """`cells` is the named body. `data` is its header and filled rows: give that to a function."""

    cells: Ref
    data: FilledPart


def input_table(
    sheet: Sheet,
    name: str,
    columns: Sequence[InputColumn],
    example: Sequence[Sequence[Content]],
    rows: int,
    *,
    holds: str | None = None,
    passed: int | None = None,
    needed: str = "",
) -> InputTable:
    """Room for `rows` rows. With `holds`, a line under it gives XLRISK_READ_TABLE's verdict.

    `passed` is the number of columns in its `data`, if the last are not for a function.
    `needed` is as in `filled_part`.
    """
    body = sheet.frame(rows, [column.heading for column in columns], name=name)
    spare: list[Sequence[Content]] = [()] * (rows - len(example))
    for j, (_, rule, fmt) in enumerate(columns):
        cells = [row[j : j + 1] or [None] for row in (*example, *spare)]
        sheet.fill_inputs(body[:, j], cells, rule, fmt)
    data = filled_part(sheet.book, f"{name}_filled", body[:, :passed].grown(up=1), needed=needed)
    if holds:
        show_reading(sheet, sheet.banner(), data, holds)
    return InputTable(body, data)
