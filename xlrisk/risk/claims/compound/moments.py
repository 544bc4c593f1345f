"""The means and covariances of the lines' yearly losses."""

import math
from collections.abc import Sequence

import numpy as np

from xlrisk.errors import InputError
from xlrisk.risk.claims.compound.factors import is_shocked
from xlrisk.risk.claims.compound.pieces import Piece
from xlrisk.risk.claims.line import Line, View
from xlrisk.risk.types import Floats

Pieces = Sequence[Sequence[Piece]]


def require_moment(
    lines: Sequence[Line], pieces: Pieces, view: View, order: int, figure: str
) -> None:
    for number, (line, own) in enumerate(zip(lines, pieces, strict=True), start=1):
        if own and own[-1].stop == math.inf and line.severity.tail_index <= order:
            moment = "mean" if line.severity.tail_index <= 1 else "variance"
            raise InputError(
                f"lines: {line.name or f'line {number}'} has an infinite {moment}, as its severity "
                f"is {line.severity} and its {view} payment is unlimited, so {figure} does not "
                "exist; give the line a limit, or ask for the VaR or a limited layer"
            )


def line_means(lines: Sequence[Line], pieces: Pieces) -> Floats:
    return np.array([line.frequency.mean for line in lines]) * _claim_means(pieces)


def covariances_with_total(lines: Sequence[Line], pieces: Pieces, shock: float) -> Floats:
    """E N · Var Y + Var N · (E Y)², plus shock² · E Xᵢ · Σ E Xⱼ over the Poisson lines."""
    covariances, shocked = np.zeros(len(lines)), np.zeros(len(lines))
    for i, (line, own, mean) in enumerate(zip(lines, pieces, _claim_means(pieces), strict=True)):
        count, variance = line.frequency, max(sum(piece.spread(mean) for piece in own), 0)
        covariances[i] = count.mean * variance + count.variance * mean * mean
        shocked[i] = shock * count.mean * mean * is_shocked(count)
    return covariances + shocked * shocked.sum()


def _claim_means(pieces: Pieces) -> Floats:
    return np.array([sum(piece.area() for piece in own) for own in pieces], dtype=float)
