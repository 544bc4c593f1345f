"""One option book's VaR and ES by its four methods, side by side."""

from xlrisk.errors import InputError
from xlrisk.limits import check_cells
from xlrisk.risk.model import Model
from xlrisk.risk.options.holdings import Holdings
from xlrisk.risk.options.measures import BookRisk, Method
from xlrisk.risk.quadratic.comparison import MethodResult
from xlrisk.risk.types import Measure

_METHODS: tuple[Method, ...] = ("delta", "delta-gamma", "fitted", "full")
_MEASURES: tuple[Measure, ...] = ("VaR", "ES")


def compare_methods(
    book: Holdings, model: Model, confidence: float, horizon: float, paths: int | None, seed: int
) -> dict[Method, MethodResult]:
    """A figure that is refused is None. If all are, so is the comparison."""
    check_cells("paths", paths or 0)
    risk = BookRisk(book, model, confidence, horizon, paths, seed)
    refusals: list[InputError] = []

    def figure(measure: Measure, method: Method) -> tuple[float | None, float | None]:
        try:
            value, error = risk.with_error(measure, method)
        except InputError as refusal:
            refusals.append(refusal)
            return None, None
        return float(value), None if error is None else float(error)

    results = {}
    for method in _METHODS:
        (var, es), errors = zip(*(figure(measure, method) for measure in _MEASURES), strict=True)
        sampled = method == "full" or errors != (None, None)
        results[method] = MethodResult(var, es, errors if sampled else ())
    if len(refusals) == len(_METHODS) * len(_MEASURES):
        raise refusals[-len(_MEASURES)]
    return results
