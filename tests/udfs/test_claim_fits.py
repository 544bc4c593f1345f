"""The Danish figures are those of R's fitdistrplus and evd, and of a general optimiser."""

import numpy as np
import pytest
from scipy import stats

from tests.support import sheet_of
from xlrisk import InputError, udfs
from xlrisk.cells.arguments.distributions import SEVERITY
from xlrisk.cells.values import NOT_AVAILABLE

DANISH = sheet_of("danishmulti.csv")
in_both_units = pytest.mark.parametrize("unit", [1, 1e6], ids=["millions", "kroner"])


def listing(unit):
    """As a claims system exports it."""
    rows = (
        [70_001 + 13 * k % 997, int(r[0][:4]), r[0], r[4] * unit] for k, r in enumerate(DANISH[1:])
    )
    return [["Policy number", "Accident year", "Date", "Claim amount"], *rows]


@in_both_units
def test_the_danish_fits(unit):
    expected = [
        ("lognormal", (0.786950 + np.log(unit), 0.716555), -4057.8975, 0.13746),
        ("pareto", (5.36893, 13.8413 * unit), -4622.8332, 0.31238),
        ("gamma", (1.29761, 0.383331 / unit), -4767.0957, 0.20192),
        ("weibull", (0.958520, 3.29075 * unit), -4803.6213, 0.27332),
    ]
    rows = udfs.FIT_SEVERITY_TABLE(listing(unit))[1:]
    assert len(rows) == 5
    for row, (name, parameters, log_likelihood, distance) in zip(rows, expected, strict=False):
        assert row[0] == udfs.FIT_SEVERITY(listing(unit), name)
        assert SEVERITY.parse("", row[0]).parameters == pytest.approx(parameters, rel=3e-6)
        assert row[1] + 2167 * np.log(unit) == pytest.approx(log_likelihood, abs=5e-5)
        assert row[2:4] == pytest.approx([4 - 2 * row[1], distance], abs=5e-6)


@in_both_units
@pytest.mark.parametrize(
    ("name", "threshold", "count", "parameters", "log_likelihood"),
    [
        ("gpd", 10, 109, lambda unit: (0.49699, 6.9755 * unit, 10 * unit), -374.8930),
        ("gpd", 20, 36, lambda unit: (0.68415, 9.6351 * unit, 20 * unit), -142.1845),
        ("lognormal", 1, 2167, lambda unit: (np.log(unit) - 4.6238, 2.18436), -3342.6203),
    ],
)
def test_the_danish_fits_over_a_threshold(unit, name, threshold, count, parameters, log_likelihood):
    rows = udfs.FIT_SEVERITY_TABLE(listing(unit), threshold * unit)[1:]
    text, found, *_ = next(row for row in rows if row[0].startswith(name))
    assert SEVERITY.parse("", text).parameters == pytest.approx(parameters(unit), rel=1e-5)
    assert found + count * np.log(unit) == pytest.approx(log_likelihood, abs=5e-5)
    assert len(rows) == 7
    assert "fit: the likelihood has no maximum, and tends to" in rows[-1][0]
    assert rows[-1][1:] == [NOT_AVAILABLE] * 4


@in_both_units
def test_the_danish_tail(unit):
    args = listing(unit), "loss", [[0.99, 0.999]], 10 * unit
    figures = np.ravel([udfs.TAIL_VAR(*args), udfs.TAIL_ES(*args)]) / unit
    assert figures == pytest.approx([27.290, 94.339, 58.240, 191.535], abs=5e-4)
    _, ten, forty, top = udfs.TAIL_TABLE(
        listing(unit), "loss", 0.99, np.array([10, 40, 300]) * unit
    )
    assert ten[1] == 109
    assert ten[3:5] == pytest.approx([0.49699, 0.1363], abs=5e-5)
    assert (forty[1], forty[6:]) == (10, [NOT_AVAILABLE] * 4)
    assert top[1:] == [0, *[NOT_AVAILABLE] * 8]


def test_a_tail_sums_its_lines_and_takes_either_sign():
    var = udfs.TAIL_VAR(listing(1), "loss", 0.995)
    assert udfs.TAIL_VAR(DANISH, "loss", 0.995) == pytest.approx(var, rel=1e-4)
    assert udfs.TAIL_VAR([-row[4] for row in DANISH[1:]], "pnl", 0.995) == var
    assert udfs.TAIL_TABLE(listing(1), "loss", 0.995)[1][6] == var


def test_fitted_texts_go_into_lines():
    years = np.unique([int(row[0][:4]) for row in DANISH[1:]], return_counts=True)
    frequency = udfs.FIT_FREQUENCY([["Year", "Claims"], *np.transpose(years).tolist()])
    assert frequency.startswith("negbin(197, ")
    logs = np.log([row[4] for row in DANISH[1:]])
    line = [frequency, udfs.FIT_SEVERITY(listing(1), "pareto1", 1), 1, 100]
    cost = udfs.COMPOUND_LAYER([["frequency", "severity", "threshold", "limit"], line], 0)
    shape = 1 / logs.mean()
    assert cost == pytest.approx(197 * (shape - 100 ** (1 - shape)) / (shape - 1), rel=1e-6)


def test_quantiles_above_a_threshold():
    chances, scipys = np.array([[0, 1e-9, 0.5, 0.999]]), stats.gamma(2, scale=10)
    expected = scipys.isf((1 - chances) * scipys.sf(900))
    np.testing.assert_allclose(udfs.SEVERITY_QUANTILE("gamma(2, 0.1)", chances, 900), expected)
    assert udfs.SEVERITY_QUANTILE("gpd(-0.5, 4, 10)", [0, 1]) == [[10], [18]]


@pytest.mark.parametrize(
    ("function", "args", "cause"),
    [
        (udfs.FIT_SEVERITY, ([5, 3, 0, 2, -1, 9, 4], "gamma"), "row 3, column 1 is 0, .* positive"),
        (udfs.FIT_SEVERITY, (DANISH, "gamma"), "claims: has 3 columns"),
        (udfs.FIT_SEVERITY, (listing(1), "gamma(2, 1)"), 'law: .* give only "gamma"'),
        (udfs.FIT_SEVERITY, (listing(1), None), "law: is blank"),
        (udfs.TAIL_TABLE, (listing(1), "loss", 0.9, [10, 20]), "lies below the threshold"),
        (udfs.SEVERITY_QUANTILE, ("gamma(2, 1)", 99), "probability: 99 is out of range"),
        (udfs.SEVERITY_QUANTILE, ("gamma(2, 1)", 1), "no largest claim"),
        (udfs.SEVERITY_QUANTILE, ("gpd(-0.5, 4, 10)", 0.5, 20), "no claims above 20"),
    ],
)
def test_refusals(function, args, cause):
    with pytest.raises(InputError, match=cause):
        function(*args)


def test_one_years_count_under_its_header():
    counts = [["Year", "Claims"], [2024, 200]]
    assert udfs.FIT_FREQUENCY(counts, "poisson") == "poisson(200)"
    with pytest.raises(InputError, match="too few to show a variance"):
        udfs.FIT_FREQUENCY(counts)
