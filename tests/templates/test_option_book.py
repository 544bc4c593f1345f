"""The option book's figures, against Black-Scholes and sorting written out here."""

import datetime
from typing import NamedTuple

import numpy as np
import pytest
from scipy import stats

from benchmarks.book_data import with_data
from benchmarks.book_data.option_book import HEADER, TODAY, histories, statement
from tests.templates.books import committed, differences, recalculated
from xlrisk.templates import sources

NAMES = ["ABC", "Unheld", "XYZ"]
PRICES, VOLS = histories(NAMES, 301)
SPOTS = {"XYZ": PRICES[1][3], "ABC": PRICES[1][1]}
ROWS = statement(SPOTS, 5, 10)
PLAIN = ["Underlying", "Type", "Quantity", "Spot", "Strike", "Expiry (years)", "Vol", "Rate"]
NOT_GIVEN = "not given"


class Held(NamedTuple):
    """`side` is 1 for a call, -1 for a put and 0 for a share."""

    underlying: str
    side: int
    shares: float
    spot: float
    strike: float = 0
    years: float = 0
    vol: float = 0
    rate: float = 0

    def value(self, move=0.0, vol_move=0.0, days=0.0):
        price, years, side = self.spot * np.exp(move), self.years - days / 252, self.side
        if not side:
            return self.shares * price
        if years <= 0:
            return self.shares * np.maximum(side * (price - self.strike), 0)
        spread = (self.vol + vol_move) * np.sqrt(years)
        discounted = self.strike * np.exp(-self.rate * years)
        d = np.log(price / discounted) / spread + spread / 2
        chances = stats.norm.cdf(side * d), stats.norm.cdf(side * (d - spread))
        return self.shares * side * (price * chances[0] - discounted * chances[1])

    def loss(self, *scenario):
        return self.value() - self.value(*scenario)

    def greeks(self, step=1e-4):
        """Theta, vega for a point, and delta and gamma in the log return, by differences."""
        down, now, up = (self.value(move) for move in (-step, 0, step))
        theta = (self.value(days=0.01) - self.value(days=-0.01)) / 0.02
        vega = (self.value(0, step) - self.value(0, -step)) / (200 * step)
        return theta, vega, (up - down) / (2 * step), (up - 2 * now + down) / step**2

    def row(self):
        return [self.underlying, ("stock", "call", "put")[self.side], *self[2:]]


def held_in(rows):
    def held(expiry, kind, strike, name, lots, size, spot, vol, rate, _):
        years = (datetime.date.fromisoformat(expiry) - TODAY).days / 365
        side = 1 if kind == "C" else -1
        return Held(name, side, lots * size, spot, strike, years, vol / 100, rate)

    return [held(*row) for row in rows[1:]]


def changes_in(table, transform, days=1000):
    """For each name, its latest daily changes."""
    (_, *names), *rows = table
    values = transform(np.array([row[1:] for row in sorted(rows)], dtype=float))
    return dict(zip(names, np.diff(values, axis=0)[-days:].T, strict=True))


def pasted(rows=ROWS, prices=PRICES, vols=(), **inputs):
    changes = {"statement": rows, "prices": prices, "vols": list(vols), "paths": 10_000}
    return with_data(committed("option-book"), changes | inputs)


def without(rows, *headings):
    return [
        [cell for cell, h in zip(row, HEADER, strict=True) if h not in headings] for row in rows
    ]


def filled(found, name):
    return [row for row in found.value(name) if row[0] != ""]


def assert_history(found, book, returns, vol_changes=None, horizon=1, level=0.975):
    """The headline, the VaR and the contributions. Returns each day's loss."""
    root = np.sqrt(horizon)

    def losses_of(one):
        vols = vol_changes[one.underlying] if vol_changes else 0
        return one.loss(root * returns[one.underlying], root * vols, horizon)

    parts = np.transpose([losses_of(one) for one in book])
    order = np.argsort(-parts.sum(axis=1), kind="stable")
    tail = round(len(order) * (1 - level), 9)
    shares = np.clip(tail - np.arange(len(order)), 0, 1) / tail @ parts[order]
    var, es = (row[0] for row in found.value("historical_risk"))
    assert [var, es] == pytest.approx([parts[order[int(tail)]].sum(), shares.sum()], rel=1e-9)
    assert found.value("headline") == es
    listed = filled(found, "by_position")
    assert [row[1] for row in listed] == [one.underlying for one in book]
    assert [row[2] for row in listed] == pytest.approx(shares, abs=1e-9 * abs(es))
    names = np.array([one.underlying for one in book])
    summed = {row[0]: row[1] for row in filled(found, "by_underlying")}
    assert summed == pytest.approx({name: shares[names == name].sum() for name in names})
    return parts.sum(axis=1)


