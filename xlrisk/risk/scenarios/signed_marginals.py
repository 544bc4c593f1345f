"""The marginals that are not claim sizes, since they may be negative: a price, a volume, a P&L."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.laws import Student
from xlrisk.risk.parametric import Forms, Parametric
from xlrisk.risk.types import Floats


@dataclass(frozen=True)
class NormalMarginal(Parametric):
    mean: float = 0.0
    sd: float = 1.0
    name = "normal"
    aliases = ("gaussian",)
    synonyms: ClassVar = {"mu": "mean", "location": "mean", "sigma": "sd", "scale": "sd"}
    of_any_sign = ("mean",)

    @classmethod
    def forms(cls) -> Forms:
        return cls.moment_forms(cls) | {(): cls}

    def quantile(self, below: Floats) -> Floats:
        return self.mean + self.sd * special.ndtri(below)

    def isf(self, above: Floats) -> Floats:
        return self.mean - self.sd * special.ndtri(above)


@dataclass(frozen=True)
class StudentMarginal(Parametric):
    dof: float
    location: float = 0.0
    scale: float = 1.0
    name = "student"
    aliases = ("t",)
    synonyms: ClassVar = {"nu": "dof", "mean": "location", "mu": "location", "sigma": "scale"}
    of_any_sign = ("location",)

    @classmethod
    def forms(cls) -> Forms:
        return super().forms() | {("dof",): cls, ("dof", "location", "sd"): cls.from_sd}

    @classmethod
    def from_sd(cls, dof: float, location: float, sd: float) -> "StudentMarginal":
        if not dof > 2:
            raise InputError(f"student has no sd at a dof of {dof:g}; give its scale instead")
        return cls(dof, location, cls.checked("sd", sd) * math.sqrt(1 - 2 / dof))

    def quantile(self, below: Floats) -> Floats:
        return self.location - self.scale * Student(self.dof).isf(below)

    def isf(self, above: Floats) -> Floats:
        return self.location + self.scale * Student(self.dof).isf(above)


class _Bounded(Parametric):
    minimum: float
    maximum: float
    of_any_sign = ("minimum", "mode", "maximum")

    def __post_init__(self) -> None:
        super().__post_init__()
        if sorted(self.parameters) != list(self.parameters) or self.minimum == self.maximum:
            raise InputError(
                f"{self} is out of order; give {', '.join(self.parameter_names())}, rising, with "
                "the maximum above the minimum"
            )

    def quantile(self, below: Floats) -> Floats:
        return self.minimum + self._width * self._share(below, self.parameters[1] - self.minimum)

    def isf(self, above: Floats) -> Floats:
        return self.maximum - self._width * self._share(above, self.maximum - self.parameters[1])

    @property
    def _width(self) -> float:
        return self.maximum - self.minimum

    def _share(self, chance: Floats, to_mode: float) -> Floats:
        """The share of the range, from one end, that has this chance."""
        return chance


@dataclass(frozen=True)
class Uniform(_Bounded):
    minimum: float
    maximum: float
    name = "uniform"


@dataclass(frozen=True)
class Triangular(_Bounded):
    minimum: float
    mode: float
    maximum: float
    name = "triangular"
    aliases = ("triangle", "triang")

    def _share(self, chance: Floats, to_mode: float) -> Floats:
        mode = to_mode / self._width
        rest = np.sqrt((1 - chance) * (1 - mode))
        beyond = (chance + mode * (1 - chance)) / (1 + rest)  # 1 − rest, with its digits
        return np.where(chance < mode, np.sqrt(chance * mode), beyond)


@dataclass(frozen=True)
class Pert(_Bounded):
    """The beta distribution whose mean is (minimum + 4·mode + maximum) / 6."""

    minimum: float
    mode: float
    maximum: float
    name = "pert"
    aliases = ("beta-pert",)

    def _share(self, chance: Floats, to_mode: float) -> Floats:
        lean = 4 * to_mode / self._width
        return special.betaincinv(1 + lean, 5 - lean, chance)


SIGNED_MARGINALS = {
    family.name: family for family in (NormalMarginal, StudentMarginal, Uniform, Triangular, Pert)
}
