"""How far a set of scenarios can be trusted, and joining sets from separate models."""

from xlrisk.cells.arguments.laws import read_law
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_level, read_seed
from xlrisk.cells.arguments.scenarios import read_scenarios
from xlrisk.cells.results import column_names, labelled_rows, labelled_table, with_gaps
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.scenarios import couple_scenarios, scenario_errors
from xlrisk.udfs.declaration import Category, Example, udf
from xlrisk.udfs.scenarios import SCENARIO_HELP
from xlrisk.udfs.simulation import COPULA_HELP

_HEADER = ["Figure", "Estimate", "Standard error", "Lower 95%", "Upper 95%"]


@udf(
    Category.SCENARIOS,
    Example(
        ([["Fire"], *([loss] for loss in range(1, 11))], "loss", 0.5),
        [
            _HEADER,
            *([label, 8, 1.140175, 6.037875, 11.109266] for label in ("Fire", "ES")),
            ["VaR", 5, 1.581139, 2, 9],
        ],
        "By hand from the excesses 1 to 5 over the VaR, with scipy's Pearson III and binomial "
        "quantiles.",
        rel=1e-7,
    ),
    **SCENARIO_HELP,
)
def SCENARIO_ERROR_TABLE(
    scenarios: Cells, sign: Cells, confidence: Cells, exposures: Cells = None
) -> Result:
    """The sampling error of the scenario figures: each line's ES contribution, then the ES and the
    VaR, with a standard error and 95% limits. It shows whether there are enough scenarios.

    The scenarios must be independent and equally likely, with at least 5 in the tail. Use the
    limits rather than two standard errors: they reach further up than down, because a sample
    usually lacks the rarest losses. They cover the luck of the draw, not an error in the model.

    Under a very heavy tail, with a Pareto shape of 2 or less as judged from the largest scenarios,
    the ES has no standard error, and it is #N/A. The upper limit is #N/A too if the mean may be
    infinite. A wide lognormal is told from a Pareto by the upper half of its scenarios.
    """
    positions = Positions()
    table = read_scenarios(positions, scenarios, sign, exposures, None)
    errors = scenario_errors(table, read_level(confidence))
    columns = (errors.estimate, errors.standard_error, errors.lower, errors.upper)
    return labelled_table(_HEADER, [*positions.names, "ES", "VaR"], [*map(with_gaps, columns)])


@udf(
    Category.SCENARIOS,
    Example(
        ([["Fire", "Motor"], [1, 30], [2, 10], [3, 20]], [[1, -0.99], [-0.99, 1]]),
        [["Scenario", "Fire", "Motor"], [1, 2, 20], [2, 3, 10], [3, 1, 30]],
        "The ranks of numpy's first normal draws with seed 0; the correlation reverses them.",
    ),
    scenarios="A row a scenario and a column a line, each from its own model and all equally long. "
    "A header and a first column of numbers or years may be selected too.",
    corr="The copula's correlation matrix, as in SIMULATE_COPULA, with or without labels. Under "
    "the normal copula the result's rank correlations are within 0.02 of it, sampling aside.",
    law=COPULA_HELP,
)
def SCENARIO_COUPLE_TABLE(
    scenarios: Cells, corr: Cells, law: Cells = None, seed: Cells = None
) -> Result:
    """Joins the results of separate models: each column keeps its values, reordered to the ranks
    of a normal or Student copula (Iman and Conover). The result is ready for the SCENARIO
    functions.

    `corr` is the copula's matrix, as in `SIMULATE_COPULA`. For a Spearman rank correlation of
    exactly ρ under the normal copula, give 2·sin(πρ/6), which is 0.518 for 0.5. For a Kendall's
    tau of τ under either copula, give sin(πτ/2). Ties, such as years with no loss, weaken the
    correlation that results.

    Any dependence that the columns had is replaced. A row is no longer one year, so the rows are
    numbered afresh.
    """
    positions = Positions()
    table = positions.table("scenarios", scenarios, holds="losses")
    matrix = positions.correlation("corr", corr)
    coupled = couple_scenarios(table.values, matrix, read_law(law), read_seed(seed))
    names = column_names(positions.labels, positions.size)
    return labelled_rows("Scenario", names, range(1, len(coupled) + 1), coupled)
