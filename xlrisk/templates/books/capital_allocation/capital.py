"""The capital from one source of scenarios: in total with its limits, and by line."""

from dataclasses import dataclass

from xlrisk.templates.books.capital_allocation.inputs import MAX_LINES, Source
from xlrisk.templates.books.capital_allocation.model import Lines
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, literal, styles

CURVE_POINTS = 30
# SCENARIO_ERROR_TABLE needs the first; under the second, the figures are rough.
FEWEST_IN_TAIL, ENOUGH_IN_TAIL = 5, 20
TOTALS = ("Mean loss", "VaR", "ES", "Capital")
COLUMNS = (
    "Mean loss",
    "Capital alone",
    "Capital",
    "Lower 95%",
    "Upper 95%",
    "Premium",
    "Expected profit",
    "Return on capital",
)
# Columns of SCENARIO_TABLE and of SCENARIO_ERROR_TABLE.
_MEAN, _VAR_ALONE, _ES_ALONE, _VAR_PART, _ES_PART = range(1, 6)
_LOWER, _UPPER = 3, 4


@dataclass(frozen=True)
class Result:
    """`totals` has a row for each of `TOTALS`: the estimate and its limits. `lines` has `COLUMNS`,
    and ends in a Total row. `curve` has the loss at each chance. All are "" if it is not used."""

    source: Source
    totals: Ref
    lines: Ref
    curve: Ref

    def column(self, heading: str) -> Ref:
        return self.lines[:, COLUMNS.index(heading)]


def add_sheet(book: Book, name: str, origin: str) -> Sheet:
    purpose = f"The capital and each line's part of it, from {origin}."
    widths = [28, *[16] * (len(COLUMNS) - 1), 10, 18]
    return book.sheet(name, f"Capital {name.lower()}", purpose, widths, printed=True)


def write_chances(workings: Sheet) -> Ref:
    """The points of the loss curves: each row's label is its chance, and its body the level."""
    workings.heading(
        "The loss curves", "In equal ratios, from one half to a fifth of the tail's chance."
    )
    steps = (f"{i}/{CURVE_POINTS - 1}" for i in range(CURVE_POINTS))
    chances = [Formula(f"=0.5*(0.4*(1-confidence))^({step})") for step in steps]
    header = ["Level", "From model", "From losses"]
    table = workings.frame(chances, header, "Chance of more", label_fmt=styles.percent(3))
    levels = table[:, 0]
    workings.fill(levels, lambda i, _: Formula(f"=1-{table.labels[i, 0].local}"), styles.percent(3))
    return table


def write(sheet: Sheet, workings: Sheet, source: Source, lines: Lines, curves: Ref) -> Result:
    workings.heading(f"{sheet.name}: the functions' tables")
    used = workings.value("It is used", f"={source.is_used}", name=f"use_{source.name}")
    in_tail = f"={source.count}*(1-confidence)"
    tail = workings.value("Rows in the tail", in_tail, styles.decimals(1))
    arguments = f'{source.scenarios},"loss",confidence'
    # With ES as the measure, a method that cannot share the VaR must not stop the book.
    shared_by = 'IF(measure="VaR",method,"scenario")'
    call = f'=IF({used},SCENARIO_TABLE({arguments},{shared_by}),"")'
    table = workings.table(call, MAX_LINES + 2, 7, styles.AMOUNT, padded=True)
    checks = sheet.book.checks
    checks.hint(table, "Set Share the VaR by on Inputs to triangle.", when="es-match")
    checks.hint(table, "If the rows are events, change Each row is on Inputs.", when="BY_PERIOD")
    checks.hint(table, f"The book holds {MAX_LINES} lines.", when="room")
    checks.hint(table, "The model is on Lines.", when="SIMULATE_COPULA")
    checks.allow_gaps(Ref(workings.name, workings.row + 1, 1, MAX_LINES + 2, 4))
    call = f'=IF(AND({used},{tail}>={FEWEST_IN_TAIL}),SCENARIO_ERROR_TABLE({arguments}),"")'
    errors = workings.table(call, MAX_LINES + 3, 5, styles.AMOUNT, padded=True)
    last = workings.value("Row of the total", f"=MAX(1,COUNT({table[1:, _MEAN]}))")
    curve = curves[:, 1 if source.name == "model" else 2]
    call = f'=IF({used},SCENARIO_VAR({source.scenarios},"loss",{curves[:, 0]}),"")'
    workings.fill_padded(curve, call, styles.AMOUNT)

    few = (
        f'={literal(f"{sheet.name}: only ")}&ROUND({tail},1)&" of the "&{source.count}&" "&'
        f'{source.period}&"s lie in the tail, so the figures are rough. {source.if_too_few}"'
    )
    is_shown = 'source="losses"' if source.name == "losses" else str(used)
    enough = f"OR(NOT({is_shown}),{tail}>={ENOUGH_IN_TAIL}-1E-9)"
    checks.warn(tail, enough, Formula(few), f"{sheet.name}: the tail has enough rows")

    _describe(sheet, source, used, tail)
    totals = _totals(sheet, source, table[1:, :], errors[1:, :], last)
    by_line = _by_line(sheet, source, table[1:, :], errors[1:, :], totals, lines)
    return Result(source, totals, by_line, curve)


