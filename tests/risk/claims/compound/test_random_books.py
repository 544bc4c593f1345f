"""Seeded random books against the gamma series, Panjer's recursion, simulation and themselves."""

import dataclasses

import numpy as np
import pytest

from tests.risk.claims.compound import oracles
from tests.risk.claims.compound.random_books import LEVELS, between, random_book, random_count
from xlrisk.risk import claims
from xlrisk.risk.claims import CompoundLosses, Line


def seeds(plain, wide, batch=10):
    """Batches of seeds: the first few in the plain suite, the rest among the slow tests."""
    batches = [range(start, start + batch) for start in range(0, wide, batch)]
    return pytest.mark.parametrize(
        "batch",
        [
            pytest.param(b, marks=[pytest.mark.slow] * (b.start >= plain), id=f"{b.start}")
            for b in batches
        ],
    )


def has_mean(losses):
    def grows(line):
        return np.ptp(
            oracles.paid(line, losses.view, np.array([1e14, 2e14]) * line.severity.isf(0.5))
        )

    return all(line.severity.tail_index > 1 or not grows(line) for line in losses.lines)


@seeds(20, 150)
def test_gamma_claims_agree_with_the_series(batch):
    for seed in batch:
        rng = np.random.default_rng(seed)
        count, level = random_count(rng, 1e3 if seed % 3 else 1e5), rng.choice(LEVELS)
        shape = between(rng, 0.02, 1e5 if seed % 2 else 30)
        rate = shape / between(rng, 1e-3, 1e12)
        shock = between(rng, 0.001, 0.02) if count.name == "poisson" and seed % 4 == 0 else 0.0
        if count.variance > 1e7:
            continue
        series = oracles.GammaSeries(count, shape, rate, shock)
        losses = CompoundLosses([Line(count, claims.Gamma(shape, rate))], shock=shock)
        var = series.var(level)
        assert losses.risk(level, "VaR") == pytest.approx(var, rel=1e-6, abs=0), seed
        assert losses.risk(level, "ES") == pytest.approx(series.es(level), rel=1e-6), seed
        for x in var * np.array([1, 1.02, 1.5]):
            if series.sf(x) > 1e-18:
                assert losses.exceedance(x) == pytest.approx(series.sf(x), rel=1e-6, abs=0), seed
                assert losses.layer(x) == pytest.approx(series.stop_loss(x), rel=1e-6, abs=0), seed


@seeds(10, 50)
def test_equal_claims_give_the_count_itself(batch):
    for seed in batch:
        rng = np.random.default_rng(seed)
        count, level, limit = random_count(rng, 500), rng.choice(LEVELS), between(rng, 1e-3, 1e9)
        losses = CompoundLosses([Line(count, claims.Pareto1(2, 2 * limit), limit=limit)])
        number = oracles.scipy_count(count)
        n = number.ppf(level)
        assert losses.risk(level, "VaR") == pytest.approx(n * limit, rel=1e-9), seed
        chances = losses.exceedance(np.array([n - 1e-7, n, n + 0.4]) * limit)
        np.testing.assert_allclose(chances, number.sf([n - 1, n, n]), 1e-6, err_msg=f"{seed}")


def lattice_book(rng):
    """Terms in whole numbers and shares in halves, so that every corner is on Panjer's lattice."""
    lines = []
    for _ in range(rng.integers(1, 4)):
        size, u = rng.uniform(2, 8), rng.random()
        severity = rng.choice(
            [
                claims.Lognormal(np.log(size), 0.4 + 0.6 * u),
                claims.Gamma(2 + 3 * u, 3 / size),
                claims.Weibull(2 + u, size),
                claims.Pareto(0.7 + 3 * u, size),
                claims.Pareto1(0.7 + 3 * u, round(size)),
                claims.GPD(0.8 * u, size, 2),
            ]
        )
        terms = {"threshold": 4, "deductible": 3, "limit": 20, "retention": 6}
        terms = {
            term: int(rng.integers(1, top)) for term, top in terms.items() if rng.random() < 0.7
        }
        if "retention" in terms:
            terms |= {"cover": int(rng.integers(1, 9)), "share": rng.choice([0.5, 1])}
        lines.append(Line(random_count(rng, 8), severity, **terms))
    return CompoundLosses(lines, str(rng.choice(["gross", "net", "ceded"])))


@seeds(3, 24, batch=3)
def test_layered_books_agree_with_panjers_recursion(batch):
    for seed in batch:
        losses = lattice_book(np.random.default_rng(seed))
        means = oracles.panjer_limited_means(losses, 32, 512)[15::16]
        for bottom, top in [(0, 1), (0, 32), (2, 7), (6, 20)]:
            expected = means[top - 1] - (means[bottom - 1] if bottom else 0)
            got = losses.layer(bottom, top - bottom)
            assert got == pytest.approx(expected, rel=1e-6, abs=1e-11), seed


