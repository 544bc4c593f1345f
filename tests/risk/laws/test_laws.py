import math

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

from tests.oracles import ged_margin, gstudent_margin
from xlrisk import InputError
from xlrisk.risk.laws import GED, GStudent, Normal, Student
from xlrisk.risk.special import log_gamma_ratio

LAWS = [Normal(), Student(4.5), GED(0.7), GED(6), GStudent(7, 1.6), GStudent(30, 0.7)]


@pytest.mark.parametrize("dof", [0.3, 1, 2, 3.7, 10, 250, 1000])
@pytest.mark.parametrize("tail", [0.4, 0.05, 0.01, 1e-4, 1e-9])
def test_student_tail_is_the_hypergeometric_form_of_the_thesis(dof, tail):
    """Sadefo Kamdem's formula (1.22)."""
    z = float(Student(dof).isf(tail))
    with mp.workdps(30):
        v, ratio = mp.mpf(dof), dof / mp.mpf(z) ** 2
        factor = mp.gamma((v + 1) / 2) / mp.gamma(v / 2) / v / mp.sqrt(mp.pi)
        exact = float(factor * ratio ** (v / 2) * mp.hyp2f1((1 + v) / 2, v / 2, 1 + v / 2, -ratio))
    assert exact == pytest.approx(tail, rel=1e-9, abs=0)
    assert Student(dof).sf(z) == pytest.approx(exact, rel=1e-9, abs=0)


def assert_margin(law, oracle, n, tails):
    sd = math.sqrt(law.variance(n))
    assert sd == pytest.approx(1 if isinstance(law, GED) else float(oracle.sd), rel=1e-10)
    for tail in tails:
        z = float(law.isf(tail, n))
        assert float(oracle.sf(z / sd)) == pytest.approx(tail, rel=1e-9, abs=0)
        exact = float(oracle.partial_moment(z / sd))
        assert law.partial_moment(z, n) / sd == pytest.approx(exact, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("shape", "n"),
    [(0.5, 1), (0.3, 2), (1, 3), (8, 2), (1.32, 11), (0.5, 2000), (1.5, 2000), (30, 2000)],
)
def test_ged_margin_against_mpmath(shape, n):
    with mp.workdps(25):
        assert_margin(GED(shape), ged_margin(shape, n), n, (0.01, 1e-9))


@pytest.mark.parametrize(
    ("dof", "power", "n"),
    [(5, 2, 1), (3, 1.2, 2), (40, 0.6, 11), (4, 1.001, 2000), (7, 3, 2000), (900, 0.8, 2000)],
)
def test_generalised_student_margin_against_mpmath(dof, power, n):
    with mp.workdps(25):
        assert_margin(GStudent(dof, power), gstudent_margin(dof, power, n), n, (0.01, 1e-9))


@pytest.mark.parametrize("n", [1, 2, 3, 40, 2000])
@pytest.mark.parametrize(
    ("general", "closed"),
    [(GED(2), Normal()), *((GStudent(dof, 1), Student(dof)) for dof in (1.01, 5, 1e9))],
    ids=str,
)
def test_the_general_margin_agrees_with_closed_forms(general, closed, n):
    tails = np.array([0.9, 0.5, 0.4999, 0.2, 1e-3, 1e-15])
    z = closed.isf(tails)
    np.testing.assert_allclose(general.isf(tails, n), z, rtol=1e-9, atol=1e-11)
    for part in ("sf", "pdf", "partial_moment"):
        np.testing.assert_allclose(
            getattr(general, part)(z, n), getattr(closed, part)(z), rtol=1e-9
        )


def test_the_density_next_to_the_centre_keeps_the_inner_tail_of_the_radius():
    assert GED(2).pdf(1e-16, 2000) == pytest.approx(1 / math.sqrt(2 * math.pi), rel=1e-11)


def test_a_huge_shape_is_the_uniform_ball():
    """In three dimensions the ball of unit covariance has radius √5, and a parabolic margin."""
    u = float(GED(1000).isf(0.01, 3)) / math.sqrt(5)
    assert (2 - 3 * u + u**3) / 4 == pytest.approx(0.01, rel=1e-3)


@pytest.mark.parametrize("law", [*LAWS, Student(1.5), Student(2)], ids=str)
@pytest.mark.parametrize("order", [0, 1, 2])
def test_radial_moments_integrate_the_density(law, order):
    n, r = 4, 2.3

    def part(low, high):
        return integrate.quad(lambda t: t**order * np.exp(law.radial_log_pdf(t, n)), low, high)[0]

    assert law.radial_head(r, n, order) == pytest.approx(part(0, r), rel=1e-7)
    exact = part(r, np.inf) if order < law.tail_index(n) else np.inf
    assert law.radial_tail(r, n, order) == pytest.approx(exact, rel=1e-7)


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_draws_follow_the_margin(law):
    draws = law.sample(np.random.default_rng(0), 100_000, 3)[:, 1]
    tails = np.array([0.99, 0.7, 0.2, 0.01])
    beyond = (draws[:, None] > law.isf(tails, 3)).mean(axis=0)
    assert (np.abs(beyond - tails) < 4 * np.sqrt(tails * (1 - tails) / len(draws))).all()


def test_log_densities_are_scipys():
    point = np.array([0.3, -1.2, 2.0])
    exact = stats.multivariate_t(np.zeros(3), df=4.5).logpdf(point)
    assert Student(4.5).log_density(point @ point, 3) == pytest.approx(exact, rel=1e-13)
    assert Normal().log_density(point @ point, 3) == pytest.approx(stats.norm.logpdf(point).sum())


@pytest.mark.parametrize(("a", "step"), [(0.2, 3), (30, 0.5), (31, -1), (1e5, 40), (1e14, -0.5)])
def test_log_gamma_ratio(a, step):
    with mp.workdps(40):
        exact = float(mp.loggamma(mp.mpf(a) + step) - mp.loggamma(a))
    assert log_gamma_ratio(a, step) == pytest.approx(exact, rel=1e-14)


def test_a_density_that_cannot_be_normalised_is_refused():
    with pytest.raises(
        InputError, match="power: gstudent.5, 0.5. is no distribution in 10 factors"
    ):
        GStudent(5, 0.5).isf(0.01, 10)
