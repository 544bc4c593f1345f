"""What the words of a data table mean: headings, row labels and marks for a missing value.

A word is only evidence: `layout.roles` also asks whether the values fit it.
"""

import functools
import re
from collections.abc import Iterator, Sequence

from xlrisk.cells.text.translations import english_word
from xlrisk.cells.text.words import has_word, heading_key, heading_words, label_key, plain_words


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_DATES = _words("date dates datetime timestamp asof datum stichtag fecha")
_YEARS = _words("year years annee jahr")
_TIMES = _words("day days month week quarter period time jour mois semaine trimestre periode")
_TIMES |= _words("tag monat woche quartal") | _DATES | _YEARS
# These are also tickers or lines, so the values must be years.
_SHORT_YEARS = _words("ay uy uwy fy cy py yr yoa exercice origin vintage cohort ano anno jaar")
_YEAR_KINDS = _words(
    "accident acc underwriting uw policy loss claim occurrence event origin report reporting "
    "payment calendar fiscal financial treaty development dev projection sim simulated simulation "
    "model ylt sample catalog catalogue"
)
# The largest number that each part of a date can be.
_DATE_PARTS = (
    dict.fromkeys(("month", "mois", "monat", "mon", "mes"), 12)
    | dict.fromkeys(("quarter", "trimestre", "quartal", "qtr"), 4)
    | dict.fromkeys(("week", "semaine", "woche"), 53)
    | dict.fromkeys(("day", "jour", "tag", "dia", "dayofyear"), 366)
    | {"hour": 24, "minute": 60, "weekday": 7}
)
_TRIALS = _words("scenario scenarios szenario simulation sim trial iteration")
_ROW_NAMES = _words("id name label observation obs nom") | _TRIALS
_POSSIBLE_TRIALS = _words("path run draw sample iter replication realisation realization")
# These also name assets (an "index", the ticker "T"), so the column must count or run like dates.
_POSSIBLE_ROW_NAMES = _POSSIBLE_TRIALS | _words(
    "n i t index idx row sample event claim case state line factor position asset tenor bucket "
    "rownames rank"
)
_ID_WORDS = _words("# id no nr nbr num number numero nummer")
_CODE_WORDS = _words("code ref reference key identifier zip zipcode postcode serial")
_SERIES = _words("ticker tickers symbol sym permno gvkey isin cusip sedol ric secid")
_SERIES_NAMES = _words("name asset stock fund code tscode instrument security")
_SAMPLES = _words("sample sampletype sidx summary perspective")
# What is numbered in a listing. "Claim" alone may as well be the claim's amount.
_NUMBERED = _words(
    "policy pol police contract contrat vertrag vertrags certificate account customer client "
    "member insured location loc record order trade deal treaty dossier event catalog catalogue "
    "invoice ticket obligor"
)
_NUMBERED_OR_AMOUNT = _words("claim clm case risk loss sinistre schaden")
_REMARKS = _words("note notes comment comments remark remarks memo status flag description source")
_CHANCES = _words("p prob proba probability probabilities ep aep oep")
_CHANCES |= _words("weight weights wgt poids gewicht chance likelihood")
_RATES = _words("rate frequency freq lambda eventrate periodweight")
_LOSSES = _words("loss losses claim claims incurred paid sinistre sinistres schaden perte pertes")
_GAINS = _words("pnl pl profit profits gain gains return returns income earnings")
_NO_LOSSES = _words(
    "exposure exposures tiv insured si count counts nb number age deductible limit retention "
    "sd stddev stdev volume quantity qty duration delay lag latitude longitude ratio var "
    "percentile quantile indicator cum cumulative ytd mtd"
)
# With another word, as in "Region A" or "Motor ES", these name a line.
_NO_LOSSES_ALONE = _words("es rank region zone class band")
_TOTALS = _words("total totals totaux grandtotal sum somme summe gesamt")
_WHOLES = _words("incurred gross all aggregate portfolio overall combined ultimate")
_SUMMARIES = _words(
    "mean average avg median min max minimum maximum sd std stdev stddev standarddeviation "
    "variance var tvar count moyenne ecarttype mittelwert"
)
_CAPTIONS = _SUMMARIES | _TOTALS | _LOSSES | _GAINS | _CHANCES
_CAPTIONS |= _words(
    "amount amounts exposure exposures holding holdings position positions value values size "
    "notional delta gamma theta cov covariance corr correlation matrix scale sigma vol vols "
    "volatility drift mu shape rate capital scr risk index asset share stock equity factor line "
    "montant valeur betrag wert stake investment invested nominal mv nav net gross "
    "portfolio price close last column series daily eur usd gbp chf"
)
# What else may be said of a lone variance or move, beside the name of its asset.
_MEASURES = _words(
    "variances covar covariances iv implied day period one log ret move moves shock shocks change "
    "changes chg spot input underlying varianz kovarianz ewma garch 1d σ σ2 px rates npv mtm dv01 "
    "pv01 cs01 rendite rendement"
)
# The words of each set are ways to state one amount, so their columns must not be added.
_VIEWS = (
    _words("gross net ground gu gr brut brutto netto"),
    _words("paid incurred ultimate"),
    _words("actual hypothetical hypo theoretical clean dirty"),
)
_MISSING = re.compile(
    r"[-–—.?]+|[#<]?n[./]?[ad]\.?>?|n[./][cv]\.?|#nv|k\.a\.|s/d|nan|null|none|nil|missing|nodata"
    r"|(bank)?holiday|(#n/a|\$\$er).*"
)


