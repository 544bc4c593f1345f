"""Optima are checked by their optimality conditions, by enumeration and on grids."""

import itertools

import numpy as np
import pytest
from scipy import optimize, stats

from xlrisk import InputError
from xlrisk.risk.allocation import efficient_frontier, min_risk_weights
from xlrisk.risk.laws import GED, Normal, Student
from xlrisk.risk.linear import linear_risk
from xlrisk.risk.model import Model

MEAN = np.array([0.03, 0.06, 0.10])
COV = np.array([[0.01, 0.012, 0.002], [0.012, 0.04, 0.018], [0.002, 0.018, 0.09]])
Z99 = stats.norm.ppf(0.99)


def market(seed, assets, rank=None):
    rng = np.random.default_rng(seed)
    loadings = rng.standard_normal((assets, rank or assets + 3)) + 0.3
    loadings *= rng.uniform(0.02, 0.2, (assets, 1)) / np.sqrt(loadings.shape[1])
    return rng.normal(0.04, 0.03, assets), loadings @ loadings.T


def assert_long_optimum(weights, slopes, mean=None):
    """No long portfolio (of the same mean, if given) lies downhill: a linear programme says so."""
    rows = np.array([np.ones(len(weights))] + ([] if mean is None else [mean]))
    size = np.abs(slopes).max()
    best = optimize.linprog(slopes / size, A_eq=rows, b_eq=rows @ weights)
    assert weights.min() >= 0
    assert weights.sum() == pytest.approx(1, abs=1e-12)
    assert slopes @ weights / size <= best.fun + 1e-8


def normal_var_slopes(weights, mean, cov):
    return Z99 * cov @ weights / np.sqrt(weights @ cov @ weights) - mean


@pytest.mark.parametrize(
    ("law", "measure", "factor"),
    [
        (Normal(), "VaR", Z99),
        (Normal(), "ES", stats.norm.pdf(Z99) / 0.01),
        (Student(5), "VaR", stats.t.ppf(0.99, 5) * np.sqrt(3 / 5)),
    ],
)
def test_short_sales_give_the_closed_form_of_alexander_and_baptista(law, measure, factor):
    inverse, ones = np.linalg.inv(COV), np.ones(3)
    a, b, c = ones @ inverse @ MEAN, MEAN @ inverse @ MEAN, ones @ inverse @ ones
    d = b * c - a * a
    best = a / c + np.sqrt(d / c * (factor**2 / (c * factor**2 - d) - 1 / c))
    expected = inverse @ ((b - a * best) * ones + (c * best - a) * MEAN) / d
    got = min_risk_weights(Model.of(COV, law, MEAN), 0.99, measure)
    np.testing.assert_allclose(got, expected, atol=1e-11)


def test_the_least_sd_ignores_the_means():
    expected = np.linalg.solve(COV, np.ones(3))
    got = min_risk_weights(Model.of(COV, mean=100 * MEAN), 0.99, "SD")
    np.testing.assert_allclose(got, expected / expected.sum(), rtol=1e-12)


def test_a_minimum_exists_only_above_the_slope_of_the_asymptote():
    model = Model.of(np.eye(2), mean=[0, 2])  # the trade (-1, 1) earns 2 for an sd of √2
    edge = stats.norm.cdf(np.sqrt(2))
    assert min_risk_weights(model, edge + 1e-3, "VaR")[1] > 5
    for ask in (min_risk_weights, efficient_frontier):
        with pytest.raises(InputError, match="no minimum"):
            ask(model, edge - 1e-3, "VaR")
    assert min_risk_weights(model, edge - 1e-3, "VaR", target=3) == pytest.approx([-0.5, 1.5])
    assert min_risk_weights(model, 0.5, "VaR", long_only=True).tolist() == [0, 1]


@pytest.mark.parametrize("seed", range(25))
def test_long_only_optima_meet_their_conditions(seed):
    mean, cov = market(seed, 2 + 3 * seed)
    model = Model.of(cov, mean=mean)
    weights = min_risk_weights(model, 0.99, "VaR", long_only=True)
    assert_long_optimum(weights, normal_var_slopes(weights, mean, cov))
    for target in (mean.min(), np.sort(mean)[-2], mean.mean(), mean.max()):
        weights = min_risk_weights(model, 0.99, "VaR", target, long_only=True)
        assert weights @ mean == pytest.approx(target, abs=1e-13)
        assert_long_optimum(weights, cov @ weights, mean)


