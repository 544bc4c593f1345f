"""A table of scenarios, and averages over its rows. The table itself is never copied."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlrisk.errors import InputError
from xlrisk.risk.checks import as_floats
from xlrisk.risk.model import checked_vector, checked_weights
from xlrisk.risk.scenarios.tail import EPSILON
from xlrisk.risk.types import Floats

Rows: TypeAlias = NDArray[np.intp]

# Two totals are tied if they differ by less than this share of the amounts summed in them.
ROUNDING = 16 * EPSILON
_CELLS_AT_ONCE = 1 << 16


class Scenarios:
    """Losses by scenario and position: `values[row, position] * exposures[position]`.

    Parameters
    ----------
    values : array, shape (rows, n)
        A row a scenario. Positive is a loss. The table may be huge, so an array of floats is not
        copied: after changing it, build a new `Scenarios`.
    exposures : array, shape (n,), default 1
        Negate them for a table of profits or returns.
    probabilities : array, shape (rows,), default equal
        They sum to 1.

    Attributes
    ----------
    totals : array, shape (rows,)
        Each scenario's total loss.

    Examples
    --------
    Holdings of 100 and 200, under two scenarios of returns:

    >>> print(Scenarios([[0.01, -0.02], [-0.03, 0.05]], exposures=[-100, -200]).totals)
    [ 3. -7.]
    """

    def __init__(
        self,
        values: ArrayLike,
        exposures: ArrayLike | None = None,
        probabilities: ArrayLike | None = None,
    ) -> None:
        self.values: Floats = as_floats("scenarios", values)
        if self.values.ndim != 2 or not self.values.size:
            raise InputError("scenarios: give a table, a row a scenario and a column a position")
        count, width = self.values.shape
        self.exposures = np.ones(width)
        if exposures is not None:
            self.exposures = checked_vector("exposures", exposures, width)
        self.probabilities: Floats | None = None
        if probabilities is not None:
            given = checked_vector("probabilities", probabilities, count)
            self.probabilities = checked_weights("probabilities", given, "probabilities")
        with np.errstate(over="ignore", invalid="ignore"):
            self.totals: Floats = self.values @ self.exposures
        if not np.isfinite(self.totals).all():
            raise InputError("scenarios: a row's total is not a finite number; check the table")

    @property
    def width(self) -> int:
        return len(self.exposures)

    @property
    def effective_count(self) -> float:
        """The number of equally likely rows that would be as informative (Kish's)."""
        weights = self.probabilities
        return len(self.totals) if weights is None else 1 / float(weights @ weights)

    def column(self, position: int) -> Floats:
        """One position's loss in each scenario."""
        return self.values[:, position] * self.exposures[position]

    def weights(self, rows: Rows) -> Floats:
        """The probabilities of these rows."""
        if self.probabilities is None:
            return np.full(len(rows), 1 / len(self.totals))
        return self.probabilities[rows]

    def weighted_sum(self, weights: Floats) -> Floats:
        """Each position's losses summed with a weight for every row."""
        return (weights @ self.values) * self.exposures

    def average(self, rows: Rows, weights: Floats) -> Floats:
        """Each position's mean loss over `rows`, in proportion to `weights`."""
        weights = weights / weights.sum()
        if len(rows) * 8 < len(self.totals):
            return (weights @ self.values[rows]) * self.exposures
        every_row = np.zeros(len(self.totals))
        every_row[rows] = weights
        return self.weighted_sum(every_row)

    def tail_average(self, edge: float, probability: float) -> Floats:
        """Each position's mean loss over the tail of this probability, which ends at `edge`.

        The rows tied at the edge all count for the fraction that fills the tail (Marceau's
        formula 13), so that their order does not matter.
        """
        tied = self.tied_at(edge)
        is_beyond = self.totals > edge
        is_beyond[tied] = False
        beyond = np.flatnonzero(is_beyond)
        whole, shared = self.weights(beyond), self.weights(tied)
        shared *= max(probability - whole.sum(), 0.0) / shared.sum()
        return self.average(np.concatenate((beyond, tied)), np.concatenate((whole, shared)))

    def tied_at(self, total: float) -> Rows:
        """The rows that share this total up to rounding, as 0.1 + 0.2 does with 0.3 + 0."""
        equal = np.flatnonzero(self.totals == total)
        rounding = self.rounding(equal).max()
        # Only a row whose amounts dwarf both these rows and every total can be missed.
        reach = 1e6 * max(rounding, ROUNDING * self.totals.max(), ROUNDING * -self.totals.min())
        near = np.flatnonzero((self.totals >= total - reach) & (self.totals <= total + reach))
        if len(near) == len(equal):
            return equal
        return near[np.abs(self.totals[near] - total) <= rounding + self.rounding(near)]

    def rounding(self, rows: Rows) -> Floats:
        """How far rounding may have moved the total of each of these rows."""
        sizes = ROUNDING * np.abs(self.exposures)
        step = max(_CELLS_AT_ONCE // self.width, 1)
        batches = (rows[start : start + step] for start in range(0, len(rows), step))
        return np.concatenate([np.abs(self.values[batch]) @ sizes for batch in batches])
