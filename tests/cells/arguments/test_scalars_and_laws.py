import numpy as np
import pytest
from scipy import stats

from xlrisk import InputError, udfs
from xlrisk.cells.arguments.laws import read_family, read_law, read_mixture
from xlrisk.cells.arguments.scalars import (
    read_count,
    read_flag,
    read_level,
    read_measure,
    read_number,
)
from xlrisk.risk.laws import GED, GStudent, Normal, Student

_ = None


@pytest.mark.parametrize(
    "cells",
    [0.999, 99.9, "99.9%", "99,9 %", "0,999", [[0.999]], np.float64(0.999), [["Level", 99.9]]],
)
def test_confidence_forms(cells):
    assert read_level(cells) == 0.999


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (0.01, "give 0.99"),
        (5, "give 0.95"),
        (1, "not including, 1"),
        (100, "out of range"),
        (0, "out of range"),
        (-0.99, "out of range"),
        (_, "is blank"),
        (True, "is TRUE"),
        ("high", 'the text "high"'),
        ([0.95, 0.99], "holds 2 numbers; give one"),
    ],
)
def test_confidence_refusals(cells, cause):
    with pytest.raises(InputError, match=f"^confidence: .*{cause}"):
        read_level(cells)


def test_keywords_in_any_case_with_stray_spaces():
    assert {read_measure(word) for word in (_, "", " es ", "tvar", "TCE", "Cte", [["CVaR"]])} == {
        "ES"
    }
    assert (read_measure("v a r"), read_measure("sd\u00a0")) == ("VaR", "SD")
    with pytest.raises(InputError, match='measure: "variance" is unknown; give "ES", "VaR"'):
        read_measure("variance")
    with pytest.raises(InputError, match="measure: the value is the error #N/A"):
        read_measure("#N/A")


def test_flags():
    assert all(read_flag("f", cells, False) for cells in (True, 1.0, "true", [[True]], np.True_))
    assert not any(read_flag("f", cells, True) for cells in (False, 0.0, " FALSE", [[0]]))
    for cells in (-1, 2, 0.1):
        with pytest.raises(InputError, match="unknown"):
            read_flag("f", cells, True)


def test_numbers_and_counts():
    assert read_number("theta", [[_]], 7.0) == 7
    assert read_count("paths", "10 000") == 10_000
    with pytest.raises(InputError, match="paths: 2.5 is not a whole number"):
        read_count("paths", 2.5)
    with pytest.raises(InputError, match="horizon: 0 is out of range; give a number above 0"):
        udfs.DELTA_NORMAL_VAR(1, 1, 0.99, _, _, 0)
    with pytest.raises(InputError, match="theta: .*ambiguous"):
        read_number("theta", "1,234")


def test_a_column_of_levels_against_a_row_of_dofs_fills_a_table():
    levels, dofs = np.array([[0.95], [0.99], [0.999]]), np.array([[7, 3, 7, 30]])
    table = udfs.DELTA_STUDENT_VAR(
        1, 1, [["Level"], [95], ["99%"], [0.999], [_]], dofs, _, _, _, "scale"
    )
    np.testing.assert_allclose(table, stats.t.ppf(levels, dofs), rtol=1e-10)
    paired = udfs.DELTA_STUDENT_VAR(1, 1, [0.95, 0.99], [3, 30], _, _, _, "scale")
    np.testing.assert_allclose(paired, stats.t.ppf([[0.95], [0.99]], [[3], [30]]), rtol=1e-10)


@pytest.mark.parametrize(
    ("levels", "dofs", "cause"),
    [
        ([0.95, 0.99], [3, 4, 5], "sizes do not match"),
        ([0.95, _, 0.99], 5, "confidence: row 2, column 1 is blank"),
        ([0.95, 0.05], 5, "give 0.95"),
        (0.99, [5, 2], "dof: a covariance does not exist under student.2."),
        ([0.99] * 5000, [[5.0] * 5000], "25,000,000 cells are over the limit"),
        (0.99, np.linspace(3, 9, 100_000), "over the limit of 2 minutes"),
    ],
)
def test_range_refusals(levels, dofs, cause):
    with pytest.raises(InputError, match=cause):
        udfs.DELTA_STUDENT_VAR(1, 1, levels, dofs)


