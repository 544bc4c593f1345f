"""A severity or a frequency, from a text such as "lognormal(mean=10, cv=0.3)" or adjacent cells."""

from collections.abc import Mapping, Sequence
from typing import Generic, TypeVar

import numpy as np

from xlrisk.cells.arguments.named import Named, NamedRow, find_named_rows, is_known, parse_named
from xlrisk.cells.arguments.parameters import names_a_parameter, parameter_names
from xlrisk.cells.arguments.scalars import choose_keyword, read_keyword, read_text
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.claims.counts import FREQUENCIES
from xlrisk.risk.claims.severities import SEVERITIES
from xlrisk.risk.parametric import Parametric, refusals_at

_D = TypeVar("_D", bound=Parametric)


class DistributionReader(Generic[_D]):
    """Reads the distributions of some families. `place` starts each refusal."""

    def __init__(self, families: Mapping[str, type[_D]], points_are_decimal: bool = False) -> None:
        self._listed = dict(families)
        self.families = self._listed | {
            alias: family for family in families.values() for alias in family.aliases
        }
        self.signatures = {name: family.parameter_names() for name, family in self.families.items()}
        self._points_are_decimal = points_are_decimal

    def parse(
        self, place: str, text: str, beside: Sequence[float] = (), headings: Sequence[str] = ()
    ) -> _D:
        """From a text, and any numbers in the cells beside it, with their headings if known."""
        named = self._named(place, text)
        family = self.families[named.name]
        with refusals_at(place):
            names = parameter_names(family, named.keywords, headings or [""] * len(beside))
            return family.from_named(dict(zip(names, (*named.parameters, *beside), strict=True)))

    def parse_row(self, place: str, row: NamedRow) -> _D:
        """Blanks are passed over only where the header names every number's parameter."""
        family, beside = self.family_in(place, row.text), row.beside
        filled = np.flatnonzero(beside.filled[0])
        headings = [row.headings[row.column + 1 + j] for j in filled]
        named = all(names_a_parameter(family, heading) for heading in headings)
        numbers = beside.require_numbers(~beside.filled if named else None)[0, filled]
        return self.parse(place, row.text, numbers.tolist(), headings)

    def family_in(self, place: str, text: str) -> type[_D]:
        return self.families[self._named(place, text).name]

    def read(self, argument: str, cells: Cells) -> _D:
        """An argument that holds one distribution."""
        first, *others = find_named_rows(argument, cells, self.signatures, headings_at_left=True)
        if others:
            raise InputError(f"{argument}: holds {len(others) + 1} distributions; give one")
        return self.parse_row(argument, first)

    def read_name(self, argument: str, cells: Cells) -> str:
        """A name without parameters, which asks for a fit."""
        if is_skipped(cells):
            return read_keyword(argument, cells, self._listed).name
        named = self._named(argument, read_text(argument, cells))
        if named.parameters:
            raise InputError(f'{argument}: the fit finds the parameters; give only "{named.name}"')
        return self.families[named.name].name

    def _named(self, place: str, text: str) -> Named:
        if not is_known(text, self.signatures):
            choose_keyword(place, text, self._listed)  # Its refusal leaves out the aliases.
        return parse_named(place, text, self.signatures, self._points_are_decimal)


SEVERITY = DistributionReader(SEVERITIES)
FREQUENCY = DistributionReader(FREQUENCIES)
