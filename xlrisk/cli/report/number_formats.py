"""A value as its cell's number format shows it, in English. Fractions and durations are not."""

import datetime
import decimal
import operator
import re

from xlrisk.cells.values import CellError
from xlrisk.cli.report.columns import text_of
from xlrisk.hosts.xlsx.dates import LAST_SERIAL
from xlrisk.hosts.xlsx.workbook import Value

# As many as fit a column of ordinary width.
_GENERAL_DIGITS = 10
_TOKEN = re.compile(
    r'"[^"]*"|\[[^\]]*\]|[\\_*].|General|AM/PM|y+|m+|d+|h+|s+|[.]?[0#?][0#?,.]*(?:E[+-][0#]+)?|.',
    re.IGNORECASE | re.DOTALL,
)
_DIGITS = re.compile(r"[.]?[0#?]")
_DATE_PART = re.compile(r"[ymdhs]+|AM/PM", re.IGNORECASE)
_DURATION = re.compile(r"\[[hms]+\]", re.IGNORECASE)
_CONDITION = re.compile(
    r"\[(<=|>=|<>|<|>|=) *(-?(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?)\]", re.IGNORECASE
)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
# Wide enough for the largest number with the most decimals.
_HALF_UP = decimal.Context(prec=400, rounding=decimal.ROUND_HALF_UP)


def formatted(value: Value, code: str, day_zero: datetime.datetime) -> str:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    if isinstance(value, str) and not isinstance(value, CellError) and len(sections) > 3:
        return text_of("".join(value if token == "@" else _literal(token) for token in sections[3]))
    if not isinstance(value, float):
        return text_of(value)
    tokens, has_own_sign = _section_for(value, sections[:3])
    patterns = list(filter(_DIGITS.match, tokens))
    if len(patterns) > 1 or "@" in tokens or any(map(_DURATION.fullmatch, tokens)):
        return _general(value)
    if any(map(_DATE_PART.fullmatch, tokens)):
        if patterns or not 0 <= value <= LAST_SERIAL:
            return _general(value)
        return _date(day_zero + datetime.timedelta(seconds=round(value * 86_400)), tokens)
    size = decimal.Decimal(f"{abs(value):.15g}").scaleb(2 * tokens.count("%"))
    texts = {token: _general(abs(value)) for token in tokens if token.lower() == "general"}
    texts |= {pattern: _digits(size, pattern) for pattern in patterns}
    is_signed = value < 0 and not has_own_sign and any(text.strip("0.,") for text in texts.values())
    return text_of("-" * is_signed + "".join(texts.get(t, _literal(t)) for t in tokens)).strip()


def _general(value: float) -> str:
    return f"{value + 0.0:.0f}" if 1e9 <= abs(value) < 1e15 else text_of(value, _GENERAL_DIGITS)


def _section_for(value: float, sections: list[list[str]]) -> tuple[list[str], bool]:
    """A section that only negative numbers reach writes their sign itself."""
    defaults = [(">" if len(sections) > 2 else ">=", "0"), ("<", "0")]
    is_conditional = False
    for place, tokens in enumerate(sections[:2]):
        own = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        if not own and place == len(sections) - 1:
            return tokens, place == 1 and not is_conditional
        is_conditional |= bool(own)
        sign, limit = own.groups() if own else defaults[place]
        if _COMPARISONS[sign](value, float(limit)):
            only_negative = sign == "<" and float(limit) <= 0
            return tokens, only_negative or (sign in ("<=", "=") and float(limit) < 0)
    return sections[2] if len(sections) > 2 else ["General"], False


def _literal(token: str) -> str:
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*":
        return ""
    return token.strip('"') if token[0] == '"' else token.removeprefix("\\")


def _digits(size: decimal.Decimal, pattern: str) -> str:
    """Each comma after the last digit divides by a thousand."""
    mantissa, _, exponent = pattern.upper().partition("E")
    scalings = len(mantissa) - len(mantissa.rstrip(","))
    whole, _, fraction = mantissa.rstrip(",").partition(".")
    size, power = size.scaleb(-3 * scalings), 0
    if exponent and size:
        rounding = decimal.Context(len(fraction) + 1, decimal.ROUND_HALF_UP)
        power = rounding.plus(size).adjusted()
    rounded = _HALF_UP.quantize(size.scaleb(-power), decimal.Decimal(1).scaleb(-len(fraction)))
    before, _, after = f"{rounded:{',' if ',' in whole else ''}f}".partition(".")
    after = after.rstrip("0").ljust(fraction.count("0"), "0")
    text = before.lstrip("0").rjust(whole.count("0"), "0") + (f".{after}" if after else "")
    return f"{text}E{power:+0{len(exponent)}d}" if exponent else text


def _date(moment: datetime.datetime, tokens: list[str]) -> str:
    parts = [(n, token.lower()) for n, token in enumerate(tokens) if _DATE_PART.fullmatch(token)]
    letters = f" {''.join(part[0] for _, part in parts)} "
    numbers = {
        "d": moment.day,
        "m": moment.month,
        "h": int(f"{moment:%I}") if "a" in letters else moment.hour,
        "s": moment.second,
    }
    texts = list(map(_literal, tokens))
    for order, (place, part) in enumerate(parts):
        if part == "am/pm":
            texts[place] = "AM" if moment.hour < 12 else "PM"
        elif part[0] == "y":
            texts[place] = f"{moment:%Y}" if len(part) > 2 else f"{moment:%y}"
        elif len(part) > 2 and part[0] in "dm":
            name = f"{moment:%A}" if part[0] == "d" else f"{moment:%B}"
            texts[place] = name[:3] if len(part) == 3 else name
        else:
            is_minute = part[0] == "m" and (letters[order] == "h" or letters[order + 2] == "s")
            texts[place] = str(moment.minute if is_minute else numbers[part[0]]).zfill(len(part))
    return text_of("".join(texts))
