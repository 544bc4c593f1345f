"""Every function's worked example and a refusal, computed by the user's own spreadsheet program.

Stored values must never make a pass. So every call depends on a cell that the program recomputes
on opening, and the file is saved with that cell FALSE and the verdict NOT CHECKED.
"""

from collections.abc import Sequence

import numpy as np

from xlrisk.cells.values import NOT_AVAILABLE, Block, Cells
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, literal, styles
from xlrisk.udfs.catalogue import FUNCTIONS
from xlrisk.udfs.declaration import Function

FRESH = "=ISNUMBER(NOW())"
NOT_CHECKED = (
    "NOT CHECKED: these are saved values. Enable editing and press Ctrl+Alt+F9 (in LibreOffice, "
    "Ctrl+Shift+F9)."
)
FAILED = "FAIL: xlrisk is missing or faulty here. See the Results sheet, and run xlrisk doctor."
# More rows than some routes through VBA can carry.
LONG = 70_000


def build() -> Book:
    book = Book(
        "Self-check",
        "Whether xlrisk works in this spreadsheet program. Each function must reproduce an answer "
        "that was found without it, and must refuse a bad input with an error value.",
        [
            "Install xlrisk, open this book, and enable editing if you are asked to.",
            "Read the verdict above.",
            "If it fails, Results names the functions, and Examples shows their figures.",
            "Close the book afterwards: while it is open, it checks itself after every edit.",
        ],
    )
    results = book.sheet("Results", "Results", "One row for each check.", [52, 16, 16])
    widest = max(len(_rows(block)[0]) for f in FUNCTIONS.values() for block in _blocks(f))
    summary = "Each function's inputs, its live result and the expected one."
    examples = book.sheet("Examples", "Worked examples", summary, [18, 36, *[21] * (widest - 1)])

    results.row += 1
    fresh = results.value("Recalculated here", FRESH, name="fresh")
    book.stand_ins[FRESH] = "=ISTEXT(NOW())"
    book.checks.require(fresh, "fresh", NOT_CHECKED, "The book was recalculated here")
    results.row += 1
    labels = [*FUNCTIONS, "A blank cell among numbers", "A long result", "A long argument"]
    table = results.frame(labels, ["Example", "Refusal"], "Check", name="outcomes")
    book.define("checked", table.labels)
    rows: list[tuple[Ref | None, Ref | None]] = [_check(examples, f) for f in FUNCTIONS.values()]
    rows.append((None, _blank_is_refused(examples)))
    rows += [(passed, None) for passed in _long_arrays_are_whole(examples)]
    results.fill(table, lambda i, j: _outcome(rows[i][j]))
    for word, style in (("pass", styles.GOOD), ("FAIL", styles.BAD)):
        results.highlight(table, f'={table[0, 0].local}="{word}"', style)
    _verdict(book, table, sum(cell is not None for row in rows for cell in row))
    return book


def _verdict(book: Book, outcomes: Ref, count: int) -> None:
    passed = f'COUNTIF({outcomes},"pass")={count}'
    book.checks.require(outcomes, passed, FAILED, "Every check passes")
    success = literal(f"PASS: all {count} checks of {len(FUNCTIONS)} functions.")
    verdict = f"=IF(fresh,IF({passed},{success},{literal(FAILED)}),{literal(NOT_CHECKED)})"
    sheet = book.about
    sheet.heading("Verdict")
    line = sheet.take(1, 2)
    sheet.write_across(line, Formula(verdict), styles.STATUS | {"bold": True, "font_size": 13}, 3)
    cell = book.define("verdict", line[0, 0])
    sheet.highlight(line, f'=LEFT({cell.address},4)="PASS"', styles.GOOD)


def _outcome(passed: Ref | None) -> Formula | None:
    if passed is None:
        return None
    return Formula(f'=IF(fresh,IF(IFERROR({passed},FALSE),"pass","FAIL"),"not checked")')


