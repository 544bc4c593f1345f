"""The order of formulas, arrays, refusals, and what the engine declines to compute."""

from dataclasses import replace

import pytest

from tests.hosts.books import (
    PORTFOLIO,
    ROOTS,
    VAR,
    VAR_CALL,
    book,
    computed,
    summary,
    with_rows,
)
from xlrisk.cells.values import NOT_AVAILABLE, CellError
from xlrisk.hosts.embedded import Cell, recalculate
from xlrisk.udfs.catalogue import FUNCTIONS

BAD_LEVEL = "DELTA_NORMAL_VAR(1,1,0.01)"
BAD_DOF = "DELTA_STUDENT_VAR(1,1,0.99,-1)"


def stand_in(monkeypatch, call):
    monkeypatch.setitem(FUNCTIONS, "COV_CHOLESKY", replace(FUNCTIONS["COV_CHOLESKY"], call=call))


def test_a_long_chain_is_computed_from_its_far_end():
    cells = {f"A{row}": f"=A{row + 1}+1" for row in range(1, 1201)}
    assert recalculate(book(cells)).value("A1") == 1200


@pytest.mark.parametrize(
    "reader", ["SUM(D5:D6)", "SUM(D:D)", "SUM(OFFSET(C1,4,1,2))", 'SUM(INDIRECT("D5:D6"))']
)
@pytest.mark.parametrize("array", [f"{{={ROOTS}}}", f"#={ROOTS}"])
def test_an_array_is_computed_before_its_readers(reader, array):
    assert computed(f"={reader}", {"D5:D6": array}) == 5


def test_each_call_is_made_once(monkeypatch):
    calls = []
    stand_in(monkeypatch, lambda cells: calls.append(cells) or [[1.0], [2.0]])
    cells = {"A1": "=INDEX(COV_CHOLESKY(B2),2)", "B1:B2": "{=COV_CHOLESKY(7)}"}
    recalculate(book({**cells, "C1": "=IF(TRUE,1,COV_CHOLESKY(8))"}))
    assert calls == [7, 2]


@pytest.mark.parametrize(
    ("address", "expected", "note"),
    [
        ("A1:A2", [[2], [3]], ""),
        ("A1:A3", [[2], [3], [NOT_AVAILABLE]], "the rest of the range"),
        ("A1:B2", [[2, 2], [3, 3]], "the rest of the range"),
        ("A1:B1", [[2, 2]], "only part of it"),
    ],
)
def test_a_fixed_array_range_is_filled_as_in_excel(address, expected, note):
    found = recalculate(book({address: f"{{={ROOTS}}}"}))
    assert found.value(address) == expected
    assert (found.results[0].block, found.refusals) == ([[2], [3]], [])
    assert note in found.results[0].note
    assert bool(note) == found.results[0].note.endswith("over A1:A2")


def test_a_plain_formula_keeps_only_its_first_value():
    found = recalculate(book({"A1": f"={ROOTS}"}))
    assert found.value("A1:A2") == [[2], [None]]
    assert "only part of it" in found.results[0].note


def test_a_spill_grows_even_into_cells_already_read():
    cells = {"A1": "#=SUM(C3:C4)", "B1": "=SUM(_xlfn.ANCHORARRAY(C2))", "C2": f"#={ROOTS}"}
    assert recalculate(book(cells)).value("A1:C3") == [
        [3, 5, None],
        [None, None, 2],
        [None, None, 3],
    ]


def test_a_spill_that_shrinks_leaves_blanks():
    found = recalculate(book({"A1:A4": f"#={ROOTS}", "B1": "=COUNT(A1:A4)"}))
    assert (found.value("A1:A4"), found.value("B1")) == ([[2], [3], [None], [None]], 2)


@pytest.mark.parametrize("obstacle", [{"A2": "note"}, {"A2": "=1"}, {"A2": "=FOO()"}])
def test_a_blocked_spill_is_a_failure(obstacle):
    found = recalculate(book({"A1": f"#={ROOTS}", **obstacle}))
    assert found.value("A1") == "#SPILL!"
    assert found.failures[0].cause == "its 2 x 1 result cannot spill: A2 is in the way"


def test_root_causes_come_before_the_cells_that_inherit_them():
    cells = {
        "A1": "=A2*2",
        "A2": "=DELTA_NORMAL_VAR(1,B5:B6,0.99)",
        "A3": "=DELTA_NORMAL_VAR(1,2*B5,0.99)",
        "B5:B6": f"{{={BAD_LEVEL}}}",
        "B7": f"={BAD_DOF}",
    }
    found = recalculate(book(cells))
    roots = [("B5", "B5"), ("B7", "B7")]
    assert summary(found.refusals) == [*roots, ("A1", "B5"), ("A2", "B5"), ("A3", "B5")]
    assert found.refusals[0].cause.startswith("DELTA_NORMAL_VAR: confidence")
    assert found.refusals[1].cause.startswith("DELTA_STUDENT_VAR: dof")
    assert isinstance(found.value("B6"), CellError)
    assert found.results == []


