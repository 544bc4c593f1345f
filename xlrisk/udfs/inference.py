"""How sure a capital figure is: the error of an estimated TCE."""

from typing import get_args

from xlrisk.cells.arguments.estimation import read_estimator, read_law_to_fit
from xlrisk.cells.arguments.model import read_model
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import (
    read_count,
    read_flag,
    read_keyword,
    read_level,
    read_number,
    read_seed,
)
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.results import block, labelled_table
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.estimation import (
    estimate_tce,
    tce_asymptotic_variance,
    tce_study,
)
from xlrisk.risk.estimation.fitting.sample import check_sample
from xlrisk.risk.estimation.tce import inference, study
from xlrisk.udfs.declaration import Category, Example, udf

_ERROR_METHODS = {method: method for method in get_args(inference.ErrorMethod)}
_ESTIMATE_HEADER = ["Line", "Estimate", "Standard error", "Lower 95%", "Upper 95%"]
_STUDY_ROWS = [
    "variance",
    *(
        f"{method} {statistic}"
        for method in _ERROR_METHODS
        for statistic in ("mean", "relative bias %", "variance", "rmse")
    ),
]
_ESTIMATOR = (
    'How the mean and covariance are estimated: "unbiased" (default for the normal), "mle" '
    '(default otherwise), "s", "s(0.3)", "huber" or "mcd".'
)
_MODEL_HELP = {
    "cov": "Covariance matrix of the lines' losses, with or without labels.",
    "law": 'The distribution of the losses, with its parameters: "normal" (default), '
    '"student(7)", "ged(1.3)" or "gstudent(5, 2)".',
    "estimator": _ESTIMATOR,
}
_STUDY_EXAMPLE = [
    0.8093374,
    *(0.9097659, 12.4087346, 0.0590724, 0.2629796),
    *(0.9389038, 16.0089429, 0.0621315, 0.2809251),
    *(0.9793001, 21.0002262, 0.1498107, 0.4227268),
]


@udf(
    Category.ESTIMATION,
    Example(
        ([["Fire", "Motor"], [12, 30], [15, 28], [9, 31], [20, 37], [14, 29], [11, 25]], 0.95),
        [
            _ESTIMATE_HEADER,
            ["Fire", 20.655364, 2.933874, 14.905076, 26.405652],
            ["Motor", 37.531962, 3.047166, 31.559627, 43.504298],
            ["Total", 58.187326, 5.140668, 48.111803, 68.26285],
        ],
        "The normal TCE differentiated numerically, with the Wishart covariance of the estimates.",
        rel=1e-7,
    ),
    losses="Observed losses: a row an observation, and a column a line. A header, a column of "
    "dates and a Total column may be included.",
    law='"normal" (default); a distribution with its parameters, such as "student(7)"; or '
    '"student" or "ged" to estimate the dof or shape too.',
    estimator=_ESTIMATOR,
    method='How the error is found: "plug-in" (default), by a large-sample formula; "parametric", '
    'by refitting samples of the fitted distribution; or "nonparametric", by refitting resampled '
    "rows.",
    threshold="A known total loss at which the tail begins; confidence then has no effect. By "
    "default the tail begins at the estimated VaR of the total, whose error is counted too.",
    replications=f"Number of samples that a bootstrap refits. Default {inference.REPLICATIONS}.",
)
def TCE_ESTIMATE_TABLE(
    losses: Cells,
    confidence: Cells,
    law: Cells = None,
    estimator: Cells = None,
    method: Cells = None,
    threshold: Cells = None,
    replications: Cells = None,
    seed: Cells = None,
) -> Result:
    """The TCE (expected shortfall) of a distribution fitted to observed losses, and its allocation
    to the lines, each with its standard error and 95% limits.

    The limits lie 1.96 standard errors to each side. They measure the error of the estimates, not
    that of the choice of distribution: an elliptical one is symmetric, and can miss the tail of
    skewed claims by far more. The plug-in error treats an estimated dof or shape as known and is
    then too small; the bootstraps refit it.
    """
    positions = Positions()
    table = positions.table("losses", losses, holds="losses")
    check_sample("losses", table.values, table.labels)
    estimate = estimate_tce(
        table.values,
        read_level(confidence),
        read_law_to_fit(law),
        read_estimator(estimator),
        read_keyword("method", method, _ERROR_METHODS, "plug-in"),
        None if is_skipped(threshold) else read_number("threshold", threshold),
        read_count("replications", replications, inference.REPLICATIONS),
        read_seed(seed),
    )
    columns = [estimate.value, estimate.standard_error, *estimate.limits]
    return labelled_table(_ESTIMATE_HEADER, [*positions.names, "Total"], columns)


