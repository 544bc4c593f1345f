"""Amounts that are probably a slip but can be meant. A doubt never changes an answer."""

from collections.abc import Iterator

import numpy as np

from xlrisk.cells.checks.refusals import looks_like_prices, missing_codes, per_cent_evidence
from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Holds
from xlrisk.cells.layout.observations import Observations
from xlrisk.cells.layout.totals import probed, sums_in
from xlrisk.cells.text import vocabulary
from xlrisk.risk.types import Floats

_STALE_DAYS, _STALE_WEEKS = 10, 4
_HUNDREDFOLD = np.log(20)
_WILD = 0.15
_SPLIT = np.log(1.8)
_HIGH_CODES = (99.99, 999, 999.9, 999.99, 9999, 9999.99, 99999, 999999, 9999999)
_SUMS_OF_MONEY = ("losses", "claims", "pnl")


def amount_doubts(table: Observations, holds: Holds) -> Iterator[tuple[int, str]]:
    """Each doubt with its column of values."""
    for i, j, _ in missing_codes(table.values, holds):
        yield j, f"has {table.values[i, j]:g} at {_at(table, i, j)}, perhaps a code for no value"
    for j, heading in enumerate(table.headings):
        column = table.values[:, j]
        highest = np.fmax.reduce(column)
        if highest in _HIGH_CODES and not (np.abs(column[column < highest]) > highest / 3).any():
            where = _at(table, int((column == highest).argmax()), j)
            yield j, f"has {highest:g} at {where}, perhaps a code for no value"
        if _may_be_labels(column[~np.isnan(column)], table, j, holds):
            yield j, "is read as amounts, but looks like dates or identifiers; if so, leave it out"
        if holds == "prices":
            yield from ((j, doubt) for doubt in _price_doubts(table, j))
        elif holds == "returns":
            yield from ((j, doubt) for doubt in _return_doubts(table, j))
        else:
            yield from ((j, doubt) for doubt in _loss_doubts(table, j, heading, holds))
    if holds == "returns":
        for j in np.flatnonzero(per_cent_evidence(table) > 0.5).tolist():
            yield j, "seems to be in per cent, so a covariance from it is 10,000 times too large"
    if holds in _SUMS_OF_MONEY and not any(map(vocabulary.names_a_position, table.headings)):
        yield from _double_counts(table)


def _at(table: Observations, i: int, j: int) -> str:
    return table.place(i, j).removeprefix(f"{table.argument}: ")


def _may_be_labels(numbers: Floats, table: Observations, j: int, holds: Holds) -> bool:
    if len(numbers) < 3 or not patterns.are_whole(numbers) or not np.ptp(numbers):
        return False
    heading = table.headings[j]
    if vocabulary.may_head_codes(heading) or vocabulary.names_an_id(heading):
        return True
    if len(table.headings) == 1:
        return False
    if holds != "prices" and patterns.are_alike(numbers):
        return True
    if vocabulary.heads_losses(heading):
        return False
    dated = patterns.are_dates(numbers) or patterns.are_months(numbers)
    if patterns.counts(numbers) or (dated and len(numbers) > 4 and patterns.is_monotone(numbers)):
        return len(numbers) > 4
    # Where others have decimals, whole numbers that are long and alike, or rise, are no money.
    others = np.nan_to_num(np.delete(table.values[:100], j, axis=1))
    alone = not any(map(patterns.are_whole, others.T))
    coded = patterns.are_codes(numbers) or patterns.are_years(numbers)
    large = np.median(numbers) > 100 * np.abs(others).mean() and numbers.min() > 0
    return holds != "prices" and ((coded and (alone or len(numbers) > 7)) or (alone and large))