@functools.lru_cache(maxsize=4096)
def _stem(heading: str) -> str:
    """The heading without a word for its number: "policy" of "PolicyNo" and of "ID policy"."""
    key = heading_key(re.sub(" d[eiu] ", " ", heading.replace("°", "o ")))
    for word in sorted(_ID_WORDS | _CODE_WORDS | {"index"}, key=len, reverse=True):
        for stem in (key.removesuffix(word), key.removeprefix(word)):
            if stem != key and english_word(stem) in _NUMBERED_THINGS:
                return english_word(stem)
    return heading_key(heading)


_NUMBERED_THINGS = _NUMBERED | _NUMBERED_OR_AMOUNT | _SAMPLES | _SERIES | _YEARS
_NUMBERED_THINGS |= _TRIALS | _POSSIBLE_TRIALS | {"period", "row", "security"}


def heads_labels(heading: str) -> bool:
    """Whether the heading is just a word for what names or dates a row, as "Scenario" is."""
    return is_unit_of_time(heading) or heading_key(heading) in _ROW_NAMES


def may_head_labels(heading: str) -> bool:
    """Whether a column with this heading holds labels if it looks the part.

    "Line" and "Accident year" may; "Line A" and "10 year" name positions.
    """
    found = heading_words(heading)
    if heads_dates(heading) or heads_ids(heading) or "unnamed" in found:  # as pandas exports it
        return True
    if any(word.isdigit() for word in found):
        return False
    bare = bool(found) and (found[0] in _ROW_NAMES or found[0] in _POSSIBLE_ROW_NAMES)
    return (
        (bare and found[1:] in ((), ("index",))) or heads_time(heading) or ends_as_labels(heading)
    )


def ends_as_labels(heading: str) -> bool:
    """Whether its last word announces labels, as in "Accident year" or "Policy ID"."""
    *first, last = heading_words(heading) or ("",)
    return heads_ids(heading) or (heads_labels(last) and not any(map(str.isdigit, first)))


def heads_time(heading: str) -> bool:
    return not _TIMES.isdisjoint(heading_words(heading)) or heads_dates(heading)


def is_unit_of_time(text: str) -> bool:
    return heading_key(text) in _TIMES


def heads_dates(heading: str) -> bool:
    return any(
        word in ("date", "dates") or word.endswith("datum") for word in heading_words(heading)
    )


def heads_years(heading: str) -> bool:
    """Whether the heading speaks of years, unlike the tenor "10 year"."""
    key = heading_key(heading)
    named = has_word(heading, _YEARS | _SHORT_YEARS) or key.endswith(("year", "yr", "jahr"))
    return named and not any(word.isdigit() for word in heading_words(heading))


def heads_counted_time(heading: str) -> bool:
    """Whether whole numbers under it count time, as under "Period" or "Development year"."""
    key = _stem(heading)
    units = ("year", "yr", "period", "month", "quarter")
    if key in ("devlag", "developmentlag"):
        return True
    return any(key.removesuffix(u) in _YEAR_KINDS | {""} for u in units if key.endswith(u))


def largest_date_part(heading: str) -> int | None:
    """12 for "Month", 24 for "Hour", and so on."""
    return _DATE_PARTS.get(heading_key(heading))


def heads_ids(heading: str) -> bool:
    return not _ID_WORDS.isdisjoint(heading_words(heading)[-1:])


def names_an_id(heading: str) -> bool:
    """Whether it says both what is numbered and that this is its number, as "IDpol" does."""
    found = heading_words(heading)
    return (
        _stem(heading) != heading_key(heading)
        or (len(found) > 1 and found[-1] in ("code", "key"))
        or heading_key(heading) in _SERIES | _TRIALS | {"sidx", "sampletype"}
    )


def may_head_codes(heading: str) -> bool:
    """Whether it is a word such as "Policy", which heads codes more often than amounts."""
    return heading_key(heading) in _NUMBERED or not _CODE_WORDS.isdisjoint(
        heading_words(heading)[-1:]
    )


def may_name_a_line(heading: str) -> bool:
    return heading_key(heading) in _words("event contract trade treaty location order deal member")


def heads_codes_or_amounts(heading: str) -> bool:
    return heading_key(heading) in _NUMBERED_OR_AMOUNT


def heads_trials(heading: str) -> bool:
    return _stem(heading) in _TRIALS or _stem(heading) in _POSSIBLE_TRIALS


