"""Simulated prices for market-risk.xlsx."""

from typing import Any

import numpy as np

from xlrisk.templates.books.market_risk.inputs import MAX_ASSETS, MAX_DAYS


def dated_prices(days: int, names: list[str]) -> list[list[Any]]:
    """A header, then weekdays up to 31 December 2025, with heavy tails and changing volatility."""
    rng = np.random.default_rng(days)
    shocks = rng.normal(size=(days, len(names))) + rng.normal(size=(days, 1))
    vols = 0.007 * np.exp(0.3 * np.sin(np.arange(days) / 70))[:, None]
    closes = 100 * np.exp(np.cumsum(vols * shocks / np.sqrt(rng.chisquare(6, (days, 1)) / 6), 0))
    dates = np.busday_offset(np.datetime64("2025-12-31"), np.arange(1 - days, 1))
    serials = (dates - np.datetime64("1899-12-30")).astype(float)
    return [["Date", *names], *np.column_stack([serials, closes.round(4)]).tolist()]


def billions() -> dict[str, Any]:
    names = [f"Fund {letter}" for letter in "ABCDEFGHI"]
    amounts = [8.2e11, -3.1e11, 4.4e11, 9e10, 2.5e11, -7e10, 1.6e11, 6.3e11]
    header, *rows = dated_prices(620, names)
    return {
        "prices": [header, *rows[::-1]],
        "exposures": [[name, amount] for name, amount in zip(names[:0:-1], amounts, strict=True)],
        "portfolio_name": "Overseas equity funds",
        "currency": "JPY",
        "horizon": 10,
    }


def full() -> dict[str, Any]:
    names = [f"Fund {k + 1}" for k in range(MAX_ASSETS)]
    amounts = np.random.default_rng(0).normal(1e6, 1e6, MAX_ASSETS).round().tolist()
    return {
        "prices": dated_prices(MAX_DAYS + 1, names),
        "exposures": [list(row) for row in zip(names, amounts, strict=True)],
    }
