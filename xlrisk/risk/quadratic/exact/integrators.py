"""Which laws have a transform to invert, and the inversion for each."""

import math
from typing import Protocol

from xlrisk.errors import InputError
from xlrisk.risk.laws import GED, GStudent, Law, Normal, Student
from xlrisk.risk.quadratic.exact.ged_precision import ged_precisions
from xlrisk.risk.quadratic.exact.inversion import (
    LOG_NEGLIGIBLE,
    Integrand,
    Inversion,
    NotConverged,
    total,
)
from xlrisk.risk.quadratic.exact.precision import GammaPrecision, UnitPrecision
from xlrisk.risk.quadratic.exact.terms import Terms
from xlrisk.risk.types import Floats

# A GED this close to shape 2 has the normal's quantiles to twelve digits.
_NORMAL_FROM_SHAPE = 2 - 1e-13
# How far the GED's two half rules may differ. Their sum has about the square of this error.
_HALF_RULE_ERROR = 3e-6
_MOST_FINENESS = 8
# The GED's rule leaves out chances of e^−depth, which must be e^−marginal of the tail or less.
_DEPTHS = (40.0, 70.0, 150.0, -LOG_NEGLIGIBLE)
_DEPTH_MARGIN = 28.0


class Integrator(Protocol):
    def integrate(self, loss: float, integrand: Integrand) -> Floats | None:
        """The integral of each row, or None if a loss above `loss` is as good as impossible."""


def has_transform(law: Law) -> bool:
    """Whether the law is one of the mixtures of normal laws that can be inverted exactly."""
    if isinstance(law, GStudent):
        return law.power == 1
    return isinstance(law, Normal | Student) or (isinstance(law, GED) and law.shape <= 2)


def integrator(terms: Terms, law: Law) -> Integrator:
    if not has_transform(law):
        raise InputError(f"law: {law} has no exact method; use the spherical-radial rule")
    if isinstance(law, Student | GStudent):
        return Inversion(terms, GammaPrecision(law.dof, terms.largest_eigenvalue > 0))
    if isinstance(law, GED) and law.shape < _NORMAL_FROM_SHAPE:
        return _GedInversion(terms, law.shape)
    return Inversion(terms, UnitPrecision())


class _GedInversion:
    """Averages over the GED's precision, on a rule made deeper and finer until it is enough."""

    def __init__(self, terms: Terms, shape: float) -> None:
        self._terms, self._shape = terms, shape
        self._rules: dict[tuple[float, int], list[Inversion]] = {}
        self._depth = _DEPTHS[0]

    def integrate(self, loss: float, integrand: Integrand) -> Floats | None:
        if loss >= self._terms.ceiling * self._terms.size:
            return None
        fineness = 1
        while fineness <= _MOST_FINENESS:
            depth = self._depth
            halves = [half.integrate(loss, integrand) for half in self._rule(fineness)]
            values = total(halves)
            needed = depth + 1 if values is None else _DEPTH_MARGIN - math.log(values[0])
            if needed > _DEPTHS[-1] == depth:
                return None
            # The next loss asked for is likely to be near this one, and to need the same depth.
            self._depth = next((d for d in _DEPTHS if d >= needed), _DEPTHS[-1])
            if values is None or needed > depth:
                continue
            even = 0.0 if halves[0] is None else halves[0][0]
            if abs(2 * even - values[0]) <= _HALF_RULE_ERROR * values[0]:
                return values
            fineness *= 2
        raise NotConverged

    def _rule(self, fineness: int) -> list[Inversion]:
        key = (self._depth, fineness)
        if key not in self._rules:
            halves = ged_precisions(self._shape, len(self._terms.eigenvalues), *key)
            # The stop-loss weights a node by 1/V.
            negligible = -self._depth + min(math.log(halves[0].values[0]), 0.0)
            negligible = max(negligible, LOG_NEGLIGIBLE)
            self._rules[key] = [Inversion(self._terms, half, negligible) for half in halves]
        return self._rules[key]
