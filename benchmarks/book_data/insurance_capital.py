"""Other claims and lines for insurance-capital.xlsx."""

from typing import Any

import numpy as np

from xlrisk.templates.books.insurance_capital.lines import LINES
from xlrisk.templates.books.insurance_capital.listing import COLUMNS, ROWS
from xlrisk.templates.sources import serial

# The first line's frequency, severity, threshold, deductible and limit come from the fit.
FITTED: list[Any] = [None] * 5


def claims(count: int, years: int, scale: float, seed: int = 1) -> list[list[Any]]:
    """A listing of lognormal claims over the years that end with 2024, in no order."""
    draws = np.random.default_rng(seed)
    days = draws.integers(serial(f"{2025 - years}-01-01"), serial("2025-01-01"), count).tolist()
    amounts = (scale * draws.lognormal(0, 1.3, count)).tolist()
    rows = (
        [f"C-{7 * i + 1001}", day, ("Open", "Closed")[i % 3 > 0], amount]
        for i, (day, amount) in enumerate(zip(days, amounts, strict=True))
    )
    return [["Claim no", "Loss date", "Status", "Incurred"], *rows]


def billions() -> dict[str, Any]:
    _ = None
    return {
        "claims": claims(400, 8, 4e9),
        "date_heading": "Loss date",
        "amount_heading": "Incurred",
        "threshold": 2e9,
        "policy_limit": 2e11,
        "portfolio_name": "Industrial risks, Japan",
        "report_date": serial("2024-12-31"),
        "currency": "JPY",
        "unit": 1,
        "measure": "ES",
        "confidence": 0.99,
        "shock": 0.1,
        "lines": [
            ["Industrial property", *FITTED, 2e10, 8e10, _, _, 0.25],
            ["Typhoon", "poisson(1.5)", "pareto(2.2, 9e10)", _, _, 2e12, 1e11, 9e11, 0.9, 9e10],
            [],
            ["Marine", "negbin(40, 90)", "weibull(mean=3e9, cv=2)", _, 1e8],
        ],
    }


def full() -> dict[str, Any]:
    _ = None
    header, *rows = claims(ROWS, 25, 5e4)
    spare = range(COLUMNS - len(header))
    others: list[list[Any]] = [
        [f"Line {i}", f"poisson({10 * i})", f"lognormal(mean={4e5 / i}, cv=3)", _, _, 2e7]
        for i in range(2, LINES + 1)
    ]
    return {
        "claims": [
            [*header, *(f"Note {j + 1}" for j in spare)],
            *([*row, *(f"text {j}" for j in spare)] for row in rows),
        ],
        "date_heading": "Loss date",
        "amount_heading": "Incurred",
        "threshold": 0,
        "policy_limit": None,
        "lines": [[*line, 1e6, 9e6, _, _, 0.3] for line in (["Property", *FITTED], *others)],
    }
