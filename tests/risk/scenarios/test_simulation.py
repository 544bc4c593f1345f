import numpy as np
import pytest
from scipy import stats

from xlrisk import InputError
from xlrisk.risk.allocation import elliptical_capital
from xlrisk.risk.laws import GED, GStudent, Normal, Student
from xlrisk.risk.model import Model
from xlrisk.risk.scenarios import Margin, Scenarios, scenario_capital, simulate, simulate_copula

MEAN = np.array([1.0, 2.0, 3.0])
COV = np.array([[1, 0.2, -0.4], [0.2, 1, 0.7], [-0.4, 0.7, 1]])
MARGINS = [
    (Margin("normal"), stats.norm()),
    (Margin("normal", -3, 2), stats.norm(-3, 2)),
    (Margin("student", 4), stats.t(4)),
    (Margin("student", 4, 10, 3), stats.t(4, 10, 3)),
    (Margin("lognormal", 1, 0.5), stats.lognorm(0.5, scale=np.e)),
    (Margin("gamma", 0.7, 0.25), stats.gamma(0.7, scale=4)),
    (Margin("exponential", 0.1), stats.expon(scale=10)),
    (Margin("pareto", 2.5, 30), stats.lomax(2.5, scale=30)),
    (Margin("weibull", 0.6, 30), stats.weibull_min(0.6, scale=30)),
    (Margin("pareto1", 2.5, 30), stats.pareto(2.5, scale=30)),
    (Margin("gpd", -0.2, 3, 10), stats.genpareto(-0.2, 10, 3)),
    (Margin("uniform", -2, 6), stats.uniform(-2, 8)),
    (Margin("triangular", -2, 0, 6), stats.triang(0.25, -2, 8)),
    (Margin("triangular", 1, 1, 6), stats.triang(0, 1, 5)),
    (Margin("pert", -2, 0, 6), stats.beta(2, 4, -2, 8)),
]


@pytest.mark.parametrize(
    "model",
    [
        *(Model.of(COV, law, MEAN) for law in (Normal(), Student(6), GED(1.2), GStudent(5, 1.5))),
        Model.mixture([0.9, 0.1], [Model.of(COV, mean=MEAN), Model.of(np.eye(3), mean=[4, 2, 3])]),
        Model.of(np.ones((3, 3)), mean=MEAN),
    ],
    ids=["normal", "student", "ged", "gstudent", "mixture", "singular"],
)
def test_scenarios_converge_on_the_closed_forms(model):
    exact = elliptical_capital(model, 0.975)
    sampled = scenario_capital(Scenarios(simulate(model, 500_000)), 0.975, "triangle")
    for column in ("mean", "var_alone", "es_alone", "var_parts", "es_parts"):
        np.testing.assert_allclose(getattr(sampled, column), getattr(exact, column), atol=0.04)


@pytest.mark.parametrize(("margin", "law"), MARGINS)
def test_margins_keep_their_digits_in_both_tails(margin, law):
    small = np.array([1e-20, 1e-6, 0.3])
    np.testing.assert_allclose(margin.quantile(1 - small, small), law.isf(small), rtol=1e-9)
    np.testing.assert_allclose(margin.quantile(small, 1 - small), law.ppf(small), rtol=1e-9)


@pytest.mark.parametrize("copula", [Normal(), Student(3), Student(1)])
def test_a_copula_has_its_margins_and_its_rank_correlation(copula):
    corr = np.where(np.eye(len(MARGINS)), 1, 0.6)
    draws = simulate_copula([margin for margin, _ in MARGINS], corr, 20_000, copula)
    for column, (_, law) in zip(draws.T, MARGINS, strict=True):
        assert stats.kstest(column, law.cdf).pvalue > 1e-3
    tau = stats.kendalltau(draws[:, 5], draws[:, 7]).statistic
    assert tau == pytest.approx(2 * np.arcsin(0.6) / np.pi, abs=0.015)


def test_the_student_copula_has_its_joint_tail():
    corr = [[1, 0.3], [0.3, 1]]
    draws = simulate_copula([Margin("exponential", 1)] * 2, corr, 200_000, Student(3))
    both = (draws > np.log(100)).all(axis=1).mean()
    corner = [stats.t.ppf(0.01, 3)] * 2
    expected = stats.multivariate_t(shape=corr, df=3).cdf(corner, maxpts=200_000, random_state=0)
    assert both == pytest.approx(expected, abs=4 * np.sqrt(expected / 200_000))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("gamma", 2), "gamma takes shape, rate"),
        (("normal", 2), "normal takes mean, sd"),
        (("lognormal", 0, -1), "the sigma of lognormal is -1"),
        (("burr", 1), "is unknown"),
        (("lognormal", 700, 100), "too large"),
        (("lognormal", 800, 1), "the mean of a logarithm"),
    ],
)
def test_bad_margins_are_refused(row, cause):
    with pytest.raises(InputError, match=cause):
        simulate_copula([Margin(*row)], [[1]], 10)
