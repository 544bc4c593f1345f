"""Fits are set against the likelihood written as a loop, and searches that use no derivatives."""

import numpy as np
import pytest
from scipy import optimize, signal, stats

from tests.support import sheet_of
from xlrisk import InputError
from xlrisk.risk import GED, Student
from xlrisk.risk.estimation import STUDENT_LAWS, filtered_returns, fit_garch

INDICES = np.diff(np.log([row[-4:] for row in sheet_of("eustockmarkets.csv")[1:]]), axis=0)
DAX = INDICES[:, 0]


def looped_sds(returns, omega, alpha, beta):
    start = np.mean(returns**2)
    variances = [omega + (alpha + beta) * start]
    for value in returns:
        variances.append(omega + alpha * value**2 + beta * variances[-1])
    return np.sqrt(variances)


def searched_height(returns, student):
    """The best of a global search, over parameters that fill the allowed region."""
    start = np.mean(returns**2)
    lagged = np.append(start, returns[:-1] ** 2)

    def depth(x):
        alpha, beta = x[1] * (1 - x[2]), x[2]
        terms = start * np.exp(x[0]) + alpha * lagged
        h = signal.lfilter([1], [1, -beta], terms, zi=[beta * start])[0]
        if not student:
            return np.sum(np.log(2 * np.pi * h) + returns**2 / h) / 2
        scales = np.sqrt(h * (1 - 2 * x[3]))
        return -np.sum(stats.t.logpdf(returns / scales, 1 / x[3]) - np.log(scales))

    bounds = [(-16, 1), (0, 1), (0, 1), (0.001, 0.48)][: 3 + student]
    return -optimize.differential_evolution(depth, bounds, seed=0, tol=1e-5, maxiter=60).fun


def simulated(seed, periods, alpha, beta, dof=1e6):
    shocks = np.random.default_rng(seed).standard_t(dof, periods) * np.sqrt(1 - 2 / dof)
    variance, returns = 1.0, []
    for shock in shocks:
        returns.append(np.sqrt(variance) * shock)
        variance = 1 - alpha - beta + alpha * returns[-1] ** 2 + beta * variance
    return 0.01 * np.array(returns)


def with_values(returns, where, value):
    returns[where] = value
    return returns


AWKWARD = {
    "nearly integrated": lambda seed: simulated(seed, 600, 0.08, 0.9199, 6),
    "no effect": lambda seed: simulated(seed, 400, 0, 0),
    "strong alpha": lambda seed: simulated(seed, 300, 0.6, 0.1),
    "short": lambda seed: simulated(seed, 40, 0.1, 0.8),
    "an outlier": lambda seed: with_values(simulated(seed, 500, 0.05, 0.9), 50 + 97 * seed, 1),
    "zeros": lambda seed: with_values(simulated(seed, 500, 0.1, 0.8), slice(200, 210), 0),
    "a real year": lambda seed: INDICES[300 * seed : 300 * seed + 250, seed % 4],
}


@pytest.mark.parametrize("unit", [1, 100, 1e9, 1e-40])
@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (None, (4.6467e-6, 0.068370, 0.888947, 0, 5961.6333, 0.0152006)),
        (STUDENT_LAWS, (2.0925e-6, 0.078066, 0.905390, 6.0995, 6057.5878, 0.0161400)),
    ],
    ids=["normal", "student"],
)
def test_the_dax_as_the_arch_package_fits_it_in_any_unit(law, expected, unit):
    fit = fit_garch(unit * DAX, law)
    found = fit.omega / unit**2, fit.alpha, fit.beta, fit.dof or 0
    assert found == pytest.approx(expected[:4], rel=3e-5)
    assert fit.log_likelihood + len(DAX) * np.log(unit) == pytest.approx(expected[4], abs=1e-4)
    assert fit.next_volatility / unit == pytest.approx(expected[5], abs=1e-7)


def test_the_volatilities_and_the_likelihood_are_those_of_the_parameters():
    fit = fit_garch(DAX, Student(5))
    sds = looped_sds(DAX, fit.omega, fit.alpha, fit.beta)
    np.testing.assert_allclose(fit.volatilities, sds, rtol=1e-12)
    height = stats.t.logpdf(DAX, 5, scale=sds[:-1] * np.sqrt(0.6)).sum()
    assert (fit.dof, fit.log_likelihood) == pytest.approx((5, height), rel=1e-12)


