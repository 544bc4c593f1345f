"""Other instances of each kind of export: the clean answer, or a refusal or doubt that says why."""

import datetime

import numpy as np
import pytest

from tests.support import doubts_in
from xlrisk import InputError, udfs

RNG = np.random.default_rng(11)
ROWS = 12
DAYS = np.busday_offset("2023-11-01", np.arange(ROWS)).tolist()
ISO = [str(day) for day in DAYS]
SERIALS = [(day - datetime.date(1899, 12, 30)).days for day in DAYS]
A, B = ([100, 40] * np.exp(RNG.normal(0, 0.02, (ROWS, 2)).cumsum(axis=0))).round(3).T
FIRE, MOTOR = RNG.lognormal(9, 1.2, (2, ROWS)).round(2)
PNL = RNG.normal(0, 1e6, ROWS).round(2)
RETURNS = RNG.normal(0, 0.012, ROWS).round(5)
VOLUME = RNG.integers(10**5, 10**7, ROWS)
COUNT = np.arange(1, ROWS + 1)


def table(*columns):
    cells = ([h, *(c.tolist() if isinstance(c, np.ndarray) else c)] for h, c in columns)
    return [list(row) for row in zip(*cells, strict=True)]


def newest_first(cells):
    return [cells[0], *cells[:0:-1]]


def assert_read_as(cells, *prices):
    expected = np.diff(np.log(np.column_stack(prices)), axis=0)
    np.testing.assert_allclose(udfs.PRICE_RETURNS(cells), expected)
    assert not doubts_in(udfs.XLRISK_READ_TABLE(cells, "prices"))


def said_of(cells, holds):
    return " ".join(row[-1] for row in udfs.XLRISK_READ_TABLE(cells, holds)[1:]).strip()


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("Cob", SERIALS),
        ("Дата", SERIALS),
        ("ds", [int(f"{day:%Y%m%d}") for day in DAYS]),
        ("Date", [f"{day} 00:00:00 UTC" for day in DAYS]),
        ("Date", [f"{day:%Y%m%d}  16:00:00" for day in DAYS]),
        ("Date", [f"11/{day.day}/2023" for day in DAYS]),
        ("Fecha", [f"{day.day} de noviembre de 2023" for day in DAYS]),
        ("", [f"Week {k}" for k in COUNT]),
        ("", [f"2023年第{k}周" for k in COUNT]),
        ("", [f"FY23 P{k:02}" for k in COUNT]),
        ("", [f"{2000 + k // 2}-S{k % 2 + 1}" for k in COUNT]),
        ("", 202300 + COUNT),
        ("", 1991 + COUNT / 4),
    ],
)
def test_times_put_the_rows_in_order(heading, times):
    assert_read_as(newest_first(table((heading, times), ("AAA", A))), A)


def test_the_date_of_a_report_does_not_order_its_rows():
    cells = table(("As of date", [ISO[-1]] * ROWS), ("Date", ISO), ("AAA", A))
    assert_read_as(newest_first(cells), A)


@pytest.mark.parametrize(
    "headings",
    [
        "1. open|2. high|3. low|4. close|5. volume",
        "Apertura|Máximo|Mínimo|Cierre|Volumen",
        "Открытие|Макс.|Мин.|Цена|Объём",
        "开盘价(元)|最高价(元)|最低价(元)|收盘价(元)|成交量(手)",
        "OPENPRC|ASKHI|BIDLO|PRC|VOL",
        "Open|High|Low|Adj Close (USD)|Volume",
    ],
)
def test_a_quotation_gives_its_close(headings):
    fields = zip(headings.split("|"), (A * 1.002, A * 1.02, A * 0.98, A, VOLUME), strict=True)
    assert_read_as(table(("Date", ISO), *fields), A)


def test_markets_that_close_at_different_times_are_joined_by_day():
    early, late = ([f"{day} {time}" for day in ISO] for time in ("16:00", "17:30"))
    first, second = table(("Date", early), ("AAA", A)), table(("Date", late), ("BBB", B))
    assert_read_as([left + right for left, right in zip(first, second, strict=True)], A, B)
    rows = [[day, part[0][1], price] for part in (first, second) for day, price in part[1:]]
    for order in (rows, sorted(rows)):
        assert_read_as([["Date", "Ticker", "Close"], *order], A, B)


