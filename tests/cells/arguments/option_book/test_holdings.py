"""Option books as brokers export them. The layouts are real ones; the positions are made up."""
# ruff: noqa: E501

import datetime

import numpy as np
import pytest

from xlrisk import InputError
from xlrisk.cells.arguments.option_book.holdings import describe_book, read_book
from xlrisk.cells.places import selections_at

PLAIN = {
    "Underlying": ["AAA", "BBB", "AAA"],
    "Type": ["call", "put", "stock"],
    "Quantity": [500, -300, -200],
    "Spot": [100, 64.5, 100],
    "Strike": [105, 60, None],
    "Expiry": [91 / 365, 182 / 365, None],
    "Vol": [0.3, 0.45, None],
    "Rate": [0.04, 0.04, None],
}
DAYS, LOTS = [91, 182, None], [5, -3, -200]
TODAY, DATES = datetime.date(2026, 12, 18), [datetime.date(2027, 3, 19), datetime.date(2027, 6, 18)]
TEXT_DATES = {"Expiry": ["2027-03-19", "2027-06-18", None]}


def book(changes=(), without="", above=(), below=()):
    columns = {k: v for k, v in PLAIN.items() if k not in without.split()} | dict(changes)
    rows = [*above, list(columns), *map(list, zip(*columns.values(), strict=True)), *below]
    return [[*row, *[None] * (len(columns) - len(row))] for row in rows]


def export(text):
    def cell(text):
        return float(text) if text.lstrip("-").replace(".", "", 1).isdigit() else text or None

    return [[cell(text) for text in line.strip().split("|")] for line in text.strip().split("\n")]


def doubts(cells):
    reading = describe_book(cells)
    assert not reading.refusal
    return {column.heading: column.doubt for column in reading.columns if column.doubt}


def assert_plain(cells):
    read = read_book(cells)
    assert (list(read.underlyings), read.factors.tolist()) == (["AAA", "BBB"], [0, 1, 0])
    expected = [[100, 64.5, 100], [1, -1, 1], [105, 60, 0], [91 / 365, 182 / 365, 0]]
    expected += [[0.3, 0.45, 0], [0.04, 0.04, 0], [0, 0, 0], [500, -300, -200]]
    np.testing.assert_allclose([*read.options, read.quantities], expected, 1e-14)


