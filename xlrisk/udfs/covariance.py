"""From prices to returns to a covariance matrix, and repairs to matrices."""

import numpy as np

from xlrisk.cells.arguments.matrices import read_squares
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_keyword, read_number
from xlrisk.cells.arguments.table import read_table
from xlrisk.cells.results import block
from xlrisk.cells.values import Cells, Result
from xlrisk.errors import InputError
from xlrisk.risk.matrices import covariance_from_correlation, lower_factor
from xlrisk.risk.nearest_correlation import nearest_correlation
from xlrisk.risk.returns import (
    DEFAULT_DECAY,
    ReturnKind,
    carried_forward,
    ewma_covariance,
    price_returns,
    running_ewma_sd,
    without_gaps,
)
from xlrisk.udfs.declaration import Category, Example, udf

_RETURN_KINDS: dict[str, ReturnKind] = {"log": "log", "simple": "simple"}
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


@udf(
    Category.ESTIMATION,
    Example(
        ([["Day", "A", "B"], [1, 100, 50], [2, 110, 49], [3, 99, 49]], "simple"),
        [[0.1, -0.02], [-0.1, 0]],
        "By hand.",
    ),
    prices=_DATED_TABLE_HELP,
    kind='"log" (default) or "simple".',
    gaps='What a missing price does: "refuse" (default), "drop" its row, or "carry" the last '
    "price forward.",
)
def PRICE_RETURNS(prices: Cells, kind: Cells = None, gaps: Cells = None) -> Result:
    """The returns of a table of prices, oldest first: one row fewer, with no header or dates.

    A gap is a blank, `#N/A` or a mark such as "n/a". After "drop", the next return spans the
    dropped dates. A gap in the oldest row has no price to carry, and is refused.
    """
    rule = read_keyword("gaps", gaps, _GAP_RULES, "refuse")
    table = read_table("prices", prices, gaps=True)
    table.require_time_order()
    values = carried_forward(table.values) if rule == "carry" else table.values
    for i, j in np.argwhere(values <= 0)[:1]:
        raise InputError(f"{table.place(i, j)} is {values[i, j]:g}; a price must be positive")
    if rule == "drop":
        values = without_gaps(values)
    for i, j in np.argwhere(np.isnan(values))[:1]:
        mend = '"drop", as no price precedes it' if rule == "carry" else '"drop" or "carry"'
        table.refuse_gap(i, j, f"set gaps to {mend}")
    return block(price_returns(values, read_keyword("kind", kind, _RETURN_KINDS, "log")))


@udf(
    Category.ESTIMATION,
    Example(
        ([[0.03, 0], [-0.03, 0.06]], 0.5),
        [[0.0009, -0.0012], [-0.0012, 0.0024]],
        "By hand: the rows weigh 1/3 and 2/3.",
    ),
    **_EWMA_HELP,
)
def EWMA_COV(returns: Cells, decay: Cells = None) -> Result:
    """The exponentially weighted covariance matrix of returns, about a zero mean. The newest row
    weighs most, and the weights sum to 1."""
    table = read_table("returns", returns)
    table.require_time_order()
    return block(ewma_covariance(table.values, read_number("decay", decay, DEFAULT_DECAY)))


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
    table = positions.table("returns", returns)
    table.require_time_order()
    pnl = table.values @ positions.vector("exposures", exposures)
    sds = running_ewma_sd(pnl, read_number("decay", decay, DEFAULT_DECAY))
    return block(np.column_stack([pnl, sds]))


@udf(
    Category.ESTIMATION,
    Example(([[0.2], [0.3]], [[1, 0.5], [0.5, 1]]), [[0.04, 0.03], [0.03, 0.09]], "By hand."),
    vols="The standard deviation of each factor: a row or a column, with or without labels.",
)
def COV_FROM_CORR(vols: Cells, corr: Cells) -> Result:
    """The covariance matrix of given volatilities and correlations, in the order of vols."""
    positions = Positions()
    sds = positions.vector("vols", vols)
    return block(covariance_from_correlation(sds, positions.correlation("corr", corr)))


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
