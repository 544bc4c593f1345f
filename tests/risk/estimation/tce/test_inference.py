import numpy as np
import pytest
from scipy import stats

from tests.risk.estimation.oracles import normal_tce, normal_tce_variance
from tests.support import INPUTS
from xlrisk.risk.estimation import STUDENT_LAWS, Huber, Unbiased, estimate_tce
from xlrisk.risk.laws import GED, Normal, Student

MEAN, SCALE = (np.array(INPUTS["ermilov-2005 3 n=3"][key], float) for key in ("mean", "scale"))


def draw(law, rows, rng):
    return MEAN + law.sample(rng, rows, 3) @ np.linalg.cholesky(SCALE).T


@pytest.mark.parametrize("threshold", [None, 9.0, 2.0])
def test_the_plug_in_error_is_the_delta_method(threshold):
    losses = draw(Normal(), 80, np.random.default_rng(12))
    at = losses.mean(axis=0), np.cov(losses.T), 0.975, threshold
    found = estimate_tce(losses, 0.975, threshold=threshold)
    np.testing.assert_allclose(found.value, normal_tce(*at), rtol=1e-12)
    np.testing.assert_allclose(80 * found.standard_error**2, normal_tce_variance(*at), rtol=1e-7)


def coverage(law, fixed, samples, **options):
    """The share of samples of 250 whose interval holds the true TCE, for each line and in all."""
    margin = stats.t(law.dof) if isinstance(law, Student) else stats.norm()
    z, spread = margin.ppf(0.95), np.sqrt(SCALE.sum())
    lines = MEAN + margin.expect(lb=z, conditional=True) * SCALE.sum(axis=1) / spread
    truth, threshold = np.r_[lines, lines.sum()], MEAN.sum() + z * spread if fixed else None
    rng, covered = np.random.default_rng(13), 0
    for seed in range(samples):
        losses = draw(law, 250, rng)
        low, high = estimate_tce(
            losses, 0.95, law, threshold=threshold, seed=seed, **options
        ).limits
        covered += (low <= truth) & (truth <= high)
    return covered / samples


@pytest.mark.parametrize(
    ("law", "fixed"),
    [
        (Normal(), False),
        pytest.param(Student(7), False, marks=pytest.mark.slow),
        pytest.param(Normal(), True, marks=pytest.mark.slow),
        pytest.param(Student(7), True, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_the_intervals_cover_the_true_tce(law, fixed):
    np.testing.assert_allclose(coverage(law, fixed, 1_200), 0.95, atol=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["parametric", "nonparametric"])
def test_the_bootstrap_intervals_cover_the_true_tce(method):
    covered = coverage(Normal(), False, 1_200, method=method, replications=150)
    np.testing.assert_allclose(covered, 0.95, atol=0.02)


@pytest.mark.parametrize("method", ["parametric", "nonparametric"])
@pytest.mark.parametrize(
    ("law", "estimator", "threshold"),
    [(Student(7), None, None), (Normal(), Huber(), 9.0), (GED(1.5), Unbiased(), 9.0)],
    ids=str,
)
def test_the_bootstraps_agree_with_the_plug_in_error(law, estimator, threshold, method):
    losses = draw(law, 500, np.random.default_rng(14))
    plug_in = estimate_tce(losses, 0.95, law, estimator, "plug-in", threshold)
    bootstrap = estimate_tce(losses, 0.95, law, estimator, method, threshold, 300)
    np.testing.assert_array_equal(bootstrap.value, plug_in.value)
    np.testing.assert_allclose(bootstrap.standard_error, plug_in.standard_error, rtol=0.17)


@pytest.mark.parametrize("method", ["parametric", "nonparametric"])
def test_the_bootstraps_count_the_error_of_an_estimated_dof(method):
    losses = draw(Student(4), 400, np.random.default_rng(15))
    plug_in = estimate_tce(losses, 0.995, STUDENT_LAWS)
    bootstrap = estimate_tce(losses, 0.995, STUDENT_LAWS, method=method, replications=50)
    assert bootstrap.standard_error[-1] > 1.5 * plug_in.standard_error[-1]


def test_a_bootstrap_depends_on_the_seed_and_not_on_the_order_of_rows():
    losses = draw(Normal(), 50, np.random.default_rng(16))
    first, reordered, reseeded = (
        estimate_tce(rows, 0.95, method="nonparametric", seed=seed).standard_error
        for rows, seed in ((losses, 0), (losses[::-1], 0), (losses, 1))
    )
    np.testing.assert_array_equal(first, reordered)
    assert (first != reseeded).all()
