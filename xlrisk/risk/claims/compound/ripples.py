"""Finding ripples that are too fine for a contour to see.

Many claims of nearly one size make a total whose distribution is a comb, though smooth from
afar. Its transform dies away and then comes back, which no test at lower frequencies can tell.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from xlrisk.risk.claims.compound.contour import Contour
from xlrisk.risk.claims.compound.factors import TINY, Factor
from xlrisk.risk.claims.compound.pieces import LEVELS, Piece
from xlrisk.risk.types import Floats

_HARMONICS = np.arange(1, 25)
_TILTS = np.array([0, 10, 40, 160])[:, None]
_MEDIAN = int(np.argmin(np.abs(LEVELS - 0.5)))
# Claims whose middle half spreads over more of their median than this blur any comb.
_NARROW = 0.8
# The sketch of a severity overstates its blur by less than this.
_SAFETY = 1.3
_FAINTEST = -100.0


class Ripples:
    """The frequencies at which a total's transform may come back, for amounts near one."""

    def __init__(self, factors: Sequence[Factor], amount: float, end: float) -> None:
        counted = [factor for factor in factors if factor.frequency]
        teeth = np.reshape([tooth for factor in counted for tooth in _teeth(factor, end)], (-1, 2))
        self._frequencies = 2 * math.pi / teeth[:, :1] * _HARMONICS
        self._spreads = teeth[:, 1]
        self._heights = _log_heights(counted, self._frequencies.ravel(), amount, end).reshape(
            self._frequencies.shape
        )

    def hidden_from(self, contour: Contour, tolerance: float) -> bool:
        """Whether a comb that matters is too fine to be seen, yet too wide to show as a jump."""
        high = self._heights > max(_SAFETY * math.log(max(tolerance, TINY)), _FAINTEST)
        first = np.where(high, self._frequencies, np.inf).min(axis=1)
        wide = self._spreads * contour.top_frequency > 3
        return bool((wide & (first > 2 * contour.filter_width) & (first < np.inf)).any())


def _teeth(factor: Factor, end: float) -> list[tuple[float, float]]:
    """Each gap between likely payments of a line, and the spread that a year's claims give it."""
    assert factor.frequency
    teeth = []
    for pieces in factor.payment.by_line.values():
        mean = factor.frequency.mean * pieces[0][0]
        deviation = math.sqrt(mean + factor.frequency.variance * pieces[0][0] ** 2)
        sizes = {0.0, *(amount for amount, _ in _atoms([piece for _, piece in pieces]))}
        first = next((piece for _, piece in pieces if piece.slope < math.inf), None)
        if first and first.start < end:
            low, middle, high = first.start + first.quantiles[_MEDIAN - 1 : _MEDIAN + 2]
            if high - low < _NARROW * middle and middle < first.stop:
                sizes.add(first.start + first.area(0, 2 * middle) / first.entering)
        for low, high in itertools.combinations(sorted(y for y in sizes if y < end), 2):
            teeth.append((high - low, (high - low) * deviation))
    return teeth


def _atoms(pieces: Sequence[Piece]) -> list[tuple[float, float]]:
    after = [piece.entering for piece in pieces[1:]] + [0.0]
    drops = [
        (piece.stop, float(piece.sf(piece.stop - piece.start)) - left)
        for piece, left in zip(pieces, after, strict=True)
        if piece.stop < math.inf
    ]
    return [(amount, mass) for amount, mass in drops if mass > 1e-12 * pieces[0].entering]


def _sketch(pieces: Sequence[Piece], end: float) -> Floats:
    """The payments above 0 as lumps, a column each: place, mass and width."""
    lumps = [np.array([[amount], [mass], [0]]) for amount, mass in _atoms(pieces)]
    for piece in pieces:
        if piece.slope < math.inf and piece.start < end:
            length = min(piece.stop, end) - piece.start
            edges = np.append(0, np.minimum(piece.quantiles, length))
            places = piece.start + (edges[1:] + edges[:-1]) / 2
            lumps.append(np.array([places, -np.diff(piece.sf(edges)), np.diff(edges)]))
    return np.hstack([np.zeros((3, 0)), *lumps])


def _log_heights(
    factors: Sequence[Factor], frequencies: Floats, amount: float, end: float
) -> Floats:
    """Chernoff's bound on the part of |Φ| at each frequency that lies as far out as the amount."""
    heights = np.full(len(frequencies), -np.inf)
    if not len(frequencies):
        return heights
    sketches = [
        [
            (pieces[0][0], pieces[0][1].entering, _sketch([piece for _, piece in pieces], end))
            for pieces in factor.payment.by_line.values()
        ]
        for factor in factors
    ]
    live, logs = np.arange(len(frequencies)), np.zeros((len(_TILTS), len(frequencies))) - _TILTS
    # The busiest first: most frequencies then drop out before the other lines are looked at.
    for i in np.argsort([-factor.frequency.mean for factor in factors if factor.frequency]):
        count = factors[i].frequency
        assert count
        w = np.zeros(logs.shape, complex)
        for weight, paying, (places, masses, widths) in sorted(sketches[i], key=lambda s: -s[0]):
            omega = frequencies[live]
            waves = np.exp(1j * np.outer(places, omega) - np.outer(widths, omega) ** 2 / 24)
            tilted = np.where(
                places < end, masses * np.exp(_TILTS * np.minimum(places, end) / amount), 0
            )
            w += weight * (tilted @ waves - paying)
            kept = logs[0] + count.log_pgf(w[0].real).real * (count.largest == math.inf) > _FAINTEST
            live, logs, w = live[kept], logs[:, kept], w[:, kept]
        beyond_pole = (count.log_pgf_slope(w).real <= 0) & (count.largest == math.inf)
        logs = np.where(beyond_pole, np.inf, logs + count.log_pgf(w).real)
    heights[live] = np.fmin.reduce(logs, axis=0)
    return heights
