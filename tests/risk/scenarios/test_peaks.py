import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, stats

from xlrisk import InputError
from xlrisk.risk.scenarios import fit_tail


def log_likelihood(excesses, shape, scale):
    return stats.genpareto.logpdf(excesses, shape, scale=scale).sum()


def excesses_of(shape, count):
    return stats.genpareto.rvs(shape, size=count, random_state=4)


@pytest.mark.parametrize(
    ("shape", "count"), [(-0.1, 20), (-0.3, 100), (0, 40), (0.5, 15), (1.2, 90)]
)
@pytest.mark.parametrize("tail", [0.3, 0.002])
def test_the_limits_are_where_the_profile_likelihood_has_fallen_by_1_92(shape, count, tail):
    excesses = excesses_of(shape, count)
    fit = fit_tail(excesses, 0)
    top = log_likelihood(excesses, fit.excess.shape, fit.excess.scale)
    lower, upper = fit.var_limits(1 - tail)
    assert lower < fit.risk(1 - tail, "VaR") < upper
    shapes = np.linspace(-1, 3, 4001)
    for var in (lower, upper):
        scales = var / stats.genpareto.isf(tail, shapes)
        best = stats.genpareto.logpdf(excesses[:, None], shapes, scale=scales).sum(axis=0).max()
        assert 2 * (top - best) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=2e-3)


def test_the_standard_error_at_a_shape_of_zero():
    """Excesses whose SD equals their mean have the exponential as their best fit."""
    base = excesses_of(0, 30)
    excesses = base ** optimize.brentq(lambda k: stats.variation(base**k) - 1, 0.5, 2, xtol=1e-15)
    fit = fit_tail(excesses, 0)
    assert fit.excess.parameters == pytest.approx((0, excesses.mean(), 0), abs=1e-10)

    def loss(shape, scale):
        return sum(mp.log(scale) + (1 + 1 / shape) * mp.log1p(shape * z / scale) for z in excesses)

    at = (1e-9, excesses.mean())
    hessian = [[mp.diff(loss, at, (2 - i - j, i + j)) for j in (0, 1)] for i in (0, 1)]
    assert fit.shape_error == pytest.approx(np.linalg.inv(np.array(hessian, float))[0, 0] ** 0.5)


def test_a_level_at_the_threshold_is_the_threshold():
    losses = np.concatenate((np.zeros(950), excesses_of(0.2, 50)))
    fit = fit_tail(losses)
    assert fit.risk([0.9, 0.95], "VaR") == pytest.approx([0, 0], abs=1e-12)
    mean_excess = fit.excess.scale / (1 - fit.excess.shape)
    assert fit.risk(0.9, "ES") == pytest.approx(mean_excess / 2)


@pytest.mark.parametrize(
    ("losses", "threshold", "cause"),
    [
        (excesses_of(0.2, 90), None, "too few exceed"),
        (excesses_of(0.2, 5000), 9, "confidence: 0.99 lies below the threshold"),
        (excesses_of(1.5, 2000), None, "the mean is infinite"),
        (np.minimum(excesses_of(0.2, 2000), 8), None, "seem to be capped"),
        (np.arange(1000.0), None, "no maximum"),
    ],
)
def test_refusals(losses, threshold, cause):
    with pytest.raises(InputError, match=cause):
        fit_tail(losses, threshold).risk(0.99, "ES")
