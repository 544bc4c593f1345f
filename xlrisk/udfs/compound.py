"""A year's total claims, from the counts, sizes and terms of lines of business."""

from xlrisk.cells.arguments.lines import read_compound_losses, read_limit
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import (
    read_count,
    read_level,
    read_levels,
    read_measure,
    read_range,
    read_seed,
)
from xlrisk.cells.capital import CAPITAL_HEADER, capital_block
from xlrisk.cells.results import block, number_or_block
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.types import Measure
from xlrisk.udfs.declaration import Category, Example, twin_udfs, udf

_HELP = {
    "lines": "A table with a header and a row a line of business. Columns: line, frequency such as "
    "poisson(10), severity such as lognormal(9, 1.2), and if needed threshold, deductible, limit, "
    "retention, cover and share.",
    "view": 'Whose losses: "gross" (default), "net" of reinsurance, or "ceded" to it.',
    "shock": "Coefficient of variation of one factor that multiplies every Poisson mean, so that "
    "those lines have bad years together. It has no effect on other frequencies. Default 0.",
}
_LINES = [
    ["line", "frequency", "severity"],
    ["Fire", "fixed(1)", "exponential(0.1)"],
    ["Motor", "fixed(3)", "exponential(0.1)"],
]
_SOURCE = "The total of four exponential claims is a gamma of shape 4"
_PARTS_SOURCE = f"{_SOURCE}, which the lines share as they do the claims."


@twin_udfs(
    Category.CLAIMS,
    Example((_LINES, 0.99), 100.451175, f"{_SOURCE}; this is its quantile.", rel=1e-7),
    Example((_LINES, 0.99), 113.642705, f"{_SOURCE}; this is its tail's mean.", rel=1e-7),
    **_HELP,
)
def COMPOUND(
    measure: Measure, lines: Cells, confidence: Cells, view: Cells = None, shock: Cells = None
) -> Result:
    """{measure} of a year's total claims, from each line's claim count, claim size, policy terms
    and reinsurance. It is exact to 6 digits, with no simulation and no grid to choose.

    `frequency` is poisson(mean), negbin(mean, variance), binomial(n, p) or fixed(n); with fixed(1)
    the severity is the year's loss. `severity` is a ground-up claim: lognormal(mu, sigma),
    gamma(shape, rate), exponential(rate), weibull(shape, scale), pareto(shape, scale),
    pareto1(shape, minimum) or gpd(shape, scale, threshold), or by its moments, as in
    lognormal(mean=10, cv=0.3). With a `threshold`, the frequency counts only the claims above it.

    The gross payment is min(max(claim − deductible, 0), limit). On each claim reinsurance pays
    share × min(max(gross − retention, 0), cover). A blank limit or cover is unlimited, a blank
    share is 100%, and a blank retention means no reinsurance; a quota share has retention 0.
    """
    losses = read_compound_losses(Positions(), lines, view, shock)
    return number_or_block(losses.risk(read_levels(confidence), measure))


@udf(
    Category.CLAIMS,
    Example(
        (_LINES, 100), 0.01033605068, f"{_SOURCE}: e⁻¹⁰ × (1 + 10 + 100/2 + 1000/6).", rel=1e-7
    ),
    loss="An amount of the year's total, or a range of amounts.",
    **_HELP,
)
def COMPOUND_PROB(lines: Cells, loss: Cells, view: Cells = None, shock: Cells = None) -> Result:
    """The chance that a year's total claims exceed an amount. One over it is the return period.

    A year that comes to exactly `loss` does not exceed it. `lines` is as in COMPOUND_VAR.
    """
    losses = read_compound_losses(Positions(), lines, view, shock)
    return number_or_block(losses.exceedance(read_range("loss", loss)))


