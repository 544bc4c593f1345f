import math

import numpy as np
import pytest
from scipy import stats

from benchmarks.book_data import with_data
from benchmarks.book_data.market_risk import billions, dated_prices
from tests.support import sheet_of
from tests.templates.books import committed, recalculated, unmeant_errors
from xlrisk.templates.books.market_risk.inputs import POSITIONS

NAME = "market-risk"
METHODS = ["Historical", "Filtered historical", "Normal", "Student"]
T_SCALE, T_POINT, Z = 0.6**0.5, stats.t.ppf(0.99, 5), stats.norm.ppf(0.99)
# The 99% VaR and ES over the SD.
MULTIPLES = np.array(
    [
        [Z, stats.norm.pdf(Z) / 0.01],
        [T_SCALE * T_POINT, T_SCALE * stats.t.pdf(T_POINT, 5) * (5 + T_POINT**2) / 0.04],
    ]
)


def filtered(windows):
    """Windows of P&L by position, whose days are the first axis."""
    variances = [np.mean(windows**2, axis=0)]
    for day in windows:
        variances.append(0.94 * variances[-1] + 0.06 * day**2)
    return windows * np.sqrt(variances[-1] / variances[:-1])


def tail_weights(days):
    """Of the days from the worst, in the ES; and the place of the VaR."""
    return np.clip(days / 100 - np.arange(days), 0, 1) / (days / 100), days // 100


def historical(windows):
    losses = -np.sort(windows.sum(axis=-1), axis=0)
    weights, place = tail_weights(len(losses))
    return np.stack([losses[place], weights @ losses], axis=-1)


def forecasts(pnl, days):
    """VaR and ES by each of METHODS, for each of the `days` from the days before it."""
    totals, rows = pnl.sum(axis=1), []
    for lengths in np.split(days, np.flatnonzero(np.diff(np.minimum(days, 500))) + 1):
        windows = np.stack([pnl[max(0, t - 500) : t] for t in lengths], axis=1)
        rows.append(np.stack([historical(windows), historical(filtered(windows))], axis=1))
    sds = [math.sqrt(np.average(totals[:t] ** 2, weights=0.94 ** np.arange(t)[::-1])) for t in days]
    return np.concatenate([np.concatenate(rows), np.multiply.outer(sds, MULTIPLES)], axis=1)


def assert_follows(found, labels, pnl, method=METHODS[1], measure="ES", horizon=1):
    """`pnl` has a row for each of the `labels`, and a column for each asset held."""
    assert unmeant_errors(NAME, found.values) == []
    chosen, losses, count = METHODS.index(method), -pnl.sum(axis=1), len(pnl)
    tested = np.arange(max(250, count - 250), count)
    *past, today = forecasts(pnl, np.append(tested, count))
    np.testing.assert_allclose(found.value("risks")[:4], today * horizon**0.5, rtol=1e-9)
    headline = today[chosen, int(measure == "ES")] * horizon**0.5
    assert found.value("headline") == pytest.approx(headline, rel=1e-9)

    *parts, total = (row[4] for row in found.value("contributions")[1 : pnl.shape[1] + 2])
    assert total == pytest.approx(headline, rel=1e-9) == sum(parts)
    if chosen > 1:
        exposure = (0.94 ** np.arange(count)[::-1] * losses) @ pnl
        assert parts == pytest.approx(headline * exposure / exposure.sum(), rel=1e-9)
    elif measure == "ES":
        window = filtered(pnl[-500:]) if chosen else pnl[-500:]
        ranked = window[np.argsort(window.sum(axis=1))]
        assert parts == pytest.approx(-tail_weights(len(window))[0] @ ranked * horizon**0.5)

    worst = np.argsort(-losses, kind="stable")[:10]
    assert [row[0] for row in found.value("worst_days")] == [labels[t] for t in worst]
    if not len(tested):
        return
    breached = losses[tested, None] > np.array(past)[:, :, 0]
    assert [row[1] for row in found.value("backtests")[:4]] == breached.sum(axis=0).tolist()
    latest = [row[:4] for row in found.value("breaches") if row[5] == "yes"]
    days = np.flatnonzero(breached[:, chosen])[::-1][:12]
    assert [row[0] for row in latest] == [labels[tested[k]] for k in days]
    for row, k in zip(latest, days, strict=True):
        assert row[1:] == pytest.approx([losses[tested[k]], *past[k][chosen]], rel=1e-9)


def pnl_of(prices, positions):
    """The ISO dates, and the P&L of the assets held in the order of the prices."""
    header, *rows = prices
    table = np.array(sorted(rows))
    held = np.array([dict(positions).get(name, 0) for name in header[1:]])
    dates = np.datetime64("1899-12-30") + table[1:, 0].astype(int)
    return dates.astype(str).tolist(), ((table[1:, 1:] / table[:-1, 1:] - 1) * held)[:, held != 0]


