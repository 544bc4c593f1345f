import numpy as np
import pytest
from scipy import stats

from tests.support import sheet_of
from tests.templates.books import content, padded, recalculated
from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded import recalculate
from xlrisk.templates.books.market_risk.inputs import MAX_ASSETS, MAX_DAYS, POSITIONS


def with_data(prices, positions):
    changes = {
        "prices": padded(prices, MAX_DAYS + 1, MAX_ASSETS + 1),
        "exposures": padded(positions.items(), MAX_ASSETS, 2),
    }
    return recalculate(content("market-risk"), changes)


def random_prices(days, assets):
    """Dated rows, and a position in each asset."""
    rng = np.random.default_rng(days)
    moves = 0.01 * (rng.normal(size=(days, assets)) + rng.normal(size=(days, 1)))
    closes = 100 * np.exp(np.cumsum(moves / np.sqrt(rng.chisquare(6, (days, 1)) / 6), axis=0))
    names = [f"Fund {k}" for k in range(assets)]
    rows = [[40_000 + day, *row] for day, row in enumerate(closes.tolist())]
    return [["Date", *names], *rows], dict(zip(names, rng.normal(1e6, 1e6, assets), strict=True))


def assert_follows(found, prices, positions):
    """The headline figures, by plain numpy and scipy."""
    assert found.value("status") == "OK"
    assert not any(isinstance(value, CellError) for value in found.values.values())
    names = prices[0][1:]
    held = np.array([positions[name] for name in names])
    returns = np.diff(np.log(np.array(prices[1:])[:, 1:]), axis=0)
    pnl = returns @ held
    weights = 0.94 ** np.arange(len(pnl))
    sds = np.sqrt(np.convolve(pnl**2, weights)[: len(pnl)] / np.cumsum(weights))
    multiples = stats.norm.ppf(0.99), stats.t.ppf(0.99, 5) * 0.6**0.5
    for law, multiple in enumerate(multiples):
        assert found.value("risks")[law][0] == pytest.approx(multiple * sds[-1], rel=1e-9)
        assert found.value("backtests")[law][1] == np.sum(-pnl[100:] > multiple * sds[99:-1])

    shares = held * ((weights[::-1] * pnl) @ returns) / (weights[::-1] @ pnl**2)
    listed = {row[0]: row[5] for row in found.value("contributions")}
    assert [listed[name] for name in names] == pytest.approx(shares, rel=1e-9)
    *largest, total = (row[-1] for row in found.value("largest"))
    by_size = sorted(shares, key=abs, reverse=True)[:4]
    assert largest[: len(by_size)] == pytest.approx(by_size)
    assert total == pytest.approx(1) == sum(filter(None, largest))


def test_the_index_portfolio():
    assert_follows(recalculated("market-risk"), sheet_of("eustockmarkets.csv"), POSITIONS)


@pytest.mark.slow
def test_other_data_newest_first_with_positions_in_another_order(in_libreoffice):
    prices, positions = random_prices(300, 7)
    found = with_data([prices[0], *prices[:0:-1]], dict(reversed(positions.items())))
    assert_follows(found, prices, positions)
    assert_follows(in_libreoffice(found.stored()), prices, positions)


@pytest.mark.slow
@pytest.mark.parametrize("size", [(MAX_DAYS, MAX_ASSETS), (400, 1)])
def test_the_largest_and_the_narrowest_data(size):
    prices, positions = random_prices(*size)
    assert_follows(with_data(prices, positions), prices, positions)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"Prices!V9": 100}, "run past the yellow area"),
        ({"Prices!C20": "oops"}, "PRICE_RETURNS: prices: row 13, column 3"),
        ({"Prices!B8": "Dow"}, "list each asset of the Prices sheet once"),
        ({"Inputs!A35:B35": [["Nikkei", 1e6]]}, "list each asset of the Prices sheet once"),
    ],
)
def test_data_that_cannot_be_used_give_a_cause_and_no_figures(changes, cause):
    found = recalculate(content("market-risk"), changes)
    assert cause in found.value("status")
    for table in ("risks", "fitted_risks", "backtests"):
        assert all(isinstance(cell, CellError) for row in found.value(table) for cell in row)
