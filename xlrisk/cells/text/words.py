"""Headings and labels as words, whatever their case, accents and language."""

import functools
import re
import unicodedata

from xlrisk.cells.text.translations import english_heading, english_word


def label_key(label: str) -> str:
    """Labels match whatever their case and spaces."""
    return "".join(unicodedata.normalize("NFKC", label).casefold().split())


def plain_words(text: str) -> list[str]:
    """The words of a text, in lower case and without accents."""
    unaccented = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z]+|[0-9]+|#", unaccented.lower())


@functools.lru_cache(maxsize=4096)
def heading_words(heading: str) -> tuple[str, ...]:
    """Its words in English, those of "TradeDate" included. "VaR" is one word."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z][A-Za-z])", " ", english_heading(heading))
    return tuple(map(english_word, plain_words(spaced)))


def heading_key(heading: str) -> str:
    return "".join(heading_words(heading))


def has_word(heading: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(heading_words(heading)) or heading_key(heading) in words