@pytest.mark.parametrize("mark", ["n.a", "#NA", "---", "k.A.", "<NA>", "#NV", "$$ER: E100"])
def test_marks_of_a_missing_price(mark):
    returns = udfs.PRICE_RETURNS([["AAA"], [100], [mark], [110]], "simple", "drop")
    assert returns == [[pytest.approx(0.1)]]


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        *(
            (heading, VOLUME)
            for heading in (
                "Numéro de police",
                "Polisnummer",
                "証券番号",
                "Номер полиса",
                "File No",
            )
        ),
        ("Season", [2011, 2019, 2012, 2012, 2023, 2017] * 2),
        ("Rank", COUNT[::-1]),
        ("Simulationsjahr", RNG.permutation(COUNT)),
    ],
)
def test_numbers_that_are_no_losses(heading, values):
    cells = table((heading, values), ("Loss", FIRE.round()))
    assert udfs.SCENARIO_VAR(cells, "loss", 0.99) == FIRE.round().max()


def subtotalled():
    rows = [["Line", "Year", "Paid"]]
    for line, amounts in (("Fire", FIRE), ("Motor", MOTOR), ("Cargo", FIRE / 2)):
        rows += [[line, 2020, x] for x in amounts] + [[f"{line} Total", 2020, amounts.sum()]]
    return rows[:-1]


