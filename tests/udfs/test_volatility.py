import datetime

import numpy as np
import pytest

from tests.support import assert_result
from xlrisk import InputError, udfs
from xlrisk.cells.values import NOT_AVAILABLE

RETURNS = 0.01 * np.random.default_rng(4).standard_t(6, (120, 2)) * np.linspace(1, 3, 120)[:, None]
DATES = [str(datetime.date(2024, 1, 1) + datetime.timedelta(days)) for days in range(120)]
HEADER = ["Date", "AAA", "BBB"]
ROWS = [[date, *row] for date, row in zip(DATES, RETURNS.tolist(), strict=True)]
both = pytest.mark.parametrize("function", [udfs.GARCH_TABLE, udfs.FILTERED_RETURNS_TABLE])


@both
def test_dates_may_run_newest_first_but_not_in_disorder(function):
    assert function([HEADER, *ROWS[::-1]]) == function([HEADER, *ROWS])
    with pytest.raises(InputError, match="^returns: .*order"):
        function([HEADER, *ROWS[60:], *ROWS[:60]])


@both
def test_prices_are_refused(function):
    with pytest.raises(InputError, match="^returns: .*prices"):
        function(100 * np.exp(RETURNS.cumsum(axis=0)))


def test_a_row_for_each_column_and_cash_among_them():
    table = udfs.GARCH_TABLE([[*HEADER, "Cash"], *([*row, 0] for row in ROWS)], "student(6)")
    assert [row[0] for row in table[1:]] == ["AAA", "BBB", "Cash"]
    assert table[2][1:] == udfs.GARCH_TABLE(RETURNS[:, 1:], "t(6)")[1][1:]
    assert table[3][1:] == [0, 0, 0, "", NOT_AVAILABLE, 0]


@pytest.mark.parametrize("model", ["ewma", "garch"])
def test_filtered_returns_are_matched_by_name_in_scenarios_and_books(model):
    table = udfs.FILTERED_RETURNS_TABLE([HEADER, *ROWS], model)
    assert [table[0], [row[0] for row in table[1:]]] == [HEADER, DATES]
    moves = np.array([row[1:] for row in table[1:]])
    worst = udfs.SCENARIO_VAR(table, "returns", 0.995, [["BBB", 1e6], ["AAA", 1e3]])
    assert worst == pytest.approx(-(moves @ [1e3, 1e6]).min())
    book = [["Underlying", "Type", "Quantity", "Spot"], ["BBB", "share", 10, 50]]
    pnl = [row[1:] for row in udfs.BOOK_PNL_TABLE(book, table)[1:]]
    assert_result(pnl, (500 * np.expm1(moves[:, 1:])).tolist(), 1e-12)
