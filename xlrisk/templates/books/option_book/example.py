"""The invented statement and implied vols that the book is shipped with."""

from typing import Any

import numpy as np

from xlrisk.templates import sources
from xlrisk.templates.kit import Content

DATE = "2025-12-31"
INVENTED = "Invented"

_HEADER = "Name|Underlying|Type|Side|Contracts|Multiplier|Underlying price|Account|Strike|Expiry"
_MONTHS = {"Feb": "2026-02-20", "Mar": "2026-03-20", "Jun": "2026-06-19"}
# Underlying, type, side, contracts, multiplier, then an option's strike, month and vol in per cent.
_POSITIONS: tuple[tuple[Any, ...], ...] = (
    ("DAX", "Put", "Sell", 180, 5, 5300, "Mar", 27.0),
    ("DAX", "Call", "Sell", 40, 5, 5700, "Mar", 23.5),
    ("DAX", "Call", "Buy", 80, 5, 6200, "Mar", 22.0),
    ("SMI", "Stock", "Buy", 450, 1),
    ("SMI", "Call", "Sell", 25, 10, 7900, "Feb", 20.5),
    ("CAC", "Put", "Buy", 30, 10, 3900, "Jun", 24.0),
    ("CAC", "Call", "Buy", 20, 10, 4100, "Jun", 22.5),
    ("FTSE", "Put", "Sell", 70, 10, 5350, "Feb", 20.0),
    ("FTSE", "Put", "Buy", 30, 10, 5000, "Feb", 23.0),
)
_RATE = 3.5
_LAST_VOLS = (24.0, 21.0, 23.0, 19.0)
_VOL_DAYS = 1000


def statement() -> list[list[Content]]:
    (_, *names), *_, (_, *closes) = sources.index_prices()
    spots = dict(zip(names, closes, strict=True))
    rows: list[list[Content]] = [
        [f"{INVENTED} statement"],
        ["As of", DATE],
        [*_HEADER.split("|"), "Implied vol %", "Rate %"],
    ]
    for underlying, kind, side, contracts, multiplier, *option in _POSITIONS:
        held = [underlying, kind, side, contracts, multiplier, spots[underlying], "Example"]
        if not option:
            rows.append([f"{underlying} tracker", *held])
            continue
        strike, month, vol = option
        name = f"{underlying} {month} {strike} {kind.lower()}"
        rows.append([name, *held, strike, sources.serial(_MONTHS[month]), vol, _RATE])
    return rows


def implied_vols() -> list[list[Content]]:
    """Vols in per cent that rise on a fall or a large move of the price, and then drift back."""
    header, *rows = sources.index_prices()
    prices = np.array(rows, dtype=float)[-_VOL_DAYS - 1 :]
    returns = np.diff(np.log(prices[:, 1:]), axis=0)
    pushes = np.abs(returns) - 2 * returns
    logs = np.zeros_like(prices[:, 1:])
    for day, push in enumerate(pushes - pushes.mean(axis=0)):
        logs[day + 1] = 0.97 * logs[day] + push
    vols = (_LAST_VOLS * np.exp(logs - logs[-1])).round(2)
    return [[f"{INVENTED} vols"], header, *np.column_stack([prices[:, 0], vols]).tolist()]
