"""The arguments of the scenario functions."""

import numpy as np

from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_count, read_keyword, read_text
from xlrisk.cells.arguments.vectors import read_vector
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.layout.columns import Holds
from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.text.words import label_key
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.scenarios import Scenarios
from xlrisk.risk.scenarios.estimators import DEFAULT_METHOD, METHODS

_SIGNS: dict[str, Holds] = {
    "loss": "losses",
    "pnl": "pnl",
    "returns": "returns",
    "losses": "losses",
    "P&L": "pnl",
}
_METHODS = {method: method for method in METHODS}


def read_scenarios(
    positions: Positions,
    scenarios: Cells,
    sign: Cells,
    exposures: Cells,
    probabilities: Cells,
    events: bool = False,
) -> Scenarios:
    """The table as losses. With `events`, a row may be one claim and not a whole year.

    The sign goes into the exposures, so that the table is not copied.
    """
    vector = None if is_skipped(exposures) else read_vector("exposures", exposures)
    held = None if vector is None else vector.values
    holds = read_keyword("sign", sign, _SIGNS)
    loss_per_unit = 1 if holds == "losses" else -1
    if holds == "pnl" and held is not None and held.max() < 0:
        holds = "losses"  # Losses with negative exposures are profits, rightly.
    table = positions.table(
        "losses" if events else "scenarios",
        scenarios,
        row_is_series=held is None or len(held) == 1,
        holds="claims" if events and holds == "losses" else holds,
        summed=True,
        exposures=held,
    )
    amounts = np.ones(positions.size)
    if vector is not None:
        amounts, positions.as_row = positions.align("exposures", vector), vector.as_row
    chances = None if is_skipped(probabilities) else table.per_row("probabilities", probabilities)
    return Scenarios(table.values, loss_per_unit * amounts, chances)


def read_method(cells: Cells) -> str:
    return read_keyword("method", cells, _METHODS, DEFAULT_METHOD)


def read_position(positions: Positions, cells: Cells) -> int:
    """The index of a position given by its label or by its number from 1; by default the first."""
    if is_skipped(cells):
        return 0
    text = read_text("position", cells)
    keys = [label_key(label) for label in positions.labels or ()]
    if keys.count(label_key(text)) == 1:
        return keys.index(label_key(text))
    if keys and any(character.isalpha() for character in text):
        raise InputError(
            f"position: {quoted(text)} is not the label of one position; give a label, or a "
            f"number from 1 to {positions.size}"
        )
    return read_count("position", cells, at_most=positions.size) - 1
