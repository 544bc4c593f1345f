"""The tail of a form with two eigenvalues, top·Y₁² + rest·(Y₂² + ... + Yₙ²), under a GED.

At the angle φ from the first axis the form is R²·d, with d = top·cos²φ + rest·sin²φ, so its tail
is one integral over φ. Panels end where either the angle or the radius that reaches the level
passes one of its quantiles, so the integrand is tame on each and a fixed Gauss rule is enough.
"""

import functools
import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.risk.laws import Law
from xlrisk.risk.quadratic.tail_root import level_with_tail
from xlrisk.risk.special import log_beta
from xlrisk.risk.types import Floats

# Quantiles that end the panels are this far apart in log odds, out to this far past the least tail.
_ODDS_STEP = 3.0
_ODDS_MARGIN = 30.0
_WIDEST_LOG_RADIUS = 0.7


class TwoEigenvalueTail:
    """Tails in dimension n >= 2, to about 11 digits where they are at least `least_tail`."""

    def __init__(self, law: Law, n: int, least_tail: float) -> None:
        self._law, self._n = law, n
        depth = _ODDS_MARGIN - math.log(least_tail)
        tails = special.expit(-np.arange(-_ODDS_MARGIN, depth, _ODDS_STEP))
        cones = special.betaincinv((n - 1) / 2, 0.5, tails[tails < 0.9])
        self._angles = np.append(np.arcsin(np.sqrt(cones)), [0.0, math.pi / 2])
        log_radii = np.log(law.radial_isf(tails, n))
        # Small radii decide the tail just under a ceiling, and a low shape spreads them widely.
        lowest = log_radii[0] + math.log(max(least_tail, 1e-17)) / n
        evenly = np.arange(lowest, log_radii[-1], _WIDEST_LOG_RADIUS)
        self._inverse_squares = np.append(np.exp(-2 * np.append(log_radii, evenly)), 0.0)

    def tail(self, top: float, rest: ArrayLike, level: float) -> Floats:
        """P(top·Y₁² + rest·|Y₂..ₙ|² > level) for each rest <= top."""
        law, n, rest = self._law, self._n, np.asarray(rest, dtype=float)
        rests = rest.reshape(-1, 1)
        cuts = np.clip(level * self._inverse_squares, rests, top)
        crossings = np.arctan2(np.sqrt(top - cuts), np.sqrt(cuts - rests))
        edges = np.sort(np.hstack([crossings, np.tile(self._angles, (len(rests), 1))]))
        widths = np.diff(edges)
        row, panel = np.nonzero(widths)
        nodes, weights = _gauss_rule()
        angle = edges[row, panel, None] + widths[row, panel, None] * nodes
        sine = np.sin(angle)
        d = top * np.cos(angle) ** 2 + rests[row] * sine**2
        # Where d has the sign of the level, the radius decides; elsewhere the sign does.
        beyond = (d > 0 if level >= 0 else d >= 0).astype(float)
        decides = np.sign(d) * np.sign(level) > 0
        radial = law.radial_tail if level > 0 else law.radial_head
        with np.errstate(over="ignore"):
            beyond[decides] = radial(np.sqrt(level / d[decides]), n)
        panels = (beyond * sine ** (n - 2)) @ weights * widths[row, panel]
        tails = np.bincount(row, panels) * 2 * math.exp(-log_beta(0.5, (n - 1) / 2))
        return tails.reshape(rest.shape).astype(float)

    def quantile(self, top: float, rest: float, tail: float, guess: float) -> float:
        """The level exceeded with probability `tail`."""
        return level_with_tail(
            lambda level: float(self.tail(top, rest, level)), tail, guess, abs(guess) / 8, 1e-11
        )


@functools.cache
def _gauss_rule() -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(12)
    return (nodes + 1) / 2, weights / 2
