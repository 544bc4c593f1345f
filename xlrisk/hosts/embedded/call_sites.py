"""A call to xlrisk inside a formula, with the source of each argument."""

from dataclasses import dataclass
from typing import TypeAlias

from xlrisk.hosts.xlsx.addresses import Area
from xlrisk.hosts.xlsx.formulas.syntax import Call, Expression
from xlrisk.udfs.catalogue import FUNCTIONS
from xlrisk.udfs.declaration import Function


@dataclass(frozen=True)
class CallSite:
    """An argument is skipped (None), a range, a call, or text for the engine."""

    function: Function
    arguments: tuple["Source", ...]


Source: TypeAlias = Area | CallSite | str | None


def sole_xlrisk_call(expression: Expression) -> Call | None:
    match expression:
        case [Call() as call] if call.name in FUNCTIONS:
            return call
    return None
