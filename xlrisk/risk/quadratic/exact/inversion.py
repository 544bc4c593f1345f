"""Inverting the transform of a quadratic loss on a contour through its saddle point.

P(L > x) = (1/2πi) ∫ exp(D(s))·E[exp(V·(Q(s) − sx))] ds/s, and other figures differ by a factor
under the integral. Every sum is checked before it is believed.
"""

import enum
import math
import operator
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from xlrisk.errors import InputError
from xlrisk.risk.quadratic.exact import contour
from xlrisk.risk.quadratic.exact.contour import Complexes
from xlrisk.risk.quadratic.exact.precision import Kernel, Precision
from xlrisk.risk.quadratic.exact.terms import Terms, Tilt
from xlrisk.risk.types import Floats

# Chances below e^this, about 1e-282, count as 0.
LOG_NEGLIGIBLE = -650.0
# Allowed for the rule with twice the step. The rule itself has about the square of this error.
_COARSE_ERROR = 3e-6
# Shares of the sum: of the terms that the step cannot resolve, and of the term at which it ends.
_MOST_UNRESOLVED = 3e-11
_LAST_TERM = 1e-14
# How many times the terms may exceed their sum: if there is another way to try, and if not.
_MILD_CANCELLATION = 300.0
_MOST_CANCELLATION = 1e5
# Terms this many times the first show a contour that bends to the wrong side.
_MOST_GROWTH = 1e7
_MOST_PRECISION_VARIANCE = 4.0
_HALVINGS = 4
# The square of e^this is still a floating-point number.
_MOST_LOG = 340.0
_MOST_NODES = 8192
_SADDLE_STEPS = 200


class NotConverged(InputError):
    def __init__(self) -> None:
        super().__init__(
            "the exact method did not converge for these inputs, so no figure is given; "
            "check their units, or try a less extreme level or distribution"
        )


class Integrand(NamedTuple):
    """`rows(s, kernel)` gives functions to integrate against ds/s; the first is `kernel(0)`.

    The first `positive` must converge against their values, and the next `signed`, which may
    come to 0, against the size of their terms. Any others only steer a search.
    """

    rows: Callable[[Complexes, Kernel], Sequence[Complexes]]
    positive: int
    signed: int = 0


class _Fault(enum.Enum):
    SHORT = "the terms have not died out"
    COARSE = "the step is too long"
    WILD = "the terms grow or cancel"


class _Contour:
    """What is known along one contour whatever x is, so that a search for x can reuse it."""

    def __init__(self, tilt: Tilt, width: float, path: contour.Path, size: float) -> None:
        self.tilt, self.z = tilt, width * path.nodes
        s = tilt.s + self.z
        self.s, self.weights = s / size, path.weights * width / s
        self.d, self.q = tilt.along(self.z)


