import pytest

from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded import recalculate
from xlrisk.templates.kit import Book, Formula, literal, paste_area, published_table, rules, within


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


def test_the_status_line_gives_the_first_cause(sheet):
    sheet.input("Level", "level", 0.99, rules.CONFIDENCE)
    sheet.input("Dof", "dof", 5, rules.POSITIVE)
    first = sheet.value("ES", "=DELTA_STUDENT_ES(1,1,level,dof)")
    sheet.value("VaR", f"=DELTA_NORMAL_VAR({first},1,level)")
    file = sheet.book.close()

    def status(**changes):
        return recalculate(file, changes).value("About!A3")

    assert status() == "Status: OK"
    assert status(level=None).startswith("Status: Level (It's here, B4): give a level")
    assert status(dof=1).startswith("Status: It's here, B6: DELTA_STUDENT_ES: ")


def test_a_published_table_flags_differences(sheet):
    printed = [[1.0, 2.0, None, 4.0]]
    table = published_table(sheet, "T", "N", ["r"], list("abcd"), printed, within(0.05), "0.0")
    sheet.fill(table.live, [[1.04, 2.06, 3, Formula("=NA()")]])
    found = recalculate(sheet.book.close())
    assert found.value(table.flags.address) == [["agrees", "differs", None, "no check"]]
    assert [found.value(cell.address) for cell in (table.compared, table.differing)] == [2, 1]


@pytest.mark.parametrize("overflow", [{"down": 1}, {"right": 1}])
def test_data_that_overflow_a_paste_area_give_no_result(sheet, overflow):
    area = paste_area(sheet, "data", [["a", "b"], [1, 2], [3, 4]], 3, 2)
    results = sheet.book.sheet("Results", "Title", "Summary")
    results.value("Worst", f'=SCENARIO_VAR({area.data},"loss",0.6)', name="worst")
    file = sheet.book.close()
    assert recalculate(file).value("worst") == 7
    found = recalculate(file, {area.cells.grown(**overflow)[-1, -1].address: 9})
    assert isinstance(found.value("worst"), CellError)
    assert "run past the yellow area" in found.value("status")
