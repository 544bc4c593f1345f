"""The user's column of formulas, and the tests that it is one formula with a number in each row."""

from xlrisk.templates.books.own_model.model import Columns
from xlrisk.templates.books.own_model.parts import forbid_rows, letter_of
from xlrisk.templates.kit import Formula, Ref, Sheet, styles

EXAMPLE = "=B{0}*(1-C{0}-D{0})-E{0}+MIN(MAX(E{0}-F{0},0),G{0})+H{0}*I{0}"
# The rows whose formula is compared with the last row's: those on the first screen, where one is
# edited, and others at even steps. FORMULATEXT takes one cell at a time.
_TOP_ROWS, _SPREAD_ROWS = 30, 20
_FILL = "fill it down over all the others."


def write(sheet: Sheet, workings: Sheet, columns: Columns, rows: int) -> None:
    """Fills `rows` with the example. Defines `scenarios`, which is their count, and `results`,
    which is #N/A while a test fails."""
    book, checks = sheet.book, sheet.book.checks
    cells = book.define("formulas", columns.draws.labels)
    _write_example(sheet, cells, rows)
    workings.heading("The formula on Model")
    count = workings.frame(["Scenarios, down to its last row"], 1, name="scenarios")
    last = f"=MAX(1,IF(ISBLANK({cells}),0,ROW({cells})-ROW({cells[0, 0]})+1))"
    workings.fill_array(count, last, styles.INTEGER)
    book.define_formula("filled_formulas", f"={cells[0, 0]}:INDEX({cells.address},{count.address})")
    filled = cells.named("filled_formulas")
    text = f'=IFERROR(FORMULATEXT({cells[0, 0]}),"")'
    first = workings.value("In the first row", text, styles.TEXT, "first_formula")

    earlier = len(checks.required)
    message = f"Model!{cells[0, 0].local}: write your formula here, and fill it down."
    checks.require(cells, f'{first}<>""', message, "The first row has a formula")
    _check_sameness(workings, cells, count)
    _check_columns(workings, columns)
    _check_values(workings, cells, filled, count)
    own = checks.required[earlier:]
    workings.heading("The formula passes these tests")
    passed = workings.frame([check.label for check in own], 1)
    workings.fill(passed, [[Formula(f"=IFERROR({check.passes},FALSE)")] for check in own])
    usable = workings.value("The results can be used", f"=AND({passed})", name="results_usable")
    book.define_formula("results", f"=IF({usable},{filled},NA())")


def _write_example(sheet: Sheet, cells: Ref, rows: int) -> None:
    def cell(i: int, _: int) -> Formula | None:
        return Formula(EXAMPLE.format(cells.row + i + 1)) if i < rows else None

    sheet.fill(cells, cell, styles.AMOUNT, styles.INPUT)


def _check_sameness(workings: Sheet, cells: Ref, count: Ref) -> None:
    """Copies of a formula differ only by their row's number. The last row's is replaced in both
    texts, so that a constant with the same digits makes no difference."""
    top = f"ROW({cells[0, 0]})"
    text = f'=IFERROR(FORMULATEXT(INDEX({cells},{count})),"")'
    last = workings.value("In the last row", text, styles.TEXT, "last_formula")
    end = workings.value("The last row", f"={top}+{count}-1", name="last_row")
    workings.row += 1
    sample = workings.frame(_TOP_ROWS + _SPREAD_ROWS, ["Scenario", "Row", "Same as the last"])

    def cell(i: int, j: int) -> Formula:
        scenario, row = sample[i, 0].local, sample[i, 1].local
        spread = f"ROUNDUP({count}*{i - _TOP_ROWS + 1}/{_SPREAD_ROWS + 1},0)"
        own = f'IFERROR(FORMULATEXT(INDEX({cells},{scenario})),"")'
        formula = (
            f"MIN({i + 1},{count})" if i < _TOP_ROWS else spread,
            f"{top}+{scenario}-1",
            f"EXACT(SUBSTITUTE({own},{end},{row}),SUBSTITUTE({last},{end},{row}))",
        )[j]
        return Formula(f"={formula}")

    workings.fill(sample, cell)
    workings.row += 1
    forbid_rows(
        workings,
        "Each row has a formula",
        cells.named("filled_formulas"),
        "1-ISFORMULA(filled_formulas)",
        f"this row is empty, or holds a typed value. Take the formula in {cells[0, 0].local} and "
        f"{_FILL}",
    )
    column, same = letter_of(cells), sample[:, 2]
    message = (
        f'="Model!{column}"&INDEX({sample[:, 1]},MATCH(FALSE,{same},0))&" has another formula than '
        f'{column}"&{end}&". Put the right one in {cells[0, 0].local} and {_FILL} It may use only '
        'its own row, and cells that are held with $."'
    )
    workings.book.checks.require(cells, f"AND({same})", Formula(message), "It is filled down")


