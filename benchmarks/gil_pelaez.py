"""A quadratic form's tail by a route that shares nothing with the exact method that it checks."""

import itertools
import math
from typing import Any

import numpy as np
from scipy import integrate

from xlrisk.risk.quadratic.forms import DiagonalForm


def gil_pelaez(form: DiagonalForm, law: Any, x: float) -> float:
    """P(L > x) to about 1e-13 from the characteristic function, for five or more full terms."""
    size = math.hypot(*form.linear, *form.eigenvalues)
    b, eigenvalues, x = form.linear / size, form.eigenvalues / size, (x - form.constant) / size
    n = form.dimension
    log_r = (
        np.arange(-2 - 40 / n, 40 / min(law.tail_index(n), 6), 0.1 / math.sqrt(n)) + math.log(n) / 2
    )
    squares = np.exp(2 * log_r)
    peak = (n * log_r + _log_profile(law, n, squares)).max()

    def raised(by: Any) -> Any:
        return np.exp(n * log_r + _log_profile(law, n, squares + by) - peak).sum()

    def integrand(u: float) -> float:
        gains = 1 / (1 - 1j * u * eigenvalues)
        by = u * u * (b * b) @ gains + 2j * u * x
        return (np.exp(np.log(gains).sum() / 2) * raised(by)).imag / u

    mass = raised(0.0)
    pieces = itertools.pairwise([0, *2.0 ** np.arange(12)])
    area = sum(
        integrate.quad(integrand, *piece, epsabs=1e-14 * mass, limit=200, full_output=True)[0]
        for piece in pieces
    )
    return 0.5 + area / mass / np.pi


def _log_profile(law: Any, n: int, squares: Any) -> Any:
    if law.name == "student":
        return -(law.dof + n) / 2 * np.log(1 + squares / law.dof)
    log_ratio = math.lgamma((n + 2) / law.shape) - math.lgamma(n / law.shape)
    return -((math.exp(log_ratio) / n * squares) ** (law.shape / 2))