@pytest.mark.parametrize(
    ("cells", "law"),
    [
        (_, Normal()),
        (" Gaussian ", Normal()),
        ([["normal", ""]], Normal()),
        ("student(5)", Student(5)),
        ("T ( 4,5 )", Student(4.5)),
        ("student 4.125", Student(4.125)),
        ("Student-t(dof=5)", Student(5)),
        ([["student", 5]], Student(5)),
        (["student", "5"], Student(5)),
        ([["Law", "dof"], ["t", 5]], Student(5)),
        ([[1, "student", 5, _]], Student(5)),
        ("laplace", GED(1)),
        ("GED(1,3)", GED(1.3)),
        ("gstudent(5,2)", GStudent(5, 2)),
        ("gstudent(5,5; 1,5)", GStudent(5.5, 1.5)),
        ("gstudent(5,5, 1,5)", GStudent(5.5, 1.5)),
        ([["gstudent", 5, 2]], GStudent(5, 2)),
    ],
)
def test_law_forms(cells, law):
    assert read_law(cells) == law
    assert read_mixture(cells) == ((1, law),)


@pytest.mark.parametrize(
    "cells",
    [
        [[0.75, "normal", _], [0.25, "student", 4]],
        [[0.75, "normal"], [0.25, "student", 4]],
        [["75%", "normal"], ["25 %", "t(4)"]],
        [["Regimes"], ["Weight", "Law", "dof"], [0.75, "normal"], [], [0.25, "t", 4]],
        [["Normal", 0.75, "normal"], ["Crisis", 0.25, "t", 4]],
    ],
)
def test_mixture_forms(cells):
    assert read_mixture(cells) == ((0.75, Normal()), (0.25, Student(4)))


def test_a_name_without_parameters_asks_to_estimate_them():
    assert [read_family(name) for name in ("t", "ged", "normal", "laplace", "t(4)")] == [
        Student,
        GED,
        Normal(),
        GED(1),
        Student(4),
    ]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("cauchy", '"cauchy" is unknown; give "normal", "student"'),
        ("student", "student takes dof, but 0 came"),
        ("student(5", "unknown"),
        ("student(x)", '"x" in "student.x." is no number'),
        ("student(4,125)", "ambiguous"),
        ("student(-3)", "dof: -3 is outside"),
        ("gstudent(power=2, dof=5)", "is not gstudent.dof, power."),
        ("normal(0, 1)", "normal takes no parameter"),
        ([["Law", "dof", "power"], ["gstudent", _, 2]], "row 2, column 2 is blank"),
        (5, "has no name"),
        ([[0.9, "normal"], [0.2, "normal"]], "the weights sum to 1.1"),
        ([[0.9, "normal"]], "the weights sum to 0.9"),
        ([[1.1, "normal"], [-0.1, "normal"]], "negative"),
        ([[_, "normal"], [1, "t", 4]], "weight of component 1 is blank"),
        ([[0.5, "normall"], [0.5, "normal"]], '"normall" is unknown'),
        ([[0.5, "normal"], [0.5, "t", "#N/A"]], "row 2, column 3 is the error #N/A"),
    ],
)
def test_law_refusals(cells, cause):
    with pytest.raises(InputError, match=f"^law: .*{cause}"):
        read_mixture(cells)


def test_why_gives_the_root_of_a_chain_of_refusals():
    for call in (lambda: udfs.PRICE_RETURNS([1, -1]), lambda: udfs.EWMA_COV("#VALUE!")):
        with pytest.raises(InputError):
            call()
    assert udfs.XLRISK_WHY().startswith("EWMA_COV: returns: the value is the error #VALUE!")
    assert "PRICE_RETURNS: prices: row 2, column 1 is -1" in udfs.XLRISK_WHY()
