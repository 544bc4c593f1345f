import itertools

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from xlrisk import InputError
from xlrisk.risk.claims import Gamma, Severity, fit_severity
from xlrisk.risk.claims.fitting.severity import compare_severities
from xlrisk.risk.claims.severities.likelihood import Claims, NoFit

# scipy's family and arguments, from our parameters.
SCIPYS = {
    "lognormal": lambda mu, sigma: (stats.lognorm, sigma, 0, np.exp(mu)),
    "gamma": lambda shape, rate: (stats.gamma, shape, 0, 1 / rate),
    "exponential": lambda rate: (stats.expon, 0, 1 / rate),
    "weibull": lambda shape, scale: (stats.weibull_min, shape, 0, scale),
    "pareto": lambda shape, scale: (stats.lomax, shape, 0, scale),
    "pareto1": lambda shape, minimum: (stats.pareto, shape, 0, minimum),
    "gpd": lambda shape, scale, threshold: (stats.genpareto, shape, threshold, scale),
}
TRUTHS = [
    ("lognormal", (1, 1.2)),
    ("gamma", (2.5, 0.5)),
    ("exponential", (0.2,)),
    ("weibull", (0.8, 4)),
    ("pareto", (2.2, 6)),
    ("pareto1", (1.3, 1.5)),
    ("gpd", (0.4, 3, 1.5)),
    ("gpd", (-0.2, 6, 1.5)),
]


def log_likelihood(name, parameters, claims, threshold, limit):
    family, *args = SCIPYS[name](*parameters)
    claims = claims[claims >= threshold]
    each = np.where(claims < limit, family.logpdf(claims, *args), family.logsf(limit, *args))
    return (each - family.logsf(threshold, *args)).sum()


def optimised(name, start, *data):
    free = len(start) - (name in ("pareto1", "gpd"))

    def loss(x):
        with np.errstate(all="ignore"):
            value = -log_likelihood(name, (*x, *start[free:]), *data)
        return value if np.isfinite(value) else 1e300

    options = {"xatol": 1e-7, "fatol": 1e-9}
    found = optimize.minimize(loss, start[:free], method="Nelder-Mead", options=options)
    return (*found.x, *start[free:]), -found.fun


@pytest.mark.parametrize(("name", "truth"), TRUTHS)
@pytest.mark.parametrize(("threshold", "limit"), [(1.5, np.inf), (0, 9), (1.5, 9)])
def test_against_a_general_optimiser(name, truth, threshold, limit):
    threshold = 1.5 if name in ("pareto1", "gpd") else threshold
    family, *args = SCIPYS[name](*truth)
    claims = np.minimum(family.rvs(*args, size=800, random_state=1), limit)
    fit = fit_severity(claims, name, threshold, limit)
    parameters, best = optimised(name, truth, claims, threshold, limit)
    assert fit.severity.parameters == pytest.approx(parameters, rel=1e-5)
    assert fit.log_likelihood == pytest.approx(best, abs=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_no_optimiser_beats_a_fit_or_the_limit_that_replaces_it(seed):
    rng = np.random.default_rng(seed)
    source, truth = TRUTHS[seed % len(TRUTHS)]
    family, *args = SCIPYS[source](*truth)
    claims = family.rvs(*args, size=rng.choice([30, 100, 1000]), random_state=rng)
    threshold, limit = np.quantile(claims, [rng.uniform(0, 0.5), rng.uniform(0.8, 1)])
    data = claims, threshold, rng.choice([limit, np.inf])
    fits, failures = compare_severities(*data)
    found = {fit.severity.name: fit.log_likelihood for fit in fits}
    for name, start in TRUTHS[:5]:
        best = optimised(name, start, *data)[1]
        if name in found:
            assert found[name] > best - 1e-6
        elif name != "gamma":
            assert found[failures[name].split()[-1]] > best - 1e-3


@pytest.mark.parametrize("unit", [1e-6, 1e12])
def test_the_currency_changes_nothing(unit):
    claims = np.random.default_rng(3).weibull(0.9, 500)
    fits, scaled = (compare_severities(claims * k, 0.2 * k, 3 * k)[0] for k in (1, unit))
    assert len(fits) == 7
    for fit, other in zip(fits, scaled, strict=True):
        expected = unit * fit.severity.isf([0.9, 1e-4])
        np.testing.assert_allclose(other.severity.isf([0.9, 1e-4]), expected, rtol=1e-9)
        assert other.anderson_darling == pytest.approx(fit.anderson_darling, rel=1e-9)


def test_the_statistics_with_a_threshold_a_limit_and_ties():
    claims = np.array([1, 2, 2, 2.5, 3, 3, 3, 4, 5.5, 7, 8, 8, 20])
    fit = fit_severity(claims, "exponential", 2, 8)
    scipys = stats.expon(scale=1 / fit.severity.rate)

    def fitted(x):
        return 1 - scipys.sf(x) / scipys.sf(2)

    x = np.concatenate((claims[1:10], claims[3:12] - 1e-12))
    gaps = fitted(x) - (claims[1:, None] <= x).mean(axis=0)
    assert fit.kolmogorov_smirnov == pytest.approx(np.abs(gaps).max())
    area = sum(
        integrate.quad(
            lambda u, step: (step - u) ** 2 / (u * (1 - u)),
            *fitted(np.array(ends)),
            args=np.mean(claims[3:] <= ends[0]),
        )[0]
        for ends in itertools.pairwise([2, 2.5, 3, 4, 5.5, 7, 8])
    )
    assert fit.anderson_darling == pytest.approx(10 * area)


HEAVIER_THAN_PARETO = np.exp(stats.weibull_min.ppf(np.arange(0.5, 200) / 200, 0.7))


@pytest.mark.parametrize(
    ("claims", "name", "options", "cause"),
    [
        (HEAVIER_THAN_PARETO, "lognormal", (1,), "no maximum, and tends to pareto1"),
        (HEAVIER_THAN_PARETO, "weibull", (1,), "no maximum, and tends to pareto1"),
        (HEAVIER_THAN_PARETO, "pareto", (1,), "no maximum, and tends to pareto1"),
        (HEAVIER_THAN_PARETO, "gamma", (1,), "no maximum, and tends to a gamma of shape 0"),
        (range(1, 30), "pareto", (), "no maximum, and tends to exponential"),
        (range(1, 30), "gpd", (), "no maximum, and tends to a uniform"),
        (range(1, 30), "pareto1", (), "give a threshold"),
        (range(30), "gamma", (), "1 of them is zero or negative"),
        (range(30), "gamma", (27,), "too few claims from the threshold up to fit, 3"),
        (range(1, 30), "gamma", (0, 3), "too few claims below the limit"),
        (range(30), "gamma", (5, 5), "limit: 5 is not above the threshold"),
        ([7] * 9, "lognormal", (), "are equal"),
    ],
)
def test_refusals(claims, name, options, cause):
    with pytest.raises(InputError, match=cause):
        fit_severity(claims, name, *options)


def test_the_general_search_finds_a_maximum_or_says_that_there_is_none():
    general = Severity.fit.__func__
    claims = np.sort(np.random.default_rng(0).gamma(3, 1e6, 100))
    shape, _, scale = stats.gamma.fit(claims, floc=0)
    assert general(Gamma, Claims(claims)).parameters == pytest.approx((shape, 1 / scale), rel=1e-6)
    with pytest.raises(NoFit, match="no maximum"):
        general(Gamma, Claims(HEAVIER_THAN_PARETO, 1.0))
