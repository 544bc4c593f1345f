"""The arguments of the scenario functions."""

import numpy as np

from xlrisk.cells.arguments.named import read_named
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_count, read_keyword, read_text
from xlrisk.cells.arguments.table import DataTable
from xlrisk.cells.arguments.vectors import Labelled, read_vector
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.text import vocabulary
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.scenarios import Margin, Scenarios
from xlrisk.risk.scenarios.estimators import DEFAULT_METHOD, METHODS
from xlrisk.risk.scenarios.margins import FAMILIES

_LOSS_PER_UNIT = {"loss": 1, "pnl": -1, "returns": -1, "losses": 1, "P&L": -1}
_METHODS = {method: method for method in METHODS}
_MARGIN_ALIASES = {"gaussian": "normal", "t": "student"}
_MARGINS = {
    name: FAMILIES[_MARGIN_ALIASES.get(name, name)].parameters
    for name in (*FAMILIES, *_MARGIN_ALIASES)
}
_CHANCE_HEADINGS = frozenset(
    [
        "p",
        "prob",
        "proba",
        "probability",
        "probabilities",
        "probabilite",
        "wahrscheinlichkeit",
        "weight",
        "weights",
        "poids",
        "gewicht",
        "chance",
        "likelihood",
    ]
)


def read_scenarios(
    positions: Positions, scenarios: Cells, sign: Cells, exposures: Cells, probabilities: Cells
) -> Scenarios:
    """The table as losses. The sign goes into the exposures, so that the table is not copied."""
    vector = None if is_skipped(exposures) else read_vector("exposures", exposures)
    several = vector is not None and len(vector.values) > 1
    table = positions.table("scenarios", scenarios, row_is_series=not several)
    _refuse_column_of_probabilities(table)
    loss_per_unit = read_keyword("sign", sign, _LOSS_PER_UNIT)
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
    keys = [vocabulary.label_key(label) for label in positions.labels or ()]
    if keys.count(vocabulary.label_key(text)) == 1:
        return keys.index(vocabulary.label_key(text))
    if keys and any(character.isalpha() for character in text):
        raise InputError(
            f"position: {quoted(text)} is not the label of one position; give a label, or a "
            f"number from 1 to {positions.size}"
        )
    return read_count("position", cells, at_most=positions.size) - 1


def read_margins(positions: Positions, cells: Cells) -> list[Margin]:
    """A row a margin: an optional label, a name, then its parameters."""
    rows = read_named("margins", cells, _MARGINS)
    labels = tuple(row.label for row in rows)
    if any(labels) and not all(labels):
        raise InputError(
            f"margins: number {labels.index('') + 1} has no label; label every margin or none"
        )
    positions.align(
        "margins", Labelled(np.arange(float(len(rows))), labels if all(labels) else None)
    )
    return [Margin(_MARGIN_ALIASES.get(row.name, row.name), *row.parameters) for row in rows]


def _refuse_column_of_probabilities(table: DataTable) -> None:
    """Selected with the table, it would pass for a small position and weight nothing."""
    for heading, column in zip(table.labels or (), table.values.T, strict=False):
        named = not _CHANCE_HEADINGS.isdisjoint(vocabulary.plain_words(heading))
        if named and column.min() >= 0 and np.isclose(column.sum(), (1, 100), rtol=0.01).any():
            raise InputError(
                f"scenarios: the column {quoted(heading)} seems to hold probabilities, not a "
                "position; leave it out here and give it as probabilities, or rename it"
            )
