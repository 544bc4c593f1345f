"""The marginal distributions that a copula joins."""

from typing import Any

import numpy as np

from xlrisk.risk.checks import check_keyword
from xlrisk.risk.claims.severities import SEVERITIES
from xlrisk.risk.cost.simulation import quantile_seconds
from xlrisk.risk.parametric import Parametric, refusals_at
from xlrisk.risk.scenarios.signed_marginals import SIGNED_MARGINALS
from xlrisk.risk.types import Floats

MARGINALS: dict[str, type[Parametric]] = {**SIGNED_MARGINALS, **dict(sorted(SEVERITIES.items()))}


class Margin:
    """A marginal distribution by name, with its parameters in this order:

    normal (mean, sd); student (dof, location, scale); uniform (minimum, maximum); triangular and
    pert (minimum, mode, maximum); and each severity of `xlrisk.risk.claims`, such as lognormal
    (mu, sigma), gamma (shape, rate), exponential (rate) and pareto (shape, scale), which starts at
    0. A normal or Student without its last two parameters is the standard one.

    Examples
    --------
    >>> print(Margin("pareto", 2, 100).quantile(np.array([0.75]), np.array([0.25])).round(9))
    [100.]
    """

    def __init__(self, name: str, *parameters: float) -> None:
        check_keyword("margins", name, tuple(MARGINALS))
        family = MARGINALS[name]
        with refusals_at("margins"):
            family.check_parameter_count(len(parameters))
            self._distribution: Any = family(*parameters)
        self.name, self.parameters = name, self._distribution.parameters

    @classmethod
    def of(cls, distribution: Parametric) -> "Margin":
        """From a severity, such as a fitted one."""
        return cls(distribution.name, *distribution.parameters)

    @property
    def seconds_per_draw(self) -> float:
        return quantile_seconds(self.name)

    def quantile(self, below: Floats, above: Floats) -> Floats:
        """The values with these chances below and above them, which sum to 1."""
        below, above = np.asarray(below), np.asarray(above)
        upper, values = above < below, np.empty(below.shape)
        with refusals_at("margins"):
            values[upper] = self._distribution.isf(above[upper])
            values[~upper] = self._distribution.quantile(below[~upper])
        return values
