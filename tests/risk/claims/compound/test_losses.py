"""The cases in which a lattice goes wrong, each against a closed form."""

import itertools
import math
import tracemalloc

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from tests.risk.claims.compound import oracles
from xlrisk import InputError
from xlrisk.risk.claims import (
    GPD,
    Binomial,
    CompoundLosses,
    Exponential,
    Fixed,
    Gamma,
    Line,
    Lognormal,
    NegativeBinomial,
    Pareto,
    Pareto1,
    Poisson,
    Weibull,
)
from xlrisk.risk.claims.compound import workspace


def close(expected, rel=1e-6):
    return pytest.approx(expected, rel=rel, abs=0)


def sure_amount(count, amount):
    return Line(count, Pareto1(2, 2 * amount), limit=amount)


@pytest.mark.parametrize("x", [0.5, 1 - 1e-9, 1, 2, 2 + 1e-7, 3])
@pytest.mark.parametrize(
    ("count", "rate"),
    [(Poisson(1.5), 0.7), (Poisson(0.016), 5.2), (NegativeBinomial(0.3, 0.4), 2), (Fixed(4), 1)],
    ids=str,
)
def test_chances_on_and_beside_multiples_of_the_limit(count, rate, x):
    losses = CompoundLosses([Line(count, Exponential(rate), limit=1)])
    assert losses.exceedance(x) == close(oracles.capped_exponential_sf(count, rate, 1, x, 22))


@pytest.mark.parametrize("level", [0.9, 0.99, 0.9999])
def test_incommensurate_atoms_by_enumeration(level):
    counts = [Poisson(2), NegativeBinomial(0.5, 0.8), Binomial(3, 0.97)]
    amounts = np.array([1, math.pi, math.sqrt(2)]) * 1e6
    claims = np.array(list(itertools.product(range(30), range(40), range(4))))
    chances = np.prod(
        [oracles.scipy_count(c).pmf(n) for c, n in zip(counts, claims.T, strict=True)], 0
    )
    order = np.argsort(claims @ amounts)
    lines, chances = (claims * amounts)[order], chances[order]
    k = np.searchsorted(np.cumsum(chances), level)
    in_tail = np.clip(np.cumsum(chances) - level, 0, chances)
    losses = CompoundLosses(list(map(sure_amount, counts, amounts)))
    assert losses.risk(level, "VaR") == close(lines[k].sum(), 1e-11)
    np.testing.assert_allclose(losses.contributions(level, "VaR"), lines[k], 0, 10)
    np.testing.assert_allclose(losses.contributions(level), in_tail @ lines / (1 - level), 1e-6)


@pytest.mark.parametrize("size", [1e-3, 1e3, 1e6, 1e8])
@pytest.mark.parametrize("shape", [0.3, 4])
def test_small_claims_beside_a_full_limit(size, shape):
    """A year is in the tail if it has the large claim and enough small ones."""
    small, limit = oracles.GammaSeries(Poisson(20), shape, shape / size), 1e12
    large = sure_amount(Binomial(1, 0.02), limit)
    losses = CompoundLosses([Line(Poisson(20), Gamma(shape, shape / size)), large])
    for measure, rest in [("VaR", small.var(0.75)), ("ES", small.es(0.75))]:
        assert losses.risk(0.995, measure) == close(limit + rest, 1e-9)
        np.testing.assert_allclose(
            losses.contributions(0.995, measure), [rest, limit], 0, 1e-8 * limit
        )


def test_very_many_small_claims_beside_a_rare_heavy_one():
    small, large = oracles.GammaSeries(Poisson(1e5), 2, 2e-3), stats.lomax(1.5, scale=3e9)
    losses = CompoundLosses(
        [Line(Poisson(1e5), Gamma(2, 2e-3)), Line(Binomial(1, 0.03), Pareto(1.5, 3e9))]
    )
    # The small claims' spread of 4e5 moves the quantile by its square over 1e10.
    expected = small.stop_loss(0) + large.isf(0.001 / 0.03)
    assert losses.risk(0.999, "VaR") == close(expected, 1e-8)


