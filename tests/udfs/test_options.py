import copy
import datetime

import numpy as np
import pytest

from xlrisk import InputError, udfs
from xlrisk.cells.values import CellError

HEADER = ["underlying", "type", "quantity", "spot", "strike", "expiry", "vol", "rate"]
ROWS = [
    ["A", "call", -100, 39.75, 41.5, 0.25, 0.42, 0.05],
    ["B", "put", -80, 64.0, 55.5, 0.5, 0.4, 0.05],
    ["A", "stock", 55, 39.75, None, None, None, None],
]
BOOK = [HEADER, *ROWS]
COV = [[0.0003, 0.0002], [0.0002, 0.0005]]
SWAPPED_COV = [["", " b", "a"], [" b", 0.0005, 0.0002], ["a", 0.0002, 0.0003]]


def with_cell(row, column, cell):
    book = copy.deepcopy(BOOK)
    book[row][HEADER.index(column)] = cell
    return book


def with_column(*cells):
    return [[*row, cell] for row, cell in zip(BOOK, cells, strict=True)]


def padded(*cells):
    return [*cells, *[None] * (len(HEADER) - len(cells))]


SYNONYMS = ["Ticker", "Call/Put", "Qty", "Spot price", "K", "Maturity (years)", "Volatility", "r"]
AS_SELECTED = {
    "title and blank rows": [padded("My book"), padded(), HEADER, ROWS[0], padded(), *ROWS[1:]],
    "blank margins": [[None, *row, ""] for row in [padded(), *BOOK, padded()]],
    "columns reversed": [row[::-1] for row in BOOK],
    "synonyms": [SYNONYMS, *ROWS],
    "text numbers": [
        HEADER,
        [" a ", "CALL ", "(100)", "39,75", "€41,5", "0,25", "42 %", "5%"],
        *ROWS[1:],
    ],
    "dashes for a stock": [*BOOK[:3], ["A", "Share", 55, 39.75, "-", "n/a", 0, ""]],
    "notes": with_column("comment", "hedge", None, 3),
    "option prices": with_column("price", 2.6, 3.0, 39.75),
    "no dividends": with_column("dividend", None, "", None),
    "zero dividends": with_column("Div. yield", 0, 0, None),
    "total row": [*BOOK, padded("Total", None, -125)],
    "object array": np.array(BOOK, dtype=object),
}


@pytest.mark.parametrize("book", AS_SELECTED.values(), ids=AS_SELECTED)
def test_a_book_as_people_select_it(book):
    assert udfs.BOOK_CONTRIB(book, COV, 0.99) == udfs.BOOK_CONTRIB(BOOK, COV, 0.99)


@pytest.mark.parametrize(
    ("book", "cause"),
    [
        (ROWS, "has no header"),
        ([HEADER], "has no positions"),
        ([row[:-1] for row in BOOK], 'no column "rate"'),
        (with_cell(1, "strike", None), "row 2, column 5 is blank"),
        (with_cell(1, "underlying", ""), "row 2, column 1 is blank"),
        (with_cell(2, "underlying", CellError("#REF!")), "row 3, column 1 is the error #REF!"),
        (with_cell(1, "quantity", "ten"), 'row 2, column 3 is the text "ten"'),
        (with_cell(1, "type", "swap"), 'unknown type "swap"'),
        (with_cell(3, "spot", 40), 'row 4, column 4 gives "A" a spot of 40, but row 2'),
        (with_cell(2, "spot", 0), "has the spot 0"),
        (with_cell(1, "expiry", -0.1), "expired"),
        (with_cell(1, "expiry", 46000), "give the years left"),
        (with_cell(1, "expiry", datetime.date(2030, 1, 1)), "is a date; give the years left"),
        (with_cell(1, "vol", 42), "has the vol 42"),
        (with_cell(1, "rate", 5), "has the rate 5"),
        (with_column("dividend", 0.02, None, None), "row 3, column 9 is blank"),
        (with_column("dividend per share", 1, 1, 1), 'head it "dividend"'),
        (with_column("Strike", 1, 1, 1), "repeats the heading"),
        (with_column("multiplier", 100, None, 1), "row 3, column 9 is blank"),
    ],
)
def test_a_faulty_book_is_refused(book, cause):
    with pytest.raises(InputError, match=f"book: .*{cause}"):
        udfs.BOOK_THETA(book)


def test_shares_need_no_option_columns():
    book = [HEADER[:4], ["A", "stock", 10, 50], ["B", "stock", -4, 25]]
    assert udfs.BOOK_ES(book, COV, 0.99) == pytest.approx(
        udfs.EQUITY_QUADRATIC_ES([500, -100], COV, 0.99)
    )


