"""A book's losses under a model by full revaluation: plain draws, aimed draws or a quadrature."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import special

from xlrisk.errors import InputError
from xlrisk.limits import check_cells, check_work
from xlrisk.risk.checks import check_count, seeded
from xlrisk.risk.cost.options import affordable_paths
from xlrisk.risk.cost.quadratic import simulation_seconds
from xlrisk.risk.laws import GED, Normal, Student
from xlrisk.risk.model import Component, Model
from xlrisk.risk.options.estimates import Losses
from xlrisk.risk.options.holdings import Holdings
from xlrisk.risk.options.importance import (
    FARTHEST_SCORE,
    GrowingSample,
    Sampler,
    losses_at,
    radius_at,
    usual_moves,
)
from xlrisk.risk.options.profile import Profile
from xlrisk.risk.quadratic.sampling import (
    LEAST_TAIL_PATHS,
    default_paths,
    enough_paths,
    simulate_losses,
)
from xlrisk.risk.types import Measure

_NODES = 2**16


class Revaluation:
    """`model` is that of the moves over the whole horizon."""

    def __init__(self, book: Holdings, model: Model, horizon: float) -> None:
        self.book, self.model, self.horizon = book, model, horizon

    @cached_property
    def profile(self) -> Profile:
        return Profile(self.book, self.horizon, usual_moves(self.model))

    def plain(self, paths: int, seed: int) -> Losses:
        return Losses(simulate_losses(self.profile.pnl, self.model, paths, seed, self._pricings))

    def sampler(self, seed: int, tail: float, aim: Measure) -> Sampler:
        return Sampler(self.profile, self.model, seeded(seed), tail, aim)

    def growing(self, paths: int, seed: int, tail: float, aim: Measure) -> GrowingSample:
        most = affordable_paths(self.model.dimension, self._pricings)
        return GrowingSample(self.sampler(seed, tail, aim), paths, most)

    @cached_property
    def quadrature(self) -> Losses | None:
        """With one underlying held, its marginal distribution on a fine grid."""
        parts, held = self.model.components, self.profile.held
        closed = all(isinstance(part.law, Normal | Student) for part in parts)
        if len(held) != 1 or not (closed or self.model.dimension == 1):
            return None
        edges = np.linspace(-FARTHEST_SCORE, FARTHEST_SCORE, _NODES // math.isqrt(len(parts)) + 1)
        scores = (edges[1:] + edges[:-1]) / 2
        chances = np.tile(special.softmax(-(scores**2) / 2) / 2, 2)
        # The book on that one factor, as the others hold nothing.
        alone = replace(self.book, underlyings=[""], factors=np.zeros_like(self.book.factors))
        profile, factor = Profile(alone, self.horizon, usual_moves(self.model)[held]), held[0]
        losses = []
        for part in parts:
            sizes = math.sqrt(part.scale[factor, factor]) * radius_at(part.law, 1, scores)
            moves = part.mean[factor] + np.append(-sizes, sizes)
            losses.append(losses_at(profile, moves[:, None]))
        weights = [part.weight for part in parts]
        return Losses(np.concatenate(losses), np.outer(weights, chances).ravel(), exact=True)

    def checked_paths(self, paths: int | None, tail: float) -> int:
        paths = default_paths(tail) if paths is None else paths
        check_count("paths", paths, 1)
        if not enough_paths(paths, tail):
            raise InputError(
                f"paths: {paths:,} leave fewer than {LEAST_TAIL_PATHS} beyond the VaR; give at "
                f"least {LEAST_TAIL_PATHS / tail:,.0f}, or a lower confidence"
            )
        check_cells("paths", paths)
        check_work("paths", simulation_seconds(paths, self.model.dimension, self._pricings))
        return paths

    def require_finite(self, measure: Measure, other_fix: str = "") -> None:
        """A sample's ES and SD are always finite, so the true ones are judged from the model."""
        exposure = self.book.rising_exposure(self.horizon)
        exposed, order = (exposure != 0, 2) if measure == "SD" else (exposure < 0, 1)
        for part in self.model.components if measure != "VaR" else ():
            for factor in np.flatnonzero(exposed & _lacks_price_moment(part, order))[:1]:
                raise InputError(
                    f"law: the book is net {'short of' if exposure[factor] < 0 else 'long'} "
                    f"{self.book.underlyings[factor]} as its price rises, and under {part.law} log "
                    f"returns that makes the fully revalued {measure} infinite; cover that "
                    f"position, or use {other_fix}the VaR or a distribution with lighter tails"
                )

    @property
    def _pricings(self) -> int:
        return min(self.profile.pricings, len(self.book.factors))


def _lacks_price_moment(component: Component, order: int) -> np.ndarray:
    """For each factor X, whether E[e^(order·X)] is infinite."""
    law, n = component.law, len(component.mean)
    spreads = np.sqrt(component.scale.diagonal())
    if isinstance(law, GED) and law.shape == 1:
        return order * spreads >= math.exp(law.log_rate(n))
    heavy = law.tail_index(n) < math.inf or (isinstance(law, GED) and law.shape < 1)
    return heavy & (spreads > 0)
