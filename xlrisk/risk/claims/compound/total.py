"""The year's total, and the choice of a contour on which to read it."""

import math

from xlrisk.risk.claims.compound.contour import Contour
from xlrisk.risk.claims.compound.factors import TINY
from xlrisk.risk.claims.compound.spectrum import (
    ABOVE,
    CHANCE,
    STOP_LOSS,
    Spectrum,
    whole_spectrum,
)
from xlrisk.risk.claims.compound.term import MOST_FREQUENCIES, Need, Query, Reading, Term
from xlrisk.risk.claims.compound.tilting import tilted
from xlrisk.risk.types import Floats

# Amounts this close, relatively, are one amount that was summed in different orders.
SAME = 1e-12
_FEW_FREQUENCIES = 2**14


class Total(Term):
    """The product of all the factors. Its rows measure what lies above the amount."""

    def read(self, amount: float, need: Need, cap: float = 0.0) -> Reading:
        """At a positive amount. The reading's errors say whether the need could be met.

        The rows STOP_LOSS and ABOVE are for payments capped at `cap`, which must be at least three
        times the amount. Without one they are of no use.
        """
        if amount >= self.largest * (1 - SAME):
            return Reading(self._zeros, self._zeros, (self.largest,))
        damped = Contour.damped(amount)
        reading = self._along(damped, amount, need, cap, _FEW_FREQUENCIES)
        if reading.meets(need):
            return reading
        tilt, bound = tilted(self.factors, amount)
        if bound < TINY:
            return Reading(self._zeros, self._zeros)
        readings = []
        for contour in [tilt, damped] if tilt and tilt.period < amount else [damped, tilt]:
            if contour:
                readings.append(self._along(contour, amount, need, cap, MOST_FREQUENCIES))
                if readings[-1].meets(need):
                    return readings[-1]
        return min(readings, key=lambda reading: reading.errors[CHANCE])

    @property
    def largest(self) -> float:
        return sum(f.frequency.largest * f.payment.largest for f in self.factors if f.frequency)

    def chance_of_a_loss(self) -> float:
        logs = (factor.logs(factor.payment.at_origin().fall)[0][0].real for factor in self.factors)
        return -math.expm1(sum(logs))

    def _along(self, contour: Contour, amount: float, need: Need, cap: float, most: int) -> Reading:
        known = self.mean_between(contour.end, cap)
        return self._refined(contour, Query(amount, need, known, SAME * amount), most)

    def _spectrum(self, contour: Contour) -> Spectrum:
        return whole_spectrum(self.factors, contour, self.lines, self.workspace)

    def mean_between(self, end: float, cap: float) -> Floats:
        """What the payments' parts from `end` to `cap` add: each puts the total over the amount."""
        rows = self._zeros.copy()
        for count, payment, _ in self.factors:
            assert count
            for line, weight, piece in payment.members:
                mean = count.mean * weight * piece.area(end, cap)
                rows[STOP_LOSS] += mean
                if self.lines:
                    rows[ABOVE][line] += mean
        return rows
