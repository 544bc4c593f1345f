"""The capital table as cells."""

from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.results import labelled_table
from xlrisk.cells.values import Block
from xlrisk.risk.allocation import CapitalTable

CAPITAL_HEADER = [
    "Line",
    "Mean loss",
    "VaR alone",
    "ES alone",
    "VaR contribution",
    "ES contribution",
    "Diversification benefit",
]


def capital_block(positions: Positions, table: CapitalTable) -> Block:
    columns = [
        table.mean,
        table.var_alone,
        table.es_alone,
        table.var_parts,
        table.es_parts,
        table.benefit,
    ]
    sums = [column.sum() for column in columns]
    return labelled_table(CAPITAL_HEADER, positions.names, columns, sums)
