import datetime

import numpy as np
import pytest
from scipy import stats

from xlrisk import InputError, udfs
from xlrisk.cells.values import NOT_AVAILABLE

HEADER = ["Name", "Underlying", "Type", "Quantity", "Spot", "Strike", "Expiry", "Vol", "Rate"]
BOOK = [
    HEADER,
    ["Sold call", "A", "call", -100, 40, 42, 0.25, 0.3, 0.05],
    ["Short-dated put", "B", "put", 80, 64, 66, 0.002, 0.4, 0.05],
    ["Shares", "C", "stock", 55, 20, None, None, None, None],
]
RNG = np.random.default_rng(5)
MOVES, VOLS = RNG.normal(0, 0.02, (60, 3)), RNG.normal(0, 0.01, (60, 3))
DATES = [datetime.date(2026, 1, 1) + datetime.timedelta(days) for days in range(60)]


def price(side, spot, strike, years, vol, rate=0.05):
    if years <= 0:
        return np.maximum(side * (spot - strike), 0)
    forward, width = spot * np.exp(rate * years), vol * years**0.5
    high, low = (
        stats.norm.cdf(side * (np.log(forward / strike) / width + w / 2)) for w in (width, -width)
    )
    return side * np.exp(-rate * years) * (forward * high - strike * low)


def expected(moves, vols=0 * VOLS, periods=1):
    a, b, c = np.exp(np.transpose(moves))
    years, vols = periods / 252, np.transpose(vols)
    call = price(1, 40 * a, 42, 0.25 - years, 0.3 + vols[0]) - price(1, 40, 42, 0.25, 0.3)
    put = price(-1, 64 * b, 66, 0.002 - years, 0.4 + vols[1]) - price(-1, 64, 66, 0.002, 0.4)
    return np.column_stack([-100 * call, 80 * put, 55 * 20 * (c - 1)])


def dated(values, names="ABC", dates=DATES):
    return [
        ["Date", *names],
        *([day, *row] for day, row in zip(dates, values.tolist(), strict=True)),
    ]


def numbers(table):
    return np.array([row[1:] for row in table[1:]])


@pytest.mark.parametrize("periods", [0, 1, 10])
def test_each_position_is_priced_afresh(periods):
    table = udfs.BOOK_PNL_TABLE(BOOK, dated(MOVES), dated(VOLS), periods)
    assert table[0] == ["Date", "Sold call", "Short-dated put", "Shares"]
    assert [row[0] for row in table[1:]] == [str(day) for day in DATES]
    np.testing.assert_allclose(numbers(table), expected(MOVES, VOLS, periods), atol=1e-9)


def test_no_move_and_no_time_make_nothing():
    assert udfs.BOOK_PNL_TABLE(BOOK, [[0, 0, 0]], 0, 0)[1] == [1, 0, 0, 0]


def test_columns_meet_by_name_and_rows_by_date():
    header, *rows = dated(np.column_stack([MOVES[:, ::-1], VOLS[:, 0]]), ["c", "B", "a", "Z"])
    rows[3][4] = None
    earlier = [datetime.date(2025, 12, 31), 0.5, 0.5]
    vol_header, *vol_rows = dated(VOLS[:, 1::-1], "BA")
    table = udfs.BOOK_PNL_TABLE(BOOK, [header, *rows[::-1]], [vol_header, earlier, *vol_rows])
    np.testing.assert_allclose(numbers(table), expected(MOVES, VOLS), atol=1e-9)


def test_undated_vol_moves_stand_beside_their_moves():
    newest_first = dated(MOVES[::-1], dates=DATES[::-1])
    table = udfs.BOOK_PNL_TABLE(BOOK, newest_first, VOLS[::-1])
    np.testing.assert_allclose(numbers(table), expected(MOVES, VOLS), atol=1e-9)


def test_per_cent_in_a_heading():
    names = ["A (%)", "B (%)", "C (%)"]
    for scale in (1, 100):
        table = udfs.BOOK_PNL_TABLE(BOOK, dated(scale * MOVES, names), dated(scale * VOLS, names))
        np.testing.assert_allclose(numbers(table), expected(MOVES, VOLS), atol=1e-9)


def test_a_stress_grid():
    grid = [(np.log(1 + x), v) for x in np.linspace(-0.7, 0.7, 15) for v in (-0.1, 0, 0.5)]
    moves, vols = (np.repeat(np.array(grid)[:, [k]], 3, axis=1) for k in (0, 1))
    names = [f"Case {chr(65 + i // 3)}{i % 3}" for i in range(len(grid))]
    tables = [dated(values, dates=names) for values in (moves, vols)]
    for table in tables:
        table[0][0] = "Scenario"
    table = udfs.BOOK_PNL_TABLE(BOOK, tables[0], [tables[1][0], *tables[1][:0:-1]], 0)
    assert [row[0] for row in table[1:]] == names
    np.testing.assert_allclose(numbers(table), expected(moves, vols, 0), atol=1e-9)


@pytest.mark.parametrize("vols", [0.05, [[0.05, 0.05, 0]], [["B", "A"], [0.05, 0.05]]])
def test_one_vol_shock_for_every_scenario(vols):
    table = udfs.BOOK_PNL_TABLE(BOOK, dated(MOVES), vols, 0)
    np.testing.assert_allclose(numbers(table), expected(MOVES, 0 * VOLS + 0.05, 0), atol=1e-9)


