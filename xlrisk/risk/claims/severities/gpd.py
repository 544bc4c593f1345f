"""The generalised Pareto distribution."""

from dataclasses import dataclass
from typing import ClassVar

from xlrisk.risk.claims.severities.pareto_type import ParetoType


@dataclass(frozen=True)
class GPD(ParetoType):
    """GPD(shape, scale, threshold): P(X > x) = (1 + shape·(x − threshold) / scale)^(−1 / shape).

    A shape of 0 is the exponential from the threshold on, and a negative one has a largest claim.

    >>> GPD(-0.5, 4, 10).support
    (10.0, 18.0)
    """

    shape: float
    scale: float
    threshold: float
    name = "gpd"
    aliases = ("generalised pareto", "generalized pareto")
    synonyms: ClassVar = {
        "xi": "shape",
        "sigma": "scale",
        "beta": "scale",
        "u": "threshold",
        "mu": "threshold",
        "location": "threshold",
        "minimum": "threshold",
    }
    of_any_sign = ("shape",)
    may_be_zero = ("threshold",)

    @property
    def as_gpd(self) -> tuple[float, float, float]:
        return self.shape, self.scale, self.threshold
