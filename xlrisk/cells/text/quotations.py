"""What data vendors call the fields of a day's quotation."""

import enum
import re

from xlrisk.cells.text.words import heading_key


class Quote(enum.IntEnum):
    """The fields of a day's quotation. Of the prices, the first that is there is the one read."""

    ADJUSTED = 0
    CLOSE = 1
    PRICE = 2
    OPEN = 3
    HIGH = 4
    LOW = 5
    VOLUME = 6
    CHANGE = 7


_QUOTES = {
    spelling: field
    for field, spellings in {
        Quote.ADJUSTED: "adjclose adjusted adjustedclose closeadj closeadjusted adjprice "
        "adjustedprice adjcloseprice adjustedcloseprice adjustedclosingprice",
        Quote.CLOSE: "close closing closeprice closingprice closelast last lastprice pxlast ltp "
        "settle settlement settlementprice prccd trdprc1",
        Quote.PRICE: "price prices px prc nav mid midprice pxmid",
        Quote.OPEN: "open opening openprice openingprice pxopen adjopen prevclose preclose "
        "previousclose vwap bid ask pxbid pxask openprc prcod",
        Quote.HIGH: "high highprice highestprice dayhigh pxhigh adjhigh max askhi prchd high1",
        Quote.LOW: "low lowprice lowestprice daylow pxlow adjlow min bidlo prcld low1",
        Quote.VOLUME: "volume vol pxvolume adjvolume turnover sharestraded trades openint "
        "openinterest marketcap sharesoutstanding shrout cshtrd",
        Quote.CHANGE: "change chg pctchg pctchange variation dividend dividends exdividend "
        "dividendamount stocksplits splits splitratio splitcoefficient capitalgains ret return",
    }.items()
    for spelling in spellings.split()
}
# As in "4. close" and "Close (USD)".
_AROUND_QUOTE = re.compile(r"^[0-9]+\. | ?\((?:USD|EUR|GB[PpX]|CHF|JPY|[CA][AU]D|\W+|shares)\)$")


def quote_in(heading: str) -> tuple[str, Quote | None]:
    """The name and the field in a heading such as "Close", "AAA.Open" or "Volume_AAA"."""
    for key in (heading_key(heading), heading_key(_AROUND_QUOTE.sub("", heading))):
        if key in _QUOTES:
            return "", _QUOTES[key]
    cuts = [match.span() for match in re.finditer(r"[ ._:|/-]+", heading)]
    for start, end in cuts:
        if (field := _QUOTES.get(heading_key(heading[end:]))) is not None:
            return heading[:start], field
    for start, end in reversed(cuts):
        if (field := _QUOTES.get(heading_key(heading[:start]))) is not None:
            return heading[end:], field
    return heading, None


def heads_prices(heading: str) -> bool:
    field = quote_in(heading)[1]
    return field is not None and field <= Quote.PRICE
