"""What a formula means: the spellings that programs save, references, names and Excel's rules."""

import datetime
from dataclasses import replace
from statistics import NormalDist

import pytest

from tests.hosts.books import (
    PORTFOLIO,
    SAVED_PREFIXES,
    VAR,
    VAR_CALL,
    altered,
    book,
    computed,
    with_rows,
)
from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded import recalculate
from xlrisk.udfs.catalogue import FUNCTIONS

DATA = {
    "A1": [[1, 2], [2, 1], [3, 5], [4, 3], [6, None]],
    "C1": [["x"], [True]],
    "C3": "=1/0",
}


@pytest.mark.parametrize("prefix", [*SAVED_PREFIXES, "ORG.XLRISK.ADDIN."])
def test_a_saved_prefix_is_understood(prefix):
    assert computed(f"={prefix}{VAR_CALL}") == pytest.approx(VAR, rel=1e-12)


def test_letter_case_spaces_and_line_breaks_do_not_matter():
    formula = "= delta_normal_var( s!a1:a2 ,\n $b$1:c$2, 99% )"
    assert computed(formula) == pytest.approx(VAR, rel=1e-12)


def test_a_text_that_looks_like_a_formula_is_left_alone():
    assert computed('="[1]!F(,,A1#) ""q"" {"&1') == '[1]!F(,,A1#) "q" {1'


@pytest.mark.parametrize("skipped", [",,,4", ", , ,4", ",Z1,Z2,4", ',"",,4'])
def test_skipped_arguments_take_their_defaults(skipped):
    assert computed(f"={VAR_CALL[:-1]}{skipped})") == pytest.approx(2 * VAR, rel=1e-12)


