import numpy as np
import pytest
from scipy import stats

from tests.support import ROOT, published
from xlrisk.hosts.embedded import recalculate

BOOK = ROOT / "workbooks" / "euler-allocation.xlsx"
QUICK = {"repeats": 3, "paths": 200}
FORMULA_CHECKS = ["exp_parts_differing", "gamma_parts_differing", "normal_parts_differing"]


def test_the_examples_agree_with_marceau():
    found = recalculate(BOOK, changes=QUICK)
    assert found.value("status") == "OK"
    live = [found.value(name) for name in ("var_contribution", "tvar_contribution", "tvar_alone")]
    exact = [float(cell["exact"]) for cell in published("marceau-2018")]
    np.testing.assert_allclose(np.concatenate(live, axis=None), exact, rtol=1e-9)
    assert [found.value(name) for name in FORMULA_CHECKS] == [0, 0, 0]


def test_the_results_and_marceaus_formulas_follow_the_inputs():
    changes = {
        "losses": [[k, 2 * k, 0] for k in range(1, 11)],
        "exp_rates": [[0.5], [0.5]],
        "gamma_shapes": [[1], [1], [2]],
        "gamma_confidence": 0.9,
        "sds": [[10], [80], [5]],
        "correlation": 0,
        "position": 3,
    }
    found = recalculate(BOOK, changes=QUICK | changes)
    assert found.value("status") == "OK"
    assert found.value("var_contribution")[0] == [7, 14, 0, 21]
    assert found.value("exp_var") == pytest.approx(stats.gamma.ppf(0.995, 2, scale=2))
    assert found.value("exp_chance") == pytest.approx(0.995)
    assert found.value("gamma_parts")[2][0] == pytest.approx(5 * stats.gamma.ppf(0.9, 4))
    assert [found.value(name) for name in FORMULA_CHECKS] == [0, 0, 0]
    true_part = stats.norm.ppf(0.99) * np.sqrt(0.005 * 25_000) / 10
    assert found.value("study")[1][1] == pytest.approx(true_part)
