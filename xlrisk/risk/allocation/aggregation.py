"""The square-root formula, which is exact for VaR and ES under a zero-mean elliptical law."""

from numpy.typing import ArrayLike

from xlrisk.risk.linear import linear_contributions, linear_risk
from xlrisk.risk.matrices import checked_correlation
from xlrisk.risk.model import Model, checked_vector
from xlrisk.risk.types import Floats

# The formula is the SD of a portfolio of unit factors, and an SD is the same at every level.
_ANY_LEVEL = 0.5


def aggregate(risks: ArrayLike, corr: ArrayLike) -> float:
    """The square-root formula √(r'Cr), as in Solvency II's standard formula.

    Parameters
    ----------
    risks : array, shape (n,)
        Each line's capital on its own. Positive is a loss.
    corr : array, shape (n, n)
        A valid correlation matrix.

    Returns
    -------
    float
        The capital of the whole.

    Examples
    --------
    >>> print(f"{aggregate([3, 4], [[1, 0.5], [0.5, 1]]):.4f}")  # √37
    6.0828
    """
    return float(linear_risk(*_portfolio(risks, corr), _ANY_LEVEL, "SD"))


def aggregate_contributions(risks: ArrayLike, corr: ArrayLike) -> Floats:
    """Euler's parts of `aggregate`: rᵢ·(Cr)ᵢ / √(r'Cr).

    Parameters
    ----------
    risks : array, shape (n,)
        Each line's capital on its own. Positive is a loss.
    corr : array, shape (n, n)
        A valid correlation matrix.

    Returns
    -------
    array, shape (n,)
        They sum to the capital of the whole.

    Examples
    --------
    >>> print(aggregate_contributions([3, 4], [[1, 0.5], [0.5, 1]]).round(3))  # 15 and 22 over √37
    [2.466 3.617]
    """
    return linear_contributions(*_portfolio(risks, corr), _ANY_LEVEL, "SD")


def _portfolio(risks: ArrayLike, corr: ArrayLike) -> tuple[Floats, Model]:
    model = Model.of(checked_correlation("corr", corr))
    return checked_vector("risks", risks, model.dimension), model
