"""The TCE of elliptical losses and its allocation, and their asymptotic variances (Ermilov).

Each result has the n lines and then the total along its last axis. With S the total, e the mean
of the standard marginal beyond z, and z the threshold in units of σ_S from μ_S:

    TCE of line k = μ_k + e·σ_kS / σ_S
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlrisk.errors import InputError
from xlrisk.risk.estimation.fitting.estimator import Estimator
from xlrisk.risk.estimation.fitting.fit import FitMethod
from xlrisk.risk.estimation.fitting.influence import AsymptoticConstants
from xlrisk.risk.estimation.fitting.reweighting import Estimates
from xlrisk.risk.estimation.fitting.sample import NoFit, refusing_no_fit
from xlrisk.risk.laws import Law
from xlrisk.risk.model import Component, Model, one_tail_of
from xlrisk.risk.types import Floats

_LEAST_TAIL = 1e-250
# A total whose variance is this share of its lines' is rounding error.
_HEDGED = 1e-14


class _Tail(NamedTuple):
    """Of each estimate: σ_S, the slopes σ_kS / σ_S² of the lines on the total, z, P(Y₁ > z), e."""

    spread: Floats
    slopes: Floats
    z: Floats
    chance: Floats | float
    mean: Floats


@dataclass(frozen=True)
class TailExpectation:
    """The TCE beyond a fixed `threshold` for the total, or else beyond its quantile of `chance`."""

    law: Law
    chance: float
    threshold: float | None = None

    def values(self, estimates: Estimates) -> Floats:
        tail = self._tail(estimates)
        lines = estimates.mean + tail.mean * tail.spread * tail.slopes
        return np.concatenate([lines, lines.sum(axis=-1, keepdims=True)], axis=-1)

    def variances(self, estimates: Estimates, constants: AsymptoticConstants) -> Floats:
        """The limit of N times the variance of the estimated TCE: Ermilov's Theorem 2.1.

        With e' = de/dz for a fixed threshold, and 0 for one that moves with the estimates:

            total  = σ_S²·[β·(1 − e')² + (e − z·e')²·(2σ₁ + σ₂)/4]
            line k = slope_k²·total + (σ_kk − slope_k²·σ_S²)·(β + σ₁·e²)
        """
        beta, sigma1, sigma2 = constants
        spread, slopes, z, chance, mean = self._tail(estimates)
        rise: Floats | float = 0.0
        if self.threshold is not None:
            rise = self.law.pdf(z, slopes.shape[-1]) / chance * (mean - z)
        stretch = (mean - z * rise) ** 2 * (2 * sigma1 + sigma2) / 4
        total = spread**2 * (beta * (1 - rise) ** 2 + stretch)
        own = np.diagonal(estimates.scale, axis1=-2, axis2=-1) - (slopes * spread) ** 2
        lines = slopes**2 * total + np.maximum(own, 0) * (beta + sigma1 * mean**2)
        return np.concatenate([lines, total], axis=-1)

    def _tail(self, estimates: Estimates) -> _Tail:
        n = estimates.mean.shape[-1]
        self.law.require_moment(1, n, "the TCE")
        with_total = estimates.scale.sum(axis=-1)
        variance = with_total.sum(axis=-1, keepdims=True)
        if not (variance[..., 0] > _HEDGED * np.trace(estimates.scale, 0, -2, -1)).all():
            raise NoFit("the total of the lines does not vary, so it has no tail; check the lines")
        spread = np.sqrt(variance)
        chance: Floats | float = self.chance
        if self.threshold is None:
            z = self.law.isf(chance, n)
        else:
            z = (self.threshold - estimates.mean.sum(axis=-1, keepdims=True)) / spread
            chance = self.law.sf(z, n)
            if not (chance > _LEAST_TAIL).all():
                raise NoFit("the threshold is too far beyond the total loss; give a lower one")
        return _Tail(
            spread, with_total / variance, z, chance, self.law.partial_moment(z, n) / chance
        )


def only_component(model: Model) -> Component:
    if len(model.components) > 1:
        raise InputError(
            "law: the error of the TCE is known for one distribution, not for a mixture"
        )
    return model.components[0]


def at_true_quantile(component: Component, chance: float) -> tuple[TailExpectation, Estimates]:
    """Ermilov's setting, moved to a mean of 0, on which no variance depends."""
    n = len(component.mean)
    spread = np.sqrt(max(component.scale.sum(), 0))
    threshold = float(spread * component.law.isf(chance, n))
    truth = Estimates(np.zeros(n), component.scale)
    return TailExpectation(component.law, chance, threshold), truth


def tce_asymptotic_variance(
    model: Model,
    confidence: float,
    estimator: Estimator | None = None,
    fixed_threshold: bool = False,
) -> Floats:
    """The limit of N times the variance of the TCE estimated from N rows (Ermilov, Theorem 2.1).

    For the total it is σ²·[β·(1 − e')² + (e − z·e')²·(2σ₁ + σ₂)/4]. Here σ is the total's scale, z
    the standardised threshold, e the marginal's mean beyond z, and e' = de/dz for a fixed threshold
    and 0 otherwise. β, σ₁ and σ₂ are the estimator's constants: 1, 1 and 0 for the unbiased one
    under the normal.

    Parameters
    ----------
    model : Model
        The losses of n lines, under one distribution. Positive is a loss.
    confidence : float
        A level in [0.5, 1), such as 0.99.
    estimator : Estimator, optional
        By default `Unbiased()` for the normal, and otherwise `MaximumLikelihood()`.
    fixed_threshold : bool
        Whether the tail begins at the total's true quantile, rather than at the estimated one.

    Returns
    -------
    array, shape (n + 1,)
        For each line's allocation, and then for the total.

    Examples
    --------
    >>> print(tce_asymptotic_variance(Model.of([[1]]), 0.99).round(4))  # 1 + 2.6652² / 2
    [4.5517 4.5517]
    """
    component, chance = only_component(model), one_tail_of(confidence)
    law = component.law
    constants = FitMethod.of(law, estimator).estimator.constants(law, model.dimension)
    fixed, truth = at_true_quantile(component, chance)
    tce = fixed if fixed_threshold else TailExpectation(law, chance)
    with refusing_no_fit("cov:"):
        return tce.variances(truth, constants)