def test_a_comb_of_nearly_equal_claims_is_not_taken_for_smooth():
    for count in Poisson(3000), NegativeBinomial(300, 60_000):
        series, losses = (
            oracles.GammaSeries(count, 4e4, 4e4),
            CompoundLosses([Line(count, Gamma(4e4, 4e4))]),
        )
        assert losses.risk(0.99, "VaR") == close(series.var(0.99), 1e-8)


@pytest.mark.parametrize(
    ("count", "level"),
    [(NegativeBinomial(190, 1763), 0.9999), (Binomial(4058, 0.9939), 0.5), (Poisson(1e5), 0.995)],
    ids=str,
)
def test_a_long_comb_of_equal_claims(count, level):
    losses = CompoundLosses([sure_amount(count, 15.8)])
    assert losses.risk(level, "VaR") == close(15.8 * oracles.scipy_count(count).ppf(level), 1e-11)


@pytest.mark.parametrize(
    "severity",
    [
        Gamma(0.05, 1e-9),
        Weibull(0.2, 7),
        Pareto(0.3, 5),
        GPD(-1, 3, 1),
        GPD(-1.3, 3, 0),
        Lognormal(20, 1e-3),
    ],
    ids=str,
)
def test_one_claim_has_its_own_quantiles(severity):
    levels = np.array([0.5, 0.9, 0.99])
    got = CompoundLosses([Line(Fixed(1), severity)]).risk(levels, "VaR")
    np.testing.assert_allclose(got, oracles.scipy_severity(severity).ppf(levels), 1e-6)


def test_a_level_that_is_met_exactly_gives_the_lower_amount():
    assert CompoundLosses([sure_amount(Binomial(1, 0.005), 7)]).risk(0.995, "VaR") == 0
    losses = CompoundLosses([sure_amount(Fixed(1), 3), sure_amount(Binomial(1, 0.01), 7)])
    assert losses.risk(0.99, "VaR") == close(3)
    np.testing.assert_allclose(losses.contributions(0.99), [3, 7], 1e-9)


def test_a_var_that_rounding_decides_is_refused():
    """Between the ordinary years and the large claim, the chance stays at 1% to all its digits."""
    losses = CompoundLosses([Line(Fixed(1), Exponential(1)), sure_amount(Binomial(1, 0.01), 1e3)])
    with pytest.raises(InputError, match="the VaR cannot be found"):
        losses.risk(0.99, "VaR")


def test_a_var_of_zero_leaves_the_whole_mean_in_the_tail():
    lines = [Line(Poisson(0.001), Exponential(0.002)), Line(Poisson(0.003), Gamma(2, 0.1))]
    table = CompoundLosses(lines).capital(0.995)
    assert not table.var_parts.any()
    np.testing.assert_allclose([table.es_parts, table.es_alone], [[100, 12]] * 2, 1e-12)


@pytest.mark.parametrize("chance", [1e-8, 1e-15, 1e-40, 1e-200])
def test_tiny_chances_and_far_layers_keep_their_digits(chance):
    losses, x = CompoundLosses([Line(Fixed(5), Exponential(1))]), stats.gamma(5).isf(chance)
    assert losses.exceedance(x) == close(chance)
    assert losses.layer(x, 2) == close(integrate.quad(stats.gamma(5).sf, x, x + 2, epsabs=0)[0])


def test_a_far_heavy_tail():
    losses = CompoundLosses([Line(Binomial(1, 0.1), Pareto(1.5, 1))])
    np.testing.assert_allclose(
        losses.exceedance([1e4, 1e8]), 0.1 * np.array([1 + 1e4, 1 + 1e8]) ** -1.5, 1e-6
    )


