"""Risk and its allocation from a table of scenarios."""

from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import (
    read_flag,
    read_level,
    read_levels,
    read_measure,
    read_number,
)
from xlrisk.cells.arguments.scenarios import read_method, read_scenarios
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.capital import CAPITAL_HEADER, capital_block
from xlrisk.cells.results import number_or_block
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.scenarios import scenario_capital, scenario_contributions, scenario_risk
from xlrisk.risk.types import Measure
from xlrisk.udfs.declaration import Category, Example, twin_udfs, udf

SCENARIO_HELP = {
    "scenarios": "A row a scenario and a column a position or line. A header, a first column of "
    "dates or names, and a Total column may be selected too.",
    "sign": 'What the scenarios hold: "loss", or "pnl" (also "returns") if positive is a gain. '
    "There is no default.",
    "exposures": "Amounts that multiply the columns, as a row or a column, with or without labels. "
    "Default 1 each.",
    "probabilities": "The probability of each row; they must sum to 1. Default: all equal.",
    "method": 'For VaR: "es-match" (default), "scenario", "standalone"; kernels "triangle", '
    '"rectangle", "gaussian", "epanechnikov", "quartic"; differences "forward", "backward", '
    '"central", "central4", "central6".',
    "width": "A kernel's bandwidth in money (default 2.6 x SD of the total / rows^0.2), or a "
    "difference's step as a share of the position (default 0.1). Other methods ignore it.",
    "rebase": "TRUE (default) scales the estimated parts so that they sum to the VaR; FALSE leaves "
    "them as estimated.",
}
_LOSSES = [["Fire", "Motor"], [9, 0], [2, 6], [0, 4], [1, 0], [0, 0]]
_TOTALS = "By hand: the totals are 9, 8, 4, 1 and 0, each with a chance of 20%."


@twin_udfs(
    Category.SCENARIOS,
    Example((_LOSSES, "loss", 0.75), 8, f"{_TOTALS} The worst 25% start at 8."),
    Example((_LOSSES, "loss", 0.75), 8.8, f"{_TOTALS} The tail is 20% at 9 and 5% at 8."),
    **SCENARIO_HELP,
)
def SCENARIO(
    measure: Measure,
    scenarios: Cells,
    sign: Cells,
    confidence: Cells,
    exposures: Cells = None,
    probabilities: Cells = None,
) -> Result:
    """{measure} of the total of a table of historical or simulated scenarios, with no model and
    no interpolation.

    The VaR is the smallest scenario loss whose cumulative probability reaches the confidence. The
    ES is the mean of the worst 1 − confidence of the probability, and takes a fraction of the rows
    at the VaR to fill it. If the tail is thinner than one row, both are the worst loss.
    """
    table = read_scenarios(Positions(), scenarios, sign, exposures, probabilities)
    return number_or_block(scenario_risk(table, read_levels(confidence), measure))


@udf(
    Category.SCENARIOS,
    Example(
        (_LOSSES, "loss", 0.75),
        [[7.6], [1.2]],
        "By hand: the tail is four fifths the first scenario and one fifth the second.",
    ),
    **SCENARIO_HELP,
)
def SCENARIO_CONTRIB(
    scenarios: Cells,
    sign: Cells,
    confidence: Cells,
    measure: Cells = None,
    method: Cells = None,
    exposures: Cells = None,
    probabilities: Cells = None,
    width: Cells = None,
    rebase: Cells = None,
) -> Result:
    """Each column's part of the ES, VaR or SD of a table of scenarios, by Euler's rule. The parts
    sum to the total's risk.

    Parts of the ES and the SD are exact; the SD has no correction for sample size. Parts of the
    VaR are estimated. `es-match` averages over the tail whose mean is the VaR, and is refused
    when the VaR is below the mean loss. `scenario` averages the rows at the VaR, the kernels the
    rows near it, and the differences shock one column at a time. `standalone` shares the VaR in
    proportion to the VaRs alone, which ignores diversification. `CONTRIB_STUDY_TABLE` compares
    them. Where parts offset each other and the VaR is near 0, rebasing shares the gap as the
    variance is shared, instead of scaling.

    `es-match` is the steadiest, and has no bias under an elliptical distribution. It does charge a
    line whose rare losses all lie beyond the VaR, where the true part is 0; check it against a
    kernel.
    """
    positions = Positions()
    parts = scenario_contributions(
        read_scenarios(positions, scenarios, sign, exposures, probabilities),
        read_level(confidence),
        read_measure(measure),
        read_method(method),
        None if is_skipped(width) else read_number("width", width, above=0),
        read_flag("rebase", rebase, True),
    )
    return positions.result(parts)


@udf(
    Category.SCENARIOS,
    Example(
        (_LOSSES, "loss", 0.75, "scenario"),
        [
            CAPITAL_HEADER,
            ["Fire", 2.4, 2, 7.6, 2, 7.6, 0],
            ["Motor", 2, 4, 5.6, 6, 1.2, 4.4],
            ["Total", 4.4, 6, 13.2, 8, 8.8, 4.4],
        ],
        "By hand, from the two worst rows of each column and of the total.",
    ),
    **SCENARIO_HELP,
)
def SCENARIO_TABLE(
    scenarios: Cells,
    sign: Cells,
    confidence: Cells,
    method: Cells = None,
    exposures: Cells = None,
    probabilities: Cells = None,
) -> Result:
    """The capital table of a table of scenarios: each line's mean loss, VaR and ES alone, VaR and
    ES contributions, and diversification benefit, then their totals.

    The benefit is the ES alone less the ES contribution. `method` estimates the VaR contributions,
    as in `SCENARIO_CONTRIB`.
    """
    positions = Positions()
    table = read_scenarios(positions, scenarios, sign, exposures, probabilities)
    capital = scenario_capital(table, read_level(confidence), read_method(method))
    return capital_block(positions, capital)
