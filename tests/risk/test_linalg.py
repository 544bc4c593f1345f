import numpy as np
import pytest

from xlrisk import InputError, udfs
from xlrisk.risk import linalg
from xlrisk.risk.matrices import square_root

GOOD = np.array([[4.0, 2], [2, 10]])
SINGULAR = np.array([[1.0, 2], [2, 4]])
UNDEFINED = np.array([[1.0, np.nan], [np.nan, 1]])


@pytest.fixture(autouse=True, params=["as it is", "returning NaN"])
def numpy(request, monkeypatch):
    """The second does what numpy does in Pyodide: only the matrix that fails becomes NaN."""

    def silenced(function):
        def call(matrix, *right):
            try:
                return function(matrix, *right)
            except np.linalg.LinAlgError:
                if matrix.ndim > 2:
                    return np.array([call(each, *right) for each in matrix])
                return np.full(np.shape([matrix, *right][-1]), np.nan)

        return call

    if request.param == "returning NaN":
        for name in ("cholesky", "inv", "solve"):
            monkeypatch.setattr(np.linalg, name, silenced(getattr(np.linalg, name)))


def solve(matrix):
    return linalg.solve(matrix, np.array([6.0, 12]))


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (linalg.cholesky, [[2, 0], [1, 3]]),
        (linalg.inverse, np.array([[10, -2], [-2, 4]]) / 36),
        (linalg.pseudo_inverse, np.array([[10, -2], [-2, 4]]) / 36),
        (solve, [1, 1]),
        (lambda matrix: linalg.eigh(matrix)[0], [7 - 13**0.5, 7 + 13**0.5]),
    ],
)
def test_a_matrix_and_a_stack_are_factorised(function, expected):
    np.testing.assert_allclose(function(GOOD), expected)
    np.testing.assert_allclose(function(np.array([GOOD, GOOD])), [expected, expected])


@pytest.mark.parametrize("function", [linalg.cholesky, linalg.inverse, solve])
@pytest.mark.parametrize("matrix", [SINGULAR, UNDEFINED, np.array([GOOD, SINGULAR, GOOD])])
def test_one_failure_raises(function, matrix):
    with pytest.raises(np.linalg.LinAlgError):
        function(matrix)


@pytest.mark.parametrize("function", [linalg.eigh, linalg.pseudo_inverse, linalg.rank])
def test_nan_is_not_iterated_on(function):
    with pytest.raises(np.linalg.LinAlgError):
        function(UNDEFINED)


def test_an_impossible_correlation_matrix_is_refused():
    corr = [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]
    with pytest.raises(InputError, match="cov: the matrix is indefinite"):
        udfs.DELTA_NORMAL_VAR([[-100], [100], [100]], corr, 0.99)


def test_a_singular_covariance_has_a_root():
    root = square_root.__wrapped__(SINGULAR)
    np.testing.assert_allclose(root @ root.T, SINGULAR)