@pytest.mark.parametrize(
    ("argument", "expected"),
    [
        (
            "A1:A7",
            [
                [1.5],
                [None],
                [True],
                ["5"],
                [datetime.datetime(2020, 1, 1)],
                [CellError("#DIV/0!")],
                [""],
            ],
        ),
        ("A2", None),
        ("A2:A2", None),
        ("INDEX(A1:A7,2)", None),
        ("IF(TRUE,A2)", None),
        ("IF(TRUE,A1:A3)", [[1.5], [None], [True]]),
        ("A1:INDEX(A:A,2)", [[1.5], [None]]),
        ("A6", CellError("#DIV/0!")),
        ("NA()", CellError("#N/A")),
        ('"#N/A"', "#N/A"),
        ("DATE(2020,1,1)", 43831.0),
        ("ROW()", 1.0),
        ('{1,"a";-2,TRUE}', [[1.0, "a"], [-2.0, True]]),
        ("B:C", [[None], [7.0]]),
        ("T!B1:XFD1048576", [[None], [7.0]]),
    ],
)
def test_what_a_function_receives(monkeypatch, argument, expected):
    received = []
    spy = replace(FUNCTIONS["COV_CHOLESKY"], call=lambda cells: received.append(cells) or 1.0)
    monkeypatch.setitem(FUNCTIONS, "COV_CHOLESKY", spy)
    cells = {"A1": [[1.5], [None], [True], ["5"], [datetime.date(2020, 1, 1)]], "B2": 7}
    sheet = {**cells, "A6": "=1/0", "A7": '=""', "H1": f"=COV_CHOLESKY({argument})"}
    recalculate(book(sheets={"S": sheet, "T": {"B2": 7}}))
    assert repr(received) == repr([expected])
    assert type(received[0]) is type(expected)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("-2^2", 4),
        ("0.1+0.2=0.3", True),
        ('"x"&0.1+0.2', "x0.3"),
        ("SUMPRODUCT(--(A1:A5/7>A2/7))", 3),
        ("SUMPRODUCT(--(A1:A5*0.1=0.3))", 1),
        ("B5", 0),
        ("SUM(A:A)", 16),
        ("SUM(3:4)", CellError("#DIV/0!")),
        ("INDEX(A:A,300)", 0),
        ("INDEX(A1:B4,5,1)", CellError("#REF!")),
        ("INDEX(A1:B1,2)", 2),
        ("SUM(INDEX(A1:B4,,2))", 11),
        ("SUM(A1:INDEX(B:B,2))", 6),
        ("SUM(OFFSET(A1,1,0,2,2))", 11),
        ("OFFSET(A1,-1,0)", CellError("#REF!")),
        ('SUM(INDIRECT("A1:A"&3))', 6),
        ("COUNTBLANK(A:A)", 1_048_571),
        ("SUMPRODUCT(A:A,B:B)", 31),
        ('SUMPRODUCT(MAX((B:B<>"")*ROW(B:B)))', 4),
        ("SUMPRODUCT(A1:A4>2,A1:A4)", 0),
        ("SUMPRODUCT(--ISERROR(C1:C4))", 1),
        ("SUMPRODUCT(ABS(A1:A4-3))", 4),
        ("SUMPRODUCT(LARGE(A1:A5,{1,2}))", 10),
        ("SUMPRODUCT(VLOOKUP({2,3},A1:B4,2,))", 6),
        ("SUMPRODUCT(COUNTIF(A1:B4,A1:A2))", 4),
        ("SUMPRODUCT(ROUND(A1:A2/3,{1,2}))", 2),
        ("SUMPRODUCT(CHOOSE({1,2},A1:A2,B1:B2))", 6),
        ("SUM(CHOOSE(2,A1:A5,B1:B2))", 3),
        ('SUMIF(A1:A4,">2",B1)', 8),
        ("SUBTOTAL(109,A1:A5)", 16),
        ("SUM(MMULT(A1:B2,A1:A2))", 9),
        ("MMULT(A1:B2,A1:A3)", CellError("#VALUE!")),
        ("MDETERM(A1:B2)", -3),
        ("INT((1-0.9)*10)", 1),
        ("SUMPRODUCT(INT({10,20}*(1-0.9)))", 3),
        ("CEILING((1-0.99)*1000,1)", 10),
        ("_xlfn.CEILING.MATH((1-0.99)*1000)", 10),
        ("FLOOR(0.3,0.1)", 0.3),
        ('CEILING("-2.5",-2)&FLOOR(-2.5,-2)&CEILING(-2.5,2)&CEILING(Z9,1)', "-4-2-20"),
        ("FLOOR(2,-1)", CellError("#NUM!")),
        ('LOOKUP("b",{"A","B","C"},{1;2;3})', 2),
        ("LOOKUP(2.5,{1,2,3;4,5,6})", 5),
        ("LOOKUP(2,1/({1,1,0}=1),{4,5,6})", 5),
        ("INDEX(MINVERSE(A1:B2),1,2)", 2 / 3),
        ("MINVERSE({1,2;2,4})", CellError("#NUM!")),
        ("SUM(_xlfn.MUNIT(3))", 3),
        ("_xlfn.T.INV(0.75,1.9)", 1),
        ("_xlfn.NORM.S.INV(0.995)", NormalDist().inv_cdf(0.995)),
        ("_xlfn.LET(_xlpm.a,A1:A2,SUM(_xlpm.a)+INDEX(A1:A5,MAX(_xlpm.a)))", 5),
        ("ROWS(H1:H9)+COLUMN()", 17),
        ("A1:A5*10", 10),
        ("SUM(A1:A5*10)", 10),
        ("SUM(IF(A1:A5>0,B1:B4))", 11),
        ("A2:A5*10", CellError("#VALUE!")),
        ("SUM(_xlfn.SINGLE(A1:A5))", 1),
        ("SUM(#REF!)", CellError("#REF!")),
        ("S!#REF!+1", CellError("#REF!")),
        ("RANDBETWEEN(1E999,1)", CellError("#VALUE!")),
        ("INDEX(A1:A5,1E999)", CellError("#NUM!")),
        ("1E308*10", CellError("#NUM!")),
    ],
)
def test_excels_own_rules(formula, expected):
    value = computed(f"={formula}", DATA)
    if isinstance(expected, str | bool):
        assert (value, type(value)) == (expected, type(expected))
    else:
        assert value == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("LOOKUP(25,A1:A9,B1:B9)", 0.1),
        ("LOOKUP(35,A:B)", 0.2),
        ("IFERROR(LOOKUP(5,A:A,B:B),-1)", -1),
        ("SUMPRODUCT(LOOKUP({10;30},A:A,B:B))", 0.5),
        ("LOOKUP(9E99,B:B)", 0.2),
        ("SUM(B1:INDEX(B:B,MATCH(9E99,B:B)))", 0.6),
        ("IFERROR(MATCH(5,A:A,1),-1)", -1),
    ],
)
def test_a_sorted_search_skips_blanks_and_finds_the_last_number(formula, expected):
    cells = {"A1": [["From", "Rate"], [10, 0.3], [20, 0.1], [], [30, 0.2]]}
    assert computed(f"={formula}", cells) == pytest.approx(expected, rel=1e-12)


