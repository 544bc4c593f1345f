"""Reading a total's distribution at one amount, as closely as the caller needs."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from xlrisk.risk.claims.compound.contour import FIRST_SIZE, Contour
from xlrisk.risk.claims.compound.corners import Corners
from xlrisk.risk.claims.compound.factors import TINY, Factor
from xlrisk.risk.claims.compound.ripples import Ripples
from xlrisk.risk.claims.compound.spectrum import (
    ABOVE,
    CHANCE,
    DENSITY,
    STOP_LOSS,
    Spectrum,
    row_units,
    term_at_origin,
    term_spectrum,
    whole_spectrum,
)
from xlrisk.risk.claims.compound.tilting import tilted
from xlrisk.risk.claims.compound.workspace import Workspace
from xlrisk.risk.cost.claims import inversion_seconds
from xlrisk.risk.types import Floats

_T = TypeVar("_T")
# From the rows' values to the errors that they may have.
Need: TypeAlias = Callable[[Floats], Floats]

# Amounts this close, relatively, are one amount that was summed in different orders.
SAME = 1e-12
_MOST_FREQUENCIES, _MOST_POINTS = 800_000, 4_000_000
_MOST_CORNERS = 400


class Reading(NamedTuple):
    """The rows of `spectrum` at an amount, their errors, and the corners found close by."""

    values: Floats
    errors: Floats
    corners: tuple[float, ...] = ()

    def meets(self, need: Need) -> bool:
        return bool((self.errors <= need(self.values)).all())


class Term:
    """A product of factors, with parts for so many `lines` (or none)."""

    def __init__(self, factors: Sequence[Factor], lines: int, workspace: Workspace) -> None:
        self.factors, self.lines, self.workspace = tuple(factors), lines, workspace
        self._rows = 3 + 2 * lines

    def read_near_start(self, amount: float, allowed: Floats, same: float) -> Reading:
        nothing = np.zeros(self._rows)
        if amount <= same:
            return Reading(
                nothing if amount < -same else term_at_origin(self.factors, self.lines), nothing
            )
        return self._refined(Contour.damped(amount), amount, lambda _: allowed, nothing, same)

    def _spectrum(self, contour: Contour) -> Spectrum:
        return term_spectrum(self.factors, contour, self.lines, self.workspace)

    def _refined(
        self, contour: Contour, amount: float, need: Need, known: Floats, same: float
    ) -> Reading:
        """On ever finer contours, until the need is met or only rounding is left.

        `known` is added to the values.
        """
        reading = Reading(known, np.full(self._rows, np.inf))
        largest = min(_MOST_FREQUENCIES, _MOST_POINTS // (1 + self.lines + len(self.factors) / 2))
        while contour.size <= largest:
            spectrum = self._kept(contour, "whole", self._spectrum, contour)
            finer, settled = self._invert(spectrum, contour, amount, need, known)
            if not settled and contour.size > FIRST_SIZE:
                guess = reading if reading.corners else finer
                without = self._without_corners(spectrum, contour, amount, need, known, same, guess)
                finer, settled = without or (finer, False)
            if self._hides_ripples(contour, amount, need(finer.values)) if settled else False:
                finer, settled = reading._replace(errors=np.full(self._rows, np.inf)), False
            if settled:
                return finer
            reading, contour = finer, contour.finer()
        return reading._replace(errors=np.full(self._rows, np.inf))

    def _invert(
        self, spectrum: Spectrum, contour: Contour, amount: float, need: Need, known: Floats
    ) -> tuple[Reading, bool]:
        """The reading, and whether a finer contour would be of no use."""
        self.workspace.spend(inversion_seconds(self._rows, contour.size))
        values, roughness = contour.invert(spectrum.rows, amount)
        values, noise = values + known, spectrum.noise * contour.gain(amount)
        settled = (roughness <= np.maximum(need(values) / 2, 2 * noise)).all()
        return Reading(values, roughness + noise), bool(settled)

    def _without_corners(
        self,
        spectrum: Spectrum,
        contour: Contour,
        amount: float,
        need: Need,
        known: Floats,
        same: float,
        guess: Reading,
    ) -> tuple[Reading, bool] | None:
        """The smooth rest on this contour, plus each term that starts close by on its own."""
        if contour.reach > amount / 3 or contour.reach * contour.damping < -3:
            return None
        size = max(abs(spectrum.rows[DENSITY, 0]), TINY)
        floor = math.log(1e-17 * size) - contour.damping * contour.centre
        corners = self._kept(
            contour, "corners", Corners, self.factors, contour, floor, self.workspace
        )
        allowed = np.maximum(need(guess.values), spectrum.noise * contour.gain(amount))
        near = corners.near(amount, self._as_chance(allowed, contour, amount) / 200)
        if not 0 < len(near) <= min(contour.size // 32, _MOST_CORNERS):
            return None
        terms = [(corners.starts[k], corners.factors(k)) for k in near]
        rest = self._kept(contour, (corners, *near), self._rest, spectrum, contour, terms)
        smooth, settled = self._invert(rest, contour, amount, lambda _: allowed, known)
        if not settled:
            return None
        for _ in range(3):
            each = allowed / (4 * len(terms))
            readings = [
                Term(factors, self.lines, self.workspace).read_near_start(
                    amount - start, each, same
                )
                for start, factors in terms
            ]
            values = smooth.values + sum(reading.values for reading in readings)
            errors = sum((reading.errors for reading in readings), np.zeros(self._rows))
            needed = need(values)
            if ((errors <= needed / 4) | (needed > allowed / 2)).all():
                break
            allowed = np.minimum(allowed, needed)
        found = {
            float(start + inner)
            for (start, _), reading in zip(terms, readings, strict=True)
            for inner in (0, *reading.corners)
        }
        floor_now = 3 * rest.noise * contour.gain(amount)
        settled = (
            smooth.errors <= np.maximum(needed * 0.75, floor_now)
        ).all() and errors.max() < np.inf
        return Reading(values, smooth.errors + errors, tuple(found)), bool(settled)

    def _rest(
        self, spectrum: Spectrum, contour: Contour, terms: list[tuple[float, list[Factor]]]
    ) -> Spectrum:
        local = contour.local()
        for start, factors in terms:
            self.workspace.spend(inversion_seconds(self._rows, contour.size) * (2 + len(factors)))
            spectrum = spectrum.less(
                term_spectrum(factors, local, self.lines, self.workspace, start)
            )
        return spectrum

    def _hides_ripples(self, contour: Contour, amount: float, allowed: Floats) -> bool:
        end = contour.end
        ripples = self.workspace.kept(
            (self.factors, end), 0, lambda: Ripples(self.factors, contour.centre or end / 3, end)
        )
        return ripples.hidden_from(contour, self._as_chance(allowed, contour, amount))

    def _as_chance(self, allowed: Floats, contour: Contour, amount: float) -> float:
        return float((allowed / row_units(amount, contour.top_frequency / 2, self.lines)).min())

    def _kept(
        self, contour: Contour, what: object, compute: Callable[..., _T], *args: object
    ) -> _T:
        key = self.factors, self.lines, contour, what
        return self.workspace.kept(key, contour.size * self._rows, lambda: compute(*args))


class Total(Term):
    """The year's total."""

    def read(self, amount: float, need: Need, cap: float = 0.0) -> Reading:
        """At a positive amount. The reading's errors say whether the need could be met.

        The rows STOP_LOSS and ABOVE are for payments capped at `cap`, which must be at least three
        times the amount. Without one they are of no use.
        """
        if amount >= self.largest * (1 - SAME):
            return Reading(np.zeros(self._rows), np.zeros(self._rows), (self.largest,))
        reading = self._along(Contour.damped(amount), amount, need, cap)
        if reading.meets(need) or reading.errors[CHANCE] == np.inf:
            return reading
        contour, bound = tilted(self.factors, amount)
        if bound < TINY:
            return Reading(np.zeros(self._rows), np.zeros(self._rows))
        other = self._along(contour, amount, need, cap) if contour else reading
        return other if other.errors[CHANCE] < reading.errors[CHANCE] else reading

    @property
    def largest(self) -> float:
        return sum(f.frequency.largest * f.payment.largest for f in self.factors if f.frequency)

    def chance_of_a_loss(self) -> float:
        logs = (factor.logs(factor.payment.at_origin().fall)[0][0].real for factor in self.factors)
        return -math.expm1(sum(logs))

    def _along(self, contour: Contour, amount: float, need: Need, cap: float) -> Reading:
        return self._refined(
            contour, amount, need, self.mean_between(contour.end, cap), SAME * amount
        )

    def _spectrum(self, contour: Contour) -> Spectrum:
        return whole_spectrum(self.factors, contour, self.lines, self.workspace)

    def mean_between(self, end: float, cap: float) -> Floats:
        """What the payments' parts from `end` to `cap` add: each puts the total over the amount."""
        rows = np.zeros(self._rows)
        for count, payment, _ in self.factors:
            assert count
            for line, weight, piece in payment.members:
                mean = count.mean * weight * piece.area(end, cap)
                rows[STOP_LOSS] += mean
                if self.lines:
                    rows[ABOVE][line] += mean
        return rows