def _describe(sheet: Sheet, source: Source, used: Ref, tail: Ref) -> None:
    sheet.row += 1
    basis = (
        f'"For ONE "&UPPER({source.period})&", at "&100*confidence&"%, in "&currency&". From "&'
        f'FIXED({source.count},0)&" "&{source.rows}&"; "&FIXED({tail},0)&" lie in the tail."'
    )
    text = Formula(f'=IF({used},{basis},"Not used: see Work from on Inputs.")')
    sheet.write_across(sheet.banner(), text, styles.PROSE | {"bold": True}, lines=1)


def _number(cell: Ref | str, less: Ref | str = "") -> str:
    return f'IF(ISNUMBER({cell}),{cell}{f"-{less}" if less else ""},"")'


def _totals(sheet: Sheet, source: Source, table: Ref, errors: Ref, last: Ref) -> Ref:
    sheet.heading(
        "The total",
        "The limits show the luck of the draw, not an error in the data or the model. Those of the "
        "capital take the mean as known. A limit is blank where the tail is too thin or too heavy "
        "to give one.",
    )
    labels = [*TOTALS[:-1], Formula('="Capital: "&measure&" less mean"')]
    header = ["Estimate", "Lower 95%", "Upper 95%"]
    totals = sheet.frame(labels, header, name=f"{source.name}_totals", total=True)

    def row(column: int, offset: int) -> list[Formula]:
        limits = (f"INDEX({errors[:, j]},{last}+{offset})" for j in (_LOWER, _UPPER))
        estimate = Formula(f"=INDEX({table[:, column]},{last})")
        return [estimate, *(Formula(f"={_number(limit)}") for limit in limits)]

    chosen = (f'IF(measure="ES",{totals[2, j].local},{totals[1, j].local})' for j in range(3))
    capital = [Formula(f"={_number(figure, totals[0, 0])}") for figure in chosen]
    mean = [row(_MEAN, 0)[0], None, None]
    sheet.fill(totals, [mean, row(_VAR_PART, 1), row(_ES_PART, 0), capital], styles.AMOUNT)
    return totals


def _by_line(
    sheet: Sheet, source: Source, table: Ref, errors: Ref, totals: Ref, lines: Lines
) -> Ref:
    sheet.heading(
        "By line",
        "Each capital is above its mean. The lines' capitals add up to the total, by Euler's rule, "
        "and have limits when the measure is ES. The return is the premium less the mean loss, "
        "over the capital. It needs a premium on Lines, and rows that are years.",
    )
    # Simulated columns are numbered, in the order of the lines.
    named = f'=IF(ISNUMBER({{0}}),INDEX({lines.names},{{0}}),{{0}})&""'
    label = named if source is lines.source else '={0}&""'
    labels = [Formula(label.format(table[i, 0])) for i in range(table.rows)]
    sheet.frame(0, ["Line", *COLUMNS, None])
    body = sheet.book.define(f"{source.name}_by_line", sheet.take(table.rows, len(COLUMNS), 1))
    sheet.fill(body.labels, [[text] for text in labels], styles.TEXT, styles.PLAIN | styles.SHRINK)
    sheet.make_room(body.header, 2)

    def cell(i: int, j: int) -> Formula:
        name, mean, _, capital, _, _, premium, profit = (
            body.grown(left=1)[i, k].local for k in range(len(COLUMNS))
        )
        alone, part = (
            f'IF(measure="ES",{table[i, es]},{table[i, var]})-{mean}'
            for es, var in ((_ES_ALONE, _VAR_ALONE), (_ES_PART, _VAR_PART))
        )
        limits = (
            f'IF({name}="Total",{of_total},IF(measure="ES",{_number(of_line, mean)},""))'
            for of_total, of_line in (
                (totals[-1, 1], errors[i, _LOWER]),
                (totals[-1, 2], errors[i, _UPPER]),
            )
        )
        value = (
            str(table[i, _MEAN]),
            alone,
            part,
            *limits,
            f'IF({source.period}="year",{_premium(body, i, lines)},"")',
            _number(premium, mean),
            f'IF(AND(ISNUMBER({profit}),{capital}>0),{profit}/{capital},"")',
        )[j]
        return Formula(f'=IF({name}="","",{value})')

    formats = [*[styles.AMOUNT] * (len(COLUMNS) - 1), styles.PERCENT_BEFORE_BAR]
    sheet.fill(body, cell, formats, styles.PLAIN)
    sheet.highlight(body.grown(left=1), f'=${body.labels[0, 0].local}="Total"', styles.TOTAL)
    sheet.bars(body.grown(right=1)[:, -1], body[:, 2], body.labels)
    priced = f"COUNT({body[:, 5]})"
    sheet.book.checks.warn(
        lines.premiums,
        f"OR({priced}=0,{priced}=COUNT({body[:, 0]}))",
        f"{sheet.name}: some lines have no premium, so the total has no return. Give each its "
        f"premium in {lines.premiums.sheet}!{lines.premiums.local}, under the same name.",
        f"{sheet.name}: all lines have a premium, or none",
    )
    return body


def _premium(body: Ref, i: int, lines: Lines) -> str:
    """A line's own, or in the Total row the sum of those above, if none is missing."""
    name = body.labels[i, 0].local
    found = f"INDEX({lines.premiums},MATCH({name},{lines.names},0))"
    own = _number(found)
    if not i:
        return own
    above = body[:i, COLUMNS.index("Premium")].local
    return f'IF({name}="Total",IF(COUNT({above})={i},SUM({above}),""),{own})'
