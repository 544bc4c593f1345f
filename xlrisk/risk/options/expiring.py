"""Keeping the figures of a book with expiring options within 10% of its full revaluation.

Near expiry an option's value is a broken line, which no quadratic follows.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.model import tail_of
from xlrisk.risk.options.estimates import ERRORS_TO_BOUND, Estimate, Losses
from xlrisk.risk.options.full import Revaluation
from xlrisk.risk.options.holdings import PERIODS_PER_YEAR
from xlrisk.risk.options.revaluation import book_pnl
from xlrisk.risk.types import Floats, Measure

TOLERANCE = 0.1
# Draws are added until no verdict could be wrong by more than this.
_DOUBT = 0.009
_FIRST_PATHS = 12_000
# The parts are checked on about this many scenarios, and a VaR's on those whose chance of a worse
# loss is within this share of the tail's.
_PART_PATHS = 2_000
_VAR_BAND = 0.3
_NAMES = {"VaR": "VaR", "ES": "ES", "SD": "standard deviation"}


class ExpiryCheck:
    """It applies where an option expires within twice the horizon, or two periods after it."""

    def __init__(self, revaluation: Revaluation, confidence: ArrayLike) -> None:
        self._revaluation, self._confidence = revaluation, confidence
        self._tail = float(tail_of(confidence).min())
        self._references: dict[Measure, Iterable[Losses]] = {}
        book, horizon = revaluation.book, revaluation.horizon
        held = book.is_option & (book.quantities != 0)
        self._lives = np.where(held, book.options.expiry * PERIODS_PER_YEAR, np.inf)
        self.applies = bool(self._lives.min() <= max(2 * horizon, horizon + 2) * (1 + 1e-9))

    def confirm(self, figures: Floats, measure: Measure, method: str) -> None:
        """Refuse an approximation's figures unless they are near the revalued ones."""
        self._revaluation.require_finite(measure)
        for reference in self._reference("SD" if measure == "SD" else "ES"):
            true = reference.estimate(self._confidence, measure)
            off = ~self._within(figures, true.value, TOLERANCE)
            nearest = np.clip(figures, true.low, true.high)
            if (wrong := off & ~self._within(figures, nearest, TOLERANCE - _DOUBT)).any():
                break
            if not (wrong := off | ~self._spanned(figures, true, TOLERANCE + _DOUBT)).any():
                return
        i = int(np.argmax(wrong))
        level = "" if measure == "SD" else f" at {100 * np.ravel(self._confidence)[i]:.10g}%"
        raise self._refusal(
            f"the {method} {_NAMES[measure]}{level}, {_amount(figures, i)}, "
            f"{'is' if np.ravel(off)[i] else 'may be'} more than {TOLERANCE:.0%} from the fully "
            f"revalued one, about {_amount(true.value, i)}"
        )

    def confirm_parts(self, parts: Floats, measure: Measure) -> None:
        """The parts' errors may offset in their sum, so each is also held against the largest."""
        self.confirm(parts.sum(), measure, "delta-gamma")
        true, errors = self._revalued_parts(measure)
        allowed = TOLERANCE * max(np.abs(true).max(), abs(true.sum())) + ERRORS_TO_BOUND * errors
        excess = np.abs(parts - true) - allowed
        if excess.max() > self._revaluation.profile.noise:
            i = int(excess.argmax())
            raise self._refusal(
                f"the delta-gamma contribution of position {i + 1}, {_amount(parts, i)}, is far "
                f"from the fully revalued one, about {_amount(true, i)}"
            )

    def settled(self, samples: Iterable[Losses], measure: Measure) -> Estimate:
        """The figures of the first sample whose own error is too small to matter."""
        for sample in samples:
            estimate = sample.estimate(self._confidence, measure)
            if (sure := self._spanned(estimate.value, estimate, TOLERANCE)).all():
                return estimate
        if exact := self._revaluation.quadrature:
            return exact.estimate(self._confidence, measure)
        i = int(np.argmin(sure))
        raise InputError(
            f"paths: {len(sample.losses):,} leave the {measure} at "
            f"{100 * np.ravel(self._confidence)[i]:.10g}% anywhere from {_amount(estimate.low, i)} "
            f"to {_amount(estimate.high, i)}, which is more than {TOLERANCE:.0%} either way; give "
            "more paths, or use the ES or another confidence"
        )

    def _reference(self, aim: Measure) -> Iterable[Losses]:
        """Ever surer distributions of the loss. They are the same for every figure checked."""
        if exact := self._revaluation.quadrature:
            return [exact]
        if aim not in self._references:
            self._references[aim] = self._revaluation.growing(_FIRST_PATHS, 0, self._tail, aim)
        return self._references[aim]

    def _revalued_parts(self, measure: Measure) -> tuple[Floats, Floats]:
        """Each position's Euler part by revaluation, and its standard error."""
        revaluation, tail = self._revaluation, self._tail
        sampler, noise = revaluation.sampler(0, tail, measure), revaluation.profile.noise
        drawn = [draws[:3] for draws in sampler.batches(_PART_PATHS)]
        moves, losses, ratios = map(np.concatenate, zip(*drawn, strict=True))
        chances, scores = ratios / ratios.sum(), np.ones(len(losses))
        if measure == "SD":
            sd = float(Losses(losses, chances).risk(0.5, "SD"))
            scores = (losses - chances @ losses) / max(sd, noise)
        else:
            band = np.array([1 + _VAR_BAND, 1 - _VAR_BAND] if measure == "VaR" else [1, 1e-9])
            levels = (1 - tail * band).clip(0.5, 1 - 1e-15)
            least, most = next(iter(self._reference("ES"))).risk(levels, "VaR")
            chances *= (losses >= least - noise) & (losses <= most + noise)
        kept, count = np.flatnonzero(chances), len(revaluation.book.factors)
        if len(kept) < _PART_PATHS // 100:
            return np.zeros(count), np.full(count, np.inf)
        chances /= chances.sum()
        sums = np.zeros((3, count))
        for rows in np.array_split(kept, min(len(kept), len(kept) * count // 2**18 + 1)):
            terms = -scores[rows, None] * book_pnl(
                revaluation.book, moves[rows], None, revaluation.horizon
            )
            sums += [
                chances[rows] @ terms,
                chances[rows] ** 2 @ terms,
                chances[rows] ** 2 @ terms**2,
            ]
        means, crossed, squares = sums
        variances = squares - 2 * means * crossed + means**2 * (chances @ chances)
        return means, np.sqrt(np.maximum(variances, 0))

    def _within(self, figures: Floats, true: Floats, share: float) -> np.ndarray:
        return np.abs(figures - true) <= share * np.abs(true) + 4 * self._revaluation.profile.noise

    def _spanned(self, figures: Floats, true: Estimate, share: float) -> np.ndarray:
        return self._within(figures, true.low, share) & self._within(figures, true.high, share)

    def _refusal(self, fault: str) -> InputError:
        first = int(self._lives.argmin())
        return InputError(
            f"book: position {first + 1} expires after {self._lives[first]:.3g} periods, inside "
            f"the horizon of {self._revaluation.horizon:g} or just after it, and {fault}; use "
            'BOOK_VAR or BOOK_ES with the method "full", or BOOK_PNL_TABLE for each position'
        )


def _amount(figures: Floats, i: int) -> str:
    figure = np.ravel(figures)[i]
    return f"{figure:,.0f}" if 1000 <= abs(figure) < 1e15 else f"{figure:.4g}"