def test_the_ends_of_the_distribution():
    losses = CompoundLosses([Line(Binomial(2, 0.5), Exponential(1), limit=3)])
    assert losses.exceedance([-1, 0, 6, 1e99]).tolist() == [1, close(0.75), 0, 0]
    assert losses.layer([0, 6, 7]).tolist() == [close(1 - math.exp(-3)), 0, 0]
    assert losses.layer(1, 0) == 0
    assert CompoundLosses([Line(Poisson(1), Exponential(1))]).exceedance(1e6) == 0


@pytest.mark.parametrize("width", [1e-3, 1e-7, 1e-12])
def test_a_thin_layer(width):
    losses = CompoundLosses([Line(Fixed(1), Exponential(1))])
    assert losses.layer(5, width) == close(-math.exp(-5) * math.expm1(-width))


def test_an_infinite_mean_leaves_the_var_its_parts_and_a_limited_layer():
    lines = [Line(Fixed(1), Pareto(0.8, 1), name="Quake"), Line(Fixed(1), Exponential(0.01))]
    losses, heavy, light = CompoundLosses(lines), stats.lomax(0.8), stats.expon(scale=100)

    def over_light(function, x):
        return integrate.quad(lambda y: light.pdf(y) * function(y), 0, x, epsabs=0, points=[x - 9])[
            0
        ]

    var = optimize.brentq(lambda x: over_light(lambda y: heavy.cdf(x - y), x) - 0.99, 300, 900)
    part = over_light(lambda y: y * heavy.pdf(var - y), var) / over_light(
        lambda y: heavy.pdf(var - y), var
    )
    np.testing.assert_allclose(losses.contributions(0.99, "VaR"), [var - part, part], 1e-6)
    assert CompoundLosses(lines[:1]).layer(10, 1e9) == close(5 * ((1e9 + 11) ** 0.2 - 11**0.2))
    for figure in losses.risk, losses.contributions, losses.capital, losses.layer:
        with pytest.raises(
            InputError, match=r"lines: Quake has an infinite mean.*pareto\(0.8, 1\)"
        ):
            figure(0.99)


def test_a_mean_exists_in_the_view_that_is_limited():
    line = Line(Fixed(1), Pareto1(1, 1), retention=10)
    assert CompoundLosses([line], "net").layer(0) == close(1 + math.log(10))
    with pytest.raises(InputError, match="line 1 has an infinite mean.*ceded payment"):
        CompoundLosses([line], "ceded").risk(0.99)


@pytest.mark.parametrize("view", ["gross", "net", "ceded"])
def test_parts_of_the_sd_by_quadrature(view):
    lines = [
        Line(Poisson(3), Lognormal(2, 1), deductible=2, retention=10, cover=30, share=0.6),
        Line(Poisson(0.5), Pareto(2.5, 40), threshold=5, deductible=1, retention=0, share=0.25),
        Line(Binomial(9, 0.9), GPD(0.9, 3, 4), limit=100, retention=2, cover=50),
    ]

    def moment(line, order):
        claim, edges = oracles.scipy_severity(line.severity), [2, 4, 5, 12, 42, 52, 100, np.inf]
        edges = [line.threshold, *(edge for edge in edges if edge > line.threshold)]
        weighted = lambda x: oracles.paid(line, view, x) ** order * claim.pdf(x)  # noqa: E731
        areas = (integrate.quad(weighted, *pair)[0] for pair in itertools.pairwise(edges))
        return sum(areas) / claim.sf(line.threshold)

    first, second = (np.array([moment(line, order) for line in lines]) for order in (1, 2))
    counts, variances = np.array([3, 0.5, 8.1]), np.array([3, 0.5, 0.81])
    shocked = 0.2 * counts * first * [1, 1, 0]
    covariances = counts * (second - first**2) + variances * first**2 + shocked * shocked.sum()
    got = CompoundLosses(lines, view, 0.2).contributions(0.99, "SD")
    np.testing.assert_allclose(got, covariances / np.sqrt(covariances.sum()), 1e-6)


