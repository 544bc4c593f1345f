"""Data to fit, and the `law` and `estimator` to fit it with."""

from xlrisk.cells.arguments.laws import read_family
from xlrisk.cells.arguments.named import read_named
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_count
from xlrisk.cells.arguments.table import DataTable
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.estimation.fitting.estimator import Estimator, Unbiased
from xlrisk.risk.estimation.fitting.fit import FitMethod, fit_model
from xlrisk.risk.estimation.fitting.likelihood import MaximumLikelihood
from xlrisk.risk.estimation.fitting.robust import MCD, Huber, SEstimator
from xlrisk.risk.estimation.fitting.sample import check_sample
from xlrisk.risk.estimation.fitting.shape import GED_LAWS, STUDENT_LAWS, Family
from xlrisk.risk.laws import Law
from xlrisk.risk.model import Model
from xlrisk.risk.types import Floats

_ESTIMATORS: dict[str, tuple[type[Estimator], tuple[str, ...]]] = {
    "unbiased": (Unbiased, ()),
    "mle": (MaximumLikelihood, ()),
    "s": (SEstimator, ("breakdown",)),
    "huber": (Huber, ()),
    "mcd": (MCD, ()),
}
_SIGNATURES = {name: parameters for name, (_, parameters) in _ESTIMATORS.items()}


def read_sample(positions: Positions, argument: str, cells: Cells) -> Floats:
    """A table with a row an observation, checked here so that a refusal has the column's label."""
    table = positions.table(argument, cells)
    check_sample(argument, table.values, table.labels)
    return table.values


def read_fit(table: DataTable, law: Cells, estimator: Cells, components: Cells) -> Model:
    """The model fitted to the argument `data`, which has been read as `table`."""
    chosen, method = read_law_to_fit(law), read_estimator(estimator)
    count = read_count("components", components, 1)
    allow_constant = count == 1 and FitMethod.of(chosen, method).allows_constant
    check_sample("data", table.values, table.labels, allow_constant)
    return fit_model(table.values, chosen, method, count)


def read_law_to_fit(cells: Cells) -> Law | Family:
    """A law, or the family to choose one from where its name comes without parameters."""
    law = read_family(cells)
    if isinstance(law, Law):
        return law
    for family in (STUDENT_LAWS, GED_LAWS):
        if family.member is law:
            return family
    raise InputError(
        f"law: the parameters of {law.name} are not estimated; give its "
        f'{" and ".join(law.domain)}, or fit "student" or "ged"'
    )


def read_estimator(cells: Cells) -> Estimator | None:
    """None where it is skipped, since the default depends on the law."""
    if is_skipped(cells):
        return None
    named, *others = read_named("estimator", cells, _SIGNATURES)
    kind, parameters = _ESTIMATORS[named.name]
    if others or named.weight is not None or len(named.parameters) > len(parameters):
        raise InputError('estimator: give one of "unbiased", "mle", "s", "s(0.3)", "huber", "mcd"')
    return kind(*named.parameters)
