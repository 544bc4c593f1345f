"""Where the engine's built-in functions differ from Excel's: corrected, or else declined."""

from xlrisk.hosts.embedded.compatibility.functions import CHECKED, DECLINE, ROUNDED, SORTED_MATCH
from xlrisk.hosts.embedded.engine import Engine
from xlrisk.hosts.xlsx.addresses import Area
from xlrisk.hosts.xlsx.formulas.ranges import RangeFinder
from xlrisk.hosts.xlsx.formulas.references import Scope, across_sheets
from xlrisk.hosts.xlsx.formulas.syntax import Call, Expression, Reference, UncomputableError
from xlrisk.hosts.xlsx.workbook import Workbook

CATCHERS = frozenset({"IFERROR", "ISERROR", "ISERR", "ISNUMBER"})

# These ask about the sheet itself, of which the engine is told only the values.
_NEED_THE_SHEET = {"CELL", "FORMULATEXT", "GETPIVOTDATA", "INFO", "ISFORMULA", "SHEET", "SHEETS"}
_TAKE_MANY_SHEETS = {"SUM", "AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT"}
# The places of the degrees of freedom, which Excel truncates to whole numbers.
_DEGREES_OF_FREEDOM = {
    name: places
    for names, places in (
        ("TDIST TINV T.DIST T.DIST.2T T.DIST.RT T.INV T.INV.2T", (1,)),
        ("CHIDIST CHIINV CHISQ.DIST CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT", (1,)),
        ("FDIST FINV F.DIST F.DIST.RT F.INV F.INV.RT", (1, 2)),
    )
    for name in names.split()
}
# Excel rounds their number to 15 digits first, so that INT((1-0.9)*10) is 1.
_TO_WHOLE_NUMBERS = frozenset(
    "INT EVEN ODD CEILING.MATH CEILING.PRECISE ISO.CEILING FLOOR.MATH FLOOR.PRECISE".split()
)
# The place of the range that is added up. The engine skips its errors, and so our refusals.
_SUMMED = {"SUMIF": 2, "AVERAGEIF": 2, "SUMIFS": 0, "AVERAGEIFS": 0, "IRR": 0, "MIRR": 0}


def is_supported(function: str, engine: Engine) -> bool:
    return function not in _NEED_THE_SHEET and engine.knows(function)


def corrected_call(call: Call, ranges: RangeFinder, scope: Scope) -> Call:
    """The call with the arguments that make the engine answer as Excel would."""
    name, arguments = call.name, list(call.arguments)
    if name in _TAKE_MANY_SHEETS:
        arguments = [each for given in arguments for each in _a_sheet_each(ranges.book, given)]
    elif name in _DEGREES_OF_FREEDOM:
        arguments = [
            (Call("TRUNC", (given,)),) if place in _DEGREES_OF_FREEDOM[name] else given
            for place, given in enumerate(arguments)
        ]
    elif name in ("SUMIF", "AVERAGEIF") and len(arguments) == 3:
        tested, summed = (
            ranges.find_chosen(arguments[0], scope),
            ranges.find_chosen(arguments[2], scope),
        )
        if isinstance(tested, Area) and isinstance(summed, Area):
            # Excel reads as many cells as it tests, however many are selected.
            arguments[2] = (Reference.to(summed.resized(*tested.shape)),)
    elif name in ("SUBTOTAL", "AGGREGATE"):
        for area in (ranges.find_chosen(given, scope) for given in arguments):
            if isinstance(area, Area) and _has_rows_to_skip(ranges.book, area):
                raise UncomputableError(
                    f"the embedded engine's {name} cannot skip hidden rows or other subtotals"
                )
    return Call(name, tuple(arguments))


def corrected_text(function: str, arguments: list[str]) -> str:
    """The text of a call, which fixes or declines what the engine is known to get wrong."""
    if function in CATCHERS and arguments:
        arguments = [f"{CHECKED}({arguments[0]})", *arguments[1:]]
    elif function in _TO_WHOLE_NUMBERS and arguments:
        arguments = [f"{ROUNDED}({arguments[0]})", *arguments[1:]]
    elif function in ("CEILING", "FLOOR"):
        arguments = [f"({argument or 0})+0" for argument in arguments]
    call = f"{function}({','.join(arguments)})"
    if function == "MATCH" and len(arguments) > 1 and arguments[2:] in ([], ["1"], ["TRUE"]):
        return f"IFNA({call},{SORTED_MATCH}({arguments[0]},{arguments[1]}))"
    if function in _SUMMED and len(arguments) > _SUMMED[function]:
        doubt = f"ISERROR(SUM({arguments[_SUMMED[function]]}))"
        cause = f"{function} would skip an error in the range that it adds up"
    elif function == "TEXT" and len(arguments) == 2 and "E+" in arguments[1].upper():
        doubt, cause = "TRUE", "TEXT has no scientific format"
    else:
        return call
    return f"""IF({doubt},{DECLINE}("the embedded engine's {cause}"),{call})"""


def _a_sheet_each(book: Workbook, argument: Expression) -> list[Expression]:
    match argument:
        case [Reference() as node]:
            return [(each,) for each in across_sheets(book, node)]
    return [argument]


def _has_rows_to_skip(book: Workbook, area: Area) -> bool:
    sheet = book.sheets[area.sheet]
    inside = (formula.text.upper() for formula in sheet.formulas if formula.area.overlaps(area))
    return any(area.top <= row <= area.bottom for row in sheet.hidden_rows) or any(
        "SUBTOTAL(" in text or "AGGREGATE(" in text for text in inside
    )
