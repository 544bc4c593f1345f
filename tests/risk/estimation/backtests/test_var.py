import numpy as np
import pytest
from scipy import stats

from xlrisk import InputError
from xlrisk.risk.estimation import backtest_var


def with_breaches(days, periods=250):
    pnl = np.zeros(periods)
    pnl[list(days)] = -2
    return backtest_var(pnl, 1, 0.99)


@pytest.mark.parametrize(
    ("breaches", "light"), [(0, "green"), (4, "green"), (5, "yellow"), (9, "yellow"), (10, "red")]
)
def test_the_lights_are_basels_for_250_days(breaches, light):
    assert with_breaches(range(breaches)).light == light


def test_kupiecs_published_range_for_255_days():
    accepted = [k for k in range(12) if with_breaches(range(k), 255).kupiec.p_value > 0.05]
    assert accepted == [1, 2, 3, 4, 5, 6]


def test_independence_is_the_g_test_of_the_transitions():
    found = with_breaches([10, 11, 12, 100, 200])
    g = stats.chi2_contingency([[241, 3], [3, 2]], correction=False, lambda_="log-likelihood")
    assert found.independence.statistic == pytest.approx(g.statistic, rel=1e-12)
    assert found.independence.p_value == pytest.approx(g.pvalue, rel=1e-12)


@pytest.mark.parametrize(("days", "chance"), [((), 0.99), (range(250), 0.01)])
def test_no_breach_or_nothing_but_breaches(days, chance):
    found = with_breaches(days)
    assert found.kupiec.statistic == pytest.approx(-500 * np.log(chance))
    assert found.independence.p_value == 1


def test_a_loss_equal_to_the_var_is_no_breach_and_a_clean_short_record_is_green():
    found = backtest_var(np.array([-1.0, 5.0, -1.0]), 1, 0.99)
    assert (found.breaches, found.light) == (0, "green")


@pytest.mark.parametrize("var", [2.3, np.linspace(0, 4, 250)], ids=["one", "one a period"])
def test_a_var_of_the_wrong_sign_is_refused_but_not_a_truly_negative_one(var):
    pnl = np.random.default_rng(21).standard_normal(250)
    with pytest.raises(InputError, match="var: .*sign"):
        backtest_var(pnl, -var, 0.99)
    assert backtest_var(pnl + 10, var - 10, 0.99).breaches == np.sum(pnl < -var)


def test_a_column_of_vars_meets_a_flat_list_of_profits_period_by_period():
    assert backtest_var([-1, -2, -3], [[0.5], [4], [2]], 0.9).breaches == 2
