"""A book's P&L at the horizon as a function of its underlyings' log returns, vols held fixed.

Each position depends on one underlying, so the P&L is a sum of curves in one variable each.
"""

import numpy as np

from xlrisk.risk.options.black_scholes import Options
from xlrisk.risk.options.holdings import Holdings
from xlrisk.risk.types import Floats

# A log return is capped here so that prices stay finite. No VaR or finite ES can tell.
LARGEST_MOVE = 200.0
# So many values are computed at once: they fit the processor's cache.
BLOCK_CELLS = 2**15
# What rounding leaves in a P&L, against the gross worth of the shares and strikes in it.
_ROUNDING = 2e-15
# A curve of this many live options is cheaper to look up than to price. Its table has a cubic for
# each cell, and a cell whose cubic misses its middle by this share of the P&L is priced instead.
_TABLE_FROM_OPTIONS = 4
_CELLS = 512
_TABLE_ERROR = 1e-7
_CUBIC_FROM_THIRDS = np.array(
    [[1, 0, 0, 0], [-5.5, 9, -4.5, 1], [9, -22.5, 18, -4.5], [-4.5, 13.5, -13.5, 4.5]]
)


class Profile:
    """`spreads`, the usual size of each move, lets it tabulate the curves for many scenarios."""

    def __init__(self, book: Holdings, horizon: float, spreads: Floats | None = None) -> None:
        # A call is valued as a put, shares and a loan, so that a covered call nets exactly however
        # far the price rises.
        later, quantities = book.aged(horizon), book.quantities
        calls = (later.side > 0) * (later.prepaid_forward - later.discounted_strike)
        constants = book.by_factor(quantities * (calls - book.options.value()))
        puts, shares = later._replace(side=-np.ones_like(later.side)), book.rising_exposure(horizon)
        noise = _ROUNDING * book.by_factor(np.abs(quantities) * (later.spot + later.strike))
        self.noise = float(noise.sum())
        self.held = np.flatnonzero(noise)
        self._curves = []
        for factor in self.held:
            mine = np.flatnonzero((book.factors == factor) & book.is_option)
            curve = _Curve(constants[factor], shares[factor], quantities[mine], puts.take(mine))
            if spreads is not None and spreads[factor] > 0:
                curve.tabulate(spreads[factor], noise[factor])
            self._curves.append(curve)

    @property
    def pricings(self) -> int:
        """What a scenario costs, as a number of options to price."""
        return round(sum(curve.pricings for curve in self._curves))

    def by_underlying(self, moves: Floats) -> Floats:
        """The P&L on each underlying (columns) in each scenario (rows)."""
        moves = np.clip(moves.T, -LARGEST_MOVE, LARGEST_MOVE, order="C")
        pnl = np.zeros(moves.shape)
        for factor, curve in zip(self.held, self._curves, strict=True):
            pnl[factor] = curve.pnl(moves[factor])
        return pnl.T

    def pnl(self, moves: Floats) -> Floats:
        return self.by_underlying(moves).sum(axis=1)


class _Curve:
    """A constant, shares and puts on one underlying."""

    def __init__(self, constant: float, shares: float, quantities: Floats, puts: Options) -> None:
        live = puts.expiry > 0
        self._constant, self._shares = constant, shares
        self._quantities, self._puts = quantities[live], puts.take((live, None))
        self._cubics: Floats | None = None
        self.pricings = float(max(live.sum(), 1))
        # The expired puts pay a broken line in the price over the spot, summed from its top down.
        kinks = (puts.strike / puts.spot)[~live]
        order = np.argsort(kinks)[::-1]
        slopes = np.cumsum((quantities * puts.spot)[~live][order])
        kinks = np.append(kinks[order], 0.0)
        payoffs = np.append(0.0, np.cumsum(slopes * -np.diff(kinks)))
        self._kinks, self._payoffs = kinks[::-1], payoffs[::-1]

    def pnl(self, moves: Floats) -> Floats:
        pnl = self._priced(moves) if self._cubics is None else self._looked_up(self._cubics, moves)
        pnl += self._constant + self._shares * np.expm1(moves)
        if len(self._kinks) > 1:
            pnl += np.interp(np.exp(moves), self._kinks, self._payoffs)
        return pnl

    def tabulate(self, spread: float, noise: float) -> None:
        """The cells are of equal width in x / (|x| + 4·spread), which covers every move x."""
        if len(self._quantities) < _TABLE_FROM_OPTIONS:
            return
        self._reach = 4 * spread
        thirds = self._priced(self._moves_at(np.arange(3 * _CELLS + 1) / 3))
        cubics = _CUBIC_FROM_THIRDS @ np.array([thirds[k::3][:_CELLS] for k in range(4)])
        middles = self._moves_at(np.arange(0.5, _CELLS, dtype=np.float64))
        misses = np.abs(0.5 ** np.arange(4) @ cubics - self._priced(middles))
        self._cubics = cubics
        rough = ~(misses <= _TABLE_ERROR * np.abs(self.pnl(middles)) + noise)
        # A bend that is narrower than a cell may show only in the next one.
        rough = np.convolve(rough, np.ones(3), "same") > 0
        cubics[0, rough] = np.nan
        self.pricings = 1 + self.pricings * rough[_CELLS // 4 : -_CELLS // 4].mean()

    def _moves_at(self, places: Floats) -> Floats:
        ratios = places * (2 / _CELLS) - 1
        moves = self._reach * ratios / np.maximum(1 - np.abs(ratios), 1e-100)
        return np.clip(moves, -LARGEST_MOVE, LARGEST_MOVE)

    def _looked_up(self, cubics: Floats, moves: Floats) -> Floats:
        places = (moves / (np.abs(moves) + self._reach) + 1) * (_CELLS / 2)
        cells = places.astype(np.intp).clip(0, _CELLS - 1)
        places -= cells
        values = cubics[3].take(cells)
        for coefficients in cubics[2::-1]:
            values *= places
            values += coefficients.take(cells)
        rough = np.flatnonzero(np.isnan(values))
        values[rough] = self._priced(moves[rough])
        return values

    def _priced(self, moves: Floats) -> Floats:
        values, count = np.zeros(len(moves)), len(self._quantities)
        step = BLOCK_CELLS // (count or 1) + 1
        for start in range(0, len(moves) if count else 0, step):
            block = slice(start, start + step)
            values[block] = self._quantities @ self._puts.value(moves[block])
        return values