class Inversion:
    """Integrals for the terms under one law of the precision, at losses in the terms' money."""

    def __init__(
        self, terms: Terms, precision: Precision, log_negligible: float = LOG_NEGLIGIBLE
    ) -> None:
        self._terms, self._precision, self._log_negligible = terms, precision, log_negligible
        self._contour: _Contour | None = None
        self._divisible = bool(precision.halves())
        self._parts: list[Inversion] = []
        # Many terms add up to nearly a Gaussian integrand, which dies out sooner.
        self._length = 64 if len(terms.eigenvalues) < 100 else 28

    def integrate(self, loss: float, integrand: Integrand) -> Floats | None:
        """The integral of each row, or None if a loss above `loss` is as good as impossible."""
        x = loss / self._terms.size
        if x >= self._terms.ceiling:
            return None
        if not self._parts:
            try:
                return self._integrate_whole(x, integrand)
            except NotConverged:
                if not self._divisible:
                    raise
                halves = self._precision.halves()
                self._parts = [Inversion(self._terms, h, self._log_negligible) for h in halves]
        return total([part.integrate(loss, integrand) for part in self._parts])

    def _integrate_whole(self, x: float, integrand: Integrand) -> Floats | None:
        if self._precision.is_too_wide:
            raise NotConverged
        if self._contour is not None:
            result = self._sum(self._contour, x, integrand, _MILD_CANCELLATION)
            if not isinstance(result, _Fault):
                return result
        saddle = self._saddle(x)
        if saddle is None:
            return None
        tilt, width = saddle
        exponent = tilt.exponent(x)
        _, mean, variance = self._precision.cumulants(exponent)
        if self._divisible and exponent > 0 and variance > _MOST_PRECISION_VARIANCE:
            # The largest precisions hold the saddle far from where the others need it.
            raise NotConverged
        angle = math.copysign(contour.ANGLE, tilt.drift(x, mean, variance))
        angles = [angle, -angle]
        for halving in (1, 2) if self._divisible else range(_HALVINGS + 1):
            for angle in tuple(angles):
                result = self._follow(tilt, width, angle, 2**halving, x, integrand)
                if not isinstance(result, _Fault):
                    return result
                if result is not _Fault.COARSE:
                    # Terms that differ on the side they want still agree near the vertical.
                    angles[angles.index(angle)] = angle / 2
        raise NotConverged

    def _follow(
        self, tilt: Tilt, width: float, angle: float, fineness: int, x: float, integrand: Integrand
    ) -> Floats | _Fault:
        """Sum along a contour, lengthening it until the terms have died out."""
        step, count = contour.STEP / fineness, fineness * self._length
        cancellation = _MILD_CANCELLATION if self._divisible else _MOST_CANCELLATION
        while count <= _MOST_NODES and count * step <= _MOST_LOG:
            self._contour = _Contour(
                tilt, width, contour.path(angle, step, count), self._terms.size
            )
            result = self._sum(self._contour, x, integrand, cancellation)
            if not isinstance(result, _Fault):
                self._length = min(count // fineness, _MOST_NODES >> _HALVINGS)
            if result is not _Fault.SHORT:
                return result
            count *= 2
        return _Fault.SHORT

    def _sum(
        self, path: _Contour, x: float, integrand: Integrand, cancellation: float
    ) -> Floats | _Fault:
        """The integrals along one contour, or why they cannot be trusted."""
        tilt, positive = path.tilt, integrand.positive
        exponent = tilt.exponent(x)
        if self._precision.cumulants(exponent)[0] == math.inf:
            return _Fault.WILD
        kernel, logs = self._precision.kernel(path.d, path.q - tilt.excess(x) * path.z + exponent)
        terms = np.array(integrand.rows(path.s, kernel)) * path.weights
        sizes = np.abs(terms[: positive + integrand.signed])
        masses = sizes.cumsum(axis=1)
        # Stop at the first dead node: past it the terms may grow again, which a contour that
        # turned there would avoid.
        small = sizes <= _LAST_TERM * masses
        dead = small[0] if len(small) == 1 else small.all(axis=0)
        end = int(dead.argmax())
        if not masses[0, end or -1] < _MOST_GROWTH * sizes[0, 0]:
            return _Fault.WILD
        if not end:
            return _Fault.WILD if dead[0] else _Fault.SHORT
        values, alternating = contour.sums(terms[:, :end])
        # Python's floats are faster than numpy for the usual one or two rows.
        totals = [mass or math.inf for mass in masses[:, end].tolist()]
        share = min(map(operator.truediv, values[:positive].tolist(), totals))
        pairs = zip(alternating.tolist(), totals, strict=False)
        error = max(math.hypot(*sums) / mass for sums, mass in pairs)
        if not share * cancellation > 1:
            return _Fault.COARSE if error > _COARSE_ERROR else _Fault.WILD
        if not error <= _COARSE_ERROR * share:
            return _Fault.COARSE
        aliased = contour.unresolved(logs[..., :end], path.weights[:end])
        return values if aliased <= _MOST_UNRESOLVED * values[0] else _Fault.COARSE

    def _saddle(self, x: float) -> tuple[Tilt, float] | None:
        """Near where the tail's integrand is least on the real axis: the tilt and the contour's
        width. None if Chernoff's bound shows a negligible tail.

        The search is Newton's in y, with s = 1/(largest λ + e^−y), inside a bracket.
        """
        terms, top = self._terms, self._terms.largest_eigenvalue
        y = self._start(x)
        low, high, stride = -math.inf, math.inf, 0.0
        for _ in range(_SADDLE_STEPS):
            y = min(max(y, -_MOST_LOG), _MOST_LOG)
            s = 1 / (top + math.exp(-y))
            tilt = Tilt(terms, s)
            log_moment, mean, variance = self._precision.cumulants(tilt.exponent(x))
            if tilt.d + log_moment < self._log_negligible:
                return None
            # The derivatives of the integrand's logarithm, times s and s².
            pull = mean * s * tilt.excess(x)
            slope = s * tilt.d_slope - pull - 1
            curvature = s * s * (tilt.d_curvature + mean * tilt.q_curvature)
            curvature += variance * pull * pull + 1
            step = -slope / curvature / (math.exp(-y) * s)
            if not math.isfinite(curvature + step):
                step = -2.0
            elif slope * slope < 0.25 * curvature:
                # Within half a width of the saddle. The contour's own width must also keep
                # it clear of the pole at 0 and of the first branch point.
                reach = min(s, 1 / float(tilt.eigenvalues[-1])) if top else s
                return tilt, min(3.3 * s / math.sqrt(curvature), 1.25 * reach)
            low, high = (y, high) if step > 0 else (low, y)
            if math.isinf(high - low):
                stride = min(max(abs(step), 1.5 * stride), max(2.0, 2 * stride))
                y += math.copysign(stride, step)
            elif low < y + step < high and abs(step) < stride / 2:
                y, stride = y + step, abs(step)
            else:
                y, stride = (low + high) / 2, high - low
        raise NotConverged

    def _start(self, x: float) -> float:
        """The y of the last saddle, or else that of a normal law with the same two moments."""
        if self._contour is not None:
            s = self._contour.tilt.s
            return math.log(s / (1 - s * self._terms.largest_eigenvalue))
        mean, sd = self._terms.mean, self._terms.sd
        return math.asinh((x - mean) / sd / 2) - math.log(sd)


def total(integrals: Sequence[Floats | None]) -> Floats | None:
    """The sum of those that are not negligible."""
    present = [values for values in integrals if values is not None]
    return sum(present[1:], present[0]) if present else None
