"""Each position's P&L in given scenarios of prices and implied vols."""

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_cells
from xlrisk.risk.checks import as_floats, checked_finite, checked_number
from xlrisk.risk.options.book import Book
from xlrisk.risk.options.holdings import Holdings
from xlrisk.risk.options.profile import BLOCK_CELLS, LARGEST_MOVE
from xlrisk.risk.types import Floats


def book_pnl(
    book: Book | Holdings,
    moves: ArrayLike,
    vol_moves: ArrayLike | None = None,
    horizon: float = 1.0,
) -> Floats:
    """Revalue each position in each scenario: quantity·(V(S·eˣ, σ + v, T − horizon) − V(S, σ, T)).

    An option that has expired by the horizon pays on the scenario's price. A vol that a scenario
    takes below 0 stays at 0, where the option is worth its discounted payoff on the forward.

    Parameters
    ----------
    book : the positions.
    moves : (scenarios, underlyings), the log returns x over the horizon.
    vol_moves : of the same shape, the changes v in the implied vols; 0.01 is a point. Default 0.
    horizon : periods of 1/252 of a year, 0 or more. It only ages the options.

    Returns
    -------
    (scenarios, positions). Positive is a gain.

    Examples
    --------
    >>> from xlrisk.risk.options import Contract, Position
    >>> call = Contract(1, strike=42, expiry=0.25, vol=0.3, rate=0.05)
    >>> book = Book(["ABC"], [Position(0, -100, 40, call), Position(0, 20, 40)])
    >>> book_pnl(book, [[-0.1], [0.0]], [[0.05], [0.0]], horizon=0).round(2).tolist()
    [[92.32, -76.13], [0.0, 0.0]]
    """
    book = book.holdings()
    moves = _checked_moves("moves", moves, book)
    vols = None if vol_moves is None else _checked_moves("vol_moves", vol_moves, book)
    if vols is not None and len(vols) != len(moves):
        raise InputError(f"vol_moves: has {len(vols):,} rows; give the {len(moves):,} of moves")
    if checked_number("horizon", horizon) < 0:
        raise InputError(f"horizon: is {horizon!r}; give 0 periods or more")
    check_cells("moves by positions", len(moves) * len(book.factors))
    moves = moves.clip(-LARGEST_MOVE, LARGEST_MOVE)
    today, later = book.options.value(), book.aged(horizon)
    pnl = np.empty((len(moves), len(today)))
    step = BLOCK_CELLS // len(today) + 1
    for start in range(0, len(moves), step):
        rows, options = slice(start, start + step), later
        if vols is not None:
            options = later._replace(vol=later.vol + vols[rows].take(book.factors, axis=1))
        pnl[rows] = book.quantities * (
            options.value(moves[rows].take(book.factors, axis=1)) - today
        )
    pnl += 0.0  # a short position that does not move makes 0, not -0
    return pnl


def _checked_moves(argument: str, moves: ArrayLike, book: Holdings) -> Floats:
    moves = checked_finite(argument, as_floats(argument, moves, 2))
    if moves.ndim > 2:
        raise InputError(f"{argument}: has {moves.ndim} dimensions; give a row for each scenario")
    book.require_factors(moves.shape[1], argument)
    return moves