@udf(
    Category.CLAIMS,
    Example(
        (_LINES, 100),
        0.1365024555,
        f"{_SOURCE}: 10 × e⁻¹⁰ × (4 + 3 × 10 + 2 × 100/2 + 1000/6).",
        rel=1e-7,
    ),
    attachment="The year's total at which the layer starts to pay, or a range of such amounts.",
    limit="The most that the layer pays in a year. Default unlimited.",
    **_HELP,
)
def COMPOUND_LAYER(
    lines: Cells, attachment: Cells, limit: Cells = None, view: Cells = None, shock: Cells = None
) -> Result:
    """The expected cost of a layer on a year's total claims: a stop-loss premium, or with the view
    "ceded" a treaty's cost after an annual deductible and limit.

    It is the mean of min(max(total − attachment, 0), limit), so an attachment of 0 with no limit
    gives the mean loss. `lines` is as in COMPOUND_VAR.
    """
    losses = read_compound_losses(Positions(), lines, view, shock)
    return number_or_block(losses.layer(read_range("attachment", attachment), read_limit(limit)))


@udf(
    Category.CLAIMS,
    Example((_LINES, 0.99), [[28.410676], [85.232028]], _PARTS_SOURCE, rel=1e-7),
    **_HELP,
)
def COMPOUND_CONTRIB(
    lines: Cells, confidence: Cells, measure: Cells = None, view: Cells = None, shock: Cells = None
) -> Result:
    """Each line's exact part of the ES, VaR or SD of a year's total claims, by Euler's rule. The
    parts sum to the total's risk.

    A line's part of the VaR is its mean loss in the years whose total is the VaR, and its part of
    the ES its mean loss in the worst years. `lines` is as in COMPOUND_VAR.
    """
    positions = Positions()
    losses = read_compound_losses(positions, lines, view, shock)
    return positions.result(losses.contributions(read_level(confidence), read_measure(measure)))


@udf(
    Category.CLAIMS,
    Example(
        (_LINES, 0.99),
        [
            CAPITAL_HEADER,
            ["Fire", 10, 46.051702, 56.051702, 25.112794, 28.410676, 27.641026],
            ["Motor", 30, 84.059469, 96.385552, 75.338381, 85.232028, 11.153524],
            ["Total", 40, 130.111171, 152.437254, 100.451175, 113.642705, 38.79455],
        ],
        _PARTS_SOURCE,
        rel=1e-7,
    ),
    **_HELP,
)
def COMPOUND_TABLE(
    lines: Cells, confidence: Cells, view: Cells = None, shock: Cells = None
) -> Result:
    """The capital table of a year's claims: each line's mean loss, VaR and ES alone, VaR and ES
    contributions, and diversification benefit, then their totals.

    The shock also acts on a Poisson line alone. `lines` is as in COMPOUND_VAR.
    """
    positions = Positions()
    losses = read_compound_losses(positions, lines, view, shock)
    return capital_block(positions, losses.capital(read_level(confidence)))


@udf(
    Category.CLAIMS,
    Example(
        (_LINES, 2),
        [["Year", "Fire", "Motor"], [1, 29.061938, 32.941132], [2, 5.306193, 33.935708]],
        "Each claim is −10 × ln(1 − u). The u are the first uniform draws of a line's own stream, "
        "spawned from numpy's generator with seed 0.",
        rel=1e-7,
    ),
    count="Number of years: the rows of the result.",
    **_HELP,
)
def SIMULATE_COMPOUND_TABLE(
    lines: Cells, count: Cells, view: Cells = None, shock: Cells = None, seed: Cells = None
) -> Result:
    """Simulated years of claims: a row a year and a column a line, ready for the SCENARIO functions
    as losses. With one seed, gross = net + ceded in every cell.

    A change to one line leaves the years of the others as they were. `lines` is as in COMPOUND_VAR.
    """
    positions = Positions()
    losses = read_compound_losses(positions, lines, view, shock)
    years = block(losses.simulate(read_count("count", count), read_seed(seed)))
    names = positions.labels or [f"Line {number}" for number in positions.names]
    return [["Year", *names], *([year, *row] for year, row in enumerate(years, start=1))]
