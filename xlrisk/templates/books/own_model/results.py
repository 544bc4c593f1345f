"""The risk figures with their sampling error, the percentiles, and what drives the result."""

from dataclasses import dataclass

from xlrisk.templates.books.own_model import tornado
from xlrisk.templates.books.own_model.model import Columns
from xlrisk.templates.books.own_model.parts import (
    ANY_SIZE,
    INPUTS,
    without_decimals_if_large,
)
from xlrisk.templates.kit import Axis, Book, Content, Formula, Ref, Series, Sheet, chart, styles
from xlrisk.templates.kit.sheet import BareBook
from xlrisk.templates.kit.units import summary_workings

ERROR_HEADER = ["Estimate", "Standard error", "Lower 95%", "Upper 95%"]
LEVELS = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)
# SCENARIO_ERROR_TABLE needs the first in the tail, and a figure is shaky with under the second.
_LEAST_TAIL, _THIN_TAIL = 5, 20
_Z = "NORMSINV(0.975)"


@dataclass(frozen=True)
class Figures:
    """`risk` has a row for the VaR and one for the ES, and `chance` one, under `ERROR_HEADER`.
    `drivers` has a row a column of Model: its name, two mean results and their swing."""

    risk: Ref
    chance: Ref
    mean: Ref
    percentiles: Ref
    drivers: Ref
    losses: Ref


def add_sheet(book: Book) -> Sheet:
    purpose = "The model as it was simulated, and its figures in full."
    return book.sheet("Results", "Results", purpose, [28, 8, *[15.5] * 5], printed=True)


def write(sheet: Sheet, workings: Sheet, columns: Columns) -> Figures:
    losses = _losses(sheet.book, columns.draws.rows)
    _assumptions(sheet, columns)
    risk, chance = _risk(sheet, workings)
    sheet.heading("The spread of the result")
    labels = ["Mean", "Standard deviation", "Smallest", "Largest"]
    moments = _frame(sheet, labels, ["Result"], "Figure", "moments")
    functions = ("AVERAGE", "STDEV", "MIN", "MAX")
    sheet.fill(moments, [[Formula(f"={name}(results)")] for name in functions], styles.AMOUNT)
    percentiles = _percentiles(sheet, moments)
    drivers = tornado.means(workings, columns, moments[0, 0])
    return Figures(risk, chance, moments[0, 0], percentiles, drivers, losses)


def _frame(sheet: Sheet, labels: list[str], header: list[str], corner: str, name: str) -> Ref:
    """A table that passes over the narrow second column."""
    body = sheet.frame(labels, [None, *header], corner)
    sheet.fill(body[:, 0], [[None]] * body.rows)
    return sheet.book.define(name, body[:, 1:])


def _losses(book: BareBook, room: int) -> Ref:
    sheet = book.sheet("Losses", "Losses", "Each scenario's result, as a loss.", [28, 16, 50])
    sheet.value("A result times this is a loss", '=IF(result_is="loss",1,-1)', name="loss_sign")
    sheet.row += 1
    cells = sheet.frame(room, ["Loss"], column=1)
    formula = f'=IF(ROW({cells})-ROW({cells.header})<=scenarios,loss_sign*formulas,"")'
    sheet.fill_array(cells, formula, styles.AMOUNT, styles.PLAIN)
    end = f"INDEX({cells},{book.names['scenarios'].address})"
    book.define_formula("losses", f"=IF(results_usable,{cells[0, 0]}:{end},NA())")
    # Not held back as well: LibreOffice would recalculate its calls even where xlrisk is missing.
    book.define_formula("loss_table", f"={cells.header}:{end}")
    return cells.named("losses")


def _assumptions(sheet: Sheet, columns: Columns) -> None:
    sheet.heading("The model")
    line = sheet.take(1, len(sheet.widths))
    sheet.write(line[0, 0], Formula('="The "&result_is&", in the first scenario"'), styles.PROSE)
    sheet.write_across(line[0, 1:], Formula('=first_formula&""'), styles.PROSE, lines=2)
    settings = (
        '="Copula: "&copula&". Correlated pairs: "&COUNT(pair_correlation)&". Scenarios: "&'
        'FIXED(scenarios,0)&". Seed: "&seed&"."'
    )
    sheet.write_across(sheet.banner(), Formula(settings), styles.NOTE, lines=1.3)
    header = ["Input", "Column", "Distribution", None, None, None, "Mean drawn"]
    table = sheet.frame(INPUTS, header)
    sheet.write(table.header[0, 2], header[2], styles.HEADER | styles.LEFT | {"indent": 1})
    left = styles.PLAIN | styles.LEFT | styles.SHRINK
    for i in range(INPUTS):
        shown = (
            Formula(f'=IF({columns.places[i, 0]}=0,"",{source})')
            for source in (
                columns.names[i, 0],
                columns.letters[i, 0],
                columns.stated[i, 0],
                f"AVERAGE({columns.drawn(i)})",
            )
        )
        sheet.write(table[i, 0], next(shown), left)
        sheet.write(table[i, 1], next(shown), styles.PLAIN)
        sheet.write_across(table[i, 2:6], next(shown), left | {"indent": 1}, lines=1)
        sheet.fill(table[i, 6], [[next(shown)]], ANY_SIZE, styles.PLAIN)
    without_decimals_if_large(sheet, table[:, 6])


