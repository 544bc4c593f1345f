"""The single-parameter Pareto distribution, which starts at a minimum."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from xlrisk.risk.claims.severities.likelihood import Claims, NoFit
from xlrisk.risk.claims.severities.pareto_type import ParetoType


@dataclass(frozen=True)
class Pareto1(ParetoType):
    """Pareto1(shape, minimum): P(X > x) = (minimum / x)^shape from the minimum on.

    >>> Pareto1(2, 10).moment()
    20.0
    """

    shape: float
    minimum: float
    name = "pareto1"
    starts_at_threshold = True
    aliases = ("pareto I", "single-parameter pareto")
    synonyms: ClassVar = {
        "alpha": "shape",
        "threshold": "minimum",
        "scale": "minimum",
        "theta": "minimum",
    }

    @property
    def as_gpd(self) -> tuple[float, float, float]:
        return 1 / self.shape, self.minimum / self.shape, self.minimum

    @classmethod
    def fit(cls, claims: Claims) -> "Pareto1":
        start = claims.threshold
        if not start:
            raise NoFit(cls.name, "it starts at the threshold", "give a threshold above 0")
        return cls(len(claims.exact) / np.log(claims.capped / start).sum(), start)