@seeds(10, 100)
def test_books_agree_with_simulation(batch):
    years = 20_000
    for seed in batch:
        losses, level = random_book(seed, most_lines=8, most_claims=4)
        level, rng = min(level, 0.99), np.random.default_rng(seed)
        lines = oracles.simulated_years(losses, years, rng)
        total, var = lines.sum(axis=1), losses.risk(level, "VaR")
        margin = 4.5 * np.sqrt(level * (1 - level) / years)
        assert np.mean(total > var * (1 + 1e-9)) < 1 - level + margin, seed
        assert np.mean(total >= var * (1 - 1e-9)) > 1 - level - margin, seed
        layer = np.clip(total - var / 2, 0, var)
        error = 4.5 * layer.std() / np.sqrt(years) + 10 * var / years
        assert losses.layer(var / 2, var) == pytest.approx(layer.mean(), abs=error), seed


@seeds(20, 250)
def test_figures_scale_with_the_currency_and_parts_sum_to_them(batch):
    """The other currency is no power of 2, so each figure is read on another contour."""
    unit = 1.37

    def figures(losses, level, var):
        measures = ["VaR", "ES"] if has_mean(losses) else ["VaR"]
        wholes = [losses.risk(level, measure) for measure in measures]
        parts = [losses.contributions(level, measure) for measure in measures]
        np.testing.assert_allclose(np.sum(parts, axis=1), wholes, 1e-12)
        assert np.min(parts) >= 0
        return [*wholes, losses.layer(0.8 * var, 0.2 * var)], parts, losses.exceedance(0.7 * var)

    for seed in batch:
        (losses, level), (other, _) = random_book(seed), random_book(seed, unit)
        var = float(losses.risk(level, "VaR"))
        wholes, parts, chance = figures(losses, level, var)
        scaled = figures(other, level, var * unit)
        np.testing.assert_allclose(scaled[0], np.multiply(wholes, unit), 1e-6, err_msg=f"{seed}")
        for own, theirs in zip(parts, scaled[1], strict=True):
            np.testing.assert_allclose(theirs / unit, own, 0, 1e-5 * own.max(), err_msg=f"{seed}")
        assert scaled[2] == pytest.approx(chance, rel=1e-6, abs=0), seed


def grown(line, factor):
    """The line with every amount multiplied."""
    name, parameters = line.severity.name, np.array(line.severity.parameters)
    powers = {"gamma": [0, -1], "exponential": [-1], "gpd": [0, 1, 1], "lognormal": [0, 0]}
    parameters = parameters * factor ** np.array(powers.get(name, [0, 1]), float)
    parameters[0] += np.log(factor) * (name == "lognormal")
    terms = ("threshold", "deductible", "limit", "retention", "cover")
    amounts = {term: getattr(line, term) * factor for term in terms}
    return dataclasses.replace(line, severity=type(line.severity)(*parameters), **amounts)


@seeds(10, 80)
def test_a_part_is_the_slope_of_the_figure_in_its_line(batch):
    """Euler's rule, by differences of totals, which use none of the transforms of the parts."""
    step = 2e-5
    for seed in batch:
        losses, level = random_book(seed, most_lines=4, most_claims=300)
        for measure in ["VaR", "ES"][: 1 + has_mean(losses)]:
            parts = losses.contributions(level, measure)
            i = int(np.argsort(parts)[-min(len(parts), 1 + seed % 2)])
            up, down = (
                dataclasses.replace(
                    losses, lines=[grown(x, f) if k == i else x for k, x in enumerate(losses.lines)]
                ).risk(level, measure)
                for f in (1 + step, 1 - step)
            )
            assert parts[i] == pytest.approx((up - down) / (2 * step), abs=1e-4 * parts.max()), seed


@pytest.mark.parametrize("count", [4, pytest.param(14, marks=pytest.mark.slow)])
def test_parts_of_a_book_of_many_different_covers(count):
    """Its total has an atom or a kink at every sum of covers."""
    sizes = np.random.default_rng(count).uniform(0.5, 2, count)
    storm = Line(claims.Poisson(1.5), claims.Pareto1(1.3, 1e6), retention=3e6, cover=2e7)
    lines, step = [grown(storm, size) for size in sizes], 1e-5
    parts = CompoundLosses(lines, "ceded").contributions(0.995, "VaR")
    up, down = (
        CompoundLosses([grown(lines[0], factor), *lines[1:]], "ceded").risk(0.995, "VaR")
        for factor in (1 + step, 1 - step)
    )
    assert parts[0] == pytest.approx((up - down) / (2 * step), abs=1e-4 * parts.max())