def _risk(sheet: Sheet, workings: Sheet) -> tuple[Ref, Ref]:
    checks = sheet.book.checks
    sheet.heading(
        "The risk, and its sampling error",
        "The VaR and ES are losses, counted from a result of 0. The limits cover the luck of the "
        "draw, not an error in the model; four times the scenarios make them half as wide. Under a "
        "very heavy tail the ES has no standard error, and may have no upper limit.",
    )
    labels = ["VaR", "ES", "Chance above the target"]
    table = _frame(sheet, labels, ERROR_HEADER, "Figure", "risk_figures")
    risk, chance = table[:2, :], table[2, :]
    workings.heading("The VaR and ES, and their sampling error")
    for i, measure in enumerate(labels[:2]):
        call = f'=SCENARIO_{measure.upper()}(loss_table,"loss",confidence)'
        found = workings.value(measure, call, styles.AMOUNT)
        sheet.fill(risk[i, 0], [[Formula(f"=IF(results_usable,{found},NA())")]], styles.AMOUNT)

    errors = workings.take(4, 5)
    tail = "ROUND(scenarios*(1-confidence),6)"
    call = 'SCENARIO_ERROR_TABLE(loss_table,"loss",confidence)'
    checks.allow_gaps(errors)
    formats = [styles.TEXT, styles.AMOUNT]
    workings.fill_array(
        errors, f'=IF(results_usable*{tail}<{_LEAST_TAIL},"",{call})', formats, headed=True
    )

    def error(i: int, j: int) -> Formula:
        source = errors[-1 - i, j + 2]
        return Formula(f'=IF(ISNUMBER({source}),{source},"none")')

    sheet.fill(risk[:, 1:], error, styles.AMOUNT)
    more = "Fill the formula on Model further down, or lower the confidence level on Inputs."
    message = f"The VaR and ES rest on fewer than {_THIN_TAIL} scenarios. {more}"
    checks.warn(risk, f"{tail}>={_THIN_TAIL}", message, "The tail has enough scenarios")
    message = (
        "The worst losses are so far apart that the ES has no upper limit, and may be infinite. "
        "Fill the formula on Model further down, or cap the input that has the heaviest tail."
    )
    checks.warn(risk, f"ISNUMBER({risk[1, 3]})", message, "The ES has an upper limit")
    _chance(sheet, chance)
    _error_bars(sheet, risk)
    return risk, chance


def _chance(sheet: Sheet, row: Ref) -> None:
    """With Wilson's limits, which hold even if no scenario passes the target."""
    share, error = row[0, 0].local, row[0, 1].local
    pull = f"{_Z}^2/scenarios"
    half = f"{_Z}*SQRT({error}^2+{pull}/scenarios/4)"
    formulas = [
        "SUMPRODUCT(--(results>target))/scenarios",
        f"SQRT({share}*(1-{share})/scenarios)",
        f"MAX(0,({share}+{pull}/2-{half})/(1+{pull}))",
        f"MIN(1,({share}+{pull}/2+{half})/(1+{pull}))",
    ]
    sheet.fill(row, [[Formula(f"={formula}") for formula in formulas]], styles.percent(2))


def _error_bars(sheet: Sheet, risk: Ref) -> None:
    page = summary_workings(sheet.book)
    series = []
    for i, name in enumerate(("VaR", "ES")):
        page.heading(f"Results: the error bar of the {name}")
        bar = page.frame(["Lower 95%", "Estimate", "Upper 95%"], ["Loss", "Height"])
        cells: list[list[Content]] = [[Formula(f"={risk[i, j]}"), 2 - i] for j in (2, 0, 3)]
        page.fill(bar, cells, [styles.AMOUNT, styles.INTEGER])
        colour = (1, 3)[i]
        series += [
            Series(name, bar[1, 0], bar[1, 1], "points", colour=colour),
            Series(f"Limits of the {name}", bar[:, 0], bar[:, 1], "curve", colour=colour),
        ]
    sheet.row += 1
    heights = Axis(options={"min": 0, "max": 3, "visible": False, "major_gridlines": {}})
    losses = Axis("Loss", styles.AMOUNT)
    room = sheet.take(9, len(sheet.widths))
    chart(sheet, "The VaR and ES with their 95% limits", series, losses, heights, room)


def _percentiles(sheet: Sheet, beside: Ref) -> Ref:
    """Ranked as losses, so that the VaR is one of them."""
    sheet.row = beside.row - 1
    table = sheet.frame(
        LEVELS, ["Result"], "Percentile", name="percentiles", column=4, label_fmt="0%"
    )
    sheet.write(table.labels.header, "Percentile", styles.HEADER | styles.LEFT)

    def cell(i: int, _: int) -> Formula:
        level = table.labels[i, 0].local
        rank = f"ROUNDUP(ROUND(scenarios*IF(loss_sign=1,{level},1-{level}),6),0)"
        return Formula(f"=loss_sign*SMALL(losses,{rank})")

    sheet.fill(table, cell, styles.AMOUNT)
    return table
