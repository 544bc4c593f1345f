"""The Checks sheet: a row for each check, the tests of the program, and the status they give."""

from collections.abc import Sequence

from xlrisk.templates.kit import checks, styles
from xlrisk.templates.kit.checks import Check, Hint
from xlrisk.templates.kit.refs import Formula, Ref, literal
from xlrisk.templates.kit.sheet import BareBook, Sheet

_ERRORS = "|#VALUE!|#DIV/0!|#REF!|#NUM!|#NAME?|#NULL!|"


def write_checks(book: BareBook, guards_blanks: bool) -> None:
    """A book that `guards_blanks` gives no function an empty cell in a program that sends 0."""
    purpose = (
        "What the status line looks at. It is red for the first check that fails, or else amber "
        "for the first warning."
    )
    sheet = book.appendix("Checks", purpose, [46, 24, 9, 60, 40])
    sheet.row += 1
    outcome = sheet.frame(["Status", "Colour"], 1)
    status = book.define(checks.STATUS, outcome[0, 0])
    colour = book.define(checks.STATUS_COLOUR, outcome[1, 0])
    running, blanks = _test_the_program(sheet, guards_blanks)
    required: list[Check] = [running]
    warnings: list[Check] = []
    (warnings if guards_blanks else required).append(blanks)

    failure = _table(sheet, "Checks", "First failure", required + book.checks.required)
    warning = _table(sheet, "Warnings", "First warning", book.checks.warnings + warnings)
    for cell, red, amber, green in (
        (status, failure, f'"Warning. "&{warning}', '"OK"'),
        (colour, '"red"', '"amber"', '"green"'),
    ):
        formula = f'=IF({failure}<>"",{red},IF({warning}<>"",{amber},{green}))'
        sheet.write(cell, Formula(formula), styles.LABEL)


def _test_the_program(sheet: Sheet, guards_blanks: bool) -> tuple[Check, Check]:
    book = sheet.book
    sheet.heading(
        "This spreadsheet program",
        "xlrisk is given a 1 and an empty cell, and must hand back the same. Leave it empty.",
    )
    probe = sheet.frame(["Given", "Handed back"], 2)
    given, back = probe[0, :], probe[1, :]
    sheet.write(given[0, 0], 1, styles.LABEL)
    # Two cells, as LibreOffice sends a single empty one as 0. An array formula, as LibreOffice
    # recalculates those on opening even where xlrisk is missing.
    sheet.write_array(back, f"=XLRISK_PAD(1,2,{given})", styles.LABEL)
    first = book.define(checks.PROBE, back[0, 0])
    arrives = f'=IFERROR({back[0, 1]}&""="",TRUE)'
    blanks = sheet.value("Empty cells arrive empty", arrives, styles.TEXT, checks.BLANKS_ARRIVE)
    book.define_formula(checks.ERROR_TEXTS, f'="{_ERRORS}#N/A|"')
    book.define_formula(checks.ERROR_TEXTS_BUT_NA, f'="{_ERRORS}"')
    advice = (
        "This book passes it none, so its figures hold; take care in formulas of your own."
        if guards_blanks
        else "Figures that rest on one are wrong: update Excel, or use Excel on the web."
    )
    return (
        Check("xlrisk is running", first, f"ISNUMBER({first})", literal(checks.NOT_RUNNING)),
        Check("Empty cells", blanks, str(blanks), literal(f"{checks.ZERO_FOR_BLANK} {advice}")),
    )


def _table(sheet: Sheet, heading: str, label: str, listed: Sequence[Check]) -> Ref:
    """Returns the cell with the first message, which is "" if there is none."""
    sheet.heading(heading)
    first = sheet.frame([label], 1)
    if not listed:
        sheet.write(first, Formula('=""'), styles.LABEL)
        return first
    header = ["Where", "Fails", "Message", "What may help"]
    table = sheet.frame([check.label for check in listed], header, "Check", header_fmt=styles.TEXT)
    for i, check in enumerate(listed):
        fails, message = table[i, 1].local, table[i, 2].local
        hints = [hint for hint in sheet.book.checks.hints if hint.block.contains(check.place)]
        cells = (
            f"{check.place.sheet}!{check.place.local}",
            Formula(f"=IF(IFERROR({check.passes},FALSE),0,1)"),
            Formula(f'=IF({fails}=0,"OK",{check.message})'),
            _help(hints, fails, message),
        )
        for j, content in enumerate(cells):
            sheet.write(table[i, j], content, styles.LABEL)
    style = styles.BAD if heading == "Checks" else styles.WARNING
    sheet.highlight(table, f"=${table[0, 1].local}=1", style)
    message, hint = (f"INDEX({table[:, j]},MATCH(1,{table[:, 1]},0))" for j in (2, 3))
    # A message that is itself an error must not hide the failure.
    text = f'IFERROR({message}&{hint},"See the Checks sheet.")'
    sheet.write(first, Formula(f'=IF(SUM({table[:, 1]})=0,"",{text})'), styles.LABEL)
    return first


def _help(hints: Sequence[Hint], fails: str, message: str) -> Formula | None:
    if not hints:
        return None
    parts = (
        f'IF(ISNUMBER(SEARCH({literal(hint.when)},{message})),{literal(f" {hint.text}")},"")'
        if hint.when
        else literal(f" {hint.text}")
        for hint in hints
    )
    return Formula(f'=IF({fails}=0,"",IF(RIGHT({message})=".","",".")&{"&".join(parts)})')
