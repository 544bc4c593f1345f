"""The `margins` argument: a row a marginal, with an optional label, a name and its parameters."""

import dataclasses

import numpy as np

from xlrisk.cells.arguments.distributions import DistributionReader
from xlrisk.cells.arguments.named import NamedRow, find_named_rows
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.vectors import Labelled
from xlrisk.cells.text.parameter_words import parameter_words
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.claims.severities.lognormal import Lognormal
from xlrisk.risk.scenarios import Margin
from xlrisk.risk.scenarios.margins import MARGINALS

_READER = DistributionReader(MARGINALS, points_are_decimal=True)


def read_marginals(positions: Positions, cells: Cells) -> list[Margin]:
    rows = find_named_rows("margins", cells, _READER.signatures)
    labels = tuple(row.label for row in rows)
    if any(labels) and not all(labels):
        raise InputError(
            f"margins: number {labels.index('') + 1} has no label; label every marginal or none"
        )
    positions.align(
        "margins", Labelled(np.arange(float(len(rows))), labels if all(labels) else None)
    )
    places = [f"margins: {label or f'number {k}'}" for k, label in enumerate(labels, 1)]
    lognormals = [
        k for k, row in enumerate(rows) if _READER.family_in(places[k], row.text) is Lognormal
    ]
    if all(_has_mean_of_logarithm(rows[k]) for k in lognormals):
        for k in lognormals:
            rows[k] = dataclasses.replace(rows[k], headings=("",) * len(rows[k].headings))
    return [Margin.of(_READER.parse_row(*row)) for row in zip(places, rows, strict=True)]


def _has_mean_of_logarithm(row: NamedRow) -> bool:
    """In "lognormal | 0 | 1" under "Mean | SD", the 0 cannot be a lognormal's own mean."""
    numbers, headings = row.beside.numbers[0], row.headings[row.column + 1 :]
    if len(numbers) != 2 or not numbers[0] <= 0:
        return False
    first, second = map(parameter_words, headings[:2])
    return "mean" in first and not second.isdisjoint(("sd", "sigma"))
