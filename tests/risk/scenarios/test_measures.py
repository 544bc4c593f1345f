import tracemalloc

import numpy as np
import pytest
from scipy import stats

from xlrisk import InputError
from xlrisk.risk.scenarios import Scenarios, scenario_contributions, scenario_risk
from xlrisk.risk.scenarios.estimators import DIFFERENCES, KERNELS, METHODS

EVERY_SPLIT = [("ES", "es-match"), ("SD", "es-match"), *(("VaR", method) for method in METHODS)]


def correlated(count, seed=0):
    mixing = np.array([[1, 0.5, -0.8], [0, 1, 0.2], [0, 0, 0.4]])
    return np.random.default_rng(seed).standard_normal((count, 3)) @ mixing


def parts(values, confidence, measure, method="es-match", probabilities=None, **options):
    table = Scenarios(values, probabilities=probabilities)
    return scenario_contributions(table, confidence, measure, method, **options)


def quantile(losses, confidence):
    return np.quantile(losses, confidence, method="inverted_cdf")


@pytest.mark.parametrize(("measure", "method"), EVERY_SPLIT)
@pytest.mark.parametrize("weighted", [False, True])
def test_parts_sum_to_the_risk_in_any_row_order(measure, method, weighted):
    rng = np.random.default_rng(1)
    values = np.round(correlated(400), 1)  # many totals tie, most of them only up to rounding
    chances = rng.dirichlet(np.ones(400)) if weighted else None
    expected = parts(values, 0.9, measure, method, chances)
    total = scenario_risk(Scenarios(values, probabilities=chances), 0.9, measure)
    assert expected.sum() == pytest.approx(total, rel=1e-12)
    rows, columns = rng.permutation(400), [2, 0, 1]
    shuffled = parts(
        values[rows][:, columns], 0.9, measure, method, chances[rows] if weighted else None
    )
    np.testing.assert_allclose(shuffled, expected[columns], atol=1e-11)


@pytest.mark.parametrize(("measure", "method"), EVERY_SPLIT)
def test_probabilities_act_as_repeated_rows(measure, method):
    values, counts = correlated(200), np.random.default_rng(2).integers(0, 4, 200)
    weighted = parts(values, 0.95, measure, method, counts / counts.sum(), width=0.3)
    repeated = parts(
        values.repeat(counts.astype(np.intp), axis=0), 0.95, measure, method, width=0.3
    )
    np.testing.assert_allclose(weighted, repeated, atol=1e-12)


@pytest.mark.parametrize(("measure", "method"), EVERY_SPLIT)
def test_rows_that_cannot_happen_change_nothing(measure, method):
    values = correlated(200)
    padded = np.vstack([[[1e90, 0, 0], [0, -1e90, 0]], values, values + 1e-3])
    chances = np.concatenate([[0, 0], np.full(200, 0.005), np.zeros(200)])
    np.testing.assert_allclose(
        parts(padded, 0.95, measure, method, chances), parts(values, 0.95, measure, method), 1e-11
    )


@pytest.mark.parametrize(("measure", "method"), EVERY_SPLIT)
@pytest.mark.parametrize("unit", [1e-150, 1e150])
def test_parts_scale_with_the_currency_unit(measure, method, unit):
    values = correlated(200)
    scaled = parts(values * unit, 0.95, measure, method) / unit
    np.testing.assert_allclose(scaled, parts(values, 0.95, measure, method), 1e-11)


def test_totals_that_differ_by_rounding_are_tied():
    values = [[0.1, 0.2], [0.3, 0], [1e9 + 0.3, -1e9], [0, 0]]
    assert len(set(np.sum(values, axis=1))) == 4
    expected = np.mean(values[:3], axis=0)
    for measure, method in (("ES", "es-match"), ("VaR", "scenario"), ("VaR", "es-match")):
        np.testing.assert_allclose(parts(values, 0.5, measure, method), expected, rtol=1e-6)


def test_totals_that_differ_in_the_twelfth_digit_are_not_tied():
    assert parts([[1, 0], [0, 1 + 1e-12]], 0.5, "VaR", "scenario").tolist() == [1, 0]


def test_ties_at_the_var_share_the_rest_of_the_tail():
    """Marceau's formula 13, with P(S <= VaR) = 0.9, P(S = VaR) = 0.4 and so beta = 1/4."""
    values, chances = [[10, 0], [3, 1], [0, 4], [0, 0]], [0.1, 0.1, 0.3, 0.5]
    expected = [(1 + 0.3 / 4) / 0.2, (0.1 + 1.2) / 4 / 0.2]
    np.testing.assert_allclose(parts(values, 0.8, "ES", probabilities=chances), expected)


