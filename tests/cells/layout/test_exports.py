"""Tables in the layouts of data vendors and models. The headers are real, the numbers not."""

import datetime

import numpy as np
import pytest

from tests.support import doubts_in
from xlrisk import InputError, udfs

_ = None
DAYS = [datetime.datetime(2024, 3, day) for day in (4, 5, 6, 7, 8, 11, 12, 13, 14, 15)]
ISO = [f"{day:%Y-%m-%d}" for day in DAYS]
SERIALS = [(day - datetime.datetime(1899, 12, 30)).days for day in DAYS]
RNG = np.random.default_rng(3)
PRICES = ([100, 2500] * np.exp(np.cumsum(RNG.normal(0, 0.01, (10, 2)), axis=0))).round(2)
A, B = PRICES.T.tolist()
VOLUMES = RNG.integers(10**5, 10**7, 10).tolist()
RETURNS = np.diff(np.log(PRICES), axis=0)


def table(header, *columns):
    columns = [c if isinstance(c, list) else [c] * len(DAYS) for c in columns]
    return [*header, *map(list, zip(*columns, strict=True))]


def newest_first(cells, header=1):
    return cells[:header] + cells[: header - 1 : -1]


def ohl(closes):
    return [[round(close * factor, 2) for close in closes] for factor in (0.997, 1.01, 0.99)]


def dollars(prices):
    return [f"${price:.2f}" for price in prices]


def interleaved(header, first, second):
    pairs = zip(table([], *first), table([], *second), strict=True)
    return [header, *(row for pair in pairs for row in pair)]


COMPACT = [int(f"{day:%Y%m%d}") for day in DAYS]
US = [f"{day:%m/%d/%Y}" for day in DAYS]
UNIX = [(serial - 25569) * 86400_000 for serial in SERIALS]
OHL = ["Open", "High", "Low"]
STOOQ = "<TICKER> <PER> <DATE> <TIME> <OPEN> <HIGH> <LOW> <CLOSE> <VOL> <OPENINT>".split()
TUSHARE = "ts_code trade_date open high low close pre_close change pct_chg vol amount".split()
CRYPTO = ["Unix", "Date", "Symbol", *OHL, "Close", "Volume BTC", "Volume USDT", "tradecount"]
MOVES = RNG.normal(size=10).round(2).tolist()
SPLIT = [2 * price for price in A[:5]] + A[5:]

