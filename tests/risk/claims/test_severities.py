import math
import shutil
import subprocess
import sys

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

from tests.support import ROOT
from xlrisk import InputError
from xlrisk.risk.claims import GPD, Exponential, Gamma, Lognormal, Pareto, Pareto1, Weibull

PAIRS = [
    (Lognormal(1, 0.5), stats.lognorm(0.5, scale=np.e)),
    (Lognormal(20, 2), stats.lognorm(2, scale=np.exp(20))),
    (Gamma(0.7, 0.25), stats.gamma(0.7, scale=4)),
    (Gamma(40, 1e-6), stats.gamma(40, scale=1e6)),
    (Exponential(0.1), stats.expon(scale=10)),
    (Weibull(0.5, 2e4), stats.weibull_min(0.5, scale=2e4)),
    (Weibull(0.06, 1e-9), stats.weibull_min(0.06, scale=1e-9)),
    (Weibull(3, 2), stats.weibull_min(3, scale=2)),
    *((Pareto(a, 30), stats.lomax(a, scale=30)) for a in (0.5, 1, 1 + 1e-9, 2, 2.5, 1e7)),
    *((Pareto1(a, 30), stats.pareto(a, scale=30)) for a in (1, 2, 3)),
    *((GPD(k, 4, 10), stats.genpareto(k, 10, 4)) for k in (-0.3, -1e-12, 0, 1e-12, 0.5, 1)),
]
every_pair = pytest.mark.parametrize(("severity", "scipys"), PAIRS, ids=[str(s) for s, _ in PAIRS])
CHANCES = np.array([1e-9, 1e-3, 0.4])


def between(scipys, function, low, high):
    """E[function(X)] over the claims whose chances above them lie between these."""

    def integrand(t):
        return function(scipys.isf(np.exp(-t))) * np.exp(-t)

    edges = np.geomspace(-np.log(high), -np.log(low), 40)
    nodes, weights = np.polynomial.legendre.leggauss(20)
    half = np.diff(edges)[:, None] / 2
    return (integrand(edges[:-1, None] + half * (1 + nodes)) * half * weights).sum()


@every_pair
def test_both_tails_keep_their_digits(severity, scipys):
    low, high = scipys.ppf(CHANCES), scipys.isf(CHANCES)
    np.testing.assert_allclose(severity.quantile(CHANCES), low, rtol=1e-8)
    np.testing.assert_allclose(severity.isf(CHANCES), high, rtol=1e-8)
    x = np.concatenate((low[1:], high))
    for name in ("cdf", "sf", "logsf", "logpdf"):
        np.testing.assert_allclose(getattr(severity, name)(x), getattr(scipys, name)(x), rtol=1e-8)
    assert severity.support == pytest.approx(scipys.support())


@every_pair
@pytest.mark.parametrize("order", [1, 2])
def test_partial_moments_against_quadrature(severity, scipys, order):
    for above in (0.99, 0.4, 1e-6):
        x = scipys.isf(above)
        lower = between(scipys, lambda y: y**order, above, 1 - 1e-13)
        assert severity.lower_moment(x, order) == pytest.approx(lower, rel=1e-7, abs=0)
        if severity.tail_index <= order:
            assert severity.upper_moment(x, order) == severity.moment(order) == math.inf
        elif severity.tail_index > 1.1 * order:
            upper = between(scipys, lambda y: y**order, 1e-150, above)
            assert severity.upper_moment(x, order) == pytest.approx(upper, rel=1e-7, abs=0)


@every_pair
def test_layers_low_and_far_out(severity, scipys):
    for above in (0.9, 1e-9):
        bottom, top = scipys.isf([above, above / 1.5])
        area = integrate.fixed_quad(
            lambda t: scipys.sf(np.exp(t)) * np.exp(t), *np.log([bottom, top]), n=30
        )[0]
        assert severity.layer_mean(bottom, top) == pytest.approx(area, rel=1e-7, abs=0)
    x = np.array([0, scipys.median(), np.inf])
    assert severity.limited_mean(x)[0] == severity.stop_loss(x)[2] == 0
    np.testing.assert_allclose(severity.limited_mean(x) + severity.stop_loss(x), severity.moment())


