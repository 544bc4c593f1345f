"""The interface on which every risk measure rests."""

import dataclasses
import math
from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.laws.marginal import (
    marginal_isf,
    marginal_partial_moment,
    marginal_pdf,
    marginal_sf,
)
from xlrisk.risk.types import Floats


@dataclasses.dataclass(frozen=True)
class Law(ABC):
    """A spherical distribution: Y = R·U in n dimensions, a radius times a uniform direction.

    A `Model` stretches and shifts it into the factor moves. Every linear risk rests on the marginal
    Y₁, through `sf`, `pdf`, `isf` and `partial_moment`. These take an array of any shape and the
    number of factors n, and return an array of the same shape.

    A subclass is a frozen dataclass that gives its radius. The marginal follows by integration,
    unless the subclass has a closed form. Its fields are its parameters, and `domain` holds the
    closed range of each.

    Examples
    --------
    >>> from xlrisk.risk import Law, Normal
    >>> law: Law = Normal()
    >>> var = law.isf(0.01, 1)
    >>> print(f"VaR {var:.4f}, ES {law.partial_moment(var, 1) / 0.01:.4f}")
    VaR 2.3263, ES 2.6652
    """

    name: ClassVar[str]
    domain: ClassVar[dict[str, tuple[float, float]]] = {}

    def __post_init__(self) -> None:
        for parameter, (least, most) in self.domain.items():
            value = getattr(self, parameter)
            if not least <= value <= most:
                raise InputError(
                    f"{parameter}: {value:g} is outside what the {self.name} distribution takes; "
                    f"give a positive number from {least:g} to {most:g}"
                )

    @property
    def parameters(self) -> tuple[float, ...]:
        return tuple(getattr(self, parameter) for parameter in self.domain)

    def __str__(self) -> str:
        listed = ", ".join(f"{value:g}" for value in self.parameters)
        return f"{self.name}({listed})" if listed else self.name

    @abstractmethod
    def radial_log_moment(self, order: float, n: int) -> float:
        """ln E[R^order]; infinite where the moment does not exist."""

    @abstractmethod
    def radial_tail(self, r: ArrayLike, n: int, order: float = 0) -> Floats:
        """E[R^order; R > r] for r >= 0, infinity included."""

    @abstractmethod
    def radial_head(self, r: ArrayLike, n: int, order: float = 0) -> Floats:
        """E[R^order; R <= r], with full relative accuracy where it is small."""

    @abstractmethod
    def radial_isf(self, p: ArrayLike, n: int) -> Floats:
        """The r with P(R > r) = p."""

    @abstractmethod
    def log_density(self, d2: ArrayLike, n: int) -> Floats:
        """The log density of Y at a point whose squared length is d2."""

    @abstractmethod
    def sample_radius(
        self, rng: np.random.Generator, size: int | tuple[int, ...], n: int
    ) -> Floats:
        """Independent draws of R."""

    def tail_index(self, n: int) -> float:
        """Moments exist below this order."""
        return math.inf

    def require_moment(self, order: float, n: int, purpose: str, mend: str = "") -> None:
        """Refuse `purpose`, such as "the ES", if it needs a moment that the law lacks."""
        if order >= self.tail_index(n):
            raise InputError(f"law: {purpose} does not exist under {self}{mend}")

    def radial_moment(self, order: float, n: int) -> float:
        return math.exp(self.radial_log_moment(order, n))

    def radial_log_pdf(self, r: ArrayLike, n: int) -> Floats:
        """The log density of R at r > 0."""
        r = np.asarray(r, dtype=float)
        with np.errstate(divide="ignore", over="ignore"):
            shell = (n - 1) * np.log(r) if n > 1 else 0.0
            return log_sphere_area(n) + shell + self.log_density(r * r, n)

    def variance(self, n: int) -> float:
        """The variance of Y₁: the covariance matrix over the scale matrix."""
        return self.radial_moment(2, n) / n

    def sample(self, rng: np.random.Generator, count: int, n: int) -> Floats:
        """`count` draws of Y, a row each."""
        draws = rng.standard_normal((count, n))
        lengths = np.sqrt(np.einsum("ij,ij->i", draws, draws))
        draws *= (self.sample_radius(rng, count, n) / lengths)[:, None]
        return draws

    def sf(self, z: ArrayLike, n: int) -> Floats:
        """P(Y₁ > z)."""
        return marginal_sf(self, z, n)

    def pdf(self, z: ArrayLike, n: int) -> Floats:
        """The density of Y₁."""
        return marginal_pdf(self, z, n)

    def partial_moment(self, z: ArrayLike, n: int) -> Floats:
        """E[Y₁; Y₁ > z]."""
        return marginal_partial_moment(self, z, n)

    def isf(self, p: ArrayLike, n: int) -> Floats:
        """The z with P(Y₁ > z) = p."""
        return marginal_isf(self, p, n)


def log_sphere_area(n: int) -> float:
    return math.log(2) + n / 2 * math.log(math.pi) - math.lgamma(n / 2)
