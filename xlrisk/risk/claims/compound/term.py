"""Reading a total, or a term of one, at one amount, as closely as the caller needs."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from xlrisk.risk.claims.compound.contour import FIRST_SIZE, Contour
from xlrisk.risk.claims.compound.corners import Corners
from xlrisk.risk.claims.compound.factors import Factor
from xlrisk.risk.claims.compound.ripples import Ripples
from xlrisk.risk.claims.compound.spectrum import (
    AT,
    CHANCE,
    Spectrum,
    row_units,
    term_at_origin,
    term_spectrum,
)
from xlrisk.risk.claims.compound.workspace import Workspace
from xlrisk.risk.cost.claims import inversion_seconds, transform_seconds
from xlrisk.risk.types import Floats

_T = TypeVar("_T")
# From the rows' values to the errors that they may have.
Need: TypeAlias = Callable[[Floats], Floats]

MOST_FREQUENCIES, _MOST_POINTS = 2**20, 4_000_000
_MOST_CORNER_POINTS = 600_000_000
# In each round, how far under the allowed error a term may be and still be taken out; and whether
# its effect fades with the distance behind, as it does unless many small claims carry it forward.
_ROUNDS = (0.1, True), (1, True), (10, True), (200, False)
# A term is first read to this share of itself.
_FIRST_SHARE = 1e-8
# The probe also sees rounding errors, at up to this many times their size.
_NEAR_FLOOR = 10


class Reading(NamedTuple):
    """The rows of a spectrum at an amount, their errors, and the corners found close by."""

    values: Floats
    errors: Floats
    corners: tuple[float, ...] = ()

    def meets(self, need: Need) -> bool:
        return bool((self.errors <= need(self.values)).all())


class Query(NamedTuple):
    """`known` is added to the values, and amounts within `same` of each other are one."""

    amount: float
    need: Need
    known: Floats
    same: float


class Term:
    """A product of factors, with parts for so many `lines` (or none)."""

    def __init__(self, factors: Sequence[Factor], lines: int, workspace: Workspace) -> None:
        self.factors, self.lines, self.workspace = tuple(factors), lines, workspace
        self._zeros = np.zeros(3 + 2 * lines)

    def _read_term(self, amount: float, need: Need, same: float) -> Reading:
        if amount > same:
            return self._refined(Contour.damped(amount), Query(amount, need, self._zeros, same))
        if amount < -same:
            return Reading(self._zeros, self._zeros)
        return Reading(term_at_origin(self.factors, self.lines, self.workspace), self._zeros)

    def _spectrum(self, contour: Contour) -> Spectrum:
        return term_spectrum(self.factors, contour, self.lines, self.workspace)

    def _refined(self, contour: Contour, query: Query, most: int = MOST_FREQUENCIES) -> Reading:
        """On ever finer contours, until the need is met or no finer one would help."""
        largest = min(most, _MOST_POINTS // (1 + self.lines + len(self.factors) / 2))
        guess = None
        while contour.size <= largest:
            spectrum = self._kept(contour, "whole", self._spectrum, contour)
            reading, settled = self._invert(spectrum, contour, query)
            if not settled and contour.size > FIRST_SIZE:
                allowed = query.need((guess or reading).values)
                if without := self._without_corners(spectrum, contour, query, allowed):
                    guess = reading = without
                    floor = 2 * _NEAR_FLOOR * spectrum.floor(contour, query.amount)
                    settled = all(reading.errors <= np.maximum(query.need(reading.values), floor))
            if settled and not self._hides_ripples(
                contour, query.amount, query.need(reading.values)
            ):
                return reading
            contour = contour.finer()
        return Reading(query.known, self._zeros + np.inf)

    def _invert(self, spectrum: Spectrum, contour: Contour, query: Query) -> tuple[Reading, bool]:
        """The reading, and whether a finer contour would be of no use."""
        self.workspace.spend(inversion_seconds(len(self._zeros), contour.size))
        values, roughness = contour.invert(spectrum.rows, query.amount)
        values, floor = values + query.known, spectrum.floor(contour, query.amount)
        settled = (roughness <= np.maximum(0.7 * query.need(values), _NEAR_FLOOR * floor)).all()
        return Reading(values, roughness + floor), bool(settled)

    def _without_corners(
        self, spectrum: Spectrum, contour: Contour, query: Query, allowed: Floats
    ) -> Reading | None:
        """The smooth rest on this contour, plus each term that starts close by on its own."""
        allowed = np.maximum(allowed, spectrum.floor(contour, query.amount))
        smooth, terms = self._smooth_rest(spectrum, contour, query, allowed)
        if not smooth:
            return None
        # What is needed depends on the sum, so it may take a second, closer reading of the terms.
        for share in (_FIRST_SHARE, 0):
            need = partial(_term_need, allowed / (4 * len(terms)), share)
            readings = [term._read_term(query.amount - at, need, query.same) for at, term in terms]
            values = smooth.values + np.sum([reading.values for reading in readings], axis=0)
            errors = np.sum([reading.errors for reading in readings], axis=0)
            allowed = query.need(values)
            if (errors <= allowed / 4).all() or errors[CHANCE] == np.inf:
                break
        found = {
            start + inner
            for (start, _), reading in zip(terms, readings, strict=True)
            for inner in (0, *reading.corners)
        }
        return Reading(values, smooth.errors + errors, tuple(found))

    def _smooth_rest(
        self, spectrum: Spectrum, contour: Contour, query: Query, allowed: Floats
    ) -> tuple[Reading | None, list[tuple[float, "Term"]]]:
        """Take out ever fainter terms until what is left reads well. Each comes with its start."""
        amount, terms = query.amount, dict[int, tuple[float, Term]]()
        if not contour.isolates_corners_near(amount):
            return None, []
        about = contour.period / 64 * math.ceil(amount / contour.period * 64)
        corners = self._kept(contour, about, Corners, self.factors, contour, about, self.workspace)
        most = min(contour.size // 32, _MOST_CORNER_POINTS // (contour.size * len(self._zeros)))
        least = self._as_chances(allowed, contour, amount)
        query = query._replace(need=lambda _: allowed)
        for margin, fade_behind in _ROUNDS:
            near = corners.near(
                amount, np.delete(least, AT).min() / margin, least.min() / margin, fade_behind
            )
            if len(near) > most:
                break
            new = {
                k: (float(corners.starts[k]), Term(corners.factors(k), self.lines, self.workspace))
                for k in near
                if k not in terms
            }
            if new:
                terms |= new
                spectrum = self._kept(
                    contour, (corners, *terms), self._less, spectrum, contour, new.values()
                )
                smooth, settled = self._invert(spectrum, contour, query)
                if settled:
                    return smooth, list(terms.values())
        return None, []

    def _less(
        self, spectrum: Spectrum, contour: Contour, terms: Iterable[tuple[float, "Term"]]
    ) -> Spectrum:
        local, workspace = contour.local(), self.workspace

        def of_term(start: float, term: Term) -> Spectrum:
            workspace.spend(transform_seconds(len(self._zeros) * local.size))
            return term_spectrum(term.factors, local, self.lines, workspace, start)

        return spectrum.less(of_term(*term) for term in terms)

    def _hides_ripples(self, contour: Contour, amount: float, allowed: Floats) -> bool:
        least, end = contour.centre or contour.end / 3, contour.end
        ripples = self.workspace.kept(
            (self.factors, least, end), 1000, Ripples, self.factors, least, end
        )
        return ripples.hidden_from(contour, self._as_chances(allowed, contour, amount).min())

    def _as_chances(self, allowed: Floats, contour: Contour, amount: float) -> Floats:
        return allowed / row_units(amount, contour.top_frequency / 2, self.lines)

    def _kept(
        self, contour: Contour, what: object, compute: Callable[..., _T], *args: object
    ) -> _T:
        key = self.factors, self.lines, contour, what
        return self.workspace.kept(key, contour.size * len(self._zeros), compute, *args)


def _term_need(allowed: Floats, share: float, values: Floats) -> Floats:
    return np.maximum(allowed, share * np.abs(values))
