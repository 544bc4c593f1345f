"""The law of a quadratic loss under a mixture: its tail, its stop-loss and its quantiles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import scipy
from scipy import special

from xlrisk.risk.laws import Law, Normal
from xlrisk.risk.loss_mixture import DECIMAL_NOISE, EmptyGap
from xlrisk.risk.quadratic.exact.integrators import integrator
from xlrisk.risk.quadratic.exact.inversion import Integrand
from xlrisk.risk.quadratic.exact.quantile_search import TailPoint, find_quantile
from xlrisk.risk.quadratic.exact.terms import Terms
from xlrisk.risk.quadratic.forms import DiagonalForm
from xlrisk.risk.types import Floats

# P(L > x), the density and how fast the density falls.
TAIL = Integrand(lambda s, kernel: (kernel(0), kernel(1) * s, kernel(2) * s * s), positive=1)
# P(L > x) and E(L − x)⁺.
STOP_LOSS = Integrand(lambda s, kernel: (kernel(0), kernel(-1) / s), positive=2)

# Above this share, what a component leaves below a loss is worth computing as a tail of its own.
_NEARLY_ALL = 1 - 1e-4
# A chance this small is too near those that count as 0 to be compared with another.
_FAINT = 1e-250


@dataclass(eq=False)
class ComponentLoss:
    """The loss `form` under `law`, which holds with the chance `weight`."""

    weight: float
    form: DiagonalForm
    law: Law
    multiplicities: Floats | None = None
    sure: bool = field(init=False)

    def __post_init__(self) -> None:
        self.terms = Terms(self.form.linear, self.form.eigenvalues, self.multiplicities)
        self.sure = not self.terms.sd
        self.integrator = integrator(self.terms, Normal() if self.sure else self.law)

    @property
    def ceiling(self) -> float:
        """The most by which the loss can exceed the form's constant."""
        return 0.0 if self.sure else self.terms.ceiling * self.terms.size

    @property
    def floor(self) -> float:
        return 0.0 if self.sure else self.terms.floor * self.terms.size

    def tail(self, excess: float) -> Sequence[float]:
        """The rows of TAIL at the form's constant plus `excess`."""
        if self.sure:
            return float(excess < 0), 0.0, 0.0
        if excess <= self.floor:
            return 1.0, 0.0, 0.0
        values = self.integrator.integrate(excess, TAIL)
        return (0.0, 0.0, 0.0) if values is None else values.tolist()

    def stop_loss(self, excess: float) -> float:
        if self.sure:
            return max(-excess, 0.0)
        values = self.integrator.integrate(excess, STOP_LOSS)
        return 0.0 if values is None else float(values[1])

    def rough_quantile(self, tail: float) -> float:
        """The excess by Wilson and Hilferty's rule, as if the law were normal."""
        if self.sure:
            return 0.0
        mean, sd = self.terms.mean, self.terms.sd
        z, sixth = -float(special.ndtri(tail)), self.terms.third_moment / sd**3 / 6
        rise = z - sixth
        if sixth * rise < -0.8:  # at −1 the rule reaches its own ceiling or floor
            rise = -0.8 / sixth
        bend = sixth * rise
        return self.terms.size * (mean + sd * rise * (1 + bend + bend * bend / 3))

    def mirrored(self) -> "ComponentLoss":
        """The profit, whose upper tail is the loss's lower one."""
        form = DiagonalForm(-self.form.constant, -self.form.linear, -self.form.eigenvalues)
        return ComponentLoss(self.weight, form, self.law, self.multiplicities)


