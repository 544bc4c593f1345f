"""The numerics: arrays in, arrays out.

Public are the names below, and those that the subpackages `allocation`, `claims`, `estimation`,
`options`, `quadratic` and `scenarios` list in their own `__all__`.

    >>> from xlrisk.risk import Model, Student, linear_risk
    >>> model = Model.of([[0.0004, 0.0001], [0.0001, 0.0009]], Student(5))
    >>> print(linear_risk([1000, 500], model, [0.95, 0.99], "VaR").round(2))
    [42.03 70.18]
"""

from xlrisk.risk.laws import GED, GStudent, Law, Normal, Student
from xlrisk.risk.linear import linear_contributions, linear_marginals, linear_risk
from xlrisk.risk.model import Model
from xlrisk.risk.nearest_correlation import nearest_correlation
from xlrisk.risk.returns import ewma_covariance, price_returns

__all__ = [
    "GED",
    "GStudent",
    "Law",
    "Model",
    "Normal",
    "Student",
    "ewma_covariance",
    "linear_contributions",
    "linear_marginals",
    "linear_risk",
    "nearest_correlation",
    "price_returns",
]
