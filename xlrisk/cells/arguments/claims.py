"""The arguments of the fits of claims and of tails."""

from xlrisk.cells.arguments.lines import read_limit
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_number
from xlrisk.cells.arguments.scenarios import read_scenarios
from xlrisk.cells.arguments.table import read_series
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats


def read_claims(claims: Cells, threshold: Cells, limit: Cells) -> tuple[Floats, float, float]:
    table = read_series("claims", claims, "claims")
    amounts, start = table.values[:, 0], read_threshold(threshold)
    if not start and (nil := amounts <= 0).any():
        first, others = int(nil.argmax()), int(nil.sum()) - 1
        raise InputError(
            f"{table.place(first, 0)} is {amounts[first]:,.15g}, but a claim must be positive"
            + f" ({others:,} more are zero or negative)" * bool(others)
            + "; leave out the claims that are zero or negative, or give a threshold above 0"
        )
    return amounts, start, read_limit(limit)


def read_threshold(cells: Cells) -> float:
    """A reporting threshold."""
    return read_number("threshold", cells, 0.0, at_least=0)


def read_losses(losses: Cells, sign: Cells) -> Floats:
    """The total loss of each row, which may be a year, a day or one claim."""
    return read_scenarios(Positions(), losses, sign, None, None, events=True).totals