def _check(sheet: Sheet, function: Function) -> tuple[Ref, Ref | None]:
    """Write one function's checks, and return the cells that are TRUE if they pass."""
    example = function.example
    sheet.heading(function.name, f"{function.help} Expected value: {example.source}")
    places = [
        "" if value is None else _block(sheet, argument.name, _rows(value)).local
        for argument, value in zip(function.arguments, example.args, strict=False)
    ]
    call = _live(function.name, places)
    if example.expected is None or isinstance(example.expected, str):
        # Such a text varies, with the version for one.
        agrees = sheet.value("Gives a text", f"=ISTEXT({call})")
    else:
        agrees = _compare(sheet, call, _rows(example.expected), example.rel)
    if function.refused_args is None:
        return agrees, None
    spoilt = _live(function.name, [literal(function.refused_args[0]), *places[1:]])
    return agrees, _is_refused(sheet, spoilt, agrees.local)


def _compare(sheet: Sheet, call: str, answer: Block, rel: float) -> Ref:
    live = sheet.frame(["Live result", *[None] * (len(answer) - 1)], len(answer[0]))
    if any(NOT_AVAILABLE in row for row in answer):
        sheet.book.checks.allow_gaps(live)
    sheet.fill_array(live, f"={call}", "0.0#########", styles.BODY | styles.RESULT)
    expected = _block(sheet, "Expected", answer)
    largest = max(abs(cell) for row in answer for cell in row if not isinstance(cell, str))
    tolerance = sheet.frame(["Tolerance"], 1)
    sheet.fill(tolerance, [[rel * largest]], styles.SCIENTIFIC)
    ours, theirs = live.local, expected.local
    number = f"IF(ISNUMBER({ours}),ABS({ours}-{theirs})<={tolerance.local},FALSE)"
    text = f'IF(ISNA({ours}),"{NOT_AVAILABLE}",{ours}&"")={theirs}&""'
    agrees = sheet.frame(["Agrees"], 1)
    matches = f"SUM(IF(IF(ISNUMBER({theirs}),{number},{text}),1,0))"
    sheet.fill_array(agrees, f"={matches}={live.rows * live.columns}")
    return agrees


def _blank_is_refused(sheet: Sheet) -> Ref:
    sheet.heading("A blank cell among numbers", "It must be refused, and never read as a zero.")
    cov = _block(sheet, "cov", [[1, 0], [0, None]])
    whole, holed = (
        _live("DELTA_NORMAL_VAR", ["{1;1}", matrix, "0.99"]) for matrix in ("{1,0;0,1}", cov.local)
    )
    return _is_refused(sheet, holed, f"ISNUMBER({whole})")


def _long_arrays_are_whole(sheet: Sheet) -> list[Ref]:
    sheet.heading("Long arrays", f"All {LONG:,} rows must get through, in both directions.")
    result = _live("SIMULATE_ELLIPTICAL", ["0", "1", f"{LONG}"])
    median = _live("SCENARIO_VAR", [f"ROW(About!Z1:Z{LONG})", '"loss"', "0.5"])
    passed = sheet.frame(["Result", "Argument"], 1)
    sheet.fill_array(passed[0, 0], f"=ROWS({result})={LONG}")
    sheet.fill_array(passed[1, 0], f"={median}={LONG // 2}")
    return [passed[0, 0], passed[1, 0]]


def _is_refused(sheet: Sheet, call: str, works: str) -> Ref:
    """An error is a refusal only from a function that `works` on good input."""
    return sheet.value("Refuses bad input", f"=AND(ISERROR({call}),{works})")


def _live(name: str, arguments: Sequence[str]) -> str:
    """A call that is made again whenever `fresh` is."""
    return f'IF(ISLOGICAL(fresh),{name}({",".join(arguments).rstrip(",")}),"")'


def _block(sheet: Sheet, label: str, rows: Block) -> Ref:
    block = sheet.frame([label, *[None] * (len(rows) - 1)], len(rows[0]))
    sheet.fill(block, [[None if cell == "" else cell for cell in row] for row in rows])
    return block


def _blocks(function: Function) -> list[Cells]:
    return [*function.example.args, function.example.expected]


def _rows(cells: Cells) -> Block:
    return np.atleast_2d(np.array(cells, dtype=object)).tolist()
