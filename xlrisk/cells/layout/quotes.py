"""Prices as data vendors lay them out: several fields a share, and names in upper header rows."""

import numpy as np

from xlrisk.cells.layout import patterns
from xlrisk.cells.layout.columns import Column, Role, with_role
from xlrisk.cells.text.quotations import Quote, quote_in
from xlrisk.cells.text.vocabulary import heads_labels

# A field must fit the close in this share of the rows: vendors' files have their slips.
_MOST = 0.8


def keep_closing_prices(columns: list[Column]) -> None:
    """Of each share's open, high, low, close and volume, only the best price stays an amount."""
    shares: dict[tuple[str, ...], list[tuple[Quote, Column]]] = {}
    amounts = with_role(columns, Role.AMOUNT)
    for column in amounts:
        name, field = _name_and_field(column)
        if field is not None:
            shares.setdefault(name, []).append((field, column))
    for name, fields in shares.items():
        prices = sorted((pair for pair in fields if pair[0] <= Quote.PRICE), key=lambda p: p[0])
        for field, column in fields:
            if prices and field > prices[0][0] and _fits(field, column, prices):
                column.role, column.fault = Role.REMARK, ""
                prices[0][1].heading = name[-1] if name else prices[0][1].heading
            elif field == Quote.VOLUME and len(amounts) > len(fields) and _is_no_price(column):
                column.role = Role.REMARK
    # Beside a full quotation stands whatever else the vendor knows of that day.
    quoted = [
        column for fields in shares.values() for field, column in fields if field <= Quote.PRICE
    ]
    spanned = {field for fields in shares.values() for field, c in fields if c.role == Role.REMARK}
    for column in amounts if spanned >= {Quote.HIGH, Quote.LOW} else ():
        if column not in quoted and _is_no_price(column):
            column.role, column.fault = Role.REMARK, ""


def name_from_upper_rows(amounts: list[Column]) -> None:
    """Where the header's own row repeats itself, as "Close" does, another row has the names."""
    if len({column.heading for column in amounts}) == len(amounts):
        return
    for names in reversed(list(zip(*(column.captions for column in amounts), strict=False))):
        if all(names) and len(set(names)) == len(names):
            for column, name in zip(amounts, names, strict=True):
                column.heading = name
            return


def _name_and_field(column: Column) -> tuple[tuple[str, ...], Quote | None]:
    """A title is among the names too, which is harmless: it is the same for every column."""
    texts = [text for text in column.captions if text and not heads_labels(text)]
    found = [(k, *quote_in(text)) for k, text in enumerate(texts)]
    # A title may well say "Prices", and the ticker LOW may stand above or under "Close".
    ranked = [
        (field == Quote.PRICE, bool(name), texts[k].isupper(), -k, name, field)
        for k, name, field in found
        if field is not None
    ]
    if not ranked:
        return (), None
    *_, at, name, field = min(ranked)
    texts[-at] = name
    return tuple(filter(None, texts)), field


@np.errstate(all="ignore")
def _fits(field: Quote, column: Column, prices: list[tuple[Quote, Column]]) -> bool:
    """LOW and OPEN are also tickers, so the values must be the same share's."""
    if field >= Quote.VOLUME or not len(column.numbers):
        shares = field == Quote.VOLUME and patterns.are_whole(column.numbers)
        return shares or _is_no_price(column) or not column.numbers.min() > 0
    if (field, prices[0][0]) == (Quote.CLOSE, Quote.ADJUSTED):
        return True
    if field <= Quote.PRICE:
        gaps = np.diff(np.log(np.abs(column.values / prices[0][1].values)))
        return _mostly(np.abs(gaps) < 0.01, gaps)
    ratios = [column.values / price.values for _, price in prices]
    low, high = {Quote.HIGH: (0.999, 2), Quote.LOW: (0.5, 1.001)}.get(field, (0.8, 1.25))
    return any(_mostly((low <= ratio) & (ratio <= high), ratio) for ratio in ratios)


def _mostly(fits: np.ndarray, evidence: np.ndarray) -> bool:
    return bool(fits.sum() >= _MOST * np.isfinite(evidence).sum())


def _is_no_price(column: Column) -> bool:
    """Turnover jumps from day to day as no price does. Some vendors leave it 0, or write 1.2M."""
    traded = column.numbers[column.numbers > 0]
    return len(traded) < 3 or not patterns.moves_like_a_price(traded)