def test_greeks_table_takes_names_and_sums_to_the_book():
    _, *rows = udfs.BOOK_GREEKS_TABLE(with_column("name", "Sold call", None, "Hedge"))
    assert [row[0] for row in rows] == ["Sold call", 2, "Hedge"]
    assert sum(row[4] for row in rows) == pytest.approx(udfs.BOOK_THETA(BOOK))


def test_names_that_say_a_side_stay_names():
    names = ["Short call", "Short put", "Long stock"]
    assert [row[0] for row in udfs.BOOK_GREEKS_TABLE(with_column("Position", *names))[1:]] == names


def test_a_dividend_lowers_the_forward_as_a_lower_spot_does():
    paying = udfs.BOOK_GREEKS_TABLE(with_column("dividend", 0, 0.04, None))
    lowered = udfs.BOOK_GREEKS_TABLE(with_cell(2, "spot", 64 * np.exp(-0.04 * 0.5)))
    assert paying[2][1] == pytest.approx(lowered[2][1])


def test_the_greeks_are_the_inputs_of_the_general_functions():
    delta, gamma, theta = udfs.BOOK_DELTA(BOOK), udfs.BOOK_GAMMA(BOOK), udfs.BOOK_THETA(BOOK)
    levels = [[0.95], [0.99]]
    np.testing.assert_allclose(
        udfs.BOOK_ES(BOOK, COV, levels, "ged(1.4)", 10),
        udfs.DELTA_GAMMA_ES(delta, gamma, theta, COV, levels, "ged(1.4)", None, 10),
    )
    assert udfs.BOOK_VAR(BOOK, COV, 0.99, None, 10, " Delta ") == pytest.approx(
        udfs.DELTA_NORMAL_VAR(delta, COV, 0.99, None, theta, 10)
    )


def test_factors_follow_the_labels_of_cov():
    expected = udfs.BOOK_CONTRIB(BOOK, COV, 0.99)
    wider = [
        ["", "C", "B", "A"],
        ["C", 9e-4, 0, 1e-4],
        ["B", 0, 5e-4, 2e-4],
        ["A", 1e-4, 2e-4, 3e-4],
    ]
    for cov in (SWAPPED_COV, wider):
        np.testing.assert_allclose(udfs.BOOK_CONTRIB(BOOK, cov, 0.99), expected)
    assert udfs.BOOK_DELTA(BOOK, SWAPPED_COV) == udfs.BOOK_DELTA(BOOK)[::-1]
    assert udfs.BOOK_GAMMA(BOOK, SWAPPED_COV) == np.flip(udfs.BOOK_GAMMA(BOOK)).tolist()


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ((np.eye(3), 0.99), "cov: has size 3 but the book has 2"),
        (([["A", "C"], *COV], 0.99), 'cov: lacks the label "B"'),
        ((COV, 0.99, None, None, "exact"), 'method: "exact" is unknown'),
        ((COV, 0.999, None, None, "full", 5000), "paths: 5,000 leave fewer than 10"),
        ((COV, 0.99, None, None, "full", 1e9), "paths: .* over the limit"),
    ],
)
def test_other_refusals(args, cause):
    with pytest.raises(InputError, match=cause):
        udfs.BOOK_VAR(BOOK, *args)


def test_full_revaluation_is_repeatable():
    first, again, other = (
        udfs.BOOK_VAR(BOOK, COV, 0.99, None, None, "full", 5000, seed) for seed in (None, 0, 1)
    )
    assert first == again != other


@pytest.mark.parametrize("law", ["ged(1.3)", "gstudent(6, 2)"])
def test_contributions_sum_to_the_risk(law):
    parts = udfs.BOOK_CONTRIB(BOOK, COV, 0.99, "VaR", law, 5)
    assert np.sum(parts) == pytest.approx(udfs.BOOK_VAR(BOOK, COV, 0.99, law, 5))


@pytest.mark.parametrize(("a", "b"), [(7203, 6758), (5, 700), (7203.0, "AAPL"), ("6758", "7203")])
def test_numeric_tickers_label_a_covariance(a, b):
    book = [HEADER, *([{"A": a, "B": b}[name], *rest] for name, *rest in ROWS)]
    cov = [[None, b, a], [b, 0.0005, 0.0002], [a, 0.0002, 0.0003]]
    assert udfs.BOOK_VAR(book, cov, 0.99) == pytest.approx(udfs.BOOK_VAR(BOOK, COV, 0.99))
