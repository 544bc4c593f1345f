"""Every way of selecting a vector or matrix gives the clean block's result, or names the cause."""

import datetime
from decimal import Decimal

import numpy as np
import pytest

from xlrisk import InputError
from xlrisk.cells.values import CellError
from xlrisk.udfs import DELTA_NORMAL_VAR, EULER_CONTRIB, EULER_TABLE, MIXTURE_VAR

_ = None
X = [100, -200, 50]
COV = [[4, 1, -2], [1, 9, 3], [-2, 3, 16]]
VAR = 2.3263478740408408 * 320_000**0.5
LABELLED_X = [["A", 100], ["B", -200], ["C", 50]]
LABELLED_COV = [[_, "A", "B", "C"], ["A", 4, 1, -2], ["B", 1, 9, 3], ["C", -2, 3, 16]]
SHUFFLED_COV = [[_, "c", "A ", "b"], ["C", 16, -2, 3], ["a", -2, 4, 1], [" B", 3, 1, 9]]

VECTORS = {
    "flat": X,
    "array": np.array(X),
    "row": [X],
    "column": [[100], [-200], [50]],
    "tuples": ((100.0,), (-200.0,), (50.0,)),
    "object array": np.array(LABELLED_X, dtype=object),
    "labels left": LABELLED_X,
    "labels right": [[100, "A"], [-200, "B"], [50, "C"]],
    "labels above": [["A", "B", "C"], X],
    "labels below": [X, ["A", "B", "C"]],
    "header": [["Exposure"], [100], [-200], [50]],
    "row with header": [["Exposure", *X]],
    "header and labels": [["Name", "Exposure"], *LABELLED_X],
    "row with both": [["Name", "A", "B", "C"], ["Exposure", *X]],
    "title": [["My book", _], [_, _], ["Name", "Exposure"], *LABELLED_X],
    "title over a row": [["My book", _, _], ["A", "B", "C"], X],
    "dated title": [["As of", datetime.date(2024, 1, 31)], ["Name", "Exposure"], *LABELLED_X],
    "a year as title": [[2024, _], ["Name", "Exposure"], *LABELLED_X],
    "total": [*LABELLED_X, ["Total", -50]],
    "two label columns": [["Shares", "A", 100], [_, "B", -200], ["Bonds", "C", 50]],
    "blanks": [[_, _, _], ["A", "", 100], ["", " ", _], ["B", _, -200], ["C", _, 50], [_, _, _]],
    "numbered": [["Line", "Exposure"], [1, 100], [2, -200], [3, 50]],
    "text": ["€100", "(200)", "5 000 %"],
    "currency": [Decimal("100"), Decimal("-200.00"), Decimal(50)],
}
MATRICES = {
    "array": np.array(COV),
    "fortran array": np.asfortranarray(COV, dtype=float),
    "labels": LABELLED_COV,
    "corner": [["Covariance", "A", "B", "C"], *LABELLED_COV[1:]],
    "column labels": [["A", "B", "C"], *COV],
    "row labels": LABELLED_COV[1:],
    "title": [["Daily covariance", _, _, _], [_] * 4, *LABELLED_COV],
    "title, no labels": [["Daily covariance", _, _], *COV],
    "title further right": [[_, _, _, "in %²"], *([*row, _] for row in COV)],
    "blanks": [[_] * 5, [4, _, 1, -2, _], [_] * 5, [1, _, 9, 3, _], [-2, _, 3, 16, _]],
    "lower": [[4, _, _], [1, 9, _], [-2, 3, 16]],
    "upper": [[4, 1, -2], ["", 9, 3], ["", "", 16]],
    "ToolPak": [[_, "A", "B", "C"], ["A", 4, _, _], ["B", 1, 9, _], ["C", -2, 3, 16]],
    "columns in another order": [
        [_, "C", "A", "B"],
        ["A", -2, 4, 1],
        ["B", 3, 1, 9],
        ["C", 16, -2, 3],
    ],
    "a year as title": [["Covariance", 2024, _, _], *LABELLED_COV],
    "buckets": [["<1", "1-5", "5+"], *COV],
    "codes": [[_, 72, 67, 99], [72, 4, 1, -2], [67, 1, 9, 3], [99, -2, 3, 16]],
    "tenors": [[_, 1, 2, 5], [1, 4, 1, -2], [2, 1, 9, 3], [5, -2, 3, 16]],
    "text": [["4,0", "1", "−2"], ["100%", "9,000", 3], ["(2)", 3, "16"]],
    "rounding": [[4, 1 + 1e-15, -2], [1, 9, 3], [-2, 3, 16]],
}