@pytest.mark.parametrize(
    "formula",
    [
        f"DELTA_NORMAL_VAR({BAD_DOF},1,0.99)",
        f"IFERROR({BAD_LEVEL},0)+{BAD_DOF}",
        f"ROUND({BAD_DOF},2)",
        f"SUMPRODUCT({BAD_DOF},1)",
        f"XLRISK_PAD(2,IFERROR({BAD_LEVEL},2),{BAD_DOF})",
        f"IFERROR({BAD_LEVEL},0)+ROUND({BAD_DOF},2)",
    ],
)
def test_the_cause_is_that_of_the_call_whose_error_reaches_the_cell(formula):
    (refusal,) = recalculate(book({"A1": f"={formula}"})).refusals
    assert refusal.cause.startswith("DELTA_STUDENT_VAR: dof")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (f'IFERROR({BAD_LEVEL},"none")', "none"),
        (f"IF(ISERROR({BAD_LEVEL}),1/0,1)", "#DIV/0!"),
        (f'IFERROR({BAD_LEVEL},0)+"a"', "#VALUE!"),
        (f"ERROR.TYPE({BAD_LEVEL})", 3),
    ],
)
def test_a_refusal_that_the_formula_catches_is_none(formula, expected):
    assert computed(f"={formula}") == expected


def test_a_deliberate_not_available_is_no_refusal(monkeypatch):
    stand_in(monkeypatch, lambda _: [[1.0, NOT_AVAILABLE, "#N/A"]])
    found = recalculate(book({"A1:C1": "{=COV_CHOLESKY(1)}"}))
    assert [type(value) for value in found.value("A1:C1")[0]] == [float, CellError, str]
    assert found.failures == []


def test_why_gives_the_cause_of_that_very_cell():
    cells = {"B1": f"={BAD_LEVEL}", "B2": f"={BAD_DOF}", "B3": "=B1+1", "B4": "=1/0", "B5": 1}
    cells |= {f"A{row}": f"=XLRISK_WHY(B{row})" for row in range(1, 6)}
    found = recalculate(book({**cells, "A6": f"=XLRISK_WHY({BAD_DOF})"}))
    level, dof = (problem.cause for problem in found.refusals[:2])
    assert [text for (text,) in found.value("A1:A6")] == [
        level,
        dof,
        f"{level} (from S!B1)",
        "The #DIV/0! in B4 is not a refusal by xlrisk.",
        "No error in B5.",
        dof,
    ]


def test_why_without_a_trigger_sees_only_this_workbook():
    assert "dof" in recalculate(book({"A1": "=XLRISK_WHY()", "A2": f"={BAD_DOF}"})).value("A1")
    assert computed("=XLRISK_WHY()") == "No refusal so far."


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("DELTA_NORMAL_VAR(1,1)", "confidence is missing; write DELTA_NORMAL_VAR(exposures, cov,"),
        ("COV_CHOLESKY(1,2)", "2 arguments are too many; write COV_CHOLESKY(cov)"),
        ("DELTA_NORMAL_VAR(1,,0.99)", "cov"),
        ("DELTA_NORMAL_VAR(Z1,1,0.99)", "exposures"),
        ("COV_CHOLESKY(T!A:XFD)", "over the limit of 20,000,000"),
    ],
)
def test_a_call_that_cannot_be_made_is_refused(formula, cause):
    (refusal,) = recalculate(
        book(sheets={"S": {"A1": f"={formula}"}, "T": {"XFD9999": 1}})
    ).refusals
    assert cause in refusal.cause


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("IFERROR(MYMACRO(1),0)", "no function MYMACRO"),
        ("IFERROR([1]!SUM(1),0)", "no function [1]!SUM"),
        ('CELL("row",A1)', "no function CELL"),
        ("IFERROR([2]Data!A1,0)", "links to another workbook"),
        (r"'C:\old\[Book.xlsx]My data'!A1:A2", "links to another workbook"),
        ("[2]!level", "links to another workbook"),
        ("linked", "links to another workbook"),
        ("nowhere", "the name nowhere is not defined"),
        ("loop", "defined by itself"),
        ("IFERROR(H1,0)+1", "circular reference"),
        ("SUM(A1:C1 B1:B2)", "no operator"),
        ("SUM((A1,B1))", "joins ranges"),
        ('INDIRECT("R1C1",FALSE)', "R1C1"),
        ("TRANSPOSE(A1:A2)", "several values"),
        ('IFERROR(SUMIF(A1:A2,">0",E1:E2),0)', "would skip an error"),
        ("IRR(E1:E2)", "would skip an error"),
        ("SUBTOTAL(109,A1:A9)", "hidden rows"),
        ('TEXT(1,"0.0E+00")', "scientific"),
        ("SUMPRODUCT(I1:ZZ999999*2)", "more than 10,000,000 cells"),
        ("MMULT({},1)", "no values"),
        ("1+", "incomplete"),
        ("SUM(1", "closing bracket"),
        ("(" * 150 + "1" + ")" * 150, "nests more than"),
        ("+".join(["1"] * 1000), "too long"),
    ],
    ids=lambda text: text[:25],
)
def test_what_cannot_be_computed_gets_no_value_nor_do_its_readers(formula, cause):
    cells = {**PORTFOLIO, "E1": "=1/0", "H1": f"={formula}", "H2": "=IFERROR(H1,0)"}
    names = {"linked": "=[2]Data!$A$1", "loop": "=loop+1"}
    content = book(cells, names=names, finish=lambda _, s: s.set_row(8, options={"hidden": True}))
    found = recalculate(content)
    assert summary(found.uncomputed) == [("H1", "H1"), ("H2", "H1")]
    assert cause in found.uncomputed[0].cause
    assert found.value("H1:H2") == [[None], [None]]
    assert found.failures == []


