"""Numbers stored as text, in English, French, German or Swiss spelling."""

import re
from collections.abc import Sequence

_LONGEST = 64
_SPELLING = str.maketrans(
    {"−": "-", "–": "-", "’": "'", "\u00a0": " ", "\u202f": " ", "\u2009": " "}
    | dict(zip("０１２３４５６７８９．，－％", "0123456789.,-%", strict=True))
    | dict.fromkeys("\u200b\u200e\u200f\ufeff")
)
_DECORATED = re.compile(
    r"(?P<before>[-+(€$£¥ ]*)(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)"
    r"(?:[eE](?P<exponent>[-+]?[0-9]{1,4}))?(?P<after>[-)%€$£¥ ]*)"
)
_SIGNS = {"|": 1, "+|": 1, "-|": -1, "|-": -1, "(|)": -1}
_DECIMAL_POINT = re.compile(
    r"([0-9]*|[1-9][0-9]{0,2}([, '])(?:[0-9]{3}\2)*[0-9]{3})(?:\.([0-9]*))?"
)
_DECIMAL_COMMA = re.compile(r"([0-9]*|[1-9][0-9]{0,2}([. '])(?:[0-9]{3}\2)*[0-9]{3})(?:,([0-9]+))?")

AMBIGUOUS = float("nan")


def parse_numerals(texts: Sequence[str], never_thousands: bool = False) -> list[float | None]:
    """Each text's number; None for words, and NaN for an ambiguous one such as "1,234".

    The texts of one block are evidence for each other: beside "2,5", "1,234" is 1.234. With no
    evidence "1.234" is ambiguous too, unless the argument is `never_thousands`, as a dof is.
    """
    readings = [_readings(text) for text in texts]
    points = any(point is not None and comma is None for point, comma in readings)
    commas = any(comma is not None and point is None for point, comma in readings)

    def choose(text: str, point: float | None, comma: float | None) -> float | None:
        if point is None or comma is None or point == comma:
            return comma if point is None else point
        if points != commas:
            return point if points else comma
        return point if never_thousands and "." in text else AMBIGUOUS

    return [choose(text, *reading) for text, reading in zip(texts, readings, strict=True)]


def _readings(text: str) -> tuple[float | None, float | None]:
    """The number if the decimal mark is a point, and if it is a comma."""
    text = text.strip()
    parts = len(text) <= _LONGEST and _DECORATED.fullmatch(text.translate(_SPELLING))
    if not parts:
        return None, None
    before, digits, exponent, after = parts.groups()
    sign = _SIGNS.get(re.sub("[^-+()|]", "", f"{before}|{after}"))
    percent = after.count("%")
    if sign is None or percent > 1:
        return None, None
    # Shifting the exponent rounds once, so that "99.9%" is exactly 0.999.
    power = int(exponent or 0) - 2 * percent

    def read(spelling: re.Pattern[str]) -> float | None:
        found = spelling.fullmatch(digits)
        if not found or not (found[1] or found[3]):
            return None
        whole, group_mark, fraction = found.groups()
        if group_mark in (".", ",") and (percent or exponent) and fraction is None:
            return None
        whole = whole.replace(group_mark, "") if group_mark else whole
        return sign * float(f"0{whole}.{fraction or 0}e{power}")

    return read(_DECIMAL_POINT), read(_DECIMAL_COMMA)
