"""What the words of an option book mean: its headings, and its cells' types and sides."""

import enum
import functools
import re
from typing import NamedTuple

from xlrisk.cells.text.units import says_per_cent
from xlrisk.cells.text.vocabulary import is_missing
from xlrisk.cells.text.words import label_key, plain_words

DAYS_PER_YEAR = 365

# The option's own price goes under these too, so any other heading of a spot comes first.
_OWN_PRICES = "price cours kurs last lastprice mark markprice marketprice currentprice close "
_OWN_PRICES += "closeprice closingprice pxlast"
_CONTRACTS = "contracts contract lots contrats kontrakte"
# Best first. A heading may be listed for several terms, and the cells under it then decide.
_HEADINGS = {
    "underlying": "underlying underlier underlyingsymbol underlyingticker undsymbol ticker symbol "
    "asset stock share sousjacent basiswert root rootsymbol underlyingasset underlyingname",
    "type": "type optiontype callput putcall cp kind instrumenttype instrument typ pc right "
    "optionright callorput putorcall opttype contracttype side assetclass "
    "assetcategory assettype sectype securitytype producttype",
    "side": "side direction buysell longshort bs ls buyorsell longorshort action sens "
    "quantitydirection tradeside orderside positionside positiontype position tradetype "
    "transactiontype boughtsold achatvente kaufverkauf way dir",
    "quantity": "quantity qty units quantite anzahl menge netquantity netqty qtyquantity shares "
    f"{_CONTRACTS} position pos netposition netpos positionsize holding size stuck",
    "multiplier": "multiplier pointvalue bigpointvalue valueperpoint quotite tailleducontrat "
    "kontraktgroe kontraktgrosse kontraktgroesse bezugsverhaltnis",
    "spot": f"spot spotprice underlyingprice stockprice shareprice s s0 {_OWN_PRICES}",
    "strike": "strike strikeprice exerciseprice k prixdexercice basispreis strikepx strk",
    "expiry": "expiry timetoexpiry maturity timetomaturity toexpiry tomaturity expiration term t "
    "echeance maturite laufzeit timetoexpiration toexpiration toexp tenor tte ttm restlaufzeit dte "
    "dtm left remaining expirydate expirationdate expdate exp expmat expires maturitydate "
    "lasttradedate lasttradingday lasttradedateorcontractmonth verfall verfallsdatum falligkeit",
    "valuation date": "asof asofdate asat valuationdate valuation valdate reportdate pricingdate "
    "positiondate businessdate quotedate cob cobdate today stichtag bewertungsdatum "
    "datedevalorisation evaldate evaluationdate snapshotdate date datum",
    "vol": "vol volatility impliedvol impliedvolatility iv sigma volatilite volatilitat implvol "
    "impvol ivol implvolatility impvolatility markiv midiv volimplicite implizitevolatilitat",
    "rate": "rate interestrate riskfreerate riskfree interest rf r taux zins intrate rfr zinssatz",
    "dividend": "dividend dividends dividendyield divyield dividendrate div yield q dividende "
    "divyld dvdyld",
    "name": "name label position id trade tradeid nom",
    "currency": "currency ccy currencyprimary devise wahrung",
    "style": "style exercisestyle exercisetype exercise optionstyle",
    "detail": "levelofdetail",
}
_RANKS = {term: {key: i for i, key in enumerate(keys.split())} for term, keys in _HEADINGS.items()}
# Under "Expiry month" or "Expiry day" stands part of a date, so only the plurals are units.
_UNITS = (
    dict.fromkeys("year years yr yrs y ans jahre".split(), 1.0)
    | dict.fromkeys(["months"], 1 / 12)
    | dict.fromkeys(["weeks"], 7 / DAYS_PER_YEAR)
    | dict.fromkeys("days d jours tage dte dtm".split(), 1 / DAYS_PER_YEAR)
)
_FILLERS = frozenset(
    "in annual annualised annualized pa continuous pct percent bp bps usd eur gbp chf eod "
    "1545 indicator ind flag code".split()
)
_UNDERLYING_PRICE = re.compile(
    r"(active)?(underlying|underlier|underl|undl|und|ul|stock|share|spot)"
    r"(last|mark|close|closing|mid|spot|current)?(price|prc|px|last|mark|close|mid|spot|level)"
    r"|(price|last)(of)?(the)?underlying|coursdusousjacent|basiswertkurs|kursbasiswert"
)
_CONTRACT = "(contract|contr|cont|cntr|ctr|lot|option|opt)"
_MULTIPLIER = re.compile(
    rf"({_CONTRACT}|price|size|quantity|qty)?(mul|multi?|multi?p[a-z]*|mlt[a-z]{{0,3}})(x|factor)?"
    rf"(shares|units)?|(?!opt){_CONTRACT}(size|sz|units?)(shares|units)?"
    rf"|((shares|shs|units|size)(per|a)?|per){_CONTRACT}"
)
_COUNT = re.compile(
    rf"(#|n|no|nb|num|number|qty|quantity|position|size|net|open)(of)?(?P<what>shares|"
    rf"{_CONTRACTS.replace(' ', '|')})|(?P<first>contracts?|lots?)(held|qty|quantity|count)"
)
# Columns that follow from the terms, or say nothing of the risk.
_HARMLESS = frozenset(
    "value val mv mtm npv pv pnl pl upl profit gain loss unrealized unrealised realized realised "
    "cost basis proceeds commission commissions comm fee fees premium prem bid ask mid mark last "
    "price px close open high low chg chng change delta gamma theta vega rho vanna volga beta id "
    "conid cusip isin sedol ref account acct no row line # date time volume oi margin bp liq nav "
    "intrinsic extrinsic moneyness breakeven rank hv historical hist note notes comment "
    "comments remark remarks".split()
)
_SIZING = frozenset(
    "factor ratio fx point size strike barrier forward qty quantity contracts units lots mult "
    "multiplier".split()
)