class LossLaw:
    """A mixture of component losses. Its methods measure a loss x from `origin`.

    That is the first component's constant, so a large theta costs a small risk no digits.
    """

    def __init__(self, parts: Sequence[ComponentLoss]) -> None:
        self.parts = parts
        self.origin = parts[0].form.constant
        self.offsets = [part.form.constant - self.origin for part in parts]
        self._pairs = list(zip(parts, self.offsets, strict=True))
        self._last: TailPoint | None = None

    def probe(self, x: float) -> TailPoint:
        tail = density = fall = 0.0
        for part, offset in self._pairs:
            values = part.tail(x - offset)
            tail += part.weight * values[0]
            density += part.weight * values[1]
            fall += part.weight * values[2]
        self._last = TailPoint(x, min(tail, 1.0), density, fall)
        return self._last

    def stop_loss(self, x: float) -> float:
        """E(L − x)⁺."""
        return sum(part.weight * part.stop_loss(x - offset) for part, offset in self._pairs)

    def shortfall(self, tail: float) -> float:
        """The ES: x + E(L − x)⁺/tail at the VaR x, where that sum is least."""
        x = self.threshold(tail)
        return x + self.stop_loss(x) / tail

    def quantile(self, tail: float) -> float:
        """The least x with P(L > x) <= tail."""
        x = self.threshold(tail)
        if len(self.parts) > 1 and not self.sure_weight(x):
            chances = [part.tail(x - offset)[0] for part, offset in self._pairs]
            settled = sum(
                p.weight for p, c in zip(self.parts, chances, strict=True) if c > _NEARLY_ALL
            )
            if abs(settled - tail) < (1 - _NEARLY_ALL) * tail:
                return _quantile_between_components(self, tail)
        return x

    def sure_weight(self, x: float) -> float:
        """P(L = x)."""
        return sum(part.weight for part, offset in self._pairs if part.sure and offset == x)

    def threshold(self, tail: float) -> float:
        """An x with the chance `tail` beyond it: the VaR, unless the density there is faint."""
        for part, offset in self._pairs:
            if part.sure:
                above = self.probe(offset).tail
                if above <= tail + DECIMAL_NOISE < above + self.sure_weight(offset):
                    return offset
        start = self._last
        if start is None or not 0.01 < start.tail / tail < 100:
            start = self.probe(self._rough_quantile(tail))
        ceiling = max(offset + part.ceiling for part, offset in self._pairs)
        size = max(part.terms.size * part.terms.sd for part in self.parts)
        return find_quantile(self.probe, tail, start, ceiling, size)

    def _rough_quantile(self, tail: float) -> float:
        return max(
            offset + part.rough_quantile(min(tail / part.weight, 0.5))
            for part, offset in self._pairs
            if part.weight * len(self.parts) >= tail
        )


def _quantile_between_components(law: LossLaw, tail: float) -> float:
    """The VaR when the level is the weight of the components above it, as for a 1% chance of a
    crash at 99%. Their lower tails then balance the others' upper ones, however small.
    """
    sides = [_TwoTails(part, offset) for part, offset in zip(law.parts, law.offsets, strict=True)]

    def surplus(x: float) -> float:
        whole = math.fsum([-tail, *(side.weight for side in sides if x < side.median)])
        small = sum(side.small_tail(x) for side in sides)
        # Where all tails vanish, the search goes on to the least such loss.
        return small + (whole if abs(whole) > DECIMAL_NOISE else 0.0) or -_FAINT

    low, high = min(side.median for side in sides), max(side.median for side in sides)
    resolution = 1e-15 * (high - low)
    x = scipy.optimize.brentq(surplus, low, high, xtol=resolution, rtol=1e-15, maxiter=500)
    if max(abs(side.small_tail(x)) for side in sides) >= _FAINT:
        return x
    # The tails are too faint to compare, which matters only if both sides have one.
    ceiling = max((side.ceiling for side in sides if side.median <= x), default=x)
    if math.isclose(x, ceiling, rel_tol=1e-12, abs_tol=10 * resolution):
        return ceiling
    floor = min((side.floor for side in sides if side.median > x), default=x)
    if x <= floor <= ceiling:
        return floor
    raise EmptyGap


class _TwoTails:
    """A component's two tails, each with its full relative accuracy."""

    def __init__(self, part: ComponentLoss, offset: float) -> None:
        self._loss, self._profit, self._offset = part, part.mirrored(), offset
        self.weight = part.weight
        self.floor, self.ceiling = offset + part.floor, offset + part.ceiling
        self.median = offset + LossLaw([replace(part, weight=1.0)]).quantile(0.5)

    def small_tail(self, x: float) -> float:
        """The weighted chance on the far side of x from the median; negative below it."""
        if x < self.median:
            return -self.weight * self._profit.tail(self._offset - x)[0]
        return self.weight * self._loss.tail(x - self._offset)[0]
