"""The capital table, and its closed form for elliptical losses."""

from dataclasses import dataclass

import numpy as np

from xlrisk.risk.checks import checked_number
from xlrisk.risk.linear import linear_contributions, risks_alone
from xlrisk.risk.model import Model
from xlrisk.risk.types import Floats


@dataclass(frozen=True, eq=False)
class CapitalTable:
    """The capital of n lines of business, alone and as parts of the whole. Positive is a loss.

    Attributes
    ----------
    mean : array, shape (n,)
        Each line's mean loss.
    var_alone, es_alone : array, shape (n,)
        Its VaR and ES on its own.
    var_parts, es_parts : array, shape (n,)
        Its Euler parts, which sum to the VaR and the ES of the total loss.
    benefit : array, shape (n,)
        es_alone − es_parts.

    Examples
    --------
    >>> table = elliptical_capital(Model.of([[9, 0], [0, 16]], mean=[10, 20]), 0.99)
    >>> print(table.es_alone.round(2), table.benefit.round(2))
    [18.   30.66] [3.2  2.13]
    """

    mean: Floats
    var_alone: Floats
    es_alone: Floats
    var_parts: Floats
    es_parts: Floats

    @property
    def benefit(self) -> Floats:
        """What each line saves by being in the whole: its ES alone less its part of the ES."""
        # The ES is subadditive, so a negative saving is the rounding of none.
        return np.maximum(self.es_alone - self.es_parts, 0.0)


def elliptical_capital(losses: Model, confidence: float) -> CapitalTable:
    """The capital table when the lines' losses, not their gains, follow the model.

    Under one distribution a line's part is its mean plus Cov(line, total) / Var(total) times the
    total's risk above its mean (Ermilov, 2005).

    Parameters
    ----------
    losses : Model
        A factor for each of the n lines. Positive is a loss.
    confidence : float
        A level in [0.5, 1), such as 0.99.

    Returns
    -------
    CapitalTable

    Examples
    --------
    >>> losses = Model.of([[9, 0], [0, 16]], mean=[10, 20])
    >>> print(elliptical_capital(losses, 0.99).es_parts.round(2))
    [14.8  28.53]
    """
    confidence = checked_number("confidence", confidence)
    short = -np.ones(losses.dimension)
    return CapitalTable(
        losses.mean,
        risks_alone(short, losses, confidence, "VaR"),
        risks_alone(short, losses, confidence, "ES"),
        linear_contributions(short, losses, confidence, "VaR"),
        linear_contributions(short, losses, confidence, "ES"),
    )
