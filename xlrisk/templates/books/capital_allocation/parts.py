"""What the three ways of allocating share: their charts, and lines with their correlations."""

from collections.abc import Mapping, Sequence

from xlrisk.templates.kit import Axis, Formula, Ref, Series, Sheet, chart, rules, styles
from xlrisk.templates.kit.ranking import Ranking

AMOUNT = styles.decimals(2)
CHARTED_LINES = 5
CHART_ROWS = 14
CAPITAL_COLUMNS = 7


def reserve_chart(sheet: Sheet) -> Ref:
    sheet.row += 1
    return sheet.take(CHART_ROWS, sheet.text_columns)


def chart_lines(
    sheet: Sheet, room: Ref, workings: Sheet, title: str, names: Ref, columns: Mapping[str, Ref]
) -> Ranking:
    """Columns for the lines that are largest in the last of `columns`, and for the others."""
    *_, ranked_by = columns.values()
    ranking = Ranking.of(workings, f"The chart on {sheet.name}", names, ranked_by)
    workings.row += 1
    shown = ranking.table(workings, names, columns, CHARTED_LINES, AMOUNT)
    series = [Series(name, shown.labels, shown[:, j], "column") for j, name in enumerate(columns)]
    chart(sheet, title, series, Axis(), Axis(), room)
    return ranking


def chart_capital(sheet: Sheet, room: Ref, workings: Sheet, names: Ref, rows: Ref) -> Ranking:
    """`rows` are those of a capital table, from the first line to the last that can be one."""
    columns = {"ES alone": rows[:, 3], "ES contribution": rows[:, 5]}
    title = "Each line's ES, alone and within the total"
    return chart_lines(sheet, room, workings, title, names, columns)


def total_of(table: Ref, column: int) -> str:
    """The figure in the Total row of a padded table, which is its last row of numbers."""
    figures = table[1:, column]
    return f"INDEX({figures},MAX(1,COUNT({figures})))"


def correlation_inputs(
    sheet: Sheet, name: str, names: Ref, below: Sequence[Sequence[float]]
) -> Ref:
    """A labelled matrix with inputs below its diagonal. `below` starts at its second row."""
    sheet.heading(
        "Correlations",
        "Fill the triangle beside the names, with 0 where that is meant, and clear the rest.",
    )
    cells = [names[i, 0] for i in range(names.rows)]
    labels = [Formula(f'=IF({cell}="","",{cell})') for cell in cells]
    matrix = sheet.frame(labels, labels)
    sheet.make_room(matrix.header, 2)
    for i, cell in enumerate(cells):
        sheet.fill(matrix[i, i], [[Formula(f'=IF({cell}="","",1)')]], AMOUNT)
        if i:
            row = below[i - 1] if i <= len(below) else [None] * i
            sheet.fill_inputs(matrix[i, :i], [row], rules.CORRELATION, AMOUNT)
    count = f"COUNTA({names})"
    sheet.book.checks.require(
        matrix,
        f"COUNT({matrix})={count}*({count}+1)/2",
        f"{sheet.name}: give one correlation for each pair of names, and clear those of names "
        "that are gone.",
        "Each pair has a correlation",
    )
    return sheet.book.define(name, matrix.grown(up=1, left=1))
