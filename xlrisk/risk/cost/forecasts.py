"""Forecasts of past periods."""


def rolling_seconds(periods: int, window: int, filtered_columns: int) -> float:
    return periods * (3e-5 + 1e-8 * window * (1 + filtered_columns))
