"""What historical simulation would have forecast for each past period, for the backtests."""

import numpy as np

from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_count, read_level, read_number
from xlrisk.cells.arguments.vectors import read_vector
from xlrisk.cells.values import Cells, Result
from xlrisk.errors import InputError
from xlrisk.risk.estimation.backtests.forecasts import rolling_forecasts
from xlrisk.udfs.declaration import Category, Example, udf

_HEADER = ["P&L", "VaR", "ES"]
_RETURNS = [-0.04, 0.01, -0.02, 0.03, -0.01, -0.05]


@udf(
    Category.ESTIMATION,
    Example(
        (
            [["Date", "Index"], *([f"2024-04-0{k}", r] for k, r in enumerate(_RETURNS, 1))],
            100,
            0.6,
            4,
        ),
        [["Date", *_HEADER], ["2024-04-05", -1, 2, 3.25], ["2024-04-06", -5, 1, 1.625]],
        "By hand: the tail of four days is the worst and 0.6 of the next.",
    ),
    returns="Returns: a row a date and a column an asset, with or without a header and a first "
    "column of dates. Undated rows must run from the oldest.",
    window="How many earlier periods a forecast uses, such as 250 or 500.",
    decay="Give one, such as 0.94, for filtered historical simulation. Default: no filter.",
    warm_up="How many of the first periods get no forecast. If it is under `window`, the first "
    "forecasts use all the periods so far. Default: `window`.",
)
def ROLLING_VAR_TABLE(
    returns: Cells,
    exposures: Cells,
    confidence: Cells,
    window: Cells,
    decay: Cells = None,
    warm_up: Cells = None,
) -> Result:
    """The P&L of fixed exposures on each date, oldest first, beside the historical VaR and ES from
    the periods before it. Give its columns to VAR_BACKTEST_TABLE and ES_BACKTEST_TABLE.

    Each forecast is what SCENARIO_VAR and SCENARIO_ES give for the window that ends one period
    earlier; with a `decay`, for FILTERED_RETURNS_TABLE of that window. So nothing from a date or
    after it enters that date's forecast.
    """
    positions = Positions()
    held = read_vector("exposures", exposures)
    table = positions.table("returns", returns, holds="returns", exposures=held.values)
    table.require_time_order()
    pnl = table.values * positions.align("exposures", held)
    length = read_count("window", window, at_least=2)
    skipped = read_count("warm_up", warm_up, length, at_least=2)
    if skipped >= len(pnl):
        raise InputError(
            f"returns: has {len(pnl):,} rows, and the first {skipped:,} get no forecast; give more "
            "rows, or a shorter window or warm_up"
        )
    forecasts = rolling_forecasts(
        pnl, read_level(confidence), length, skipped, read_number("decay", decay, 1.0), table.labels
    )
    columns = np.column_stack([pnl[skipped:].sum(axis=1), forecasts])
    return table.labelled(columns, _HEADER, slice(skipped, None))
