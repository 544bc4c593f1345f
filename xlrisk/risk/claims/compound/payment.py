"""What one claim costs, as a weighted sum of pieces from one line or several."""

import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlrisk.risk.claims.compound.contour import Complexes, Contour
from xlrisk.risk.claims.compound.pieces import Piece, steps_of
from xlrisk.risk.claims.compound.workspace import Workspace
from xlrisk.risk.cost.claims import payment_seconds
from xlrisk.risk.types import Floats


class Transform(NamedTuple):
    """Of a payment Y with the transform φ(s) = E exp(−sY).

    `fall` is 1 − φ. `areas` sum to E Y. If parts are asked for, `areas` and `slopes` have a row for
    each of the payment's lines, the latter of E[Y·exp(−sY); the claim is that line's].
    """

    fall: Complexes
    areas: Floats
    slopes: Complexes
    # Tells it from the payment's other transforms.
    key: Hashable


@dataclass(frozen=True, eq=False)
class Payment:
    """Its survival function is Σ weight · piece over `members`, each (line, weight, piece).

    An `offset` marks a corner: what a payment's survival function gains from that amount on.
    """

    members: tuple[tuple[int, float, Piece], ...]
    offset: float = 0.0

    @cached_property
    def by_line(self) -> dict[int, list[tuple[float, Piece]]]:
        lines = defaultdict(list)
        for line, weight, piece in self.members:
            lines[line].append((weight, piece))
        return lines

    def transform(self, contour: Contour, parts: bool, workspace: Workspace) -> Transform:
        def compute() -> Transform:
            covered = contour.size * contour.end / contour.period
            workspace.spend(payment_seconds(len(self.members), covered))
            return self._transform(contour, parts)

        points = contour.size * (1 + parts * len(self.by_line))
        return workspace.kept((self, contour, parts), points, compute)

    def atoms(self, contour: Contour, parts: bool, workspace: Workspace) -> Transform:
        """Of its atoms alone: as if every other payment were infinite."""
        lines = parts * len(self.by_line)

        def compute() -> Transform:
            fall, slopes = np.zeros(contour.size, complex), np.zeros((lines, contour.size), complex)
            for i, pieces in enumerate(self.by_line.values()):
                for amount, step in steps_of(pieces, contour.end).items():
                    wave = (
                        step * math.exp(min(-contour.damping * amount, 700)) * contour.turn(-amount)
                    )
                    fall += wave
                    if parts:
                        slopes[i] -= (amount + self.offset) * wave
            return Transform(fall, np.zeros(0), slopes, (contour, "atoms"))

        if not parts:  # These are needed once, and would push out transforms that are needed again.
            return compute()
        return workspace.kept((self, contour, "atoms"), contour.size * (1 + lines), compute)

    def at_origin(self) -> Transform:
        """As s grows without end, when only the payments of 0 are left."""
        falls = np.array(
            [steps_of(pieces, math.inf).get(0, 0.0) for pieces in self.by_line.values()],
            dtype=complex,
        )[:, None]
        return Transform(falls.sum(axis=0), np.zeros(len(falls)), -self.offset * falls, "origin")

    def split(self, least: float, most: float) -> tuple["Payment", tuple["Payment", ...]]:
        """The payment as if it had no corner between two amounts, and each of those corners."""
        smooth, corners = [], defaultdict(list)
        for line, weight, piece in self.members:
            starts, stops = least <= piece.start < most, least <= piece.stop < most
            if starts:
                corners[piece.start].append((line, weight, piece.continued(0.0)))
            else:
                smooth.append((line, weight, piece.continued(piece.start) if stops else piece))
            if stops and piece.beyond(piece.stop) > 0:
                corners[piece.stop].append((line, -weight, piece.continued(0.0, from_top=True)))
        if not corners:
            return self, ()
        return Payment(tuple(smooth)), tuple(Payment(tuple(m), at) for at, m in corners.items())

    @property
    def largest(self) -> float:
        return max((piece.stop for _, _, piece in self.members), default=math.inf)

    def variation(self, end: float) -> float:
        """Of a corner: its mass up to `end`, with the negative part counted as positive."""
        jump = sum(weight * piece.entering for _, weight, piece in self.members)
        drops = (abs(w) * (piece.entering - piece.beyond(end)) for _, w, piece in self.members)
        return abs(jump) + sum(drops)

    def _transform(self, contour: Contour, parts: bool) -> Transform:
        lines = self.by_line.values() if parts else [[member[1:] for member in self.members]]
        fall, areas = np.zeros(contour.size, complex), np.empty(len(lines))
        slopes = np.empty((parts * len(lines), contour.size), complex)
        for i, pieces in enumerate(lines):
            rows, areas[i] = contour.transform(pieces, parts)
            fall += rows[0]
            if parts:
                slopes[i] = rows[1] - self.offset * rows[0]
        return Transform(fall, areas, slopes, contour)
