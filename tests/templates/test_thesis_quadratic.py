import numpy as np
import pytest
from scipy import stats

from tests.support import published
from tests.templates.books import content, recalculated
from xlrisk.hosts.embedded import recalculate

SCENARIOS = 400_000


def cells(name, found=None):
    return np.array((found or recalculated("thesis-quadratic")).value(name), dtype=float)


def exact(table):
    return [float(cell["exact"]) for cell in published("sadefo-kamdem-2004", table)]


def ged_moves(shape):
    """Log returns with the book's covariance: a gamma radius along a uniform direction."""
    rng, cov = np.random.default_rng(3), cells("cov")
    directions = rng.normal(size=(SCENARIOS, len(cov)))
    radii = rng.gamma(len(cov) / shape, size=SCENARIOS) ** (1 / shape)
    radii *= np.sqrt(len(cov) / np.mean(radii**2)) / np.linalg.norm(directions, axis=1)
    return radii[:, None] * directions @ np.linalg.cholesky(cov).T


def tail_figures(losses):
    var = np.quantile(losses, 0.99)
    return [var, losses[losses > var].mean()]


def test_the_live_values_are_the_exact_ones():
    assert cells("shapes")[:, 0] == pytest.approx(exact("II.1.2"), rel=1e-8)
    assert cells("constants")[:, 0] == pytest.approx(exact("II.2.8"), rel=1e-8)
    assert cells("table_II_4_1")[1] == pytest.approx(exact("II.4.1"), rel=1e-8)
    assert cells("table_II_4_2")[1] == pytest.approx(exact("II.4.2"), rel=1e-8)


def test_the_flags_count_the_known_differences():
    *rows, _ = recalculated("thesis-quadratic").value("overview")
    counts = [(agree, differ) for _, _, agree, differ, _ in rows]
    ged, not_comparable, chapter_four = counts[:3], counts[3:-3], counts[-3:]
    assert ged == [(0, 11), (8, 1), (8, 0)]
    assert not_comparable == [(0, 0)] * 7
    assert chapter_four == [(3, 3), (6, 0), (8, 2)]


@pytest.mark.parametrize("table", ["by_shape", "ged_by_level", "normal_by_level"])
def test_the_bounds_enclose_the_exact_var(table):
    lower, _, upper, var, es, _ = cells(table).T
    assert np.all((lower < var) & (var < upper) & (var < es))


@pytest.mark.parametrize(
    ("held", "table", "row", "shape"),
    [("first", "ged_by_level", 2, 1.32), ("second", "by_shape", 0, 0.727)],
)
def test_the_exact_figures_agree_with_a_simulation(held, table, row, shape):
    losses = -cells(f"{held}_theta") - ged_moves(shape) ** 2 @ cells(f"{held}_gamma")[:, 0] / 2
    assert cells(table)[row, 3:5] == pytest.approx(tail_figures(losses), rel=0.02)


@pytest.mark.parametrize("number", ["3", "10", "11"])
def test_full_revaluation_of_a_hedged_book_is_near_its_quadratic(number):
    rows = recalculated("thesis-quadratic").value(f"table_II_2_{number}")
    (quadratic, full), (lower, _), _, (upper, _) = rows[-4:]
    assert full == pytest.approx(quadratic, rel=0.03)
    assert lower < quadratic < upper


@pytest.mark.parametrize("portfolio", ["long_short", "long_only"])
def test_the_share_portfolios(portfolio):
    values, one_day = cells(portfolio)[:, 0], cells(f"{portfolio}_risks")[0]
    sd = np.sqrt(values @ cells("cov") @ values)
    assert one_day[0] == pytest.approx(stats.norm.ppf(0.99) * sd, rel=1e-9)
    moves = ged_moves(2)
    linear, quadratic = (tail_figures(-x @ values) for x in (moves, moves + moves**2 / 2))
    assert one_day[[2, 5]] == pytest.approx(np.divide(quadratic, linear) - 1, abs=0.003)


@pytest.mark.slow
def test_a_principal_term_with_no_root_is_a_gap_and_no_failure():
    found = recalculate(content("thesis-quadratic"), {"confidence": 0.9, "shape": 2})
    assert found.value("status") == "OK"
    assert found.value("by_shape")[0][1] == "#N/A"
    assert cells("ged_by_level", found) == pytest.approx(cells("normal_by_level"), rel=1e-9)