@pytest.mark.parametrize("exposures", VECTORS.values(), ids=VECTORS)
def test_vector_forms(exposures):
    assert DELTA_NORMAL_VAR(exposures, COV, 0.99) == pytest.approx(VAR, rel=1e-14)


@pytest.mark.parametrize("cov", MATRICES.values(), ids=MATRICES)
def test_matrix_forms(cov):
    assert DELTA_NORMAL_VAR(X, cov, 0.99) == pytest.approx(VAR, rel=1e-14)


@pytest.mark.parametrize(
    "form", ["labels left", "labels right", "labels above", "labels below", "title"]
)
def test_labels_are_matched_whatever_their_order_case_and_spaces(form):
    mean = [["b", 0], ["C", 2], ["A", 1]]
    assert DELTA_NORMAL_VAR(VECTORS[form], SHUFFLED_COV, 0.99, mean) == pytest.approx(VAR - 200)


@pytest.mark.parametrize(
    ("exposures", "cov"),
    [
        ([["Tenor", "PV01"], [5, 50], [1, 100], [2, -200]], MATRICES["tenors"]),
        ([[name, "EUR", x] for name, x in LABELLED_X], SHUFFLED_COV),
    ],
    ids=["numbers", "beside a currency"],
)
def test_less_plain_labels_are_matched(exposures, cov):
    assert DELTA_NORMAL_VAR(exposures, cov, 0.99) == pytest.approx(VAR)


def test_results_follow_the_first_argument():
    parts = np.array([100 * 100, -200 * -1550, 50 * 0]) / 320_000**0.5
    column = EULER_CONTRIB(LABELLED_X, SHUFFLED_COV, 0.99, "SD")
    np.testing.assert_allclose(column, parts[:, None], atol=1e-12)
    np.testing.assert_allclose(EULER_CONTRIB([X], COV, 0.99, "SD"), [parts], atol=1e-12)
    assert np.shape(EULER_CONTRIB(VECTORS["labels above"], COV, 0.99)) == (1, 3)
    assert np.shape(EULER_CONTRIB(X, COV, 0.99)) == (3, 1)


def test_a_table_takes_its_labels_from_any_argument():
    def labels(exposures, cov):
        return [row[0] for row in EULER_TABLE(exposures, cov, 0.99)[1:]]

    assert labels(LABELLED_X, COV) == labels(X, LABELLED_COV) == ["A", "B", "C", "Total"]
    assert labels(X, COV) == [1, 2, 3, "Total"]
    assert labels([["=A1", 5]], 1) == ["=A1", "Total"]


def test_a_singular_covariance_is_legal():
    assert DELTA_NORMAL_VAR([1, 1, 7], [[1, 1, 0], [1, 1, 0], [0, 0, 0]], 0.99) == pytest.approx(
        2 * 2.3263478740408408
    )
    assert DELTA_NORMAL_VAR([3, -1], [[0.01, 0.03], [0.03, 0.09]], 0.99) == 0


def test_stacked_matrices_and_mean_rows_may_be_labelled():
    law = [[0.8, "normal"], [0.2, "normal"]]
    clean = MIXTURE_VAR(X, [*COV, *(4 * np.array(COV)).tolist()], 0.99, law, [[1, 2, 3], [0, 5, 0]])
    stressed = [
        [cell if not isinstance(cell, int) else 4 * cell for cell in r] for r in SHUFFLED_COV
    ]
    stack = [["Calm"], *MATRICES["ToolPak"], [], ["Stress"], *stressed]
    means = [[_, "C", "B", "A"], ["Calm", 3, 2, 1], ["Stress", 0, 5, 0]]
    assert MIXTURE_VAR(LABELLED_X, stack, 0.99, law, means) == pytest.approx(clean, rel=1e-13)


def test_means_labelled_down_the_side_are_a_column_for_each_component():
    law, cov = [[0.999, "normal"], [0.001, "normal"]], [[_, "A", "B"], ["A", 0, 0], ["B", 0, 0]]
    assert MIXTURE_VAR([["A", 1], ["B", 10]], cov, 0.9, law, [["B", 3, 4], ["A", 1, 2]]) == -31


def spoilt(cell):
    return [[4, 1, -2], [1, 9, 3], [-2, cell, 16]]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (None, "is blank"),
        ("", "is blank"),
        ("three", 'is the text "three"'),
        ("3,000", "is the text .* ambiguous"),
        ("#DIV/0!", "is the error #DIV/0!"),
        (CellError("Err:504"), "is the error ERR:504"),
        (-2146826243, "is the error #SPILL!"),
        (-2146826200, "is the error #UNKNOWN!"),
        ("#PYTHON!", "is the error #PYTHON!"),
        (True, "is TRUE"),
        (datetime.datetime(2024, 1, 1), "is a date"),
        (float("nan"), "is not a finite number"),
        (float("inf"), "is not a finite number"),
        (10**400, "is not a finite number"),
        (1j, "is a complex"),
        ([3], "is a list"),
    ],
)
def test_a_bad_cell_is_named_by_its_place(cell, cause):
    with pytest.raises(InputError, match=f"^cov: row 3, column 2 {cause}"):
        DELTA_NORMAL_VAR(X, spoilt(cell), 0.99)


