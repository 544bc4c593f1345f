"""Running times of the quadratic portfolio's methods."""


def simulation_seconds(paths: int, factors: int, positions: int) -> float:
    """Drawing the paths, and revaluing `positions` on each."""
    return paths * (4e-8 * factors + 1e-10 * factors**2 + (1e-7 + 2e-10 * factors) * positions)
