"""The exact VaR, ES and loss probabilities of diagonal forms, for arrays of levels or losses."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.limits import check_work
from xlrisk.risk.checks import is_var
from xlrisk.risk.cost.quadratic import TAILS_PER_QUANTILE, inversion_seconds
from xlrisk.risk.model import Model, tail_of
from xlrisk.risk.quadratic.exact.integrators import has_transform
from xlrisk.risk.quadratic.exact.levels import at_levels, most_solves
from xlrisk.risk.quadratic.exact.loss_law import ComponentLoss, LossLaw
from xlrisk.risk.quadratic.forms import DiagonalForm
from xlrisk.risk.types import Floats, Measure


def exact_law(forms: Sequence[DiagonalForm], model: Model) -> LossLaw | None:
    """The law of the loss, from its form under each component. None if it has no transform."""
    pairs = list(zip(forms, model.components, strict=True))
    if not all(has_transform(part.law) or form.is_sure for form, part in pairs):
        return None
    return LossLaw([ComponentLoss(part.weight, form, part.law) for form, part in pairs])


@np.errstate(all="ignore")
def exact_risk(law: LossLaw, confidence: ArrayLike, measure: Measure) -> Floats:
    """The VaR or the ES at each level. The caller makes sure that the ES exists."""
    tails = tail_of(confidence)
    _check_tail_count("confidence", law, TAILS_PER_QUANTILE * most_solves(tails.size))
    return law.origin + at_levels(law.quantile if is_var(measure) else law.shortfall, tails)


@np.errstate(all="ignore")
def exact_probability(law: LossLaw, loss: ArrayLike) -> Floats:
    """P(L > loss) for each of `loss`."""
    distinct, places = np.unique(loss, return_inverse=True)
    _check_tail_count("loss", law, len(distinct))
    tails = [law.probe(x - law.origin).tail for x in distinct.tolist()]
    return np.array(tails)[places].reshape(np.shape(loss))


def _check_tail_count(argument: str, law: LossLaw, count: int) -> None:
    laws, factors = [part.law for part in law.parts], law.parts[0].form.dimension
    check_work(argument, inversion_seconds(count, laws, factors))