def _check_columns(workings: Sheet, columns: Columns) -> None:
    """By the formula's text, as IFERROR or a branch that is seldom taken hides an unused column."""
    row, checks, letters = columns.draws.row + 1, workings.book.checks, columns.letters
    place = f"Model!{columns.draws.labels[0, 0].local}"
    # A ! then stands before each cell of another sheet, and before the end of each range there.
    marked = (
        f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(first_formula,"${row}:$","${row},"),":$","!"),"!$","!")'
    )
    text = workings.value("With other sheets' cells marked", f"={marked}", styles.TEXT)
    with_dollar = f'ISNUMBER(FIND({letters}&"${row}",SUBSTITUTE({text},"!"&{letters},"")))'
    used = f"({with_dollar}+ISNUMBER(FIND({letters}&last_row,last_formula))>0)"
    lost = columns.first(
        workings, "A column that it uses, with no input", f"{used}*({columns.places}=0)"
    )
    message = (
        f'="{place}: the formula uses column "&{lost}&", which has no input. Choose a name from '
        f'Inputs in "&{lost}&"{row - 1}, or take the column out of the formula and fill it down."'
    )
    checks.require(columns.draws, f'{lost}=""', Formula(message), "Its columns have inputs")
    is_held = f"{with_dollar}*{columns.is_random}"
    held = columns.first(workings, "A random column whose row it holds with $", is_held)
    message = (
        f'="{place}: "&{held}&"${row} gives every scenario the same draw. Take out the $, and fill '
        'the formula down."'
    )
    checks.warn(columns.draws, f'{held}=""', Formula(message), "Each row uses its own draws")


def _check_values(workings: Sheet, cells: Ref, filled: Ref, count: Ref) -> None:
    checks, column = workings.book.checks, letter_of(cells)
    message = (
        f'="Model!{column}"&({cells.row}+{count})&": the formula stops here. Fill it down to row "&'
        f'({cells.row}+fewest_scenarios)&" or further, or lower Fewest scenarios on Inputs."'
    )
    checks.require(cells, f"{count}>=fewest_scenarios", Formula(message), "It goes far enough")
    fix = (
        "the formula gives an error or a text here, and each scenario needs a number. Look for a "
        "column with no input, a division by 0, or an IF that gives no number."
    )
    forbid_rows(workings, "Each row gives a number", filled, f"1-ISNUMBER({filled})", fix)
    message = (
        f"Model!{cells[0, 0].local}: the result is the same in every scenario. Use a random input "
        "from the formula's own row, with no $ before the row's number."
    )
    checks.require(cells, f"MAX({filled})>MIN({filled})", message, "The result varies")
    beyond = cells.grown(down=1)[-1, 0]
    message = (
        f"Model!{beyond.local}: the formula runs past the {cells.rows:,} scenarios. The rows from "
        "here on are left out; clear them."
    )
    checks.warn(cells, f"ISBLANK({beyond})", message, "The formula stays in its room")