def test_columns_of_any_length_are_read_in_any_order():
    cells = {"A1": [[1], [2, 20, 200], [], [4, 40], [5, None, 500]], "B1": "=C2+A1"}
    assert computed("=B1+C5+SUM(A1:D9)", cells) == 201 + 500 + (12 + 261 + 700)


def test_random_numbers_differ_between_cells_and_repeat_between_runs():
    content = book({"A1": "=RAND()", "A2": "=RAND()", "A3": "=RANDBETWEEN(5,5)"})
    first, second, five = (value for (value,) in recalculate(content).value("A1:A3"))
    assert 0 < first < 1
    assert (first != second, five) == (True, 5)
    assert recalculate(content).value("A1") == first


def test_names_of_ranges_constants_formulas_and_other_names():
    names = {
        "held": "=S!$A$1:$A$2",
        "cov.2024": "=S!$B$1:$C$2",
        "niveau_é": "=0.99",
        "risk": "=[1]!DELTA_NORMAL_VAR(held,cov.2024,niveau_é)",
        "twice": "=risk+risk",
    }
    found = recalculate(book({**PORTFOLIO, "H1": "=TWICE*2"}, names=names))
    assert found.value("H1") == pytest.approx(4 * VAR, rel=1e-12)
    assert found.results[0].functions == ("DELTA_NORMAL_VAR",)


def test_a_sheets_own_name_comes_before_the_workbooks():
    sheets = {"S": {"A1": "=rate", "A2": "=T!rate"}, "T": {"A1": "=rate", "A2": "=[0]!rate"}}
    found = recalculate(book(sheets=sheets, names={"rate": "=1", "T!rate": "=2"}))
    assert found.value("S!A1:A2") == [[1], [2]]
    assert found.value("T!A1:A2") == [[2], [1]]


def test_a_relative_name_moves_with_the_formula():
    assert computed("=beside", {"G1": 5}, names={"beside": "=S!XFD1"}) == 5


def test_a_named_lambda_may_call_xlrisk():
    definition = "=_xlfn.LAMBDA(_xlpm.p,DELTA_NORMAL_VAR(S!$A$1:$A$2,S!$B$1:$C$2,_xlpm.p))"
    assert computed("=at(0.99)", names={"at": definition}) == pytest.approx(VAR, rel=1e-12)


