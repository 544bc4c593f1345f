"""Portfolios of least risk."""

from xlrisk.cells.arguments.model import read_model
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import (
    read_count,
    read_flag,
    read_level,
    read_measure,
    read_number,
)
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.results import labelled_table
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.allocation import efficient_frontier, min_risk_weights
from xlrisk.risk.allocation.weights import DEFAULT_POINTS
from xlrisk.udfs.declaration import Category, Example, udf

_HELP = {
    "mean": "Mean return of each asset in one period, as a row or a column, or 0 for all. For a "
    "mixture, one vector or a row a component.",
    "cov": "Covariance matrix of one period's returns, with or without labels. For a mixture, one "
    "matrix or one per component, stacked.",
    "target": "The mean return that the portfolio must have, exactly. Default: whichever gives the "
    "least risk.",
    "points": f"Number of portfolios, 2 or more. Default {DEFAULT_POINTS}.",
    "long_only": "TRUE forbids negative weights. Default FALSE, which allows short sales.",
}
_EXAMPLE_ARGS = ([["Bonds", 0.03], ["Shares", 0.08]], [[0.0225, 0], [0, 0.04]], 0.99, "SD")
_EXAMPLE_SOURCE = "By hand: uncorrelated assets are best held in inverse proportion to variance."


@udf(Category.ALLOCATION, Example(_EXAMPLE_ARGS, [[0.64], [0.36]], _EXAMPLE_SOURCE), **_HELP)
def MIN_RISK_WEIGHTS(
    mean: Cells,
    cov: Cells,
    confidence: Cells,
    measure: Cells = None,
    law: Cells = None,
    target: Cells = None,
    long_only: Cells = None,
    matrix: Cells = None,
) -> Result:
    """The weights, summing to 1, of the portfolio of least ES, VaR or SD, with or without a target
    return and short sales.

    With short sales and no target there may be no minimum, because some long-short trade gains
    even in its tail; that is refused. Under a mixture whose components differ in mean or matrix,
    the VaR can have several local minima, and the result is the best of a search from many
    portfolios. The ES has only one.
    """
    positions = Positions()
    weights = min_risk_weights(
        read_model(positions, cov, law, mean, None, matrix, mean_first=True),
        read_level(confidence),
        read_measure(measure),
        None if is_skipped(target) else read_number("target", target),
        read_flag("long_only", long_only, False),
    )
    return positions.result(weights)


@udf(
    Category.ALLOCATION,
    Example(
        (*_EXAMPLE_ARGS, None, 2),
        [
            ["Point", "Return", "Risk", "Bonds", "Shares"],
            [1, 0.048, 0.12, 0.64, 0.36],
            [2, 0.08, 0.2, 0, 1],
        ],
        _EXAMPLE_SOURCE,
    ),
    **_HELP,
)
def FRONTIER_TABLE(
    mean: Cells,
    cov: Cells,
    confidence: Cells,
    measure: Cells = None,
    law: Cells = None,
    points: Cells = None,
    long_only: Cells = None,
    matrix: Cells = None,
) -> Result:
    """The efficient frontier: a row a portfolio, with its mean return, its risk and its weights.
    The returns are evenly spaced from that of the least risky portfolio to the best asset's.

    The first row is `MIN_RISK_WEIGHTS`, and where that has no minimum there is no frontier. If
    short sales put the first return above the best asset's, the returns rise from there by the
    range of the assets' means.
    """
    positions = Positions()
    frontier = efficient_frontier(
        read_model(positions, cov, law, mean, None, matrix, mean_first=True),
        read_level(confidence),
        read_measure(measure),
        read_count("points", points, DEFAULT_POINTS, at_least=2),
        read_flag("long_only", long_only, False),
    )
    return labelled_table(
        ["Point", "Return", "Risk", *positions.names],
        range(1, len(frontier.returns) + 1),
        [frontier.returns, frontier.risks, *frontier.weights.T],
    )
