"""Pieces of an expression for the engine, and how they are joined."""

import itertools
import re
from typing import NamedTuple

from xlrisk.hosts.embedded.compatibility.functions import ROUNDED

# The operators that bind last. Excel gives them numbers rounded to 15 digits.
_ON_ROUNDED_NUMBERS = ("=", "<>", "<", ">", "<=", ">=", "&")
_NEEDS_NO_ROUNDING = re.compile(r'"[^"]*"|[0-9.]{1,15}')


class Term(NamedTuple):
    text: str
    may_be_array: bool = False


def rounded_as_in_excel(terms: list[Term]) -> Term:
    """Operands and operators as one term, with each side of a comparison rounded."""
    runs = itertools.groupby(terms, key=lambda term: term.text in _ON_ROUNDED_NUMBERS)
    sides = [(is_operator, _joined(list(run))) for is_operator, run in runs]
    if len(sides) < 2:
        return _joined(terms)
    return _joined(
        [
            side
            if is_operator or _NEEDS_NO_ROUNDING.fullmatch(side.text)
            else side._replace(text=f"{ROUNDED}({side.text})")
            for is_operator, side in sides
        ]
    )


def _joined(terms: list[Term]) -> Term:
    if len(terms) == 1:
        return terms[0]
    return Term(" ".join(term.text for term in terms), any(term.may_be_array for term in terms))
