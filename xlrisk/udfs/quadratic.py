"""VaR, ES and loss probabilities of delta-gamma portfolios."""

from collections.abc import Callable

from xlrisk.cells.arguments.model import read_model
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.quadratic import read_quadratic
from xlrisk.cells.arguments.scalars import read_levels, read_range
from xlrisk.cells.results import number_or_block
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.quadratic.forms import Portfolio
from xlrisk.risk.quadratic.measures import loss_probability, quadratic_risk
from xlrisk.risk.types import Measure
from xlrisk.udfs.declaration import Body, Category, Example, twin_udfs, udf

_DELTA = [[1000], [500]]
_GAMMA = [[-50000, 10000], [10000, -20000]]
_COV = [[0.0004, 0.0001], [0.0001, 0.0009]]
_SOURCE = "The closed form along each direction of the two factors, averaged with mpmath."


def _twins(
    args: tuple[Cells, ...], var: float, es: float, **own_help: str
) -> Callable[[Body], Body]:
    examples = Example(args, var, _SOURCE), Example(args, es, _SOURCE)
    return twin_udfs(Category.QUADRATIC, examples[0], examples[1], **own_help)


@_twins((_DELTA, _GAMMA, 5, _COV, 0.99, "student(5)"), 169.342868992, 287.475813159)
def DELTA_GAMMA(
    measure: Measure,
    delta: Cells,
    gamma: Cells,
    theta: Cells,
    cov: Cells,
    confidence: Cells,
    law: Cells = None,
    mean: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> Result:
    """{measure} of a portfolio whose P&L is theta + delta·X + X'·gamma·X/2, with X the factor
    moves. Positive is a loss.

    It is exact, to eight digits or more, under the normal and Student distributions, the GED of
    shape up to 2 and their mixtures. Other distributions take the spherical-radial rule, whose
    standard error is at most 0.1% (a little more for a figure near zero). Under Student, the ES of
    a book that is short any gamma needs dof above 2.
    """
    portfolio, model = read_quadratic(delta, gamma, theta, cov, law, mean, horizon, matrix)
    return number_or_block(quadratic_risk(portfolio, model, read_levels(confidence), measure))


@udf(
    Category.QUADRATIC,
    Example((_DELTA, _GAMMA, 5, _COV, 100), 0.0203005625356, _SOURCE),
    loss="The amount of loss, or a range of amounts. Negative for a gain.",
)
def DELTA_GAMMA_PROB(
    delta: Cells,
    gamma: Cells,
    theta: Cells,
    cov: Cells,
    loss: Cells,
    law: Cells = None,
    mean: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> Result:
    """The chance that a delta-gamma portfolio loses more than the given amount.

    It is exact under the same distributions as `DELTA_GAMMA_VAR`, however small the chance, except
    that one below 1e-250 may show as 0. Under other distributions its standard error is at most
    0.3% of it.
    """
    portfolio, model = read_quadratic(delta, gamma, theta, cov, law, mean, horizon, matrix)
    return number_or_block(loss_probability(portfolio, model, read_range("loss", loss)))


@_twins((_GAMMA, 5, _COV, 0.99), 79.3884059182, 98.4667040013)
def GAMMA_THETA(
    measure: Measure,
    gamma: Cells,
    theta: Cells,
    cov: Cells,
    confidence: Cells,
    law: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> Result:
    """{measure} of a delta-hedged portfolio, whose P&L is theta + X'·gamma·X/2, with X the factor
    moves. Positive is a loss.

    It is the delta-gamma figure with a delta and a mean of 0, and as exact.
    """
    return DELTA_GAMMA(measure, 0.0, gamma, theta, cov, confidence, law, None, horizon, matrix)


@_twins(
    ([[1000], [-500]], _COV, 0.99),
    53.0989489861,
    60.7818863263,
    values="Market value of each holding of shares, negative if short: a row or a column, with or "
    "without labels.",
)
def EQUITY_QUADRATIC(
    measure: Measure,
    values: Cells,
    cov: Cells,
    confidence: Cells,
    law: Cells = None,
    mean: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
) -> Result:
    """{measure} of long and short holdings of shares, to second order in their log returns,
    which cov and mean describe. Positive is a loss.

    A holding gains value × (X + X²/2) on a log return X: its delta and its gamma are its value.
    """
    positions = Positions()
    holdings = positions.vector("values", values)
    model = read_model(positions, cov, law, mean, horizon, matrix)
    portfolio = Portfolio(holdings, holdings)
    return number_or_block(quadratic_risk(portfolio, model, read_levels(confidence), measure))
