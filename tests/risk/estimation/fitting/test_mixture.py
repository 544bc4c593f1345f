import numpy as np
import pytest
from scipy import optimize, special, stats

from xlrisk import InputError
from xlrisk.risk.estimation import STUDENT_LAWS, fit_model
from xlrisk.risk.estimation.fitting import mixture
from xlrisk.risk.laws import Normal, Student


def draw(parts, rows, n=2):
    rng = np.random.default_rng(10)
    return np.vstack([mean + sd * law.sample(rng, int(w * rows), n) for w, law, mean, sd in parts])


@pytest.mark.parametrize(
    ("parts", "law"),
    [
        ([(0.8, Normal(), 0, 1), (0.2, Normal(), 0, 4)], Normal()),
        ([(0.2, Normal(), -6, 0.5), (0.5, Normal(), 0, 1), (0.3, Normal(), 8, 2)], Normal()),
        ([(0.7, Student(5), 0, 1), (0.3, Student(5), 6, 2)], Student(5)),
        ([(0.6, Student(8), 0, 1), (0.4, Student(3), 12, 2)], STUDENT_LAWS),
    ],
)
def test_known_components_are_recovered_in_order_of_variance(parts, law):
    found = fit_model(draw(parts, 4_000), law, None, len(parts)).components
    for component, (weight, true_law, mean, sd) in zip(found, parts, strict=True):
        assert component.weight == pytest.approx(weight, abs=0.02)
        assert component.law.parameters == pytest.approx(true_law.parameters, rel=0.25)
        np.testing.assert_allclose((component.mean - mean) / sd, 0, atol=0.1)
        np.testing.assert_allclose(component.scale / sd**2, np.eye(2), atol=0.15)


def test_a_rare_stress_component_is_found_among_heavy_tails():
    data = Student(7).sample(np.random.default_rng(16), 800, 4)
    data[:24] = 3 * data[:24] - 3
    calm, stressed = fit_model(data, STUDENT_LAWS, None, 2).components
    assert stressed.weight == pytest.approx(0.03, abs=0.01)
    assert (calm.mean.mean(), stressed.mean.mean()) == pytest.approx((0, -3), abs=0.3)


def test_a_general_optimiser_cannot_improve_on_the_fit():
    data = draw([(0.7, Student(6), 0, 1), (0.3, Student(4), 5, 2)], 600, n=1)
    found = fit_model(data, STUDENT_LAWS, None, 2).components
    start = [
        found[0].weight,
        *(x for c in found for x in (c.law.dof, c.mean[0], c.scale[0, 0] ** 0.5)),
    ]

    def misfit(x):
        logs = [
            np.log(x[0]) + stats.t.logpdf(data, *x[1:4]),
            np.log(1 - x[0]) + stats.t.logpdf(data, *x[4:]),
        ]
        return -special.logsumexp(logs, axis=0).sum()

    polished = optimize.minimize(misfit, start, jac="3-point", tol=1e-8)
    np.testing.assert_allclose(start, polished.x, rtol=1e-4)


def test_a_component_that_collapses_is_refused():
    data = draw([(1, Normal(), 0, 1)], 100)
    data[:50] = 9
    with pytest.raises(InputError, match="components: a component collapses"):
        fit_model(data, None, None, 2)


def test_a_fit_that_has_not_converged_is_refused(monkeypatch):
    monkeypatch.setattr(mixture, "_MAX_CYCLES", 1)
    with pytest.raises(InputError, match="components: the fit does not converge"):
        fit_model(draw([(1, Normal(), 0, 1)], 301), None, None, 3)
