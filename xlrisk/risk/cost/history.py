"""GARCH fits and backtests."""


def garch_seconds(periods: int, columns: int) -> float:
    return columns * (5e-3 + 4e-6 * periods)


def es_backtest_seconds(draws: int, breaches: float) -> float:
    """`breaches` counts those that are expected and those that happened."""
    return 2e-8 * draws * breaches
