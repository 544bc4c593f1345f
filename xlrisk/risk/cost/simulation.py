"""Running times of simulation, and of fitting the tail of its results."""

_SECONDS_PER_QUANTILE = {"student": 1e-6, "gamma": 3e-6, "pert": 3e-6}


def quantile_seconds(marginal: str) -> float:
    return _SECONDS_PER_QUANTILE.get(marginal, 1e-7)


def tail_fit_seconds(thresholds: int, losses: int) -> float:
    return thresholds * (5e-3 + 2e-6 * losses)
