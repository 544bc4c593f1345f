"""Distributions, means and covariances fitted to data."""

import numpy as np

from xlrisk.cells.arguments.estimation import read_fit, read_sample
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_count, read_matrix_kind, read_range
from xlrisk.cells.arguments.table import DataTable, read_table
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.results import NamedResult, mixed_row, named_matrices, number, number_or_block
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.estimation import fit_ged_shape, ged_shape, mardia_kurtosis
from xlrisk.risk.model import Component
from xlrisk.udfs.declaration import Category, Example, udf, udf_and_table

_DATA = (
    "Observations, such as returns or losses: a row each, and a column a factor. A header and a "
    "column of dates may be included."
)
_FIT_HELP = {
    "data": _DATA,
    "law": '"normal" (default); "student" or "ged" to estimate the dof or shape too; or one '
    'with its parameters, such as "student(5)", to keep them.',
    "estimator": '"unbiased" (default for the normal), "mle" (default otherwise), or one that '
    'resists wild rows: "mcd", "huber", "s", or "s(0.3)" for a breakdown point other than 0.5.',
    "components": "How many normal or Student distributions to mix. Default 1. A mixture is "
    'fitted by "mle".',
}
_RETURNS = [
    ["A", "B"],
    [0.5, 0.2],
    [-0.3, 0.1],
    [0.1, -0.4],
    [-2.6, -1.6],
    [0.8, 0.9],
    [0.2, 0.6],
    [-0.6, -0.5],
    [1.5, -0.3],
    [0.0, 0.3],
    [-0.9, 1.2],
]
_LIKELIHOOD = "SciPy's multivariate Student density, maximised by a general optimiser."


@udf(
    Category.ESTIMATION,
    Example((_RETURNS, "student"), [["student", 2.4516062]], _LIKELIHOOD, rel=1e-6),
    **_FIT_HELP,
)
def FIT_LAW(
    data: Cells, law: Cells = None, estimator: Cells = None, components: Cells = None
) -> Result:
    """The distribution fitted to data, ready for any function's law argument. Give
    FIT_MEAN_TABLE and FIT_COV_TABLE the same arguments for the other parts of the fit.

    The result is one row, name and parameter (empty for the normal). For a mixture it has a row a
    component, the calmest first: weight, name, parameter. A dof of 1,000 is the top of the search,
    and means that the tails are no heavier than the normal's. The robust estimators need the dof
    or shape to be given.
    """
    _, fitted = _fit(data, law, estimator, components)
    rows = [mixed_row([c.weight, c.law.name, *(c.law.parameters or [""])]) for c in fitted]
    return rows if len(rows) > 1 else [rows[0][1:]]


@udf_and_table(
    Category.ESTIMATION,
    Example((_RETURNS, "student"), [[0.05252193, 0.16638504]], _LIKELIHOOD, rel=1e-6),
    [["Name", "A", "B"], ["Mean"]],
    **_FIT_HELP,
)
def FIT_MEAN(
    data: Cells, law: Cells = None, estimator: Cells = None, components: Cells = None
) -> NamedResult:
    """The mean fitted to data, ready for any function's mean argument: one row, or a row for each
    component of a mixture.

    It is the centre of the fitted distribution, which for skewed data differs from the plain
    average under every estimator but "unbiased".
    """
    table, fitted = _fit(data, law, estimator, components)
    rows = [f"Mean {k}" for k in range(1, len(fitted) + 1)] if len(fitted) > 1 else ["Mean"]
    return NamedResult(np.array([c.mean for c in fitted]), table.names, lambda: ("Name", rows))


