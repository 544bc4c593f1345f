"""Whether the losses beyond the VaR were as large as the ES promised."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from xlrisk.limits import check_work
from xlrisk.risk.checks import seeded
from xlrisk.risk.cost.history import es_backtest_seconds
from xlrisk.risk.estimation.backtests.record import losses_var_and_es
from xlrisk.risk.model import one_tail_of
from xlrisk.risk.types import Floats

SIZE = 0.05
LEAST_BREACHES = 5
DRAWS = 19_999
_DOFS = 1 / np.linspace(1e-3, 0.4, 100)
_TAIL_POINTS = 2048
_BLOCK_CELLS = 500_000


@dataclass(frozen=True)
class ESBacktest:
    """A p-value of at most 0.05 says that the ES is too low. None stands for too few breaches.

    `below_var` counts the periods whose ES is below their VaR, which a right ES never is.
    """

    observations: int
    breaches: int
    expected: float
    z2: float
    z2_critical: float
    z2_p_value: float
    mean_residual: float | None
    residual_p_value: float | None
    below_var: int


def backtest_es(
    pnl: ArrayLike, var: ArrayLike, es: ArrayLike, confidence: float, seed: int = 0
) -> ESBacktest:
    """Test whether an ES was too low, from the periods in which the loss was greater than the VaR.

    Each such breach has the residual (loss − ES) / |ES|. Acerbi and Székely's statistic is
    Z2 = 1 − Σ(1 + residual) / expected breaches: 0 on average if the forecasts are right, and
    negative if breaches are too many or too large. McNeil and Frey's test asks only whether the
    mean residual is above 0, by its t statistic. Both p-values come from a parametric bootstrap
    for this record and confidence, with the Student tail that has the forecasts' ratio of ES to
    VaR. Resampling the residuals themselves rejects far too seldom, as they are few and skewed.

    Parameters
    ----------
    pnl : shape (periods,)
        Realised profits, negative for a loss.
    var, es : a number, or shape (periods,)
        The forecasts for those periods. Positive is a loss. A period with a VaR and an ES of 0 and
        no loss had no position, and is left out.
    confidence : from 0.5 to below 1
        The level of both forecasts.
    seed : int
        Fixes the 19,999 draws behind each p-value.

    Returns
    -------
    ESBacktest
        `observations`, `breaches`, `expected`; `z2`, the value `z2_critical` below which it is
        rejected at 5%, and `z2_p_value`; `mean_residual`, which needs one breach, and
        `residual_p_value`, which needs five that differ; and `below_var`.

    Examples
    --------
    >>> found = backtest_es([-3, -6] + [0] * 38, var=2, es=3, confidence=0.975)
    >>> round(found.z2, 6), found.mean_residual, found.residual_p_value
    (-2.0, 0.5, None)
    """
    chance, rng = one_tail_of(confidence), seeded(seed)
    losses, limits, shortfalls = losses_var_and_es(pnl, var, es, chance)
    breached, expected = losses > limits, len(losses) * chance
    residuals = ((losses - shortfalls) / np.abs(shortfalls))[breached]
    check_work("pnl", es_backtest_seconds(DRAWS, expected + len(residuals)))
    z2 = 1 - (1 + residuals).sum() / expected
    gaps = (shortfalls - limits) / np.abs(shortfalls)
    excesses = _tail_excesses(float(np.median(gaps)), chance) - 1
    if_right = np.sort(1 - _simulated_sums(gaps.clip(0), excesses, chance, rng) / expected)
    return ESBacktest(
        len(losses),
        len(residuals),
        expected,
        float(z2),
        z2_critical=float(if_right[round(SIZE * (DRAWS + 1)) - 1]),
        z2_p_value=_p_value(if_right <= z2),
        mean_residual=float(residuals.mean()) if len(residuals) else None,
        residual_p_value=_bootstrap_p_value(residuals, excesses, rng),
        below_var=int(np.count_nonzero(gaps < -1e-12)),
    )


def _simulated_sums(
    gaps: Floats, excesses: Floats, chance: float, rng: np.random.Generator
) -> Floats:
    """Draws of Σ(1 + residual) over the breaches of a record whose forecasts are right."""
    sums = []
    for draws in _blocks(len(gaps) * chance):
        counts = rng.binomial(len(gaps), chance, draws)
        residuals = rng.choice(gaps, counts.sum()) * rng.choice(excesses, counts.sum())
        owners = np.repeat(np.arange(draws), counts.astype(np.intp))
        sums.append(counts + np.bincount(owners, residuals, draws))
    return np.concatenate(sums)


def _tail_excesses(gap: float, chance: float) -> Floats:
    """Equally likely excesses over the VaR, of mean 1, of a Student with 1 − VaR/ES near `gap`."""
    var = -special.stdtrit(_DOFS, chance)
    dof = _DOFS[np.abs(1 - var * chance / _mean_beyond(_DOFS, var) - gap).argmin()]
    edges = -special.stdtrit(dof, chance * np.arange(1, _TAIL_POINTS + 1) / _TAIL_POINTS)
    excesses = np.diff(_mean_beyond(dof, edges), prepend=0) * _TAIL_POINTS / chance - edges[-1]
    return excesses / excesses.mean()


def _mean_beyond(dof: Floats, x: Floats) -> Floats:
    """E[T; T > x] for Student's T."""
    height = np.sqrt(dof) / (dof - 1) / special.beta(dof / 2, 0.5)
    return height * (1 + x**2 / dof) ** ((1 - dof) / 2)


def _bootstrap_p_value(
    residuals: Floats, excesses: Floats, rng: np.random.Generator
) -> float | None:
    """How often as many `excesses`, whose mean is 0, give so large a t statistic."""
    if len(residuals) < LEAST_BREACHES or np.ptp(residuals) <= 1e-12 * np.abs(residuals).max():
        return None
    observed = _unskewed_t(residuals / np.abs(residuals).max())
    samples = (rng.choice(excesses, (draws, len(residuals))) for draws in _blocks(len(residuals)))
    return _p_value(np.concatenate([_unskewed_t(sample) >= observed for sample in samples]))


def _unskewed_t(samples: Floats) -> Floats:
    """Each row's mean over its SD, by Hall's (1992) cubic, which makes the tail matter little."""
    mean = samples.mean(axis=-1)
    centred = samples - mean[..., None]
    squares = centred * centred
    sd = np.sqrt(squares.mean(axis=-1)).clip(1e-30)
    t, skew = mean / sd, (squares * centred).mean(axis=-1) / sd**3
    return t + skew * t**2 / 3 + skew**2 * t**3 / 27 + skew / (6 * samples.shape[-1])


def _blocks(cells_per_draw: float) -> Iterator[int]:
    """The numbers of draws to make at a time, so that memory stays small."""
    size = max(1, int(_BLOCK_CELLS / max(1, cells_per_draw)))
    return (min(size, DRAWS - done) for done in range(0, DRAWS, size))


def _p_value(as_extreme: NDArray[np.bool_]) -> float:
    return (int(as_extreme.sum()) + 1) / (DRAWS + 1)
