"""Formulas as people write them, in a real Calc."""

import os
import venv

import pytest
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink
from openpyxl.worksheet.table import Table
from pytest import approx

from tests.hosts.books import SAVED_PREFIXES
from tests.hosts.libreoffice.books import VAR, content, workbook
from tests.libreoffice import require_libreoffice
from xlrisk.cells.values import CellError
from xlrisk.files.archives import pack, unpack
from xlrisk.hosts.embedded import read_workbook
from xlrisk.hosts.libreoffice.engine import recalculate

pytestmark = pytest.mark.slow

CALL = "DELTA_NORMAL_VAR(100,0.04,0.99)"


@pytest.fixture
def computed(in_libreoffice):
    return lambda *arguments, **options: in_libreoffice(content(workbook(*arguments, **options)))


def column(found, letter, count):
    return [found.value(f"S!{letter}{row}") for row in range(1, count + 1)]


def down(letter, values):
    return {f"{letter}{row}": value for row, value in enumerate(values, 1)}


def linked(book, target):
    link = ExternalLink(externalBook=ExternalBook(id="rId1"))
    link.file_link = Relationship(
        Id="rId1", type="externalLinkPath", Target=target, TargetMode="External"
    )
    book._external_links.append(link)
    return book


def test_every_spelling_of_a_name_is_bound(in_libreoffice):
    formulas = [f"={prefix}{CALL}" for prefix in SAVED_PREFIXES] + [f"={CALL.lower()}", "=Named"]
    cells = down("A", formulas) | {"B1:B2": f"=[1]!{CALL}", "C1": f'="[1]!{CALL}"&XLRISK_VERSION()'}
    book = linked(workbook(cells, {"Named": CALL}), "file:///C:\\Users\\x\\xlrisk.xlam")
    found = in_libreoffice(content(book))
    assert column(found, "A", len(formulas)) == approx([VAR] * len(formulas))
    assert column(found, "B", 2) == approx([VAR] * 2)
    assert found.value("S!C1").startswith(f"[1]!{CALL}")


def test_a_scalar_works_in_plain_and_array_formulas(computed):
    formulas = {
        f"={CALL}*2": 2 * VAR,
        f"=SUM({CALL},1)": VAR + 1,
        f'=IF({CALL}>0,"loss","gain")': "loss",
        f'=ROUND({CALL},0)&""': "47",
        f"={CALL}>0": True,
        f"=DELTA_NORMAL_VAR({CALL},0.04,0.99)": VAR * VAR / 100,
        "=DELTA_NORMAL_VAR(100,COV_FROM_CORR(0.2,1),0.99,,,4)": 2 * VAR,
        '=DELTA_NORMAL_VAR({60,80},{0.04,0;0,0.04},"99%")': VAR,
        "=IFERROR(DELTA_NORMAL_VAR(100,0.04,0.01),-1)": -1,
    }
    arrays = {"C1": 60, "C2": 80, "D1:D1": "=DELTA_NORMAL_VAR(C1:C2*2,{0.04,0;0,0.04},0.99)"}
    found = computed(down("A", formulas) | arrays)
    assert column(found, "A", len(formulas)) == approx(list(formulas.values()))
    assert found.value("S!D1") == approx(2 * VAR)
    assert found.refusals == []


def test_formulas_beside_and_below_a_long_array_are_bound(computed):
    cells = {"A1:B350": f"=XLRISK_PAD(350,2,{CALL})", "A351:B700": f"=XLRISK_PAD(350,2,{CALL})"}
    found = computed(cells | dict.fromkeys(("C250", "A701"), f"={CALL}"))
    values = [found.value(f"S!{cell}") for cell in ("A1", "A351", "C250", "A701")]
    assert values == approx([VAR] * 4)


def test_stored_values_are_not_trusted(in_libreoffice, computed):
    stored = computed({"A1": 100, "A2": "=DELTA_NORMAL_VAR(A1,0.04,0.99)", "A3": "=A1*2"}).stored()
    parts = unpack(stored)
    sheet = "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(b"<v>100</v>", b"<v>300</v>")
    assert column(in_libreoffice(pack(parts)), "A", 3) == approx([300, 3 * VAR, 600])


def test_whole_columns_and_a_sheet_name_with_accents_and_a_quote(computed):
    cells = {
        "A1": "Exposure",
        "A2": 60,
        "A3": 80,
        "C1": "=DELTA_NORMAL_VAR(A:A,{0.04,0;0,0.04},0.99,,'L''été (1)'!Z1,'L''été (1)'!Z2)",
    }
    assert computed(cells, title="L'été (1)").value("'L''été (1)'!C1") == approx(VAR)


