"""own-model.xlsx against numpy and scipy, and the slips that it must notice."""

import functools

import numpy as np
import pytest
from scipy import stats

from benchmarks.book_data import filled_to_its_room, with_data
from benchmarks.book_data.own_model import input_row, with_formula
from tests.templates.books import content, recalculated
from xlrisk.risk.scenarios.margins import MARGINALS
from xlrisk.templates.books.own_model import build, formula, inputs

BOOK = "own-model"
FILLED = range(100)
NAMES = list(inputs.EXAMPLE)
ROWS = [
    [n, kind, *map(given.get, inputs.PARAMETERS)] for n, (kind, given) in inputs.EXAMPLE.items()
]
IMPOSSIBLE = [["Premium", "Loss ratio", 0.9], ["Loss ratio", "Expense ratio", 0.9]]


@functools.cache
def small_book():
    """The same design with less room, which is much quicker to recalculate."""
    return build(room=400, filled=len(FILLED)).close()


def changed(text=formula.EXAMPLE, scenarios=FILLED, **changes):
    return with_data(with_formula(small_book(), text, scenarios), changes)


def replaced(name, row):
    return [row if old[0] == name else old for old in ROWS]


def draws(found, columns=8):
    return np.array([row[:columns] for row in found.value("Model!B6:M5005")]).T


def profit(columns):
    premium, claims, expenses, storm, retention, limit, assets, rate = columns
    net_storm = storm - np.clip(storm - retention, 0, limit)
    return premium * (1 - claims - expenses) - net_storm + assets * rate


def lognormal(mean, cv):
    return stats.lognorm(np.sqrt(np.log1p(cv**2)), scale=mean / np.sqrt(1 + cv**2))


def assert_figures(found, columns, results, sign):
    count, target, unit = len(results), found.value("target"), found.value("unit_size")
    losses = np.sort(sign * results)
    tail = count // 20
    var, es, chance = found.value("risk_figures")
    assert found.value("status") == "OK"
    assert [var[0], es[0]] == pytest.approx([losses[-tail - 1], losses[-tail:].mean()])
    assert found.value("headline") * unit == pytest.approx(es[0])
    assert es[1] == pytest.approx(np.maximum(losses - var[0], 0).std() * 20 / count**0.5, rel=0.01)
    assert var[2] < var[0] < var[3]
    assert es[2] < es[0] < es[3]
    test = stats.binomtest(int((results > target).sum()), count)
    assert [chance[0], *chance[2:]] == pytest.approx(
        [test.statistic, *test.proportion_ci(method="wilson")]
    )
    moments = [results.mean(), results.std(ddof=1), results.min(), results.max()]
    assert np.ravel(found.value("moments")) == pytest.approx(moments)
    percents = np.array([1, 5, 10, 25, 50, 75, 90, 95, 99])
    ranks = (percents if sign == 1 else 100 - percents) * count // 100
    assert np.ravel(found.value("percentiles")) == pytest.approx(sign * losses[ranks - 1])

    swings = {}
    for column, (name, low, high, _) in zip(columns, found.value("tornado"), strict=False):
        if np.ptp(column):
            tenths = results[np.argsort(column)].reshape(10, -1).mean(axis=1)
            assert [low, high] == pytest.approx(tenths[[0, -1]])
            swings[name] = np.ptp([tenths[0], tenths[-1], results.mean()])
    shown = [
        v for cell, v in sorted(found.values.items()) if cell.sheet == "Summary" and v in swings
    ]
    assert shown == sorted(swings, key=swings.get, reverse=True)


def test_the_sheet_lists_every_marginal():
    assert set(inputs.FORMS) == {*MARGINALS, "fixed"}


def test_the_example_agrees_with_numpy():
    found = recalculated(BOOK)
    columns = draws(found)
    assert_figures(found, columns[:, :1000], profit(columns[:, :1000]), -1)
    marginals = {
        0: stats.beta(1 + 4 * 2 / 3.5, 1 + 4 * 1.5 / 3.5, 18e6, 3.5e6),
        1: lognormal(0.58, 0.1),
        2: stats.triang(1 / 3, 0.26, 0.06),
        3: lognormal(1.5e6, 1.2),
        7: stats.norm(0.03, 0.04),
    }
    assert min(stats.kstest(columns[j], one.cdf).pvalue for j, one in marginals.items()) > 0.001
    scores = [stats.norm.ppf(one.cdf(columns[j])) for j, one in marginals.items()]
    upper = np.zeros((5, 5))
    upper[[0, 0, 1], [1, 2, 3]] = -0.3, -0.4, 0.2
    assert np.corrcoef(scores) == pytest.approx(upper + upper.T + np.eye(5), abs=0.04)


@pytest.mark.slow
def test_a_full_book_in_billions_agrees_with_numpy():
    found = filled_to_its_room(BOOK, content(BOOK))
    columns = draws(found, 12)
    assert_figures(found, columns, profit(columns[:8]) - columns[8:].sum(axis=0), -1)
    marginals = [
        stats.norm(4e11, 2e10),
        stats.gamma((0.66 / 0.05) ** 2, scale=0.05**2 / 0.66),
        stats.uniform(0.25, 0.05),
        stats.weibull_min(0.9, scale=4e10),
        stats.triang(0.5, 8e10, 2e10),
        lognormal(1e12, 0.1),
        stats.beta(3.8, 2.2, -1e11, 1e12),
        stats.t(6, -0.002, 0.03 * np.sqrt(4 / 6)),
        stats.lomax(4, scale=1e10),
        stats.pareto(5, scale=1e9),
        stats.genpareto(0.1, 2e9, 1e9),
        stats.expon(scale=1e9),
    ]
    for column, marginal in zip(columns, marginals, strict=True):
        assert stats.kstest(column, marginal.cdf).pvalue > 0.001