class Type(enum.IntEnum):
    """What a cell says of a position. A put's and a call's are their sides."""

    PUT = -1
    STOCK = 0
    CALL = 1
    OPTION = 2
    OTHER = 3
    UNKNOWN = 4
    BLANK = 5


_TYPES = {
    word: kind
    for kind, words in {
        Type.CALL: "call calls c ce calloption calloptions europeancall optioncall kaufoption",
        Type.PUT: "put puts p pe putoption putoptions europeanput optionput verkaufsoption",
        Type.STOCK: "stock stocks s share shares equity equities action aktie stk eq etf adr "
        "commonstock underlying",
        Type.OPTION: "opt option options equityoption equityoptions indexoption stockoption "
        "equityandindexoptions optstk optidx",
        Type.OTHER: "fut future futures fop futureoption futuresoption optionsonfutures forward "
        "swap bond barrier digital binary asian",
    }.items()
    for word in words.split()
}
_SIDES = dict.fromkeys("buy long b l bot bought bto btc achat kauf 1 +1".split(), 1)
_SIDES |= dict.fromkeys(
    "sell short s sld sold sto stc ss write written vente verkauf -1".split(), -1
)
_OPTION_SYMBOL = re.compile(r"[-. ]?([A-Z][A-Z.]{0,5}) *\d{6}[CP][\d.]+")
_NOT_VALUATION = re.compile(r"expir|matur|print|generat|creat|trade|settle|since|from", re.I)
_VALUATION = re.compile(r"\b(as ?of|as at|valuation|valued|stichtag)", re.I)
_REPORT = re.compile(r"\b(report|position|statement|today|date\W*$)", re.I)


