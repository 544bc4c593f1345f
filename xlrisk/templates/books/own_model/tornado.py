"""What drives the result: its mean when each input is in its lowest tenth, and in its highest."""

from xlrisk.templates.books.own_model.model import Columns
from xlrisk.templates.books.own_model.parts import INPUTS
from xlrisk.templates.kit import Formula, Ref, Sheet, Summary, styles
from xlrisk.templates.kit.ranking import Ranking
from xlrisk.templates.kit.units import summary_workings

_TENTHS = ["Lowest tenth", "Highest tenth"]
# Of each half of the tornado: its range, and its colour.
_HALVES = ((-1.1, 0, styles.SERIES_COLOURS[4]), (0, 1.1, styles.SERIES_COLOURS[0]))


def means(workings: Sheet, columns: Columns, mean: Ref) -> Ref:
    """The swing takes in the overall mean, for an input whose two ends both raise the result."""
    workings.heading("The mean result when an input is low, and when it is high")
    letters = [Formula(f"={columns.letters[i, 0]}") for i in range(INPUTS)]
    whole = workings.frame(letters, ["Input", *_TENTHS, "Swing"], "Column", name="tornado")
    workings.fill(whole[:, 0], lambda i, _: Formula(f"={columns.names[i, 0]}"))
    table = whole[:, 1:]
    for i in range(INPUTS):
        drawn, random = columns.drawn(i), columns.is_random[i, 0]
        for j, (sign, edge) in enumerate((("<=", "SMALL"), (">=", "LARGE"))):
            tenth = f"{drawn}{sign}{edge}({drawn},INT(scenarios/10))"
            # LibreOffice recalculates on opening an array formula and all that uses `results`, so
            # without xlrisk either would lose this figure. Unusable results still fail the swing.
            average = f"SUMPRODUCT(({tenth})*filled_formulas)/SUMPRODUCT(--({tenth}))"
            workings.fill(table[i, j], [[Formula(f'=IF({random},{average},"")')]], styles.AMOUNT)
        ends = f"{table[i, :2].local},{mean}"
        swing = Formula(f'=IF({random},MAX({ends})-MIN({ends}),"")')
        workings.fill(table[i, 2], [[swing]], styles.AMOUNT)
    return whole


def draw(summary: Summary, table: Ref, mean: Ref) -> None:
    """In bars within the cells, which leave no empty slots."""
    workings = summary_workings(summary.book)
    # Known by their letters, as an input that is named Total would not be ranked.
    ranking = Ranking.of(workings, "Summary: the inputs by effect", table.labels, table[:, 3])
    workings.row += 1
    header = ["Input", *_TENTHS, "Below the mean", "Above the mean"]
    ranked = workings.frame(INPUTS, header)

    def cell(i: int, j: int) -> Formula:
        if j < 3:
            return ranking.entry(table[:, j], i)
        side = ("MIN", "MAX")[j - 3]
        away = f"{side}({ranked[i, 1:3].local},{mean})-{mean}"
        return Formula(f'=IF({ranked[i, 0].local}="","",{away})')

    workings.fill(ranked, cell, [styles.TEXT, styles.AMOUNT])
    reach = f"=MAX(MAX({ranked[:, 3:]}),-MIN({ranked[:, 3:]}))"
    longest = workings.value("The longest bar", reach, styles.AMOUNT)

    summary.heading("What drives the result")
    note = (
        '="The mean "&result_is&" in the scenarios where an input is in its lowest tenth, and in '
        "its highest. The bars show how far these lie from the overall mean. They include the "
        'effect of correlated inputs, and a very short one may be sampling error alone."'
    )
    summary.write_across(summary.banner(), Formula(note), styles.NOTE, lines=2)
    body = summary.frame(INPUTS, ["Input", *_TENTHS, *[None] * 4])
    for j, (text, side) in enumerate((("Below the mean", "right"), ("Above the mean", "left"))):
        style = styles.HEADER | {"align": side, "indent": 1}
        summary.write_across(body.header[0, 3 + 2 * j : 5 + 2 * j], text, style, lines=1)
    label_style = styles.PLAIN | styles.LEFT | styles.SHRINK
    summary.fill(body[:, 0], lambda i, _: Formula(f"={ranked[i, 0]}"), style=label_style)

    def divided(source: Ref, divisor: Ref | str) -> Formula:
        return Formula(f'=IF(ISNUMBER({source}),{source}/{divisor},"")')

    summary.fill(
        body[:, 1:3],
        lambda i, j: divided(ranked[i, j + 1], "unit_size"),
        styles.AMOUNT,
        styles.PLAIN,
    )
    for j, (low, high, colour) in enumerate(_HALVES):
        half = body[:, 3 + 2 * j : 5 + 2 * j]
        for i in range(half.rows):
            share = divided(ranked[i, 3 + j], f"MAX({longest},1E-300)")
            summary.write_across(half[i, :], share, {"num_format": styles.HIDDEN}, lines=1)
        ends = {"min_type": "num", "min_value": low, "max_type": "num", "max_value": high}
        colours = {"bar_color": colour, "bar_negative_color": colour}
        summary.worksheet.conditional_format(*half[:, 0].corners, styles.DATA_BAR | ends | colours)