def test_table_references_and_error_constants_survive_binding(in_libreoffice):
    book = workbook(
        down("A", ["Exposure", 60, 80])
        | down("B", ["Days", 4, None])
        | down("C", ["VaR", *["=DELTA_NORMAL_VAR(100,0.04,0.99,,,Book[[#This Row],[Days]])"] * 2])
        | down(
            "E",
            [
                "=DELTA_NORMAL_VAR(Book[Exposure],{0.04,0;0,0.04},0.99)",
                "=DELTA_NORMAL_VAR(100,0.04,0.99,#REF!)",
                "=DELTA_NORMAL_VAR(Sizes[#All],{0.04,0;0,0.04},0.99)",
            ],
        )
        | {"F1:F2": "=DELTA_NORMAL_VAR(Book[Exposure]*2,{0.04,0;0,0.04},0.99)"}
    )
    for row, value in enumerate(["Size", 60, 80], 1):
        book.active[f"H{row}"] = value
    book.active.add_table(Table(displayName="Book", ref="A1:C3"))
    book.active.add_table(Table(displayName="Sizes", ref="H1:H3"))
    found = in_libreoffice(content(book))
    assert column(found, "C", 3) == approx(["VaR", 2 * VAR, VAR])
    assert column(found, "E", 3) == approx([VAR, "#REF!", VAR])
    assert column(found, "F", 2) == approx([2 * VAR] * 2)


@pytest.mark.parametrize(
    "blank", ["Z1", "$Z$1", "S!Z1", "Empty", "INDEX(Z1:Z3,1)", "IF(TRUE,Z1,2)"]
)
def test_a_blank_cell_is_not_a_zero(computed, blank):
    formulas = [
        f"=DELTA_NORMAL_VAR({blank},0.04,0.99)",
        f"=DELTA_NORMAL_ES(100,0.04,0.5,,,{blank})",
    ]
    found = computed(down("A", formulas) | {"Z2": 3}, {"Empty": "S!$Z$1"})
    assert [(str(p.cell), "blank" in p.cause) for p in found.refusals] == [("S!A1", True)]
    assert found.value("S!A2") == approx(20 * 0.7978845608028654)


def test_a_zero_stays_a_zero_beside_formulas_with_blanks(computed):
    formulas = [
        "=DELTA_NORMAL_VAR(Y1,0.04,0.99,,-1)",
        "=DELTA_NORMAL_VAR(0,0.04,0.99,,-2)",
        "=DELTA_NORMAL_VAR(Z1+0,0.04,0.99,,-3)",
        '=DELTA_NORMAL_VAR(IF(Z1="",0,Z1),0.04,0.99,,-4)',
        "=DELTA_NORMAL_VAR(Z1,0.04,0.99,,-5)",
    ]
    found = computed(down("A", formulas) | {"Y1": 0})
    assert column(found, "A", 5) == [1, 2, 3, 4, "#VALUE!"]


def test_a_blank_that_cannot_be_told_from_a_zero_is_refused_only_if_it_matters(computed):
    formulas = [f"=DELTA_NORMAL_VAR({cell},0.04,0.99)" for cell in ("Y1", "Z1")]
    formulas += [f"=DELTA_NORMAL_VAR(100,0.04,0.99,,{cell})" for cell in ("Y1", "Z1")]
    found = computed(down("A", formulas) | {"Y1": 0})
    assert column(found, "A", 4) == approx(["#VALUE!", "#VALUE!", VAR, VAR])
    assert ["blank cell in one formula and 0" in p.cause for p in found.refusals] == [True] * 2


def test_why_gives_each_cells_own_cause(computed):
    causes = {
        "=DELTA_NORMAL_VAR(100,0.04,0.01)": "DELTA_NORMAL_VAR: confidence",
        "=DELTA_NORMAL_VAR(100,Y1,0.99)*2": "DELTA_NORMAL_VAR: cov",
        "=DELTA_NORMAL_VAR(Y1:Y2,0.04,0.99)": "DELTA_NORMAL_VAR: cov",
        '=DELTA_NORMAL_VAR(100,COV_FROM_CORR("x",1),0.99)': "COV_FROM_CORR: vols",
        "=XLRISK_PAD(1,1,DELTA_NORMAL_ES(100,0.04,0.01))": "DELTA_NORMAL_ES: confidence",
        "=DELTA_NORMAL_VAR(Y1:Y3,0.04,0.99)": "DELTA_NORMAL_VAR: exposures: cell S.Y3 holds #DIV",
        "=DELTA_NORMAL_VAR(1/0,0.05,0.99)": "DELTA_NORMAL_VAR: an argument works out to an error",
        "=DELTA_NORMAL_VAR(1,1,0.99,0,0,1,7)": "DELTA_NORMAL_VAR: it takes at most 6 arguments",
        "=DELTA_NORMAL_VAR(100,0.04)": "DELTA_NORMAL_VAR: confidence",
        "=A1+1": "DELTA_NORMAL_VAR: confidence",
        "=DELTA_NORMAL_ES(A4,0.04,0.99)": "COV_FROM_CORR: vols",
        f"={CALL}": "OK",
    }
    rows = range(1, len(causes) + 1)
    status = down("B", [f'=IF(ISERROR(A{row}),XLRISK_WHY(A{row}),"OK")' for row in rows])
    found = computed(down("A", causes) | status | down("Y", [-1, 2, "=1/0"]))
    shown = column(found, "B", len(causes))
    assert [text[: len(start)] for text, start in zip(shown, causes.values(), strict=True)] == list(
        causes.values()
    )
    assert shown[1] != shown[2]


