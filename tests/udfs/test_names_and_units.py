"""Names outlast a chain of calls, and a heading may state a unit or a parameter."""

import numpy as np
import pytest
from scipy import stats

from tests.support import sheet_of
from xlrisk import InputError, udfs

_ = None
Z = stats.norm.ppf(0.99)
DATA = np.random.default_rng(0).standard_t(4, (200, 3)) * [0.01, 0.03, 0.02]
NAMES = [
    ["AAA", "BBB", "CCC"],
    ["7203", "0700", "9984"],
    ["AAA", "7203", "Total"],
    ["Max", "SD", "DAY"],
]


def dated(names, rows=DATA):
    days = np.busday_offset("2024-01-01", np.arange(len(rows))).tolist()
    return [["Date", *names], *([day, *row] for day, row in zip(days, rows.tolist(), strict=True))]


def held(names, amounts):
    return [["Name", "Amount"], *map(list, zip(names, amounts, strict=True))]


@pytest.mark.parametrize("names", NAMES, ids=" ".join)
@pytest.mark.parametrize("count", [3, 2, 1])
def test_a_fit_meets_holdings_in_any_order(names, count):
    data, amounts = dated(names[:count], DATA[:, :count]), np.array([1e9, -2e8, 5e7])[:count]
    pnl = DATA[:, :count] @ amounts
    holdings = held(names[:count][::-1], amounts[::-1].tolist())
    var = udfs.DELTA_NORMAL_VAR(holdings, udfs.FIT_COV_TABLE(data), 0.99, udfs.FIT_MEAN_TABLE(data))
    assert var == pytest.approx(Z * pnl.std(ddof=1) - pnl.mean(), rel=1e-12)


@pytest.mark.parametrize("names", NAMES[:3], ids=" ".join)
@pytest.mark.parametrize("count", [3, 2])
def test_a_mixture_meets_holdings_in_any_order(names, count):
    fit, amounts = (dated(names[:count], DATA[:, :count]), "normal", _, 2), [1e9, -2e8, 5e7][:count]
    law = udfs.FIT_LAW(*fit)
    in_order = udfs.MIXTURE_ES(amounts, udfs.FIT_COV(*fit), 0.99, law, udfs.FIT_MEAN(*fit))
    holdings = held(names[:count][::-1], amounts[::-1])
    by_name = udfs.MIXTURE_ES(
        holdings, udfs.FIT_COV_TABLE(*fit), 0.99, law, udfs.FIT_MEAN_TABLE(*fit)
    )
    assert by_name == pytest.approx(in_order, rel=1e-12)


def test_a_scale_matrix_says_that_it_is_one():
    fit = dated(NAMES[0]), "student(4)"
    scale = udfs.FIT_COV_TABLE(*fit, matrix="scale")
    spread = np.sqrt(np.sum(udfs.FIT_COV(*fit, matrix="scale")))
    assert udfs.DELTA_STUDENT_VAR([1, 1, 1], scale, 0.99, 4) == pytest.approx(
        spread * stats.t.ppf(0.99, 4)
    )


def test_unnamed_columns_do_not_meet_named_holdings():
    cov = udfs.EWMA_COV_TABLE(udfs.PRICE_RETURNS_TABLE(np.exp(DATA.cumsum(axis=0))))
    assert udfs.DELTA_NORMAL_VAR([1, 0, 0], cov, 0.99) == pytest.approx(Z * cov[1][1] ** 0.5)
    with pytest.raises(InputError, match='has the label "Column 1"'):
        udfs.DELTA_NORMAL_VAR(held(NAMES[0], [1, 0, 0]), cov, 0.99)


def test_returns_keep_the_dates_on_which_they_end():
    prices = [
        ["Date", "A"],
        ["08/03/2024", 99],
        ["07/03/2024", _],
        ["06/03/2024", 110],
        ["29/02/2024", 100],
    ]
    assert udfs.PRICE_RETURNS_TABLE(prices, "difference", "drop") == [
        *(["Date", "A"], ["2024-03-06", 10], ["2024-03-08", -11])
    ]


