import numpy as np
import pytest
from scipy import stats

from xlrisk import InputError
from xlrisk.risk.claims import Binomial, Fixed, NegativeBinomial, Poisson

PAIRS = [
    (Poisson(3), stats.poisson(3)),
    (NegativeBinomial(3, 3), stats.poisson(3)),
    (NegativeBinomial(4, 12), stats.nbinom(2, 1 / 3)),
    (Binomial(10, 0.5), stats.binom(10, 0.5)),
    (Fixed(1), stats.binom(1, 1)),
    (Fixed(3), stats.binom(3, 1)),
]
every_pair = pytest.mark.parametrize(("counts", "scipys"), PAIRS, ids=[str(c) for c, _ in PAIRS])


@every_pair
def test_the_generating_function_and_its_derivative(counts, scipys):
    z = np.array([0, -1, 1e-9j, 0.3 - 0.4j, np.exp(2j)])
    series = np.polynomial.Polynomial(scipys.pmf(np.arange(200)))
    pgf = np.exp(counts.log_pgf(z - 1))
    np.testing.assert_allclose(pgf, series(z), atol=1e-14)
    np.testing.assert_allclose(pgf * counts.log_pgf_slope(z - 1), series.deriv()(z), atol=1e-13)
    thinned = np.exp(counts.thinned(0.3).log_pgf(z - 1))
    np.testing.assert_allclose(thinned, series(0.7 + 0.3 * z), atol=1e-14)


@every_pair
def test_the_logarithm_keeps_its_digits_near_one(counts, scipys):
    w = np.array([-1e-14 + 1e-13j])
    np.testing.assert_allclose(counts.log_pgf(w).real, scipys.mean() * w.real, rtol=1e-10)


@every_pair
def test_moments_and_samples(counts, scipys):
    drawn = counts.sample(20_000, np.random.default_rng(0))
    assert (counts.mean, counts.variance) == pytest.approx(scipys.stats())
    assert (drawn.mean(), drawn.var()) == pytest.approx(scipys.stats(), rel=0.05)


@pytest.mark.parametrize(
    ("family", "parameters", "cause"),
    [
        (Poisson, [-1], "the mean of poisson is -1"),
        (NegativeBinomial, [5, 0.4], "is below its mean"),
        (Binomial, [2.5, 0.1], "whole number"),
        (Binomial, [10, 5], "probability from 0 to 1"),
    ],
)
def test_refusals(family, parameters, cause):
    with pytest.raises(InputError, match=cause):
        family(*parameters)