@udf(
    Category.ESTIMATION,
    Example(
        ([[1, 0.2, -0.4], [0.2, 1, 0.7], [-0.4, 0.7, 1]], 0.95, "normal", "unbiased", True),
        [[4.4503], [0.7173], [3.1306], [0.9082]],
        "Ermilov (2005), Tables 3.3, 3.5, 3.7 and 3.1.",
        rel=2e-5,
    ),
    fixed_threshold="FALSE (default): the tail begins at the estimated VaR, as in practice. TRUE: "
    "it begins at the true VaR, taken as known, as in Ermilov's tables.",
    **_MODEL_HELP,
)
def TCE_ASYMPTOTIC_VARIANCE(
    cov: Cells,
    confidence: Cells,
    law: Cells = None,
    estimator: Cells = None,
    fixed_threshold: Cells = None,
    matrix: Cells = None,
) -> Result:
    """N times the variance of a TCE estimated from N observations, for large N: a column of the
    lines' allocations, then the total.

    The standard error from N observations is the square root of this over N.
    """
    variances = tce_asymptotic_variance(
        read_model(Positions(), cov, law, matrix=matrix),
        read_level(confidence),
        read_estimator(estimator),
        read_flag("fixed_threshold", fixed_threshold, False),
    )
    return block(variances)


@udf(
    Category.ESTIMATION,
    Example(
        (6, 4, 0.95, 50, "normal", "unbiased", 200, 10, 50),
        [
            ["Statistic", 1, "Total"],
            *(
                [label, value, value]
                for label, value in zip(_STUDY_ROWS, _STUDY_EXAMPLE, strict=True)
            ),
        ],
        "The same seeded draws, taken one sample at a time through SciPy's normal distribution.",
        rel=1e-7,
    ),
    mean="Mean loss of each line: a row or a column, with or without labels.",
    size="Number of observations in each sample.",
    samples="Number of samples for the exact variance and the plug-in rows. Default "
    f"{study.SAMPLES:,}.",
    bootstrap_samples="Number of samples on which each bootstrap is tried. Default "
    f"{study.BOOTSTRAP_SAMPLES}; 0 leaves their rows empty.",
    replications=f"Number of replications in each bootstrap. Default {study.REPLICATIONS}.",
    **_MODEL_HELP,
)
def TCE_STUDY_TABLE(
    mean: Cells,
    cov: Cells,
    confidence: Cells,
    size: Cells,
    law: Cells = None,
    estimator: Cells = None,
    samples: Cells = None,
    bootstrap_samples: Cells = None,
    replications: Cells = None,
    seed: Cells = None,
    matrix: Cells = None,
) -> Result:
    """Ermilov's simulation of how well the plug-in formula and the two bootstraps estimate the
    variance of an estimated TCE, with a fixed threshold. A column a line, then the total.

    The first row is size times the variance of the estimated TCE over the samples. Four rows
    follow for each method of estimating it: the mean of the estimates, their absolute bias in per
    cent, their variance, and their root mean squared error. All are simulated: change `seed` to
    see by how much they vary.
    """
    positions = Positions()
    found = tce_study(
        read_model(positions, cov, law, mean, matrix=matrix, mean_first=True),
        read_level(confidence),
        read_count("size", size),
        read_estimator(estimator),
        read_count("samples", samples, study.SAMPLES),
        read_count("bootstrap_samples", bootstrap_samples, study.BOOTSTRAP_SAMPLES, at_least=0),
        read_count("replications", replications, study.REPLICATIONS),
        read_seed(seed),
    )
    rows: list[Cells] = [found.exact_variance]
    for method in (found.plug_in, found.parametric, found.nonparametric):
        if method is None:
            rows += 4 * [[""] * (positions.size + 1)]
        else:
            rows += [method.mean, 100 * method.relative_bias, method.variance, method.rmse]
    header: list[str | int] = ["Statistic", *positions.names, "Total"]
    return labelled_table(header, _STUDY_ROWS, list(zip(*rows, strict=True)))