def test_a_tiny_claim_under_a_pareto_has_no_cancellation():
    assert Pareto(2, 1e9).lower_moment(1e-3, 2) == pytest.approx(2e-18 / 3, rel=1e-9, abs=0)


@pytest.mark.parametrize(("shape", "x"), [(0.3, 800), (5, 1e5), (1e4, 1.5e4)])
def test_the_gammas_log_tail_where_its_chance_underflows(shape, x):
    expected = mp.log(mp.gammainc(shape, x, mp.inf, regularized=True))
    assert Gamma(shape, 1).logsf(x) == pytest.approx(float(expected), rel=1e-12)


@pytest.mark.parametrize(
    ("family", "scipys"),
    [
        (Lognormal, lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu))),
        (Gamma, lambda shape, rate: stats.gamma(shape, scale=1 / rate)),
        (Weibull, lambda shape, scale: stats.weibull_min(shape, scale=scale)),
        (Pareto, lambda shape, scale: stats.lomax(shape, scale=scale)),
    ],
)
def test_building_from_moments(family, scipys):
    for cv in (1.01, 20) if family is Pareto else (0.01, 1, 20):
        built = scipys(*family.from_named({"cv": cv, "mean": 3e9}).parameters)
        assert (built.mean(), built.std()) == pytest.approx((3e9, 3e9 * cv), rel=1e-9)


def test_a_pareto_needs_a_cv_above_one():
    with pytest.raises(InputError, match="give a cv above 1"):
        Pareto.from_moments(10, 10)


INVERSE_GAMMA = """
from dataclasses import dataclass
import numpy as np
from scipy import special
from xlrisk.risk.claims.severities.base import Severity

@dataclass(frozen=True)
class InverseGamma(Severity):
    shape: float
    scale: float
    name = "invgamma"
    tail_index = property(lambda self: self.shape)
    def y(self, x): return self.scale / np.maximum(x, 1e-290)
    def logpdf(self, x):
        return self.shape * np.log(self.y(x)) - self.y(x) - np.log(x) - special.gammaln(self.shape)
    def logsf(self, x): return np.log(special.gammainc(self.shape, self.y(x)))
    def quantile(self, below): return self.scale / special.gammainccinv(self.shape, below)
    def isf(self, above): return self.scale / special.gammaincinv(self.shape, above)
    def whole(self, k): return self.scale**k / special.poch(self.shape - k, k)
    def lower_moment(self, x, order=1):
        return self.whole(order) * special.gammaincc(self.shape - order, self.y(x))
    def upper_moment(self, x, order=1):
        return self.whole(order) * special.gammainc(self.shape - order, self.y(x))
"""
ITS_USES = """
from xlrisk.udfs import *
draws = SIMULATE_COPULA("invgamma(5, 4e6)", 1, 300)
lines = [["frequency", "severity"], ["fixed(1)", "invgamma(scale=4e6, shape=5)"]]
print(FIT_SEVERITY(draws, "invgamma")[9:-1].replace(",", ""))
print(COMPOUND_VAR(lines, 0.99), *sum(draws, []))
"""


@pytest.mark.slow
def test_a_new_severity_takes_one_file(tmp_path):
    shutil.copytree(ROOT / "xlrisk", tmp_path / "xlrisk")
    (tmp_path / "xlrisk/risk/claims/severities/inverse_gamma.py").write_text(INVERSE_GAMMA)
    run = subprocess.run([sys.executable, "-c", ITS_USES], cwd=tmp_path, capture_output=True)
    assert not run.stderr
    shape, scale, var, *draws = map(float, run.stdout.split())
    expected, _, inverse_scale = stats.gamma.fit(1 / np.array(draws), floc=0)
    assert (shape, scale) == pytest.approx((expected, 1 / inverse_scale), rel=1e-6)
    assert var == pytest.approx(stats.invgamma.ppf(0.99, 5, scale=4e6), rel=1e-6)
    assert stats.kstest(draws, stats.invgamma(5, scale=4e6).cdf).pvalue > 0.01