@pytest.mark.parametrize("seed", range(5))
def test_long_only_is_the_best_of_all_subsets_with_short_sales(seed):
    mean, cov = market(seed, 6)
    best = np.inf
    for held in map(
        list, itertools.chain(*(itertools.combinations(range(6), k) for k in range(1, 7)))
    ):
        weights = np.linalg.solve(cov[np.ix_(held, held)], np.ones(len(held)))
        if weights.min() > 0:
            best = min(best, 1 / weights.sum())
    weights = min_risk_weights(Model.of(cov, mean=mean), 0.99, "SD", long_only=True)
    assert weights @ cov @ weights == pytest.approx(best, rel=1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_long_only_with_fewer_observations_than_assets(seed):
    mean, cov = market(seed, 30, rank=2 + seed)
    weights = min_risk_weights(Model.of(cov, mean=mean), 0.99, "VaR", long_only=True)
    if weights @ cov @ weights > 1e-15:
        assert_long_optimum(weights, normal_var_slopes(weights, mean, cov))
    else:  # a riskless optimum has at least to be the best riskless portfolio
        rows = np.vstack([np.ones(30), np.linalg.eigh(cov)[1][:, -2 - seed :].T])
        riskless = optimize.linprog(-mean, A_eq=rows, b_eq=np.eye(len(rows))[0])
        assert weights @ mean == pytest.approx(-riskless.fun, rel=1e-8)


@pytest.mark.parametrize("long_only", [False, True])
def test_an_asset_listed_twice_changes_nothing(long_only):
    twice = [0, 1, 2, 0]
    once = min_risk_weights(Model.of(COV, mean=MEAN), 0.99, long_only=long_only)
    model = Model.of(COV[np.ix_(twice, twice)], mean=MEAN[twice])
    weights = min_risk_weights(model, 0.99, long_only=long_only)
    np.testing.assert_allclose(np.bincount(twice, weights), once, atol=1e-11)


@pytest.mark.parametrize("long_only", [False, True])
def test_cash_is_the_safest_unless_an_asset_gains_in_its_tail(long_only):
    cov = np.diag([0, 0.04, 0.09])
    model = Model.of(cov, mean=[0.01, 0.05, 0.08])
    assert min_risk_weights(model, 0.99, long_only=long_only).tolist() == [1, 0, 0]
    tangent = np.array([0.04 / 0.04, 0.07 / 0.09])
    risky = tangent * 0.02 / (tangent @ [0.04, 0.07])
    weights = min_risk_weights(model, 0.99, target=0.03, long_only=long_only)
    np.testing.assert_allclose(weights, [1 - risky.sum(), *risky], rtol=1e-12)
    assert min_risk_weights(Model.of(cov, mean=[0.01, 2, 0]), 0.99, long_only=True)[1] == 1


def test_two_riskless_rates_have_no_minimum():
    with pytest.raises(InputError, match="no minimum"):
        min_risk_weights(Model.of(np.diag([0, 0, 1.0]), mean=[0.01, 0.02, 0]), 0.99)


@pytest.mark.parametrize("long_only", [False, True])
@pytest.mark.parametrize("unit", [1e-30, 1e30])
def test_the_weights_do_not_depend_on_the_unit(unit, long_only):
    expected = min_risk_weights(Model.of(COV, mean=MEAN), 0.95, long_only=long_only)
    got = min_risk_weights(Model.of(COV * unit**2, mean=MEAN * unit), 0.95, long_only=long_only)
    np.testing.assert_allclose(got, expected, atol=1e-12)


def test_targets_out_of_reach_are_refused():
    with pytest.raises(InputError, match="target: 0.2 cannot be reached"):
        min_risk_weights(Model.of(COV, mean=MEAN), 0.99, target=0.2, long_only=True)
    with pytest.raises(InputError, match="target: every asset has the mean 0"):
        min_risk_weights(Model.of(COV), 0.99, target=0.2)


@pytest.mark.parametrize("long_only", [False, True])
def test_the_frontier_rises_from_the_safest_portfolio_to_the_best_mean(long_only):
    model = Model.of(COV, GED(1.2), MEAN)
    frontier = efficient_frontier(model, 0.99, points=7, long_only=long_only)
    safest = min_risk_weights(model, 0.99, long_only=long_only)
    np.testing.assert_allclose(frontier.returns, np.linspace(safest @ MEAN, 0.10, 7))
    np.testing.assert_allclose(frontier.weights.sum(axis=1), 1)
    assert (np.diff(frontier.risks) > 0).all()
    assert (frontier.weights.min() >= 0) == long_only


def calm_and_crash(crash_weight=0.05):
    crash = Model.of(3 * COV + 0.01, Student(6), [0.0, -0.3, -0.1])
    return Model.mixture([1 - crash_weight, crash_weight], [Model.of(COV, mean=MEAN), crash])


@pytest.mark.parametrize("measure", ["VaR", "ES"])
@pytest.mark.parametrize("long_only", [False, True])
def test_a_mixture_with_different_means_matches_a_search_without_gradients(measure, long_only):
    model = calm_and_crash()

    def full(x):
        return x**2 / (x @ x) if long_only else x / x.sum()

    search = optimize.minimize(
        lambda x: linear_risk(full(x), model, 0.99, measure),
        np.ones(3),
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-13},
    )
    weights = min_risk_weights(model, 0.99, measure, long_only=long_only)
    np.testing.assert_allclose(weights, full(search.x), atol=1e-6)


