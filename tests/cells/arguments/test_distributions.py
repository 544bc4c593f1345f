import numpy as np
import pytest

from xlrisk import InputError
from xlrisk.cells.arguments.distributions import FREQUENCY, SEVERITY
from xlrisk.cells.arguments.marginals import read_marginals
from xlrisk.cells.arguments.positions import Positions

SIGMA = np.log(1.09) ** 0.5
BY_MOMENTS = (np.log(10) - SIGMA**2 / 2, SIGMA)


@pytest.mark.parametrize(
    ("cells", "name", "parameters"),
    [
        ("lognormal(mean=10, cv=0.3)", "lognormal", BY_MOMENTS),
        ("Log-Normal (SD = 3,Mean = 10)", "lognormal", BY_MOMENTS),
        ("lognormal(cv=0,3; mean=10)", "lognormal", BY_MOMENTS),
        ("lognormal(cv=30%, mean=10)", "lognormal", BY_MOMENTS),
        ("lnorm(sdlog=2, meanlog=-1)", "lognormal", (-1, 2)),
        ("lognormal(σ=2, μ=-1)", "lognormal", (-1, 2)),
        ("gamma(2, scale=4)", "gamma", (2, 0.25)),
        ("gamma(mean=2,000,000,cv=1)", "gamma", (1, 5e-7)),
        ("exponential(mean=4)", "exponential", (0.25,)),
        ("pareto(2, 1,000,000)", "pareto", (2, 1e6)),
        ("pareto(2,5; 1.000)", "pareto", (2.5, 1000)),
        ("pareto(1,2)", "pareto", (1, 2)),
        ("pareto1(2, 1e+16)", "pareto1", (2, 1e16)),
        ("gpd(threshold=10, shape=-0.5, scale=4)", "gpd", (-0.5, 4, 10)),
        ([["Pareto1", 2, 3]], "pareto1", (2, 3)),
        (["weibull", 2, 3], "weibull", (2, 3)),
        ([["Distribution", "Mean", "CV"], ["lognormal", 10, 0.3]], "lognormal", BY_MOMENTS),
        ([["Distribution", "gamma"], ["Scale", 4], ["Shape", 2]], "gamma", (2, 0.25)),
    ],
)
def test_severities_as_people_write_them(cells, name, parameters):
    severity = SEVERITY.read("severity", cells)
    assert (severity.name, severity.parameters) == (name, pytest.approx(parameters))
    assert SEVERITY.parse("severity", str(severity)) == severity


@pytest.mark.parametrize(
    "text", ["negbin(4, 9)", "Negative binomial(variance=9, mean=4)", "negbin(mean=4; sd=3)"]
)
def test_frequencies(text):
    assert str(FREQUENCY.parse("frequency", text)) == "negbin(4, 9)"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pareto(2,1,000,000)", "ambiguous"),
        ("gpd(0.5,1,000)", "ambiguous"),
        ("pareto(2, 1,000)", "ambiguous"),
        ("pareto(2; 250.000)", "ambiguous"),
        ("gamma(alpha=2, beta=5)", "cannot be given by"),
        ("lognormal(mean=10, sigma=1)", "cannot be given by"),
        ("lognormal(10, cv=1)", "cannot be given by"),
        ("lognormal(mean=0, sd=1)", "the mean of lognormal is 0"),
        ("gpd(0.5, 7)", "gpd takes shape, scale, threshold"),
        ("normal(0, 1)", "is unknown"),
    ],
)
def test_refusals_start_with_the_place(text, cause):
    with pytest.raises(InputError, match=f"^lines: Fire: .*{cause}"):
        SEVERITY.parse("lines: Fire", text)


def under(headings, *rows):
    cells = [["Line", "Distribution", *headings], *([f"L{k}", *r] for k, r in enumerate(rows))]
    return [margin.parameters for margin in read_marginals(Positions(), cells)]


@pytest.mark.parametrize(
    ("headings", "row", "parameters"),
    [
        (["Mean", "SD"], ["lognormal", 10, 3], BY_MOMENTS),
        (["Std. dev.", "Expected loss"], ["lognormal", 3, 10], BY_MOMENTS),
        (["Mean", "Coefficient of variation"], ["normal", -10, 0.3], (-10, 3)),
        (["Mean", "Variance"], ["normal", 10, 9], (10, 3)),
        (["Mean", "SD"], ["gamma", 10, 5], (4, 0.4)),
        (["Shape", "Scale"], ["gamma", 2, 4], (2, 0.25)),
        (["Parameter 1", "Scale (1/rate)"], ["gamma", 2, 4], (2, 0.25)),
        (["Mean"], ["exponential", 4], (0.25,)),
        (["DoF", "Mean", "SD"], ["student", 4, 1, 2], (4, 1, 2**0.5)),
        (["Most likely", "Min", "Max"], ["pert", 2, 1, 5], (1, 2, 5)),
        (["Mean", "SD", "Shape", "Scale"], ["gamma", None, None, 2, 4], (2, 0.25)),
    ],
)
def test_a_heading_states_the_parameter(headings, row, parameters):
    assert under(headings, row) == [pytest.approx(parameters)]


ROWS = [["lognormal", 3, 0.5], ["gamma", 2, 4], ["pareto", 3, 90], ["normal", 10, 3]]
ROWS += [["exponential", 4], ["student", 6, -5, 10]]


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        (["First", "Second", "Third"], ROWS),
        (["Parameter 1", "Parameter 2", "Parameter 3"], ROWS),
        (["Alpha", "Beta", None], ROWS),
        (["Mu", "Sigma", None], ROWS),
        (["Shape", "Rate", None], ROWS),
        (["Mean of log", "SD (log scale)", None], ROWS),
        (["Shape", "Rate (1/scale)", None], ROWS),
        (["Mu / shape / mean / rate / dof", "Sigma / rate / scale / SD / location", "Scale"], ROWS),
        (["DoF", "Location", "Scale"], ROWS),
        (["Mean / shape", "SD / rate"], ROWS[1:4]),
        (["Mean", "SD"], [["lognormal", 0, 1], ["normal", 2, 1], ["student", 4]]),
    ],
)
def test_a_header_that_leaves_the_usual_order_right_changes_nothing(headings, rows):
    for read, (_, *numbers) in zip(under(headings, *rows), rows, strict=True):
        assert read[: len(numbers)] == tuple(numbers)


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        (["Mean", "Parameter 2"], [["gamma", 2, 4]]),
        (["Mean", "Sigma"], [["lognormal", 10, 1]]),
        (["Mean / shape", "SD / scale"], [["gamma", 2, 4]]),
        (["Shape", "Rate"], [["weibull", 2, 4]]),
        (["Mean", "SD"], [["uniform", 2, 4]]),
        (["Shape", "Minimum"], [["pareto", 2, 4]]),
        (["Mean", "SD"], [["lognormal", 0, 1], ["lognormal", 10, 3]]),
        (["Mean", "SD"], [["lognormal(mean=0, sd=1)"]]),
        (["First", "Second", "Third"], [["triangular", 1, 5, 2]]),
    ],
)
def test_a_reading_in_doubt_is_refused_by_its_line(headings, rows):
    with pytest.raises(InputError, match="^margins: L0: "):
        under(headings, *rows)
