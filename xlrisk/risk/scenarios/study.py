"""Jactat's comparison of the estimators of a VaR contribution, by repeated simulation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_cells, check_work
from xlrisk.risk.cost.scenarios import contribution_study_seconds
from xlrisk.risk.linear import linear_contributions
from xlrisk.risk.model import Model
from xlrisk.risk.scenarios.estimators import METHODS, VarContributions
from xlrisk.risk.scenarios.table import ROUNDING, Scenarios
from xlrisk.risk.types import Floats

DEFAULT_PATHS = 10_000
DEFAULT_REPEATS = 200


@dataclass(frozen=True, eq=False)
class ContributionStudy:
    """One position's true part of the VaR, and its estimates: a row a method, a column a repeat."""

    true_value: float
    methods: tuple[str, ...]
    estimates: Floats

    def standard_moment(self, order: int) -> Floats:
        """Each method's skewness (3) or kurtosis (4); NaN where its estimates do not vary."""
        centred = self.estimates - self.estimates.mean(axis=1, keepdims=True)
        sd = centred.std(axis=1)
        varies = sd > ROUNDING * np.abs(self.estimates).max(axis=1)
        return np.mean((centred / np.where(varies, sd, np.nan)[:, None]) ** order, axis=1)


def contribution_study(
    exposures: ArrayLike,
    model: Model,
    confidence: float,
    paths: int = DEFAULT_PATHS,
    repeats: int = DEFAULT_REPEATS,
    seed: int = 0,
    position: int = 0,
) -> ContributionStudy:
    """Estimate one position's part by every method, rebased, in `repeats` sets of `paths`."""
    true_parts = linear_contributions(exposures, model, confidence, "VaR")
    count = model.dimension
    if not 0 <= position < count:
        raise InputError(f"position: there is no such position among the {count}")
    for argument, given in (("paths", paths), ("repeats", repeats)):
        if given < 2:
            raise InputError(f"{argument}: {given} is too few to show a spread; give 2 or more")
    check_cells("paths", paths * count)
    check_work("repeats", contribution_study_seconds(repeats, paths, count))

    rng, losses_per_move = np.random.default_rng(seed), np.negative(exposures)
    estimates = np.empty((len(METHODS), repeats))
    for repeat in range(repeats):
        split = VarContributions(Scenarios(model.sample(paths, rng), losses_per_move), confidence)
        if split.is_below_mean:
            raise InputError(
                "confidence: a simulated VaR fell below the mean loss, where es-match does not "
                "exist; raise the confidence or the paths"
            )
        estimates[:, repeat] = [split.parts(method)[position] for method in METHODS]
    return ContributionStudy(float(true_parts[position]), METHODS, estimates)
