"""Refusals traced through the values that Calc computed."""

from tests.hosts.books import book, summary
from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded import Cell, read_workbook
from xlrisk.hosts.libreoffice.computed_values import recalculation_from


def test_refusals_are_traced_in_the_values_of_another_program():
    cells = {
        "A1": "=A2+1",
        "A2": "=COV_CHOLESKY(cov)",
        "A3": "=DELTA_NORMAL_VAR(1,1,0.01)",
        "A4": "=1/0",
        "A5": "=COV_CHOLESKY(A4:B4)",
        "A6": "=IFERROR(A3,0)",
    }
    workbook = read_workbook(book(cells, names={"cov": "=S!$A$3:$B$3"}))
    values = [*map(CellError, ["#VALUE!", "#VALUE!", "#VALUE!", "#DIV/0!", "#VALUE!"]), 0.0]
    blocks = {f.area: [[value]] for f, value in zip(workbook.formulas, values, strict=True)}
    found = recalculation_from(workbook, blocks, {Cell("S", 3, 1): "too low"})
    assert summary(found.refusals) == [("A3", "A3"), ("A5", "A5"), ("A1", "A3"), ("A2", "A3")]
    assert found.refusals[2].cause == "too low"
