"""The variance recursion that GARCH(1,1) and the exponentially weighted average share."""

import numpy as np
import scipy

from xlrisk.risk.estimation.fitting.sample import NoFit
from xlrisk.risk.types import Floats

# A variance that zero returns have cut to this share is no longer the market's.
_COLLAPSED = 0.01


def decayed_sums(terms: Floats, decay: float) -> Floats:
    """yₜ = termsₜ + decay·yₜ₋₁, as a banded solve: scipy.signal takes a second to import."""
    band = np.full((2, len(terms)), -decay, order="F")
    return scipy.linalg.blas.dtbsv(1, band, terms, lower=1, diag=1)


def standardised_squares(returns: Floats) -> tuple[Floats, float]:
    """The squared returns over their mean, and the root of that mean. Not all returns are 0."""
    largest = np.abs(returns).max()
    squares = np.square(returns / largest)
    mean = squares.mean()
    return squares / mean, float(largest * np.sqrt(mean))


def variances(squares: Floats, omega: float, alpha: float, beta: float) -> Floats:
    """hₜ = omega + alpha·squaresₜ₋₁ + beta·hₜ₋₁ for each period and the next, from 1 and 1."""
    terms = np.concatenate([[omega + alpha + beta], omega + alpha * squares])
    return decayed_sums(terms, beta)


def check_not_stale(squares: Floats, path: Floats) -> None:
    """Refuse variances that a run of zeros has driven towards 0: the next move would be huge."""
    moved = squares > 0
    run_starts = np.maximum.accumulate(np.where(moved, np.arange(1, len(path)), 0))
    usual = np.minimum(path[run_starts], np.median(squares[moved]))
    for last in np.flatnonzero(path[1:] < _COLLAPSED * usual)[:1]:
        raise NoFit(
            f"has a run of zero returns from period {run_starts[last] + 1:,}, which drives its "
            "volatility towards 0, as a stale price does; leave out those periods or the column"
        )
