"""The single-parameter Pareto distribution, which starts at a minimum."""

from dataclasses import dataclass
from typing import ClassVar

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
