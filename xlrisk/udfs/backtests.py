"""Whether past forecasts of the VaR and the ES held."""

from xlrisk.cells.arguments.scalars import read_count, read_level, read_seed
from xlrisk.cells.arguments.table import DataTable, read_series
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.results import labelled_table
from xlrisk.cells.values import NOT_AVAILABLE, Cells, Result
from xlrisk.risk.estimation import backtest_es, backtest_var
from xlrisk.risk.estimation.backtests.es import SIZE
from xlrisk.risk.types import Floats
from xlrisk.udfs.declaration import Category, Example, udf

_HEADER = ["Statistic", "Value"]
_VAR_ROWS = [
    "Observations",
    "Breaches",
    "Expected breaches",
    "Breach rate",
    *(
        f"{test} {figure}"
        for test in ("Kupiec", "Christoffersen independence", "Conditional coverage")
        for figure in ("statistic", "p-value")
    ),
    "Basel traffic light",
]
_ES_ROWS = [
    "Observations",
    "Breaches",
    "Expected breaches",
    "Z2 statistic",
    "Z2 critical value at 5%",
    "Z2 p-value",
    "Z2 verdict at 5%",
    "Mean exceedance residual",
    "McNeil-Frey p-value",
    "McNeil-Frey verdict at 5%",
]
_VAR_EXAMPLE = [
    *(10, 3, 1, 0.3),
    *(3.0732717, 0.0795891, 2.2314355, 0.1352282, 5.3047072, 0.0704851),
    "yellow",
]
_ES_EXAMPLE = [10, 5, 2, -1.7308, -1.218, 0.013, "reject", 0.0923, 0.143, "pass"]
_HELP = {
    "pnl": "Realised profit of each period, negative for a loss: a row or a column, with or "
    "without dates.",
    "var": "The VaR that was forecast for each of those periods, or one for all. Positive is a "
    "loss.",
}


@udf(
    Category.ESTIMATION,
    Example(
        ([[3], [-12], [-15], [-11], [-2], [6], [1], [4], [2], [-7]], 10, 0.9),
        [[*_HEADER], *map(list, zip(_VAR_ROWS, _VAR_EXAMPLE, strict=True))],
        "The likelihood ratios written out from the counts, with SciPy's chi-square distribution.",
        rel=1e-7,
    ),
    confidence="The confidence level of that VaR: 0.99, 99 or 99%.",
    window="Test only this many latest periods; Basel takes 250. Undated rows must run from the "
    "oldest. Default: all of them.",
    **_HELP,
)
def VAR_BACKTEST_TABLE(pnl: Cells, var: Cells, confidence: Cells, window: Cells = None) -> Result:
    """Tests a VaR against realised profits: the breaches, Kupiec's test of their number,
    Christoffersen's test of their clustering, and the Basel traffic light.

    A breach is a loss greater than the VaR. A p-value under 0.05 rejects the VaR; these come from
    the chi-square distribution, and are rough when fewer than about five breaches are expected.
    The light is green, yellow or red by the binomial distribution, for any number of periods and
    any confidence: at 99% over 250 days, yellow begins at 5 breaches and red at 10. A long record
    can be green while its latest year is not, so set `window` to 250 for Basel's own light.
    """
    periods, profits = _periods_and_profits(pnl, var)
    latest = None if is_skipped(window) else read_count("window", window, at_least=2)
    if latest or periods.argument == "pnl":
        periods.require_time_order()
    found = backtest_var(profits, _forecasts(periods, "var", var), read_level(confidence), latest)
    counts = [found.observations, found.breaches, found.expected]
    tests = (found.kupiec, found.independence, found.conditional_coverage)
    figures = [figure for test in tests for figure in (test.statistic, test.p_value)]
    column = [*counts, found.breaches / found.observations, *figures, found.light]
    return labelled_table(_HEADER, _VAR_ROWS, [column])


@udf(
    Category.ESTIMATION,
    Example(
        ([[3], [-12], [-15], [-11], [-2], [6], [1], [-19], [2], [-14]], 8, 13, 0.8),
        [[*_HEADER], *map(list, zip(_ES_ROWS, _ES_EXAMPLE, strict=True))],
        "The statistics by hand; their distributions from a million normal records.",
        rel=1e-3,
    ),
    es="The ES that was forecast for each of those periods, or one for all. Positive is a loss.",
    confidence="The confidence level of both the VaR and the ES: 0.975, 97.5 or 97.5%.",
    **_HELP,
)
def ES_BACKTEST_TABLE(
    pnl: Cells, var: Cells, es: Cells, confidence: Cells, seed: Cells = None
) -> Result:
    """Tests whether an ES was too low: Acerbi and Székely's Z2, and McNeil and Frey's mean
    exceedance residual, each with its p-value and its verdict at 5%.

    A breach is a loss greater than the VaR. Z2 is 1 less the sum of loss / ES over the breaches,
    divided by the number expected. It is near 0 for a right ES, and negative when breaches are
    too many or too large. Its critical value is simulated for your number of periods and your
    confidence, with the Student tail that has your ratio of ES to VaR, so that a right ES is
    rejected 5% of the time.

    A breach's residual is (loss - ES) / ES, so a mean of 0.2 says that breaches were 20% larger
    than forecast. Its bootstrap test draws from the same tail, and ignores their number. It needs
    five breaches, and shows `#N/A` with fewer. Neither test rejects an ES that is too high.

    A right ES is never below its VaR. One that is gets its figures, but never the verdict "pass";
    check that `var` and `es` are not swapped.
    """
    periods, profits = _periods_and_profits(pnl, var)
    found = backtest_es(
        profits,
        _forecasts(periods, "var", var),
        _forecasts(periods, "es", es),
        read_level(confidence),
        read_seed(seed),
    )
    column = [
        *(found.observations, found.breaches, found.expected),
        *(found.z2, found.z2_critical, *_with_verdict(found.z2_p_value, found.below_var)),
        found.mean_residual,
        *_with_verdict(found.residual_p_value, found.below_var),
    ]
    return labelled_table(_HEADER, _ES_ROWS, [column])


def _periods_and_profits(pnl: Cells, var: Cells) -> tuple[DataTable, Floats]:
    """The table whose dates put the periods in order, and the profits in that order."""
    profits = read_series("pnl", pnl, "pnl")
    if profits.times is None and not profits.chronology.disorder:
        forecasts = read_series("var", var)
        if forecasts.times is not None and len(forecasts.values) == len(profits.values):
            return forecasts, forecasts.per_row("pnl", pnl)
    return profits, profits.values


def _forecasts(periods: DataTable, argument: str, cells: Cells) -> Floats:
    """One for all periods, or one for each."""
    values = read_series(argument, cells).values
    return values[0] if len(values) == 1 else periods.per_row(argument, cells)


def _with_verdict(p_value: float | None, below_var: int) -> tuple[float | str, str]:
    if p_value is not None and p_value <= SIZE:
        return p_value, "reject"
    shown, verdict = (NOT_AVAILABLE, NOT_AVAILABLE) if p_value is None else (p_value, "pass")
    return shown, "reject: ES below VaR" if below_var else verdict
