"""Finding ripples that are too fine for a contour to see.

Many claims of nearly one size make a total whose distribution is a comb, though smooth from afar.
Its transform dies away and then comes back, which no test at lower frequencies can tell.
"""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from xlrisk.risk.claims.compound.contour import Contour
from xlrisk.risk.claims.compound.factors import TINY, Factor
from xlrisk.risk.claims.compound.pieces import LEVELS, Piece, steps_of
from xlrisk.risk.claims.counts import Frequency
from xlrisk.risk.types import Floats

_HARMONICS = np.arange(1.0, 25.0)
# The filter's edge, as parts of the top frequency.
_EDGE = 0.4, 0.6
_TILTS = np.array([0, 10, 40, 160])[:, None]
_MEDIAN = int(np.argmin(np.abs(LEVELS - 0.5)))
# Claims whose middle half spreads over more of their median than this blur any comb.
_NARROW = 0.8
# The sketch of a severity overstates its blur by less than this factor.
_SAFETY = 1.3
_FAINTEST = -100.0
_ALIKE = 1.05
# A comb of so few teeth shows as jumps.
_FEW_TEETH = 5


class Ripples:
    """The frequencies at which a total's transform may come back, for amounts from `least` on."""

    def __init__(self, factors: Sequence[Factor], least: float, end: float) -> None:
        self._least, self._end = least, end
        # The busiest first: most frequencies then drop out before the other lines are looked at.
        self._lines = sorted(
            (
                (factor.frequency, sorted(factor.payment.by_line.values(), key=lambda p: -p[0][0]))
                for factor in factors
                if factor.frequency
            ),
            key=lambda group: -group[0].mean,
        )
        teeth, lengths = _combs(self._lines, end)
        self._frequencies = np.outer(2 * math.pi / teeth, _HARMONICS).ravel()
        self._lengths = np.repeat(lengths, len(_HARMONICS))
        self._heights = self._log_heights(self._frequencies)

    def hidden_from(self, contour: Contour, tolerance: float) -> bool:
        """Whether the transform comes back past the filter, with nothing at its edge to warn of it.

        A peak there is a warning. So is any other height, for a comb whose ends are within reach.
        """
        edge, frequencies = np.linspace(*_EDGE, 7) * contour.top_frequency, self._frequencies
        effects = self._heights + np.log(edge[0] / frequencies)
        peaks = self._heights[(frequencies >= edge[0]) & (frequencies <= edge[-1])]
        least = peaks.max(initial=_SAFETY * math.log(max(tolerance, TINY)) - 1) + 1
        hidden = (frequencies > edge[-1]) & (effects > least)
        if not hidden.any() or self._lengths[hidden].max() > contour.reach:
            return bool(hidden.any())
        return bool(effects[hidden].max() > self._log_heights(edge).max() + 1)

    def _log_heights(self, frequencies: Floats) -> Floats:
        """Chernoff's bound on the part of |Φ| at each frequency that lies far enough out."""
        heights, live = np.full(len(frequencies), -np.inf), np.arange(len(frequencies))
        logs = np.zeros((len(_TILTS), len(frequencies))) - _TILTS
        for count, lines in self._lines:
            w, unbounded = np.zeros(logs.shape, complex), count.largest == math.inf
            for line in lines:
                if not len(live):
                    return heights
                places, masses, widths = _sketch(line, self._end)
                omega = frequencies[live]
                waves = np.exp(1j * np.outer(places, omega) - np.outer(widths, omega) ** 2 / 24)
                tilted = masses * np.exp(_TILTS / self._least * places)
                w += line[0][0] * (tilted @ waves - line[0][1].entering)
                kept = logs[0] + unbounded * count.log_pgf(w[0].real) > _FAINTEST
                live, logs, w = live[kept], logs[:, kept], w[:, kept]
            past_pole = unbounded & (count.log_pgf_slope(w).real <= 0)
            logs = np.where(past_pole, np.inf, logs + count.log_pgf(w).real)
        heights[live] = np.fmin.reduce(logs, axis=0)
        return heights


_Line = Sequence[tuple[float, Piece]]


def _combs(
    groups: Sequence[tuple[Frequency, Sequence[_Line]]], end: float
) -> tuple[Floats, Floats]:
    """The gap between the teeth of each comb, and about how far its last tooth can lie."""
    found = sorted(
        (gap, chance * count.mean, chance * max(count.variance / count.mean - 1, 0))
        for count, lines in groups
        for line in lines
        for gap, chance in _teeth(line, end)
    )
    gaps, means, excesses = np.reshape(found, (-1, 3)).T
    # Lines whose gaps are nearly equal make one comb.
    first, last = np.searchsorted(gaps, [gaps / _ALIKE, gaps * _ALIKE])
    means, excesses = (
        sums[last] - sums[first]
        for sums in np.cumsum(np.pad([means, excesses], ((0, 0), (1, 0))), 1)
    )
    claims = 1 + means + 5 * np.sqrt(means * (1 + excesses)) + 8 * excesses
    long = claims > _FEW_TEETH
    teeth, places = np.unique(gaps[long], return_index=True)
    return teeth, teeth * claims[long][places]


def _teeth(line: _Line, end: float) -> list[tuple[float, float]]:
    """The gaps between the likely payments of a line, each with the chance of the rarer one."""
    sizes = [(0.0, 1.0), *_atoms(line, end)]
    first = next((piece for _, piece in line if piece.slope < math.inf), None)
    if first:
        low, middle, high = first.start + first.quantiles[_MEDIAN - 1 : _MEDIAN + 2]
        if high - low < _NARROW * middle and middle < min(first.stop, end):
            sizes.append((first.start + first.area(0, 2 * middle) / first.entering, first.entering))
    pairs = itertools.combinations(sizes, 2)
    return [(abs(a - b), line[0][0] * min(p, q)) for (a, p), (b, q) in pairs if a != b]


def _atoms(line: _Line, end: float) -> list[tuple[float, float]]:
    weight, first = line[0]
    masses = ((amount, -step / weight) for amount, step in steps_of(line, end).items())
    return [(amount, mass) for amount, mass in masses if mass > 1e-12 * first.entering]


def _sketch(line: _Line, end: float) -> Floats:
    """The payments above 0 as lumps, a column each: place, mass and width."""
    lumps = [np.array([[amount], [mass], [0]]) for amount, mass in _atoms(line, end)]
    for _, piece in line:
        if piece.slope < math.inf and piece.start < end:
            length = min(piece.stop, end) - piece.start
            edges = np.append(0, np.minimum(piece.quantiles, length))
            places = piece.start + (edges[1:] + edges[:-1]) / 2
            lumps.append(np.array([places, -np.diff(piece.sf(edges)), np.diff(edges)]))
    return np.hstack([np.zeros((3, 0)), *lumps])
