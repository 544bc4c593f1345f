"""What the words in a sheet mean: labels, headings and marks for a missing value."""

import re
import unicodedata

_TIME_HEADINGS = frozenset(
    "date dates day days year years month week quarter period time timestamp datetime asof "
    "jour annee mois semaine trimestre periode datum tag jahr monat woche quartal stichtag "
    "fecha".split()
)
_ID_HEADINGS = frozenset(
    "scenario scenarios szenario id name label simulation sim trial iteration observation obs "
    "nom".split()
)
# These also name assets (an "index", the ticker "T"), so the column must look the part too.
_POSSIBLE_ID_HEADINGS = frozenset(
    "n i t index idx row path run draw sample event claim case state line factor position asset "
    "tenor bucket".split()
)
_ID_ENDINGS = frozenset("# id no nr num number numero nummer".split())
_TOTALS = frozenset("total totals totaux grandtotal sum somme summe gesamt".split())
_SUMMARIES = frozenset(
    "mean average avg median min max minimum maximum sd std stdev stddev standarddeviation "
    "variance var tvar count moyenne ecarttype mittelwert".split()
)
_MISSING = frozenset("na n/a n.a. nan null none nil nd n.d. missing - -- – — . .. ?".split())


def label_key(label: str) -> str:
    """Labels match whatever their case and spaces."""
    return "".join(unicodedata.normalize("NFKC", label).casefold().split())


def plain_words(text: str) -> list[str]:
    """The words of a text, in lower case and without accents."""
    unaccented = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z]+|[0-9]+|#", unaccented.lower())


def heads_labels(heading: str) -> bool:
    """Whether a column with this heading holds labels, whatever is in it."""
    return "".join(plain_words(heading)) in _TIME_HEADINGS | _ID_HEADINGS


def may_head_labels(heading: str) -> bool:
    """Whether a column with this heading holds labels if it looks the part.

    "Line" and "Accident year" may; "Line A" and "10 year" name positions.
    """
    found = _heading_words(heading)
    if heads_dates(heading) or heads_ids(heading) or "unnamed" in found:  # as pandas exports it
        return True
    if any(word.isdigit() for word in found):
        return False
    bare = bool(found) and found[0] in _ID_HEADINGS | _POSSIBLE_ID_HEADINGS
    return (bare and found[1:] in ([], ["index"])) or heads_time(heading) or ends_as_labels(heading)


def heads_time(heading: str) -> bool:
    return not _TIME_HEADINGS.isdisjoint(_heading_words(heading)) or heads_dates(heading)


def heads_dates(heading: str) -> bool:
    found = _heading_words(heading)
    return any(word in ("date", "dates") or word.endswith("datum") for word in found)


def heads_ids(heading: str) -> bool:
    return not _ID_ENDINGS.isdisjoint(_heading_words(heading)[-1:])


def ends_as_labels(heading: str) -> bool:
    """Whether its last word announces labels, as in "Accident year" or "Policy ID"."""
    return heads_ids(heading) or heads_labels("".join(_heading_words(heading)[-1:]))


def _heading_words(heading: str) -> list[str]:
    """Its words, those of "TradeDate" included."""
    return plain_words(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading))


def is_total(label: str) -> bool:
    words = plain_words(label)
    return "".join(words) in _TOTALS or "total" in words


def is_summary(label: str) -> bool:
    return "".join(plain_words(label)) in _TOTALS | _SUMMARIES


def is_missing(text: str) -> bool:
    return label_key(text) in _MISSING
