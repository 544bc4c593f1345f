"""Which parameter each number is, by the keyword before it or the heading above it."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from xlrisk.cells.arguments.named import signature_of
from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.text.parameter_words import PLAIN_PARAMETERS, parameter_words
from xlrisk.errors import InputError
from xlrisk.risk.parametric import Parametric

# Workbooks have these by position under a header that was written for the other rows.
_BY_POSITION = ("normal", "student", "lognormal", "gamma", "exponential", "pareto")


@dataclass(frozen=True)
class _Clue:
    """What stands before or above a number: the family's parameters that it names, and others'."""

    text: str
    own: set[str]
    foreign: set[str]
    is_keyword: bool

    @property
    def allows_the_usual(self) -> bool:
        return not self.text if self.is_keyword else bool(self.foreign or not self.own)


def parameter_names(
    family: type[Parametric], keywords: Sequence[str], headings: Sequence[str]
) -> tuple[str, ...]:
    """The name of each number: those of a text, each with its keyword or "", then those under
    `headings`. Together they are one of the family's forms, in any order."""
    clues = [_clue(family, word, True) for word in keywords]
    clues += [_clue(family, heading, False) for heading in headings]
    usual = family.parameter_names()[: len(clues)]
    forms = [form for form in family.forms() if len(form) == len(clues)]
    family.check_parameter_count(len(clues))
    named = {
        names: sum(name in clue.own for name, clue in zip(names, clues, strict=True))
        for form in forms
        for names in itertools.permutations(form)
        if all(
            name in clue.own or (name == at and clue.allows_the_usual)
            for name, at, clue in zip(names, usual, clues, strict=True)
        )
    }
    best = [names for names in named if named[names] == max(named.values())]
    strangers = [clue for clue in clues if clue.foreign and not clue.own]
    # A Pareto with a minimum is pareto1.
    starts = family.name == "pareto" and any("minimum" in clue.foreign for clue in strangers)
    if not strangers or (family.name in _BY_POSITION and not starts):
        if named.get(usual) or len(best) == 1:
            return usual if named.get(usual) else best[0]
        for_other_rows = strangers or "" in headings or len(forms) == 1
        if not best and not any(keywords) and for_other_rows and family.name in _BY_POSITION:
            return usual
    given = " and ".join(quoted(clue.text) for clue in clues if clue.text)
    raise InputError(
        f"{family.name} cannot be {'told' if len(best) > 1 else 'given'} by {given}; write "
        + " or ".join(signature_of(family.name, form) for form in family.forms() if form)
    )


def names_a_parameter(family: type[Parametric], heading: str) -> bool:
    return bool(_clue(family, heading, False).own)


def _clue(family: type[Parametric], text: str, is_keyword: bool) -> _Clue:
    words = {family.synonyms.get(word, word) for word in parameter_words(text)} if text else set()
    own = words.intersection(itertools.chain.from_iterable(family.forms()))
    return _Clue(text, own, (words - own) & PLAIN_PARAMETERS, is_keyword)
