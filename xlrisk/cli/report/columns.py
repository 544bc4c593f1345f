"""Values as aligned columns of text."""

import math
import unicodedata
from collections.abc import Iterable, Sequence

from xlrisk.cli.console import one_line
from xlrisk.hosts.xlsx.workbook import Value

GAP = "..."
_DIGITS = 7
# No number is shown with fewer significant digits.
_FEWEST_DIGITS = 4


def text_of(value: Value, digits: int = _DIGITS) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value + 0.0:.{digits}g}"
    return one_line(value or "")


def number_column(values: Sequence[Value]) -> list[str]:
    """The same decimals throughout if that hides no small number, else lined up on the point."""
    sizes = [abs(value) for value in values if isinstance(value, float) and value]
    decimals = 0 if all(size.is_integer() for size in sizes) else _decimals(max(sizes))
    smallest = 10.0 ** (_FEWEST_DIGITS - 1 - decimals) if decimals else 1
    if all(_is_moderate(size) and size >= smallest for size in sizes):
        return [f"{v + 0.0:,.{decimals}f}" if isinstance(v, float) else text_of(v) for v in values]
    return on_the_point(values)


def on_the_point(values: Sequence[Value]) -> list[str]:
    """Each number with the decimals that it needs, padded so that the points line up."""
    texts = [_number(value) if isinstance(value, float) else text_of(value) for value in values]
    tails = [
        len(text.lstrip("-0123456789,")) if isinstance(value, float) else None
        for value, text in zip(values, texts, strict=True)
    ]
    longest = max(filter(None, tails), default=0)
    return [
        text if tail is None else text + " " * (longest - tail)
        for text, tail in zip(texts, tails, strict=True)
    ]


def _is_moderate(size: float) -> bool:
    return 1e-7 <= size < 1e15


def _decimals(size: float) -> int:
    return max(2, _DIGITS - 1 - math.floor(math.log10(size)))


def _number(value: float) -> str:
    if value and not _is_moderate(abs(value)):
        return f"{value:.{_FEWEST_DIGITS}e}"
    if value.is_integer():
        return f"{value + 0.0:,.0f}"
    text = f"{value:,.{_decimals(abs(value))}f}"
    # 0.99 needs no zeros after it, but 0.9900000 says that it is a rounded number.
    return text.rstrip("0") if float(text.replace(",", "")) == value else text


def abridged(count: int, limit: int | None) -> list[int | None]:
    """The places to show, with None for the gap between the first and the last few."""
    if limit is None or count <= limit:
        return list(range(count))
    return [*range(limit // 4 + 1), None, *range(count - limit // 5, count)]


def aligned(rows: Sequence[Sequence[str]], to_the_right: Sequence[bool]) -> list[str]:
    """Columns that are empty throughout are left out."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]

    def padded(text: str, width: int, right: bool) -> str:
        padding = " " * (width - _width(text))
        return padding + text if right else text + padding

    return [
        "  ".join(
            padded(text, width, right)
            for text, width, right in zip(row, widths, to_the_right, strict=True)
            if width
        ).rstrip()
        for row in rows
    ]


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )


def indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" if line else "" for line in lines]
