"""VaR, ES and loss probabilities of a delta-gamma portfolio, by the best method for its law."""

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.risk.checks import as_floats, checked_finite, is_var
from xlrisk.risk.laws import Law
from xlrisk.risk.linear import linear_risk
from xlrisk.risk.model import Model
from xlrisk.risk.quadratic.exact.measures import exact_law, exact_probability, exact_risk
from xlrisk.risk.quadratic.forms import DiagonalForm, Portfolio, diagonal_forms, require_moment
from xlrisk.risk.quadratic.spherical.rule import spherical_probability, spherical_risk
from xlrisk.risk.types import Floats, Measure


def quadratic_risk(
    portfolio: Portfolio, model: Model, confidence: ArrayLike, measure: Measure = "ES"
) -> Floats:
    """The VaR or ES of a delta-gamma portfolio, whose loss is −(θ + δ·X + X'ΓX/2).

    It is exact, by inverting the loss's transform, under the normal, the Student, the GED of shape
    up to 2 and their mixtures. Other distributions take the spherical-radial rule, with a standard
    error of at most 0.1%.

    Parameters
    ----------
    portfolio : Portfolio
    model : Model
        The moves X of the portfolio's factors.
    confidence : float or array
        Levels in [0.5, 1), such as 0.99.
    measure : {"ES", "VaR"}

    Returns
    -------
    array, in the shape of `confidence`
        Positive is a loss.

    Examples
    --------
    A short gamma of 2 in a standard normal factor loses a χ²(1).

    >>> book, model = Portfolio(delta=[0], gamma=[-2]), Model.of([[1]])
    >>> print(f"{quadratic_risk(book, model, 0.99, 'VaR'):.4f}")
    6.6349
    >>> print(f"{quadratic_risk(book, model, 0.99, 'ES'):.4f}")
    8.4492
    """
    wants_es = not is_var(measure)
    if not np.count_nonzero(portfolio.gamma):
        portfolio.require_factors(model.dimension)
        return linear_risk(portfolio.delta, model, confidence, measure, portfolio.theta)
    forms = diagonal_forms(portfolio, model)
    if wants_es:
        require_moment(forms, model, 1, "the ES")
    law = exact_law(forms, model)
    if law is None:
        return spherical_risk(portfolio, model, confidence, measure)
    return exact_risk(law, confidence, measure)


def loss_probability(portfolio: Portfolio, model: Model, loss: ArrayLike) -> Floats:
    """P(L > loss) for a delta-gamma portfolio, whose loss is L = −(θ + δ·X + X'ΓX/2).

    It is exact where `quadratic_risk` is, and elsewhere has a standard error of at most 0.3%.

    Parameters
    ----------
    portfolio : Portfolio
    model : Model
        The moves X of the portfolio's factors.
    loss : float or array
        Amounts. Positive is a loss, and negative a profit.

    Returns
    -------
    array, in the shape of `loss`

    Examples
    --------
    This portfolio loses a χ²(1).

    >>> print(loss_probability(Portfolio([0], [-2]), Model.of([[1]]), [1, 4]).round(4))
    [0.3173 0.0455]
    """
    loss = checked_finite("loss", as_floats("loss", loss))
    forms = diagonal_forms(portfolio, model)
    if not any(form.eigenvalues.any() for form in forms):
        pairs = zip(forms, model.components, strict=True)
        tails = sum(part.weight * _linear_tail(form, part.law, loss) for form, part in pairs)
        return np.minimum(tails, 1.0)
    law = exact_law(forms, model)
    if law is None:
        return spherical_probability(portfolio, model, loss)
    return exact_probability(law, loss)


def _linear_tail(form: DiagonalForm, law: Law, loss: Floats) -> Floats:
    excess, spread = loss - form.constant, np.hypot.reduce(form.linear, initial=0.0)
    return law.sf(excess / spread, form.dimension) if spread else np.where(excess < 0, 1.0, 0.0)