class Heading(NamedTuple):
    """`unit` is the years in the unit of time that it names, and `scale` 0.01 for per cent."""

    key: str
    unit: float | None
    scale: float

    def rank(self, term: str) -> int | None:
        """Its place among the term's headings, or None if it is not one."""
        if term == "expiry" and self.unit and not self.key:
            return len(_RANKS[term])
        # A vol for a day is no annual one.
        return _RANKS[term].get(self.key) if term == "expiry" or self.unit in (None, 1) else None

    @property
    def terms(self) -> list[str]:
        return [term for term in _HEADINGS if self.rank(term) is not None]

    @property
    def counts_contracts(self) -> bool:
        return self.key in _CONTRACTS.split()

    @property
    def is_own_price(self) -> bool:
        return self.key in _OWN_PRICES.split()

    @property
    def may_be_spot(self) -> bool:
        return self.key in ("price", "cours", "kurs")

    @property
    def is_market_value(self) -> bool:
        return self.key in "value marketvalue mktvalue mktval positionvalue currentvalue mv".split()


@functools.lru_cache(maxsize=1024)
def read_heading(text: str) -> Heading:
    words = plain_words(
        re.sub(r"(?i)\bp\. ?a\b", "", _split_camel(text)).replace("per cent", "pct")
    )
    whole = "".join(words)
    scale = 0.01 if says_per_cent(" ".join(words)) or "%" in label_key(text) else 1.0
    scale = 1e-4 if {"bp", "bps"} & set(words) else scale
    if any(whole in ranks for ranks in _RANKS.values()):
        return Heading(whole, _UNITS.get(whole), scale)
    unit = next((_UNITS[word] for word in words if word in _UNITS), None)
    if unit == 1 / DAYS_PER_YEAR and {"trading", "business", "working"} & set(words):
        unit = 1 / 252
    skipped = _FILLERS | {"calendar", "trading", "business", "working"} if unit else _FILLERS
    key = "".join(word for word in words if word not in skipped and word not in _UNITS)
    if count := _COUNT.fullmatch(key):
        key = count["what"] or count["first"]
    elif _UNDERLYING_PRICE.fullmatch(key) and key not in _RANKS["spot"]:
        key = "s0"
    elif _MULTIPLIER.fullmatch(key):
        key = "multiplier"
    return Heading(key, unit, scale)


def is_harmless(heading: str) -> bool:
    """Whether a column's numbers follow from the terms, as a market value or a delta does."""
    words = plain_words(_split_camel(re.sub(r"(?i)\bp ?[/&] ?l\b|pnl", " pnl ", heading)))
    return not _HARMLESS.isdisjoint(words) and _SIZING.isdisjoint(words)


def type_in(text: str) -> Type:
    """Also that of "Short put"."""
    words = plain_words(text)
    if not text or text == "0" or is_missing(text):
        return Type.BLANK
    rest = words[1:] if len(words) > 1 and side_in(words[0]) else words
    return _TYPES.get("".join(rest), Type.UNKNOWN)


def side_in(text: str) -> int:
    """1 for a word for buying, -1 for selling, else 0. "Sell to open" and "Short put" count."""
    words = plain_words(text)
    if len(words) > 1 and len(words[0]) > 2:
        rest = "".join(words[1:])
        if rest in _TYPES or rest in ("toopen", "toclose", "tocover", "short", "sell", "sale"):
            return _SIDES.get(words[0], 0)
    return _SIDES.get(label_key(text), 0)


def underlying_in(symbol: str) -> str:
    """The root of a listed option's symbol, such as "SPY   261218C00600000"; else the symbol."""
    listed = _OPTION_SYMBOL.fullmatch(symbol)
    return listed[1] if listed else symbol


def valuation_clue(text: str) -> int:
    """How strongly the words before a title's date make it the valuation date, from -1 to 2."""
    if _VALUATION.search(text):
        return 2
    return -1 if _NOT_VALUATION.search(text) else int(bool(_REPORT.search(text)))


def _split_camel(text: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", text)