@pytest.mark.parametrize("long_only", [False, True])
def test_a_mixture_meets_its_target_at_the_least_risk(long_only):
    model = calm_and_crash()
    weights = min_risk_weights(model, 0.99, "ES", 0.05, long_only)
    assert (weights.sum(), weights @ model.mean) == pytest.approx((1, 0.05))
    trade = np.cross(np.ones(3), model.mean)
    moved = [weights + step * trade for step in (-1e-3, 1e-3)]
    risks = [linear_risk(w, model, 0.99) for w in moved if w.min() >= 0 or not long_only]
    assert min(risks) > linear_risk(weights, model, 0.99)


def test_the_var_of_two_defaultable_bonds_is_least_in_one_of_them():
    """Each defaults in 0.8% of years: half of each has a large 99% VaR, and no slope."""
    means = ([0.05, 0.04], [-0.6, 0.04], [0.05, -0.6])
    model = Model.mixture(
        [0.984, 0.008, 0.008], [Model.of(1e-4 * np.eye(2), mean=m) for m in means]
    )
    weights = min_risk_weights(model, 0.99, "VaR", long_only=True)
    grid = [linear_risk([w, 1 - w], model, 0.99, "VaR") for w in np.linspace(0, 1, 101)]
    assert linear_risk(weights, model, 0.99, "VaR") <= min(grid) + 1e-12
    assert weights[0] > 0.95


def test_a_mixture_that_hides_its_crash_beyond_the_var_has_no_minimum():
    parts = [Model.of(1e-4 * np.eye(2), mean=mean) for mean in ([0.1, 0], [-30, 0])]
    model = Model.mixture([0.995, 0.005], parts)
    with pytest.raises(InputError, match="no minimum"):
        min_risk_weights(model, 0.99, "VaR")
    assert min_risk_weights(model, 0.99, "ES")[0] < 0.01


@pytest.mark.parametrize("long_only", [False, True])
def test_cash_is_the_safest_under_a_mixture_too(long_only):
    parts = [
        Model.of(np.diag([0, 0.04, v]), mean=[0.01, m, 0.06])
        for v, m in ((0.09, 0.08), (0.3, -0.2))
    ]
    weights = min_risk_weights(Model.mixture([0.9, 0.1], parts), 0.99, long_only=long_only)
    np.testing.assert_allclose(weights, [1, 0, 0], atol=1e-12)


def test_a_mixture_with_one_mean_and_matrix_is_elliptical():
    model = Model.mixture([0.7, 0.3], [Model.of(COV, law, MEAN) for law in (Normal(), Student(4))])
    weights = min_risk_weights(model, 0.99)
    sd = np.sqrt(weights @ COV @ weights)
    factor = (linear_risk(weights, model, 0.99) + weights @ MEAN) / sd
    assert np.ptp(factor * COV @ weights / sd - MEAN) < 1e-12


def wide_market(kind, assets=420):
    """So many assets are held that faces are solved by updating an earlier factor."""
    mean, cov = market(1, assets, 5)
    cov = 0.01 * cov + np.diag(cov.diagonal())
    if kind == "singular":
        days = np.random.default_rng(2).standard_normal((300, assets)) * np.sqrt(cov.diagonal())
        cov = np.cov(days, rowvar=False)
    if kind == "cash":
        cov[0] = cov[:, 0] = mean[0] = 0
    listed = np.arange(assets) % (380 if kind == "twins" else assets)
    return mean[listed] / 50, cov[np.ix_(listed, listed)]


@pytest.mark.parametrize("kind", ["nearly diagonal", "singular", "cash", "twins"])
def test_each_point_of_a_wide_frontier_is_an_optimum_and_that_of_a_cold_start(kind):
    mean, cov = wide_market(kind)
    model = Model.of(cov, mean=mean)
    frontier = efficient_frontier(model, 0.99, points=12, long_only=True)
    for weights in frontier.weights[1:]:
        assert_long_optimum(weights, cov @ weights, mean)
    for k in (1, 6):
        cold = min_risk_weights(model, 0.99, target=frontier.returns[k], long_only=True)
        np.testing.assert_allclose(frontier.weights[k], cold, atol=1e-11)


def test_an_asset_listed_twice_is_shared_all_along_the_frontier():
    twice = [0, 1, 2, 2]
    model = Model.of(COV[np.ix_(twice, twice)], mean=MEAN[twice])
    weights = efficient_frontier(model, 0.99, long_only=True).weights
    np.testing.assert_allclose(weights[:, 2], weights[:, 3], atol=1e-15)
    assert weights[-1].tolist() == [0, 0, 0.5, 0.5]


@pytest.mark.parametrize("seed", range(12))
def test_a_frontier_that_starts_among_many_riskless_portfolios(seed):
    mean, cov = market(seed, 14, rank=1 + seed % 6)
    cov[:2] = cov[:, :2] = 0
    frontier = efficient_frontier(Model.of(cov, mean=mean), 0.99, "SD", 8, long_only=True)
    assert frontier.risks[0] < 1e-8
    for weights in frontier.weights[frontier.risks > 1e-8]:
        assert_long_optimum(weights, cov @ weights, mean)
