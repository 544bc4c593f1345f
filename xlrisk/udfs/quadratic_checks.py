"""Second opinions on a quadratic VaR: other methods beside the exact one, and proved bounds."""

from xlrisk.cells.arguments.quadratic import read_quadratic
from xlrisk.cells.arguments.scalars import read_level, read_number, read_paths, read_seed
from xlrisk.cells.results import labelled_table, mixed_row
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.laws import GED
from xlrisk.risk.quadratic.bounds.gamma_theta import gamma_theta_bounds
from xlrisk.risk.quadratic.comparison import compare_methods
from xlrisk.risk.quadratic.forms import diagonal_forms
from xlrisk.udfs.declaration import Category, Example, udf

_HEADER = ["Method", "VaR", "ES", "VaR standard error", "ES standard error"]


@udf(
    Category.QUADRATIC,
    Example(
        (0, -2, 1, 1, 0.99),
        [
            _HEADER,
            ["Exact", 5.63489660, 7.44916596, "", ""],
            ["Spherical-radial", 5.63489660, 7.44916596, 0, 0],
            ["Monte Carlo", 5.68127797, 7.55706214, 0.0585196999, 0.0838543173],
            ["Cornish-Fisher", 5.94094943, 7.98890934, "", ""],
            ["Delta only", -1, -1, "", ""],
        ],
        "The loss is a χ²(1) less 1: scipy's quantile and moments, and numpy's draws for seed 0.",
        rel=1e-7,
    ),
)
def DELTA_GAMMA_TABLE(
    delta: Cells,
    gamma: Cells,
    theta: Cells,
    cov: Cells,
    confidence: Cells,
    law: Cells = None,
    mean: Cells = None,
    horizon: Cells = None,
    matrix: Cells = None,
    paths: Cells = None,
    seed: Cells = None,
) -> Result:
    """The delta-gamma VaR and ES by five methods: exact, spherical-radial, Monte Carlo,
    Cornish-Fisher and delta only, with standard errors where a method samples.

    Exact is `DELTA_GAMMA_VAR` and `DELTA_GAMMA_ES`; under a distribution with no exact method it is
    the spherical-radial figure, with its error. Cornish-Fisher uses four moments and can be far
    off: for a long gamma its ES may even be below its VaR. Delta only keeps theta and drops gamma.

    A figure that cannot be given is #N/A. For a short gamma under Student these are the ES with dof
    up to 2, the error of the Monte Carlo ES up to 4, and Cornish-Fisher up to 8. Monte Carlo needs
    10 paths beyond the VaR.
    """
    portfolio, model = read_quadratic(delta, gamma, theta, cov, law, mean, horizon, matrix)
    level = read_level(confidence)
    methods = compare_methods(portfolio, model, level, read_paths(paths), read_seed(seed))
    rows = [[var, es, *(errors or ("", ""))] for var, es, errors in methods.values()]
    return labelled_table(_HEADER, list(methods), list(zip(*rows, strict=True)))


@udf(
    Category.QUADRATIC,
    Example(
        ([[-50000], [-10000]], 5, [[0.0004, 0], [0, 0.0009]], 0.99),
        [[67.8053737890, 66.6929329536, 67.8053737890]],
        "With two factors both bounds are the VaR, found with mpmath; the principal term is a "
        "χ²(1) quantile.",
        rel=1e-8,
    ),
    shape="Shape of the generalised error distribution (GED): 2, the default, is the normal, and "
    "1 the Laplace. Lower gives heavier tails.",
)
def GAMMA_THETA_VAR_BOUNDS(
    gamma: Cells,
    theta: Cells,
    cov: Cells,
    confidence: Cells,
    shape: Cells = None,
    horizon: Cells = None,
) -> Result:
    """A row: lower bound, principal term and upper bound of a delta-hedged VaR under the GED. The
    bounds are wide when the top eigenvalues crowd, and the principal term may fall outside them:
    for the VaR itself use GAMMA_THETA_VAR.

    The bounds always hold. The principal term is Sadefo Kamdem's approximation for a far tail, and
    can be 30% off at 99%. It is #N/A where it does not exist: when the book is nowhere short
    gamma, when its two worst directions are equally bad, or when its equation has no root.
    """
    portfolio, model = read_quadratic(0.0, gamma, theta, cov, horizon=horizon)
    level, law = read_level(confidence), GED(read_number("shape", shape, 2.0))
    # A GED's scale matrix is its covariance, so the form is the same as under the normal.
    bounds = gamma_theta_bounds(diagonal_forms(portfolio, model)[0], law, level)
    return [mixed_row(bounds)]
