"""Euler's allocation of a linear portfolio's risk to its positions."""

from xlrisk.cells.arguments.model import read_model
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_level, read_measure
from xlrisk.cells.results import labelled_table
from xlrisk.cells.values import Cells, Result
from xlrisk.risk import linear
from xlrisk.udfs.declaration import Category, Example, udf

_HEADER = [
    "Position",
    "Exposure",
    "Risk alone",
    "Marginal risk",
    "Contribution",
    "Share",
    "Change if removed",
]
_EXAMPLE_ARGS = ([["Shares", 3], ["Bonds", 2]], [[1, 0], [0, 4]], 0.99, "SD")
_EXAMPLE_SOURCE = "By hand: the variances 9 and 16 give a standard deviation of 5."


@udf(Category.ALLOCATION, Example(_EXAMPLE_ARGS, [[1.8], [3.2]], _EXAMPLE_SOURCE))
def EULER_CONTRIB(
    exposures: Cells,
    cov: Cells,
    confidence: Cells,
    measure: Cells = None,
    law: Cells = None,
    mean: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> Result:
    """Each position's part of a linear portfolio's risk, by Euler's rule. The parts sum to the
    portfolio's risk, and a hedge has a negative part."""
    positions = Positions()
    amounts = positions.vector("exposures", exposures)
    model = read_model(positions, cov, law, mean, horizon, matrix)
    level = read_level(confidence)
    return positions.result(
        linear.linear_contributions(amounts, model, level, read_measure(measure))
    )


@udf(
    Category.ALLOCATION,
    Example(
        _EXAMPLE_ARGS,
        [
            _HEADER,
            ["Shares", 3, 3, 0.6, 1.8, 0.36, -1],
            ["Bonds", 2, 4, 1.6, 3.2, 0.64, -2],
            ["Total", 5, 7, "", 5, 1, ""],
        ],
        _EXAMPLE_SOURCE,
    ),
)
def EULER_TABLE(
    exposures: Cells,
    cov: Cells,
    confidence: Cells,
    measure: Cells = None,
    law: Cells = None,
    mean: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> Result:
    """A table of each position's exposure, risk alone, marginal risk, Euler contribution, share of
    the total, and the change in the portfolio's risk if it is removed.

    The marginal risk is per unit of exposure. The change is negative where removing the position
    lowers the risk. The last row holds the sums; shares are empty if the total risk is zero.
    """
    positions = Positions()
    amounts = positions.vector("exposures", exposures)
    model = read_model(positions, cov, law, mean, horizon, matrix)
    problem = (amounts, model, read_level(confidence), read_measure(measure))
    alone, marginals = linear.risks_alone(*problem), linear.linear_marginals(*problem)
    parts, total = amounts * marginals, float(linear.linear_risk(*problem))
    shares = parts / total if total else [""] * len(parts)
    columns = [amounts, alone, marginals, parts, shares, linear.risks_without(*problem) - total]
    sums = [amounts.sum(), alone.sum(), "", total, 1 if total else "", ""]
    return labelled_table(_HEADER, positions.names, columns, sums)