@pytest.mark.slow
def test_moving_adding_and_removing_inputs_leaves_the_others_draws():
    """The list is reversed, Limit has gone from the middle, and a new input has a new column."""
    rows = [*replaced("Limit", [])[::-1], input_row("Total", "uniform", minimum=0, maximum=1e6)]
    names = [name if name != "Limit" else None for name in [*NAMES, "Total"]]
    changes = {"inputs": rows, "column_names": [names], "result_is": "loss", "target": 15e6}
    found = changed("=B{0}*C{0}+MIN(E{0},F{0})+J{0}", range(400), **changes)
    new = np.ravel(found.value("Model!J6:J405"))
    columns = np.array([*draws(recalculated(BOOK))[:, :400], new])
    assert_figures(found, columns, columns[0] * columns[1] + np.minimum(columns[3], 3e6) + new, 1)


@pytest.mark.slow
def test_impossible_correlations_are_repaired_only_when_asked():
    status = changed(pairs=IMPOSSIBLE).value("status")
    assert status.startswith("Correlations!A12:C77: these correlations cannot all hold")
    assert "set B7 (Use the nearest) to yes" in status
    found = changed(pairs=IMPOSSIBLE, use_nearest="yes")
    assert found.value("status").startswith("Warning. Correlations!A12:C77")
    shown = np.array(found.value("Correlations!F13:H15"))
    # The nearest is singular, with a, a and b = 2a² − 1, at the least 2(a − 0.9)² + b².
    (a,) = (root.real for root in np.roots([4, 0, -1, -0.9]) if root.imag == 0)
    assert shown[[0, 1, 0], [1, 2, 2]] == pytest.approx([a, a, 2 * a * a - 1], abs=1e-6)
    ranks = stats.spearmanr(found.value("Model!B6:D405")).statistic
    assert ranks == pytest.approx(6 / np.pi * np.arcsin(shown / 2), abs=0.1)


# A cover that is twice as large gives the first scenario the very same result.
NOT_FILLED_DOWN = formula.EXAMPLE.replace("G{0}", "2*G{0}")
WITHOUT_LIMIT = {
    "inputs": replaced("Limit", []),
    "column_names": [[name if name != "Limit" else None for name in NAMES]],
}
BAD_FORMULAS = {
    "changed in the first row": (NOT_FILLED_DOWN, [0], {}, "Model!A6 has another formula"),
    "changed in the middle": (NOT_FILLED_DOWN, range(50, 60), {}, "has another formula"),
    "typed over": ("5", [44], {}, "Model!A50: this row is empty, or holds a typed value"),
    "stops short": (None, [99], {}, "Model!A104: the formula stops here"),
    "text": ('=IF(ROW()=77,"high",B{0})', FILLED, {}, "Model!A77: the formula gives an error"),
    "hides a removed input": ("=B{0}+IFERROR(G{0},0)", FILLED, WITHOUT_LIMIT, "uses column G"),
    "holds a removed input": ("=MAX(B{0},$H$6:$I$6)", FILLED, {"inputs": ROWS[:-1]}, "column I"),
    "spans a removed input": ("=SUM(B{0}:I{0})", FILLED, WITHOUT_LIMIT, "gives an error"),
}
BAD_INPUTS = {
    "wrong columns": (
        {"inputs": replaced("Loss ratio", input_row("Loss ratio", "gamma", minimum=1, maximum=2))},
        "Fix Inputs!B20: gamma cannot be given by",
    ),
    "a misspelt pair": ({"pairs": [["Premium", "Los ratio", 0.5]]}, "Correlations!B12: choose"),
    "a pair twice": (
        {"pairs": [["Premium", "Loss ratio", 0.2], ["Loss ratio", "premium", 0.2]]},
        "this pair is listed twice",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", BAD_FORMULAS)
def test_a_faulty_formula_is_named_and_gives_no_figure(case):
    text, scenarios, changes, message = BAD_FORMULAS[case]
    found = changed(text, scenarios, **changes)
    assert found.value("status_colour") == "red"
    assert message in found.value("status")
    assert not isinstance(found.value("headline"), float)


@pytest.mark.slow
@pytest.mark.parametrize("case", BAD_INPUTS)
def test_a_faulty_input_is_named(case):
    changes, message = BAD_INPUTS[case]
    found = changed(**changes)
    assert found.value("status_colour") == "red"
    assert message in found.value("status")


@pytest.mark.slow
def test_an_infinite_mean_is_a_warning_beside_the_figures():
    storm = input_row("Storm loss", "pareto", shape=0.9, scale=1e6)
    found = changed("=E{0}", range(400), inputs=replaced("Storm loss", storm), result_is="loss")
    assert "Warning. The worst losses are so far apart" in found.value("status")
    assert found.value("risk_figures")[1][1::2] == ["none", "none"]
    assert found.value("headline") > 0


@pytest.mark.slow
def test_libreoffice_sees_a_formula_that_was_not_filled_down(in_libreoffice):
    found = in_libreoffice(with_formula(small_book(), NOT_FILLED_DOWN, [0]))
    assert found.value("status").startswith("Model!A6 has another formula")
