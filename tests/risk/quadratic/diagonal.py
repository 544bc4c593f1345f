"""The exact method on one diagonal form, without the matrix work that comes before it."""

from numpy.typing import ArrayLike

from xlrisk.risk.laws import Law
from xlrisk.risk.quadratic.exact.loss_law import ComponentLoss, LossLaw
from xlrisk.risk.quadratic.exact.measures import exact_probability, exact_risk
from xlrisk.risk.quadratic.forms import DiagonalForm
from xlrisk.risk.types import Floats, Measure


def form_risk(form: DiagonalForm, law: Law, confidence: ArrayLike, measure: Measure) -> Floats:
    return exact_risk(LossLaw([ComponentLoss(1.0, form, law)]), confidence, measure)


def form_tail(form: DiagonalForm, law: Law, loss: ArrayLike) -> Floats:
    return exact_probability(LossLaw([ComponentLoss(1.0, form, law)]), loss)
