"""Amounts that are probably a slip but can be meant. A doubt never changes an answer."""

from collections.abc import Iterator

import numpy as np

from xlrisk.cells.checks.double_counts import double_counts
from xlrisk.cells.checks.missing_codes import high_codes, missing_codes
from xlrisk.cells.checks.refusals import (
    MONEY,
    is_headed_per_cent,
    looks_like_prices,
    per_cent_evidence,
)
from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Holds
from xlrisk.cells.layout.observations import Observations
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.quotations import quote_in
from xlrisk.risk.types import Floats

_STALE_DAYS, _STALE_WEEKS = 10, 4
_HUNDREDFOLD = np.log(20)
_WILD = 0.15
_SPLIT = np.log(1.8)
_SAMPLED_ROWS = 100
# Columns of another order of size than their neighbours are probably of another kind.
_OUT_OF_SCALE = 100
# Fields of one quotation are this near each other.
_ONE_SHARE = 0.1

_Doubts = Iterator[tuple[int, str]]


def amount_doubts(table: Observations, holds: Holds) -> _Doubts:
    """Each doubt with its column of values."""
    for i, j, _ in (*missing_codes(table.values, holds), *high_codes(table.values)):
        code = f"{table.values[i, j]:.10g}"
        yield j, f"has {code} at {_at(table, i, j)}, perhaps a code for no value"
    for j in _possible_labels(table, holds):
        yield j, "is read as amounts, but looks like dates or identifiers; if so, leave it out"
    own = {"prices": _price_doubts, "returns": _return_doubts}.get(holds, _money_doubts)
    for j in range(table.values.shape[1]):
        yield from ((j, doubt) for doubt in own(table, j))
    if holds == "prices":
        yield from _quote_doubts(table)
    elif holds == "returns":
        yield from _unit_doubts(table)
    else:
        yield from _sign_doubts(table, holds)
        yield from _misfit_doubts(table)
        yield from double_counts(table)


def _at(table: Observations, i: int, j: int) -> str:
    return table.place(i, j).removeprefix(f"{table.argument}: ")


def _possible_labels(table: Observations, holds: Holds) -> Iterator[int]:
    sample = np.nan_to_num(table.values[:_SAMPLED_ROWS])
    sizes, width = np.abs(sample).mean(axis=0), sample.shape[1]
    # Whole numbers beside decimals, or beside what is headed as the loss, need less evidence.
    apart = (sample % 1 == 0).all(axis=0).sum() == 1
    beside_losses = any(map(vocabulary.heads_losses, table.headings))
    # A simulation's rows have their numbers already, and a large line's total varies little.
    simulated = any(vocabulary.heads_trials(column.heading) for column in table.row_labels)
    for j, heading in enumerate(table.headings):
        numbers = table.values[~np.isnan(table.values[:, j]), j]
        if len(numbers) < 3 or not patterns.are_whole(numbers) or not np.ptp(numbers):
            continue
        if vocabulary.may_head_codes(heading) or vocabulary.names_an_id(heading):
            yield j
        elif width == 1 or vocabulary.heads_losses(heading):
            continue
        elif len(numbers) > 4 and _count_or_date(numbers):
            yield j
        elif holds != "prices" and not simulated:
            coded = patterns.are_codes(numbers) or patterns.are_years(numbers)
            others = (sizes.sum() - sizes[j]) / (width - 1)
            large = np.median(numbers) > _OUT_OF_SCALE * others and numbers.min() > 0
            if (
                patterns.are_alike(numbers)
                or (coded and (apart or len(numbers) > 7))
                or (large and (apart or beside_losses))
            ):
                yield j


def _count_or_date(numbers: Floats) -> bool:
    dated = patterns.are_dates(numbers) or patterns.are_months(numbers)
    counted = patterns.counts(numbers) or (len(numbers) > 7 and patterns.is_count(numbers))
    return counted or (dated and patterns.is_monotone(numbers))


def _quote_doubts(table: Observations) -> _Doubts:
    """Beside a field such as Open or Bid, a price near its neighbour is the same share's."""
    fields = [quote_in(column.heading) for column in table.columns]
    if any(field is not None and not name for name, field in fields) and not table.is_joined:
        left, right = table.values[:, :-1], table.values[:, 1:]
        near = (np.abs(right - left) < _ONE_SHARE * left).all(axis=0)
        for j in np.flatnonzero(near)[:1].tolist():
            yield j + 1, "seems to quote the same asset as its neighbour; select only the close"


def _unit_doubts(table: Observations) -> _Doubts:
    sizes = np.median(np.abs(table.values), axis=0)
    for j, evidence in enumerate(per_cent_evidence(table).tolist()):
        if evidence > 0.5:
            harm = "a covariance from it is 10,000 times too large"
            yield j, f"seems to be in per cent, so {harm}; divide it by 100"
        elif evidence > 0.2 and is_headed_per_cent(table, j):
            read = f"{sizes[j]:.2g} is read as {sizes[j]:.1%}"
            yield j, f"is headed per cent, but {read}; if that is wrong, divide it by 100"
        elif sizes[j] >= MONEY:
            yield j, "is too large for returns, and may be in basis points or in money"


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


def _money_doubts(table: Observations, j: int) -> Iterator[str]:
    amounts = table.values[:, j]
    long = len(amounts) >= patterns.TELLING_ROWS and not patterns.is_monotone(amounts)
    if long and looks_like_prices(table, j) and patterns.is_persistent(amounts):
        yield "seems to hold prices or running totals"


def _sign_doubts(table: Observations, holds: Holds) -> _Doubts:
    values = table.values
    for j, heading in enumerate(table.headings):
        if holds == "pnl":
            if vocabulary.heads_losses(heading):
                yield j, "is headed as losses, but is read as profits; check the sign"
            elif not j and len(values) > 4 and values.min() >= 0 and values.any():
                yield j, "has no negative number, but is read as profits; check the sign"
        # Profits is also the name of a cover.
        elif vocabulary.heads_gains(heading) and (values[:, j].min() < 0 or values.shape[1] == 1):
            yield j, "is headed as profits, but is read as losses; check the sign"
        elif not j and values.max() <= 0 and values.any():
            yield j, "has no positive number, but is read as losses; check the sign"


def _misfit_doubts(table: Observations) -> _Doubts:
    """Duration and Premium are also risks, whose results have both signs or stand among others."""
    values, headings = table.values, table.headings
    among_losses = sum(map(vocabulary.heads_losses, headings)) >= len(headings) / 2
    mean = values.mean()
    for j, heading in enumerate(headings) if len(headings) > 1 else ():
        least, most = values[:, j].min(), values[:, j].max()
        if vocabulary.heads_no_loss(heading, among_losses) and not least < 0 < most:
            yield j, "is added to the others, but by its heading is no loss; if so, leave it out"
        elif least >= 0 and 0 < most <= 1 and mean > _OUT_OF_SCALE * values[:, j].mean():
            yield j, "is added to the others, but may hold rates, probabilities or flags"
