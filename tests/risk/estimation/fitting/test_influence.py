import numpy as np
import pytest
from scipy import special

from xlrisk.risk.estimation import MCD, Huber, MaximumLikelihood, SEstimator, Unbiased
from xlrisk.risk.laws import GED, GStudent, Normal, Student


@pytest.mark.parametrize("n", [1, 3, 50, 2000])
@pytest.mark.parametrize("dof", [1.1, 4, 300])
def test_the_student_likelihood_has_its_closed_form_constants(dof, n):
    sigma1 = (dof + n + 2) / (dof + n)
    expected = (sigma1, sigma1, 2 * sigma1 / dof)
    assert MaximumLikelihood().constants(Student(dof), n) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("shape", "n"), [(0.6, 1), (1, 1), (0.3, 2), (1.3, 4), (20, 3)])
def test_the_ged_likelihood_has_the_inverse_of_its_information(shape, n):
    gammas = special.gamma(np.array([n, n + 2, n - 2 + 2 * shape]) / shape)
    beta = (n * gammas[0] / shape) ** 2 / (gammas[1] * gammas[2])
    sigma1 = (n + 2) / (n + shape)
    expected = (beta, sigma1, 4 / (n * shape) - 2 * sigma1 / n)
    assert MaximumLikelihood().constants(GED(shape), n) == pytest.approx(expected, rel=1e-9)


def assert_simulation_agrees(estimator, law, rows, samples):
    draws = law.sample(np.random.default_rng(11), samples * rows, 2).reshape(samples, rows, 2)
    batches = [estimator.estimate(batch.mT, law) for batch in np.array_split(draws, samples // 50)]
    mean, scale = map(np.concatenate, zip(*batches, strict=True))
    beta, sigma1, sigma2 = estimator.constants(law, 2)
    simulated = rows * np.array([mean.var(), scale[:, 0, 1].var(), np.trace(scale, 0, 1, 2).var()])
    expected = [beta, sigma1, 4 * (sigma1 + sigma2)]
    np.testing.assert_allclose(simulated, expected, rtol=3.5 * np.sqrt(2 / samples))


@pytest.mark.parametrize(
    ("estimator", "law"),
    [(Unbiased(), GED(1)), (Huber(), Student(4)), (MaximumLikelihood(), GStudent(5, 1.5))],
    ids=str,
)
def test_the_constants_match_simulation(estimator, law):
    assert_simulation_agrees(estimator, law, 200, 2_000)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("estimator", "law"), [(MCD(), Normal()), (SEstimator(), Student(4))], ids=str
)
def test_the_high_breakdown_constants_match_simulation(estimator, law):
    assert_simulation_agrees(estimator, law, 500, 500)
