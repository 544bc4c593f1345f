"""Seeded books of lines, over the whole range that the engine should answer."""

import math

import numpy as np

from xlrisk.risk import claims
from xlrisk.risk.claims import CompoundLosses, Line

LEVELS = [0.5, 0.9, 0.95, 0.99, 0.995, 0.999, 0.9999]


def between(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def random_count(rng, most):
    mean, kind = between(rng, 0.001, most), rng.random()
    if kind < 0.55:
        return claims.Poisson(mean)
    if kind < 0.75:
        return claims.NegativeBinomial(mean, mean + mean * mean * between(rng, 0.001, 2))
    if kind < 0.9:
        chance = rng.choice([between(rng, 0.001, 0.5), 1 - between(rng, 0.001, 0.5)])
        return claims.Binomial(math.ceil(mean / chance), chance)
    return claims.Fixed(math.ceil(mean))


def random_severity(rng, size):
    """A function from the value of the currency to the severity."""
    u, v = rng.random(2)
    return rng.choice(
        [
            lambda unit: claims.Lognormal(math.log(size * unit), 0.05 + 2.5 * u),
            lambda unit: claims.Gamma(0.1 * 500**u, 0.1 * 500**u / (size * unit)),
            lambda unit: claims.Exponential(1 / (size * unit)),
            lambda unit: claims.Weibull(0.3 * 15**u, size * unit),
            lambda unit: claims.Pareto(0.8 * 7**u, size * unit),
            lambda unit: claims.Pareto1(0.8 * 7**u, size * unit),
            lambda unit: claims.GPD(1.6 * u - 0.5, size * unit, (v > 0.3) * 3 * v * size * unit),
        ]
    )


def random_terms(rng, severity):
    """Amounts among the claims' own quantiles, round in half of the lines."""
    digits = rng.choice([1, 15])

    def amount(rarest, commonest):
        return float(f"{float(severity.isf(between(rng, rarest, commonest))):.{digits}g}")

    terms = {}
    if rng.random() < 0.15:
        terms["threshold"] = float(severity.isf(between(rng, 0.01, 0.9)))
    if rng.random() < 0.3:
        terms["deductible"] = amount(0.1, 0.95)
    if rng.random() < 0.6:
        terms["limit"] = amount(1e-5, 0.5)
    if rng.random() < 0.6:
        terms["retention"] = 0.0 if rng.random() < 0.2 else amount(1e-3, 0.7)
        if rng.random() < 0.7:
            terms["cover"] = amount(1e-4, 0.7)
    share = rng.uniform(0.1, 1) if "retention" in terms and rng.random() < 0.5 else 1.0
    return terms, share


def random_book(seed, unit=1.0, most_lines=100, most_claims=1e5, widest=1e15):
    """The losses, in a currency worth 1 / `unit`, and a level.

    The typical claims of its lines differ by a factor of up to `widest`.
    """
    rng = np.random.default_rng(seed)
    count = rng.integers(1, 6) if rng.random() < 0.85 else int(between(rng, 1, most_lines + 1))
    spread = between(rng, 1, widest) if rng.random() < 0.4 else min(between(rng, 1, 1e4), widest)
    least, layered, lines = between(rng, 1e-3, 1e12 / spread), rng.random() < 0.75, []
    for number in range(min(count, most_lines)):
        severity = random_severity(rng, least * spread ** rng.random())
        terms, share = random_terms(rng, severity(1.0)) if layered else ({}, 1.0)
        terms = {term: amount * unit for term, amount in terms.items()}
        frequency = random_count(rng, most_claims if rng.random() < 0.5 else min(most_claims, 30))
        lines.append(Line(frequency, severity(unit), name=f"L{number}", share=share, **terms))
    shocked = rng.random() < 0.3 and any(type(line.frequency) is claims.Poisson for line in lines)
    view = rng.choice(["gross", "net", "ceded"]) if layered else "gross"
    shock = between(rng, 0.01, 0.7) if shocked else 0.0
    return CompoundLosses(lines, str(view), shock), float(rng.choice(LEVELS))
