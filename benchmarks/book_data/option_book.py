"""Statements and histories as exported, for the option book."""

import datetime
from typing import Any

import numpy as np

from xlrisk.templates.books.option_book.inputs import MAX_DAYS
from xlrisk.templates.books.option_book.moves import MAX_DATES, MAX_UNDERLYINGS
from xlrisk.templates.books.option_book.statement import MAX_ROWS

TODAY = datetime.date(2025, 12, 31)
HEADER = ["Expiry", "Put/Call", "Strike", "Symbol", "Qty", "Mult", "Spot", "IV %", "Rate", "As of"]


def histories(names: list[str], days: int) -> tuple[list[list[Any]], list[list[Any]]]:
    """Dated prices and implied vols, newest first, the vols with their columns reversed."""
    rng = np.random.default_rng(days)
    returns = 0.008 * (rng.normal(size=(days, 1)) + rng.normal(size=(days, len(names))))
    prices = 3000 * np.exp(returns.cumsum(axis=0))
    vols = 0.25 * np.exp((0.005 * rng.normal(size=returns.shape) - returns / 2).cumsum(axis=0))
    dates = np.busday_offset([TODAY], np.arange(1 - days, 1)).astype(str).tolist()

    def table(header: list[str], values: np.ndarray) -> list[list[Any]]:
        rows = [[date, *row] for date, row in zip(dates, values.tolist(), strict=True)]
        return [["Date", *header], *rows[::-1]]

    return table(names, prices.round(2)), table(names[::-1], vols.round(5)[:, ::-1])


def statement(spots: dict[str, float], count: int, size: float) -> list[list[Any]]:
    """Mostly bought calls and sold puts, so that the delta is most of the risk."""
    rng, names = np.random.default_rng(count), list(spots)
    rows: list[list[Any]] = [[*HEADER]]
    for i in range(count):
        name, is_call = names[i % len(names)], i % 3 > 0
        expiry = TODAY + datetime.timedelta(int(rng.integers(150, 500)))
        strike = round(spots[name] * rng.uniform(0.9, 1.1))
        lots = round(size * rng.uniform(1, 2)) * (1 if is_call or i % 4 == 3 else -1)
        terms = [lots, 100, spots[name], round(rng.uniform(22, 30), 1), 0.01, str(TODAY)]
        rows.append([str(expiry), "C" if is_call else "P", strike, name, *terms])
    return rows


def _pasted(names: list[str], days: int, count: int, size: float) -> dict[str, Any]:
    prices, vols = histories(names, days)
    spots = dict(zip(names, prices[1][1:], strict=True))
    return {"statement": statement(spots, count, size), "prices": prices, "vols": vols}


def billions() -> dict[str, Any]:
    names = ["Aoba Motors", "Kiso Bank", "Tone Steel"]
    settings = {"portfolio_name": "Tokyo desk", "currency": "JPY", "paths": 10_000}
    return _pasted(names, 400, 14, 2e6) | settings


def full() -> dict[str, Any]:
    names = [f"Share {k + 1}" for k in range(MAX_UNDERLYINGS)]
    return _pasted(names, MAX_DATES, MAX_ROWS, 50) | {"history_days": MAX_DAYS}
