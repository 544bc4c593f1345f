"""The parameters that a keyword or a heading names, such as "Std dev" or "Mean of log"."""

import re

from xlrisk.cells.text.words import plain_words

_GREEK = str.maketrans(
    dict(
        zip(
            "μµσαβλθξντ",
            (f" {name} " for name in "mu mu sigma alpha beta lambda theta xi nu tau".split()),
            strict=True,
        )
    )
)
_SPELLINGS = {
    "cv": r"coeff?(icient)? (of|de) var(iation)?|cov|c v",
    "sd": r"(standard|std?) ?dev(iation)?|std|s d|vol(atility)?|ecart type|standardabweichung",
    "mean": r"average|avg|expected|expectation|moyenne|esperance|mittelwert|erwartungswert",
    "variance": r"var|varianz",
    "dof": r"degrees of freedom|d o f|df",
    "shape": r"forme",
    "scale": r"echelle",
    "location": r"loc",
    "minimum": r"x ?min|xm|min|low(er|est)?",
    "maximum": r"max|high(er|est)?|upper",
    "mode": r"likely",
    "log": r"(log(s|arithms?|arithmic)?|ln)( scale)?|underlying normal",
}
_INVERSE = re.compile(r"(?:(?:^|[(=,])\s*1\s*/|inverse)\s*(scale|mean|rate)", re.IGNORECASE)
# These mean one thing to every actuary, so they cannot stand over a parameter of another kind.
PLAIN_PARAMETERS = frozenset(
    "mean sd cv variance mu sigma meanlog sdlog shape scale rate dof location minimum maximum "
    "mode threshold".split()
)


def parameter_words(text: str) -> set[str]:
    text = _INVERSE.sub(lambda m: " scale" if m[1].lower() == "rate" else " rate", text)
    spelt = " ".join(plain_words(text.translate(_GREEK)))
    for word, spellings in _SPELLINGS.items():
        spelt = re.sub(rf"\b({spellings})\b", word, spelt)
    words = set(spelt.split())
    if "log" in words:
        return {f"{word}log" if word in ("mean", "sd", "variance") else word for word in words}
    return words
