"""Tails of quadratic forms by routes that use neither a saddle point nor a law of the precision."""

import itertools
import math

import mpmath as mp
import numpy as np
from scipy import special


def axial(b, first, others, law, n, x, stop_loss=False):
    """P(L > x), or E(L − x)⁺, for L = b·Y₁ + first·Y₁²/2 + others·|Y₂..ₙ|²/2.

    Along a direction L is a quadratic in the radius, whose partial moments are closed forms. The
    direction's cosine is integrated by the tanh-sinh rule between the integrand's kinks.
    """
    if n == 1:
        return _rays(np.array([b, -b]), np.full(2, first / 2), law, 1, x, stop_loss).mean()
    with np.errstate(all="ignore"):
        flat = np.float64(others) / (others - first)
        tangent = np.float64(2 * x * others) / (2 * x * (others - first) - b * b)
    kinks = [math.acos(math.sqrt(t)) for t in (flat, tangent) if 0 < t < 1]
    t = np.linspace(-3.4, 3.4, 601 + 20 * n)
    shares = special.expit(np.pi * np.sinh(t))
    weights = np.pi * np.cosh(t) * shares * shares[::-1] * (t[1] - t[0])
    total = 0.0
    for start, stop in itertools.pairwise(sorted({0, *kinks, np.pi / 2})):
        angle = start + (stop - start) * shares
        cos, sin = np.cos(angle), np.sin(angle)
        half = (first * cos**2 + others * sin**2) / 2
        both = sum(_rays(side * b * cos, half, law, n, x, stop_loss) for side in (1, -1))
        total += (stop - start) * (both * sin ** (n - 2)) @ weights
    return total / special.beta(0.5, (n - 1) / 2)


@np.errstate(all="ignore")
def _rays(slope, half, law, n, x, stop_loss):
    """The same for slope·R + half·R², from the stretches of R between its roots."""
    discriminant = slope**2 + 4 * half * x
    q = -(slope + np.copysign(np.sqrt(discriminant), slope)) / 2
    near, far = np.sort(np.nan_to_num([q / half, -x / q], nan=0.0, posinf=np.inf).clip(0), axis=0)
    total = 0.0
    for start, stop in ((0 * slope, near), (near, far), (far, np.inf + 0 * slope)):
        inside = np.where(np.isinf(stop), 2 * start + 1e30, (start + stop) / 2)
        losing = (stop > start) & ((slope + half * inside) * inside > x)

        def moment(order, start=start, stop=stop):
            head = law.radial_head(stop, n, order) - law.radial_head(start, n, order)
            tail = law.radial_tail(start, n, order) - law.radial_tail(stop, n, order)
            return np.where((law.radial_head(stop, n) < 0.5) | ~np.isfinite(tail), head, tail)

        value = moment(0)
        if stop_loss:
            value = slope * moment(1) + np.where(half, half * moment(2), 0) - x * value
        total += np.where(losing, value, 0.0)
    return total


def paired(eigenvalues, law, x):
    """P(L > x) when each of the distinct `eigenvalues` occurs twice and there is no delta.

    Given the precision, L is a sum of exponential variables: partial fractions, in mpmath.
    """
    n = 2 * len(eigenvalues)
    with mp.workdps(30 if law.name == "ged" else 60 + 2 * n):
        scales = [mp.mpf(float(value)) for value in eigenvalues]
        beyond = sum(
            mp.fprod(own / (own - other) for other in scales if other != own)
            * _laplace(law, n, x / own)
            for own in scales
            if (own > 0) == (x >= 0)
        )
        return float(beyond if x >= 0 else 1 - beyond)


def _laplace(law, n, t):
    """E[exp(−t·V)]: the integral of the density with its squared radius raised by 2t."""
    if law.name == "normal":
        return mp.exp(-t)
    if law.name == "student":
        return (1 + 2 * t / law.dof) ** (-mp.mpf(law.dof) / 2)
    shape = mp.mpf(law.shape)
    rate = (mp.gamma((n + 2) / shape) / n / mp.gamma(n / shape)) ** (shape / 2)
    # With z = rate·(r² + 2t)^(shape/2) − start, the weight is e^−z.
    start = rate * (2 * t) ** (shape / 2)
    if start > 2000:
        return 0

    def integrand(z):
        whole = (z + start) ** (2 / shape)
        return (whole - start ** (2 / shape)) ** (n // 2 - 1) * whole / (z + start) * mp.exp(-z)

    marks = [0, *(k * n / shape for k in (0.01, 1, 4)), mp.inf]
    return mp.quad(integrand, marks) * mp.exp(-start) / mp.gamma(n / shape)


def ruben(form, x, terms=2000):
    """P(L > x) for a normal form with positive eigenvalues, as a mixture of χ² tails."""
    weights, shifts = form.eigenvalues / 2, (form.linear / form.eigenvalues) ** 2
    x = x - form.constant + weights @ shifts
    ratios = weights.min() / weights
    k = np.arange(1, terms)[:, None]
    g = ((1 - ratios) ** (k - 1) * (1 - ratios + k * shifts * ratios)).sum(axis=1)
    series = [math.exp(-shifts.sum() / 2) * math.sqrt(ratios.prod())]
    for j in range(1, terms):
        series.append(g[:j] @ series[::-1] / (2 * j))
    return series @ special.chdtrc(form.dimension + 2 * np.arange(terms), x / weights.min())
