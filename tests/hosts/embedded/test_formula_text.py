import pytest

from tests.hosts.books import book, computed, with_rows
from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded import recalculate

CELLS = {"A1": 1, "A2": '=_xlfn.CONCAT("_xlfn.",A1)', "B1:B2": "{=A1:A2}"}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("FORMULATEXT(A2)", '=CONCAT("_xlfn.",A1)'),
        ("FORMULATEXT(INDEX(A1:B2,2,2))", "{=A1:A2}"),
        ("FORMULATEXT(H1)", "=FORMULATEXT(H1)"),
        ("FORMULATEXT(A1)", CellError("#N/A")),
        ("FORMULATEXT(5)", CellError("#VALUE!")),
        ("ISFORMULA(A1)", False),
        ("ISFORMULA(B2)", True),
        ("SUMPRODUCT(ISFORMULA(A1:B3)*{1,2;4,8;16,32})", 14),
        ("SUMPRODUCT(--ISFORMULA(A1:A20000))", 1),
    ],
)
def test_a_formula_can_ask_about_others(formula, expected):
    assert computed(f"={formula}", CELLS) == expected


def test_a_copy_of_a_shared_formula_has_its_own_text():
    content = with_rows(
        '<row r="1"><c r="C1"><f t="shared" ref="C1:D2" si="0">'
        'LOG10(1+A1)+SUM($A1:A$1, S!$A$1)&amp;"A1"</f></c></row>'
        '<row r="2"><c r="D2"><f t="shared" si="0"/></c><c r="E2"><f>FORMULATEXT(D2)</f></c></row>'
    )
    assert recalculate(content).value("E2") == '=LOG10(1+B2)+SUM($A2:B$1, S!$A$1)&"A1"'


def test_the_texts_of_a_range_are_declined():
    found = recalculate(book({**CELLS, "H1:H2": "{=FORMULATEXT(A1:A2)}"}))
    assert "takes no range" in found.uncomputed[0].cause