@pytest.mark.parametrize(
    ("exposures", "cov", "cause"),
    [
        ([100, "x", 50], COV, 'exposures: row 2, column 1 is the text "x"'),
        ([[100, 50, "x"]], COV, 'exposures: row 1, column 3 is the text "x"'),
        (["x", 100, 50], COV, 'exposures: row 1, column 1 is the text "x"'),
        (["n/a", 100, 50, 1], COV, 'exposures: row 1, column 1 is the text "n/a"'),
        (["#REF!", 100, 50, 1], COV, "exposures: row 1, column 1 is the error #REF!"),
        ([100, _, 50], COV, "exposures: row 2, column 1 is blank"),
        ([100, 50, _], COV, "exposures: row 3, column 1 is blank"),
        ([["A", 1], ["B", _], ["C", 1]], COV, "exposures: row 2, column 2 is blank"),
        ([["A", 1], [_, 1], ["C", 1]], COV, "exposures: row 2, column 1 is blank among labels"),
        ([1, 2], COV, "cov: has size 3 but exposures has size 2"),
        (COV, COV, "exposures: has numbers in 3 rows and 3 columns"),
        (_, COV, "exposures: is blank"),
        ([], COV, "exposures: is blank"),
        (np.ones((3, 1, 1)), COV, "exposures: has 3 dimensions"),
        (X, [["C", _, "A"], *COV], "cov: column 2 has no heading"),
        (X, [["A", "B", "C"], [_, 1, 2], [1, 9, 3], [2, 3, 16]], "cov: row 2, column 1 is blank"),
        (X, COV[:2], "cov: has numbers in 2 rows and 3 columns"),
        (X, [[4, 1, _], [1, 9, 3], [-2, 3, 16]], "cov: row 1, column 3 is blank"),
        (
            X,
            [[_, 1, 2], [1, 9, 3], [2, 3, 16]],
            "cov: its first row and column were read as labels",
        ),
        (X, [*LABELLED_COV[:3], ["C", -2, _, 16]], "cov: row 4, column 3 is blank"),
        (X, [*LABELLED_COV[:3], ["D", -2, 3, 16]], 'cov: has the label "C".* lacks the label "D"'),
        ([["A", 1], ["B", 1], ["D", 1]], LABELLED_COV, 'cov: has the label "C".*"D" of exposures'),
        ([["A", 1], ["B", 1]], LABELLED_COV, 'cov: has the label "C", which is not in exposures'),
        ([["A", 1], ["C", 1], ["a", 1], ["B", 1]], LABELLED_COV, "stands twice"),
        (X, spoilt(3.01), "cov: the matrix is not symmetric.*row 3, column 2.*CORR_NEAREST"),
        (X, [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]], "indefinite.*CORR_NEAREST"),
        (X, [[1e12, 0, 0], [0, 1e-9, 2e-9], [0, 2e-9, 1e-9]], "indefinite"),
        (X, np.diag([1, -1, 1]), "row 2, column 2 is negative"),
        ([1, 1], [[0, 1], [1, 1]], "row 1, column 1 is 0 although"),
        ([1.0] * 2001, 1, "exposures: 2,001 factors are over the limit of 2,000"),
        (1, np.zeros((2001, 2001)), "cov: 2,001 factors"),
        (1, [[0.0] * 5000] * 4001, "cov: 20,005,000 cells are over the limit of 20,000,000"),
        (np.broadcast_to(1.0, (10**4, 10**4)), 1, "exposures: .* cells are over the limit"),
    ],
)
def test_refusals(exposures, cov, cause):
    with pytest.raises(InputError, match=cause):
        DELTA_NORMAL_VAR(exposures, cov, 0.99)


def test_an_unlabelled_vector_beside_two_orders_is_refused_unless_order_cannot_matter():
    with pytest.raises(InputError, match="mean: has no labels.*ambiguous"):
        DELTA_NORMAL_VAR(LABELLED_X, SHUFFLED_COV, 0.99, [1, 2, 3])
    assert DELTA_NORMAL_VAR(LABELLED_X, SHUFFLED_COV, 0.99, [1, 1, 1]) == pytest.approx(VAR + 50)


def test_a_real_amount_may_equal_an_error_code():
    assert DELTA_NORMAL_VAR([-2146826243.0], 0, 0.99, 1) == 2146826243