# The vols, rates and some spots are columns that a user adds beside the export.
EXPORTS = {
    "Interactive Brokers, Flex open positions": export("""
        ClientAccountID|CurrencyPrimary|FXRateToBase|AssetClass|Symbol|Conid|UnderlyingSymbol|Multiplier|Strike|Expiry|Put/Call|ReportDate|Quantity|MarkPrice|PositionValue|CostBasisMoney|PercentOfNAV|FifoPnlUnrealized|Side|LevelOfDetail|UndPrice|IV|Rate
        U1|USD|1|OPT|AAA   270319C00105000|711|AAA|100|105|20270319|C|20261218|5|4.3|2150|2000|1.1|150|Long|SUMMARY|100|0.3|0.04
        U1|USD|1|OPT|BBB   270618P00060000|915|BBB|100|60|20270618|P|20261218|-3|5.2|-1560|-1500|-0.8|-60|Short|SUMMARY|64.5|0.45|0.04
        U1|USD|1|STK|AAA|265||1||||20261218|-200|100|-20000|-19000|-9|-1000|Short|SUMMARY|||
    """),
    "Interactive Brokers, API": export("""
        As of|46374
        symbol|secType|lastTradeDateOrContractMonth|strike|right|multiplier|position|marketPrice|marketValue|averageCost|unrealizedPNL|undPrice|impliedVol|rate
        AAA|OPT|20270319|105|C|100|5|4.3|2150|400|150|100|0.3|0.04
        BBB|OPT|20270618|60|P|100|-3|5.2|-1560|500|-60|64.5|0.45|0.04
        AAA|STK||0|0||-200|100|-20000|95|-1000|||
    """),
    "tastytrade": export("""
        Account|Symbol|Type|Quantity|Exp Date|DTE|Strike Price|Call/Put|Underlying Last Price|P/L Open|Trade Price|IV Rank|β Delta|Bid (Sell)|Ask (Buy)|Mult|Impl Vol|Rate
        5WX|AAA   270319C00105000|OPTION|5|3/19/27|91|105|Call|100|150|4|31|20|4.2|4.4|100|30%|4%
        5WX|BBB   270618P00060000|EQUITY_OPTION|-3|6/18/27|182|60|Put|64.5|-60|5|55|9|5.1|5.3|100|45%|4%
        5WX|AAA|Equity|-200|||||100|-1000|95|31|-200|99.9|100.1|||
    """),
    "Schwab": export("""
        Positions for account Individual ...876 as of 04:00 PM ET, 2026/12/18
        Symbol|Qty (Quantity)|Price|Price Chng % (Price Change %)|Mkt Val (Market Value)|% of Acct (% of Account)|Security Type|Call/Put|Exp/Mat|Strike Price|Contract size|Underlying price|IV|Rate
        AAA|5|$4.30|1%|$2,150.00|1%|Option|Call|03/19/2027|$105.00|100|100|30%|4%
        BBB|-3|$5.20|2%|-$1,560.00|--|Option|Put|06/18/2027|$60.00|100|64.5|45%|4%
        AAA|-200|$100.00|1%|-$20,000.00|--|Equity|--|--|--|--|--|--|--
        Account Total|--|--|--|-$19,410.00|--|--|--|--|--|--|--|--|--
        Quotes are delayed.
    """),
    "Cboe DataShop": export("""
        underlying_symbol|quote_date|root|expiration|strike|option_type|close|trade_volume|bid_1545|active_underlying_price_1545|implied_volatility_1545|delta_1545|open_interest|contracts|multiplier|rate
        AAA|2026-12-18|AAA|2027-03-19|105|C|4.3|120|4.2|100|0.3|0.4|880|5|100|0.04
        BBB|2026-12-18|BBB|2027-06-18|60|P|5.2|40|5.1|64.5|0.45|-0.3|95|-3|100|0.04
        AAA|2026-12-18|AAA|||stock|100|||100||||-200||
    """),
}
SAME = EXPORTS | {
    **{
        heading: book({"Quantity": LOTS, heading: [100, 100, 1]})
        for heading in (
            "Multipl.",
            "Mult",
            "Contr. mult.",
            "Lot size (shares)",
            "Shs/contract",
            "Mlt",
        )
    },
    "contracts": book({"No. of contracts": LOTS, "Mult": [100, 100, 0]}, "Quantity"),
    "shares worked out": book({"Contracts": [5, 3, None], "Mult": [100, 100, None]}),
    "shares beside contracts": book({"Contracts": [5, 3, None]}),
    "sides": book({"Quantity": [500, 300, 200], "B/S flag": ["B", "S", "S"]}),
    "opening trades": book({"Quantity": [500, 300, -200], "Action": ["BTO", "Sell to open", ""]}),
    "sides and signs": book({"Direction": ["Long", "Short", "Short"]}),
    "side as a number": book({"Quantity": [500, 300, 200], "Side": [1, -1, -1]}),
    "side in the type": book(
        {"Quantity": [500, 300, 200], "Type": ["Long call", "Short put", "Short stock"]}
    ),
    "side under Position": book(
        {"Quantity": [500, 300, 200], "Position": ["long", "short", "short"]}
    ),
    "type under Side": book({"Side": PLAIN["Type"]}, "Type"),
    "an account's type": book({"Type": ["Margin"] * 3, "P/C": ["C", "P", "STK"]}),
    "the underlying's asset class": book({"Asset class": ["Equity"] * 3}),
    "days": book({"Days to expiry": DAYS}, "Expiry"),
    "years beside days": book({"Expiry (days)": DAYS}),
    "a share's class": book({"Class": ["A", "C", "C"]}),
    "real dates": book({"Expiry": [*DATES, None], "Valuation date": [TODAY, None, None]}),
    "times of day": book(
        {"Expiry": [46465, 46556.67, None]}, above=[["As of", datetime.datetime(2026, 12, 18, 16)]]
    ),
    "a date under its caption": book(TEXT_DATES, above=[["Valuation date"], [46374]]),
    "a date in a title": book(TEXT_DATES, above=[["Printed 20 Dec 2026, as of 18 December 2026"]]),
    "day first": book({"Expiry": ["19.03.2027", "18.06.2027", ""], "Stichtag": ["18.12.2026"] * 3}),
    "per cent": book({"IV %": [30, 45, None], "Rate (%)": [4, 4, None]}, "Vol Rate"),
    "per cent formats": book({"IV %": PLAIN["Vol"], "Rate (%)": PLAIN["Rate"]}, "Vol Rate"),
    "per cent texts": book({"IV %": ["30%", 45, None], "Rate %": ["4%", "4 %", ""]}, "Vol Rate"),
    "basis points": book({"Rate (bp)": [400, 400, None]}, "Rate"),
    "volume": book({"Vol": [120, 4, 90_000], "IV": PLAIN["Vol"]}),
    "own prices": book({"Price": [4.3, 5.2, 100], "Und. price": PLAIN["Spot"]}, "Spot"),
    "prices under Underlying": book(
        {"Underlying": PLAIN["Spot"], "Ticker": PLAIN["Underlying"]}, "Spot"
    ),
    "totals": book(
        below=[["AAA total", None, 300], list(PLAIN), ["Sum", None, 0], [None, None, 0]]
    ),
}


