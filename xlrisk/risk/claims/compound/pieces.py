"""The survival function of one claim's payment, in smooth pieces, and integrals over them."""

import dataclasses
import functools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlrisk.risk.claims.line import Line, View
from xlrisk.risk.claims.severities import Severity
from xlrisk.risk.types import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
# Chances of exceeding, from 1 − 3e-14 to 4e-26. Between two of their quantiles, and within a
# ratio of amounts, every survival function is close to a polynomial.
LEVELS = special.ndtr(-np.arange(-7.5, 10.6, 0.75))
_RATIO = 3.0
_NEGLIGIBLE = 1e-14
_PANELS_AT_ONCE = 2048


@dataclass(frozen=True)
class Piece:
    """P(payment > y) = P(X > bottom + (y − start) / slope) / reported, for y in [start, stop).

    The claims X from `bottom` to `top` pay these amounts. An infinite slope marks amounts that
    every claim exceeds.
    """

    severity: Severity
    reported: float
    bottom: float
    top: float
    slope: float
    start: float
    stop: float

    def sf(self, offsets: Floats | float) -> Floats:
        """At these distances past `start`."""
        return self.severity.sf(self.bottom + offsets / self.slope) / self.reported

    @functools.cached_property
    def entering(self) -> float:
        return float(self.sf(0.0))

    @functools.cached_property
    def quantiles(self) -> Floats:
        """The offsets at which the survival function has fallen by the factors LEVELS."""
        if self.slope == math.inf:
            return np.full(len(LEVELS), math.inf)
        claims = self.severity.isf(LEVELS * (self.entering * self.reported))
        return self.slope * np.maximum(claims - self.bottom, 0)

    def beyond(self, amount: float) -> float:
        """P(payment ≥ amount) if the amount is in this piece, else 0."""
        return float(self.sf(amount - self.start)) if self.start < amount <= self.stop else 0.0

    def continued(self, start: float, from_top: bool = False) -> "Piece":
        """The same curve from its bottom or its top on, without end, moved to `start`."""
        bottom = self.top if from_top else self.bottom
        return dataclasses.replace(self, bottom=bottom, top=math.inf, start=start, stop=math.inf)

    def area(self, low: float = 0.0, high: float = math.inf) -> float:
        """The integral of the survival function over the payments from `low` to `high`."""
        low, high = max(low, self.start), min(high, self.stop)
        if not low < high:
            return 0.0
        if self.slope == math.inf:
            return high - low
        bottom, top = (self.bottom + (y - self.start) / self.slope for y in (low, high))
        return self.slope * float(self.severity.layer_mean(bottom, top)) / self.reported

    def spread(self, centre: float) -> float:
        """Its part of E(payment − centre)²: ∫ 2·(y − centre)·(sf(y) − [y < centre]) dy."""
        length, beyond = self.stop - self.start, 0.0
        if length == math.inf:
            length = max(self.quantiles[-1], centre - self.start)
            claim, severity = self.bottom + length / self.slope, self.severity
            excess = float(severity.stop_loss(claim))
            square = severity.upper_moment(claim, 2) - claim * (
                2 * excess + claim * severity.sf(claim)
            )
            beyond = self.slope * (
                self.slope * float(square) + 2 * (self.start + length - centre) * excess
            )
        total = float(beyond) / self.reported
        for offsets, weights in self.nodes(length, extra_edge=centre - self.start):
            distances = offsets + (self.start - centre)
            total += 2 * float((weights * distances) @ (self.sf(offsets) - (distances < 0)))
        return total

    def nodes(
        self,
        length: float,
        widest: float = math.inf,
        finest: float = math.inf,
        extra_edge: float = 0.0,
    ) -> Iterator[tuple[Floats, Floats]]:
        """Runs of Gauss's offsets and weights on [0, length], in panels no wider than `widest`.

        Towards 0 the panels shrink as far as the survival function needs, and at least to `finest`.
        """
        if not length > 0:
            return
        quantiles = np.minimum(self.quantiles, length)
        least = max(quantiles[0], _NEGLIGIBLE * float((quantiles * LEVELS).max()))
        least = max(min(least, finest), 1e-300)
        steps = np.arange(math.ceil((math.log(length) - math.log(least)) / math.log(_RATIO)) + 1)
        shrinking = length * np.exp(-math.log(_RATIO) * steps)
        even = np.arange(0, length, min(widest, length))
        edges = np.concatenate([even, shrinking, quantiles, [min(max(extra_edge, 0), length)]])
        edges = np.unique(edges)[:, None]
        for first in range(0, len(edges) - 1, _PANELS_AT_ONCE):
            run = edges[first : first + _PANELS_AT_ONCE + 1]
            widths = run[1:] - run[:-1]
            yield (run[:-1] + widths * _NODES).ravel(), (widths * _WEIGHTS).ravel()


def steps_of(pieces: Iterable[tuple[float, Piece]], end: float) -> dict[float, float]:
    """How the pieces' weighted sum jumps at each amount below `end`. An atom above 0 is a fall."""
    steps: dict[float, float] = defaultdict(float)
    for weight, piece in pieces:
        if piece.start < end:
            steps[piece.start] += weight * piece.entering
        if piece.stop < end:
            steps[piece.stop] -= weight * piece.beyond(piece.stop)
    return steps


def pieces_of(line: Line, view: View) -> tuple[Piece, ...]:
    """In rising order, each starting where the last stops. None if nothing is ever paid."""
    if not line.frequency.mean:
        return ()
    severity, reported = line.severity, line.reported
    least, most = max(line.threshold, severity.support[0]), severity.support[1]
    bands = line.bands(view)
    paid = sum(slope * min(max(least - bottom, 0), width) for bottom, width, slope in bands)
    pieces = [Piece(severity, reported, least, least, math.inf, 0.0, paid)] if paid else []
    for bottom, width, slope in bands:
        width = min(width - max(least - bottom, 0), most - max(bottom, least))
        bottom = max(bottom, least)
        if width > 0 and severity.sf(bottom) > 0:
            start, paid = paid, paid + slope * width
            pieces.append(Piece(severity, reported, bottom, bottom + width, slope, start, paid))
    return tuple(pieces)
