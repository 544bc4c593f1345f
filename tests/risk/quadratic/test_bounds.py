import mpmath
import numpy as np
import pytest
from scipy import stats

from tests.risk.quadratic.diagonal import form_risk
from tests.risk.quadratic.random_books import (
    random_amount,
    random_confidence,
    random_gamma,
    random_ged,
)
from tests.support import INPUTS
from xlrisk.errors import InputError
from xlrisk.risk.laws import GED
from xlrisk.risk.model import Model
from xlrisk.risk.quadratic.bounds.gamma_theta import gamma_theta_bounds
from xlrisk.risk.quadratic.forms import DiagonalForm, Portfolio
from xlrisk.risk.quadratic.spherical.rule import SphericalRule


def form_of(eigenvalues):
    return DiagonalForm(0.0, np.zeros(len(eigenvalues)), np.array(eigenvalues, dtype=float))


def enclosed_var(eigenvalues, law, confidence):
    form = form_of(eigenvalues)
    bounds = gamma_theta_bounds(form, law, confidence)
    var = float(form_risk(form, law, confidence, "VaR"))
    assert bounds.lower <= var <= bounds.upper
    return bounds, var


@pytest.mark.parametrize(
    "seeds", [range(30), pytest.param(range(30, 300), marks=pytest.mark.slow)], ids=str
)
def test_exact_var_lies_within_the_bounds_on_random_books(seeds):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        eigenvalues = -random_gamma(rng, (6, 200)[seed % 2]) * random_amount(rng)
        enclosed_var(eigenvalues, random_ged(rng) if seed % 3 else GED(2), random_confidence(rng))


@pytest.mark.parametrize(
    ("table", "shape", "lower", "upper"),
    [
        ("II.4.1", 2, 0.970, 1.063),
        ("II.4.2", 2, 0.940, 1.035),
        ("II.4.1", 1.32, 0.958, 1.064),
        ("II.4.2", 1.32, 0.928, 1.044),
    ],
)
def test_bounds_on_the_thesis_books_are_within_12_percent(table, shape, lower, upper):
    eigenvalues = np.negative(INPUTS[f"sadefo-kamdem-2004 {table}"]["eigenvalues"])
    bounds, var = enclosed_var(eigenvalues, GED(shape), 0.99)
    assert bounds.upper - bounds.lower <= 0.12 * var
    assert (bounds.lower / var, bounds.upper / var) == pytest.approx((lower, upper), abs=1e-3)


@pytest.mark.parametrize(
    ("eigenvalues", "confidence"),
    [
        ([3, 3, 1, -2], 0.99),
        ([3, 3 - 1e-15, 1], 0.99),
        ([-1, -2, -5], 0.99),
        ([0, -2, -5], 0.999),
        ([0, 0, -5], 0.99),
        ([-2], 0.99),
        ([0, 0], 0.99),
        ([0.095, -0.3, -1], 0.5),
        ([0.016, -0.2, -1], 0.7),
    ],
    ids=str,
)
@pytest.mark.parametrize("shape", [0.7, 2])
def test_bounds_hold_where_no_principal_term_exists(eigenvalues, confidence, shape):
    bounds, _ = enclosed_var(eigenvalues, GED(shape), confidence)
    assert bounds.principal is None


@pytest.mark.parametrize("eigenvalues", [[2], [2, -7], [2, 0, 0, 0], [2, 1, 1], [-1, -3, -3]])
def test_bounds_meet_when_the_other_eigenvalues_are_equal(eigenvalues):
    bounds, var = enclosed_var(eigenvalues, GED(1.3), 0.995)
    assert bounds.upper - bounds.lower < 1e-7 * abs(var)


def test_equal_eigenvalues_give_the_chi_square_quantile():
    bounds = gamma_theta_bounds(form_of([2] * 2000), GED(2), 0.999)
    assert [bounds.lower, bounds.upper] == pytest.approx([stats.chi2.ppf(0.999, 2000)] * 2, 1e-8)


@pytest.mark.parametrize("shape", [2.5, 6, 200])
def test_bounds_hold_for_light_tails(shape):
    eigenvalues = np.array([1, 0.3, 0.2, 0.1, -0.1])
    bounds = gamma_theta_bounds(form_of(eigenvalues), GED(shape), 0.999)
    rule = SphericalRule.of(
        Portfolio(0 * eigenvalues, -eigenvalues), Model.of(np.eye(5), GED(shape))
    )
    assert bounds.lower < rule.risk(0.001, "VaR").value < bounds.upper < 1.15 * bounds.lower


def test_bounds_close_on_the_principal_term_in_the_far_tail():
    near, far = (gamma_theta_bounds(form_of([1, 0.5, -1]), GED(2), c) for c in (0.99, 1 - 1e-12))
    assert np.ptp(far) / far.principal < np.ptp(near) / near.principal / 10


@pytest.mark.parametrize(
    ("shape", "ratios"),
    [
        (2, [0.5, -1]),
        (1.32, [0.5, 0.2, -1]),
        (0.5, []),
        (3, [0.5, -1]),
        (10, [0.5, 0.2, -0.1, -1]),
        (1000, [0.2]),
        (1.99, [0.999] * 250),
    ],
    ids=lambda value: str(value)[:20],
)
def test_principal_term_solves_the_thesis_equation(shape, ratios):
    u = 2 * gamma_theta_bounds(form_of([1, *ratios]), GED(shape), 0.99).principal
    gamma, pi, a, m = mpmath.gamma, mpmath.pi, mpmath.mpf(shape), mpmath.mpf(len(ratios))
    n = m + 1
    c = (gamma((n + 2) / a) / (n * gamma(n / a))) ** (a / 2)
    density = a * c ** (n / a) * gamma(n / 2) / (2 * pi ** (n / 2) * gamma(n / a))
    determinant = mpmath.fprod(1 - r for r in ratios)
    factor = 2 * a ** (-m / 2 - 1) * (2 * pi) ** (m / 2) * c ** (-n / a) * density
    tail = factor / mpmath.sqrt(determinant) * mpmath.gammainc(n / a - m / 2, c * u ** (a / 2))
    assert float(tail) == pytest.approx(0.01, rel=1e-8)


def test_a_delta_is_refused():
    with pytest.raises(InputError, match="delta-neutral"):
        gamma_theta_bounds(DiagonalForm(0.0, np.ones(2), np.ones(2)), GED(2), 0.99)
