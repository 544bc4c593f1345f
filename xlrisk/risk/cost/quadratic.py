"""Running times of the quadratic portfolio's methods."""

from collections.abc import Sequence

from xlrisk.risk.laws import GED, Law

TAILS_PER_QUANTILE = 6
_USUAL_LINES = 2**16


def diagonalisation_seconds(components: int, factors: int) -> float:
    return components * factors**3 * 4e-10


def inversion_seconds(tails: int, laws: Sequence[Law], factors: int) -> float:
    """Exact tail probabilities under a mixture of `laws`."""
    return tails * (2e-4 + 1e-6 * factors) * sum(20 if isinstance(law, GED) else 1 for law in laws)


def spherical_seconds(figures: int, components: int, factors: int) -> float:
    return figures * _USUAL_LINES * _line_seconds(components, factors)


def line_budget(components: int, factors: int) -> tuple[float, float]:
    """How many lines of the spherical-radial rule are quick, and the most for one figure."""
    each = _line_seconds(components, factors)
    return 1.2 / each, 40 / each


def simulation_seconds(paths: int, factors: int, positions: int) -> float:
    """Drawing the paths, and revaluing `positions` on each."""
    return paths * (4e-8 * factors + 1e-10 * factors**2 + (1e-7 + 2e-10 * factors) * positions)


def _line_seconds(components: int, factors: int) -> float:
    return components * (6e-6 + 6e-8 * factors)
