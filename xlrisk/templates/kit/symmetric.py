"""A symmetric matrix of inputs: the lower triangle is typed, and mirrored above."""

from collections.abc import Sequence

from xlrisk.templates.kit import rules, styles
from xlrisk.templates.kit.refs import Formula, Ref
from xlrisk.templates.kit.sheet import Sheet


def symmetric_inputs(
    sheet: Sheet,
    block: Ref,
    values: Sequence[Sequence[float]],
    diagonal: rules.Rule | None = None,
    places: int = 2,
) -> None:
    """With no rule for its `diagonal` it is a correlation matrix, and has ones there."""
    below, fmt = rules.NUMBER if diagonal else rules.CORRELATION, styles.decimals(places)
    for i, j in block.indices():
        if i < j:
            sheet.fill(block[i, j], [[Formula(f"={block[j, i].local}")]], fmt)
        elif rule := (below if i > j else diagonal):
            sheet.fill_inputs(block[i, j], [[values[i][j]]], rule, fmt)
        else:
            sheet.fill(block[i, j], [[1]], fmt)
