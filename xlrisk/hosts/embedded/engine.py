"""formualizer, used to evaluate one expression at a time over cells that hold only values.

Left to order a workbook itself, it calls functions on arrays that have not spilled yet, loads
neither tables nor names that call our functions, and lets IFERROR hide a function that it lacks.
"""

import itertools
import math
import re
from collections.abc import Callable, Mapping
from typing import Any

import formualizer

from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded.compatibility.functions import added_functions
from xlrisk.hosts.xlsx.addresses import LAST_ROW, Area, Cell, column_letters
from xlrisk.hosts.xlsx.formulas.syntax import UncomputableError
from xlrisk.hosts.xlsx.workbook import Rows, Value, ValueRows, is_plain

_ERRORS = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
}
_KINDS = {text: kind for kind, text in _ERRORS.items()}
_SCRATCH = "Scratch"
_TAG = "xlrisk:"
CALL = "XLRISK.CALL"
# A call to xlrisk is known by a number that holds only within its formula.
_VARYING = re.compile(f"RAND|{CALL}")
# When the engine runs out of memory it ends the whole process.
_MAX_RANGE_CELLS = 10_000_000
_MAX_SHEET_CELLS = 200_000_000


class TaggedError(CellError):
    """A #VALUE! that keeps a number while it passes through the rest of its formula."""

    tag: int

    def __new__(cls, tag: int) -> "TaggedError":
        error = super().__new__(cls, "#VALUE!")
        error.tag = tag
        return error


def _is_plain_array(values: list[Any]) -> bool:
    """A row, or a whole block at once."""
    is_block = bool(values) and isinstance(values[0], list) and all(values)
    return is_plain(itertools.chain.from_iterable(values) if is_block else values)


def _from_engine(value: Any) -> Any:
    if isinstance(value, list):
        if not value:
            raise UncomputableError("it has an array with no values")
        return value if _is_plain_array(value) else list(map(_from_engine, value))
    if isinstance(value, dict):
        message = value.get("message") or ""
        if message.startswith(_TAG):
            return TaggedError(int(message.removeprefix(_TAG)))
        if value["kind"] not in _ERRORS:
            detail = f" ({message})" if message else ""
            raise UncomputableError(f"the embedded engine cannot compute this formula{detail}")
        return CellError(_ERRORS[value["kind"]])
    if value is None or isinstance(value, bool | str):
        return value
    return float(value) if math.isfinite(value) else CellError("#NUM!")


def _to_engine(value: Any) -> Any:
    if isinstance(value, list):
        return value if _is_plain_array(value) else list(map(_to_engine, value))
    if isinstance(value, TaggedError):
        return {"type": "Error", "kind": "Value", "message": f"{_TAG}{value.tag}"}
    if isinstance(value, CellError):
        return {"type": "Error", "kind": _KINDS.get(value, "Value")}
    return value