@pytest.mark.parametrize("cov", [[[_, "BBB"], ["BBB", 1e-4]], [["BBB", 1e-4]], [["BBB"], [1e-4]]])
def test_the_label_of_a_lone_variance_is_checked(cov):
    with pytest.raises(InputError, match='cov: has the label "BBB"'):
        udfs.DELTA_NORMAL_VAR([["AAA", 1e6]], cov, 0.99)
    for exposure in (
        [["bbb", 1e6]],
        [["BBB index", 1e6]],
        [["Exposure"], [1e6]],
        [["My stake", 1e6]],
        1e6,
    ):
        assert udfs.DELTA_NORMAL_VAR(exposure, cov, 0.99) == pytest.approx(1e4 * Z)


@pytest.mark.parametrize("caption", ["Variance", "Daily variance", "Cov", "VAR", "Close", "σ²"])
def test_a_caption_is_no_label(caption):
    assert udfs.DELTA_NORMAL_VAR([["AAA", 1e6]], [[caption, 1e-4]], 0.99) == pytest.approx(1e4 * Z)


def test_returns_in_per_cent():
    worst, amounts = -(DATA @ [1e9, 2e9, 3e9]).min(), held(NAMES[0], [1e9, 2e9, 3e9])
    headed = [f"{name} (%)" for name in NAMES[0]]
    for cells in (
        dated(headed, 100 * DATA),
        [["Returns in per cent"], *dated(NAMES[0], 100 * DATA)],
    ):
        assert udfs.SCENARIO_VAR(cells, "returns", 0.999, amounts) == pytest.approx(worst)
    # Cells formatted as percentages hold fractions, and weights leave the result in per cent.
    assert udfs.SCENARIO_VAR(dated(headed), "returns", 0.999, [1e9, 2e9, 3e9]) == pytest.approx(
        worst
    )
    for names in (headed, NAMES[0]):
        var = udfs.SCENARIO_VAR(dated(names, 100 * DATA), "returns", 0.999, [0.1, 0.2, 0.3])
        assert var == pytest.approx(worst / 1e8)
    with pytest.raises(InputError, match="returns: column 2 .* per cent"):
        udfs.EWMA_HISTORY(dated(NAMES[0], 100 * DATA), amounts)
    assert udfs.SCENARIO_VAR(100 * DATA, "pnl", 0.999, [1e7, 2e7, 3e7]) == pytest.approx(worst)


def test_prices_are_no_returns():
    prices = sheet_of("eustockmarkets.csv")
    for cells in (prices, [row[1:] for row in prices[1:]], 1 + DATA):
        with pytest.raises(InputError, match="seems to hold prices"):
            udfs.EWMA_COV(cells)
    rates = 4 + DATA[:, :1].cumsum(axis=0)
    assert np.shape(udfs.EWMA_COV(np.hstack([100 * DATA, rates]))) == (4, 4)
    assert udfs.SCENARIO_VAR([[1], [1], [-99], [1], [-99]], "pnl", 0.9) == 99


def test_volatilities_and_means_in_per_cent():
    for vols in ([["Vol %"], [20], [30]], [["Vol %"], [0.2], [0.3]], [["Vol %"], ["20%"], ["30%"]]):
        np.testing.assert_allclose(udfs.COV_FROM_CORR(vols, np.eye(2)), np.diag([0.04, 0.09]))
    for mean in (5, 0.05):
        var = udfs.DELTA_NORMAL_VAR(100, 0.04, 0.99, [["Mean (%)"], [mean]])
        assert var == pytest.approx(20 * Z - 5)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (["Shape", 4, 9], ["Rate (1/scale)", 0.1, 0.1]),
        (["Shape", 4, 9], ["Scale", 10, 10]),
        (["Shape", 4, 9], ["Mean loss", 40, 90]),
        (["Mean", 40, 90], ["SD", 20, 30]),
        (["Mean", 40, 90], ["Standard deviation", 20, 30]),
        (["Mean", 40, 90], ["Variance", 400, 900]),
        (["Mean", 40, 90], ["CV", 1 / 2, 1 / 3]),
    ],
)
def test_gamma_parameters_by_their_headings(first, second):
    total = stats.gamma.ppf(0.99, 13, scale=10)
    parts = udfs.GAMMA_LOSS_CONTRIB(first, second, 0.99, "VaR")
    np.testing.assert_allclose(parts, [[total * 4 / 13], [total * 9 / 13]], rtol=1e-8)


def test_gamma_parameters_that_do_not_pair_are_refused():
    with pytest.raises(InputError, match='are headed "Rate" and "Shape"'):
        udfs.GAMMA_LOSS_CONTRIB(["Rate", 0.1, 0.1], ["Shape", 4, 9], 0.99)
