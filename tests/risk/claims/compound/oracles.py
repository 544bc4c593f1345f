"""Compound losses by routes that share nothing with the engine but the lines' parameters."""

import math

import mpmath
import numpy as np
from scipy import optimize, special, stats

_SEVERITIES = {
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=math.exp(mu)),
    "gamma": lambda shape, rate: stats.gamma(shape, scale=1 / rate),
    "exponential": lambda rate: stats.expon(scale=1 / rate),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "pareto": lambda shape, scale: stats.lomax(shape, scale=scale),
    "pareto1": lambda shape, minimum: stats.pareto(shape, scale=minimum),
    "gpd": lambda shape, scale, threshold: stats.genpareto(shape, threshold, scale),
}


def scipy_severity(severity):
    return _SEVERITIES[severity.name](*severity.parameters)


def scipy_count(count, shock=0.0):
    if count.name in ("binomial", "fixed"):
        return stats.binom(int(count.n), count.p)
    mean = count.mean
    variance = count.variance + (count.name == "poisson") * (shock * mean) ** 2
    if variance == mean:
        return stats.poisson(mean)
    return stats.nbinom(mean * mean / (variance - mean), mean / variance)


def paid(line, view, claims):
    gross = np.clip(claims - line.deductible, 0, line.limit)
    ceded = line.share * np.clip(gross - line.retention, 0, line.cover)
    return {"gross": gross, "net": gross - ceded, "ceded": ceded}[view]


class GammaSeries:
    """One count of gamma claims: given n claims the total is a gamma of n times the shape."""

    def __init__(self, count, shape, rate, shock=0.0):
        count = scipy_count(count, shock)
        spread = 45 * count.std() + 45 * count.var() / count.mean() + 30
        n = np.arange(max(1, int(count.mean() - spread)), int(count.mean() + spread))
        self.chances, self.shapes, self.rate = count.pmf(n), n * shape, rate

    def sf(self, x):
        return self.chances @ special.gammaincc(self.shapes, self.rate * x)

    def stop_loss(self, x):
        upper = self.shapes / self.rate * special.gammaincc(self.shapes + 1, self.rate * x)
        return self.chances @ upper - x * self.sf(x)

    def var(self, confidence):
        if self.sf(0) <= 1 - confidence:
            return 0.0
        top = math.log(1e3 * (self.shapes[-1] + 1) / self.rate)
        miss = lambda log: self.sf(math.exp(log)) - (1 - confidence)  # noqa: E731
        return math.exp(optimize.brentq(miss, top - 200, top, xtol=1e-13))

    def es(self, confidence):
        var = self.var(confidence)
        return var + self.stop_loss(var) / (1 - confidence)


def capped_exponential_sf(count, rate, limit, x, most=40):
    """P(S > x) for claims min(Exponential(rate), limit), by inclusion and exclusion.

    With q = exp(−rate·limit), e = exp(−s·limit) and g = rate / (rate + s), a claim's transform is
    g + q·e·(1 − g), and each power of g is an Erlang distribution.
    """
    with mpmath.workdps(60):
        q, sf = mpmath.exp(-mpmath.mpf(rate) * limit), 0
        chances = scipy_count(count).pmf(np.arange(most))
        below = [mpmath.mpf(0)] * most
        for k in range(min(int(x / limit) + 1, most)):
            u = rate * (mpmath.mpf(x) - k * mpmath.mpf(limit))
            erlang = [1] + [mpmath.gammainc(m, 0, u, regularized=True) for m in range(1, most)]
            for n in range(k, most):
                signs = sum((-1) ** j * math.comb(k, j) * erlang[n - k + j] for j in range(k + 1))
                below[n] += math.comb(n, k) * q**k * signs
        for chance, cdf in zip(chances, below, strict=True):
            sf += float(chance) * (1 - cdf)
        return float(sf)


def _lattice_masses(line, view, step, points):
    """Masses that keep the payment's limited mean at each point."""
    severity, parts = scipy_severity(line.severity), 16
    nodes, weights = np.polynomial.legendre.leggauss(parts)
    amounts = (np.arange(points)[:, None] + (nodes + 1) / 2) * step
    # The least claim that pays more than each amount, by bisection on the terms themselves.
    low, high = np.full(amounts.shape, -30.0), np.full(amounts.shape, 30.0)
    for _ in range(55):
        middle = (low + high) / 2
        more = paid(line, view, np.exp(middle)) > amounts
        low, high = np.where(more, low, middle), np.where(more, middle, high)
    claims = np.where(high == 30, np.inf, np.maximum(np.exp(high), line.threshold))
    cells = severity.sf(claims) / severity.sf(line.threshold) @ weights / 2
    return -np.diff(cells, prepend=1.0)


def _panjer(count, masses):
    if count.name in ("binomial", "fixed"):
        one, total = count.p * masses, np.eye(1, len(masses))[0]
        one[0] += 1 - count.p
        for _ in range(int(count.n)):
            total = np.convolve(total, one)[: len(masses)]
        return total
    beta = count.variance / count.mean - 1
    a = beta / (1 + beta)
    b, fall = count.mean / (1 + beta) - a, 1 - masses[0]
    total, j = np.zeros(len(masses)), np.arange(len(masses))
    total[0] = (1 + beta * fall) ** (-count.mean / beta) if beta else math.exp(-count.mean * fall)
    for k in range(1, len(masses)):
        terms = (a + b * j[1 : k + 1] / k) * masses[1 : k + 1]
        total[k] = terms @ total[k - 1 :: -1] / (1 - a * masses[0])
    return total


def panjer_limited_means(losses, end, points):
    """E min(S, x) at x = end/points, ..., end, for independent lines, from two lattices."""

    def means(points):
        total = np.eye(1, points)[0]
        for line in losses.lines:
            masses = _lattice_masses(line, losses.view, end / points, points)
            total = np.convolve(total, _panjer(line.frequency, masses))[:points]
        return np.cumsum(1 - np.cumsum(total)) * end / points

    return (4 * means(2 * points)[1::2] - means(points)) / 3


def simulated_years(losses, years, rng):
    """A column a line."""
    shock, columns = losses.shock, []
    factor = rng.gamma(shock**-2, shock**2, years) if shock else np.ones(years)
    for line in losses.lines:
        if line.frequency.name == "poisson":
            counts = rng.poisson(line.frequency.mean * factor)
        else:
            counts = scipy_count(line.frequency).rvs(years, random_state=rng)
        severity = scipy_severity(line.severity)
        claims = severity.isf(rng.random(counts.sum()) * severity.sf(line.threshold))
        year = np.repeat(np.arange(years), counts.astype(np.intp))
        columns.append(np.bincount(year, paid(line, losses.view, claims), years))
    return np.transpose(columns)
