"""Finding xlrisk's calls in the text of a formula, as Calc's API spells it."""

from __future__ import annotations

import re
from collections.abc import Container
from typing import NamedTuple

SERVICE = "org.xlrisk.Functions"
SERVICES = (SERVICE, "com.sun.star.sheet.AddIn")

# Calc calls no add-in with an error as an argument, unless the argument is declared as a reference
# to cells, and then it cannot be left out. So XLRISK_WHY is two functions here.
WHY = "XLRISK_WHY"
WHY_WITHOUT_CELL = "XLRISK_WHY_LATEST"

# Texts, quoted sheet or file names, and the brackets of a table's column.
_QUOTED = re.compile(
    r""" "(?:[^"]|"")*" | '(?:[^']|'')*' | \[ (?: '. | [^]['] | \[ (?:'.|[^]['])* \] )* \] """,
    re.VERBOSE | re.DOTALL,
)
_ARRAY_CONSTANT = re.compile(r"(?<!^)\{[^{}]*\}")
# The add-in's file, then the prefixes of xlsx/function_names.py, which cannot be imported here.
_CALL = re.compile(
    rf"(?<![\w.])(?:[\w.]+!)?(?:_xl(?:l|udf)\.|_xldudf_|{re.escape(SERVICE)}\.)?(\w+)(?=\s*\()",
    re.IGNORECASE,
)
_OPERAND = re.compile(r"[\w$.:]+(?![\w$.:]|\s*\()")
_EQUALITY = re.compile(r"(?<![\w$.:&])([\w$.:]+)\s*(?:=|<>)\s*([\w$.:]+)(?![\w$.:]|\s*[(&])")
# The functions that search by equality, with the place of each range or criterion in a pair.
_SEARCHES = {
    **dict.fromkeys(("SUMIF", "COUNTIF", "AVERAGEIF", "MATCH", "XMATCH"), slice(2)),
    **dict.fromkeys(("VLOOKUP", "HLOOKUP", "LOOKUP", "XLOOKUP"), slice(2)),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), slice(1, None)),
    "COUNTIFS": slice(None),
}
# LibreOffice 7.4 does not read Table[#All] as Excel saves it, and shows it in lower case.
_TABLE_PARTS = {
    f"[#{part.lower()}]": f"[[#{part}]]" for part in ("All", "Data", "Headers", "Totals")
}
_PUNCTUATION = re.compile(r"[();]")
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?", re.IGNORECASE)
_TEXT = re.compile(r'"(?:[^"]|"")*"')


class Call(NamedTuple):
    """`start` and `name_end` enclose the name with its prefix; `end` follows the parenthesis."""

    name: str
    arguments: tuple[str, ...]
    is_bound: bool
    start: int
    name_end: int
    end: int


def find_calls(formula: str, names: Container[str]) -> list[Call]:
    """The calls of functions with these upper-case names, from left to right."""
    masked = _masked(formula)
    return [
        _read_call(formula, masked, match)
        for match in _CALL.finditer(masked)
        if match[1].upper() in names
    ]


def sole_call(expression: str, names: Container[str]) -> Call | None:
    """The call that makes up the whole of an expression, if there is one."""
    calls = find_calls(expression, names)
    return calls[0] if calls and (calls[0].start, calls[0].end) == (0, len(expression)) else None


def whole_call(formula: str, names: Container[str]) -> Call | None:
    """The call that makes up the whole of a plain or array formula, if there is one."""
    return sole_call((formula[2:-1] if formula.startswith("{") else formula[1:]).strip(), names)


def compared_operands(formula: str) -> list[tuple[str, str]]:
    """The pairs that a formula tests for equality."""
    pairs = [
        (formula[slice(*match.span(1))], formula[slice(*match.span(2))])
        for match in _EQUALITY.finditer(_masked(formula))
    ]
    for call in find_calls(formula, _SEARCHES):
        arguments = call.arguments[_SEARCHES[call.name]]
        pairs += zip(arguments[::2], arguments[1::2])
    return pairs


def has_text_array(formula: str) -> bool:
    """Whether a formula holds an array constant with text in it."""
    arrays = _ARRAY_CONSTANT.finditer(_mask(_QUOTED, formula))
    return any('"' in formula[slice(*array.span())] for array in arrays)


def operands(formula: str) -> list[str]:
    """The references, names and constants in a formula."""
    return [formula[slice(*match.span())] for match in _OPERAND.finditer(_masked(formula))]


def range_ends(expression: str) -> list[str]:
    """An expression cut at each colon that is outside all brackets."""
    masked = _masked(expression)
    colons = [
        place
        for place, mark in enumerate(masked)
        if mark == ":" and masked.count("(", 0, place) == masked.count(")", 0, place)
    ]
    cuts = zip([-1, *colons], [*colons, len(expression)])
    return [expression[start + 1 : end].strip() for start, end in cuts]


def literal(argument: str) -> float | str | None:
    """The number or text that an argument spells out, else None."""
    if _NUMBER.fullmatch(argument):
        return float(argument)
    if _TEXT.fullmatch(argument):
        return argument[1:-1].replace('""', '"')
    return None


def bound_name(call: Call, names: Container[str]) -> str:
    """The function of the add-in that serves a call."""
    if call.name not in (WHY, WHY_WITHOUT_CELL):
        return call.name
    trigger = call.arguments[0] if call.arguments else ""
    is_cell = trigger and literal(trigger) is None and not find_calls(trigger, names)
    return WHY if is_cell else WHY_WITHOUT_CELL


def with_bound_names(formula: str, names: Container[str]) -> str:
    """The formula with each call spelt as the bare name of the function that serves it."""
    for call in reversed(find_calls(formula, names)):
        formula = formula[: call.start] + bound_name(call, names) + formula[call.name_end :]
    return _QUOTED.sub(lambda match: _TABLE_PARTS.get(match[0], match[0]), formula)


def _masked(formula: str) -> str:
    """The formula with underscores over all that may hold punctuation of its own."""
    return _mask(_ARRAY_CONSTANT, _mask(_QUOTED, formula))


def _mask(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda match: "_" * len(match[0]), text)


def _read_call(formula: str, masked: str, name: re.Match[str]) -> Call:
    arguments = []
    depth = 0
    start = end = name.end()
    for mark in _PUNCTUATION.finditer(masked, name.end()):
        end = mark.end()
        if mark[0] == "(":
            depth += 1
            if depth == 1:
                start = end
            continue
        if depth == 1:
            arguments.append(formula[start : mark.start()].strip())
            start = end
        if mark[0] == ")":
            depth -= 1
            if depth == 0:
                break
    if arguments == [""]:
        arguments = []
    # Calc shows a name that it does not know in lower case, unless it follows a file's name.
    is_bound = name[0].isupper() and "!" not in name[0]
    return Call(name[1].upper(), tuple(arguments), is_bound, name.start(), name.end(), end)
