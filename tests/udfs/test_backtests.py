from itertools import accumulate

import numpy as np
import pytest

from tests.support import sheet_of
from xlrisk import InputError, udfs
from xlrisk.cells.values import NOT_AVAILABLE


def test_an_undated_var_stays_with_its_rows_when_the_profits_are_newest_first():
    pnl = [["Date", "P&L"], [45_003, -5], [45_002, -5], [45_001, -1]]
    assert dict(udfs.VAR_BACKTEST_TABLE(pnl, [[9], [9], [2]], 0.99))["Breaches"] == 0


RETURNS = np.diff(np.log([row[-4:] for row in sheet_of("eustockmarkets.csv")[1:]]), axis=0)
PROFITS = RETURNS.mean(axis=1)


def fitted_var(data, law, components=1):
    """The 99% VaR of equal weights."""
    fitted, mean, cov = (
        f(data, law, None, components) for f in (udfs.FIT_LAW, udfs.FIT_MEAN, udfs.FIT_COV)
    )
    return udfs.MIXTURE_VAR([1 / data.shape[1]] * data.shape[1], cov, 0.99, fitted, mean)


def verdicts(var):
    """Whether the number of breaches passes at 5%, whether their independence does, the light."""
    table = dict(udfs.VAR_BACKTEST_TABLE(PROFITS, var, 0.99))
    assert table["Breaches"] == np.sum(var < -PROFITS)
    tests = "Kupiec", "Christoffersen independence"
    return *(table[f"{test} p-value"] > 0.05 for test in tests), table["Basel traffic light"]


@pytest.mark.parametrize(
    ("law", "components", "expected"),
    [
        ("normal", 1, (False, True, "red")),
        ("student", 1, (False, False, "yellow")),
        ("ged", 1, (False, False, "yellow")),
        ("normal", 2, (True, False, "green")),
    ],
)
def test_with_a_constant_var_only_the_mixture_has_few_enough_breaches_on_the_indices(
    law, components, expected
):
    assert verdicts(fitted_var(RETURNS, law, components)) == expected


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ("normal", (False, True, "yellow")),
        ("student", (True, True, "yellow")),
        ("ged", (True, True, "green")),
    ],
)
def test_with_ewma_volatility_the_heavy_tailed_laws_pass_both_tests_on_the_indices(law, expected):
    variances = accumulate(
        PROFITS[:-1], lambda v, x: 0.94 * v + 0.06 * x**2, initial=PROFITS[:30].var()
    )
    volatility = np.sqrt(list(variances))
    assert verdicts(volatility * fitted_var((PROFITS / volatility)[:, None], law)) == expected


DAYS = list(range(45_001, 45_041))
PNL = [1.0] * 30 + [-3.0, 1, -4, 1, -5, 1, -3.5, 1, -7, -6]
VAR = np.linspace(2, 2.9, 40).tolist()
ES = [1.3 * var for var in VAR]


def column(heading, values, dated, newest_first):
    rows = [["Date", heading], *map(list, zip(DAYS, values, strict=True))]
    rows = [rows[0], *rows[:0:-1]] if newest_first else rows
    return rows if dated else [row[1:] for row in rows]


@pytest.mark.parametrize(
    ("pnl", "var", "es"),
    [
        ((True, True), (True, True), (True, True)),
        ((True, True), (True, False), (False, True)),
        ((True, False), (True, True), (True, True)),
        ((True, True), (False, True), (True, False)),
        ((False, True), (True, True), (True, False)),
    ],
)
def test_periods_are_matched_and_the_window_is_the_latest_whichever_way_dates_run(pnl, var, es):
    pnl, var, es = column("P&L", PNL, *pnl), column("VaR", VAR, *var), column("ES", ES, *es)
    latest = udfs.VAR_BACKTEST_TABLE(pnl, var, 0.9, 12)
    assert dict(latest)["Breaches"] == 6
    assert latest == udfs.VAR_BACKTEST_TABLE(PNL[-12:], VAR[-12:], 0.9)
    table = dict(udfs.ES_BACKTEST_TABLE(pnl, var, es, 0.9))
    shares = [-x / shortfall for x, shortfall in zip(PNL, ES, strict=True) if x < 0]
    assert table["Z2 statistic"] == pytest.approx(1 - sum(shares) / 4)
    assert table["Mean exceedance residual"] == pytest.approx(np.mean(shares) - 1)


@pytest.mark.parametrize(("periods", "missing"), [(30, 3), (37, 2), (40, 0)])
def test_what_needs_more_breaches_is_not_available(periods, missing):
    values = [value for _, value in udfs.ES_BACKTEST_TABLE(PNL[:periods], 2, 2.6, 0.9)]
    assert values.count(NOT_AVAILABLE) == missing
    assert values[len(values) - missing :] == [NOT_AVAILABLE] * missing


LOSSES = [["Loss"], [3], [12], [4], [2], [16], [11], [4], [22], [17], [5]]


@pytest.mark.parametrize(
    ("function", "args", "cause"),
    [
        (udfs.VAR_BACKTEST_TABLE, ([1, 2, 3], [1, 2], 0.99), "var: has 2 values but pnl has 3"),
        (udfs.VAR_BACKTEST_TABLE, (1, 1, 0.99), "pnl: too few rows"),
        (udfs.VAR_BACKTEST_TABLE, (PNL, 2, 0.99, 250), "window: is 250 but pnl has only 40"),
        (udfs.VAR_BACKTEST_TABLE, (PNL, 2, 0.99, 0), "window: 0 is out of range"),
        (udfs.VAR_BACKTEST_TABLE, (LOSSES, 10, 0.9), "pnl: .*losses as positive numbers"),
        (udfs.ES_BACKTEST_TABLE, (LOSSES, 10, 15, 0.9), "pnl: .*losses as positive numbers"),
        (udfs.ES_BACKTEST_TABLE, (PNL, 2e6, 3e3, 0.9), "es: in period 1 .*unit seems to differ"),
        (udfs.ES_BACKTEST_TABLE, (PNL, 2, -3, 0.9), "es: .*sign seems reversed"),
        (udfs.ES_BACKTEST_TABLE, (PNL, -2, -3, 0.9), "sign seems reversed"),
        (udfs.ES_BACKTEST_TABLE, (PNL, 0, 0, 0.9), "es: in period 31 it is 0"),
        (udfs.ES_BACKTEST_TABLE, (PNL, 2, ES[1:], 0.9), "es: has 39 values but pnl has 40"),
    ],
)
def test_refusals(function, args, cause):
    with pytest.raises(InputError, match=cause):
        function(*args)


def test_an_es_below_its_var_never_passes():
    found = dict(udfs.ES_BACKTEST_TABLE([[-3], *[[0.5], [-0.5]] * 50], 2, 1.9, 0.975))
    assert found["Z2 statistic"] == pytest.approx(1 - 3 / 1.9 / (101 * 0.025))
    assert found["Z2 verdict at 5%"] == found["McNeil-Frey verdict at 5%"] == "reject: ES below VaR"
