"""What the headings of a table of lines of business mean."""

import difflib
import re

from xlrisk.cells.text.words import plain_words

# Best first: of two columns that could name the lines, the earlier heading here is taken.
_HEADINGS = {
    "line": "line lineofbusiness lob linename name class classofbusiness cob businessline lines "
    "segment branch branche sparte portfolio product peril risk unit label id",
    "frequency": "frequency freq claimfrequency claimcount claimcounts count counts numberofclaims "
    "claimnumber claimnumbers claimsayear claimsperyear frequence schadenzahl",
    "severity": "severity sev claimseverity claimsize claimsizes size losssize claimamount "
    "severite schadenhohe",
    "threshold": "threshold reportingthreshold largelossthreshold truncation truncationpoint seuil",
    "deductible": "deductible deductable ded policydeductible policyexcess excess selbstbehalt",
    "limit": "limit policylimit suminsured limite plafond",
    "retention": "retention attachment attachmentpoint priority priorite prioritat xs xlretention "
    "reinsuranceretention riretention treatyretention excesspoint",
    "cover": "cover xlcover reinsurancecover ricover treatycover xllimit reinsurancelimit rilimit "
    "treatylimit layerlimit layerwidth portee haftung",
    "share": "share placed placement cededshare shareceded cession quotashare reinsuranceshare "
    "rishare reinsurershare reinsurersshare treatyshare",
}
TERMS = tuple(_HEADINGS)
_MEANINGS = {
    heading: (term, rank)
    for term, headings in _HEADINGS.items()
    for rank, heading in enumerate(headings.split())
}
_FILLER = re.compile(
    r"\b((per|each|any one) (claim|risk|loss)|distribution|model|optional|eur|usd|gbp|chf|dkk|cad"
    r"|aud|sek|nok|jpy|in)\b"
)
# These say nothing about what a claim costs.
_REMARKS = frozenset(
    "note notes comment comments remark remarks description source sources owner reviewer "
    "status check currency ccy country region entity reinsurer broker underwriter premium premiums "
    "gwp nwp gep date code ref reference no nr number #".split()
)
# With one of these, even a remark's heading may be a term of the cover.
_TERM_WORDS = frozenset(
    "aggregate agg annual aad aal reinstatement reinstatements franchise coinsurance corridor "
    "inflation trend index indexation correlation shock claims include included exclude excluded "
    "active enabled".split()
)


def meaning(heading: str) -> tuple[str, int] | None:
    """The term that a heading names, and its rank among that term's headings."""
    return _MEANINGS.get(_key(heading))


def is_one_of(heading: str, *keys: str) -> bool:
    return _key(heading) in keys


def is_remark(heading: str) -> bool:
    """Whether a column with this heading can be passed over, whatever it holds."""
    words = plain_words(heading)
    return bool(words) and words[-1] in _REMARKS and _TERM_WORDS.isdisjoint(words)


def nearest_term(heading: str) -> str | None:
    """The term of which a heading may be a misspelling."""
    found = difflib.get_close_matches(_key(heading), _MEANINGS, 1, 0.8)
    return _MEANINGS[found[0]][0] if found else None


def sounds_like_term(heading: str) -> bool:
    words = plain_words(heading)
    named = any(_MEANINGS.get(word, ("line",))[0] != "line" for word in words)
    return named or not _TERM_WORDS.isdisjoint(words) or nearest_term(heading) not in (None, "line")


def _key(heading: str) -> str:
    return _FILLER.sub("", " ".join(plain_words(heading))).replace(" ", "")
