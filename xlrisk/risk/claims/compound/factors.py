"""The transform of a total, as a product with a factor for each independent count."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlrisk.risk.claims.compound.contour import Complexes
from xlrisk.risk.claims.compound.payment import Payment, Transform
from xlrisk.risk.claims.compound.pieces import Piece
from xlrisk.risk.claims.compound.workspace import Workspace
from xlrisk.risk.claims.counts import Frequency, NegativeBinomial, Numbers, Poisson
from xlrisk.risk.types import Floats

# Stands for 0 under a logarithm, so that a factor and its relative slope still multiply.
TINY = 1e-300


class Factor(NamedTuple):
    """P⁽ᵗᵃᵏᵉⁿ⁾(φ), where P generates the count and φ is the payment's transform.

    Without a count it is ψᵗᵃᵏᵉⁿ / taken!, where ψ is the transform of a corner.
    """

    frequency: Frequency | None
    payment: Payment
    taken: int = 0

    def logs(self, fall: Complexes) -> tuple[Numbers, Numbers]:
        """Its logarithm, and that logarithm's derivative in φ or ψ."""
        if self.frequency is None:
            psi = 1e-150 - fall
            return self.taken * np.log(psi) - math.lgamma(self.taken + 1), self.taken / psi
        slope = self.frequency.log_pgf_slope(-fall)
        if not self.taken:
            return self.frequency.log_pgf(-fall), slope
        logs = log_derivative(self.frequency, self.taken, -fall)
        return logs, slope * _next_claim(self.frequency, np.array(self.taken))


def log_derivative(count: Frequency, order: Numbers | int, w: Numbers) -> Numbers:
    """ln P⁽ᵒʳᵈᵉʳ⁾(1 + w). For all our counts it is P · (P'/P)ᵒʳᵈᵉʳ times a constant."""
    steps = np.log(np.maximum(_next_claim(count, np.arange(np.max(order))), TINY))
    constant = np.concatenate([[0.0], np.cumsum(steps)])[order]
    return constant + count.log_pgf(w) + order * np.log(count.log_pgf_slope(w))


def _next_claim(count: Frequency, taken: Numbers) -> Floats:
    if count.largest < math.inf:
        return 1 - taken / count.largest
    return 1 + taken * ((count.variance - count.mean) / count.mean / count.mean)


class Product(NamedTuple):
    """ln Φ; the rows E[Xᵢ·exp(−sS)] / Φ, if parts are asked for; and Φ's error in roundings."""

    log: Complexes
    slopes: Complexes
    roundings: Floats


def multiply(
    factors: Sequence[Factor], transforms: Sequence[Transform], lines: int, workspace: Workspace
) -> Product:
    """The terms of one total share most of their factors, so each factor's logs are kept."""
    size = len(transforms[0].fall)
    log, slopes = np.zeros(size, complex), np.zeros((lines, size), complex)
    roundings = np.zeros(size)
    for factor, transform in zip(factors, transforms, strict=True):
        own, slope, error = workspace.kept(
            (factor, transform.key), 3 * size, _logs_and_error, factor, transform.fall
        )
        log += own
        roundings += error
        if lines:
            for line, row in zip(factor.payment.by_line, transform.slopes, strict=True):
                slopes[line] += slope * row
    return Product(log, slopes, roundings)


def _logs_and_error(factor: Factor, fall: Complexes) -> tuple[Numbers, Numbers, Floats]:
    own, slope = factor.logs(fall)
    return own, slope, np.abs(slope * fall) + factor.taken


def is_shocked(count: Frequency) -> bool:
    return isinstance(count, Poisson)


def factors_of(
    counts: Sequence[Frequency], payments: Sequence[Sequence[Piece]], shock: float
) -> list[Factor]:
    """The Poisson lines share one: a claim of theirs is each line's in proportion to its mean."""
    paying = [(i, counts[i], pieces) for i, pieces in enumerate(payments) if pieces]
    factors = [
        Factor(count, Payment(tuple((i, 1.0, piece) for piece in pieces)))
        for i, count, pieces in paying
        if not is_shocked(count)
    ]
    pooled = [line for line in paying if is_shocked(line[1])]
    if pooled:
        mean = math.fsum(count.mean for _, count, _ in pooled)
        members = ((i, count.mean / mean, piece) for i, count, pieces in pooled for piece in pieces)
        joint = NegativeBinomial(mean, mean + (shock * mean) ** 2) if shock else Poisson(mean)
        factors.append(Factor(joint, Payment(tuple(members))))
    return factors
