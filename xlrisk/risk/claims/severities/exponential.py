"""The exponential distribution."""

from dataclasses import dataclass
from typing import ClassVar

from xlrisk.risk.claims.severities.likelihood import Claims
from xlrisk.risk.claims.severities.pareto_type import ParetoType
from xlrisk.risk.parametric import Forms


@dataclass(frozen=True)
class Exponential(ParetoType):
    """Exponential(rate): P(X > x) = exp(−rate·x).

    >>> Exponential(0.25).moment()
    4.0
    """

    rate: float
    name = "exponential"
    synonyms: ClassVar = {"lambda": "rate", "scale": "mean", "theta": "mean"}

    @classmethod
    def forms(cls) -> Forms:
        return super().forms() | {("mean",): lambda mean: cls(1 / cls.checked("mean", mean))}

    @property
    def as_gpd(self) -> tuple[float, float, float]:
        return 0.0, 1 / self.rate, 0.0

    @classmethod
    def fit(cls, claims: Claims) -> "Exponential":
        return cls(len(claims.exact) / (claims.capped - claims.threshold).sum())
