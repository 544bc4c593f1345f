"""Clean tables dressed in several of the forms that analysts have, at once.

The answer is the clean one, or there is a refusal or a doubt: never another number with no doubt.
"""

import collections
import datetime
import random

import numpy as np
import pytest

from tests.support import doubts_in
from xlrisk import InputError, udfs

DAY_FORMS = [
    lambda day: day,
    lambda day: f"{day:%Y-%m-%d}",
    lambda day: f"{day:%d/%m/%Y}",
    lambda day: f"{day:%d-%b-%y}",
    lambda day: f"{day.year}年{day.month}月{day.day}日",
    lambda day: int(f"{day:%Y%m%d}"),
    lambda day: (day - datetime.date(1899, 12, 30)).days,
]


def joined(columns):
    """From (heading, cells) pairs to rows."""
    height = max(len(cells) for _, cells in columns)
    padded = [[heading, *cells, *[None] * (height - len(cells))] for heading, cells in columns]
    return [list(row) for row in zip(*padded, strict=True)]


def furnished(rng, rows):
    """The dressings that change nothing: remarks, blanks, a title, numbers as text."""
    if rng.random() < 0.3:
        notes = ["Note", *(rng.choice([None, "checked", "see memo 4"]) for _ in rows[1:])]
        rows = [[*row, note] for row, note in zip(rows, notes, strict=True)]
    if rng.random() < 0.2:
        rows = [[f"{c!r}" if type(c) is float else c for c in row] for row in rows]
    if rng.random() < 0.3:
        rows = [["Extract for the committee"], [], *rows]
    if rng.random() < 0.3:
        rows = [[None, *row, ""] for row in rows] + [[]] * 3
    return rows


def dressed_prices(rng, days, prices):
    """The table, and whether something was done to it that no reader can undo."""
    names = ["AAA", "LOW", "BBB", "KEY"][: prices.shape[1]]
    series = [list(zip(days, column, strict=True)) for column in prices.T.tolist()]
    slip = rng.choice([None] * 6 + ["pence", "stale", "hole", "code", "revised"])
    k = rng.randrange(2, len(days) - 15)
    if slip == "pence":
        series[0][k:] = [(day, price * 100) for day, price in series[0][k:]]
    if slip == "stale":
        series[0][k : k + 13] = [(day, series[0][k][1]) for day, _ in series[0][k : k + 13]]
    if slip == "code":
        series[0][k] = (days[k], -999.0)
    if slip == "hole":
        series = [one[:k] + one[k + 12 :] for one in series]
    if slip == "revised" or rng.random() < 0.2:
        series = [
            [*one, (one[-1][0], one[-1][1] * (1.01 if slip == "revised" else 1))] for one in series
        ]
    form, step = rng.choice(DAY_FORMS), rng.choice([1, -1])
    layout = rng.choice(["wide", "long", "calendars", "quotes"])
    if layout == "calendars" and len(series) > 1:
        series[1].insert(0, (days[0] - datetime.timedelta(1), series[1][0][1]))
    series = [[(form(day), price) for day, price in one[::step]] for one in series]
    if layout == "long":
        rows = [[d, name, p] for name, one in zip(names, series, strict=True) for d, p in one]
        if rng.random() < 0.5:
            rows = [row for k in range(len(series[0])) for row in rows[k :: len(series[0])]]
        return [["Date", rng.choice(["Ticker", "Symbol", "Company"]), "Close"], *rows], slip
    columns = []
    for name, one in zip(names, series, strict=True):
        dates, closes = zip(*one, strict=True)
        if layout == "calendars" or not columns:
            columns.append((rng.choice(["Date", "Dates"]), dates))
        if layout == "quotes":
            columns.append((f"{name} High", [close * 1.01 for close in closes]))
            columns.append((f"{name} Volume", [rng.randrange(10**4, 10**6) for _ in closes]))
        columns.append((f"{name} Close" if layout == "quotes" else name, closes))
    return joined(columns), slip