def shown(found):
    return [value for cell, value in found.values.items() if cell.sheet == "Summary"]


def test_the_index_portfolio_has_a_yellow_light_though_its_whole_record_is_green():
    found = recalculated(NAME)
    assert found.value("status") == "OK"
    pnl = pnl_of(sheet_of("eustockmarkets.csv"), POSITIONS)[1]
    assert_follows(found, range(2, 1861), pnl)
    totals = pnl.sum(axis=1)
    normal = MULTIPLES[0] * totals.std(ddof=1) - totals.mean()
    assert found.value("fitted_risks")[0] == pytest.approx(normal, rel=1e-9)
    assert found.value("backtest")[-1] == ["green"]
    assert "yellow" in shown(found)
    assert "green" not in shown(found)


@pytest.mark.slow
def test_billions_newest_first_with_an_asset_that_is_not_held(in_libreoffice):
    data = billions()
    found = with_data(committed(NAME), data)
    dates, pnl = pnl_of(data["prices"], data["exposures"])
    for each in (found, in_libreoffice(found.stored())):
        assert each.value("status") == "OK"
        assert_follows(each, dates, pnl, horizon=10)

    var, es = forecasts(pnl, np.arange(250, len(pnl)))[:, 1].T
    losses = -pnl[250:].sum(axis=1)
    z2 = 1 - (losses / es)[losses > var].sum() / (0.01 * len(losses))
    assert dict(found.value("es_backtest"))["Z2 statistic"] == pytest.approx(z2, rel=1e-9)


@pytest.mark.slow
def test_long_form_with_numbered_tickers_and_lots_under_a_model():
    prices = dated_prices(520, ["7203", "6758", "9984"])
    rows = [
        [day, int(name), close]
        for day, *closes in prices[1:]
        for name, close in zip(prices[0][1:], closes, strict=True)
    ]
    changes = {
        "prices": [
            ["Date", "Ticker", "Close"],
            *sorted(rows, key=lambda row: prices[0].index(str(row[1]))),
        ],
        "exposures": [[9984, 0.25], [], [" 7203", 0.4], ["9984", -0.05]],
        "method": "Student",
        "measure": "VaR",
        "stress_corr": 1,
    }
    found = with_data(committed(NAME), changes)
    assert found.value("status") == "OK"
    dates, pnl = pnl_of(prices, {"7203": 0.4, "9984": 0.2})
    assert_follows(found, dates, pnl, "Student", "VaR")
    sds = np.sqrt(np.average(pnl**2, 0, 0.94 ** np.arange(len(pnl))[::-1]))
    assert found.value("stressed_risks")[1][:2] == pytest.approx(1.5 * sds.sum() * MULTIPLES[1])


@pytest.mark.slow
def test_one_year_of_one_share_has_a_headline_and_no_light():
    prices = dated_prices(240, ["ACME"])
    rows = [[day, close, close + 1, close - 1, close, 1000] for day, close in prices[1:]]
    export = [["Date", "Open", "High", "Low", "Close", "Volume"], *rows]
    changes = {"prices": export, "exposures": [["ACME", -5e5]], "method": "Historical"}
    found = with_data(committed(NAME), changes)
    assert found.value("status").startswith("Warning. The backtest has 0 days")
    assert_follows(found, *pnl_of(prices, {"ACME": -5e5}), "Historical")
    assert shown(found).count("not tested") == 3


@pytest.mark.slow
def test_a_refused_side_figure_leaves_the_headline():
    data = billions()
    found = with_data(committed(NAME), data | {"mixture": [[0.5, "normal"]]})
    assert found.value("status").startswith("Warning. No figure for the method Mixture")
    assert shown(found).count("refused") == 2
    pnl = pnl_of(data["prices"], data["exposures"])[1]
    es = historical(filtered(pnl[-500:]))[1]
    assert found.value("headline") == pytest.approx(es * 10**0.5, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"Prices!D20": "n/a"}, "Prices!D20"),
        ({"exposures": [["DAX", 1e6], ["Nikkei", 1e6]]}, "(Nikkei): give a name that stands once"),
    ],
)
def test_data_that_cannot_be_used_give_a_cause_and_no_figures(changes, cause):
    found = with_data(committed(NAME), changes)
    assert found.value("status_colour") == "red"
    assert cause in found.value("status")
    for table in ("risks", "fitted_risks", "backtests", "stressed_risks"):
        assert not any(isinstance(cell, float) for row in found.value(table) for cell in row)
