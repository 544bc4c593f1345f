"""Capital tables from models of the losses, and square-root aggregation."""

from xlrisk.cells.arguments.gamma_losses import read_gamma_losses
from xlrisk.cells.arguments.model import read_model
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_level, read_measure
from xlrisk.cells.capital import CAPITAL_HEADER, capital_block
from xlrisk.cells.results import number
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.allocation import (
    aggregate,
    aggregate_contributions,
    elliptical_capital,
)
from xlrisk.udfs.declaration import Category, Example, udf

_GAMMA_HELP = {
    "shapes": "The shape of each line's own gamma loss (1 is an exponential): a row or a column, "
    "with or without labels. Headed Mean, it holds the mean losses.",
    "rates": "The rate of each line's gamma loss, which is 1 / scale: its mean is shape / rate. "
    "A heading of Scale, Mean, SD, CV or Variance says that it holds that instead.",
    "common_shape": "The shape of a shock that all lines share; it adds to each line's shape. "
    "Default 0, for independent lines.",
}
_GAMMA_ARGS = ([["Fire", 1], ["Motor", 3]], [[0.1], [0.1]], 0.99)
_GAMMA_SOURCE = (
    "Marceau's formula for equal rates: the total is a gamma of shape 4, shared as the shapes are."
)
_RISKS_HELP = (
    "The capital of each risk alone: a row or a column, with or without labels. A negative amount "
    "stands for the opposite position."
)
_AGGREGATE_ARGS = ([["Market", 3], ["Life", 5]], [[1, 0.5], [0.5, 1]])


@udf(
    Category.ALLOCATION,
    Example(
        ([["Fire", 10], ["Motor", 20]], [[9, 0], [0, 16]], 0.99),
        [
            CAPITAL_HEADER,
            ["Fire", 10, 16.979044, 17.995643, 14.187426, 14.797386, 3.198257],
            ["Motor", 20, 29.305391, 30.660857, 27.444313, 28.528686, 2.132171],
            ["Total", 30, 46.284435, 48.6565, 41.631739, 43.326071, 5.330428],
        ],
        "By hand, with the total's standard deviation 5, the normal quantile 2.326348 and the "
        "mean beyond it, 2.665214.",
        rel=1e-7,
    ),
    mean="Mean loss of each line: a row or a column, with or without labels. For a mixture, one "
    "vector or a row a component.",
    cov="Covariance matrix of the lines' losses, with or without labels. For a mixture, one matrix "
    "or one per component, stacked.",
)
def TCE_TABLE(
    mean: Cells, cov: Cells, confidence: Cells, law: Cells = None, matrix: Cells = None
) -> Result:
    """The capital table of lines whose losses follow an elliptical distribution or a mixture: mean
    loss, VaR and ES (TCE) alone, VaR and ES contributions, and diversification benefit, then their
    totals.

    Here `mean` and `cov` describe losses, so a positive mean raises the capital. The benefit is
    the ES alone less the ES contribution.
    """
    positions = Positions()
    model = read_model(positions, cov, law, mean, None, matrix, mean_first=True)
    return capital_block(positions, elliptical_capital(model, read_level(confidence)))


@udf(
    Category.ALLOCATION,
    Example(_GAMMA_ARGS, [[28.410676], [85.232028]], _GAMMA_SOURCE, rel=1e-7),
    **_GAMMA_HELP,
)
def GAMMA_LOSS_CONTRIB(
    shapes: Cells,
    rates: Cells,
    confidence: Cells,
    measure: Cells = None,
    common_shape: Cells = None,
) -> Result:
    """Each line's exact part of the ES, VaR or SD of a sum of gamma losses, independent or with a
    common shock. The parts sum to the total's risk.

    Line i loses (Gᵢ + G) / rateᵢ, where Gᵢ and G are independent gammas of rate 1 and of shapes
    shapeᵢ and `common_shape` (Mathai and Moschopoulos's model).
    """
    positions = Positions()
    losses = read_gamma_losses(positions, shapes, rates, common_shape)
    return positions.result(losses.contributions(read_level(confidence), read_measure(measure)))


@udf(
    Category.ALLOCATION,
    Example(
        _GAMMA_ARGS,
        [
            CAPITAL_HEADER,
            ["Fire", 10, 46.051702, 56.051702, 25.112794, 28.410676, 27.641026],
            ["Motor", 30, 84.059469, 96.385552, 75.338381, 85.232028, 11.153524],
            ["Total", 40, 130.111171, 152.437254, 100.451175, 113.642705, 38.79455],
        ],
        _GAMMA_SOURCE,
        rel=1e-7,
    ),
    **_GAMMA_HELP,
)
def GAMMA_LOSS_TABLE(
    shapes: Cells, rates: Cells, confidence: Cells, common_shape: Cells = None
) -> Result:
    """The capital table of gamma losses, independent or with a common shock: mean loss, VaR and ES
    alone, VaR and ES contributions, and diversification benefit, then their totals.

    The model is that of `GAMMA_LOSS_CONTRIB`, so `common_shape` adds to the shape of a line alone.
    """
    positions = Positions()
    losses = read_gamma_losses(positions, shapes, rates, common_shape)
    return capital_block(positions, losses.capital(read_level(confidence)))


@udf(
    Category.ALLOCATION,
    Example(_AGGREGATE_ARGS, 7, "By hand: 9 + 25 + 2 × 0.5 × 15 = 49."),
    risks=_RISKS_HELP,
)
def RISK_AGGREGATE(risks: Cells, corr: Cells) -> Result:
    """The capital of several risks together by the square-root formula, as in Solvency II's
    standard formula.

    It is √(Σᵢⱼ corrᵢⱼ·riskᵢ·riskⱼ), and is exact for VaR and ES when the losses follow an
    elliptical distribution with a zero mean. Otherwise give each risk as its capital above its
    mean.
    """
    positions = Positions()
    return number(aggregate(positions.vector("risks", risks), positions.correlation("corr", corr)))


@udf(
    Category.ALLOCATION,
    Example(_AGGREGATE_ARGS, [[16.5 / 7], [32.5 / 7]], "By hand: 3 × 5.5 / 7 and 5 × 6.5 / 7."),
    risks=_RISKS_HELP,
)
def RISK_AGGREGATE_CONTRIB(risks: Cells, corr: Cells) -> Result:
    """Each risk's part of RISK_AGGREGATE, by Euler's rule. The parts sum to the aggregate."""
    positions = Positions()
    amounts = positions.vector("risks", risks)
    return positions.result(aggregate_contributions(amounts, positions.correlation("corr", corr)))
