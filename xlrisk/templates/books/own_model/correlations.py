"""Correlations by pairs of names, the matrix that they make, and its repair."""

from xlrisk.templates.books.own_model.inputs import FIXED, Listed
from xlrisk.templates.books.own_model.model import Columns
from xlrisk.templates.books.own_model.parts import INPUTS, forbid_rows, offer, tests_heading
from xlrisk.templates.kit import Book, Content, Formula, Ref, Sheet, rules, styles

PAIRS = INPUTS * (INPUTS - 1) // 2
EXAMPLE: list[list[Content]] = [
    ["Premium", "Loss ratio", -0.3],
    ["Premium", "Expense ratio", -0.4],
    ["Loss ratio", "Storm loss", 0.2],
]
# A repair that is smaller than this is rounding.
_UNCHANGED = "1E-9"
_MATRIX_COLUMN = 4


def add_sheet(book: Book) -> Sheet:
    purpose = "Which inputs move together."
    widths = [26, 22, 12, 3, 22, *[17] * INPUTS]
    return book.sheet("Correlations", "Correlations", purpose, widths)


def write(sheet: Sheet, workings: Sheet, listed: Listed, columns: Columns) -> Ref:
    """Returns the matrix to simulate with, in the order of Model's columns."""
    sheet.heading("Settings")
    copulas = rules.suggestion("normal or student(dof)", "normal", "student(4)", "student(10)")
    note = "Under a Student copula extremes come together more often, even with no correlation."
    sheet.input("Copula", "copula", "normal", copulas, note=note)
    note = "Some correlations cannot all hold at once. With yes, the nearest that can are used."
    repair = sheet.input(
        "Use the nearest", "use_nearest", "no", rules.choice("no", "yes"), note=note
    )
    sheet.heading(
        "The pairs",
        "A pair that is not listed, or whose number is blank, has no correlation. These are the "
        "copula's correlations: under the normal copula, each is within 0.02 of the pair's rank "
        "correlation.",
    )
    top = sheet.row
    pairs = _pairs(sheet, listed)
    _check(workings, listed, pairs)
    given = _matrix(workings, columns, pairs)
    workings.heading("The nearest correlations that can all hold")
    nearest = workings.frame(INPUTS, INPUTS, name="nearest_correlations", column=1)
    workings.fill_array(nearest, f"=CORR_NEAREST({given})", styles.decimals(3))
    change = workings.frame(["The largest change"], 1, name="largest_repair")
    workings.fill_array(change, f"=MAX(ABS({nearest}-{given}))", styles.decimals(3))

    end, sheet.row = sheet.row, top
    shown = _show(sheet, columns, given, nearest)
    sheet.row = end
    moved = f'" (the largest change is "&FIXED({change},3)&")"'
    impossible = f'"Correlations!{pairs.local}: these correlations cannot all hold at once. "'
    checks, is_possible = sheet.book.checks, f"{change}<{_UNCHANGED}"
    fix = (
        f'"The nearest that can are in {shown.local}"&{moved}&". Change yours towards them, or '
        f'set {repair.local} (Use the nearest) to yes."'
    )
    label = "The correlations can all hold"
    is_usable = f'OR({is_possible},{repair}="yes")'
    checks.require(pairs, is_usable, Formula(f"={impossible}&{fix}"), label)
    used = f'"The figures use the nearest that can, in {shown.local}"&{moved}&"."'
    checks.warn(pairs, is_possible, Formula(f"={impossible}&{used}"), label)
    used_matrix = "used_correlations"
    sheet.book.define_formula(used_matrix, f'=IF({repair}="yes",{nearest},{given})')
    return given.named(used_matrix)


def _pairs(sheet: Sheet, listed: Listed) -> Ref:
    table = sheet.frame(PAIRS, ["One input", "The other", "Correlation"], name="pairs")
    sheet.write(table.header[0, 1], "The other", styles.HEADER | styles.LEFT)
    rows = EXAMPLE + [[None] * 3] * (PAIRS - len(EXAMPLE))
    sheet.fill(table[:, :2], [row[:2] for row in rows], styles.TEXT, styles.INPUT)
    offer(sheet, table[:, :2], listed.names)
    numbers = [row[2:] for row in rows]
    sheet.fill_inputs(table[:, 2], numbers, rules.CORRELATION, "0.00#")
    return table


