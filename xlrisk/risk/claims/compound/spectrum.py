"""The transforms of all that is read from a total at an amount x, a row each."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from xlrisk.risk.claims.compound.contour import WRAP, Complexes, Contour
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
    """The errors of each row are `noise`, summed over the frequencies, and what is `wrapped`."""

    rows: Complexes
    noise: Floats
    wrapped: Floats

    def less(self, others: Iterable["Spectrum"]) -> "Spectrum":
        rows, noise, wrapped = self.rows.copy(), self.noise.copy(), self.wrapped.copy()
        for other in others:
            rows -= other.rows
            noise += other.noise
            wrapped += other.wrapped
            del other  # before the next is built, as each may take 100 MB
        return Spectrum(rows, noise, wrapped)

    def floor(self, contour: Contour, amount: float) -> Floats:
        """The errors that no finer contour would lessen."""
        return self.noise * contour.gain(amount) + self.wrapped


def whole_spectrum(
    factors: Sequence[Factor], contour: Contour, lines: int, workspace: Workspace
) -> Spectrum:
    """Of a total with its payments capped at the contour's end.

    Each row falls as x grows, so what wraps round is a negligible share of it.
    """
    transforms = [factor.payment.transform(contour, lines > 0, workspace) for factor in factors]
    log, slopes, roundings = multiply(factors, transforms, lines, workspace)
    shift = contour.damping * contour.centre
    one, phi = np.exp(shift), np.exp(log + shift)
    less_one = np.where(log.real < 1, one * special.expm1(log), phi - one)
    rows, per_mean = _rows(contour, less_one, phi, slopes), one / contour.s
    for factor, transform in zip(factors, transforms, strict=True):
        assert factor.frequency
        means = factor.frequency.mean * transform.areas
        rows[STOP_LOSS] += means.sum() * per_mean
        for line, mean in zip(factor.payment.by_line if lines else (), means, strict=False):
            rows[ABOVE][line] += mean * per_mean
    if lines:
        rows[AT] -= _atoms(factors, contour, lines, workspace, shift)
    errors = np.abs(phi) * (roundings + abs(shift)) + np.abs(less_one)
    noise = _noise(contour, errors, contour.centre or contour.end / 2, lines)
    return Spectrum(rows, noise, np.zeros(len(rows)))


def term_spectrum(
    factors: Sequence[Factor],
    contour: Contour,
    lines: int,
    workspace: Workspace,
    start: float = 0.0,
) -> Spectrum:
    """Of what a term that begins at `start` adds to each row from there on.

    A term is a signed measure that may swing widely further out. Its total variation bounds that.
    """
    transforms = [factor.payment.transform(contour, lines > 0, workspace) for factor in factors]
    log, slopes, roundings = multiply(factors, transforms, lines, workspace)
    shift = contour.damping * (contour.centre - start)
    moved = contour.turn(-start) * contour.closing
    phi = np.exp(log + shift) * moved
    rows = _rows(contour, phi, phi, slopes)
    if lines:
        rows[AT] -= _atoms(factors, contour, lines, workspace, shift) * moved
    amount = contour.end / 2 + sum(factor.taken * factor.payment.offset for factor in factors)
    noise = _noise(contour, np.abs(phi) * (roundings + 4), amount, lines)
    variation = sum(
        workspace.kept((f, contour.end), 1, _log_variation, f, contour.end) for f in factors
    )
    wrapped = np.exp(variation - WRAP) * row_units(amount, 1 / contour.period, lines)
    return Spectrum(rows, noise, wrapped)


def term_at_origin(factors: Sequence[Factor], lines: int, workspace: Workspace) -> Floats:
    """The rows at the very start of a term, which hold only its atom."""
    log, slopes, _ = multiply(
        factors, [factor.payment.at_origin() for factor in factors], lines, workspace
    )
    atom, rows = np.exp(log[0]), np.zeros(3 + 2 * lines)
    rows[CHANCE], rows[ABOVE] = -atom.real, -(atom * slopes[:, 0]).real
    return rows


def _atoms(
    factors: Sequence[Factor], contour: Contour, lines: int, workspace: Workspace, shift: float
) -> Complexes:
    """What the total's atoms add to the rows AT. They are no part of a density, and are too many
    to take out one by one."""
    log, slopes, _ = multiply(
        factors, [f.payment.atoms(contour, True, workspace) for f in factors], lines, workspace
    )
    return slopes * np.exp(log + shift)


def _log_variation(factor: Factor, end: float) -> float:
    if factor.frequency is None:
        fall = factor.payment.variation(end)
    else:
        fall = sum(w * piece.beyond(end) for _, w, piece in factor.payment.members)
    return float(factor.logs(np.array([fall], complex))[0][0].real)


def _rows(contour: Contour, mass: Complexes, phi: Complexes, slopes: Complexes) -> Complexes:
    s, rows = contour.s, np.empty((3 + 2 * len(slopes), contour.size), complex)
    rows[CHANCE], rows[DENSITY], rows[STOP_LOSS] = -mass / s, mass, mass / s / s
    np.multiply(slopes, phi, out=rows[AT])
    np.divide(rows[AT], -s, out=rows[ABOVE])
    return rows


def _noise(contour: Contour, errors: Floats, amount: float, lines: int) -> Floats:
    """From the errors of Φ, in roundings. They are scaled so that their squares stay in range."""
    largest, sizes = max(float(errors.max()), 1e-300), np.abs(contour.s) * contour.period
    chance, density, stop_loss = (
        _ROUNDING
        * largest
        * np.linalg.norm(errors / largest / sizes**n)
        * np.power(contour.period, n)
        for n in (1, 0, 2)
    )
    return np.array([chance, density, stop_loss, *[amount * chance, amount * density] * lines])
