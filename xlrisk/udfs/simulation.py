"""Simulated scenarios, and the study that compares estimators on them."""

import numpy as np

from xlrisk.cells.arguments.laws import read_law
from xlrisk.cells.arguments.model import read_centred_model, read_model
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_count, read_level, read_seed
from xlrisk.cells.arguments.scenarios import read_margins, read_position
from xlrisk.cells.results import block, labelled_table
from xlrisk.cells.values import NOT_AVAILABLE, Cells, Result
from xlrisk.risk.scenarios import simulate, simulate_copula
from xlrisk.risk.scenarios.estimators import METHODS
from xlrisk.risk.scenarios.study import DEFAULT_PATHS, DEFAULT_REPEATS, contribution_study
from xlrisk.udfs.declaration import Category, Example, udf

_STUDY_HEADER = ["Method", "True value", "Mean", "SD", "Min", "Max", "Skewness", "Kurtosis"]
_STUDY_ROW = [16.448536, 15.970649, 2.375007, 9.910958, 19.149164, -0.609485, 0.198037]
_COUNT_HELP = "Number of scenarios: the rows of the result."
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
    scenarios, at their default width, rebased. The kurtosis is the excess, 0 for a normal law, as
    in Jactat's table; it and the skewness are #N/A where the estimates do not vary.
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
        *([NOT_AVAILABLE if np.isnan(x) else x for x in moment] for moment in moments),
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
    """Scenarios drawn from a normal, Student, GED or generalised Student law, or from a mixture: a
    row a scenario and a column a factor. The same seed gives the same scenarios."""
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
    margins="A row each: optional label, name, parameters in this order: normal (mean, sd), "
    "student (dof, location, scale), lognormal (mu, sigma of the log), gamma (shape, rate), "
    "exponential (rate), pareto (shape, scale; it starts at 0).",
    count=_COUNT_HELP,
    law='The copula: "normal" (default), or "student(4)" for extremes that come together.',
)
def SIMULATE_COPULA(
    margins: Cells, corr: Cells, count: Cells, law: Cells = None, seed: Cells = None
) -> Result:
    """Scenarios with a law of its own in each column, joined by a normal or Student copula: a row
    a scenario. The same seed gives the same scenarios.

    A margin is cells, `gamma | 2 | 0.1`, or one text, `gamma(2, 0.1)`. A gamma's mean is shape /
    rate and an exponential's 1 / rate. The Pareto is the actuaries' (Lomax) form, with
    P(X > x) = (scale / (scale + x))^shape. `normal` alone and `student` with only its dof are the
    standard laws. `corr` is the copula's matrix, not the correlation of the results: for a
    Kendall's tau of τ, give sin(πτ/2).
    """
    positions = Positions()
    scenarios = simulate_copula(
        read_margins(positions, margins),
        positions.correlation("corr", corr),
        read_count("count", count),
        read_law(law),
        read_seed(seed),
    )
    return block(scenarios)
