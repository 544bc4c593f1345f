"""The latest refusal, which XLRISK_WHY reports where a host cannot tell the cell."""

import contextlib
from collections.abc import Hashable, Iterator
from contextvars import ContextVar

from xlrisk.errors import InheritedError, InputError

NO_REFUSAL = "No refusal so far."

_formula: ContextVar[Hashable] = ContextVar("formula", default=None)
# Oldest first, by formula and by whether the refusal is inherited from an earlier one.
_causes: dict[tuple[Hashable, bool], str] = {}


def describe(function: str, refusal: InputError) -> str:
    return f"{function}: {refusal}"


@contextlib.contextmanager
def replacing(formula: Hashable) -> Iterator[None]:
    """Forget the refusal of `formula`, which is calculated again within this.

    Excel may call a function before its inputs are calculated, so a first refusal can be false.
    """
    for is_inherited in (False, True):
        _causes.pop((formula, is_inherited), None)
    token = _formula.set(formula)
    try:
        yield
    finally:
        _formula.reset(token)


def record(function: str, refusal: InputError) -> None:
    key = _formula.get(), isinstance(refusal, InheritedError)
    _causes.pop(key, None)
    _causes[key] = describe(function, refusal)


def latest() -> str:
    last = next(reversed(_causes.values()), NO_REFUSAL)
    # Every formula downstream of a refusal refuses too, and would hide the one to fix.
    for age, ((_, is_inherited), cause) in enumerate(reversed(_causes.items())):
        if not is_inherited:
            return f"{last}. The refusal before it: {cause}" if age else last
    return last


def forget() -> None:
    _causes.clear()
