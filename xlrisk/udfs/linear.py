"""VaR and ES of linear portfolios."""

from xlrisk.cells.arguments.laws import read_mixture
from xlrisk.cells.arguments.model import read_moments
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_horizon, read_levels, read_number, read_range
from xlrisk.cells.results import number_or_block, tabulate
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.cost.linear import MODEL_SECONDS, QUANTILE_SECONDS
from xlrisk.risk.laws import GED, GStudent, Law, Normal, Student
from xlrisk.risk.linear import linear_risk
from xlrisk.risk.types import Floats, Measure
from xlrisk.udfs.declaration import Category, Example, twin_udfs

_EXPOSURES = [[1000], [500]]
_COV = [[0.0004, 0.0001], [0.0001, 0.0009]]
_MIXTURE = [[0.9, "normal", ""], [0.1, "student", 4]]


def _examples(args: tuple[Cells, ...], var: float, es: float) -> tuple[Example, Example]:
    source = "The distribution's density integrated with mpmath; the portfolio's variance is 725."
    args = (_EXPOSURES, _COV, 0.99, *args)
    return Example(args, var, source), Example(args, es, source)


@twin_udfs(Category.LINEAR, *_examples((), 62.6388335022, 71.7630891144))
def DELTA_NORMAL(
    measure: Measure,
    exposures: Cells,
    cov: Cells,
    confidence: Cells,
    mean: Cells = None,
    theta: Cells = None,
    horizon: Cells = None,
) -> Result:
    """{measure} of a linear portfolio whose factors are normal. Positive is a loss."""
    return _under_family(measure, exposures, cov, confidence, Normal, (), mean, theta, horizon)


@twin_udfs(Category.LINEAR, *_examples((5,), 70.1811794246, 92.8627717288))
def DELTA_STUDENT(
    measure: Measure,
    exposures: Cells,
    cov: Cells,
    confidence: Cells,
    dof: Cells,
    mean: Cells = None,
    theta: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> Result:
    """{measure} of a linear portfolio whose factors follow a Student distribution, with heavy
    tails. Positive is a loss.

    A covariance needs `dof` above 2, and an ES needs it above 1. Published tables of Student
    quantiles use `matrix` "scale".
    """
    return _under_family(
        measure, exposures, cov, confidence, Student, (dof,), mean, theta, horizon, matrix
    )


@twin_udfs(Category.LINEAR, *_examples((1.3,), 67.9575712732, 81.1686778587))
def DELTA_GED(
    measure: Measure,
    exposures: Cells,
    cov: Cells,
    confidence: Cells,
    shape: Cells,
    mean: Cells = None,
    theta: Cells = None,
    horizon: Cells = None,
) -> Result:
    """{measure} of a linear portfolio whose factors follow a generalised error distribution (GED).
    Positive is a loss.

    The distribution of the loss depends on the number of factors in `cov`, even those with no
    exposure: with many factors it comes nearer to the normal.
    """
    return _under_family(measure, exposures, cov, confidence, GED, (shape,), mean, theta, horizon)


@twin_udfs(
    Category.LINEAR,
    *_examples((5, 1.5), 62.9308398293, 75.1203427975),
    power="Power of the generalised Student: 1 is the Student. Higher gives lighter tails.",
)
def DELTA_GSTUDENT(
    measure: Measure,
    exposures: Cells,
    cov: Cells,
    confidence: Cells,
    dof: Cells,
    power: Cells,
    mean: Cells = None,
    theta: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> Result:
    """{measure} of a linear portfolio whose factors follow a generalised Student distribution.
    Positive is a loss.

    With n factors in `cov`, moments exist below the order power × (dof + n) − n, so the
    distribution of the loss depends on n.
    """
    return _under_family(
        measure, exposures, cov, confidence, GStudent, (dof, power), mean, theta, horizon, matrix
    )


@twin_udfs(Category.LINEAR, *_examples((_MIXTURE,), 63.1802009095, 74.7168665644))
def MIXTURE(
    measure: Measure,
    exposures: Cells,
    cov: Cells,
    confidence: Cells,
    law: Cells,
    mean: Cells = None,
    theta: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> Result:
    """{measure} of a linear portfolio under any one distribution or a mixture of distributions,
    such as a calm and a stressed regime. Positive is a loss.

    Each component may have its own mean and its own matrix. The results of FIT_LAW, FIT_MEAN and
    FIT_COV go straight into `law`, `mean` and `cov`.
    """
    positions, mixture, periods = Positions(), read_mixture(law), read_horizon(horizon)
    amounts = positions.vector("exposures", exposures)
    model = read_moments(positions, cov, mean, matrix, len(mixture)).under(mixture).over(periods)
    carry = periods * read_number("theta", theta, 0.0)
    return number_or_block(linear_risk(amounts, model, read_levels(confidence), measure, carry))


def _under_family(
    measure: Measure,
    exposures: Cells,
    cov: Cells,
    confidence: Cells,
    family: type[Law],
    parameters: tuple[Cells, ...],
    mean: Cells,
    theta: Cells,
    horizon: Cells,
    matrix: Cells = None,
) -> Result:
    positions, periods = Positions(), read_horizon(horizon)
    amounts = positions.vector("exposures", exposures)
    moments = read_moments(positions, cov, mean, matrix)
    carry = periods * read_number("theta", theta, 0.0)
    ranges = {"confidence": read_levels(confidence)}
    for name, cells in zip(family.domain, parameters, strict=True):
        ranges[name] = read_range(name, cells, never_thousands=True)

    def risk(levels: Floats, *values: float) -> Floats:
        model = moments.under(((1.0, family(*values)),)).over(periods)
        return linear_risk(amounts, model, levels, measure, carry)

    per_cell = 0.0 if family in (Normal, Student) else QUANTILE_SECONDS
    return tabulate(risk, ranges, MODEL_SECONDS, per_cell)
