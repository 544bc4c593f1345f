"""Distributions of claim sizes and counts, fitted to past claims."""

from xlrisk.cells.arguments.claims import read_claims, read_threshold
from xlrisk.cells.arguments.distributions import FREQUENCY, SEVERITY
from xlrisk.cells.arguments.scalars import read_range
from xlrisk.cells.arguments.table import read_series
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.results import mixed_row, number_or_block
from xlrisk.cells.values import NOT_AVAILABLE, Cells, Result
from xlrisk.risk.claims.fitting.frequency import fit_frequency
from xlrisk.risk.claims.fitting.severity import compare_severities, fit_severity, severity_quantile
from xlrisk.udfs.declaration import Category, Example, udf

_HELP = {
    "claims": "The ground-up amount of each claim, as one column. A header and columns of dates or "
    "policy numbers may be selected too.",
    "threshold": "The reporting threshold. Claims under it are left out, and the fit allows for "
    "that. It is where pareto1 and gpd start. Default 0.",
    "limit": "The policy limit, as a ground-up amount. A claim at or over it is known only to have "
    "reached it. Default: none.",
}
_HEADER = ["Severity", "Log-likelihood", "AIC", "Kolmogorov-Smirnov", "Anderson-Darling"]


@udf(
    Category.CLAIMS,
    Example(
        ([[8], [11], [12], [13], [14], [15], [90]], "exponential", 10, 20),
        "exponential(0.2)",
        "By hand: five claims are exact, and the excesses over 10, capped at 20, sum to 25.",
    ),
    law='The distribution to fit: "lognormal", "gamma", "exponential", "weibull", "pareto", '
    '"pareto1" or "gpd".',
    **_HELP,
)
def FIT_SEVERITY(claims: Cells, law: Cells, threshold: Cells = None, limit: Cells = None) -> Result:
    """The claim-size distribution fitted by maximum likelihood, as a text that goes straight into
    the severity column of `lines`. It allows for a reporting threshold and a policy limit.

    The result describes a ground-up claim. So give `lines` the same threshold, with the frequency
    of the claims above it. A claim exactly at the threshold is kept. `pareto1` needs a threshold.

    At least 5 claims must lie below the limit. Where the likelihood has no maximum, the refusal
    names the distribution that it tends to. A Pareto shape of 1 or less, or a gpd shape of 1 or
    more, has an infinite mean: without a limit, a line with it has a VaR but no ES.
    """
    amounts, start, cap = read_claims(claims, threshold, limit)
    return str(fit_severity(amounts, SEVERITY.read_name("law", law), start, cap).severity)


@udf(
    Category.CLAIMS,
    Example(
        ([[1], [2], [4], [9], [37]],),
        [
            _HEADER,
            ["exponential(0.09433962264151)", -16.80427, 35.60854, 0.28567, 0.55139],
            ["lognormal(1.577516806332, 1.251078951417)", -16.10231, 36.20462, 0.16074, 0.20162],
            ["pareto(1.882020084179, 10.86502425324)", -16.42274, 36.84547, 0.15436, 0.19378],
            ["weibull(0.8060300318568, 9.252925427667)", -16.57497, 37.14993, 0.2013, 0.28129],
            ["gamma(0.7625045955011, 0.07193439580199)", -16.66985, 37.3397, 0.22822, 0.34015],
        ],
        "The likelihood equations solved with mpmath; the statistics by scipy's distributions.",
        rel=1e-6,
    ),
    **_HELP,
)
def FIT_SEVERITY_TABLE(claims: Cells, threshold: Cells = None, limit: Cells = None) -> Result:
    """Every claim-size distribution fitted as in FIT_SEVERITY, the best AIC first: its text,
    log-likelihood, AIC, and Kolmogorov-Smirnov and Anderson-Darling statistics. Lower is better
    for the last three.

    There are five rows, and with a threshold also `pareto1` and `gpd`, which start there. A
    distribution with no fit comes last, with the reason and #N/A.

    The two statistics compare the claims with the fit between the threshold and the limit.
    Anderson-Darling gives more weight to the tails; it leaves out claims exactly at the threshold,
    which would make it infinite. Use them to rank the fits: tables of their critical values do not
    hold for fitted parameters.
    """
    fits, failures = compare_severities(*read_claims(claims, threshold, limit))
    rows = [
        [
            str(fit.severity),
            fit.log_likelihood,
            fit.aic,
            fit.kolmogorov_smirnov,
            fit.anderson_darling,
        ]
        for fit in fits
    ]
    rows += [[f"No {name} fit: {cause}", *[NOT_AVAILABLE] * 4] for name, cause in failures.items()]
    return [list(_HEADER), *map(mixed_row, rows)]


@udf(
    Category.CLAIMS,
    Example(
        ([["Year", "Claims"], [2021, 3], [2022, 5], [2023, 4], [2024, 6]],),
        "poisson(4.5)",
        "By hand: the mean count is 4.5, and the variance is below it.",
    ),
    counts="The number of claims in each year, years with none included. A header and a column of "
    "years may be selected too.",
    law='"poisson", "negbin", "binomial" or "fixed". Default: the Poisson or the negative '
    "binomial, whichever has the lower AIC.",
)
def FIT_FREQUENCY(counts: Cells, law: Cells = None) -> Result:
    """The distribution of a year's number of claims, fitted by maximum likelihood, as a text that
    goes straight into the frequency column of `lines`.

    The years are taken to have the same exposure, and to be complete. A negative binomial needs
    counts whose variance is above their mean, and a binomial one that is below it.
    """
    name = None if is_skipped(law) else FREQUENCY.read_name("law", law)
    return str(fit_frequency(read_series("counts", counts).values, name))


@udf(
    Category.CLAIMS,
    Example(
        ("pareto(2, 100)", 0.75, 50),
        200,
        "By hand: (100 / 300)² is a quarter of (100 / 150)².",
    ),
    severity='A claim-size distribution, such as "lognormal(2, 0.5)" or "gamma(mean=10, cv=2)", '
    "or its name and parameters in adjacent cells.",
    probability="The chance of a smaller claim, from 0 to 1: one number or a range.",
    threshold="Counts only the claims above this amount. Default 0.",
)
def SEVERITY_QUANTILE(severity: Cells, probability: Cells, threshold: Cells = None) -> Result:
    """The claim size that has a given chance below it, among the claims above a threshold.

    For a QQ plot, chart n sorted claims against the quantiles at (i − 0.5) / n.
    """
    return number_or_block(
        severity_quantile(
            SEVERITY.read("severity", severity),
            read_range("probability", probability, never_thousands=True),
            read_threshold(threshold),
        )
    )
