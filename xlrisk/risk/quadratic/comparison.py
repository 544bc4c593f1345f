"""One quadratic portfolio's VaR and ES by five methods, side by side."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from xlrisk.errors import InputError
from xlrisk.risk.linear import linear_risk
from xlrisk.risk.model import Model, one_tail_of
from xlrisk.risk.quadratic.cornish_fisher import cornish_fisher_risk
from xlrisk.risk.quadratic.exact.measures import exact_law
from xlrisk.risk.quadratic.forms import Portfolio, diagonal_forms, require_moment
from xlrisk.risk.quadratic.measures import quadratic_risk
from xlrisk.risk.quadratic.sampling import (
    default_paths,
    enough_paths,
    es_error,
    simulate_losses,
    var_error,
)
from xlrisk.risk.quadratic.spherical.rule import SphericalRule
from xlrisk.risk.scenarios.tail import sample_risk
from xlrisk.risk.types import Floats, Measure

_T = TypeVar("_T")


class MethodResult(NamedTuple):
    """A figure that cannot be given is None. `errors` is empty for a method that is not sampled."""

    var: float | None
    es: float | None
    errors: tuple[float | None, ...] = ()


_UNKNOWN = MethodResult(None, None, (None, None))


def compare_methods(
    portfolio: Portfolio, model: Model, confidence: float, paths: int | None, seed: int
) -> dict[str, MethodResult]:
    """The figures under each method's name. It is refused only where the VaR itself is."""
    # First, so that too many paths are refused before any other work.
    monte_carlo = _monte_carlo(portfolio, model, confidence, paths, seed)
    spherical = partial(_spherical, portfolio, model, confidence)
    if portfolio.gamma.any() and exact_law(diagonal_forms(portfolio, model), model) is None:
        # What quadratic_risk gives for such a law, with the errors that it then has.
        exact = spherical(0)
    else:
        exact = _unsampled(partial(quadratic_risk, portfolio, model, confidence))
    sampled = exact if exact.errors and not seed else _unless_refused(partial(spherical, seed))
    expansion = cornish_fisher_risk(portfolio, model, confidence)
    delta_only = partial(linear_risk, portfolio.delta, model, confidence, theta=portfolio.theta)
    return {
        "Exact": exact,
        "Spherical-radial": sampled or _UNKNOWN,
        "Monte Carlo": monte_carlo,
        "Cornish-Fisher": MethodResult(*expansion) if expansion else MethodResult(None, None),
        "Delta only": _unless_refused(partial(_unsampled, delta_only)) or MethodResult(None, None),
    }


def _unless_refused(compute: Callable[[], _T]) -> _T | None:
    try:
        return compute()
    except InputError:
        return None


def _has_moment(portfolio: Portfolio, model: Model, order: int) -> bool:
    forms = diagonal_forms(portfolio, model)
    try:
        require_moment(forms, model, order, "this moment")
    except InputError:
        return False
    return True


def _unsampled(risk: Callable[[Measure], Floats]) -> MethodResult:
    return MethodResult(float(risk("VaR")), _unless_refused(lambda: float(risk("ES"))))


def _spherical(portfolio: Portfolio, model: Model, confidence: float, seed: int) -> MethodResult:
    rule, tail = SphericalRule.of(portfolio, model, seed), one_tail_of(confidence)
    var, has_es = rule.risk(tail, "VaR"), _has_moment(portfolio, model, 1)
    es = _unless_refused(lambda: rule.risk(tail, "ES")) if has_es else None
    value, error = es or (None, None)
    return MethodResult(var.value, value, (var.error, error))


def _monte_carlo(
    portfolio: Portfolio, model: Model, confidence: float, paths: int | None, seed: int
) -> MethodResult:
    """A sample's ES and its error are always finite, so the law says whether they exist."""
    tail = one_tail_of(confidence)
    paths = paths or default_paths(tail)
    if not enough_paths(paths, tail):
        return _UNKNOWN
    losses = simulate_losses(portfolio.pnl, model, paths, seed)
    var = float(sample_risk(losses, confidence, "VaR"))
    es = float(sample_risk(losses, confidence, "ES")) if _has_moment(portfolio, model, 1) else None
    error = es_error(losses, tail, var) if _has_moment(portfolio, model, 2) else None
    return MethodResult(var, es, (var_error(losses, tail), error))
