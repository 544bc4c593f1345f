import datetime
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, special, stats

from benchmarks.book_data import insurance_capital as other
from benchmarks.book_data import with_data
from tests.templates.books import committed, recalculated
from tests.templates.compound_by_fft import Line, net_figures
from xlrisk.templates.books.insurance_capital.listing import danish_fires
from xlrisk.templates.sources import serial

NAME = "insurance-capital"
BILLIONS = other.billions()
HEADER, *CLAIMS = BILLIONS["claims"]
ALONE = [["Own", *other.FITTED]]
FIRES = np.array([row[-1] for row in danish_fires()[1:]], dtype=float)


def day(number):
    return datetime.date(1899, 12, 30) + datetime.timedelta(number)


def pasted(**changes):
    return with_data(committed(NAME), BILLIONS | changes)


def numbers(found, name, rows, columns=slice(None)):
    return np.array([row[columns] for row in found.value(name)[:rows]], dtype=float)


def fitted_gpd(amounts, threshold, limit=math.inf):
    exact = amounts[(amounts >= threshold) & (amounts < limit)]
    capped = np.count_nonzero(amounts >= limit)

    def of(point):
        return stats.genpareto(point[0], threshold, threshold * point[1])

    def misfit(point):
        return -of(point).logpdf(exact).sum() - (capped and capped * of(point).logsf(limit))

    return of(optimize.fmin(misfit, [0.5, 1], xtol=1e-8, ftol=1e-9, disp=False))


def check_capital(found, lines, prices, step, *terms):
    """`prices` give the premium of each line's treaty from its expected recoveries."""
    bare = [replace(line, retention=math.inf) for line in lines]
    net_means, net = net_figures(lines, step, *terms)
    gross_means, gross = net_figures(bare, step, *terms)
    capital = (net - net_means).sum()
    near = {"abs": 4e-4 * capital}  # The grid's own error.
    assert found.value("headline") * found.value("unit_size") == pytest.approx(capital, **near)
    ceded = gross_means - net_means
    table = np.c_[gross_means, ceded, net_means, gross - gross_means, net - net_means]
    shown = numbers(found, "capital_by_line", len(lines) + 1, slice(5))
    assert shown == pytest.approx(np.r_[table, [table.sum(axis=0)]], **near)

    rows = []
    for i, price in prices.items():
        means, parts = net_figures([*lines[:i], bare[i], *lines[i + 1 :]], step, *terms)
        premium = price(ceded[i])
        rows.append([premium, ceded[i], premium - ceded[i], (parts - means).sum() - capital])
    whole = [*np.sum(rows, axis=0)[:3], (gross - gross_means).sum() - capital]
    shown = numbers(found, "treaty_costs", len(rows) + 1, slice(4))
    assert shown == pytest.approx(np.array([whole, *rows]), **near)
    verdicts = ["yes" if cost < 0.1 * saved else "no" for *_, cost, saved in (whole, *rows)]
    assert [row[-1] for row in found.value("treaty_costs")[: len(verdicts)]] == verdicts


def danish_counts():
    return np.bincount([day(row[0]).year - 1980 for row in danish_fires()[1:]])


def test_the_shipped_capital_and_treaties_agree_with_a_grid():
    counts = danish_counts()

    def misfit(size):
        return -stats.nbinom.logpmf(counts, size, size / (size + 197)).sum()

    size = optimize.minimize_scalar(misfit, bounds=(1, 1000), method="bounded").x
    fires = Line(197, 197 + 197**2 / size, fitted_gpd(FIRES, 1e6), 1e6, 0, 5e8, 5e7, 4.5e8)
    liability = stats.lognorm(math.log(17) ** 0.5, scale=2e6 / 17**0.5)
    lines = [
        fires,
        Line(1, 0, stats.gamma(0.08**-2, scale=9e8 * 0.08**2)),
        Line(120, None, liability, limit=2e8, retention=0, share=0.3),
        Line(0.8, None, stats.lomax(1.8, scale=6e7), 0, 0, 1.5e9, 1.5e8, 8.5e8, 0.95),
    ]
    prices = {0: lambda _: 7.5e7, 2: lambda mean: 1.1 * mean, 3: lambda mean: 2.2 * mean}
    check_capital(recalculated(NAME), lines, prices, 25_000, 0.995, "VaR")


