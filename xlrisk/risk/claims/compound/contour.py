"""A line in the complex plane: taking Laplace transforms along it, and inverting them."""

import dataclasses
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import special

from xlrisk.risk.claims.compound.pieces import Piece
from xlrisk.risk.types import Floats

Complexes: TypeAlias = NDArray[np.complex128]

FIRST_SIZE = 256
# What wraps round the period is damped by e to minus this.
WRAP = 30.0
# The filter falls from 1 to 0 about half the top frequency, over a width of 1/12 of it.
_SHARPNESS = 12
# The error that a jump, a kink or a pole leaves is at most 5 times what the probe sees of it.
_ERROR_PER_PROBE = 6
_CELLS_PER_FREQUENCY, _CELLS_PER_PANEL, _ORDER = 4, 8, 16
# Row p, column j: the coefficient of tᵖ in the B-spline's value j − 7 cells on, t into a cell.
_SPLINE = np.array(
    [
        [
            math.comb(_ORDER - 1, p)
            * sum(
                (-1) ** i * math.comb(_ORDER, i) * (m - i) ** (_ORDER - 1 - p) for i in range(m + 1)
            )
            / math.factorial(_ORDER - 1)
            for m in reversed(range(_ORDER))
        ]
        for p in range(_ORDER)
    ]
)


