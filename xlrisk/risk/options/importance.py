"""Importance sampling of a book's losses, which finds a strike that plain draws never reach.

A scenario is a component of the model, a normal vector Z that gives the direction of its moves, and
a normal score that gives their radius. Z is drawn by picking one of several portfolios, then a band
for that portfolio's standardised move, and the rest of Z as it comes. The radius's score has bands
too. Two pilot runs learn the chance to give each component and band.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from xlrisk.errors import InputError
from xlrisk.risk.cache import memoised
from xlrisk.risk.laws import Law, Normal
from xlrisk.risk.model import Model
from xlrisk.risk.options.estimates import Losses
from xlrisk.risk.options.profile import Profile
from xlrisk.risk.types import Floats, Measure

# Beyond this normal score lies a chance of 1e-17, which rounding hides.
FARTHEST_SCORE = 8.5
_BANDS = 36
_MIDDLES = (np.arange(_BANDS) - (_BANDS - 1) / 2) / 2
_OUTER_TAILS = special.ndtr(-np.abs(_MIDDLES) - 0.25) * (np.abs(_MIDDLES) < FARTHEST_SCORE)
_BAND_CHANCES = special.ndtr(0.25 - np.abs(_MIDDLES)) - _OUTER_TAILS
_SCORES = np.linspace(-FARTHEST_SCORE, FARTHEST_SCORE, 1025)
_PILOTS, _PILOT_PATHS = 2, 4096
# The share of the draws that goes where the pilot points. The others guard against its luck.
_LEARNT = 0.6
# Every level down to the last of these is served by the same draws.
_TAILS = (0.1, 0.01, 0.001)
_BATCH_CELLS = 2**18
_GROWTH = 3


class Draws(NamedTuple):
    """`ratios` are the likelihood ratios. `bands` has a column for each portfolio."""

    moves: Floats
    losses: Floats
    ratios: Floats
    components: NDArray[np.intp]
    radial_bands: NDArray[np.intp]
    bands: NDArray[np.uint8]


class _Chances:
    """Cells with their natural chances, and the chances with which they are drawn instead."""

    def __init__(self, natural: Floats, *hunches: Floats) -> None:
        guesses = [natural, np.ones_like(natural), *hunches]
        self._natural = natural
        self._guess = np.mean([g / g.sum() for g in guesses if 0 < g.sum() < np.inf], axis=0)
        self._drawn = self._guess

    @property
    def boosts(self) -> Floats:
        return self._drawn / self._natural

    def draw(self, rng: np.random.Generator, count: int) -> NDArray[np.intp]:
        return rng.choice(self._drawn.size, count, p=self._drawn.ravel()).astype(np.intp)

    def learn(self, found: np.ndarray) -> None:
        if 0 < found.sum() < np.inf:
            self._drawn = _LEARNT * found / found.sum() + (1 - _LEARNT) * self._guess


class Sampler:
    """Draws aimed at the VaR and the ES down to `tail`, or at the SD."""

    def __init__(
        self, profile: Profile, model: Model, rng: np.random.Generator, tail: float, aim: Measure
    ) -> None:
        self._profile, self._model, self._rng = profile, model, rng
        self._roots = [part.root for part in model.components]
        held, spreads = profile.held, usual_moves(model)
        alone = profile.by_underlying(np.outer(_MIDDLES, spreads))[:, held].T
        alone -= alone[:, [_BANDS // 2]]
        # Each underlying alone, and the book's slopes towards a fall, a rise and both.
        fall, rise = -alone[:, _BANDS // 2 - 5], alone[:, _BANDS // 2 + 5]
        slopes = np.array([fall, rise, fall + rise]) / np.where(spreads > 0, spreads, 1.0)[held]
        self._axes = [_unit(np.vstack([root[held], slopes @ root[held]])) for root in self._roots]
        alone = np.vstack([alone, np.zeros((len(slopes), _BANDS))])
        natural = np.broadcast_to(_BAND_CHANCES, alone.shape)
        hunch = np.abs(alone) if aim == "SD" else np.maximum(-alone, 0)
        self._bands = _Chances(natural, natural * hunch)
        self._radii = _Chances(_BAND_CHANCES, _BAND_CHANCES)
        self._components = _Chances(np.array([part.weight for part in model.components]))
        for _ in range(_PILOTS):
            self._learn(sorted({*_TAILS, min(tail, _TAILS[-1])}), aim)

    def batches(self, count: int) -> Iterator[Draws]:
        step = max(_BATCH_CELLS // self._model.dimension, 1024)
        for start in range(0, count, step):
            yield self._draw(min(step, count - start))

    def _draw(self, count: int) -> Draws:
        rng, n = self._rng, self._model.dimension
        components, radial_bands = self._components.draw(rng, count), self._radii.draw(rng, count)
        portfolios, chosen = np.divmod(self._bands.draw(rng, count), _BANDS)
        scores, ratios = _score_in(chosen, rng), 1 / self._components.boosts[components]
        moves = np.empty((count, n))
        bands = np.empty((count, len(self._axes[0])), dtype=np.uint8)
        for index, part in enumerate(self._model.components):
            rows, axes = np.flatnonzero(components == index), self._axes[index]
            z, along = rng.standard_normal((len(rows), n)), axes[portfolios[rows]]
            z += (scores[rows] - np.einsum("ij,ij->i", z, along))[:, None] * along
            bands[rows] = (2 * (z @ axes.T) + _BANDS / 2).clip(0, _BANDS - 1)
            if not isinstance(part.law, Normal):
                radii = radius_at(part.law, n, _score_in(radial_bands[rows], rng))
                z *= (radii / np.linalg.norm(z, axis=1))[:, None]
                ratios[rows] /= self._radii.boosts[radial_bands[rows]]
            moves[rows] = part.mean + z @ self._roots[index].T
        ratios /= self._bands.boosts[np.arange(bands.shape[1]), bands].sum(axis=1)
        return Draws(
            moves, losses_at(self._profile, moves), ratios, components, radial_bands, bands
        )

    def _learn(self, tails: list[float], aim: Measure) -> None:
        """One step of the cross-entropy method: each cell gets its share of the figures sought."""
        batches = (draws[1:] for draws in self.batches(_PILOT_PATHS))
        losses, ratios, components, radial_bands, bands = map(
            np.concatenate, zip(*batches, strict=True)
        )
        if aim == "SD":
            sought = [np.ones(len(losses)), (losses - np.average(losses, weights=ratios)) ** 2]
        else:
            quantiles = Losses(losses, ratios / len(ratios)).risk(1 - np.array(tails), "VaR")
            excess, noise = losses - quantiles[:, None], self._profile.noise
            sought = [*(excess >= -noise), *(excess * (excess > noise))]
        credits = ratios * sum(each / (each @ ratios or 1.0) for each in sought)
        self._components.learn(np.bincount(components, credits, len(self._roots)))
        self._radii.learn(np.bincount(radial_bands, credits, _BANDS))
        # A draw's credit is shared among the portfolios by their chances of having made it.
        pairs = list(zip(self._bands.boosts, bands.T, strict=True))
        credits /= sum(boosts[column] for boosts, column in pairs)
        found = [boosts * np.bincount(column, credits, _BANDS) for boosts, column in pairs]
        self._bands.learn(np.array(found))


class GrowingSample:
    """Ever larger samples, from `least` draws to at most `most`. Each walk meets the same ones."""

    def __init__(self, sampler: Sampler, least: int, most: int) -> None:
        self._sampler, self._least, self._most = sampler, least, max(most, least)
        self._samples: list[Losses] = []
        self._drawn: list[tuple[Floats, Floats]] = []

    def __iter__(self) -> Iterator[Losses]:
        yield from self._samples
        while (paths := self._least * _GROWTH ** len(self._samples)) <= self._most:
            more = paths - sum(len(losses) for losses, _ in self._drawn)
            self._drawn += [(draws.losses, draws.ratios) for draws in self._sampler.batches(more)]
            losses, ratios = map(np.concatenate, zip(*self._drawn, strict=True))
            self._samples.append(Losses(losses, ratios / paths))
            yield self._samples[-1]


def usual_moves(model: Model) -> Floats:
    """The scale of each factor's moves, averaged over the components."""
    return np.sqrt(sum(part.weight * part.scale.diagonal() for part in model.components))


def losses_at(profile: Profile, moves: Floats) -> Floats:
    losses = -profile.pnl(moves)
    if not np.isfinite(losses).all():
        raise InputError("cov: some simulated moves are too large to value; check its units")
    return losses


def radius_at(law: Law, n: int, scores: Floats) -> Floats:
    """The radii whose ranks are those of normal scores."""
    return np.exp(np.interp(scores, _SCORES, _log_radii(law, n)))


@memoised
def _log_radii(law: Law, n: int) -> Floats:
    return np.log(law.radial_isf(special.ndtr(-_SCORES), n).clip(1e-100, 1e100))


def _score_in(bands: NDArray[np.intp], rng: np.random.Generator) -> Floats:
    """A normal score drawn within each band."""
    tails = _OUTER_TAILS[bands] + (1 - rng.random(len(bands))) * _BAND_CHANCES[bands]
    return np.copysign(special.ndtri(tails), _MIDDLES[bands])


def _unit(rows: Floats) -> Floats:
    """Any direction serves for a portfolio that cannot move."""
    rows[~rows.any(axis=1), 0] = 1.0
    rows /= np.abs(rows).max(axis=1, keepdims=True)
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)
