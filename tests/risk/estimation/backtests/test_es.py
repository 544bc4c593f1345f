import numpy as np
import pytest
from scipy import stats

from xlrisk import InputError
from xlrisk.risk.estimation import backtest_es
from xlrisk.risk.estimation.backtests import es as module


def forecasts(dof, confidence):
    var = stats.t.ppf(confidence, dof)
    return var, stats.t.pdf(var, dof) * (dof + var**2) / (dof - 1) / (1 - confidence)


def rejections(periods, confidence, dof, records, var_share=1.0, es_share=1.0):
    """Each test's rate of rejection, where the volatility wanders over a factor of ten or so."""
    rng, (var, es) = np.random.default_rng(periods), forecasts(dof, confidence)
    found = []
    for seed in range(records):
        sds = np.exp(np.cumsum(rng.standard_normal(periods)) * 1.5 / np.sqrt(periods))
        pnl = sds * rng.standard_t(dof, periods)
        found.append(backtest_es(pnl, var_share * var * sds, es_share * es * sds, confidence, seed))
    by_residual = [f.residual_p_value <= 0.05 for f in found if f.residual_p_value]
    return np.mean([f.z2_p_value <= 0.05 for f in found]), np.mean(by_residual)


@pytest.fixture
def few_draws(monkeypatch):
    """A simulated p-value has its size with any number of draws, so these need only a few."""
    monkeypatch.setattr(module, "DRAWS", 199)
    monkeypatch.setattr(module, "_TAIL_POINTS", 256)


@pytest.mark.parametrize(("dof", "printed"), [(1e6, -0.70), (3, -0.82)])
def test_acerbi_and_szekelys_thresholds_for_250_days(dof, printed):
    found = backtest_es(np.zeros(250), *forecasts(dof, 0.975), 0.975)
    assert found.z2_critical == pytest.approx(printed, abs=0.025)


@pytest.mark.parametrize(
    ("periods", "confidence", "dof"), [(60, 0.9, 1e6), (500, 0.99, 4), (2_000, 0.975, 8)]
)
def test_the_critical_value_is_that_of_whole_simulated_records(periods, confidence, dof):
    var, es = forecasts(dof, confidence)
    critical = backtest_es(np.zeros(periods), var, es, confidence).z2_critical
    losses = np.random.default_rng(1).standard_t(dof, (4_000, periods))
    z2 = 1 - (losses * (losses > var)).mean(axis=1) / es / (1 - confidence)
    assert np.mean(z2 < critical) == pytest.approx(0.05, abs=0.011)


@pytest.mark.slow
@pytest.mark.parametrize("dof", [1e6, 3])
@pytest.mark.parametrize(("periods", "confidence"), [(100, 0.95), (250, 0.975), (2_000, 0.99)])
def test_both_tests_have_their_size(few_draws, periods, confidence, dof):
    z2, residual = rejections(periods, confidence, dof, 2_000)
    assert z2 == pytest.approx(0.05, abs=0.015)
    assert residual == pytest.approx(0.05, abs=0.015)


def test_the_bootstraps_size_nears_five_per_cent_with_many_breaches(few_draws):
    assert rejections(1_000, 0.9, 1e6, 600) == pytest.approx((0.05, 0.05), abs=0.027)


@pytest.mark.parametrize(("dof", "by_residual"), [(1e6, 0.95), (5, 0.2)])
def test_forecasts_that_are_30_per_cent_too_low_are_caught(few_draws, dof, by_residual):
    z2, residual = rejections(1_000, 0.975, dof, 60, 0.7, 0.7)
    assert z2 > 0.95
    assert residual > by_residual


@pytest.mark.parametrize("dof", [1e6, 4])
def test_an_es_that_is_30_per_cent_too_low_beside_a_right_var_is_caught(few_draws, dof):
    z2, residual = rejections(2_500, 0.975, dof, 60, es_share=0.7)
    assert z2 > 0.8
    assert residual > 0.95


def test_swapped_forecasts_are_refused_where_the_breaches_tell():
    pnl, (var, es) = np.random.default_rng(4).standard_normal(5_000), forecasts(1e6, 0.975)
    with pytest.raises(InputError, match="es: in period 1 .*swapped"):
        backtest_es(pnl, es, var, 0.975)


def test_the_bootstrap_against_breaches_drawn_from_the_normal():
    def statistic(r):
        skew = stats.skew(r, axis=-1)
        return ((1 + skew * r.mean(-1) / r.std(-1) / 3) ** 3 - 1) / skew + skew / 36

    (var, es), losses = forecasts(1e6, 0.9), np.array([1.4, 1.5, 1.8, 1.9, 2.4, 3.3])
    samples = stats.norm.isf(np.random.default_rng(0).uniform(0, 0.1, (100_000, 6)))
    expected = np.mean(statistic(samples - es) >= statistic(losses - es))
    found = backtest_es([*-losses, *np.zeros(50)], var, es, 0.9)
    assert found.residual_p_value == pytest.approx(expected, abs=0.007)


def test_no_breach_is_no_evidence_of_a_low_es():
    found = backtest_es(np.ones(250), 2, 2.4, 0.975)
    assert (found.z2, found.z2_p_value, found.mean_residual) == (1, 1, None)


def test_equal_breaches_have_a_mean_but_no_bootstrap():
    found = backtest_es([-6] * 6 + [0] * 50, 2, 3, 0.9)
    assert (found.mean_residual, found.residual_p_value) == (1, None)


def test_neither_the_unit_nor_days_without_a_position_matter():
    pnl, held = np.random.default_rng(2).standard_normal(300), np.arange(300) % 6 > 0
    expected = backtest_es(pnl[held], 1.6, 2, 0.95)
    found = backtest_es(*(2.0**32 * held * x for x in (pnl, 1.6, 2)), 0.95)
    assert found == expected


def test_a_book_that_gains_even_in_its_tail_is_tested_too():
    pnl, (var, es) = np.random.default_rng(3).standard_normal(2_000) + 10, forecasts(1e6, 0.975)
    assert backtest_es(pnl, var - 10, es - 10, 0.975).z2_p_value > 0.05
    assert backtest_es(pnl, 0.7 * var - 10, 0.7 * es - 10, 0.975).z2_p_value < 0.001
