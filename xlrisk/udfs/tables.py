"""Seeing how a selection is read, and grouping a listing of events into periods."""

from typing import get_args

import numpy as np

from xlrisk.cells.arguments.listing import read_listing
from xlrisk.cells.arguments.periods import read_periods
from xlrisk.cells.arguments.scalars import read_keyword
from xlrisk.cells.reading import HEADER, describe_selection
from xlrisk.cells.results import labelled_rows
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.scenarios.periods import Combine, by_period
from xlrisk.udfs.declaration import Category, Example, udf

_HOLDS = {
    holds: holds
    for holds in ("prices", "returns", "losses", "claims", "pnl", "cov", "book", "lines")
} | {"loss": "losses", "P&L": "pnl"}
_COMBINES: dict[str, Combine] = {combine: combine for combine in get_args(Combine)}


@udf(
    Category.TABLES,
    Example(
        ([["Policy no", "Paid", "Note"], [4107, 1200, "open"], [612, 80.5, ""]], "claims"),
        [
            HEADER,
            [1, "Policy no", "label", 2, 612, 4107, ""],
            [2, "Paid", "amount", 2, 80.5, 1200, ""],
            [3, "Note", "remark", 1, "", "", ""],
        ],
        "By hand.",
    ),
    selection="The cells, exactly as you would give them to another function.",
    holds='What they should hold: "prices", "returns", "losses" (a row a year or scenario), '
    '"claims" (a row a claim or event), "pnl", "cov", "book" or "lines".',
)
def XLRISK_READ_TABLE(selection: Cells, holds: Cells) -> Result:
    """How xlrisk reads a selection: a row for each column, with its role, count, smallest and
    largest value, and any doubt. Look at it before you trust a figure from new data.

    The role is date, label, amount, total, weight or remark, and only amounts enter a result. A
    doubt is something that is probably a slip but can be meant, so it never changes an answer. A
    last row labelled "Whole table" has a doubt about the whole, and one labelled "Refused" the
    cause for which a function would refuse the selection.
    """
    return describe_selection(selection, read_keyword("holds", holds, _HOLDS))


@udf(
    Category.TABLES,
    Example(
        (
            [["Year", "Event", "Loss"], [1, 11, 10], [3, 12, 40], [3, 13, 50]],
            "Year",
            "Loss",
            None,
            4,
        ),
        [["Period", "Loss"], [1, 10], [2, 0], [3, 90], [4, 0]],
        "By hand.",
    ),
    listing="A row for each event or claim, under a header. Other columns are passed over.",
    period="The heading of the column of years, simulated periods or dates. Dates are grouped by "
    "calendar year.",
    amount="The heading of the column of losses; or a range of headings, if each line has its own "
    "column.",
    line="The heading of a column that names each row's line, to give each line its own column. "
    "Default: none.",
    periods="How many periods there are, those with no loss included. Needed where simulated "
    "periods have gaps. Default: from the first to the last.",
    combine='"sum" (default), "max" for the largest event of each period, or "count".',
)
def LOSSES_BY_PERIOD_TABLE(
    listing: Cells,
    period: Cells,
    amount: Cells,
    line: Cells = None,
    periods: Cells = None,
    combine: Cells = None,
) -> Result:
    """A row for each year or simulated period and a column for each line, from a listing with a
    row for each event or claim. Periods with no loss get zeros. It is ready for SCENARIO_TABLE.

    "sum" gives aggregate (AEP) figures, "max" occurrence (OEP) figures, and "count" the counts for
    FIT_FREQUENCY. With "max", the columns of several lines do not add up to the largest event.
    If `periods` is more than the calendar years in the listing, quiet years are added at the end.
    A listing that mixes a catastrophe model's samples or summaries would count losses twice, and
    is refused until you filter it or give that column as `line`.
    """
    events = read_listing(listing, period, amount, line)
    covered = read_periods(events, periods)
    chosen = read_keyword("combine", combine, _COMBINES, "sum")
    rows = (events.periods - covered.start).astype(np.int64)
    shape = len(covered), len(events.names)
    table = by_period(rows, events.lines, events.amounts, shape, chosen)
    return labelled_rows("Year" if events.calendar else "Period", events.names, covered, table)