def test_the_matching_tail_ends_on_a_fraction_of_a_row():
    """The VaR is 8: 9 is 1 above it and 4 is 4 below, so a quarter of that row balances."""
    values = np.array([[9, 0], [2, 6], [0, 4], [1, 0], [0, 0]])
    expected = (values[0] + values[1] + values[2] / 4) / 2.25
    np.testing.assert_allclose(parts(values, 0.8, "VaR"), expected)


def test_a_var_equal_to_the_mean_matches_the_whole_table():
    np.testing.assert_allclose(
        parts([[0.1, 0], [0, 0.2], [0.3, 0]], 0.5, "VaR"), [0.4 / 3, 0.2 / 3]
    )


SHAPES = {
    "triangle": stats.triang(0.5, -1, 2),
    "rectangle": stats.uniform(-1, 2),
    "gaussian": stats.norm(0, 6**-0.5),
    "epanechnikov": stats.beta(2, 2, -1, 2),
    "quartic": stats.beta(3, 3, -1, 2),
}


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("width", [None, 0.2])
def test_kernels_follow_jactats_formulas(kernel, width):
    values = correlated(3000)
    totals = values.sum(axis=1)
    var = quantile(totals, 0.99)
    weights = SHAPES[kernel].pdf((totals - var) / (width or 2.6 * totals.std() / 3000**0.2))
    raw = np.average(values, axis=0, weights=weights)
    np.testing.assert_allclose(parts(values, 0.99, "VaR", kernel, width=width, rebase=False), raw)
    rebased = parts(values, 0.99, "VaR", kernel, width=width)
    np.testing.assert_allclose(rebased, raw * var / raw.sum())


@pytest.mark.parametrize("scheme", DIFFERENCES)
def test_differences_are_the_slope_of_the_polynomial_through_the_shocked_vars(scheme):
    values = correlated(500)
    shocks = 0.1 * np.array([0, *DIFFERENCES[scheme]])
    shocked = [[quantile(values.sum(1) + s * column, 0.95) for column in values.T] for s in shocks]
    slopes = np.polynomial.polynomial.polyfit(shocks, shocked, len(shocks) - 1)[1]
    np.testing.assert_allclose(parts(values, 0.95, "VaR", scheme, rebase=False), slopes, 1e-9)


def test_standalone_shares_the_var_as_the_vars_alone():
    values = correlated(500)
    alone = np.array([quantile(column, 0.95) for column in values.T])
    expected = alone / alone.sum() * quantile(values.sum(axis=1), 0.95)
    np.testing.assert_allclose(parts(values, 0.95, "VaR", "standalone"), expected)


def test_sd_parts_are_covariances_with_the_total_however_large_the_means():
    values = correlated(300)
    cov = np.cov(values.T, bias=True)
    expected = cov.sum(axis=1) / np.sqrt(cov.sum())
    np.testing.assert_allclose(parts(values + 1e7, 0.99, "SD"), expected, atol=1e-7)


@pytest.mark.parametrize("method", ["es-match", *KERNELS, "central"])
@pytest.mark.parametrize("var", [0, 1e-9, -0.01, 0.03, 0.2])
def test_a_hedged_book_whose_var_is_near_zero_keeps_its_large_parts(method, var):
    """A premium brings the VaR to 0; scaling to it would wipe out or blow up the parts."""
    values = np.random.default_rng(3).standard_normal((50_000, 2)) * [1, 1e-3]
    values[:, 1] += var - quantile(values.sum(axis=1), 0.99)
    got = parts(values, 0.99, "VaR", method)
    assert got.sum() == pytest.approx(var, abs=1e-12)
    assert got[0] == pytest.approx(stats.norm.ppf(0.99), rel=0.06)


@pytest.mark.parametrize(("measure", "method"), EVERY_SPLIT)
@pytest.mark.parametrize("confidence", [0.5, 0.99])
def test_a_perfect_hedge_has_no_risk_to_share(measure, method, confidence):
    first, second = correlated(1000).T[:2]
    values = np.column_stack([first, second, -0.3 * first - 0.7 * second]) * [0.3, 0.7, 1]
    got = parts(values - values.mean(axis=0), confidence, measure, method)
    np.testing.assert_allclose(got, 0, atol=1e-12)


@pytest.mark.parametrize(
    ("method", "width"), [("triangle", 0), ("central", 10), ("forward", 1e-12)]
)
def test_a_width_that_makes_no_sense_is_refused(method, width):
    with pytest.raises(InputError, match="width: "):
        parts(correlated(50), 0.9, "VaR", method, width=width)


@pytest.mark.parametrize(("measure", "method"), EVERY_SPLIT)
@pytest.mark.parametrize("mostly_zero", [False, True])
def test_the_table_is_never_copied(measure, method, mostly_zero):
    values = -np.random.default_rng(4).random((20_000, 40))
    if mostly_zero:
        values[100:] = 0
    tracemalloc.start()
    parts(values, 0.99, measure, method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < values.nbytes / 3
