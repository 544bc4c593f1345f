"""Volatility that changes over time: GARCH fits, and history rescaled to today's volatility."""

from typing import get_args

from xlrisk.cells.arguments.estimation import read_law_to_fit
from xlrisk.cells.arguments.scalars import read_keyword, read_number
from xlrisk.cells.arguments.table import read_table
from xlrisk.cells.results import labelled_table
from xlrisk.cells.values import NOT_AVAILABLE, Cells, Result
from xlrisk.risk.estimation import filtered_returns
from xlrisk.risk.estimation.fitting.sample import refusing_no_fit
from xlrisk.risk.estimation.series import column_title
from xlrisk.risk.estimation.volatility.filtering import VolatilityModel
from xlrisk.risk.estimation.volatility.garch import check_garch_size, dof_of, garch_of
from xlrisk.risk.returns import DEFAULT_DECAY
from xlrisk.udfs.declaration import Category, Example, udf

_MODELS = {model: model for model in get_args(VolatilityModel)}
_GARCH_HEADER = ["Series", "Omega", "Alpha", "Beta", "Dof", "Log-likelihood", "Next volatility"]
_GARCH_EXAMPLE = 2 * [1, -1, 0.5, -0.5, 1, -1.5, 0.5, 1, 3, -2, -4, 2, -1, 2, 1, -1]
_RETURNS_HELP = (
    "Returns: a row a date and a column an asset, with or without a header and a first column of "
    "dates. Undated rows must run from the oldest."
)


@udf(
    Category.ESTIMATION,
    Example(
        ([["Index"], *([value] for value in _GARCH_EXAMPLE)],),
        [[*_GARCH_HEADER], ["Index", 1.005206, 0.434642, 0.259037, "", -61.283263, 1.429981]],
        "The arch package, started from the mean square of the series.",
        rel=1e-6,
    ),
    returns=_RETURNS_HELP,
    law='The distribution of the shocks: "normal" (default), "student" to estimate its dof, or '
    'one such as "student(6)" to set it.',
)
def GARCH_TABLE(returns: Cells, law: Cells = None) -> Result:
    """Fits GARCH(1,1) with a zero mean to each column of returns: omega, alpha, beta, the dof of
    Student shocks, the log-likelihood, and the next period's volatility.

    A period's variance is omega + alpha × the last squared return + beta × the last variance. It
    starts from the mean square of the series. Alpha + beta is at most 1; near 1, shocks fade
    slowly. The volatility is for one period, in the unit of the returns.

    A fit needs 30 rows, and is rough with fewer than about 500. Of several peaks of the
    likelihood it takes the highest. A dof of 1,000 means that the shocks look normal. A constant
    column, such as cash, has no alpha or beta, and its volatility about the zero mean is its own
    size. A column whose volatility a run of zeros drives towards 0, as a stale price does, is
    refused.
    """
    table = read_table("returns", returns, holds="returns")
    table.require_time_order()
    dof = dof_of(read_law_to_fit(law))
    check_garch_size(*table.values.shape)
    rows = []
    for j, series in enumerate(table.values.T):
        with refusing_no_fit(column_title("returns", j, table.labels)):
            fit = garch_of(series, dof)
        height = NOT_AVAILABLE if fit.log_likelihood is None else fit.log_likelihood
        rows.append([fit.omega, fit.alpha, fit.beta, fit.dof or "", height, fit.next_volatility])
    return labelled_table(_GARCH_HEADER, table.names, list(zip(*rows, strict=True)))


@udf(
    Category.ESTIMATION,
    Example(
        ([["Date", "Index"], ["2024-03-04", 0.01], ["2024-03-05", -0.07]], "ewma", 0.5),
        [
            ["Date", "Index"],
            ["2024-03-04", 0.01 * (31 / 25) ** 0.5],
            ["2024-03-05", -0.07 * (31 / 13) ** 0.5],
        ],
        "By hand: the variances are 0.0025, 0.0013 and, for the next day, 0.0031.",
    ),
    returns=_RETURNS_HELP,
    model='How the volatility is found: "ewma" (default), or "garch" as in GARCH_TABLE with '
    "normal shocks.",
    decay='For "ewma": the weight of the last variance in the next, above 0 and at most 1. '
    f"Default {DEFAULT_DECAY}.",
)
def FILTERED_RETURNS_TABLE(returns: Cells, model: Cells = None, decay: Cells = None) -> Result:
    """Past returns rescaled to today's volatility, with their names and dates, oldest first: each
    times the next period's volatility over that of its own day.

    Give the result to the scenario functions or to BOOK_PNL_TABLE for filtered historical
    simulation. Each column has its own volatility, which starts from the column's mean square and
    is then updated by earlier days only. The rows stay together, so the assets' dependence is
    kept. A column whose volatility a run of zeros drives towards 0, as a stale price does, is
    refused.
    """
    table = read_table("returns", returns, holds="returns")
    table.require_time_order()
    filtered = filtered_returns(
        table.values,
        read_keyword("model", model, _MODELS, "ewma"),
        read_number("decay", decay, DEFAULT_DECAY),
        table.labels,
    )
    return table.labelled(filtered)
