import numpy as np
import pytest
from scipy import signal, stats

from xlrisk import InputError
from xlrisk.risk.scenarios import Scenarios, scenario_contributions, scenario_errors, scenario_risk

YEARS = 10_000


def true_figures(lines):
    """Each contribution, the ES and the VaR at 99%, of independent lines, by convolution."""
    step = sum(line.isf(0.002) for line in lines) / 2**15
    points = step * np.arange(2**15)
    masses = [np.diff(line.cdf(points + step / 2), prepend=0) for line in lines]

    def cumulative(factors):
        total = factors[0]
        for factor in factors[1:]:
            total = signal.fftconvolve(total, factor)[: len(points)]
        return np.cumsum(total)

    var = np.interp(0.99, cumulative(masses), points)
    parts = [
        line.mean()
        - np.interp(var, points, cumulative([points * masses[i], *np.delete(masses, i, 0)]))
        for i, line in enumerate(lines)
    ]
    return np.array([*parts, sum(parts), (var + step / 2) / 100]) * 100


def sample(lines, rng):
    return Scenarios(np.transpose([line.rvs(YEARS, random_state=rng) for line in lines]))


def coverage(lines, trials):
    """A limit that is not given counts as a miss."""
    truth, rng = true_figures(lines), np.random.default_rng(0)
    errors = (scenario_errors(sample(lines, rng), 0.99) for _ in range(trials))
    return np.mean([(error.lower <= truth) & (truth <= error.upper) for error in errors], axis=0)


@pytest.mark.slow
@pytest.mark.parametrize("sigmas", [[0.25], [1.75], [1, 1, 1], [0.5, 1, 1.5]], ids=str)
def test_the_limits_hold_the_truth_on_lognormal_years(sigmas):
    held = coverage([stats.lognorm(sigma) for sigma in sigmas], 1000)
    assert held.min() >= 0.92
    assert held.max() <= 0.98


@pytest.mark.slow
@pytest.mark.parametrize("shape", [1.8, 2.5])
@pytest.mark.parametrize("others", [[], [stats.lognorm(0.8, scale=3)]], ids=["alone", "beside"])
def test_the_limits_hold_the_true_es_of_a_pareto_line(shape, others):
    assert coverage([stats.lomax(shape), *others], 600)[-2] >= 0.88


@pytest.mark.slow
def test_the_standard_errors_are_the_spread_of_the_estimates():
    lines, rng = [stats.gamma(2), stats.lognorm(0.6, scale=2)], np.random.default_rng(1)
    errors = [scenario_errors(sample(lines, rng), 0.99) for _ in range(200)]
    spread = np.std([error.estimate for error in errors], axis=0)
    np.testing.assert_allclose(
        np.mean([e.standard_error for e in errors], axis=0), spread, rtol=0.15
    )


def test_the_estimates_are_the_scenario_figures_with_ties_and_any_unit():
    values = np.random.default_rng(2).poisson([1, 3, 0], (777, 3))
    table = Scenarios(values, [1, 2, 5])
    errors = scenario_errors(table, 0.95)
    risks = [scenario_risk(table, 0.95, measure) for measure in ("ES", "VaR")]
    assert errors.estimate == pytest.approx([*scenario_contributions(table, 0.95, "ES"), *risks])
    assert errors.lower[2] == errors.upper[2] == 0
    moved = scenario_errors(Scenarios(values + 1000, [1e12, 2e12, 5e12]), 0.95)
    np.testing.assert_allclose(
        moved.upper - moved.lower, 1e12 * (errors.upper - errors.lower), atol=1e3
    )


@pytest.mark.parametrize(("shape", "missing"), [(4, (0, 0)), (1.6, (1, 0)), (0.8, (1, 1))])
def test_what_a_heavy_tail_lacks(shape, missing):
    table = sample([stats.lomax(shape), stats.gamma(2)], np.random.default_rng(0))
    errors = scenario_errors(table, 0.99)
    for figures, is_missing in zip((errors.standard_error, errors.upper), missing, strict=True):
        assert np.isnan(figures).tolist() == [is_missing, False, is_missing, False]


@pytest.mark.parametrize(
    ("line", "lacking"),
    [(stats.lognorm(1.5, scale=1e9), 0), (stats.lognorm(2), 0), (stats.lomax(1.2), 1)],
)
def test_a_wide_lognormal_is_told_from_a_pareto(line, lacking):
    rng = np.random.default_rng(0)
    errors = [scenario_errors(sample([line], rng), 0.99).standard_error[-2] for _ in range(30)]
    assert np.isnan(errors).mean() == pytest.approx(lacking, abs=0.04)


def test_a_heavy_line_that_is_reinsured_leaves_the_total_its_error():
    gross, other = sample([stats.lomax(1.2), stats.gamma(9)], np.random.default_rng(0)).values.T
    errors = scenario_errors(Scenarios(np.c_[gross, -np.maximum(gross - 3, 0), other]), 0.99)
    net = scenario_errors(Scenarios(np.c_[np.minimum(gross, 3) + other]), 0.99)
    assert errors.standard_error[-2] == pytest.approx(net.standard_error[-2])
    assert errors.upper[-2] == pytest.approx(net.upper[-2])


def test_too_few_scenarios_are_refused():
    with pytest.raises(InputError, match="too few .* at least 1,000"):
        scenario_errors(Scenarios(np.ones((999, 1))), 0.995)
