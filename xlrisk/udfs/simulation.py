"""Simulated scenarios, and the study that compares estimators on them."""

import numpy as np

from xlrisk.cells.arguments.laws import read_law
from xlrisk.cells.arguments.marginals import read_marginals
from xlrisk.cells.arguments.model import read_centred_model, read_model
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_count, read_level, read_seed
from xlrisk.cells.arguments.scenarios import read_position
from xlrisk.cells.results import block, labelled_table, with_gaps
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.scenarios import simulate, simulate_copula
from xlrisk.risk.scenarios.estimators import METHODS
from xlrisk.risk.scenarios.study import DEFAULT_PATHS, DEFAULT_REPEATS, contribution_study
from xlrisk.udfs.declaration import Category, Example, udf

_STUDY_HEADER = ["Method", "True value", "Mean", "SD", "Min", "Max", "Skewness", "Kurtosis"]
_STUDY_ROW = [16.448536, 15.970649, 2.375007, 9.910958, 19.149164, -0.609485, 0.198037]
_COUNT_HELP = "Number of scenarios: the rows of the result."
COPULA_HELP = 'The copula: "normal" (default), or "student(4)" for extremes that come together.'
_DRAWS = "The first normal draws of numpy's generator with seed 0"


@udf(
    Category.SCENARIOS,
    Example(
        ([[100]], [[0.01]], 0.95, None, 100, 20),
        [_STUDY_HEADER, *([method, *_STUDY_ROW] for method in METHODS)],
        "With one position every method gives the sample's VaR: the 95th of 100 sorted losses, "
        "in 20 samples drawn with numpy and summarised with scipy.",
        rel=1e-7,
    ),
    paths=f"Number of scenarios in each repeat. Default {DEFAULT_PATHS:,}.",
    repeats=f"Number of independent sets of scenarios. Default {DEFAULT_REPEATS}.",
    position="The position whose contribution is studied: its label or its number. Default 1.",
)
def CONTRIB_STUDY_TABLE(
    exposures: Cells,
    cov: Cells,
    confidence: Cells,
    law: Cells = None,
    paths: Cells = None,
    repeats: Cells = None,
    seed: Cells = None,
    position: Cells = None,
) -> Result:
    """Jactat's comparison of the methods of SCENARIO_CONTRIB: a row a method, with one position's
    true VaR contribution and the mean, SD, minimum, maximum, skewness and kurtosis of its
    estimates over repeated simulations.

    The best method has its mean at the true value and the least SD. All methods see the same
    scenarios, at their default width, rebased. The kurtosis is the excess, 0 for a normal
    distribution, as in Jactat's table; it and the skewness are #N/A where the estimates do not
    vary.
    """
    positions = Positions()
    study = contribution_study(
        positions.vector("exposures", exposures),
        read_centred_model(positions, cov, law),
        read_level(confidence),
        read_count("paths", paths, DEFAULT_PATHS, at_least=2),
        read_count("repeats", repeats, DEFAULT_REPEATS, at_least=2),
        read_seed(seed),
        read_position(positions, position),
    )
    estimates, moments = study.estimates, (study.standard_moment(3), study.standard_moment(4) - 3)
    columns = [
        np.full(len(estimates), study.true_value),
        estimates.mean(axis=1),
        estimates.std(axis=1, ddof=1),
        estimates.min(axis=1),
        estimates.max(axis=1),
        *map(with_gaps, moments),
    ]
    return labelled_table(_STUDY_HEADER, study.methods, columns)


@udf(
    Category.SCENARIOS,
    Example(
        ([[10, 20]], [[1, 0], [0, 4]], 2),
        [[10.12573, 19.73579], [10.640423, 20.2098]],
        f"{_DRAWS}, times the standard deviations, plus the means.",
        rel=1e-7,
    ),
    mean="Mean of each column, or 0 for all. For a mixture, one vector or a row a component.",
    count=_COUNT_HELP,
)
def SIMULATE_ELLIPTICAL(
    mean: Cells,
    cov: Cells,
    count: Cells,
    law: Cells = None,
    seed: Cells = None,
    matrix: Cells = None,
) -> Result:
    """Scenarios drawn from a normal, Student, GED or generalised Student distribution, or from a
    mixture: a row a scenario and a column a factor. The same seed gives the same scenarios."""
    model = read_model(Positions(), cov, law, mean, None, matrix, mean_first=True)
    return block(simulate(model, read_count("count", count), read_seed(seed)))


@udf(
    Category.SCENARIOS,
    Example(
        ([["lognormal", 0, 1], ["pareto", 3, 100]], [[1, 0.6], [0.6, 1]], 2),
        [[1.133976, 24.994754], [1.897283, 46.226756]],
        f"{_DRAWS}, correlated by hand and put through scipy's quantile functions.",
        rel=1e-7,
    ),
    margins="A row a marginal: an optional label, then a text such as lognormal(mean=10, cv=0.3), "
    "or a name and its parameters in adjacent cells. Normal, student, uniform, triangular, pert, "
    "or any severity.",
    count=_COUNT_HELP,
    law=COPULA_HELP,
)
def SIMULATE_COPULA(
    margins: Cells, corr: Cells, count: Cells, law: Cells = None, seed: Cells = None
) -> Result:
    """Scenarios with a distribution of its own in each column, joined by a normal or Student
    copula: a row a scenario. The same seed gives the same scenarios.

    A marginal is cells, `gamma | 2 | 0.1`, or one text, `gamma(2, 0.1)`. The parameters are, in
    order: normal (mean, sd); student (dof, location, scale); uniform (minimum, maximum); triangular
    and pert (minimum, mode, maximum); lognormal (mu, sigma, of the logarithm); gamma (shape, rate);
    exponential (rate); weibull (shape, scale); pareto (shape, scale), the Lomax form that starts at
    0; pareto1 (shape, minimum); gpd (shape, scale, threshold). `normal` alone and `student` with
    only its dof are the standard ones.

    A keyword or a heading says otherwise. `lognormal(mean=10, sd=3)`, and `lognormal | 10 | 3`
    under the headings Mean and SD, give the mean and SD of the loss itself; CV works too. A gamma's
    number under Scale is 1 / rate.

    `corr` is the copula's matrix, not the correlation of the results: for a Kendall's tau of τ,
    give sin(πτ/2).
    """
    positions = Positions()
    scenarios = simulate_copula(
        read_marginals(positions, margins),
        positions.correlation("corr", corr),
        read_count("count", count),
        read_law(law),
        read_seed(seed),
    )
    return block(scenarios)
