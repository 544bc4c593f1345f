"""A severity or a frequency, from a text such as "lognormal(mean=10, cv=0.3)" or adjacent cells."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Generic, TypeVar

from xlrisk.cells.arguments.named import NamedRow, find_named_rows, parse_named, signature_of
from xlrisk.cells.arguments.parameters import match_form
from xlrisk.cells.arguments.scalars import read_keyword
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.claims.counts import FREQUENCIES
from xlrisk.risk.claims.severities import SEVERITIES
from xlrisk.risk.parametric import Parametric

_D = TypeVar("_D", bound=Parametric)


class DistributionReader(Generic[_D]):
    """Reads the distributions of some families. `place` starts each refusal."""

    def __init__(self, families: Mapping[str, type[_D]], points_are_decimal: bool = False) -> None:
        self.families = dict(families) | {
            alias: family for family in families.values() for alias in family.aliases
        }
        self.signatures = {name: family.parameter_names() for name, family in self.families.items()}
        self._points_are_decimal = points_are_decimal

    def parse(
        self, place: str, text: str, beside: Sequence[float] = (), headings: Sequence[str] = ()
    ) -> _D:
        """From a text, and any numbers in the cells beside it, with their headings if known."""
        named = parse_named(place, text, self.signatures, self._points_are_decimal)
        family, numbers = self.families[named.name], (*named.parameters, *beside)
        with refusals_at(place):
            form, order = match_form(family, named.keywords, headings or [""] * len(beside))
            return family.forms()[form](*(numbers[k] for k in order))

    def parse_row(self, place: str, row: NamedRow) -> _D:
        """A blank is skipped only among parameters that the header names."""
        beside, headings = row.beside, row.headings[row.column + 1 :]
        filled = beside.filled[0]
        numbers = beside.require_numbers(excused=~beside.filled)[0][filled].tolist()
        headings = tuple(text for text, kept in zip(headings, filled, strict=False) if kept)
        if not filled.all():
            family = self.families[parse_named(place, row.text, self.signatures).name]
            try:
                match_form(family, headings, ())
            except InputError:
                beside.require_numbers()
        return self.parse(place, row.text, numbers, headings)

    def read(self, argument: str, cells: Cells) -> _D:
        """An argument that holds one distribution."""
        first, *others = find_named_rows(argument, cells, self.signatures)
        if others:
            name = next(iter(self.signatures))
            raise InputError(
                f"{argument}: holds {len(others) + 1} distributions; give one, such as "
                f"{signature_of(name, self.signatures[name])}"
            )
        return self.parse_row(argument, first)

    def read_family(self, argument: str, cells: Cells) -> type[_D]:
        """A name without parameters, which asks for a fit."""
        return read_keyword(argument, cells, self.families)


SEVERITY = DistributionReader(SEVERITIES)
FREQUENCY = DistributionReader(FREQUENCIES)


@contextlib.contextmanager
def refusals_at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as refusal:
        raise InputError(f"{place}: {refusal}") from None