def assert_shocks_and_greeks(found, book):
    prices = 0.2 * np.array([-1, -0.75, -0.5, -0.25, -0.125, 0, 0.125, 0.25, 0.5, 0.75, 1])
    grid = -sum(one.loss(np.log1p(prices)[:, None], np.linspace(-0.1, 0.1, 5)) for one in book)
    assert np.array(found.value("shock_grid")) == pytest.approx(grid, abs=1e-9 * np.ptp(grid))
    for name, _, _, *shown in filled(found, "by_underlying"):
        own = [one for one in book if one.underlying == name]
        theta, vega, delta, gamma = np.sum([one.greeks() for one in own], axis=0)
        expected = [sum(one.value() for one in own), theta, vega, delta, (gamma - delta) / 100]
        assert shown == pytest.approx(expected, rel=1e-4)


def assert_models(found, book, returns, horizon=1, level=0.975):
    """Under the normal distribution, against a simulation."""
    columns = np.array([returns[one.underlying] for one in book])
    cov = horizon * columns @ columns.T / columns.shape[1]
    moves = np.random.default_rng(7).multivariate_normal(np.zeros(len(book)), cov, 200_000)
    thetas, _, deltas, gammas = np.transpose([one.greeks() for one in book])
    linear, quadratic, fitted, full, _ = found.value("methods")
    sd = np.sqrt(deltas @ cov @ deltas)
    assert linear[0] == pytest.approx(stats.norm.ppf(level) * sd - horizon * thetas.sum())

    parts = -(horizon * thetas + moves * deltas + moves**2 * gammas / 2)
    losses = parts.sum(axis=1)
    var = np.quantile(losses, level)
    assert quadratic[:2] == pytest.approx([var, losses[losses > var].mean()], rel=0.015)
    assert found.value("from_greeks")[0] == pytest.approx(quadratic[:2], rel=1e-9)
    listed = [row[3] for row in filled(found, "by_position")]
    assert listed == pytest.approx(parts[losses > var].mean(axis=0), abs=0.02 * var)

    losses = sum(one.loss(move, 0, horizon) for one, move in zip(book, moves.T, strict=True))
    var = np.quantile(losses, level)
    es = losses[losses > var].mean()
    assert fitted[:2] == pytest.approx([var, es], rel=0.02)
    error = np.maximum(losses - var, 0).std() / (1 - level) / np.sqrt(found.value("paths"))
    assert full[3] == pytest.approx(error, rel=0.25)
    assert full[1] == pytest.approx(es, abs=4 * error)
    assert found.value("by_level")[2][0] == pytest.approx(np.quantile(losses, 0.99), rel=0.06)


def test_the_example():
    found = recalculated("option-book")
    assert found.value("status") == "OK"
    title, (_, as_of, *_), _, *rows = (row for row in found.value("statement") if row[0])
    vol_title, *vols = (row[:5] for row in found.value("vols") if row[0])
    assert (title[0], vol_title[0]) == ("Invented statement", "Invented vols")
    assert "invented implied vols" in found.value("Summary!A7")

    def held(_, name, kind, side, lots, size, spot, account, strike, expiry, vol, rate, *rest):
        shares = lots * size * (1 if side == "Buy" else -1)
        if kind == "Stock":
            return Held(name, 0, shares, spot)
        terms = strike, (expiry - sources.serial(as_of)) / 365, vol / 100, rate / 100
        return Held(name, 1 if kind == "Call" else -1, shares, spot, *terms)

    book, returns = [held(*row) for row in rows], changes_in(sources.index_prices(), np.log)
    losses = assert_history(found, book, returns, changes_in(vols, lambda v: v / 100))
    fixed = sum(one.loss(returns[one.underlying], 0, 1) for one in book)
    assert found.value("vols_fixed_risk")[1][0] == pytest.approx(np.sort(fixed)[-25:].mean())
    for row, i in zip(found.value("worst_days"), np.argsort(-losses), strict=False):
        assert row[0] == f"day {861 + i}"
        assert row[1:] == pytest.approx([losses[i], fixed[i], losses[i] - fixed[i]])
    assert_shocks_and_greeks(found, book)
    assert_models(found, book, returns)