@pytest.mark.parametrize("cells", SAME.values(), ids=SAME)
def test_each_layout_is_the_same_book_and_raises_no_doubt(cells):
    assert_plain(cells)
    assert doubts(cells) == {}


@pytest.mark.parametrize(
    ("cells", "heading", "doubt"),
    [
        (book({"Factor": [100, 100, 1]}), "Factor", "not read"),
        (book({"FX rate": [1.1, 1, 1.1]}), "FX rate", "not read"),
        (book({"Ccy": ["USD", "EUR", "USD"]}), "Ccy", "several currencies"),
        (book({"Style": ["American", "European", ""]}), "Style", "as European"),
        (book(TEXT_DATES | {"As of": [TODAY] * 3, "Days": [9, 2, 4]}), "Days", "disagrees"),
        (book({"Position": [5, -3, -2]}), "Position", "suggest quantities"),
        (book({"DTE": [30, 60, None]}), "DTE", 'disagrees with "Expiry"'),
        (book({"Market value": [215_000, -156_000, -20_000]}), "Quantity", "Multiplier"),
        (book({"Rate %": PLAIN["Rate"]}, "Rate"), "Rate %", "0.04 is read as 4%"),
        (book({"Shares": PLAIN["Quantity"], "Mult": [100, 100, 1]}, "Quantity"), "Mult", "not app"),
        (book(TEXT_DATES, above=[["My book, 18 Dec 2026"]]), "Expiry", "from 2026-12-18"),
        (book(TEXT_DATES | {"Date": [46374] * 3}), "Expiry", 'under "Date"'),
    ],
)
def test_a_doubt_leaves_the_book_as_it_is(cells, heading, doubt):
    assert_plain(cells)
    assert list(doubts(cells)) == [heading]
    assert doubt in doubts(cells)[heading]


def test_doubts_about_the_terms():
    assert "30 is read as years" in doubts(book({"Expiry": [30, 1, None]}))["Expiry"]
    assert not doubts(book({"Expiry (years)": [30, 1, None]}, "Expiry"))
    assert "View" in doubts(book({"Quantity": [5, 3, 2], "View": ["long", "short", "long"]}))
    assert "Price" in doubts(book({"Price": [4.3, 5.2, 4.3]}, "Spot"))
    assert "Mult" in doubts(book({"Mult": [100] * 3}))


