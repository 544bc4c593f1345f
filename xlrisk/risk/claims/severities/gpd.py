"""The generalised Pareto distribution."""

from dataclasses import dataclass
from typing import ClassVar

from xlrisk.risk.claims.severities.likelihood import Claims, NoFit
from xlrisk.risk.claims.severities.pareto_profile import LEAST_BEND, ParetoProfile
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
    starts_at_threshold = True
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

    @classmethod
    def fit(cls, claims: Claims) -> "GPD":
        """The best local maximum, since the likelihood is unbounded below a shape of −1."""
        profile = ParetoProfile(claims)
        bend = profile.best_summit(LEAST_BEND, profile.most_bend)
        if bend is None:
            limit = "a uniform distribution"
            if profile.slope(profile.most_bend) > 0:
                limit = "a spike at the threshold"
            raise NoFit(cls.name, f"the likelihood has no maximum, and tends to {limit}")
        return cls(*profile.shape_and_scale(bend), claims.threshold)