@pytest.mark.slow
def test_a_completed_statement_and_dated_histories_over_ten_days(in_libreoffice):
    """The statement has titles, a repeated header and a total, and neither a date nor a rate."""
    header, *rows = without(ROWS, "Rate", "As of")
    exported = [["Positions"], [], header, *rows[:2], header, *rows[2:], ["Total", None, None, 7]]
    given = {"valuation_date": sources.serial(str(TODAY)), "interest_rate": 0.01}
    (corner, *names), *dated = VOLS
    in_points = [[date, *(100 * vol for vol in vols)] for date, *vols in dated]
    vols = [[corner, *(f"{name} (%)" for name in names)], *in_points]
    found = pasted(exported, vols=vols, horizon=10, history_days=250, tolerance=1, **given)
    assert found.value("status") == "OK"
    assert "2025-12-31 is taken from Inputs" in found.value("statement_notes")
    assert "1% is taken from Inputs" in found.value("statement_notes")
    book, returns = held_in(ROWS), changes_in(PRICES, np.log, 250)
    losses = assert_history(found, book, returns, changes_in(VOLS, np.array, 250), 10)
    assert found.value("worst_days")[0][0] == PRICES[250 - losses.argmax()][0]
    assert_shocks_and_greeks(found, book)
    assert_models(found, book, returns, 10)
    shown = {cell: value for cell, value in found.values.items() if value != ""}
    assert not differences(shown, in_libreoffice(found.stored()).values)


@pytest.mark.slow
def test_the_statements_own_terms_win_and_a_column_not_read_is_amber():
    rows = [[*row, "knock-out" if i else "Feature"] for i, row in enumerate(ROWS)]
    found = pasted(rows, valuation_date=sources.serial("2025-06-30"), interest_rate=0.2)
    assert_history(found, held_in(ROWS), changes_in(PRICES, np.log))
    assert found.value("statement_notes") == "Columns of the statement that are not read: Feature."
    assert found.value("status_colour") == "amber"
    assert 'the column "Feature" is not read' in found.value("status")


@pytest.mark.slow
def test_an_expiring_book_has_a_headline_and_notes_for_the_approximations():
    """The straddle can lose no more than its premium, which no quadratic knows."""
    book = [Held("ABC", side, 100, 100, 100, 0.008, 0.3, 0) for side in (1, -1)]
    found = pasted([PLAIN, *(one.row() for one in book)], horizon=10)
    assert_history(found, book, changes_in(PRICES, np.log), horizon=10)
    *approximate, full, _ = found.value("methods")
    assert [row[:2] for row in approximate] == [[NOT_GIVEN] * 2] * 3
    assert 0.95 < full[1] / sum(one.value() for one in book) < 1
    assert all("expires within the horizon" in note for (note,) in found.value("method_notes")[:3])
    assert found.value("from_greeks") == [[NOT_GIVEN] * 2]
    assert {row[3] for row in filled(found, "by_position")} == {NOT_GIVEN}
    assert found.value("status_colour") == "amber"


@pytest.mark.slow
def test_a_net_short_book_under_student_tails_has_a_headline_and_methods_that_disagree():
    book = [Held("XYZ", 1, -100, 100, 103, 0.05, 0.2, 0.01)]
    found = pasted([PLAIN, book[0].row()], distribution="student(5)")
    assert_history(found, book, changes_in(PRICES, np.log))
    linear, _, _, full, _ = found.value("methods")
    assert (full[1], linear[-1]) == (NOT_GIVEN, "disagrees")
    assert "no finite ES" in found.value("method_notes")[3][0]
    assert found.value("status").startswith("Warning. The methods disagree: Delta is")


@pytest.mark.slow
def test_equal_losses_have_their_own_dates_and_short_vols_shorten_the_history():
    book = [Held("ABC", 1, 100, 100, 101, 0.002, 0.3, 0)]
    found = pasted([PLAIN, book[0].row()], vols=[VOLS[0], *VOLS[3:254]])
    losses = assert_history(found, book, changes_in([PRICES[0], *PRICES[3:254]], np.log))
    dates = [PRICES[252 - i][0] for i in np.flatnonzero(losses == losses.max())[:10]]
    assert [row[0] for row in found.value("worst_days")] == dates
    assert f"only 250 days are used, up to {PRICES[3][0]}" in found.value("status")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"rows": without(ROWS, "Rate")}, 'Add a column "Rate", or type one rate in Inputs!B'),
        ({"rows": without(ROWS, "As of")}, "type the valuation date in Inputs!B"),
        ({"prices": [PRICES[0], *PRICES[1::5]]}, "Paste daily prices"),
    ],
)
def test_data_that_cannot_be_used_are_red_with_the_fix(data, cause):
    found = pasted(**data)
    assert found.value("status_colour") == "red"
    assert cause in found.value("status")
