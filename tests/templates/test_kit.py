import pytest

from xlrisk.hosts.embedded import recalculate
from xlrisk.templates.kit import Book, Formula, Ref, literal, published_table, rules, within
from xlrisk.templates.kit.conditions import Condition


@pytest.fixture
def sheet():
    return Book("Title", "Purpose", ["Step"]).sheet("It's here", "Title", "Summary")


def test_text_stays_text(sheet):
    awkward = '=1+1 "quoted" ' * 30
    cells = sheet.frame(["=2+2", "http://example.org"], 1, name="cells")
    sheet.fill(cells, [["{=3+3}"], [Formula(f"={literal(awkward)}")]])
    assert recalculate(sheet.book.close()).value(cells.grown(left=1).address) == [
        ["=2+2", "{=3+3}"],
        ["http://example.org", awkward],
    ]


def test_the_status_line_gives_the_first_cause_and_else_the_first_warning(sheet):
    sheet.input("Level", "level", 0.99, rules.CONFIDENCE)
    dof = sheet.input("Dof", "dof", 5, rules.POSITIVE)
    sheet.book.checks.warn(dof, "dof>3", Formula('="Only "&dof&"."'), "Dof")
    first = sheet.value("ES", "=DELTA_STUDENT_ES(1,1,level,dof)")
    sheet.value("VaR", f"=DELTA_NORMAL_VAR({first},1,level)")
    sheet.book.checks.hint(first, "Raise Dof.", when="dof")
    sheet.book.checks.hint(first, "Not this.", when="exposures")
    file = sheet.book.close()

    def status(**changes):
        found = recalculate(file, changes)
        return found.value("status_colour"), found.value("About!A3")

    assert status() == ("green", "Status: OK")
    assert status(dof=3) == ("amber", "Status: Warning. Only 3.")
    assert status(level=None, dof=3)[1].startswith("Status: Level (It's here!B4): give a level")
    colour, text = status(dof=1)
    assert colour == "red"
    assert text.startswith("Status: It's here!B6: DELTA_STUDENT_ES: ")
    assert text.endswith(". Raise Dof.")


@pytest.mark.parametrize(
    ("cell", "has_gaps", "colour"),
    [
        ("#VALUE!", True, "red"),
        ("#N/A", False, "red"),
        (Formula("=NA()"), False, "red"),
        (Formula("=1/0"), True, "red"),
        ("#N/A", True, "green"),
        (Formula("=NA()"), True, "green"),
        ("#1", False, "green"),
        ("", False, "green"),
    ],
)
def test_an_error_fails_a_check_also_as_text(sheet, cell, has_gaps, colour):
    block = sheet.frame(2, 1)
    if has_gaps:
        sheet.book.checks.allow_gaps(block)
    sheet.fill(block, [[Formula("=DELTA_NORMAL_VAR(1,1,0.9)")], [cell]])
    assert recalculate(sheet.book.close()).value("status_colour") == colour


def test_a_published_table_flags_differences(sheet):
    printed = [[1.0, 2.0, None, 4.0]]
    table = published_table(sheet, "T", "N", ["r"], list("abcd"), printed, within(0.05), "0.0")
    sheet.fill(table.live, [[1.04, 2.06, 3, Formula("=NA()")]])
    found = recalculate(sheet.book.close())
    assert found.value(table.flags.address) == [["agrees", "differs", None, "no check"]]
    assert [found.value(cell.address) for cell in (table.compared, table.differing)] == [2, 1]


def test_a_condition_moves_as_a_filled_formula_does():
    block = Ref("S", 1, 1, 9, 9)
    condition = Condition(block, 'AND(B2="A1",$A2>B$1,LOG10($C$3)>Z2)', {})
    assert condition.at(block[2, 1]) == 'AND(C4="A1",$A4>C$1,LOG10($C$3)>AA4)'
