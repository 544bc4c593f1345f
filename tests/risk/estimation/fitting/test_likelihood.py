import numpy as np
import pytest
from scipy import optimize

from tests.risk.estimation.oracles import ged_log_density, maximise, student_log_density
from xlrisk import InputError
from xlrisk.risk.estimation import (
    GED_LAWS,
    STUDENT_LAWS,
    MaximumLikelihood,
    Unbiased,
    fit_ged_shape,
    fit_model,
)
from xlrisk.risk.laws import GED, GStudent, Normal, Student

MEAN = np.array([1.0, -2.0, 3.0])
ROOT = np.array([[2.0, 0, 0], [0.5, 1, 0], [-0.4, 0.7, 0.6]])


def draw(law, rows, n=3):
    return MEAN[:n] + law.sample(np.random.default_rng(1), rows, n) @ ROOT[:n, :n].T


def fitted(*args):
    return fit_model(*args).components[0]


def test_the_normal_fits_are_the_sample_moments():
    data = draw(Normal(), 40)
    for estimator, ddof in ((None, 1), (MaximumLikelihood(), 0)):
        found = fitted(data, None, estimator)
        np.testing.assert_allclose(found.mean, data.mean(axis=0), rtol=1e-13)
        np.testing.assert_allclose(found.scale, np.cov(data.T, ddof=ddof), rtol=1e-13)


@pytest.mark.parametrize("n", [1, 3])
@pytest.mark.parametrize("free", [False, True])
@pytest.mark.parametrize("law", [Student(1.5), Student(6), GED(1.4), GED(5)], ids=str)
def test_the_maximum_is_the_one_that_a_general_optimiser_finds(law, free, n):
    data = draw(law, 300, n)
    student = isinstance(law, Student)
    density, family = (
        (student_log_density, STUDENT_LAWS) if student else (ged_log_density, GED_LAWS)
    )
    mean, scale, parameter = maximise(density, data, law.parameters[0], free)
    found = fitted(data, family if free else law)
    assert found.law.parameters[0] == pytest.approx(parameter, rel=1e-5)
    np.testing.assert_allclose(found.mean, mean, rtol=1e-5)
    np.testing.assert_allclose(found.scale, scale, rtol=1e-5)


@pytest.mark.parametrize("shape", [0.6, 0.95, 1, 1.001])
def test_the_centre_of_a_peaked_ged_on_a_line_beats_every_observation(shape):
    data = draw(GED(shape), 700, 1)
    centre = fitted(data, GED(shape)).mean
    least = (np.abs(data - data.T) ** shape).sum(axis=0).min()
    assert (np.abs(data - centre) ** shape).sum() <= least * (1 + 1e-14)


@pytest.mark.parametrize(
    ("law", "asked"),
    [
        (Student(4), STUDENT_LAWS),
        (GED(0.7), GED_LAWS),
        (GED(1), GED_LAWS),
        (GED(3), GED_LAWS),
        (GStudent(5, 2), GStudent(5, 2)),
        (GStudent(12, 0.7), GStudent(12, 0.7)),
    ],
)
def test_known_parameters_are_recovered(law, asked):
    found = fitted(draw(law, 20_000), asked)
    assert found.law.parameters == pytest.approx(law.parameters, rel=0.05)
    standard = np.linalg.inv(ROOT)
    np.testing.assert_allclose(standard @ (found.mean - MEAN), 0, atol=0.04)
    np.testing.assert_allclose(standard @ found.scale @ standard.T, np.eye(3), atol=0.05)


def test_tails_no_heavier_than_the_normals_give_the_largest_dof():
    assert fitted(draw(GED(4), 500), STUDENT_LAWS).law == Student(1000)


def test_the_unbiased_fit_takes_the_likeliest_dof_for_the_sample_covariance():
    data = draw(Student(6), 400)
    mean, cov = data.mean(axis=0), np.cov(data.T)
    best = optimize.minimize_scalar(
        lambda dof: -student_log_density(data, mean, cov * (dof - 2) / dof, dof).sum(), (3, 5, 50)
    )
    found = fitted(data, STUDENT_LAWS, Unbiased())
    assert found.law.dof == pytest.approx(best.x, rel=1e-5)
    np.testing.assert_allclose(found.scale * found.law.variance(3), cov, rtol=1e-12)


@pytest.mark.parametrize("given", [True, False])
def test_the_ged_shape_for_a_fixed_covariance_and_a_zero_mean(given):
    data = draw(GED(1.3), 200) - MEAN
    cov = ROOT @ ROOT.T if given else data.T @ data / len(data)
    best = optimize.minimize_scalar(
        lambda a: -ged_log_density(data, 0, cov, a).sum(), (0.5, 1.3, 4)
    )
    assert fit_ged_shape(data, cov if given else None) == pytest.approx(best.x, rel=1e-6)


def test_a_shape_with_no_maximum_is_refused():
    with pytest.raises(InputError, match="data: .*no maximum.*too light"):
        fit_model(np.linspace(0, 1, 200)[:, None], GED_LAWS)


def test_a_student_fit_that_collapses_onto_a_plane_is_refused():
    data = draw(Normal(), 200)
    data[10:, 2] = 0
    with pytest.raises(InputError, match="data: the fit collapses"):
        fit_model(data, Student(3))


def test_nearly_dependent_columns_and_a_large_offset_cost_no_accuracy():
    data = draw(Student(5), 300)
    mixing = np.array([[1, 0, 0], [1, 1e-5, 0], [0, 0, 1e9]])
    plain, mixed = (fitted(x, STUDENT_LAWS) for x in (data, data @ mixing.T + 1e3))
    assert mixed.law.dof == pytest.approx(plain.law.dof, rel=1e-6)
    np.testing.assert_allclose(mixed.scale, mixing @ plain.scale @ mixing.T, rtol=1e-6)