def _check(workings: Sheet, listed: Listed, pairs: Ref) -> None:
    define = workings.book.define
    one, other = (
        f"TRIM({define(n, pairs[:, j])})" for j, n in enumerate(("pair_one", "pair_other"))
    )
    numbers = define("pair_correlation", pairs[:, 2])
    stated = f"ISNUMBER({numbers})"
    is_random = f'(TRIM({listed.names})<>"")*(TRIM({listed.distributions})<>"{FIXED}")'
    tests_heading(workings, "the correlations")
    fault = f'IF({stated},ABS({numbers})>1,IFERROR({numbers}<>"",TRUE))'
    fix = "give a correlation from -1 to 1, or clear the cell."
    forbid_rows(workings, "Correlations are from -1 to 1", numbers, fault, fix)
    for j, name in enumerate((one, other)):
        known = f"MMULT(--({name}=TRANSPOSE(TRIM({listed.names}))),{is_random})"
        fix = "choose an input that is on Inputs and is not fixed, or clear this row."
        label = f"The {('first', 'second')[j]} of a pair is a random input"
        forbid_rows(workings, label, pairs[:, j], f"{stated}*({known}=0)", fix)
    fix = "choose two different inputs."
    forbid_rows(workings, "A pair has two inputs", pairs[:, :2], f"{stated}*({one}={other})", fix)
    key, reverse = f'{one}&"|"&{other}', f'{other}&"|"&{one}'
    same = f"({key}=TRANSPOSE({key}))+({reverse}=TRANSPOSE({key}))"
    # Too long for one array formula, unless it has a name.
    workings.book.define_formula("same_pairs", f"={same}")
    fault = f"{stated}*(MMULT(same_pairs,--{stated})>1)"
    fix = "this pair is listed twice. Clear one of its rows."
    forbid_rows(workings, "Each pair is listed once", pairs[:, :2], fault, fix)


def _matrix(workings: Sheet, columns: Columns, pairs: Ref) -> Ref:
    names = columns.names
    workings.heading("The listed correlations, in the order of Model's columns")
    listed = workings.frame(INPUTS, INPUTS, column=1)
    one = f"({names}=TRANSPOSE(TRIM(pair_one)))*{columns.is_random}"
    other = (
        f"(TRIM(pair_other)=TRANSPOSE({names}))*IF(ISNUMBER(pair_correlation),pair_correlation,0)"
    )
    workings.fill_array(listed, f"=MMULT({one},{other})", styles.decimals(3))
    workings.heading("The same, both ways round, with 1 on the diagonal")
    given = workings.frame(INPUTS, INPUTS, name="given_correlations", column=1)
    diagonal = f"(ROW({names})=TRANSPOSE(ROW({names})))"
    workings.fill_array(given, f"={listed}+TRANSPOSE({listed})+{diagonal}", styles.decimals(3))
    return given


def _show(sheet: Sheet, columns: Columns, given: Ref, nearest: Ref) -> Ref:
    """The matrix with its names, which is the repaired one where they cannot all hold."""
    span = sheet.take(1, 6, _MATRIX_COLUMN)
    title = (
        f'=IF(largest_repair<{_UNCHANGED},"The matrix that your pairs make",'
        '"The nearest matrix that can hold, with its changes in amber")'
    )
    sheet.write_across(span, Formula(title), styles.HEADER | styles.LEFT, lines=1)
    labels = [Formula(f"={columns.names[i, 0]}") for i in range(INPUTS)]
    body = sheet.take(INPUTS + 1, INPUTS, _MATRIX_COLUMN + 1)[1:, :]
    label_style = styles.PLAIN | styles.SHRINK | {"bold": True, "font_color": styles.NAVY}
    sheet.fill(body.header, [labels], style=label_style)
    sheet.fill(body.labels, [[label] for label in labels], style=label_style | styles.LEFT)
    both = f"{columns.is_random}*TRANSPOSE({columns.is_random})"
    sheet.fill_array(body, f'=IF({both},{nearest},"")', styles.decimals(3), styles.PLAIN)
    cell = body[0, 0]
    place = f"ROW({cell.local})-ROW({cell})+1,COLUMN({cell.local})-COLUMN({cell})+1"
    sheet.highlight(body, f"=ABS({cell.local}-INDEX({given},{place}))>=0.0005", styles.WARNING)
    return body
