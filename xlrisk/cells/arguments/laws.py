"""The `law` argument: one law, or a mixture with a row a component."""

import functools

import numpy as np

from xlrisk.cells.arguments.named import Named, read_named, signature_of
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.laws import LAWS, Law, Normal
from xlrisk.risk.model import checked_weights

Mixture = tuple[tuple[float, Law], ...]

_MAX_COMPONENTS = 100
# Each alias gives a law's name, and any parameters that it fixes.
_ALIASES: dict[str, tuple[str, tuple[float, ...]]] = {
    "gaussian": ("normal", ()),
    "t": ("student", ()),
    "student-t": ("student", ()),
    "laplace": ("ged", (1.0,)),
}
_SIGNATURES = {name: tuple(law.domain) for name, law in LAWS.items()} | {
    alias: tuple(LAWS[name].domain)[len(fixed) :] for alias, (name, fixed) in _ALIASES.items()
}
_NORMAL: Mixture = ((1.0, Normal()),)


def read_mixture(cells: Cells) -> Mixture:
    """The weights and laws, a zero weight included; by default the normal alone."""
    if is_skipped(cells):
        return _NORMAL
    return _text_mixture(cells) if type(cells) is str else _mixture(cells)


def read_law(cells: Cells) -> Law:
    """One law, where a mixture makes no sense."""
    return _NORMAL[0][1] if is_skipped(cells) else _law(_single(cells))


def read_family(cells: Cells) -> Law | type[Law]:
    """One law, or its class where a name without parameters asks to estimate them."""
    if is_skipped(cells):
        return _NORMAL[0][1]
    row = _single(cells)
    if not row.parameters and _SIGNATURES[row.name]:
        return LAWS[_ALIASES.get(row.name, (row.name,))[0]]
    return _law(row)


def _mixture(cells: Cells) -> Mixture:
    rows = read_named("law", cells, _SIGNATURES)
    if len(rows) > _MAX_COMPONENTS:
        raise InputError(f"law: has {len(rows):,} components, over the limit of {_MAX_COMPONENTS}")
    if len(rows) == 1 and rows[0].weight is None:
        return ((1.0, _law(rows[0])),)
    for k, row in enumerate(rows, 1):
        if row.weight is None:
            raise InputError(
                f"law: the weight of component {k} is blank or text; a mixture has a row for each "
                "component: weight, name, parameters"
            )
    weights = checked_weights("law", np.array([row.weight for row in rows]))
    return tuple(zip(weights.tolist(), map(_law, rows), strict=True))


_text_mixture = functools.lru_cache(maxsize=64)(_mixture)


def _single(cells: Cells) -> Named:
    rows = read_named("law", cells, _SIGNATURES)
    if len(rows) > 1 or rows[0].weight not in (None, 1):
        raise InputError('law: this function takes no mixture; give a name such as "student(5)"')
    return rows[0]


def _law(row: Named) -> Law:
    wanted = _SIGNATURES[row.name]
    if len(row.parameters) != len(wanted):
        raise InputError(
            f"law: {row.name} takes {' and '.join(wanted) or 'no parameter'}, but "
            f"{len(row.parameters)} came with it; write {signature_of(row.name, wanted)}"
        )
    name, fixed = _ALIASES.get(row.name, (row.name, ()))
    try:
        return LAWS[name](*fixed, *row.parameters)
    except InputError as refusal:
        raise InputError(f"law: {refusal}") from None
