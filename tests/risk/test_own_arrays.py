"""An object that has checked its arrays is not changed through the caller's."""

import numpy as np
import pytest

from xlrisk.risk import Model, Student, linear_risk
from xlrisk.risk.allocation import GammaLosses
from xlrisk.risk.quadratic import Portfolio
from xlrisk.risk.scenarios import Scenarios, scenario_contributions


def var_of(model):
    return linear_risk([1, 2], model, 0.99, "VaR")


@pytest.mark.parametrize(
    ("build", "use"),
    [
        (lambda matrix, vector: Model.of(matrix, mean=vector), var_of),
        (lambda matrix, vector: Model.of(matrix, Student(4), vector, "scale"), var_of),
        (lambda matrix, vector: Model.mixture(vector, [Model.of(matrix)] * 2), var_of),
        (lambda matrix, vector: Portfolio(vector, matrix), lambda book: book.pnl(np.ones(2))),
        (lambda matrix, vector: Portfolio(vector, matrix[0]), lambda book: book.pnl(np.ones(2))),
        (lambda matrix, vector: GammaLosses(vector, matrix[0]), lambda g: g.contributions(0.9)),
        (
            lambda matrix, vector: Scenarios([[1, 2], [3, 4]], matrix[0], vector),
            lambda table: scenario_contributions(table, 0.5, "SD"),
        ),
    ],
)
def test_a_later_change_to_an_argument_changes_nothing(build, use):
    matrix, vector = np.array([[2.0, 1], [1, 3]]), np.array([0.25, 0.75])
    built = build(matrix, vector)
    before = use(built)
    matrix *= 4
    vector *= 3
    np.testing.assert_array_equal(use(built), before)
