"""Which parameter each number is, by the keyword before it or the heading above it."""

from collections.abc import Sequence

from xlrisk.cells.arguments.named import signature_of
from xlrisk.cells.text.vocabulary import plain_words
from xlrisk.errors import InputError
from xlrisk.risk.parametric import Parametric

Form = tuple[str, ...]


def match_form(
    family: type[Parametric], keywords: Sequence[str], headings: Sequence[str]
) -> tuple[Form, tuple[int, ...]]:
    """The form meant, and where each of its parameters is among the numbers.

    The numbers are those of the text, each with its keyword or "", then those under `headings`.
    """
    forms, usual = family.forms(), family.parameter_names()
    words = ["".join(plain_words(word)) for word in keywords] + [""] * len(headings)
    names = [
        family.synonyms.get(word, word) or "".join(usual[k : k + 1]) for k, word in enumerate(words)
    ]
    for form in forms:
        if sorted(form) == sorted(names):
            return form, tuple(map(names.index, form))
    raise InputError(
        f"{family.name} takes {', '.join(usual)}, but has {len(names)} number(s); write "
        + " or ".join(signature_of(family.name, form) for form in forms)
    )