@pytest.mark.parametrize(
    ("vols", "rates", "expected"),
    [
        (("IV", 0.3), ("Rate (%)", 0.5), [0.3, 0.005]),
        (("IV %", 30), ("Rate (%)", 0.1), [0.3, 0.001]),
        (("IV %", 1.2), ("Rate (%)", 0.45), [1.2, 0.45]),
        (("IV %", 4.5), ("Rate", 0.02), [0.045, 0.02]),
        (("IV %", 0.3), ("Rate (%)", -1.5), [0.3, -0.015]),
    ],
)
def test_per_cents_that_could_be_fractions(vols, rates, expected):
    options = read_book(book({k: [x, x, None] for k, x in (vols, rates)}, "Vol Rate")).options
    assert [options.vol[0], options.rate[0]] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (book({"Contracts": LOTS}, "Quantity"), "has no multiplier"),
        (book({"Quantity": LOTS, "Lots": LOTS}), "has no multiplier"),
        (book({"Mult": [100, 0, 1]}), "has the multiplier 0"),
        (book({"Side": ["Sell", "Sell", "Sell"]}), 'row 2, column 9 says "Sell" of a quantity'),
        (book({"Side": ["Buy", "Buy", "Sell"]}), 'row 3, column 9 says "Buy"'),
        (book({"Quantity": [5, 3, 2], "Action": ["Buy", "Sel", "Sell"]}), 'unknown side "Sel"'),
        (book({"Quantity": [5, 3, 2], "L/S": ["L"] * 3, "Action": ["Sell"] * 3}), 'says "Sell"'),
        (book({"Side": ["Buy", "Roll", "Sell"]}), 'unknown side "Roll"'),
        (book({"Type": ["OPT", "OPT", "STK"]}), "call or put is not said"),
        (book({"Type": ["OPT", "OPT", "FUT"], "Right": ["C", "P", ""]}), 'unknown type "FUT"'),
        (book({"Type": ["Equity"] * 3, "Right": ["C", "", ""]}), "row 3, column 9 is blank"),
        (book({"Right": ["P", "P", ""]}), "also says call"),
        (book({"Position": [1, 2, 3]}, "Quantity"), 'no column "quantity"'),
        (book({"Mark": [4.3, 5.2, 100]}, "Spot"), 'no column "spot"'),
        (book({"Price": [4.3, 5.2, 100]}, "Spot"), "the options' own"),
        (book({"Expiry month": [3, 6, None]}, "Expiry"), 'no column "expiry"'),
        (book({"Vol (day)": PLAIN["Vol"]}, "Vol"), 'no column "vol"'),
        (book({"IV %": [30, 0.45, None]}, "Vol"), "the others are in per cent"),
        (book(TEXT_DATES), "one valuation date"),
        (book(TEXT_DATES, above=[["Net worth", 46374]]), "one valuation date"),
        (book(TEXT_DATES, above=[["Printed 2026-12-18"]]), "one valuation date"),
        (book(TEXT_DATES | {"Date": [46300, 46374, 46374]}), "one valuation date"),
        (book(TEXT_DATES | {"As of": [46373, 46374, 46374]}), "positions of one date"),
        (book(TEXT_DATES | {"As of": ["2027-04-01"] * 3}), "row 2, column 6 .* has expired"),
        (book({"Expiry": ["Mar 27", "Jun 27", ""], "As of": [TODAY] * 3}), "not a whole date"),
        (book({"Expiry": ["03/04/2027"] * 3, "As of": [TODAY] * 3}), "either way round"),
        (book({"LevelOfDetail": ["SUMMARY", "LOT", "LOT"]}), "count twice"),
    ],
)
def test_refusals(cells, cause):
    with pytest.raises(InputError, match=f"^book: .*{cause}") as refusal:
        read_book(cells)
    assert describe_book(cells).refusal == str(refusal.value)


def test_a_company_called_total_is_a_position():
    for name in ("Total", "TOTAL"):
        assert read_book(book({"Underlying": ["AAA", name, "AAA"]})).underlyings == ["AAA", name]
        with pytest.raises(InputError, match="row 3, column 4 is blank"):
            read_book(
                book(
                    {
                        "Underlying": ["A", name, "A"],
                        "Spot": [9, None, 9],
                        "Strike": [9, None, None],
                    }
                )
            )


def test_an_option_on_its_last_day_needs_no_vol():
    cells = book({"Expiry": [0, 0, None], "Strike": [95, 64.5, None], "Vol": [None, 0, None]})
    greeks = np.array(read_book(cells).greeks())
    assert greeks[:2].tolist() == [[2500, 0, -20_000], [500, 150, -200]]
    assert not greeks[2:].any()


def test_the_terms_that_columns_are_read_as():
    reading = describe_book(EXPORTS["Interactive Brokers, API"])
    assert reading.body.shape == (3, 14)
    assert [column.term for column in reading.columns] == [
        *("underlying", "type", "expiry", "strike", "type", "multiplier", "quantity"),
        *("", "", "", "", "spot", "vol", "rate"),
    ]


def test_a_refusal_names_the_cell():
    with selections_at({"book": "Positions!A9"}), pytest.raises(InputError, match="Positions!G10"):
        read_book(book({"Vol": [30, 0.4, None]}))


@pytest.mark.parametrize("label", ["aaa", "Variance", "Cov", "Daily variance", "σ²", "AAA, daily"])
def test_a_lone_variance_may_have_its_underlyings_name_or_a_caption(label):
    assert read_book(book()[:2], [[label], [4e-4]]).underlyings == ["AAA"]


@pytest.mark.parametrize(
    "cov", [[["BBB"], [4e-4]], [["", "Shell"], ["Shell", 4e-4]], [["BBB variance", 4e-4]]]
)
def test_a_lone_variance_of_another_underlying_is_refused(cov):
    with pytest.raises(InputError, match='cov: lacks the label "AAA"'):
        read_book(book()[:2], cov)
