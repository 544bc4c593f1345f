"""The transforms of all that is read from a total at an amount x, a row each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from xlrisk.risk.claims.compound.contour import Complexes, Contour
from xlrisk.risk.claims.compound.factors import Factor, multiply
from xlrisk.risk.claims.compound.workspace import Workspace
from xlrisk.risk.types import Floats

# The rows: P(S > x), the density at x, and E(S − x)⁺. If parts are asked for, these are followed by
# each line's E[Xᵢ; S > x], and then by each line's E[Xᵢ | S = x] times the density.
CHANCE, DENSITY, STOP_LOSS = range(3)
ABOVE, AT = slice(3, None, 2), slice(4, None, 2)

_ROUNDING = 4 * np.finfo(float).eps


def row_units(amount: float, frequency: float, lines: int) -> Floats:
    """What an error of 1 in the chance comes to in each row, if it varies at this frequency."""
    return np.array([1, frequency, 1 / frequency, *[amount, amount * frequency] * lines])


class Spectrum(NamedTuple):
    """`noise` is the size of the rounding errors in each row, summed over the frequencies."""

    rows: Complexes
    noise: Floats

    def less(self, other: "Spectrum") -> "Spectrum":
        return Spectrum(self.rows - other.rows, self.noise + other.noise)


def whole_spectrum(
    factors: Sequence[Factor], contour: Contour, lines: int, workspace: Workspace
) -> Spectrum:
    """Of a total with its payments capped at the contour's end."""
    transforms = [factor.payment.transform(contour, lines > 0, workspace) for factor in factors]
    log, slopes, roundings = multiply(factors, transforms, lines)
    shift = contour.damping * contour.centre
    one, phi = np.exp(shift), np.exp(log + shift)
    less_one = np.where(log.real < 1, one * special.expm1(log), phi - one)
    errors = np.abs(phi) * (roundings + abs(shift)) + np.abs(less_one)
    spectrum = _spectrum(contour, less_one, phi, slopes, errors)
    per_mean = one / contour.s
    for factor, transform in zip(factors, transforms, strict=True):
        assert factor.frequency
        means = factor.frequency.mean * transform.areas
        spectrum.rows[STOP_LOSS] += means.sum() * per_mean
        for line, mean in zip(factor.payment.by_line if lines else (), means, strict=False):
            spectrum.rows[ABOVE][line] += mean * per_mean
    return spectrum


def term_spectrum(
    factors: Sequence[Factor],
    contour: Contour,
    lines: int,
    workspace: Workspace,
    start: float = 0.0,
) -> Spectrum:
    """Of what a term that begins at `start` adds to each row from there on."""
    transforms = [factor.payment.transform(contour, lines > 0, workspace) for factor in factors]
    log, slopes, roundings = multiply(factors, transforms, lines)
    phi = np.exp(log + contour.damping * (contour.centre - start)) * contour.turn(-start)
    return _spectrum(contour, phi, phi, slopes, np.abs(phi) * (roundings + 4), start)


def term_at_origin(factors: Sequence[Factor], lines: int) -> Floats:
    """The rows at the very start of a term, which hold only its atom."""
    log, slopes, _ = multiply(factors, [factor.payment.at_origin() for factor in factors], lines)
    atom, rows = np.exp(log[0]), np.zeros(3 + 2 * lines)
    rows[CHANCE], rows[ABOVE] = -atom.real, -(atom * slopes[:, 0]).real
    return rows


def _spectrum(
    contour: Contour,
    mass: Complexes,
    phi: Complexes,
    slopes: Complexes,
    errors: Floats,
    start: float = 0.0,
) -> Spectrum:
    s, lines = contour.s, len(slopes)
    rows = np.empty((3 + 2 * lines, contour.size), complex)
    rows[CHANCE], rows[DENSITY], rows[STOP_LOSS] = -mass / s, mass, mass / s / s
    np.multiply(slopes, phi, out=rows[AT])
    np.divide(rows[AT], -s, out=rows[ABOVE])
    largest = max(float(errors.max()), 1e-300)
    sizes = np.abs(s) * contour.period
    chance, density, stop_loss = (
        _ROUNDING * largest * float(np.linalg.norm(errors / largest / sizes**n)) * contour.period**n
        for n in (1, 0, 2)
    )
    amount = start + contour.end / 2
    return Spectrum(
        rows, np.array([chance, density, stop_loss, *[amount * chance, amount * density] * lines])
    )
