import numpy as np
import pytest
from scipy import stats

from xlrisk import InputError, udfs

VALUES = np.random.default_rng(0).lognormal(0, [0.3, 0.6, 1], (5000, 3))
TABLE = [["Year", "Motor", "Fire", "Storm"], *([k, *r] for k, r in enumerate(VALUES.tolist(), 1))]
CORR = np.array([[1, 0.6, -0.3], [0.6, 1, 0], [-0.3, 0, 1]])


def coupled(*args):
    return np.array(udfs.SCENARIO_COUPLE_TABLE(*args)[1:])[:, 1:]


def test_coupling_keeps_each_column_and_gives_the_copulas_rank_correlations():
    values = coupled(TABLE, CORR)
    np.testing.assert_array_equal(np.sort(values, axis=0), np.sort(VALUES, axis=0))
    spearman = 6 / np.pi * np.arcsin(CORR / 2)
    np.testing.assert_allclose(stats.spearmanr(values).statistic, spearman, atol=0.01)
    assert not np.array_equal(values, coupled(TABLE, CORR, None, 1))


def test_a_student_copula_brings_extremes_together():
    values = coupled(TABLE, CORR, "student(3)")
    tau = stats.kendalltau(values[:, 0], values[:, 1]).statistic
    assert tau == pytest.approx(2 / np.pi * np.arcsin(0.6), abs=0.015)
    both = (values > np.quantile(values, 0.98, axis=0))[:, 1:].all(axis=1).sum()
    corner = [stats.t.ppf(0.02, 3)] * 2
    expected = 5000 * stats.multivariate_t(shape=np.eye(2), df=3).cdf(corner, random_state=0)
    assert both == pytest.approx(expected, abs=2.5 * np.sqrt(expected))


@pytest.mark.parametrize("table", [TABLE, VALUES], ids=["labelled", "bare"])
def test_the_result_reads_into_the_scenario_functions(table):
    result = udfs.SCENARIO_COUPLE_TABLE(table, np.ones((3, 3)))
    alone = sum(udfs.SCENARIO_ES(column, "loss", 0.99) for column in VALUES.T)
    assert udfs.SCENARIO_ES(result, "loss", 0.99) == pytest.approx(alone)


def test_the_correlations_are_matched_by_name():
    names, order = ["Storm", "Motor", "Fire"], np.ix_([2, 0, 1], [2, 0, 1])
    corr = [[None, *names], *([n, *row] for n, row in zip(names, CORR[order], strict=True))]
    np.testing.assert_array_equal(coupled(TABLE, corr), coupled(TABLE, CORR))


@pytest.mark.parametrize(
    ("args", "cause"),
    [((np.eye(2),), "corr: has size 2"), ((CORR, "ged(1)"), "no ged copula")],
)
def test_coupling_refusals(args, cause):
    with pytest.raises(InputError, match=cause):
        udfs.SCENARIO_COUPLE_TABLE(TABLE, *args)


def test_the_error_table_has_the_scenario_figures():
    args = -VALUES, "pnl", 0.99, [["Motor", 2], ["Fire", 1], ["Storm", 0.5]]
    labels, estimates, _, lower, upper = zip(*udfs.SCENARIO_ERROR_TABLE(*args)[1:], strict=True)
    assert labels == ("Motor", "Fire", "Storm", "ES", "VaR")
    parts = np.ravel(udfs.SCENARIO_CONTRIB(*args[:3], None, None, args[3]))
    assert estimates == pytest.approx([*parts, udfs.SCENARIO_ES(*args), udfs.SCENARIO_VAR(*args)])
    assert (np.diff([lower, estimates, upper], axis=0) > 0).all()