@dataclass(frozen=True)
class Contour:
    """The points s = damping + 2πik / period, for k below `size`.

    Payments above `end` count as infinite, or under a tilt (a negative damping) as `end`; neither
    changes anything below it. If `tapered` they fade into infinite ones from a third of it on.
    Transforms of totals are held times exp(damping · centre), which keeps them in range.
    """

    end: float
    period: float
    damping: float
    size: int = FIRST_SIZE
    centre: float = 0.0
    tapered: bool = False

    @classmethod
    def damped(cls, amount: float) -> "Contour":
        """One that serves all amounts up to the same power of 2."""
        scale = 2.0 ** math.ceil(math.log2(amount))
        return cls(1.5 * scale, 5 * scale, WRAP / (5 * scale))

    def finer(self) -> "Contour":
        return dataclasses.replace(self, size=4 * self.size)

    def local(self) -> "Contour":
        """For what matters only within `reach` of its own origin."""
        return dataclasses.replace(self, end=3 * self.reach, tapered=True)

    @property
    def top_frequency(self) -> float:
        return 2 * math.pi * self.size / self.period

    @property
    def filter_width(self) -> float:
        return self.top_frequency / _SHARPNESS

    @property
    def reach(self) -> float:
        """The inverse at an amount is blind to a jump or a kink that is further off than this."""
        return _SHARPNESS / self.filter_width

    def isolates_corners_near(self, amount: float) -> bool:
        """Whether a term on the `local` contour is short enough. Under a tilt its far end grows,
        so it must be shorter."""
        if self.damping < 0:
            return self.reach < min(amount / 3, self.period / 120, -1 / self.damping)
        return self.reach < amount / 3

    @cached_property
    def s(self) -> Complexes:
        return self.damping + 2j * math.pi / self.period * np.arange(self.size)

    def turn(self, amount: float) -> Complexes:
        """exp(i · Im s · amount), with the whole turns taken out before they cost digits."""
        k, turns = np.arange(self.size), math.fmod(amount, self.period) / self.period
        coarse = round(turns * 2**24) / 2**24
        return np.exp(2j * math.pi * (k * coarse % 1 + k * (turns - coarse)))

    def transform(
        self, pieces: Iterable[tuple[float, Piece]], slope: bool
    ) -> tuple[Complexes, float]:
        """Of the payment whose survival function is the pieces' weighted sum: the row 1 − φ(s),
        followed if asked by its derivative; and the payment's mean if capped at `end`.

        1 − φ(s) is s·∫ exp(−sy)·sf(y) dy. Gauss's nodes for that integral are spread on a grid by
        a B-spline, whose own transform is divided out after the FFT.
        """
        cells = _CELLS_PER_FREQUENCY * self.size
        step, grid = self.period / cells, np.zeros((1 + slope, cells))
        (cut, blur), area, escaping = self._cut, 0.0, 0.0
        for weight, piece in pieces:
            length = min(piece.stop, self.end) - piece.start
            if self.damping > 0 and length > 0:
                length = min(length, piece.quantiles[-1])
            for offsets, masses in piece.nodes(length, _CELLS_PER_PANEL * step):
                amounts, masses = piece.start + offsets, weight * masses * piece.sf(offsets)
                if blur:
                    masses *= special.erfc((amounts - cut) / blur) / 2
                area += masses.sum()
                # In two halves, since under a tilt the whole factor may overflow.
                half = np.exp(np.minimum(-self.damping / 2 * amounts, 700))
                masses = masses * half * half
                _spread(grid, amounts / step, [masses, masses * amounts][: len(grid)])
            escaping += weight * piece.beyond(cut)
        s, rows = self.s, np.fft.rfft(grid)[:, : self.size] * self._unspread
        if slope:
            rows[1] = rows[0] - s * rows[1]
        rows[0] *= s
        if self.damping > 0 or self.tapered:
            rows += escaping * self._at_cut[: len(rows)]
        return rows, area

    def invert(self, rows: Complexes, amount: float) -> tuple[Floats, Floats]:
        """The functions with these transforms at an amount, and the error that the filter leaves.

        That is judged by a probe: the modulus of what the band at the filter's edge holds near the
        amount. Unlike the difference of two estimates, a modulus does not vanish by chance.
        """
        sums = rows @ (self._filters * self.turn(amount)).T * self.gain(amount)
        return sums[:, 0].real, _ERROR_PER_PROBE * np.abs(sums[:, 1])

    def gain(self, amount: float) -> float:
        return 2 / self.period * math.exp(self.damping * (amount - self.centre))

    @property
    def _cut(self) -> tuple[float, float]:
        """Where the survival functions are cut off, and over what width."""
        return (self.end * 2 / 3, self.end / 18) if self.tapered else (self.end, 0.0)

    @property
    def closing(self) -> Complexes | float:
        """A factor that leaves a tapered term as it is within reach, but ends it with no mass and
        no mean. Under a tilt those would come back as the residues of the pole at 0."""
        return (1 - self._at_cut[0]) ** 2 if self.tapered else 1.0

    @cached_property
    def _at_cut(self) -> Complexes:
        """The transform of the mass that piles up at the cut, and its derivative."""
        s, (cut, blur) = self.s, self._cut
        piled = np.exp((s * blur / 2) ** 2 - self.damping * cut) * self.turn(-cut)
        return np.array([piled, piled * (s * blur * blur / 2 - cut)])

    @cached_property
    def _filters(self) -> Floats:
        edge = _SHARPNESS * (np.arange(self.size) / self.size - 0.5)
        filters = np.array([special.erfc(edge) / 2, np.exp(-edge * edge)])
        filters[:, 0] /= 2
        return filters

    @cached_property
    def _unspread(self) -> Complexes:
        turns = np.arange(self.size) / (_CELLS_PER_FREQUENCY * self.size)
        return np.exp(2j * math.pi * (_ORDER // 2 - 1) * turns) / np.sinc(turns) ** _ORDER


def _spread(grid: Floats, places: Floats, masses: list[Floats]) -> None:
    """Add each row of masses, at these rising places, to its row of the grid."""
    cells = places.astype(np.intp)
    powers = np.empty((_ORDER, len(places)))
    powers[0], powers[1] = 1, places - cells
    for p in range(2, _ORDER):
        np.multiply(powers[p - 1], powers[1], out=powers[p])
    shares = _SPLINE.T @ powers
    targets = (cells - cells[0] + np.arange(_ORDER)[:, None]).ravel()
    for row, mass in zip(grid, masses, strict=True):
        sums = np.bincount(targets, (shares * mass).ravel())
        row[cells[0] : cells[0] + len(sums)] += sums
