"""Symmetric matrices of inputs: the lower triangle is typed, and mirrored above."""

from collections.abc import Sequence

from xlrisk.templates.kit import rules, styles
from xlrisk.templates.kit.checks import if_needed
from xlrisk.templates.kit.ranges import FilledPart, filled_part, optional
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


def correlation_inputs(
    sheet: Sheet, name: str, names: Ref, below: Sequence[Sequence[float]], needed: str = ""
) -> FilledPart:
    """A correlation matrix beside a list of `names` that has rows to spare. `name` is its body,
    where `below` fills the triangle from the second row. Give the result to a function.

    Names must follow each other from the top. What is left beside a name that has gone is ignored.
    Nothing is checked while the condition `needed` is FALSE.
    """
    book, cells = sheet.book, [names[i, 0] for i in range(names.rows)]
    labels = [Formula(f'={cell}&""') for cell in cells]
    matrix = sheet.frame(labels, labels, "Correlation", name=name)
    sheet.make_room(matrix.header, 3)
    fmt, mirror = styles.decimals(2), styles.BODY | {"font_color": styles.GREY}
    for i in range(matrix.rows):
        if i:
            row = below[i - 1] if i <= len(below) else [None] * i
            sheet.fill_inputs(matrix[i, :i], [row], rules.CORRELATION, fmt)
        for j in range(i, matrix.columns):
            value = optional(matrix[j, i].local) if i < j else 1
            formula = Formula(f'=IF({matrix.header[0, j].local}="","",{value})')
            sheet.fill(matrix[i, j], [[formula]], fmt, mirror)
    unused = f'=${matrix.labels[0, 0].local}=""'
    sheet.highlight(matrix, unused, {"font_color": styles.RULE, "bg_color": "#FFFFFF"})
    book.checks.require(
        names,
        if_needed(
            needed, f'SUMPRODUCT(({names[:-1, 0]}="")*({names[1:, 0]}<>""))+({cells[0]}="")=0'
        ),
        f"{names.sheet}!{names.local}: list the names from the top, with no empty row between.",
        "The names follow each other",
    )
    book.checks.require(
        matrix,
        if_needed(needed, f'SUMPRODUCT(({matrix.labels}<>"")*ISBLANK({matrix}))=0'),
        f"{sheet.name}!{matrix.local}: give a correlation for each pair of names, with 0 where "
        "that is meant.",
        "Each pair has a correlation",
    )
    return filled_part(
        book, f"{name}_filled", matrix.grown(up=1, left=1), by_edges=True, needed=needed
    )
