"""Conditional formats: highlights, and the decimals that an amount's size calls for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.refs import Ref

# The rows at the top of a block that settle its decimals.
SAMPLED_ROWS = 60
_TEXT_OR_CELL = re.compile(r'"[^"]*"|(?<![\w$])(\$?)([A-Z]{1,3})(\$?)(\d+)(?![\w(])')


@dataclass(frozen=True)
class Condition:
    """`formula`, without its `=`, is written for the first cell of `block`."""

    block: Ref
    formula: str
    style: styles.Style

    def at(self, part: Ref) -> str:
        """The formula as the first cell of `part` has it."""

        def moved(match: re.Match[str]) -> str:
            if not match[2]:
                return match[0]
            row, column = xl_cell_to_rowcol(match[2] + match[4])
            row += 0 if match[3] else part.row - self.block.row
            column += 0 if match[1] else part.column - self.block.column
            return f"{match[1]}{xl_col_to_name(column)}{match[3]}{row + 1}"

        return _TEXT_OR_CELL.sub(moved, self.formula)


def decimals_by_size(block: Ref, sample: Ref | None = None) -> list[Condition]:
    """Amounts that stand together share their decimals: none from 1,000 up, and four below 1.

    A small amount among large ones still shows two. One number format cannot do this: where it has
    conditions, LibreOffice drops minus signs.
    """
    cell, sample = block[0, 0].local, sample or block[:SAMPLED_ROWS, :]

    def all_below(size: int) -> str:
        others = f'COUNTIF({sample.address},">={size}")+COUNTIF({sample.address},"<=-{size}")'
        return f"AND({others}=0,ABS({cell})<{size * 1000})"

    small = f"AND(ABS({cell})>=0.005,ABS({cell})<10)"
    return [
        Condition(block, f"AND({all_below(1)},{cell}<>0)", {"num_format": styles.decimals(4)}),
        Condition(block, f"OR({all_below(1000)},{small})", {"num_format": styles.decimals(2)}),
    ]


def combined(formats: Sequence[Condition], highlights: Sequence[Condition]) -> Iterator[Condition]:
    """Every rule, strongest first. LibreOffice applies only one to a cell, so where a number
    format meets a highlight, a rule that gives both comes before them."""
    for number in formats:
        for highlight in highlights:
            if part := number.block.overlap(highlight.block):
                both = f"AND({number.at(part)},{highlight.at(part)})"
                yield Condition(part, both, highlight.style | number.style)
    yield from formats
    yield from highlights
