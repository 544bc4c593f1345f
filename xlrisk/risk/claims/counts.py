"""The distributions of a year's number of claims."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from xlrisk.errors import InputError
from xlrisk.risk.parametric import Forms, Parametric

Numbers = NDArray[Any]  # real or complex

# Stands for a base of exactly 0, so that P and P'/P still multiply to P'.
_TINY = 1e-150


class Frequency(Parametric, ABC):
    """A count N, with its `mean`, its `variance` and its generating function P(z) = E z^N.

    The functions of z take w = z − 1, real or complex, since they must keep their digits near 1.

    >>> print(np.exp(Binomial(2, 0.5).log_pgf(np.array(-1.0))).round(9))  # P(N = 0)
    0.25
    """

    mean: float
    variance: float

    @property
    def largest(self) -> float:
        """The most claims that a year can have."""
        return math.inf if self.mean else 0.0

    @abstractmethod
    def log_pgf(self, w: Numbers) -> Numbers:
        """ln P(1 + w)."""

    @abstractmethod
    def log_pgf_slope(self, w: Numbers) -> Numbers:
        """P'/P at 1 + w."""

    @abstractmethod
    def thinned(self, chance: float) -> "Frequency":
        """The count of the claims that are kept, each with this chance."""

    @abstractmethod
    def sample(self, count: int, generator: np.random.Generator) -> NDArray[np.int64]:
        """The counts of `count` years."""


@dataclass(frozen=True)
class Poisson(Frequency):
    """Poisson(mean): P(z) = exp(mean·(z − 1)).

    >>> print(Poisson(4).thinned(0.25))
    poisson(1)
    """

    mean: float
    name = "poisson"
    synonyms: ClassVar = {"lambda": "mean", "rate": "mean"}
    may_be_zero = ("mean",)

    @property
    def variance(self) -> float:  # type: ignore[override]
        return self.mean

    def log_pgf(self, w: Numbers) -> Numbers:
        return self.mean * w

    def log_pgf_slope(self, w: Numbers) -> Numbers:
        return np.full(np.shape(w), self.mean)

    def thinned(self, chance: float) -> Frequency:
        return Poisson(self.mean * chance)

    def sample(self, count: int, generator: np.random.Generator) -> NDArray[np.int64]:
        return generator.poisson(self.mean, count)


@dataclass(frozen=True)
class NegativeBinomial(Frequency):
    """NegativeBinomial(mean, variance): P(z) = (1 − β(z − 1))^(−mean/β), β = variance/mean − 1.

    With a variance equal to its mean it is the Poisson.

    >>> print(NegativeBinomial(4, 12).thinned(0.5))
    negbin(2, 4)
    """

    mean: float
    variance: float
    name = "negbin"
    aliases = ("negative binomial", "negbinomial", "negbinom")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.variance < self.mean:
            raise InputError(
                f"the variance of negbin, {self.variance:g}, is below its mean, {self.mean:g}; "
                "write negbin(mean, variance) with a larger variance, or use poisson or binomial"
            )

    @classmethod
    def forms(cls) -> Forms:
        exact = super().forms()  # first, and not by way of a square root
        return exact | cls.moment_forms(lambda mean, sd: cls(mean, sd * sd)) | exact

    @property
    def overdispersion(self) -> float:
        """β."""
        return (self.variance - self.mean) / self.mean

    def log_pgf(self, w: Numbers) -> Numbers:
        beta = self.overdispersion
        return -self.mean / beta * log1p(-beta * w) if beta else self.mean * w

    def log_pgf_slope(self, w: Numbers) -> Numbers:
        return self.mean / (1 - self.overdispersion * w)

    def thinned(self, chance: float) -> Frequency:
        mean = self.mean * chance
        variance = mean * (1 + chance * self.overdispersion)
        return NegativeBinomial(mean, variance) if mean else Poisson(0)

    def sample(self, count: int, generator: np.random.Generator) -> NDArray[np.int64]:
        beta = self.overdispersion
        means = generator.gamma(self.mean / beta, beta, count) if beta else self.mean
        return generator.poisson(means, count)


class _Trials(Frequency):
    """n risks, each of which has one claim with the chance p."""

    n: float
    p: float
    may_be_zero = ("n", "p")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.n != int(self.n):
            raise InputError(f"the n of {self.name} is {self.n:.15g}; give a whole number")
        if self.p > 1:
            raise InputError(f"the p of {self.name} is {self.p:g}; give a probability from 0 to 1")

    @property
    def mean(self) -> float:  # type: ignore[override]
        return self.n * self.p

    @property
    def variance(self) -> float:  # type: ignore[override]
        return self.mean * (1 - self.p)

    @property
    def largest(self) -> float:
        return self.n if self.p else 0.0

    def log_pgf(self, w: Numbers) -> Numbers:
        return self.n * log1p(self.p * w)

    def log_pgf_slope(self, w: Numbers) -> Numbers:
        return self.mean / _base(self.p * w)

    def thinned(self, chance: float) -> Frequency:
        return Binomial(self.n, self.p * chance)

    def sample(self, count: int, generator: np.random.Generator) -> NDArray[np.int64]:
        return generator.binomial(int(self.n), self.p, count)


@dataclass(frozen=True)
class Binomial(_Trials):
    """Binomial(n, p): P(z) = (1 + p(z − 1))^n.

    >>> Binomial(400, 0.25).variance
    75.0
    """

    n: float
    p: float
    name = "binomial"
    synonyms: ClassVar = {"size": "n", "trials": "n", "prob": "p", "probability": "p"}


@dataclass(frozen=True)
class Fixed(_Trials):
    """Fixed(n): exactly n claims. With Fixed(1) the severity is the year's loss.

    >>> Fixed(3).mean
    3.0
    """

    n: float
    p = 1.0
    name = "fixed"


FREQUENCIES: dict[str, type[Frequency]] = {
    family.name: family for family in (Poisson, NegativeBinomial, Binomial, Fixed)
}


def log1p(w: Numbers) -> Numbers:
    """ln(1 + w). numpy's own loses the digits of a small complex w."""
    base = _base(w)
    x, y = np.real(w), np.imag(w)
    square = base.real**2 + y * y
    near_one = np.log1p(np.maximum(x * (2 + x) + y * y, -0.75))
    log_size = 0.5 * np.where(square > 0.5, near_one, np.log(square))
    return log_size + 1j * np.arctan2(y, base.real) if np.iscomplexobj(w) else log_size


def _base(w: Numbers) -> Numbers:
    # Any other real part of 1 + w is too large for the addition to change it.
    return np.asarray(1 + w) + _TINY
