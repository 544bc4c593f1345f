"""From prices to returns to a covariance matrix, and repairs to matrices."""

from itertools import compress
from typing import Any, get_args

import numpy as np

from xlrisk.cells.arguments.matrices import read_squares
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.prices import read_prices
from xlrisk.cells.arguments.scalars import read_keyword, read_number
from xlrisk.cells.arguments.table import read_table
from xlrisk.cells.arguments.vectors import read_vector, read_volatilities
from xlrisk.cells.results import NamedResult, block, named_matrices
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.matrices import covariance_from_correlation, lower_factor
from xlrisk.risk.nearest_correlation import nearest_correlation
from xlrisk.risk.returns import (
    DEFAULT_DECAY,
    ReturnKind,
    ewma_covariance,
    price_returns,
    running_ewma_sd,
)
from xlrisk.udfs.declaration import Category, Example, udf, udf_and_table

_RETURN_KINDS: dict[str, ReturnKind] = {kind: kind for kind in get_args(ReturnKind)}
_GAP_RULES = {rule: rule for rule in ("refuse", "drop", "carry")}
_DATED_TABLE_HELP = (
    "A row a date and a column an asset, with or without a header and a first column of dates. "
    "Undated rows must run from the oldest."
)
_EWMA_HELP = {
    "returns": _DATED_TABLE_HELP,
    "decay": "Each row's weight over the next one's, above 0 and at most 1. "
    f"Default {DEFAULT_DECAY}.",
}


@udf_and_table(
    Category.ESTIMATION,
    Example(
        ([["Day", "A", "B"], [1, 100, 50], [2, 110, 49], [3, 99, 49]], "simple"),
        [[0.1, -0.02], [-0.1, 0]],
        "By hand.",
    ),
    [["Period", "A", "B"], [2, 3]],
    prices="Prices as they come: a column an asset, a column of dates for each, rows of date, "
    "ticker and price, or open, high, low and close. Undated rows must run from the oldest.",
    kind='"log" (default), "simple", or "difference" for rates and for prices that can be '
    "negative.",
    gaps='What a missing price does: "refuse" (default), "drop" its row, or "carry" the last '
    "price forward.",
)
def PRICE_RETURNS(prices: Cells, kind: Cells = None, gaps: Cells = None) -> NamedResult:
    """The returns of a table of prices, oldest first, with one row fewer.

    Each return has the date on which it ends, as text such as 2024-03-05. A gap is a blank,
    `#N/A`, a mark such as "n/a", or a date that only other assets have. After "drop", the next
    return spans the dropped dates. A gap in the oldest row has no price to carry, and is refused.
    """
    chosen = read_keyword("kind", kind, _RETURN_KINDS, "log")
    rule = read_keyword("gaps", gaps, _GAP_RULES, "refuse")
    table, values, kept = read_prices(prices, rule, positive=chosen != "difference")

    def dates() -> tuple[str, list[Any]]:
        corner, labels = table.row_names()
        return corner, list(compress(labels, kept.tolist()))[1:]

    return NamedResult(price_returns(values, chosen), table.names, dates)


@udf_and_table(
    Category.ESTIMATION,
    Example(
        ([["A", "B"], [0.03, 0], [-0.03, 0.06]], 0.5),
        [[0.0009, -0.0012], [-0.0012, 0.0024]],
        "By hand: the rows weigh 1/3 and 2/3.",
    ),
    [["Covariance", "A", "B"], ["A", "B"]],
    **_EWMA_HELP,
)
def EWMA_COV(returns: Cells, decay: Cells = None) -> NamedResult:
    """The exponentially weighted covariance matrix of returns, about a zero mean. The newest row
    weighs most, and the weights sum to 1."""
    table = read_table("returns", returns, holds="returns")
    table.require_time_order()
    cov = ewma_covariance(table.values, read_number("decay", decay, DEFAULT_DECAY))
    return named_matrices(cov, table.labels)


@udf(
    Category.ESTIMATION,
    Example(
        ([[0.01, 0.02], [-0.03, -0.02]], [[100, 200]], 0.5),
        [[5, 5], [-7, 41**0.5]],
        "By hand: the second day's variance is 25/3 + 2 × 49/3.",
    ),
    **_EWMA_HELP,
)
def EWMA_HISTORY(returns: Cells, exposures: Cells, decay: Cells = None) -> Result:
    """Two columns with a row a date, oldest first: the P&L of fixed exposures, and its
    exponentially weighted standard deviation up to and including that date.

    Each standard deviation is the one that EWMA_COV gives from the rows so far. For a backtest,
    set each day's P&L against a VaR from the standard deviation of the day before.
    """
    positions = Positions()
    held = read_vector("exposures", exposures)
    table = positions.table("returns", returns, holds="returns", exposures=held.values)
    table.require_time_order()
    pnl = table.values @ positions.align("exposures", held)
    sds = running_ewma_sd(pnl, read_number("decay", decay, DEFAULT_DECAY))
    return block(np.column_stack([pnl, sds]))


@udf_and_table(
    Category.ESTIMATION,
    Example(
        ([["A", 0.2], ["B", 0.3]], [[1, 0.5], [0.5, 1]]), [[0.04, 0.03], [0.03, 0.09]], "By hand."
    ),
    [["Covariance", "A", "B"], ["A", "B"]],
    vols="The standard deviation of each factor: a row or a column, with or without labels. Under "
    'a heading such as "Vol %", 20 is 20%.',
)
def COV_FROM_CORR(vols: Cells, corr: Cells) -> NamedResult:
    """The covariance matrix of given volatilities and correlations, in the order of vols."""
    positions = Positions()
    sds = positions.align("vols", read_volatilities(vols))
    cov = covariance_from_correlation(sds, positions.correlation("corr", corr))
    return named_matrices(cov, positions.labels)


@udf(
    Category.ESTIMATION,
    Example(([[4, 2], [2, 10]],), [[2, 0], [1, 3]], "By hand."),
    cov="A covariance or correlation matrix, with or without labels. It may be singular.",
)
def COV_CHOLESKY(cov: Cells) -> Result:
    """The lower triangular matrix that gives cov when multiplied by its own transpose."""
    return block(lower_factor(Positions().covariance("cov", cov)))


@udf(
    Category.ESTIMATION,
    Example(
        ([[1, 1, 0], [1, 1, 1], [0, 1, 1]],),
        [[1, 0.7607, 0.1573], [0.7607, 1, 0.7607], [0.1573, 0.7607, 1]],
        "Higham's example (IMA Journal of Numerical Analysis 22, 2002), to four decimals.",
        rel=5e-5,
    ),
    corr="Correlations that may contradict each other or be asymmetric. A covariance matrix is "
    "first scaled to its correlations.",
)
def CORR_NEAREST(corr: Cells) -> Result:
    """The valid correlation matrix nearest to a faulty one, by least squares. A valid one comes
    back unchanged.

    To repair a covariance matrix, give the result and the volatilities to COV_FROM_CORR.
    """
    return block(nearest_correlation(read_squares("corr", corr)[0].values))
