import pytest

from tests.hosts.books import book
from xlrisk.hosts.xlsx.formulas.implicit_intersection import intersection_cause
from xlrisk.hosts.xlsx.reading import read_workbook

NAMES = {"losses": "=S!$A$1:$A$9", "gains": "=-S!$A$1:$A$9"}


def cause_in(formula):
    workbook = read_workbook(book({"C1": formula}, names=NAMES))
    return intersection_cause(workbook, *workbook.formulas)


@pytest.mark.parametrize(
    "argument",
    ["-A1:A9", "losses*2", "ABS(losses)", "IF(A1:A9>0,1,2)", "SUM(A1:A9*2)", "(+losses)"],
)
def test_arithmetic_on_a_range_needs_an_array_formula(argument):
    call = f'=1+SCENARIO_VAR({argument},"loss",0.9)'
    assert cause_in(call).startswith("SCENARIO_VAR: an argument computes on the range A1:A9")
    assert cause_in(f"{{{call}}}") is None


@pytest.mark.parametrize(
    "argument",
    [
        "A1:A9",
        "(losses)",
        "gains",
        "-A1",
        "2*SUM(losses)",
        "SUMPRODUCT(-losses)",
        "MMULT(-losses,2)",
        "IF(B1,losses,A:A)",
        "A1:INDEX(A:A,COUNT(A:A))",
        "OFFSET(losses,1,0)",
        "OFFSET(A1,0,0,ROWS(losses))",
        "-PRICE_RETURNS(losses)",
        "_xlfn.LET(_xlpm.x,losses,_xlpm.x)",
    ],
)
def test_a_range_that_arrives_whole_is_no_fault(argument):
    assert cause_in(f'=losses*SCENARIO_VAR({argument},"loss",0.9)') is None
