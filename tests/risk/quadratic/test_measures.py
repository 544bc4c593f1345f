"""The exact VaR, ES and tail against closed forms, series, other integrals and simulation."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, special

from benchmarks.gil_pelaez import gil_pelaez
from tests.exact_oracles import axial, paired, ruben
from tests.risk.quadratic.diagonal import form_risk, form_tail
from tests.risk.quadratic.random_books import random_amount, random_case, random_gamma, random_ged
from xlrisk import InputError
from xlrisk.risk.laws import GED, GStudent, Normal, Student
from xlrisk.risk.linear import linear_risk
from xlrisk.risk.model import Model
from xlrisk.risk.quadratic import Portfolio, loss_probability, quadratic_risk
from xlrisk.risk.quadratic.forms import DiagonalForm

LAWS = [Normal(), Student(4.5), GED(0.5), GED(1.32), GED(1.999)]
TAILS = [0.5, 0.05, 0.005, 2**-14, 2**-30, 2**-50]


def seeds(quick, slow):
    more = [pytest.param(seed, marks=pytest.mark.slow) for seed in range(quick, slow)]
    return pytest.mark.parametrize("seed", [*range(quick), *more])


def form(linear, eigenvalues, constant=0.0):
    return DiagonalForm(constant, np.array(linear, float), np.array(eigenvalues, float))


def random_law(rng):
    student = Student(float(rng.choice([0.5, 1, 2, 2.05, 3, 8, 200])))
    return [Normal(), Normal(), student, student, random_ged(rng)][rng.integers(5)]


def assert_is_quantile(tail_at, var, tail, rel=1e-9):
    """The true quantile is within `rel` of `var`, or the tail there is within `rel` of `tail`."""
    if tail_at(var) != pytest.approx(tail, rel=rel, abs=0):
        assert tail_at(var - rel * abs(var)) >= tail >= tail_at(var + rel * abs(var))


@seeds(40, 250)
def test_one_factor_beside_many_equal_ones_agrees_with_the_radial_closed_form(seed):
    rng = np.random.default_rng(seed)
    n, law, tail = round(200 ** rng.random()), random_law(rng), rng.choice(TAILS[:5])
    amount = random_amount(rng)
    first, others = amount * rng.choice([-1, 1], 2) * 10 ** -rng.choice([0, 0.5, 2, 12], 2)
    b = amount * rng.choice([0, 1e-3, 0.3, 3, 30])
    book = form([b] + [0] * (n - 1), [first] + [others] * (n - 1))
    var = float(form_risk(book, law, 1 - tail, "VaR"))
    assert_is_quantile(lambda x: axial(b, first, others, law, n, x), var, tail)
    # Nearer a ceiling, the closed form of the stop-loss is lost in its own rounding.
    if law.tail_index(n) > 2 and (tail > 1e-5 or book.eigenvalues.max() > amount / 1000):
        es = var + axial(b, first, others, law, n, var, stop_loss=True) / tail
        assert form_risk(book, law, 1 - tail, "ES") == pytest.approx(es, rel=1e-9, abs=0)


@seeds(20, 100)
def test_paired_eigenvalues_agree_with_partial_fractions_in_mpmath(seed):
    rng = np.random.default_rng(seed)
    law, tail = random_law(rng), rng.choice(TAILS)
    eigenvalues = random_gamma(rng, 4 if isinstance(law, GED) else 100) * random_amount(rng)
    book = form(np.zeros(2 * len(eigenvalues)), np.repeat(eigenvalues, 2))
    var = float(form_risk(book, law, 1 - tail, "VaR"))
    assert paired(eigenvalues, law, var) == pytest.approx(tail, rel=1e-9, abs=0)


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_a_full_book_agrees_with_its_characteristic_function_on_both_sides_of_the_mean(law):
    book = form(*np.random.default_rng(1).normal(size=(2, 12)), constant=2.0)
    losses = [-9.0, 2.0, 14.0]
    expected = [gil_pelaez(book, law, loss) for loss in losses]
    np.testing.assert_allclose(form_tail(book, law, losses), expected, rtol=1e-9)


@pytest.mark.parametrize("tail", TAILS)
def test_a_definite_form_agrees_with_rubens_series(tail):
    book = form([1, -2, 0.5, 0, 3], [1, 1.5, 2, 3, 5], constant=-4.0)
    var = float(form_risk(book, Normal(), 1 - tail, "VaR"))
    assert ruben(book, var) == pytest.approx(tail, rel=1e-9, abs=0)


@seeds(25, 300)
def test_random_books_scale_with_the_currency_and_invert_their_own_tail(seed):
    case = random_case(seed, 200)
    book, model, level = case.portfolio, case.model, case.confidence
    rate = 10 ** np.random.default_rng(seed).uniform(-6, 6)
    converted = Portfolio(book.delta * rate, book.gamma * rate, book.theta * rate)
    var, es = (float(quadratic_risk(book, model, level, measure)) for measure in ("VaR", "ES"))
    assert es >= var
    assert quadratic_risk(converted, model, level, "ES") == pytest.approx(es * rate, 1e-9, abs=0)
    assert_is_quantile(lambda x: loss_probability(book, model, x), var, 1 - level)


@pytest.mark.parametrize(
    ("law", "b", "eigenvalue", "n", "loss"),
    [
        (GED(1.24793), -59876.27969724, -7768.8203441, 3, 24860.993209496108),
        (GED(0.779207), 1.0, 1e-12, 23, 1e-9),
        (GED(1), 7.0, -1.0, 2, 2.0),
        (GED(0.7), 1.0, 0.1, 1, -0.2),
    ],
)
def test_faint_fast_waves_from_large_precisions_do_not_pass_for_convergence(
    law, b, eigenvalue, n, loss
):
    book = form([b] + [0] * (n - 1), [eigenvalue] + [0] * (n - 1))
    expected = axial(b, eigenvalue, 0.0, law, n, loss)
    assert form_tail(book, law, loss) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("law", [*LAWS, Student(0.2), Student(1e15), GED(0.1)], ids=str)
@pytest.mark.parametrize("n", [1, 2000])
def test_far_tails_keep_their_relative_accuracy(law, n):
    for tail in (1e-12, 1e-20 if law.tail_index(n) < 1 else 1e-100):
        loss = float(law.radial_isf(tail, n)) ** 2
        got = form_tail(form(np.zeros(n), np.full(n, 2)), law, loss)
        assert got == pytest.approx(law.radial_tail(math.sqrt(loss), n), rel=1e-8, abs=0)


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_ceiling_and_floor(law):
    capped, floored = form([2], [-1], constant=1), form([2], [1], constant=1)
    assert form_tail(capped, law, [3, 3.5, 1e90]).tolist() == [0, 0, 0]
    assert form_tail(floored, law, [-1e90, -1.5, -1]).tolist() == [1, 1, 1]
    for measure in ("VaR", "ES"):
        assert 3 - 1e-13 < form_risk(capped, law, 1 - 1e-12, measure) <= 3


def test_opposite_eigenvalues_have_their_median_where_the_density_is_infinite():
    book = form([0, 0], [1, -1])
    assert form_risk(book, Normal(), 0.5, "VaR") == pytest.approx(0, abs=1e-10)
    assert form_risk(book, Normal(), 0.5, "ES") == pytest.approx(2 / np.pi, rel=1e-10)


@pytest.mark.parametrize("law", [*LAWS, GStudent(5, 2)], ids=str)
def test_a_book_with_no_risk_loses_its_theta(law):
    # The gamma is on a factor that never moves.
    book, model = (
        Portfolio(np.zeros(2), np.array([0.0, 7.0]), -3.0),
        Model.of([[1, 0], [0, 0]], law),
    )
    assert quadratic_risk(book, model, [0.5, 0.99], "VaR").tolist() == [3, 3]
    assert quadratic_risk(book, model, 0.99, "ES") == 3
    assert loss_probability(book, model, [2.9, 3]).tolist() == [1, 0]


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_a_vanishing_gamma_gives_the_linear_risk(law):
    delta, model = np.array([3.0, -1.0]), Model.of([[2, 1], [1, 3]], law, mean=[0.1, 0.4])
    for measure in ("VaR", "ES"):
        got = quadratic_risk(Portfolio(delta, np.array([1e-13, -1e-13])), model, 0.995, measure)
        assert got == pytest.approx(linear_risk(delta, model, 0.995, measure), rel=1e-9)


def test_a_singular_covariance_is_the_book_in_fewer_factors():
    loading, gamma = np.array([1.0, -2.0, 0.5]), np.diag([3.0, -1.0, 2.0]) + 0.5
    book = Portfolio(np.array([1.0, 2.0, 3.0]), gamma, 0.2)
    reduced = Portfolio(
        np.array([book.delta @ loading]), np.array([loading @ gamma @ loading]), 0.2
    )
    whole, one = (Model.of(cov, Student(4)) for cov in (np.outer(loading, loading), [[1.0]]))
    assert quadratic_risk(book, whole, 0.9) == pytest.approx(
        quadratic_risk(reduced, one, 0.9), 1e-10
    )


@pytest.mark.parametrize("dof", [0.5, 1, 1.5, 2, 2.001])
def test_long_gamma_has_an_es_under_any_student(dof):
    # The loss is Y − Y²/2 = (1 − (Y − 1)²)/2, whose tail is an interval around Y = 1.
    var = float(form_risk(form([1], [-1]), Student(dof), 0.9, "VaR"))
    reach, law = math.sqrt(1 - 2 * var), Student(dof)
    assert law.sf(1 - reach) - law.sf(1 + reach) == pytest.approx(0.1, rel=1e-9)
    es = integrate.quad(lambda y: (y - y * y / 2) * law.pdf(y), 1 - reach, 1 + reach)[0] / 0.1
    assert form_risk(form([1], [-1]), law, 0.9, "ES") == pytest.approx(es, rel=1e-9)


def test_rounding_does_not_make_a_long_gamma_of_low_rank_short():
    rng = np.random.default_rng(0)
    direction, cov = rng.normal(size=6), np.cov(rng.normal(size=(6, 20)))
    book = Portfolio(np.zeros(6), np.outer(direction, direction))
    one = form([0], [-direction @ cov @ direction])
    got = quadratic_risk(book, Model.of(cov, Student(1.5), matrix="scale"), 0.9)
    assert got == pytest.approx(form_risk(one, Student(1.5), 0.9, "ES"), rel=1e-9)


@pytest.mark.parametrize(
    ("gamma", "dof", "least"), [([1, -1e-6], 2, 2), ([1, 0], 1, 1), ([0, 0], 1, 1)]
)
def test_an_es_that_does_not_exist_is_refused(gamma, dof, least):
    model = Model.of(np.eye(2), Student(dof), matrix="scale")
    with pytest.raises(InputError, match=f"dof: the ES does not exist .* above {least}"):
        quadratic_risk(Portfolio([1, 1], gamma), model, 0.99, "ES")


def test_a_mixture_with_its_own_means_and_matrices_agrees_with_simulation():
    rng = np.random.default_rng(5)
    models = [
        Model.of(np.cov(rng.normal(size=(3, 9))), law, rng.normal(size=3))
        for law in (Normal(), Student(9), GED(1.2))
    ]
    model = Model.mixture([0.6, 0.3, 0.1], models)
    book = Portfolio(rng.normal(size=3), np.diag([1.0, -2.0, 0.5]) + 0.3, 0.7)
    losses = -book.pnl(model.sample(400_000, rng))
    var, es = (quadratic_risk(book, model, 0.95, measure) for measure in ("VaR", "ES"))
    for sample, exact in ((losses > var, 0.05), (var + np.maximum(losses - var, 0) / 0.05, es)):
        assert abs(sample.mean() - exact) < 4 * sample.std() / math.sqrt(len(losses))


def _crash(move, calm_variance=1.0, crash_variance=4.0):
    """A 1% chance of a crash, and a book with a loss of X + X²/2000."""
    models = [Model.of([[calm_variance]]), Model.of([[crash_variance]], mean=[move])]
    return Portfolio(np.array([-1.0]), np.array([-1e-3])), Model.mixture([0.99, 0.01], models)


@pytest.mark.parametrize("move", [6, 14, 30, 90])
def test_a_level_equal_to_a_crashs_chance_balances_the_two_faint_tails(move):
    def balance(x):
        return mp.log(99 * mp.ncdf(-x) / mp.ncdf((x - move) / 2))

    x = float(mp.findroot(balance, move / 3))
    assert quadratic_risk(*_crash(move), 0.99, "VaR") == pytest.approx(x + x * x / 2000, rel=1e-9)


def test_a_var_in_an_empty_gap_is_refused_but_its_es_is_given():
    with pytest.raises(InputError, match="confidence: .* slightly different level"):
        quadratic_risk(*_crash(500), 0.99, "VaR")
    es = quadratic_risk(*_crash(500), 0.99, "ES")
    assert es == pytest.approx(500 + (500**2 + 4) / 2000, rel=1e-9)


def test_below_an_empty_gap_the_var_is_the_ceiling_of_the_calm_losses():
    # The calm loss is at most 1/2, on the first factor; the crash moves the second.
    models = [Model.of(np.diag([1.0, 0.0])), Model.of(np.diag([0.0, 1.0]), mean=[0, -500])]
    book, model = Portfolio(np.ones(2), np.array([1.0, 0.0])), Model.mixture([0.99, 0.01], models)
    assert quadratic_risk(book, model, 0.99, "VaR") == pytest.approx(0.5, rel=1e-12)


def test_a_sure_crash_is_the_var_at_the_levels_that_it_covers():
    book, model = _crash(20, crash_variance=0.0)
    np.testing.assert_allclose(quadratic_risk(book, model, [0.991, 0.9999], "VaR"), 20.2)
    assert quadratic_risk(*_crash(200, crash_variance=0.0), 0.99, "VaR") == pytest.approx(220)
    x = special.ndtri(0.95 / 0.99)
    assert quadratic_risk(book, model, 0.95, "VaR") == pytest.approx(x + x * x / 2000, rel=1e-9)


@pytest.mark.parametrize("law", [Normal(), Student(3)], ids=str)
@pytest.mark.parametrize("eigenvalue", [2, -2])
def test_a_thousand_levels_are_as_exact_as_one(law, eigenvalue):
    levels = np.random.default_rng(0).permutation(1 - np.geomspace(0.5, 1e-9, 1000)).reshape(50, 20)
    var = form_risk(form(np.zeros(4), np.full(4, eigenvalue)), law, levels, "VaR")
    chance = law.radial_tail if eigenvalue > 0 else law.radial_head
    np.testing.assert_allclose(chance(np.sqrt(np.abs(var)), 4), 1 - levels, rtol=2e-9)


def test_many_levels_follow_a_kink():
    book, model = _crash(3, crash_variance=0.0)
    levels = np.linspace(0.97, 0.9999, 400)
    one_by_one = [quadratic_risk(book, model, level, "VaR") for level in levels[::7]]
    np.testing.assert_allclose(quadratic_risk(book, model, levels, "VaR")[::7], one_by_one, 1e-9)


def test_too_many_losses_are_refused_before_any_work():
    with pytest.raises(InputError, match="loss: this would take about"):
        form_tail(form([1], [1]), GED(1), np.arange(1e5))