def test_why_does_not_give_the_cause_of_another_cell(computed):
    formulas = ["=DELTA_NORMAL_VAR(100,0.04,0.01)", "=1/0", f"={CALL}"]
    found = computed(down("A", formulas) | down("B", ["=XLRISK_WHY(A2)", "=XLRISK_WHY(A3)"]))
    assert column(found, "B", 2) == [
        "The #DIV/0! in S.A2 is not a refusal by xlrisk.",
        "No error in S.A3.",
    ]


def test_a_range_that_calc_would_cut_to_one_cell_is_refused_with_all_that_follows(computed):
    call = '=SCENARIO_VAR(-A1:A4,"pnl",0.75)'
    found = computed(down("A", [1, 2, 3, 4]) | {"B1": call, "B2": "=B1*2", "B3:B3": call})
    assert column(found, "B", 3) == ["#VALUE!", "#VALUE!", 3]
    assert [str(problem.origin) for problem in found.refusals] == ["S!B1"] * 2
    assert "Ctrl+Shift+Enter" in found.refusals[0].cause


def test_why_needs_no_cell(computed):
    formulas = ["=DELTA_NORMAL_VAR(100,0.04,0.01)", '=IF(ISERROR(A1),XLRISK_WHY(),"OK")']
    assert computed(down("A", formulas)).value("S!A2").startswith("DELTA_NORMAL_VAR: confidence")


def test_refusals_whose_formulas_look_alike_are_told_apart(computed):
    formulas = ["=DELTA_NORMAL_VAR(100,0.04*1,0.01*1)", "=DELTA_NORMAL_VAR(100,-1*1,0.99*1)"]
    found = computed(down("A", formulas))
    assert [problem.cause.split(": ")[1] for problem in found.refusals] == ["confidence", "cov"]


def test_an_error_of_the_users_own_is_no_refusal(computed):
    found = computed({"A1": f"={CALL}/0"})
    assert (found.value("S!A1"), found.refusals) == (CellError("#DIV/0!"), [])


def test_a_protected_sheet_is_computed_or_the_password_is_named(in_libreoffice):
    book = workbook({"A1:A2": f"=_xldudf_{CALL}"})
    book.active.protection.enable()
    assert in_libreoffice(content(book)).value("S!A1") == approx(VAR)
    book.active.protection.set_password("secret")
    (problem,) = in_libreoffice(content(book)).refusals
    assert "password" in problem.cause


def test_a_link_to_another_workbook_is_not_followed(in_libreoffice, tmp_path):
    other = tmp_path / "other.xlsx"
    workbook({"A1": 1234}).save(other)
    book = linked(workbook({"A1": "=[1]S!A1", "A2": f"={CALL}"}), other.as_uri())
    found = in_libreoffice(content(book))
    assert found.value("S!A1") != 1234
    assert found.value("S!A2") == approx(VAR)


def test_binding_leaves_the_texts_of_an_array_constant_comparable(computed):
    formula = '=DELTA_NORMAL_VAR(100*SUMPRODUCT(--({"a","b"}="b")),0.04,0.99)'
    assert computed({"A1": formula}).value("S!A1") == approx(VAR)


def test_a_comparison_that_calc_gets_wrong_is_refused(computed):
    wrong = ['=SUMIF(D1:D3,"total",E1:E3)', '=IF(D3="",1,2)', "=D1=D2", "=COUNTIFS(E:E,5,D1:D3,G1)"]
    right = {
        '=D1&""="Total"': True,
        '=D1=""': False,
        '=COUNTIF(E1:E3,">5")': 1,
        "=E1=5": True,
        '=G2=G2&""': True,
    }
    cells = {
        "D1:E3": '=XLRISK_PAD(3,2,{"Total",5;"Fire",6})',
        "G1": "Fire",
        "G2": "=XLRISK_VERSION()",
    }
    found = computed(cells | down("A", wrong) | down("B", right))
    refused = [str(p.cell) for p in found.refusals if "cannot compare" in p.cause]
    assert refused == ["S!A1", "S!A2", "S!A3", "S!A4"]
    assert column(found, "B", len(right)) == list(right.values())


def test_an_active_virtual_environment_does_not_mislead_calcs_python(tmp_path, monkeypatch):
    require_libreoffice()
    venv.create(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    found = recalculate(read_workbook(content(workbook({"A1": f"={CALL}"}))))
    assert found.value("S!A1") == approx(VAR)
