"""Headings that state a unit or a parameter."""

import re

from xlrisk.cells.text.words import heading_key, heading_words

_PER_CENT = re.compile(
    r"[(\[_]? ?(?:\b(?:in|en) )?(?:%|(?<![a-z])(?:per ?cent(?:age)?|pct)(?![a-z])) ?[)\]_]?", re.I
)
_PARAMETERS = {
    spelling: parameter
    for parameter, spellings in {
        "shape": "shape shapes alpha",
        "rate": "rate rates",
        "scale": "scale scales theta echelle dispersion skala skalenparameter escala",
        "mean": "mean means expected average moyenne mittelwert erwartungswert media el aal",
        "sd": "sd std stdev stddev deviation sigma volatility ecart standardabweichung",
        "cv": "cv variation",
        "variance": "variance variances",
        "correlation": "correlation correlations corr",
    }.items()
    for spelling in spellings.split()
}


def says_per_cent(heading: str) -> bool:
    return bool(_PER_CENT.search(heading))


def without_per_cent(heading: str) -> str:
    return _PER_CENT.sub("", heading).strip(" ,") or heading


def parameter_in(heading: str) -> str | None:
    """The one parameter that a heading states, such as "scale" or "sd".

    "Rate (1/scale)" states the first that it names.
    """
    words = (*heading_words(heading), heading_key(heading))
    stated = next((_PARAMETERS[word] for word in words if word in _PARAMETERS), None)
    if re.match(r"\s*(1 ?/|inverse)", heading, re.I):
        return "scale" if stated == "rate" else None
    return stated