def test_a_sum_across_sheets():
    sheets = {
        "S": {"A1": "=SUM(Jan:Mar!B2)"},
        "Jan": {"B2": 1},
        "Feb": {"B2": "=2"},
        "Mar": {"B2": 4},
    }
    assert recalculate(book(sheets=sheets)).value("A1") == 7


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SUM(Book[Size])", 30),
        ("SUM(book[[size]:[P&L '[m']]])", 33),
        ("ROWS(Book)", 2),
        ("ROWS(Book[])", 2),
        ("ROWS(Book[#All])", 4),
        ("ROWS(Book[[#Headers],[#Data],[Size]])", 3),
        ("Book[[#Headers],[Size]]", "Size"),
        ("Book[[#Totals],[Size]]", 30),
        ("Book[[#This Row],[Size]]", CellError("#REF!")),
        ("SUM(Book[Twice])", 60),
    ],
)
def test_structured_references(formula, expected):
    def add_table(_, sheet):
        columns = [
            {"header": "Size", "total_function": "sum"},
            {"header": "P&L [m]"},
            {"header": "Twice", "formula": "=2*Book[@[Size]]"},
        ]
        settings = {"name": "Book", "data": [[10, 1], [20, 2]], "total_row": True}
        sheet.add_table("A3:C6", {**settings, "columns": columns})

    assert computed(f"={formula}", {}, finish=add_table) == expected


def test_shared_formulas_move_their_relative_references():
    content = with_rows(
        '<row r="1"><c r="A1"><v>1</v></c><c r="B1"><f t="shared" ref="B1:C2" si="0">'
        'DELTA_NORMAL_VAR(A1+$A$1,1,0.99)</f><v>9</v></c><c r="C1"><f t="shared" si="0"/></c></row>'
        '<row r="2"><c r="A2"><v>5</v></c><c r="B2"><f t="shared" si="0"/><v>9</v></c></row>'
    )
    found, z = recalculate(content), NormalDist().inv_cdf(0.99)
    values = [found.value(address) for address in ("B1", "C1", "B2")]
    assert values == pytest.approx([2 * z, (2 * z + 1) * z, 6 * z], rel=1e-12)


@pytest.mark.parametrize(("from_1904", "serial"), [(False, 43831), (True, 42369)])
def test_both_date_systems(from_1904, serial):
    cells = {"A1": datetime.date(2020, 1, 1), "B1": "=YEAR(A1)", "C1": "=DATE(2020,1,1)", "D1": 5}
    content = book(cells, options={"date_1904": from_1904})
    content = altered(content, '<c r="D1"><v>5', '<c r="D1" t="d"><v>2020-01-01T12:00:00Z')
    assert recalculate(content).value("A1:D1") == [[serial, 2020, serial, serial + 0.5]]


@pytest.mark.parametrize(
    "function", "ISNUMBER ISTEXT ISBLANK ISERROR ISNA ABS EXP LN SQRT LEN".split()
)
def test_a_function_of_a_range_agrees_with_itself_on_each_cell(function):
    cells = {"A1": [[2.5], [-1], [0], [800], [1], [True], ["3"], ["x"], [None], [1]]}
    cells |= {"A11": "=NA()", "A12": "=1/0", "B1:B12": f"{{={function}(A1:A12)}}"}
    cells |= {f"C{row}": f"={function}(A{row})" for row in range(1, 13)}
    found = recalculate(book(cells))
    assert found.value("B1:B12") == found.value("C1:C12")


def test_a_name_that_depends_on_its_cell_is_resolved_in_each():
    names = {"so_far": "=S!$A$1:INDEX(S!$A$1:$A$3,ROW())", "whole": "=S!$A$1:INDEX(S!$A:$A,S!$C$1)"}
    cells = {"A1": [[1], [10], [100]], "C1": "=1+1"}
    cells |= {f"B{row}": "=SUM(so_far)+SUM(whole)/100" for row in (1, 2, 3)}
    assert recalculate(book(cells, names=names)).value("B1:B3") == [[1.11], [11.11], [111.11]]


def test_a_choice_by_a_let_variable_is_left_to_the_engine():
    choice = "IF(ISERROR(SUM(_xlpm.x)),A1,A2)"
    assert computed(f"=_xlfn.LET(_xlpm.x,1,COV_CHOLESKY({choice}))", {"A1": [[4], [9]]}) == 3
