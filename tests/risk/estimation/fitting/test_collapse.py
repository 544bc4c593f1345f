import numpy as np
import pytest
from scipy import stats

from xlrisk import InputError
from xlrisk.risk import Student
from xlrisk.risk.estimation import MCD, Huber, SEstimator, Unbiased, estimate_tce, fit_model

ROBUST = [MCD(), SEstimator(), Huber()]
COLLAPSES = "the fit collapses onto the"


def normal(rows, n):
    return np.random.default_rng(1).standard_normal((rows, n))


def with_zeros(share, n=1, columns=-1):
    data = normal(300, n)
    data[: int(share * 300), columns] = 0
    return data


def variances(data, *method):
    return np.linalg.eigvalsh(fit_model(data, *method).components[0].scale)


def assert_not_collapsed(found, true):
    """Repeats at the centre do narrow a robust fit. It is promised a third of the variance."""
    ratios = found / true
    assert 1 / 3 < ratios.min() <= ratios.max() < 1.2


@pytest.mark.parametrize("estimator", [MCD(), SEstimator()], ids=str)
def test_a_short_series_of_stale_prices_is_refused(estimator):
    returns = [0, 0.012, 0, -0.015, 0, 0.0001, 0, 0.009, -0.0001, 0, -0.011, 0.02]
    with pytest.raises(InputError, match=f"^data: {COLLAPSES} 42% of the rows that repeat"):
        fit_model(returns, None, estimator)


@pytest.mark.parametrize(("unit", "origin"), [(1, 0), (1e-9, 0), (1e12, 3e12)])
@pytest.mark.parametrize("n", [1, 4])
def test_the_column_is_named_in_any_unit(n, unit, origin):
    data = with_zeros(0.4, n)
    data[:, -1] = origin + unit * data[:, -1]
    with pytest.raises(InputError, match=f"{COLLAPSES} 40% .* in column {n},"):
        fit_model(data, None, MCD())


@pytest.mark.parametrize("n", [2, 5])
def test_rows_in_a_slanting_plane_are_refused(n):
    mixing = np.random.default_rng(2).normal(size=(n, n))
    with pytest.raises(InputError, match=f"{COLLAPSES} 45% of the rows that lie in one plane"):
        fit_model(with_zeros(0.45, n) @ mixing + 5, None, MCD())


@pytest.mark.parametrize(("share", "estimator"), [(0.42, SEstimator()), (0.5, Huber())])
def test_every_robust_estimator_is_checked(share, estimator):
    with pytest.raises(InputError, match=COLLAPSES):
        fit_model(with_zeros(share), None, estimator)


def test_a_likelihood_with_a_maximum_is_answered():
    data = with_zeros(0.7)
    scale = fit_model(data, Student(4)).components[0].scale
    assert np.sqrt(scale[0, 0]) == pytest.approx(stats.t.fit(data, fdf=4)[2], rel=1e-3)


@pytest.mark.parametrize("estimator", [MCD(), SEstimator()], ids=str)
@pytest.mark.parametrize("fault", ["two values", "noise", "wild rows too"])
def test_repeats_that_are_less_plain_are_found(estimator, fault):
    data = with_zeros(0.45)
    if fault == "two values":
        data[:60] = 0.01
    elif fault == "noise":
        data[:135] = 1e-12 * normal(135, 1)
    else:
        data[-20:] *= 1e4
    with pytest.raises(InputError, match=COLLAPSES):
        fit_model(data, None, estimator)


def test_an_estimated_tce_is_refused_too():
    with pytest.raises(InputError, match=f"^losses: {COLLAPSES}"):
        estimate_tce(with_zeros(0.4, 2), 0.99, estimator=MCD())


@pytest.mark.parametrize("estimator", ROBUST, ids=str)
@pytest.mark.parametrize("n", [1, 3])
def test_a_few_zeros_are_observations(estimator, n):
    data = with_zeros(0.15, n, slice(None))
    assert_not_collapsed(variances(data, None, estimator), 0.85)


@pytest.mark.parametrize("wild", [0, 0.2, 0.4])
@pytest.mark.parametrize("tick", [0.1, 1])
@pytest.mark.parametrize("pattern", ["scattered", "a code"])
def test_rounded_rows_among_wild_ones_are_fitted(pattern, tick, wild):
    data = np.round(normal(400, 1) / tick) * tick
    count = int(wild * len(data))
    data[:count] = -999 if pattern == "a code" else 100 * normal(count, 1)
    np.testing.assert_allclose(variances(data, None, MCD()), 1, rtol=0.35)
    # The S-estimator counts wild rows against its scale.
    assert variances(data, None, SEstimator()) > 0.7


def test_a_bulk_with_some_zeros_is_fitted_among_as_many_wild_rows():
    data = with_zeros(0.2, 2)
    data[-120:] += 50
    assert_not_collapsed(variances(data, None, MCD()), [2 / 3, 1])


@pytest.mark.parametrize("law", [None, Student(5)], ids=str)
@pytest.mark.parametrize("level", [0, 0.1, -3e11 / 7])
def test_a_constant_column_has_no_variance_under_the_unbiased_estimator(level, law):
    data = [[level, 0.01, level], [level, -0.02, level], [level, 0.04, level]]
    model = fit_model(data, law, Unbiased())
    np.testing.assert_allclose(model.covariance(), np.diag([0, 0.0009, 0]), rtol=1e-14, atol=0)
    assert model.mean.tolist() == [level, pytest.approx(0.01), level]


def test_the_other_columns_are_still_checked_under_their_own_numbers():
    with pytest.raises(InputError, match="data: column 3 duplicates"):
        fit_model([[1, 1, 2], [1, 2, 4], [1, 4, 8], [1, 3, 6]])
    with pytest.raises(InputError, match="data: too few rows"):
        fit_model([[1, 2]])
    with pytest.raises(InputError, match="data: column 1 is constant"):
        fit_model(np.c_[np.ones(30), normal(30, 1)], Student(5))
