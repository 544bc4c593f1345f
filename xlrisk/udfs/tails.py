"""The far tail of past or simulated losses, by peaks over a threshold."""

import numpy as np

from xlrisk.cells.arguments.claims import read_losses
from xlrisk.cells.arguments.scalars import read_level, read_levels, read_number, read_range
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.results import number_or_block, with_gaps
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.scenarios.peaks import fit_tail, threshold_table
from xlrisk.risk.types import Measure
from xlrisk.udfs.declaration import Category, Example, twin_udfs, udf

_HELP = {
    "losses": "A row a claim, a day or a year. Several columns are lines, and are added up. A "
    "header, dates, policy numbers and a Total column may be selected too.",
    "sign": 'What the rows hold: "loss", or "pnl" (also "returns") if positive is a gain. There '
    "is no default.",
    "threshold": "The loss above which the tail is fitted, as a loss whatever the sign. Default: "
    "the 90% quantile.",
    "thresholds": "The thresholds to compare, as losses. Default: the 90% quantile, and those of "
    "92% to 99% that are below the confidence and leave 10 losses above them.",
}
_HEADER = [
    *("Threshold", "Exceedances", "Mean excess", "Shape", "Shape standard error", "Scale"),
    *("VaR", "VaR lower 95%", "VaR upper 95%", "ES"),
]
_LOSSES = [[loss] for loss in (4, 7, 11, 12, 13, 14, 16, 18, 21, 26, 35, 70)]
_SOURCE = "From the generalised Pareto likelihood equations, solved with mpmath."


@twin_udfs(
    Category.CLAIMS,
    Example((_LOSSES, "loss", 0.95, 10), 53.05567, _SOURCE, rel=1e-6),
    Example((_LOSSES, "loss", 0.95, 10), 85.810352, _SOURCE, rel=1e-6),
    **_HELP,
)
def TAIL(
    measure: Measure, losses: Cells, sign: Cells, confidence: Cells, threshold: Cells = None
) -> Result:
    """{measure} from a generalised Pareto distribution fitted to the losses above a threshold. It
    reaches levels beyond the largest loss.

    The figure is for one row: if the rows are claims, it is that of a claim and not of a year. At
    least 10 losses must exceed the threshold. A confidence whose VaR lies below the threshold is
    refused, and so is the ES when the fitted shape is 1 or more, since the mean is then infinite.
    Losses that pile up at a cap are refused. `TAIL_TABLE` helps to choose the threshold.
    """
    totals, levels = read_losses(losses, sign), read_levels(confidence)
    start = None if is_skipped(threshold) else read_number("threshold", threshold)
    return number_or_block(fit_tail(totals, start).risk(levels, measure))


@udf(
    Category.CLAIMS,
    Example(
        (_LOSSES, "loss", 0.95, 10),
        [
            _HEADER,
            [
                10,
                10,
                13.6,
                0.304454,
                0.429256,
                9.673924,
                53.05567,
                29.902696,
                566.447765,
                85.810352,
            ],
        ],
        f"{_SOURCE} The limits are from scipy's density, profiled in the VaR.",
        rel=1e-6,
    ),
    **_HELP,
)
def TAIL_TABLE(losses: Cells, sign: Cells, confidence: Cells, thresholds: Cells = None) -> Result:
    """The tail fit of TAIL_VAR at several thresholds, a row each: exceedances, mean excess, shape
    with its standard error, scale, VaR with its 95% limits, and ES.

    Choose the lowest threshold from which the shape stays level, within its standard error. The
    limits are by profile likelihood, and take the share of losses above the threshold as known,
    so they are too narrow at a confidence close to the threshold's own level.

    What a threshold cannot give is #N/A: a fit to fewer than 10 losses, a VaR below the threshold,
    an ES at a shape of 1 or more, and a standard error at a shape of −0.5 or less.
    """
    totals, level = read_losses(losses, sign), read_level(confidence)
    starts = None if is_skipped(thresholds) else np.ravel(read_range("thresholds", thresholds))
    return [list(_HEADER), *map(with_gaps, threshold_table(totals, level, starts))]
