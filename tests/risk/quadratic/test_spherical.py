import numpy as np
import pytest
from scipy import stats

from tests.risk.quadratic.random_books import random_case
from xlrisk.errors import InputError
from xlrisk.risk.laws import GED, GStudent, Normal, Student
from xlrisk.risk.linear import linear_risk
from xlrisk.risk.model import Model
from xlrisk.risk.quadratic import (
    Portfolio,
    loss_probability,
    quadratic_contributions,
    quadratic_risk,
)
from xlrisk.risk.quadratic.spherical import rule
from xlrisk.risk.quadratic.spherical.contributions import spherical_contributions
from xlrisk.risk.quadratic.spherical.directions import Directions
from xlrisk.risk.quadratic.spherical.rule import (
    SphericalRule,
    spherical_probability,
    spherical_risk,
)

DELTA, GAMMA = np.array([1000.0, 500, -300]), np.array([-5e4, 2e4, -1e4])
BOOK = Portfolio(DELTA, GAMMA, 5.0)
COV = np.array([[4, 1, 0], [1, 9, -2], [0, -2, 3]]) * 1e-4
MIXTURE = Model.mixture(
    [0.9, 0.1], [Model.of(COV), Model.of(4 * COV, Student(5), mean=[-0.02, 0, 0.01])]
)


def assert_within_its_error(estimate, truth):
    assert abs(estimate.value - truth) <= 4.5 * estimate.error + 1e-7 * abs(truth)


def check_random_book(seed, most_factors):
    case, measure = random_case(seed, most_factors), ("VaR", "ES")[seed % 2]
    exact = float(quadratic_risk(case.portfolio, case.model, case.confidence, measure))
    estimate = SphericalRule.of(case.portfolio, case.model).risk(1 - case.confidence, measure)
    assert_within_its_error(estimate, exact)


@pytest.mark.parametrize("seed", range(6))
def test_exact_results_agree_with_the_rule_on_small_random_books(seed):
    check_random_book(seed, 8)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40, 70))
def test_exact_results_agree_with_the_rule_on_large_random_books(seed):
    check_random_book(seed, 200)


@pytest.mark.parametrize("measure", ["VaR", "ES"])
def test_mixture_with_different_means_and_matrices(measure):
    estimate = SphericalRule.of(BOOK, MIXTURE).risk(0.01, measure)
    assert_within_its_error(estimate, float(quadratic_risk(BOOK, MIXTURE, 0.99, measure)))
    assert 0 < estimate.error < 1e-3 * estimate.value


@pytest.mark.parametrize("law", [GED(8), GStudent(5, 2)], ids=str)
def test_far_tail_of_a_linear_book_under_a_law_with_no_transform(law):
    delta, model = np.linspace(-1, 2, 30), Model.of(np.eye(30), law)
    estimate = SphericalRule.of(Portfolio(delta, 0 * delta), model).risk(2**-30, "ES")
    assert_within_its_error(estimate, float(linear_risk(delta, model, 1 - 2**-30, "ES")))


def test_long_gamma_far_under_a_heavy_tail():
    rng = np.random.default_rng(1)
    book = Portfolio(rng.normal(0, 0.3, 25), rng.uniform(0.3, 1, 25))
    model = Model.of(np.eye(25), Student(4))
    exact = float(quadratic_risk(book, model, 1 - 2**-30, "VaR"))
    assert_within_its_error(SphericalRule.of(book, model).risk(2**-30, "VaR"), exact)


def test_es_under_a_ceiling_needs_no_moment():
    book = Portfolio(DELTA, np.abs(GAMMA))
    model = Model.of(COV, Student(0.8), matrix="scale")
    exact = float(quadratic_risk(book, model, 0.95, "ES"))
    assert_within_its_error(SphericalRule.of(book, model).risk(0.05, "ES"), exact)


def test_one_factor_needs_no_sampling():
    book, model = Portfolio(np.zeros(1), np.array([-2.0])), Model.of([[1.0]])
    levels = np.array([[0.5], [0.999]])
    var = spherical_risk(book, model, levels, "VaR")
    np.testing.assert_allclose(var, stats.chi2.ppf(levels, 1), rtol=1e-6)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_results_scale_with_the_currency_unit(unit):
    model = Model.of(COV, GED(3))
    scaled = Portfolio(unit * DELTA, unit * GAMMA, unit * 5)
    expected = unit * spherical_risk(BOOK, model, 0.999, "VaR")
    assert spherical_risk(scaled, model, 0.999, "VaR") == pytest.approx(expected, rel=1e-6, abs=0)


def test_probabilities_from_near_one_to_the_far_tail():
    model = Model.of(COV)
    for loss in (-100.0, 0.0, 300.0, 5000.0):
        estimate = SphericalRule.of(BOOK, model).probability(loss)
        assert_within_its_error(estimate, float(loss_probability(BOOK, model, loss)))
        assert estimate.error <= 3e-3 * estimate.value


def test_no_loss_above_the_ceiling():
    ceiling = np.sum(DELTA**2 / np.abs(GAMMA)) / 2
    book, model = Portfolio(DELTA, np.abs(GAMMA)), Model.of(COV, GED(3))
    under, over = spherical_probability(book, model, [ceiling - 1, ceiling + 1e-3])
    assert under > 0 == over


@pytest.mark.slow
def test_var_inside_a_sure_loss():
    calm = Model.mixture([0.995, 0.005], [Model.of(0 * COV), Model.of(COV, GED(3))])
    assert spherical_risk(BOOK, calm, 0.99, "VaR") == pytest.approx(-5)
    with pytest.raises(InputError, match="contributions"):
        spherical_contributions(np.diag(DELTA), np.diag(GAMMA), np.zeros(3), calm, 0.99, "ES")


@pytest.mark.parametrize("measure", [pytest.param("VaR", marks=pytest.mark.slow), "ES"])
def test_parts_agree_with_the_exact_ones_and_sum_to_the_risk(measure):
    arguments = np.diag(DELTA), np.diag(GAMMA), np.array([3.0, -1, 3]), MIXTURE, 0.99, measure
    parts, exact = spherical_contributions(*arguments), quadratic_contributions(*arguments)
    np.testing.assert_allclose(parts, exact, rtol=0, atol=3e-3 * np.abs(exact).sum())
    assert parts.sum() == pytest.approx(spherical_risk(BOOK, MIXTURE, 0.99, measure))


@pytest.mark.parametrize("dimension", [2, 3, 12, 13])
def test_weighted_directions_are_uniform(dimension):
    means = np.outer([1.0, 0], np.linspace(1.5, -1, dimension))
    variances = np.array([np.linspace(0.5, 3, dimension), np.ones(dimension)])
    blocks = Directions(means, variances).blocks((0, 0))
    units, weights = (
        np.hstack(parts) for parts in zip(*(next(blocks) for _ in range(6)), strict=True)
    )
    assert weights.mean() == pytest.approx(1, abs=0.01)
    fourth_moment = 3 / (dimension * (dimension + 2))
    assert np.mean(weights * units[..., 0] ** 4) == pytest.approx(fourth_moment, rel=0.03)


def test_an_error_that_stays_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(rule, "_RISK_TOLERANCE", 1e-9)
    with pytest.raises(InputError, match="cannot find the VaR accurately enough"):
        spherical_risk(BOOK, Model.of(COV, Normal()), 0.99, "VaR")


def test_too_many_levels_are_refused():
    with pytest.raises(InputError, match="confidence: this would take"):
        spherical_risk(BOOK, Model.of(COV, GED(3)), np.linspace(0.9, 0.99, 5000), "VaR")
