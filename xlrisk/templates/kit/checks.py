"""The checks behind the status line: red for the first that fails, amber for the first warning."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from xlrisk.templates.kit.refs import Formula, Ref, literal
from xlrisk.udfs.catalogue import FUNCTIONS

# Names that the Checks sheet defines in every book.
STATUS = "status"
STATUS_COLOUR = "status_colour"
PROBE = "probe_result"
BLANKS_ARRIVE = "blanks_arrive"
ERROR_TEXTS = "error_texts"
ERROR_TEXTS_BUT_NA = "error_texts_but_na"

NOT_RUNNING = "xlrisk is not running in this program. See the About sheet."
ZERO_FOR_BLANK = "This program hands xlrisk a 0 for each empty cell."

_CALL = re.compile(r"([A-Z][A-Z_]+)\(")


@dataclass(frozen=True)
class Check:
    """`passes` and `message` are formulas without their `=`. An error in `passes` is a failure."""

    label: str
    place: Ref
    passes: str
    message: str


@dataclass(frozen=True)
class Hint:
    block: Ref
    text: str
    when: str


class Checks:
    """In the order of writing: write causes before their effects, and the cause is shown."""

    def __init__(self) -> None:
        self.required: list[Check] = []
        self.warnings: list[Check] = []
        self.gaps: list[Ref] = []
        self.hints: list[Hint] = []

    def require(self, place: Ref, condition: str, message: str, label: str) -> None:
        """Red, with `message`, unless `condition` is TRUE. The message may be a `Formula`."""
        self.required.append(Check(label, place, condition, _expression(message)))

    def warn(self, place: Ref, condition: str, message: str, label: str) -> None:
        """As `require`, but amber: the figures may be right, and the reader should look."""
        self.warnings.append(Check(label, place, condition, _expression(message)))

    def hint(self, block: Ref, text: str, when: str = "") -> None:
        """Add `text` to a failure in `block`, if its cause has the words `when`."""
        self.hints.append(Hint(block, text, when))

    def allow_gaps(self, block: Ref) -> None:
        """Say, before filling `block`, that #N/A is a proper result in it."""
        self.gaps.append(block)

    def watch(self, block: Ref, formulas: Iterable[str]) -> None:
        """Report the cause of an error in `block`, if one of its formulas calls xlrisk."""
        called = [name for f in formulas for name in _CALL.findall(f) if name in FUNCTIONS]
        if called:
            label = next((name for name in called if name != "XLRISK_PAD"), called[0])
            where = literal(f"{block.sheet}!{block.local}: ")
            cause = f"IFERROR(XLRISK_WHY({block.address}),{literal(NOT_RUNNING)})"
            self.forbid_errors(block, Formula(f"={where}&{cause}"), f"{label} gives an answer")

    def forbid_errors(self, block: Ref, message: str, label: str = "No cell is an error") -> None:
        """Some versions of Excel leave an error from xlwings Lite as text, which counts too."""
        has_gaps = any(gap.contains(block) for gap in self.gaps)
        test, texts = ("ISERR", ERROR_TEXTS_BUT_NA) if has_gaps else ("ISERROR", ERROR_TEXTS)
        cells = block.address
        errors = f'{test}({cells})+ISNUMBER(FIND("|"&{cells}&"|",{texts}))'
        passes = f"{errors}=0" if block.size == 1 else f"SUMPRODUCT({errors})=0"
        self.require(block, passes, message, label)


def if_needed(needed: str, condition: str) -> str:
    """A check's condition that also passes while `needed`, if one is given, is FALSE."""
    return f"IF({needed},{condition},TRUE)" if needed else condition


def _expression(message: str) -> str:
    return message[1:] if isinstance(message, Formula) else literal(message)