class Engine:
    def __init__(self, sheet_values: Mapping[str, ValueRows], dates_from_1904: bool) -> None:
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        settings.date_system = "1904" if dates_from_1904 else "1900"
        config = formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
        self._book = formualizer.Workbook(config=config)
        self._book.set_temporal_egress("serial")
        self._book.add_sheet(_SCRATCH)
        self._sheet_values = sheet_values
        self._aliases: dict[str, str] = {}
        self._heights: dict[str, int] = {}
        self._loaded: dict[str, set[int]] = {}
        self._remembered: dict[str, Value | Rows] = {}
        self._known: dict[str, bool] = {}
        self._raised: BaseException | None = None
        self._kept: list[Value | Rows] = []
        self.register("XLRISK.KEEP", self._kept.append)
        for name, function in added_functions().items():
            self.register(name, function)

    def register(self, name: str, function: Callable[..., Any]) -> None:
        def call(*arguments: Any) -> Any:
            try:
                return _to_engine(function(*map(_from_engine, arguments)))
            except BaseException as error:
                # The engine would turn it, even a Ctrl+C, into a #VALUE! and carry on.
                self._raised = self._raised or error
                return None

        self._book.register_function(name, call, allow_override_builtin=True)
        self._known[name] = True

    def knows(self, function: str) -> bool:
        if function not in self._known:
            self._known[function] = "!" not in function and self._probe(function)
        return self._known[function]

    def _probe(self, function: str) -> bool:
        self._book.set_formula(_SCRATCH, 1, 1, f"={function}()")
        value = self._book.evaluate_cell(_SCRATCH, 1, 1)
        return not (isinstance(value, dict) and value["kind"] == "Name")

    def reference(self, area: Area) -> str:
        """How an expression refers to `area`. A column is only loaded once it is referred to."""
        if area.size > _MAX_RANGE_CELLS:
            raise UncomputableError(
                f"{area} has more than {_MAX_RANGE_CELLS:,} cells; select only those in use"
            )
        if area.sheet not in self._aliases:
            self._add_sheet(area.sheet)
        loaded, columns = self._loaded[area.sheet], range(area.left, area.right + 1)
        if not loaded.issuperset(columns):
            missing = set(columns) - loaded
            self._load(area.sheet, min(missing), max(missing))
            loaded |= missing
        alias = self._aliases[area.sheet]
        if area.shape[0] == LAST_ROW:
            return f"{alias}!{column_letters(area.left)}:{column_letters(area.right)}"
        return f"{alias}!{area.address}"

    def _add_sheet(self, sheet: str) -> None:
        value_rows = self._sheet_values[sheet]
        width = max(map(len, value_rows.rows.values()), default=0) or 1
        if value_rows.last_row * width > _MAX_SHEET_CELLS:
            corner = Cell(sheet, value_rows.last_row, width)
            raise UncomputableError(f"the sheet reaches as far as {corner}; delete its stray cells")
        alias = self._aliases[sheet] = f"Sheet_{len(self._heights)}"
        self._heights[sheet] = value_rows.last_row
        self._book.add_sheet(alias)
        self._loaded[sheet] = set()
        # The far corner first: the engine copies a sheet each time that it grows.
        self._book.set_values_batch(alias, value_rows.last_row, width, [[None]])

    def _load(self, sheet: str, left: int, right: int) -> None:
        rows = self._sheet_values[sheet].rows
        filled = sorted(number for number, row in rows.items() if len(row) >= left)
        for _, run in itertools.groupby(enumerate(filled), key=lambda item: item[1] - item[0]):
            numbers = [number for _, number in run]
            block = [rows[number][left - 1 : right] for number in numbers]
            self._book.set_values_batch(self._aliases[sheet], numbers[0], left, _to_engine(block))

    def update(self, area: Area, block: Rows) -> None:
        """Tell the engine of values that have been written into a sheet."""
        if area.sheet not in self._aliases:
            return
        if max(self._heights[area.sheet], area.bottom) * area.right > _MAX_SHEET_CELLS:
            del self._aliases[area.sheet]  # The next reference to it is declined.
        elif not self._loaded[area.sheet].isdisjoint(range(area.left, area.right + 1)):
            self._book.set_values_batch(
                self._aliases[area.sheet], area.top, area.left, _to_engine(block)
            )

    def remembered(self, expression: str) -> Value | Rows:
        """For the size of a named range, say, which every formula that uses it asks for again.

        A cell is referred to only once it has its last value, so the same text gives the same.
        """
        if _VARYING.search(expression):
            return self.evaluate(expression)
        if expression not in self._remembered:
            self._remembered[expression] = self.evaluate(expression)
        return self._remembered[expression]

    def evaluate(self, expression: str) -> Value | Rows:
        self._kept.clear()
        self._raised = None
        try:
            self._book.set_formula(_SCRATCH, 1, 1, f"=XLRISK.KEEP({expression})")
            outcome = self._book.evaluate_cell(_SCRATCH, 1, 1)
        except Exception as error:
            raise UncomputableError("the formula is incomplete, or too long to compute") from error
        if self._raised:
            raise self._raised
        # Some errors end the evaluation before any function sees them.
        return self._kept[-1] if self._kept else _from_engine(outcome)