def heads_simulated_years(heading: str) -> bool:
    """Whether numbers under it, unless they are calendar years, count simulated ones."""
    kind = "simulated|simulation|sim|event|loss|model|ylt|sample|catalogue|catalog"
    stem = re.sub(f"^({kind})|simulated$", "", _stem(heading))
    return stem in _YEARS or stem in ("period", "periode", "yr", "ano", "anno", "jaar")


def heads_events(heading: str) -> bool:
    return _stem(heading) in ("event", "claim", "clm", "loss", "catalog", "catalogue")


def heads_series(heading: str) -> bool:
    """Whether it heads the names of the series in a long table, as "Ticker" does."""
    return has_word(heading, _SERIES) or heading_key(heading).removesuffix("id") in _SERIES_NAMES


def heads_samples(heading: str) -> bool:
    """Whether it tells apart the runs or summaries of a catastrophe model."""
    return _stem(heading) in _SAMPLES


def heads_remarks(heading: str) -> bool:
    return has_word(heading, _REMARKS)


def heads_currencies(heading: str) -> bool:
    return has_word(heading, _words("currency ccy curr devise wahrung"))


def heads_chances(heading: str) -> bool:
    return has_word(heading, _CHANCES)


def heads_period_weights(heading: str) -> bool:
    return heading_key(heading) in ("periodweight", "yearweight", "weight")


def may_name_a_risk(heading: str) -> bool:
    """Whether a heading that speaks of rates may mean interest or exchange rates."""
    return has_word(heading, _words("rate")) and not has_word(
        heading, _words("annual occurrence event")
    )


def heads_return_periods(heading: str) -> bool:
    return heading_key(heading).removesuffix("years") in ("returnperiod", "rp")


def heads_clock(heading: str) -> bool:
    return has_word(heading, _words("time timestamp unix epoch"))


def heads_development(heading: str) -> bool:
    return has_word(heading, _words("dev development"))


def says_cumulative(heading: str) -> bool:
    return has_word(heading, _words("cum cumul cumulative incur incurred"))


def heads_rates(heading: str) -> bool:
    return has_word(heading, _RATES)


def heads_losses(heading: str) -> bool:
    return has_word(heading, _LOSSES) and not heads_gains(heading)


def heads_gains(heading: str) -> bool:
    return has_word(heading, _GAINS) or bool(re.search(r"\bp ?(?:&|/|n|and) ?l\b", heading, re.I))


def heads_no_loss(heading: str, among_losses: bool) -> bool:
    """Whether it names something that is no loss. Premium is also the name of a risk."""
    premium = among_losses and has_word(heading, _words("premium premiums"))
    return premium or has_word(heading, _NO_LOSSES) or heading_key(heading) in _NO_LOSSES_ALONE


def is_caption(label: str) -> bool:
    """Whether it says what a number is, as "Daily variance" does, and not whose it is."""
    return has_word(label, _CAPTIONS)


def name_in(label: str, named: bool) -> str:
    """The label of a lone number if it is an asset's name, and "" if it may be a mere caption.

    `named` says that it stands where a name would. Anywhere else only a ticker is sure to be one.
    """
    words = re.findall(r"[^\W_]+", label)
    own = [word for word in words if not (label_key(word) in _MEASURES or is_caption(word))]
    tickers = [word for word in own if re.fullmatch("[A-Z0-9]{2,}", word)]
    if named:
        return label if own == words or tickers else ""
    return label if own == words and tickers[:1] == words[:1] else ""


def are_one_name(label: str, other: str) -> bool:
    """DAX may also be called "DAX index". An empty name agrees with any."""
    these, those = (set(map(label_key, re.findall(r"[^\W_]+", text))) for text in (label, other))
    return these <= those or those <= these or label_key(label) == label_key(other)


def names_a_position(heading: str) -> bool:
    """Whether it is a heading that our own results give to a column that is surely an amount."""
    return bool(re.search(r"\bposition [0-9]+\)?$", heading, re.I))


def is_total(label: str) -> bool:
    return heading_key(label) in _TOTALS or "total" in plain_words(label)


def may_be_total(label: str) -> bool:
    return is_total(label) or has_word(label, _WHOLES)


def overlap(names: list[str]) -> bool:
    """Whether some of these classes hold the others' amounts again, as Gross does Net's."""
    whole = not (_TOTALS | {"all"}).isdisjoint(map(heading_key, names))
    return whole or any(True for _ in restatements(names))


def restatements(names: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Pairs such as "Gross loss" and "Net loss", which state one amount in two ways."""
    for views in _VIEWS:
        first: dict[frozenset[str], tuple[int, frozenset[str]]] = {}
        for k, name in enumerate(names):
            words = frozenset(heading_words(name))
            if view := words & views:
                earlier, its_view = first.setdefault(words - views - _CAPTIONS - {"up"}, (k, view))
                if its_view != view:
                    yield earlier, k


def is_summary(label: str) -> bool:
    return heading_key(label) in _TOTALS or heading_key(label) in _SUMMARIES


def is_missing(text: str) -> bool:
    """Such as "n/a", or a data terminal's "#N/A N/A" and "#N/A Invalid Security"."""
    return bool(_MISSING.fullmatch(label_key(text)))