@pytest.mark.parametrize("kind", AWKWARD)
@pytest.mark.parametrize(
    ("student", "seeds"),
    [
        (False, [0]),
        pytest.param(False, range(1, 5), marks=pytest.mark.slow),
        pytest.param(True, range(3), marks=pytest.mark.slow),
    ],
)
def test_a_global_search_finds_no_higher_peak(kind, student, seeds):
    for returns in map(AWKWARD[kind], seeds):
        fit = fit_garch(returns, STUDENT_LAWS if student else None)
        assert min(fit.omega, fit.alpha, fit.beta, 1 - fit.alpha - fit.beta) > -1e-15
        assert fit.log_likelihood >= searched_height(returns, student) - 1e-4


@pytest.mark.parametrize("outlier", [1e3, 1e12, 1e60])
def test_a_wild_value_is_fitted_at_least_as_well_as_by_a_constant_variance(outlier):
    returns = with_values(DAX.copy(), 900, outlier)
    constant = stats.norm.logpdf(returns, scale=np.sqrt(np.mean(returns**2))).sum()
    assert fit_garch(returns).log_likelihood >= constant - 1e-6


@pytest.mark.parametrize("law", [None, STUDENT_LAWS], ids=["normal", "student"])
def test_cash_has_no_garch_effect(law):
    interest = np.diff(np.log(1.0001 ** np.arange(300)))
    fit = fit_garch(interest, law)
    assert (fit.alpha, fit.beta) == (0, 0)
    assert fit.next_volatility == pytest.approx(1e-4, rel=2e-3)
    idle = fit_garch(np.zeros(50), law)
    assert (idle.next_volatility, idle.log_likelihood) == (0, None)


@pytest.mark.parametrize(
    ("returns", "law", "cause"),
    [
        (DAX[:29], None, "returns: too few rows"),
        (INDICES, None, "returns: has 4 columns"),
        (np.append(DAX[:300], np.zeros(60)), None, "run of zero returns from period 301"),
        (np.random.default_rng(0).standard_cauchy(500), STUDENT_LAWS, "would have no variance"),
        (DAX, Student(2), "law: "),
        (DAX, GED(1.3), "law: "),
    ],
)
def test_refusals(returns, law, cause):
    with pytest.raises(InputError, match=cause):
        fit_garch(returns, law)


@pytest.mark.parametrize("decay", [0.8, 0.94, 1])
def test_the_ewma_filter_against_a_loop(decay):
    sds = np.transpose([looped_sds(column, 0, 1 - decay, decay) for column in INDICES.T])
    found = filtered_returns(INDICES, decay=decay)
    np.testing.assert_allclose(found, INDICES * sds[-1] / sds[:-1], rtol=1e-11)


def test_the_garch_filter_against_a_loop_with_the_arch_packages_parameters():
    sds = looped_sds(DAX, 4.6467e-6, 0.068370, 0.888947)
    np.testing.assert_allclose(filtered_returns(DAX, "garch"), DAX * sds[-1] / sds[:-1], rtol=2e-5)


def test_a_crash_does_not_raise_its_own_days_volatility():
    small, large = (filtered_returns(with_values(DAX.copy(), 900, x)) for x in (-0.01, -0.2))
    assert large[900] == pytest.approx(20 * small[900], rel=1e-12)


@pytest.mark.parametrize("model", ["ewma", "garch"])
@pytest.mark.parametrize("rate", [0, 1e-4])
def test_cash_passes_through_the_filter(model, rate):
    np.testing.assert_allclose(filtered_returns(np.full(100, rate), model), rate, rtol=1e-9)


@pytest.mark.parametrize("stale", [slice(0, 200), slice(700, 900), slice(-200, None)])
def test_a_long_stale_price_is_not_filtered(stale):
    returns = with_values(INDICES.copy(), (stale, 2), 0)
    with pytest.raises(InputError, match=r"returns: column 3 \(C\) has a run of zero returns"):
        filtered_returns(returns, labels=list("ABCD"))