def test_the_fires_stand_beside_their_model():
    found, severity = recalculated(NAME), fitted_gpd(FIRES, 1e6)
    ranks = np.array([1, 3, 10, 30, 100, 300, 1000])
    chances = stats.beta.ppf([[0.5], [0.005], [0.995]], len(FIRES) + 1 - ranks, ranks)
    expected = np.c_[np.sort(FIRES)[-ranks], np.minimum(severity.ppf(chances.T), 5e8)]
    assert numbers(found, "largest_claims", 7, slice(4)) == pytest.approx(expected, rel=1e-5)

    years = np.bincount([day(row[0]).year - 1980 for row in danish_fires()[1:]], FIRES)
    ceded = np.maximum(FIRES - 5e7, 0).sum() / 11
    data, model = numbers(found, "data_and_model", 5, slice(2)).T
    assert data == pytest.approx([197, FIRES.mean(), years.mean(), ceded, np.median(years)])
    shape, scale = severity.args[0], severity.args[2]

    def beyond(amount):
        return severity.sf(amount) * (scale + shape * (amount - 1e6)) / (1 - shape)

    mean, layer = 1e6 + beyond(1e6) - beyond(5e8), beyond(5e7) - beyond(5e8)
    assert model[:4] == pytest.approx([197, mean, 197 * mean, 197 * layer], rel=1e-5)

    starts, *_, seen, modelled = numbers(found, "mean_excess", 45).T
    assert seen == pytest.approx([FIRES[start < FIRES].mean() - start for start in starts])
    assert modelled == pytest.approx((beyond(starts) - beyond(5e8)) / severity.sf(starts), rel=1e-5)


def test_the_tail_gives_the_claim_of_each_return_period():
    found, start = recalculated(NAME), np.sort(FIRES)[-218]
    tail = fitted_gpd(FIRES[start < FIRES], start)
    claims = tail.isf(11 / 217 / np.array([1, 5, 10, 50, 200]))
    shape, scale = tail.args[0], tail.args[2]
    expected = np.c_[claims, (claims + scale - shape * start) / (1 - shape)]
    shown = numbers(found, "claim_return_periods", 5, slice(3, 5))
    assert shown == pytest.approx(expected, rel=1e-5)
    first = found.value("tail_fits")[0]
    assert [*first[:3], first[4]] == pytest.approx([start, 217, shape, claims[-1]], rel=1e-5)


@pytest.mark.slow
def test_an_export_with_small_and_capped_claims_agrees_with_a_grid():
    """It has a title, dates and amounts as text, and a row of totals; the lines have a gap."""
    amounts = np.minimum([row[-1] for row in CLAIMS], 6e10).round()
    rows = [
        [row[0], f"{day(row[1]):%d/%m/%Y}", row[2], f"{amount:.0f}"]
        for row, amount in zip(CLAIMS, amounts, strict=True)
    ]
    export = [["Large losses"], [], HEADER, *rows, ["Total", None, None, amounts.sum().item()]]
    found = pasted(claims=export, policy_limit=6e10, severity_choice="gpd")
    assert found.value("status") == "OK"
    assert found.value("capped_count") == np.count_nonzero(amounts == 6e10) > 3

    def cv_less_two(shape):
        return special.gamma(1 + 2 / shape) / special.gamma(1 + 1 / shape) ** 2 - 5

    shape = optimize.brentq(cv_less_two, 0.2, 2)
    marine = stats.weibull_min(shape, scale=3e9 / special.gamma(1 + 1 / shape))
    count = np.count_nonzero(amounts >= 2e9) / 8
    lines = [
        Line(count, None, fitted_gpd(amounts, 2e9, 6e10), 2e9, 0, 6e10, 2e10, 8e10),
        Line(1.5, None, stats.lomax(2.2, scale=9e10), 0, 0, 2e12, 1e11, 9e11, 0.9),
        Line(40, 90, marine, deductible=1e8),
    ]
    prices = {0: lambda mean: 1.25 * mean, 1: lambda _: 9e10}
    check_capital(found, lines, prices, 4e7, 0.99, "ES", 0.1)


@pytest.mark.slow
def test_a_part_year_is_doubted_until_it_is_left_out():
    rows = [row for row in CLAIMS if row[1] < serial("2024-09-01")]
    found = pasted(claims=[HEADER, *rows])
    assert found.value("status").startswith("Warning. 2024 seems to be only partly")
    found = pasted(claims=[HEADER, *rows], first_year=2016, last_year=2023)
    count = sum(row[1] < serial("2024-01-01") and row[3] >= 2e9 for row in rows)
    assert found.value("mean_count") == pytest.approx(count / 8)
    assert found.value("status") == "OK"


@pytest.mark.slow
def test_a_tail_that_cannot_be_fitted_leaves_the_capital():
    found = pasted(claims=other.claims(9, 3, 4e9), threshold=0, lines=ALONE)
    assert found.value("status_colour") == "amber"
    assert found.value("tail_fits")[0][2] == ""
    assert found.value("headline") > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "colour", "words"),
    [
        ({"severity_choice": "exponential"}, "amber", "tail is too light"),
        ({"amount_heading": "Paid"}, "red", "no column headed Paid"),
        ({"claims": [HEADER, *CLAIMS, [None, "Grand total", None, 3e12]]}, "red", "row of totals"),
        ({"lines": [*ALONE, ["Cat", "poisson(1)", "pareto(0.9, 1e9)"]]}, "red", "Give a limit in"),
    ],
)
def test_the_status_names_the_cause(changes, colour, words):
    found = pasted(**changes)
    assert found.value("status_colour") == colour
    assert words in found.value("status")