@udf_and_table(
    Category.ESTIMATION,
    Example(
        (_RETURNS, "student"),
        [[2.0415459, 0.7165655], [0.7165655, 1.3891204]],
        _LIKELIHOOD,
        rel=1e-6,
    ),
    [["Covariance", "A", "B"], ["A", "B"]],
    matrix='What to return: "covariance" (default), or "scale" for the dispersion matrix in the '
    "density, which exists for every dof. Give the same matrix to the function that uses it.",
    **_FIT_HELP,
)
def FIT_COV(
    data: Cells,
    law: Cells = None,
    estimator: Cells = None,
    components: Cells = None,
    matrix: Cells = None,
) -> NamedResult:
    """The covariance matrix fitted to data, ready for any function's cov argument. For a mixture,
    the components' matrices one under another.

    The robust estimators describe the bulk of the rows and leave out the rest, so use them where
    far rows are errors, not where they are the risk. "mcd" is the least moved by such rows. With a
    fifth of the rows wild, "s" keeps the mean and the correlations but gives variances 1.5 to 1.9
    times too large, and "s(0.3)" about 3 times; "huber" is meant for a few wild rows in a few
    columns.
    """
    kind = read_matrix_kind(matrix)
    table, fitted = _fit(data, law, estimator, components)
    matrices = []
    for component in fitted:
        n, scale = len(component.mean), (component.scale + component.scale.T) / 2
        if kind == "covariance":
            fix = ': the tails are that heavy. Set law to "student(3)", say, or matrix "scale"'
            component.law.require_moment(2, n, "the fitted covariance", fix)
            scale = scale * component.law.variance(n)
        matrices.append(scale)
    return named_matrices(np.vstack(matrices), table.labels, kind.title())


@udf(
    Category.ESTIMATION,
    Example(
        (_RETURNS, [[2, 0.9], [0.9, 1]]),
        0.8434259,
        "The GED's density written out, and maximised with mpmath.",
        rel=1e-6,
    ),
    data=_DATA,
    cov="The covariance matrix to hold fixed, such as EWMA_COV's. Default: the data's own, about "
    "a mean of 0.",
)
def FIT_GED_SHAPE(data: Cells, cov: Cells = None) -> Result:
    """The likeliest GED shape for data with a mean of 0 and a given covariance. 2 is the normal;
    lower means heavier tails.

    `FIT_LAW(data, "ged")` fits the mean and the covariance together with the shape.
    """
    positions = Positions()
    if is_skipped(cov):
        return number(fit_ged_shape(read_sample(positions, "data", data)))
    rows = positions.table("data", data).values
    return number(fit_ged_shape(rows, positions.covariance("cov", cov)))


@udf(
    Category.ESTIMATION,
    Example(([[-3], [-1], [0], [1], [3]],), 2.05, "By hand: (164 / 5) / (20 / 5)²."),
    data=_DATA,
)
def MARDIA_KURTOSIS(data: Cells) -> Result:
    """Mardia's kurtosis of data. Normal data with n columns give about n × (n + 2), so 3 for one
    column; more means heavier tails.

    It is the mean fourth power of the rows' Mahalanobis distances, with the covariance divided by
    the number of rows. Excel's KURT is the excess over 3, with a correction for small samples.
    """
    return number(mardia_kurtosis(read_sample(Positions(), "data", data)))


@udf(
    Category.ESTIMATION,
    Example((6,), 1.0, "The Laplace, which is the GED of shape 1, has a kurtosis of 6."),
    kurtosis="The kurtosis itself, not its excess: 3 for one normal factor. MARDIA_KURTOSIS gives "
    "it. A range gives a shape for each.",
    dimension="The number of factors that the kurtosis is of. Default 1.",
)
def GED_SHAPE(kurtosis: Cells, dimension: Cells = None) -> Result:
    """The shape of the GED that has a given kurtosis. In one dimension 3 gives 2, the normal, and
    6 gives 1, the Laplace."""
    targets = read_range("kurtosis", kurtosis)
    return number_or_block(ged_shape(targets, read_count("dimension", dimension, 1)))


def _fit(
    data: Cells, law: Cells, estimator: Cells, components: Cells
) -> tuple[DataTable, tuple[Component, ...]]:
    table = read_table("data", data)
    return table, read_fit(table, law, estimator, components).components