@pytest.mark.parametrize(
    ("cells", "sign", "cause"),
    [
        (subtotalled(), "loss", 'row 14, column 1 is "Fire Total", and its row sums'),
        (table(("Año", COUNT // 2), ("Loss", FIRE)), "loss", 'repeats "Año"'),
        (table(("Häufigkeit", COUNT / 1000), ("Schaden", FIRE)), "loss", "rates of events"),
        (table(("Verlust", FIRE)), "pnl", "losses as positive numbers"),
        (table(("Date", ISO), ("JPY", A / 15_000)), "returns", "seems to hold prices"),
        *(
            (table(("A", [*RETURNS, code, code])), "returns", "code for a missing value")
            for code in (-9.99, -99999.99, -1e30, 9999)
        ),
    ],
)
def test_refusals(cells, sign, cause):
    with pytest.raises(InputError, match=cause):
        udfs.SCENARIO_VAR(cells, sign, 0.9)
    assert cause[1:] in said_of(cells, sign)


def test_a_claim_may_be_a_total_loss():
    cells = table(("Kind", ["Glass", "Theft", "Total loss"] * 4), ("Paid", FIRE))
    assert udfs.SCENARIO_VAR(cells, "loss", 0.99) == FIRE.max()


def test_prices_with_their_dates_along_the_header_are_refused():
    with pytest.raises(InputError, match="TRANSPOSE"):
        udfs.PRICE_RETURNS([["Ticker", *ISO], ["AAA", *A], ["BBB", *B]])


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (subtotalled(), "leave out the subtotals"),
        (table(("Year", COUNT % 3), ("Trial", COUNT // 3), ("Paid", FIRE)), '"Trial", mixes'),
        (table(("Year", COUNT // 2), ("View", ["GU", "GR"] * 6), ("Paid", FIRE)), '"View", mixes'),
    ],
)
def test_a_listing_that_would_count_twice_is_refused(cells, cause):
    with pytest.raises(InputError, match=cause):
        udfs.LOSSES_BY_PERIOD_TABLE(cells, "Year", "Paid")


@pytest.mark.parametrize(
    ("cells", "holds", "doubt"),
    [
        (table(("Gross loss", FIRE + MOTOR), ("Net loss", FIRE)), "losses", "seems to restate"),
        (table(("Paid", FIRE), ("Incurred", FIRE + MOTOR)), "claims", "seems to restate"),
        (table(("Actual P&L", PNL), ("Hypothetical P&L", PNL[::-1])), "pnl", "seems to restate"),
        (table(("Desk", PNL), ("So far", PNL.cumsum())), "pnl", "running total"),
        (table(("P&L", PNL), ("VaR 99%", FIRE)), "pnl", "is no loss"),
        (table(("Fire", [*FIRE, FIRE.sum()])), "losses", "sum of its other rows at row 14"),
        (table(("Agent", VOLUME * 9), ("Loss", FIRE.round())), "claims", "identifiers"),
        (table(("Scenario", ["Up", "Down"] * 6), ("P&L", PNL)), "pnl", "whole scenario"),
        (table(("SampleId", [-1, 1] * 6), ("Loss", FIRE)), "claims", "mixes a model's samples"),
        (table(("Gewinn", PNL)), "losses", "headed as profits"),
        (table(("Date", ISO), ("Bond %", RETURNS * 5)), "returns", "headed per cent, but"),
        (table(("Date", ISO), ("A", RETURNS * 1e4)), "returns", "basis points"),
        (table(("Open", A * 1.002), ("Fixing", A)), "prices", "the same asset"),
        (table(("Date", [*ISO, f"{ISO[-1]} 16:00"]), ("A", [*A, 99])), "prices", "more than once"),
        ([["Trade", *ISO], ["Swap", *PNL], ["Cap", *PNL[::-1]]], "pnl", "TRANSPOSE"),
        (
            table(("Year", COUNT), ("Treaty", 1000 * COUNT**2), ("Fire loss", FIRE)),
            "losses",
            'head it "Treaty loss"',
        ),
    ],
)
def test_doubts(cells, holds, doubt):
    assert doubt in said_of(cells, holds)


@pytest.mark.parametrize(
    ("cells", "holds"),
    [
        (table(("Start date", ISO), ("End date", [*ISO[1:], "2023-11-17"]), ("P&L", PNL)), "pnl"),
        (table(("Duration", PNL), ("Equity", PNL[::-1] / 3)), "pnl"),
        (table(("Premium", FIRE), ("Reserve", MOTOR), ("Cat loss", FIRE[::-1])), "losses"),
        (table(("Year", 1850 + COUNT), ("Wind", FIRE)), "losses"),
        (table(("Region A", FIRE), ("Motor ES", MOTOR)), "losses"),
        (table(("Fire gross", FIRE), ("Motor net", MOTOR)), "losses"),
        (table(("Trial", COUNT), ("Life", (A * 1e3 + 5e7).round()), ("Fire", FIRE)), "losses"),
    ],
)
def test_sound_tables_raise_no_doubt(cells, holds):
    assert not said_of(cells, holds)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        *((("Shape", 4), (heading, 10)) for heading in ("θ", "Skala", "1/rate")),
        *((("Mean", 40), (heading, 20)) for heading in ("σ", "Écart-type", "StDev")),
        (("Mean", 40), ("CV %", 50)),
        (("Mean", 40), ("CV %", 0.5)),
    ],
)
def test_headings_state_a_gamma_parameter(first, second):
    shapes, rates = ([["Line", h], ["Fire", x], ["Motor", x]] for h, x in (first, second))
    expected = udfs.GAMMA_LOSS_CONTRIB([4, 4], [0.1, 0.1], 0.99)
    np.testing.assert_allclose(udfs.GAMMA_LOSS_CONTRIB(shapes, rates, 0.99), expected)


def test_a_lone_name_in_any_script_must_agree_but_a_measure_need_not():
    def var(held, label):
        return udfs.DELTA_NORMAL_VAR([[held, 100]], [["", label], [label, 0.04]], 0.99)

    assert var("DV01", "USD 10Y") == var("AAA", "PX_LAST") == pytest.approx(20 * 2.326347874)
    with pytest.raises(InputError, match="make the labels match"):
        var("トヨタ", "ソニー")


def test_sides_under_a_heading_of_names_are_doubted():
    header = ["Trade", "Underlying", "Type", "Quantity", "Spot", "Strike", "Expiry", "Vol", "Rate"]
    row = ["Sell", "AAA", "call", 5, 100, 105, 0.25, 0.3, 0.04]
    assert 'head it "Side"' in said_of([header, row], "book")


@pytest.mark.parametrize(
    ("returns", "loss"),
    [([-0.49, -0.6, -0.39, 0.5], 600_000), ([-1, 2.5, -0.7, 0.8, -0.9] * 4, 1_000_000)],
    ids=["stresses", "ventures"],
)
def test_large_returns_that_lose_no_more_than_all_are_no_per_cents(returns, loss):
    assert udfs.SCENARIO_VAR(table(("Fund", returns)), "returns", 0.99, 1e6) == loss


def test_chances_among_returns_are_shown_as_refused():
    cells = table(("Probability", [0.2, 0.5, 0.3]), ("Fund", RETURNS[:3]))
    assert udfs.XLRISK_READ_TABLE(cells, "returns")[-1][0] == "Refused"