def test_a_circle_through_several_cells_has_one_cause():
    found = recalculate(book({"A1": "=B1", "B1": "=C1", "C1": "=B1+A1", "D1": "=1"}))
    assert summary(found.uncomputed) == [("C1", "C1"), ("A1", "C1"), ("B1", "C1")]
    assert found.value("D1") == 1


@pytest.mark.parametrize("stray", [1, "=A1"])
def test_a_stray_cell_in_the_far_corner_is_named(stray):
    found = recalculate(book({"A1": "=B1", "A2": "=XFD1048576", "XFD1048576": stray}))
    assert "as far as S!XFD1048576" in found.uncomputed[-1].cause


def test_names_that_multiply_are_declined():
    names = {f"n_{depth}": f"=n_{depth + 1}+n_{depth + 1}" for depth in range(40)}
    found = recalculate(book({"A1": "=n_0"}, names={**names, "n_40": "=1"}))
    assert "too long" in found.uncomputed[0].cause
    assert found.results == []


def test_a_what_if_table_is_not_taken_for_constants():
    content = with_rows(
        '<row r="1"><c r="A1"><f t="dataTable" ref="A1:B1" r1="D1"/><v>1</v></c>'
        '<c r="B1"><v>2</v></c><c r="C1"><f>B1</f></c></row>'
    )
    assert summary(recalculate(content).uncomputed) == [("A1", "A1"), ("C1", "A1")]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("DELTA_NORMAL_VAR([2]Data!A1,1,0.99)", "links to another workbook"),
        ("[1]!DELTA_NORML_VAR(1,1,0.99)", "did you mean DELTA_NORMAL_VAR?"),
    ],
)
def test_an_xlrisk_result_that_is_not_computed_is_a_failure(formula, cause):
    (failure,) = recalculate(book({"A1": f"={formula}"})).failures
    assert cause in failure.cause


def test_a_fault_in_a_function_is_never_an_error_value_to_catch(monkeypatch):
    stand_in(monkeypatch, lambda cells: cells.nothing)
    (failure,) = recalculate(book({"A1": "=IFERROR(COV_CHOLESKY(1),0)"})).failures
    assert "fault in xlrisk" in failure.cause


def test_ctrl_c_inside_a_function_ends_the_calculation(monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    stand_in(monkeypatch, interrupt)
    with pytest.raises(KeyboardInterrupt):
        recalculate(book({"A1": "=IFERROR(COV_CHOLESKY(1),0)"}))


def test_inputs_are_changed_by_name_or_address():
    content = book({**PORTFOLIO, "H1": f"={VAR_CALL}"}, names={"held": "=S!$A$1:$A$2"})
    found = recalculate(content, {"held": [[300], [600]], "S!E9": "=text"})
    assert found.values[Cell("S", 1, 8)] == pytest.approx(3 * VAR, rel=1e-12)
    assert recalculate(found.stored()).values == found.values
    for changes in ({"H1": 1}, {"held": 1}):
        with pytest.raises(ValueError, match="H1 holds a formula|held takes 2 rows"):
            recalculate(content, changes)
    with pytest.raises(KeyError):
        recalculate(content, {"nowhere": 1})
