"""The actuaries' Pareto distribution, which starts at 0."""

import math
from dataclasses import dataclass
from typing import ClassVar

from xlrisk.errors import InputError
from xlrisk.risk.claims.severities.likelihood import Claims, NoFit
from xlrisk.risk.claims.severities.pareto_profile import ParetoProfile
from xlrisk.risk.claims.severities.pareto_type import ParetoType
from xlrisk.risk.parametric import Forms


@dataclass(frozen=True)
class Pareto(ParetoType):
    """Pareto(shape, scale), also called Lomax: P(X > x) = (scale / (scale + x))^shape.

    >>> print(Pareto.from_moments(mean=15, sd=45))
    pareto(2.25, 18.75)
    """

    shape: float
    scale: float
    name = "pareto"
    aliases = ("lomax",)
    synonyms: ClassVar = {"alpha": "shape", "theta": "scale", "lambda": "scale"}

    @classmethod
    def forms(cls) -> Forms:
        return super().forms() | cls.moment_forms(cls.from_moments)

    @classmethod
    def from_moments(cls, mean: float, sd: float) -> "Pareto":
        cv = sd / mean
        if cv <= 1:
            raise InputError(
                f"the cv of pareto is {cv:g}, but a Pareto's sd is always above its mean; "
                "give a cv above 1, or use a gamma or a lognormal"
            )
        shape = 2 + 2 / ((cv - 1) * (cv + 1))
        return cls(shape, mean * (shape - 1))

    @property
    def as_gpd(self) -> tuple[float, float, float]:
        return 1 / self.shape, self.scale / self.shape, 0.0

    @classmethod
    def fit(cls, claims: Claims) -> "Pareto":
        """The excesses over the threshold are Pareto too, with the scale raised by it."""
        profile, threshold = ParetoProfile(claims), claims.threshold
        ends = {0.0: "exponential"}
        if threshold:
            ends[math.log1p(profile.unit / threshold)] = "pareto1"
        summit = profile.best_summit(0.0, max(ends) or profile.most_bend)
        bend = max([*ends, summit or 0.0], key=lambda bend: profile.at(bend)[1])
        if bend in ends:
            raise NoFit.tends_to(cls.name, ends[bend])
        xi, sigma = profile.shape_and_scale(bend)
        return cls(1 / xi, sigma / xi - threshold)