def dressed_losses(rng, losses):
    count = len(losses)
    names = rng.sample(["Fire", "Rate", "Motor", "Event", "Paid"], losses.shape[1])
    slip = rng.choice([None] * 6 + ["events", "quiet", "sign", "rates", "unknown id", "exposure"])
    years = list(range(first := rng.choice([1, 1971]), first + count))
    if slip == "events":
        losses, years = np.repeat(losses / 2, 2, axis=0), sorted(years * 2)
    if slip == "quiet":
        kept = np.flatnonzero(losses.any(axis=1))
        losses, years = losses[kept], [years[k] for k in kept]
    if slip == "sign":
        losses = -losses
    columns = list(zip(names, losses.T.tolist(), strict=True))
    if len(names) > 1 and rng.random() < 0.4:
        total = (rng.choice(["Total", "Incurred", "Group"]), losses.sum(axis=1).tolist())
        columns.insert(rng.choice([0, len(columns)]), total)
    codes = rng.sample(range(4_000_000, 4_100_000), len(years))
    extras = []
    if rng.random() < 0.5:
        extras.append((rng.choice(["IDpol", "Policy", "Claim no", "EventId", "Ref"]), codes))
    if slip == "unknown id":
        extras.append((rng.choice(["Polizza", "Skadenr", "X1"]), codes))
    if slip == "rates":
        extras.append(("Annual rate", [rng.uniform(0.001, 0.05) for _ in years]))
    if slip == "exposure":
        extras.append(("Sum insured", [rng.uniform(1e6, 1e7) for _ in years]))
    if slip in ("events", "quiet") or rng.random() < 0.6:
        extras.append((rng.choice(["Year", "Period" if first == 1 else "AY"]), years))
    for extra in extras:
        columns.insert(rng.choice([0, 0, len(columns)]), extra)
    header, *rows = joined(columns)
    return [header, *rows[:: rng.choice([1, -1])]], slip


def outcome(compute, expected, cells, holds):
    try:
        result = compute()
    except InputError:
        return "refused"
    if np.shape(result) == np.shape(expected) and np.allclose(result, expected, 1e-9, 1e-13):
        return "clean"
    assert doubts_in(udfs.XLRISK_READ_TABLE(cells, holds)), cells[:6]
    return "doubted"


def price_case(seed):
    rng, draws = random.Random(seed), np.random.default_rng(seed)
    days = np.busday_offset("2023-11-01", np.arange(rng.randint(25, 60))).tolist()
    moves = draws.normal(0, 0.015, (len(days), rng.randint(1, 4)))
    prices = (10 ** draws.uniform(0.5, 6, moves.shape[1]) * np.exp(moves.cumsum(axis=0))).round(4)
    cells, slip = dressed_prices(rng, days, prices)
    cells, expected = furnished(rng, cells), np.diff(np.log(prices), axis=0)
    return slip, outcome(lambda: udfs.PRICE_RETURNS(cells, None, "drop"), expected, cells, "prices")


def loss_case(seed):
    rng, draws = random.Random(seed), np.random.default_rng(seed)
    shape = rng.choice([20, 40, 60]), rng.randint(1, 3)
    losses = (10 ** draws.uniform(2, 10) * draws.lognormal(0, 1, shape)).round(2)
    losses[1:-1][draws.random(shape[0] - 2) < 0.2] = 0
    expected = np.sort(losses.sum(axis=1))[-shape[0] // 10 :].mean()
    cells, slip = dressed_losses(rng, losses)
    cells = furnished(rng, cells)
    return slip, outcome(lambda: udfs.SCENARIO_ES(cells, "loss", 0.9), expected, cells, "losses")


@pytest.mark.parametrize("case", [price_case, loss_case])
@pytest.mark.parametrize(
    "seeds",
    [range(150), pytest.param(range(150, 2000), marks=pytest.mark.slow)],
    ids=["some", "more"],
)
def test_no_wrong_number_without_a_doubt(case, seeds):
    found = collections.defaultdict(list)
    for seed in seeds:
        slip, result = case(seed)
        found[bool(slip), result].append(seed)
    # Refusing everything would pass the property, so what can be read must be.
    assert not found[False, "refused"]
    assert not found[False, "doubted"]
    assert found[True, "doubted"]
    assert found[True, "refused"]
