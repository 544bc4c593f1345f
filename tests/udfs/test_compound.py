"""The compound functions, from cells."""

import json

import numpy as np
import pytest

from tests.support import ROOT, assert_result
from xlrisk import InputError, udfs

CASES = json.loads((ROOT / "tests" / "reference" / "claims.json").read_text(encoding="utf-8"))
LINES = [
    ["line", "frequency", "severity", "deductible", "limit", "retention", "cover", "share"],
    ["Motor", "poisson(14)", "lognormal(9, 1.23)", "", 5e6, 41_300, 4e6, ""],
    ["Liability", "negbin(3, 8)", "pareto(2.63, 90000)", 1e4, "", 116_000, 4e6, 0.9],
    ["Storm", "poisson(0.77)", "pareto1(1.6, 1000000)", "", 5e7, 3.47e6, 2e7, ""],
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['what']}-{case['function']}")
def test_reference_case(case):
    result = getattr(udfs, case["function"])(*case["args"])
    assert_result(np.ravel(result), case["numbers"], case["rel"])


@pytest.mark.parametrize("view", ["gross", "net", "ceded"])
def test_the_table_holds_the_other_functions_figures(view):
    _, *rows, total = udfs.COMPOUND_TABLE(LINES, 0.995, view, 0.15)
    parts = udfs.COMPOUND_CONTRIB(LINES, 0.995, "VaR", view, 0.15)
    for row, line, (part,) in zip(rows, LINES[1:], parts, strict=True):
        alone, shock = [LINES[0], line], 0.15 * line[1].startswith("poisson")
        mean = udfs.COMPOUND_LAYER(alone, 0, None, view)
        risks = [f(alone, 0.995, view, shock) for f in (udfs.COMPOUND_VAR, udfs.COMPOUND_ES)]
        assert_result(row[:5], [line[0], mean, *risks, part], 1e-9)
    assert total[5] == pytest.approx(udfs.COMPOUND_ES(LINES, 0.995, view, 0.15))


def test_ranges_keep_their_shape():
    levels = np.array([[0.9, 0.99], [0.995, 0.9]])
    amounts = udfs.COMPOUND_VAR(LINES, levels.tolist())
    np.testing.assert_allclose(udfs.COMPOUND_PROB(LINES, amounts), 1 - levels, 1e-6)
    excess = np.subtract(udfs.COMPOUND_ES(LINES, levels.tolist()), amounts)
    np.testing.assert_allclose(udfs.COMPOUND_LAYER(LINES, amounts), excess * (1 - levels), 1e-6)


def test_gross_is_net_plus_ceded_in_every_cell():
    gross, net, ceded = (
        np.array(udfs.SIMULATE_COMPOUND_TABLE(LINES, 500, view, 0.2, 7)[1:])[:, 1:]
        for view in ("gross", "net", "ceded")
    )
    assert ceded.any(axis=0).all()
    assert (gross == net + ceded).all()


@pytest.mark.parametrize("lines", [LINES, [row[1:] for row in LINES]], ids=["named", "unnamed"])
def test_simulated_years_are_scenarios(lines):
    years = udfs.SIMULATE_COMPOUND_TABLE(lines, 200)
    worst = np.sort(np.array(years[1:])[:, 1:].sum(axis=1))[-20:]
    assert udfs.SCENARIO_ES(years, "loss", 0.9) == pytest.approx(worst.mean())


def test_a_change_to_one_line_leaves_the_others_years():
    changed = [*LINES[:1], ["Motor", "poisson(99)", "gamma(2, 1)"], *LINES[2:]]
    before, after = (udfs.SIMULATE_COMPOUND_TABLE(lines, 50) for lines in (LINES, changed))
    assert [row[2:] for row in before] == [row[2:] for row in after]


@pytest.mark.parametrize(
    ("frequency", "severity", "cause"),
    [
        ("poisson(1e9)", "exponential(1)", "count: this would take"),
        ("binomial(1e30, 1e-30)", "exponential(1)", "Motor has too many claims"),
        ("poisson(1)", "pareto(0.001, 1)", "Motor has claims too large"),
    ],
)
def test_simulations_that_are_refused(frequency, severity, cause):
    with pytest.raises(InputError, match=cause):
        udfs.SIMULATE_COMPOUND_TABLE([LINES[0], ["Motor", frequency, severity]], 1000)


def test_a_shock_leaves_other_counts_alone():
    lines = [LINES[0], LINES[2]]
    for function, second in (udfs.COMPOUND_TABLE, 0.99), (udfs.SIMULATE_COMPOUND_TABLE, 20):
        assert function(lines, second, None, 0.3) == function(lines, second)


def test_an_amount_given_as_a_lognormals_mu_is_named():
    with pytest.raises(InputError, match=r"severity of line 1: .*lognormal\(mean=50000, "):
        udfs.COMPOUND_VAR([LINES[0][1:3], ["poisson(3)", "lognormal(50000, 2)"]], 0.99)
