"""A table of prices, and what is done about its gaps."""

import numpy as np

from xlrisk.cells.arguments.table import DataTable, read_table
from xlrisk.cells.layout.grid import Mask
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.returns import carried_forward
from xlrisk.risk.types import Floats


def read_prices(cells: Cells, gaps: str, positive: bool) -> tuple[DataTable, Floats, Mask]:
    """The table, its prices with no gap left, and which of its rows those are."""
    table = read_table("prices", cells, gaps=True, holds="prices")
    table.require_time_order()
    values = carried_forward(table.values) if gaps == "carry" else table.values
    for i, j in np.argwhere(values <= 0)[:1] if positive else ():
        raise InputError(
            f"{table.place(i, j)} is {values[i, j]:g}; a price must be positive, unless kind is "
            '"difference"'
        )
    missing = np.isnan(values)
    kept = missing.sum(axis=1) == 0
    if kept.all():
        return table, values, kept
    if gaps != "drop":
        fix = '"drop", as no price precedes it' if gaps == "carry" else '"drop" or "carry"'
        i, j = np.argwhere(missing)[0]
        table.refuse_gap(i, j, f"set gaps to {fix}")
    if kept.sum() < 2:
        _refuse_sparse_columns(table, missing)
    return table, values[kept], kept


def _refuse_sparse_columns(table: DataTable, missing: Mask) -> None:
    counts = missing.sum(axis=0)
    worst = [j for j in np.argsort(-counts, kind="stable")[:3].tolist() if counts[j]]
    named = ", ".join(f"{table.names[j][:40]} ({counts[j]:,})" for j in worst)
    raise InputError(
        f"prices: has fewer than 2 full rows once its gaps are dropped. Most prices are missing "
        f"for {named}; leave out such an asset"
    )
