import itertools

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from xlrisk import InputError
from xlrisk.risk.estimation import GED_LAWS, MCD, STUDENT_LAWS, Huber, SEstimator, fit_model
from xlrisk.risk.laws import GED, Normal, Student

ROBUST = [Huber(), SEstimator(), SEstimator(0.3), MCD()]


def fitted(*args):
    return fit_model(*args).components[0]


def distances(data, mean, scale):
    return np.einsum("ij,jk,ik->i", data - mean, np.linalg.inv(scale), data - mean)


@pytest.mark.parametrize("law", [Normal(), Student(3), GED(1)], ids=str)
@pytest.mark.parametrize("estimator", ROBUST, ids=str)
def test_each_is_consistent_at_the_law(estimator, law):
    found = fitted(law.sample(np.random.default_rng(2), 10_000, 2), law, estimator)
    np.testing.assert_allclose(found.mean, 0, atol=0.04)
    np.testing.assert_allclose(found.scale, np.eye(2), atol=0.07)


@pytest.mark.parametrize("pattern", ["cluster", "scattered", "wrong units"])
@pytest.mark.parametrize(
    ("estimator", "share", "inflation"),
    # The S-estimator counts wild rows against its scale, and Huber's gives them a bounded pull.
    [(MCD(), 0.2, 1.15), (SEstimator(), 0.2, 1.75), (Huber(), 0.05, 1.55)],
    ids=str,
)
def test_corrupted_rows_leave_the_known_parameters(estimator, share, inflation, pattern):
    data = np.random.default_rng(3).standard_normal((2_000, 3))
    wild = data[: int(share * len(data))]
    wild[:] = {"cluster": wild + 10, "scattered": wild * 30, "wrong units": wild + 1e12}[pattern]
    found = fitted(data, None, estimator)
    variances = np.linalg.eigvalsh(found.scale)
    np.testing.assert_allclose(found.mean, 0, atol=0.15)
    assert 0.88 < variances.min() <= variances.max() < inflation


def test_the_mcd_finds_the_clean_rows_where_no_random_start_is_clean():
    data = np.random.default_rng(4).standard_normal((1_500, 40))
    data[:300] += 10
    np.testing.assert_allclose(fitted(data, None, MCD()).scale, np.eye(40), atol=0.15)


@pytest.mark.parametrize(
    ("estimator", "n", "scatter"),
    [(SEstimator(), 20, 1), (SEstimator(0.3), 8, 1), (MCD(), 15, 0.01)],
    ids=str,
)
def test_a_far_cluster_does_not_stretch_a_fit_of_many_columns(estimator, n, scatter):
    data = np.random.default_rng(4).standard_normal((400, n))
    data[:80] = 10 + scatter * data[:80]
    found = fitted(data, None, estimator)
    np.testing.assert_allclose(found.mean, 0, atol=0.2)
    np.testing.assert_allclose(found.scale / found.scale.diagonal().mean(), np.eye(n), atol=0.3)


def test_an_mcd_that_keeps_nothing_but_a_tight_cluster_is_refused():
    data = np.random.default_rng(4).standard_normal((500, 40))
    data[:100] = 2 + 0.01 * data[:100]
    with pytest.raises(InputError, match="data: the fit collapses"):
        fit_model(data, None, MCD())


@pytest.mark.parametrize(
    ("law", "estimator", "components"),
    [
        *((None, e, 1) for e in ROBUST),
        (STUDENT_LAWS, None, 1),
        (GED_LAWS, None, 1),
        (None, None, 2),
    ],
)
def test_fits_are_affine_equivariant_and_ignore_the_order_of_rows(law, estimator, components):
    rng = np.random.default_rng(5)
    data, mixing, shift = (
        Student(4).sample(rng, 300, 3),
        rng.normal(size=(3, 3)),
        rng.normal(size=3),
    )
    moved = rng.permutation(data) @ mixing.T + shift
    before, after = (fit_model(x, law, estimator, components).components for x in (data, moved))
    for old, new in zip(before, after, strict=True):
        np.testing.assert_allclose(new.mean, mixing @ old.mean + shift, atol=1e-6)
        np.testing.assert_allclose(new.scale, mixing @ old.scale @ mixing.T, rtol=1e-6)


def test_the_s_estimate_meets_its_constraint_with_less_volume_than_its_neighbours():
    rng = np.random.default_rng(6)
    data = Student(3).sample(rng, 200, 2)

    def rho(squares, edge):
        return 1 - np.maximum(1 - squares / edge, 0) ** 3

    def expected(edge):
        return integrate.quad(lambda s: rho(s, edge) * np.exp(-s / 2) / 2, 0, edge)[0] + np.exp(
            -edge / 2
        )

    edge = optimize.brentq(lambda edge: expected(edge) - 0.3, 1, 100)
    found = fitted(data, None, SEstimator(0.3))
    assert rho(distances(data, found.mean, found.scale), edge).mean() == pytest.approx(0.3, 1e-9)
    for _ in range(50):
        bend = np.eye(2) + 1e-3 * rng.normal(size=(2, 2))
        scale = bend @ found.scale @ bend.T / np.linalg.det(bend)
        assert (
            rho(distances(data, found.mean + 1e-3 * rng.normal(size=2), scale), edge).mean() > 0.3
        )


def test_hubers_estimate_solves_its_equations():
    data = Student(3).sample(np.random.default_rng(7), 200, 3)
    found, edge = fitted(data, None, Huber()), stats.chi2.ppf(0.8, 3)
    weights = np.minimum(1, edge / distances(data, found.mean, found.scale))
    centred, factor = data - found.mean, stats.chi2.cdf(edge, 5) + 0.2 * edge / 3
    np.testing.assert_allclose(np.sqrt(weights) @ centred, 0, atol=1e-7)
    np.testing.assert_allclose(centred.T * weights @ centred / 200 / factor, found.scale, 1e-8)


def test_the_mcd_matches_a_search_of_every_subset():
    data = Student(2).sample(np.random.default_rng(8), 14, 2)
    subsets = map(list, itertools.combinations(range(14), 8))
    half = data[min(subsets, key=lambda rows: np.linalg.det(np.cov(data[rows].T)))]

    def corrected(rows, share, ddof):
        return np.cov(rows.T, ddof=ddof) * share / stats.chi2.cdf(stats.chi2.ppf(share, 2), 4)

    mean, cov = half.mean(axis=0), corrected(half, 8 / 14, 0)
    for _ in range(3):
        kept = data[distances(data, mean, cov) <= stats.chi2.ppf(0.975, 2)]
        mean, cov = kept.mean(axis=0), corrected(kept, 0.975, 1)
    np.testing.assert_allclose(fitted(data, None, MCD()).scale, cov, rtol=1e-9)


@pytest.mark.parametrize("n", [1, 3])
@pytest.mark.parametrize("estimator", ROBUST, ids=str)
def test_a_column_of_mostly_zeros_is_refused(estimator, n):
    data = np.random.default_rng(9).standard_normal((200, n))
    data[8:, -1] = 0
    with pytest.raises(InputError, match="data: the fit collapses"):
        fit_model(data, None, estimator)