ONE_SHARE = {
    "Yahoo": table(
        [["Date", *OHL, "Close", "Adj Close", "Volume"]], ISO, *ohl(SPLIT), SPLIT, A, VOLUMES
    ),
    "Nasdaq": newest_first(
        table(
            [["Date", "Close/Last", "Volume", *OHL]], US, dollars(A), VOLUMES, *map(dollars, ohl(A))
        )
    ),
    "Investing.com": newest_first(
        table(
            [["Date", "Price", *OHL, "Vol.", "Change %"]],
            *(US, A, *ohl(A), [f"{v / 1e6:.2f}M" for v in VOLUMES], [f"{m}%" for m in MOVES]),
        )
    ),
    "CryptoDataDownload": newest_first(
        table(
            [["CryptoDataDownload"], CRYPTO],
            *(UNIX, ISO, "BTCUSDT", *ohl(A), A, [v / 997 for v in VOLUMES], VOLUMES, VOLUMES[::-1]),
        ),
        header=2,
    ),
    "TradingView": table(
        [["time", "open", "high", "low", "close"]], [u // 1000 for u in UNIX], *ohl(A), A
    ),
    "Japanese": newest_first(
        table(
            [["日付", "始値", "高値", "安値", "終値", "出来高"]],
            *([f"{d.year}年{d.month}月{d.day}日" for d in DAYS], *ohl(A), A, VOLUMES),
        )
    ),
    "a footnote": [*table([["Date", "AAA"]], DAYS, A), [], ["Source: the exchange", _]],
    "parts of the date": table(
        [["Year", "Month", "Day", "AAA"]], 2024, 3, [d.day for d in DAYS], A
    ),
}
TWO_SHARES = {
    "Stooq": [
        *table([STOOQ], "AAA", "D", COMPACT, 0, *ohl(A), A, VOLUMES, 0),
        *table([], "BBB", "D", COMPACT, 0, *ohl(B), B, VOLUMES, 0),
    ],
    "Tushare": newest_first(
        interleaved(
            TUSHARE,
            ("BBB", COMPACT, *ohl(B), B, B[:1] + B[:-1], MOVES, MOVES, *[VOLUMES[::-1]] * 2),
            ("AAA", COMPACT, *ohl(A), A, A[:1] + A[:-1], MOVES, MOVES, VOLUMES, VOLUMES),
        )
    ),
    "quantmod": table(
        [[_, "AAA.Open", "AAA.Close", "AAA.Volume", "BBB.Open", "BBB.Close", "BBB.Volume"]],
        *(ISO, ohl(A)[0], A, VOLUMES, ohl(B)[0], B, VOLUMES),
    ),
    "merged fields": table(
        [["Price", "Close", _, "High", _, "Volume", _], ["Ticker", *["AAA", "BBB"] * 3], ["Date"]],
        *(SERIALS, A, B, ohl(A)[1], ohl(B)[1], VOLUMES, VOLUMES),
    ),
    "merged tickers": table(
        [[_, "AAA", _, "BBB", _], ["Date", "Close", "Volume", "Close", "Volume"]],
        *(DAYS, A, VOLUMES, B, VOLUMES),
    ),
    "a terminal": table(
        [
            *(["Start Date", SERIALS[0]], ["End Date", SERIALS[-1]], []),
            *(["AAA", _, _, "BBB", _], ["Dates", "PX_LAST", _, "Dates", "PX_LAST"]),
        ],
        *(SERIALS, A, _, SERIALS[::-1], B[::-1]),
    ),
    "tickers above the dates": table([["AAA", _, "BBB", _]], DAYS, A, DAYS[::-1], B[::-1]),
    "dates after the prices": table([["AAA", "Date", "BBB", "Date.1"]], A, ISO, B[::-1], ISO[::-1]),
}


@pytest.mark.parametrize("name", ONE_SHARE | TWO_SHARES)
def test_price_exports(name):
    cells = (ONE_SHARE | TWO_SHARES)[name]
    header, *rows = udfs.PRICE_RETURNS_TABLE(cells)
    assert [row[0] for row in rows] == ISO[1:]
    expected = RETURNS[:, :1] if name in ONE_SHARE else RETURNS
    np.testing.assert_allclose([row[1:] for row in rows], expected, atol=1e-14)
    assert name in ONE_SHARE or header == ["Date", "AAA", "BBB"]
    assert not doubts_in(udfs.XLRISK_READ_TABLE(cells, "prices"))


@pytest.mark.parametrize(
    "header", [["LOW", "AAA"], ["OPEN", "LOW"], ["Close", "LOW"], ["AAA", "VOL"], ["AAA", "KEY"]]
)
def test_a_ticker_may_be_spelt_like_a_field(header):
    whole = (PRICES * 100).round()
    returns = udfs.PRICE_RETURNS(table([["Date", *header]], ISO, *whole.T.tolist()))
    np.testing.assert_allclose(returns, RETURNS, atol=1e-12)


def test_tickers_may_be_numbers():
    cells = interleaved(["Date", "Code", "Close"], (ISO, 7203, A), (ISO, 6758, B))
    assert udfs.PRICE_RETURNS_TABLE(cells)[0] == ["Date", "7203", "6758"]
    np.testing.assert_allclose(udfs.PRICE_RETURNS(cells), RETURNS, atol=1e-14)


def test_a_benchmark_beside_a_quotation_stays():
    cells = table([["Date", *OHL, "Close", "Index level"]], ISO, *ohl(A), A, B)
    np.testing.assert_allclose(udfs.PRICE_RETURNS(cells), RETURNS, atol=1e-14)


def test_series_of_different_lengths_are_joined_by_date():
    cells = table([["Date", "AAA", "Date", "BBB"]], ISO, A, [*ISO[2:], _, _], [*B[2:], _, _])
    with pytest.raises(InputError, match='"BBB".* on 2024-03-04 has no value.*"drop"'):
        udfs.PRICE_RETURNS(cells)
    np.testing.assert_allclose(udfs.PRICE_RETURNS(cells, _, "drop"), RETURNS[2:], atol=1e-14)
    with pytest.raises(InputError, match="give every series the same dates"):
        udfs.FIT_COV(cells)


def test_a_claim_with_two_dates_stays_one_row():
    cells = table([["Loss date", "Paid", "Settlement date", "Expenses"]], DAYS, A, DAYS[::-1], B)
    assert udfs.SCENARIO_VAR(cells, "loss", 0.99) == pytest.approx(PRICES.sum(axis=1).max())


def test_a_date_has_one_price():
    with pytest.raises(InputError, match="row 12, column 2 repeats a date with another value"):
        udfs.PRICE_RETURNS([*table([["Date", "AAA"]], ISO, A), [ISO[-1], 99]])
    with pytest.raises(InputError, match="repeats a date.*Ticker"):
        udfs.PRICE_RETURNS(interleaved(["Date", "Close"], (ISO, A), (ISO, B)))


@pytest.mark.parametrize(
    "labels",
    [
        {"Date": [ISO[k // 5] for k in range(10)]},
        {"Year": [2023 + k // 5 for k in range(10)]},
        {"Date": [ISO[k // 5] for k in range(10)], "Time": [f"1{k % 5}:30" for k in range(10)]},
        {"Year": [2023 + k // 2 for k in range(10)], "Month": ["Jun", "Dec"] * 5},
        {"Date": [ISO[k // 2] for k in range(10)], "Fixing": ["AM", "PM"] * 5},
        {"Fiscal year": [2023] * 5 + [2024] * 5, "Month": [10, 11, 12, 1, 2, 3, 4, 5, 6, 7]},
    ],
    ids=" ".join,
)
def test_several_prices_a_date_may_be_one_series(labels):
    returns = udfs.PRICE_RETURNS(table([[*labels, "AAA"]], *labels.values(), A))
    np.testing.assert_allclose(returns, RETURNS[:, :1], atol=1e-14)


PERIODS = {
    "ISO weeks": ["2023-W51", "2023-W52", "2024-W01", "2024-W02"],
    "weeks first": ["W51 2023", "W52 2023", "W1 2024", "W2 2024"],
    "counted weeks": ["Week 8", "Week 9", "Week 10", "Week 11"],
    "fiscal years": ["FY98", "FY99", "FY00", "FY01"],
    "split years": ["2010/11", "2011/12", "2012/13", "2013/14"],
    "fiscal quarters": ["Q3 FY24", "Q4 FY24", "Q1 FY25", "Q2 FY25"],
    "analysts' quarters": ["3Q23", "4Q23", "1Q24", "2Q24"],
    "halves": ["H1 2023", "H2 2023", "H1 2024", "H2 2024"],
    "compact months": [202311, 202312, 202401, 202402],
    "Chinese years": ["2021年", "2022年", "2023年", "2024年"],
    "Chinese quarters": ["2023年第3季度", "2023年第4季度", "2024年第1季度", "2024年第2季度"],
    "Korean": ["2023년 12월 28일", "2023년 12월 29일", "2024년 1월 2일", "2024년 1월 3일"],
    "Japanese eras": ["平成31年4月29日", "平成31年4月30日", "令和元年5月1日", "令和元年5月2日"],
    "short eras": ["H31.4.29", "H31.4.30", "R1.5.1", "R1.5.2"],
    "Taiwanese": ["112/12/28", "112/12/29", "113/01/02", "113/01/03"],
    "weekdays": ["Thu, 28 Dec 2023", "Fri, 29 Dec 2023", "Tue, 2 Jan 2024", "Wed, 3 Jan 2024"],
}


@pytest.mark.parametrize("periods", PERIODS.values(), ids=PERIODS)
@pytest.mark.parametrize("step", [1, -1])
def test_periods_set_the_order_and_outlast_a_call(periods, step):
    cells = [["Period", "AAA"], *list(map(list, zip(periods, A, strict=False)))[::step]]
    header, *rows = udfs.PRICE_RETURNS_TABLE(cells)
    np.testing.assert_allclose([row[1] for row in rows], RETURNS[:3, 0], atol=1e-14)
    expected = np.average(RETURNS[:3, 0] ** 2, weights=[0.25, 0.5, 1])
    assert udfs.EWMA_COV([header, *rows[::-1]], 0.5) == [[pytest.approx(expected)]]
    assert not doubts_in(udfs.XLRISK_READ_TABLE(cells, "prices"))
