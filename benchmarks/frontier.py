"""How the time of a long-only frontier grows with the number of assets."""

from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Figure, best_times, ratio, uncached
from xlrisk import udfs
from xlrisk.risk.types import Floats

_KINDS = ("five-factor", "nearly diagonal", "singular", "singular, many held")


def run() -> Iterator[Figure]:
    for kind in _KINDS:
        jobs = [uncached(_frontier, *_market(kind, assets)) for assets in (2_000, 200)]
        large, small = best_times(*jobs, rounds=2)
        label = f"Long-only frontier of 20 points, 2,000 assets over 200: {kind}"
        yield ratio(label, large, small, at_most=100)


def _frontier(mean: Floats, cov: Floats) -> object:
    return udfs.FRONTIER_TABLE(mean, cov, 0.99, None, None, 20, True)


def _market(kind: str, assets: int) -> tuple[Floats, Floats]:
    """Daily means and covariances. The singular ones are a sample's, of half as many days."""
    rng = np.random.default_rng(0)
    mean, own = rng.normal(4e-4, 3e-4, assets), rng.uniform(0.01, 0.03, assets)
    loadings = 0.004 * rng.standard_normal((assets, 5)) + [0.01, 0, 0, 0, 0]
    if kind in ("nearly diagonal", "singular, many held"):
        loadings *= 0.02
    if kind.startswith("singular"):
        days = assets // 2
        returns = rng.standard_normal((days, 5)) @ loadings.T
        return mean, np.cov(returns + own * rng.standard_normal((days, assets)), rowvar=False)
    return mean, loadings @ loadings.T + np.diag(own**2)