def test_a_volatile_shares_ten_day_moves_may_be_dated_daily():
    moves, vols = 11 * MOVES, 11 * VOLS.clip(-0.025)
    table = udfs.BOOK_PNL_TABLE(BOOK, dated(moves), dated(vols), 10)
    np.testing.assert_allclose(numbers(table), expected(moves, vols, 10), atol=1e-9)


def test_a_vol_stops_at_zero():
    table = udfs.BOOK_PNL_TABLE(BOOK[:2], [["Move"], [0.1], [0.1], [0]], [-0.3, -0.6, -0.6], 0)
    floor, today = 40 * np.exp(0.1) - 42 * np.exp(-0.05 * 0.25), price(1, 40, 42, 0.25, 0.3)
    assert numbers(table).ravel() == pytest.approx(-100 * (np.array([floor, floor, 0]) - today))


@pytest.mark.parametrize(
    ("moves", "vols", "cause"),
    [
        (dated(100 * np.exp(MOVES.cumsum(0))), None, "moves: .* prices"),
        (dated(0.1 * np.exp(MOVES.cumsum(0))), None, "moves: .* prices"),
        ([[0.8] * 3, [0.9] * 3, [1.1] * 3], None, "moves: .* prices"),
        (dated(100 * MOVES), None, "moves: .* per cent"),
        (dated(15 * MOVES), None, "moves: .* per cent"),
        ([[-10, -10, -5]], None, "moves: .* per cent"),
        (dated(MOVES), dated(100 * VOLS), "vol_moves: .* points"),
        (dated(MOVES), 5, "vol_moves: .* points"),
        (dated(MOVES), dated(0.2 + VOLS), "vol_moves: .* their changes"),
        (dated(MOVES, "ABD"), None, 'moves: lacks the label "C"'),
        (MOVES[:, :2], None, "moves: has size 2 but the book has 3"),
        (dated(MOVES), dated(VOLS, "ACD"), 'vol_moves: lacks the label "B"'),
        (dated(MOVES), dated(VOLS[1:], dates=DATES[1:]), 'lacks the row "2026-01-01"'),
        (dated(MOVES), VOLS[1:], "vol_moves: has 59 rows"),
        (dated(MOVES, "CBA"), VOLS, "different orders"),
        ([*dated(MOVES), ["2026-04-01", 0.01, None, 0]], None, "row 62, column 3 is blank"),
    ],
)
def test_faulty_moves_are_refused(moves, vols, cause):
    with pytest.raises(InputError, match=cause):
        udfs.BOOK_PNL_TABLE(BOOK, moves, vols)


@pytest.mark.parametrize(
    "names",
    [
        [None] * 3,
        ["Call", "Put", "Shares"],
        ["Hedge", "hedge", "Hedge"],
        [1001, 1002, 1003],
        ["Date", "Weight", "Total"],
        ["2027-03-19", "ID", "All"],
    ],
    ids=str,
)
@pytest.mark.parametrize("rows", [1, 60])
def test_the_result_reads_into_the_scenario_functions(names, rows):
    # By put-call parity the shares' P&L is the sum of the other two, yet it is no total.
    terms = [("call", 100, 40, 41, 0.25, 0.3, 0), ("put", -100, 40, 41, 0.25, 0.3, 0)]
    terms.append(("stock", 100, 40, None, None, None, None))
    book = [HEADER, *([name, "A", *row] for name, row in zip(names, terms, strict=True))]
    moves = MOVES[:rows, :1]
    table = udfs.BOOK_PNL_TABLE(book, dated(moves, "A", DATES[:rows]))
    worst = -200 * 40 * np.expm1(moves.min())
    assert udfs.SCENARIO_VAR(table, "pnl", 0.999) == pytest.approx(worst)
    assert len(set(table[0])) == 4


def methods(*args):
    return {label: figures for label, *figures in udfs.BOOK_METHODS_TABLE(*args)[1:]}


@pytest.mark.parametrize("law", ["normal", "student(5)"])
def test_the_methods_are_those_of_book_var_and_es_with_a_gap_for_a_refusal(law):
    args = BOOK[:3], [[4e-4, 2e-4], [2e-4, 6e-4]], 0.99, law, 1
    rows = methods(*args, 20_000, 3)
    for method, figures in rows.items():
        for function, figure in zip((udfs.BOOK_VAR, udfs.BOOK_ES), figures, strict=False):
            if figure is NOT_AVAILABLE:
                with pytest.raises(InputError):
                    function(*args, method, 20_000, 3)
            else:
                assert figure == function(*args, method, 20_000, 3)
    assert rows["Delta"] == [NOT_AVAILABLE, NOT_AVAILABLE, "", ""]
    assert rows["Full"][2] > 0
    assert (rows["Full"][3] is NOT_AVAILABLE) == (law != "normal")


def test_a_distribution_with_no_exact_method_shows_its_errors():
    rows = methods(BOOK[:2], 4e-4, 0.99, "ged(3)", 1, 1000)
    assert rows["Delta"][2:] == ["", ""]
    assert 0 <= rows["Delta-gamma"][2] < 1e-3 * rows["Delta-gamma"][0]


def test_a_crash_given_as_a_logarithm_is_no_per_cent():
    shares = [["underlying", "type", "quantity", "spot"], ["AAA", "stock", 10, 100]]
    assert udfs.BOOK_PNL_TABLE(shares, [[np.log(0.3)]])[1][1] == pytest.approx(-700)
    with pytest.raises(InputError, match="per cent"):
        udfs.BOOK_PNL_TABLE(shares, [[-2]])