def test_the_sd_of_an_all_but_sure_loss_and_of_one_with_no_variance():
    narrow = CompoundLosses([Line(Fixed(1), Lognormal.from_moments(1e9, 1e3))])
    assert narrow.contributions(0.99, "SD") == close(1e3)
    with pytest.raises(InputError, match="has an infinite variance"):
        CompoundLosses([Line(Fixed(1), Pareto(2, 1))]).contributions(0.99, "SD")


def test_a_shock_acts_on_the_poisson_lines_together_and_alone():
    lines = [Line(Poisson(mean), Gamma(2, 0.1)) for mean in (3, 9)]
    table = CompoundLosses(lines, shock=0.4).capital(0.995)
    series = [oracles.GammaSeries(Poisson(mean), 2, 0.1, 0.4) for mean in (3, 9, 12)]
    np.testing.assert_allclose(table.es_alone, [each.es(0.995) for each in series[:2]], 1e-6)
    np.testing.assert_allclose(table.var_parts, series[2].var(0.995) * np.array([0.25, 0.75]), 1e-6)


def test_lines_that_pay_nothing():
    lines = [Line(Poisson(0), Pareto(0.5, 1)), Line(Fixed(1), GPD(-1, 1, 0), deductible=2)]
    table = CompoundLosses([*lines, Line(Fixed(1), Exponential(1))]).capital(0.9)
    np.testing.assert_allclose(table.var_parts, [0, 0, math.log(10)], 1e-6)
    nothing = CompoundLosses(lines, "ceded")
    assert not np.any(
        [nothing.risk(0.9), nothing.exceedance(0), nothing.layer(0), nothing.layer(5)]
    )
    assert not nothing.contributions(0.9, "SD").any()


def test_work_is_bounded(monkeypatch):
    monkeypatch.setattr(workspace, "MAX_SECONDS", 0.05)
    with pytest.raises(InputError, match="too uneven to find to 6 digits in the time allowed"):
        CompoundLosses([sure_amount(NegativeBinomial(5e3, 5e7), 1)]).risk(0.99)


def test_simulated_years_match_the_exact_figures_in_little_memory():
    lines = [
        Line(Poisson(60), Lognormal(1, 1), threshold=2, deductible=1, retention=9, share=0.5),
        Line(Poisson(0.2), Pareto1(1.2, 50), limit=900, retention=100, cover=200),
        Line(NegativeBinomial(3, 9), Weibull(0.7, 10)),
    ]
    losses, count = CompoundLosses(lines, "net", 0.3), 30_000
    tracemalloc.start()
    years = losses.simulate(count, seed=4)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 60 * count / 2
    errors = np.abs(years.mean(axis=0) - losses.capital(0.9).mean)
    assert (errors < 4 * years.std(axis=0) / math.sqrt(count)).all()
    above = np.mean(years.sum(axis=1) > losses.risk(0.95, "VaR"))
    assert above == pytest.approx(0.05, abs=4 * math.sqrt(0.05 / count))


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda line: CompoundLosses([]), "lines: give a list"),
        (lambda line: CompoundLosses(line), "lines: give a list"),
        (lambda line: CompoundLosses([line], "kept"), "view: 'kept' is unknown"),
        (lambda line: CompoundLosses([line], shock=-1), "shock: -1 is negative"),
        (lambda line: CompoundLosses([line]).layer(-1), "attachment: -1 is out of range"),
        (lambda line: CompoundLosses([line]).layer(1, -1), "limit: -1 is negative"),
        (lambda line: CompoundLosses([line]).exceedance(math.nan), "loss: is not a number"),
        (lambda line: Line(line.severity, line.frequency), "needs a frequency and then"),
        (lambda line: Line(Fixed(1), line.severity, limit=math.nan), "has a limit of nan"),
    ],
)
def test_refusals(build, cause):
    with pytest.raises(InputError, match=cause):
        build(Line(Fixed(1), Exponential(1)))