def _price_doubts(table: Observations, j: int) -> Iterator[str]:
    prices = table.values[:, j]
    known = np.flatnonzero(~np.isnan(prices))
    if missing := len(prices) - len(known):
        first = _at(table, int(np.isnan(prices).argmax()), j)
        yield f'lacks {missing:,} of its prices, first at {first}; gaps must be "drop" or "carry"'
    prices = prices[known]
    if len(prices) < 2:
        return
    if prices.min() <= 0:
        many = (prices < 0).mean() > 0.2 and not patterns.is_persistent(prices)
        where = _at(table, int(known[(prices <= 0).argmax()]), j)
        yield (
            "seems to hold returns"
            if many
            else f'is not positive at {where}; kind must be "difference"'
        )
        return
    moves = np.abs(np.diff(np.log(prices)))
    usual = np.quantile(moves, 0.5, method="lower")
    if usual > _WILD and (moves > _WILD).sum() > 2 and not patterns.is_persistent(np.log(prices)):
        yield "jumps from row to row as no price does; leave it out if it is no price"
        return
    for i in np.flatnonzero(moves > min(_HUNDREDFOLD, max(_SPLIT, 20 * usual)))[:1]:
        yield (
            f"jumps from {prices[i]:.6g} to {prices[i + 1]:.6g} at {_at(table, known[i + 1], j)}; "
            "check for a change of unit or a share split"
        )
    if start := _stale_from(moves == 0, table):
        yield f"stays unchanged from {_at(table, known[start - 1], j)}, which hides its risk"


def _return_doubts(table: Observations, j: int) -> Iterator[str]:
    returns = table.values[:, j]
    if looks_like_prices(table, j):
        yield "seems to hold prices or rates, not returns"
    elif vocabulary.heads_losses(table.headings[j]):
        yield "is headed as losses, but is read as gains"
    sizes = np.abs(returns)
    if sizes.max() > max(_SPLIT, 50 * np.median(sizes)) and np.median(sizes) > 0:
        i = int(sizes.argmax())
        yield f"has {returns[i]:.6g} at {_at(table, i, j)}; check for a change of unit or a split"
    if start := _stale_from(returns == 0, table):
        yield f"stays 0 from {_at(table, start - 1, j)}, which hides its risk"


def _stale_from(unchanged: np.ndarray, table: Observations) -> int:
    """One more than the start of the first long run, or 0. Cash never changes, and is no doubt."""
    rows = _STALE_WEEKS if table.days_apart > 5 else _STALE_DAYS
    if len(unchanged) <= rows or unchanged.all():
        return 0
    runs = np.convolve(unchanged, np.ones(rows), "valid") == rows
    return int(runs.argmax()) + 1 if runs.any() else 0


def _loss_doubts(table: Observations, j: int, heading: str, holds: Holds) -> Iterator[str]:
    amounts, several = table.values[:, j], len(table.headings) > 1
    beside_losses = any(map(vocabulary.heads_losses, table.headings))
    if holds == "pnl":
        if vocabulary.heads_losses(heading):
            yield "is headed as losses, but is read as profits; check the sign"
        elif not j and len(amounts) > 4 and table.values.min() >= 0 and table.values.any():
            yield "has no negative number, but is read as profits; check the sign"
    # Profits is also the name of a cover.
    elif vocabulary.heads_gains(heading) and (amounts.min() < 0 or not several):
        yield "is headed as profits, but is read as losses; check the sign"
    elif amounts.max() <= 0 and not j and table.values.max() <= 0 and table.values.any():
        yield "has no positive number, but is read as losses; check the sign"
    if vocabulary.heads_no_loss(heading, beside_losses) and several:
        yield "is added to the other columns, but by its heading is no loss; if so, leave it out"
    elif 0 < amounts.min() <= amounts.max() < 1 and table.values.mean() > 100 * amounts.mean():
        yield "is added to the other columns, but may hold rates or probabilities"
    long = len(amounts) >= patterns.TELLING_ROWS and not patterns.is_monotone(amounts)
    if long and looks_like_prices(table, j) and patterns.is_persistent(amounts):
        yield "seems to hold prices or running totals"


def _double_counts(table: Observations) -> Iterator[tuple[int, str]]:
    """A column that is made of others, with whatever signs, counts them again."""
    probe = probed(table.values)
    height, width = probe.shape
    for j, heading in enumerate(table.headings):
        if width > 1 and vocabulary.is_total(heading):
            yield j, "is headed as a total, but is not the sum of the others, so is added to them"
    twice = "is made of other columns, and is added to them; if it is a total, leave it out"
    if height > 2 and width > 2 and (sums := sums_in(probe)):
        j, parts = sums[0]
        if (np.count_nonzero(probe[:, parts], axis=1) > 1).any():
            yield j, twice
    elif height > 2 * width:
        sizes = np.linalg.norm(probe, axis=0)
        left = np.abs(np.linalg.qr(probe).R.diagonal())
        yield from ((j, twice) for j in np.flatnonzero(left < 1e-6 * sizes)[:1].tolist())
