"""The seeded search of the high-breakdown estimators, whose objectives have many local minima.

It follows the fast algorithms of Rousseeuw and Van Driessen (MCD) and of Salibián-Barrera and
Yohai (S): many starts from n + 1 rows, a few steps from each, and the best few to convergence.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from xlrisk.risk.estimation.fitting.reweighting import (
    WeightFunction,
    WhitenedFit,
    converge,
    lower_root,
    moments,
    spread_of,
)
from xlrisk.risk.estimation.fitting.sample import sorted_by_distance
from xlrisk.risk.types import Floats

_FINALISTS = 5
_TRIAL_STEPS = 2
_BATCH_CELLS = 100_000
# By how much, in log standard deviations, the start at the medians must win to be preferred.
_CLEAR_GAIN = 0.01
# The ratio of volumes that marks a fit as stretched, and a squared distance that is as good as 0.
_STRETCHED = 2.0
_TIED_AT_CENTRE = 1e-12


def search(
    sample: Floats, rule: WeightFunction, objective: Callable[[WhitenedFit], Floats]
) -> WhitenedFit:
    """The fixed point of `rule` with the least `objective`, a log volume, for (columns, rows).

    One that has stretched out to a far cluster is passed over for one that has not.
    """
    n = len(sample)
    ordered = np.ascontiguousarray(sorted_by_distance(sample.T).T)
    spread = spread_of(sample)
    means, roots = _promising_starts(ordered, spread, rule, objective)
    mean = np.vstack([means, np.median(sample, axis=1)])
    root = np.concatenate([roots, [np.diag(spread)]])
    finalists = converge(WhitenedFit.at(ordered, mean, root), rule, spread)
    volumes = objective(finalists)
    # With many columns no random start is free of outliers, and the one at the medians saves
    # the fit. It alone depends on the axes, so it is passed over where it finds the same rows.
    volumes[-1] += n * _CLEAR_GAIN
    volumes[_is_stretched(finalists)] = np.inf
    return finalists.take([volumes.argmin()])


def _is_stretched(fits: WhitenedFit) -> NDArray[np.bool_]:
    """Whether each fit needs a much larger ellipsoid than another does to hold half of the rows.

    With many columns the objective can be least for a fit that stretches out to a far cluster,
    while the fit that leaves the cluster out is only a local minimum.
    """
    reach = np.maximum(np.median(fits.distances, axis=1), _TIED_AT_CENTRE)
    halves = fits.log_volume + fits.mean.shape[1] / 2 * np.log(reach)
    return halves > halves.min() + np.log(_STRETCHED)


def _start_count(n: int) -> int:
    """More with more columns, until hardly any start of n + 1 rows can be clean."""
    return 40 * min(n, 10) if n <= 30 else 40


def _promising_starts(
    ordered: Floats,
    spread: Floats,
    rule: WeightFunction,
    objective: Callable[[WhitenedFit], Floats],
) -> tuple[Floats, Floats]:
    n, rows = ordered.shape
    count = min(rows, max(400, 10 * n))
    trial = ordered[:, ((np.arange(count) + 0.5) * (rows / count)).astype(int)]
    picks = np.random.default_rng(0).random((_start_count(n), count)).argsort(axis=1)[:, : n + 1]
    batches = min(len(picks), 1 + len(picks) * trial.size // _BATCH_CELLS)
    # Rows that tie give a singular start; a floor on its variances keeps it usable.
    floor = np.diag(np.square(1e-9 * spread))
    tried = []
    for batch in np.array_split(picks, batches):
        mean, covariance = moments(trial[:, batch].swapaxes(0, 1), n)
        fit = WhitenedFit.at(trial, mean, lower_root(covariance + floor))
        for _ in range(_TRIAL_STEPS):
            fit = fit.stepped(rule(fit.distances))[0]
        tried.append((fit.mean, fit.root, objective(fit)))
    mean, root, volumes = (np.concatenate(parts) for parts in zip(*tried, strict=True))
    best = np.argsort(volumes, kind="stable")[:_FINALISTS]
    return mean[best], root[best]
