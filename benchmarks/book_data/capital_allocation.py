"""Other data for capital-allocation.xlsx."""

from typing import Any

import numpy as np

from xlrisk.templates.books.capital_allocation import inputs
from xlrisk.templates.books.capital_allocation.inputs import MAX_LINES, MAX_ROWS, MAX_YEARS


def billions() -> dict[str, Any]:
    """Years of ten lines, one of them a hedge, with the modules of a large group."""
    names = [f"Property and casualty, region {letter}" for letter in "ABCDEFGHI"] + ["Hedge"]
    losses = np.random.default_rng(0).gamma(3, 4e9 * np.arange(1, 11), (600, 10)).round(2)
    losses[:, -1] = 9e10 - 0.2 * losses[:, :-1].sum(axis=1)
    premiums = 1.1 * np.abs(losses.mean(axis=0))
    return {
        "losses": [["Year", *names], *([k, *row] for k, row in enumerate(losses.tolist(), 1))],
        "lines": [[name, None, None, None, p] for name, p in zip(names, premiums, strict=True)],
        "source": "losses",
        "row_kind": inputs.YEARS,
        "confidence": 0.95,
        "currency": "JPY",
        "unit": 1,
        "modules": [["Market", 8.2e11], ["Default", 0.01], ["Life", 4.4e11]],
        "adjustment": -1.5e11,
        "own_funds": 1e12,
    }


def full() -> dict[str, Any]:
    """A listing of events that fills the years, and a model of as many lines."""
    generator = np.random.default_rng(0)
    names = [f"Line {chr(65 + k)}" for k in range(MAX_LINES)]
    years = np.sort(generator.integers(1, MAX_YEARS + 1, MAX_ROWS)).tolist()
    amounts = generator.lognormal(12, 1, (MAX_ROWS, MAX_LINES)).round(2).tolist()
    rows = [[year, *row] for year, row in zip(years, amounts, strict=True)]
    return {
        "losses": [["Year", *names], *rows],
        "row_kind": inputs.EVENTS_BY_YEAR,
        "years_covered": MAX_YEARS,
        "lines": [[name, "lognormal", 5e5, 1.0, 6e5] for name in names],
        "corr": [[0.3] * i for i in range(MAX_LINES)],
    }
