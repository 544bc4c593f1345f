"""Formulas as trees of calls and references. Operators stay text, for the engine to read.

formualizer.parse would save under 40 lines, and lose too much (version 0.13). Its tree has the
text "#N/A" and the error alike, it rejects #REF!A1, and it leaves references as text to be parsed
again. Its messages name tokens, where `xlrisk eval` must tell a user what to retype.
"""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from xlrisk.hosts.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, column_letters, column_number
from xlrisk.hosts.xlsx.function_names import bare_name
from xlrisk.udfs.catalogue import FUNCTIONS

MAX_DEPTH = 100  # Excel allows 64 levels of functions.


class UncomputableError(Exception):
    """Why a formula gets no value here, though a spreadsheet program may give it one."""


@dataclass(frozen=True, slots=True)
class Reference:
    """Each edge is its number and whether a $ fixes it. `sheet` is as written, unquoted."""

    sheet: str | None
    rows: tuple[tuple[int, bool], ...]
    columns: tuple[tuple[int, bool], ...]

    @classmethod
    def to(cls, area: Area) -> "Reference":
        rows, columns = (area.top, area.bottom), (area.left, area.right)
        return cls(area.sheet, *(tuple((n, True) for n in edges) for edges in (rows, columns)))

    def area(self, sheet: str, shift: tuple[int, int]) -> Area:
        """The area meant by a copy made `shift` away. It wraps round the sheet as in Excel."""
        rows = [n if fixed else (n + shift[0] - 1) % LAST_ROW + 1 for n, fixed in self.rows]
        columns = [
            n if fixed else (n + shift[1] - 1) % LAST_COLUMN + 1 for n, fixed in self.columns
        ]
        return Area(sheet, min(rows), min(columns), max(rows), max(columns))


@dataclass(frozen=True, slots=True)
class Name:
    """A defined name, or a table with the `selector` that follows it in brackets."""

    sheet: str | None
    name: str
    selector: str | None = None


@dataclass(frozen=True, slots=True)
class Call:
    """Also a bracket, named "", and the operators ":", # (ANCHORARRAY) and @ (SINGLE)."""

    name: str
    arguments: tuple["Expression", ...]


Node: TypeAlias = str | Reference | Name | Call
# Empty for a skipped argument.
Expression: TypeAlias = tuple[Node, ...]

_TEXT = r'"(?:[^"]|"")*+"'
_CELL = r"\$?[A-Z]{1,3}\$?[0-9]+"
_ROW, _COLUMN = re.compile(r"(\$?)([0-9]+)"), re.compile(r"(\$?)([A-Za-z]+)")
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<literal> {_TEXT} | \{{ (?:{_TEXT}|[^}}"])*+ \}}
        | \#REF!(?:{_CELL}(?::{_CELL})?)? | \#N/A | \#[A-Z_/0]+[!?]
        | (?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[+-]?[0-9]+)?)(?![\w:!])
        | (?:TRUE|FALSE)(?![\w.(!]) )
    | (?: (?P<sheet> '(?:[^']|'')++'
        | (?:\[[^\]]*\])?(?:(?!{_CELL}:)[\w.]+:)?[\w.]* ) ! )?
      (?: (?P<area> {_CELL}(?::{_CELL})? | \$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}} | \$?[0-9]+:\$?[0-9]+ )
          (?![\w.(\[!?])
        | (?P<deleted> \#REF! )
        | (?P<function> [\w.]+ ) \s* \(
        | (?=[\w\\\[]) (?P<name> [\w.\\?]* )
          (?: \[ (?P<selector> (?: '. | [^\[\]'] | \[ (?:'.|[^\[\]'])*+ \] )*+ ) \] )? )
    | (?P<symbol> <> | <= | >= | \S ) )""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


@functools.lru_cache(maxsize=4096)
def parse(text: str) -> Expression:
    tokens = _TOKEN.finditer(text.strip().removeprefix("="))
    expression, end = _expression(tokens, 0)
    if end == ")":
        raise UncomputableError("the formula closes a bracket that it did not open")
    if end:
        raise UncomputableError("the formula has a comma outside any function; write 1.5, not 1,5")
    if not expression:
        raise UncomputableError("the formula is empty")
    return expression


def as_copied(text: str, shift: tuple[int, int]) -> str:
    """The text of a formula once it is copied `shift` rows and columns away."""

    def row(edge: re.Match[str]) -> str:
        return edge[0] if edge[1] else str((int(edge[2]) + shift[0] - 1) % LAST_ROW + 1)

    def column(edge: re.Match[str]) -> str:
        number = (column_number(edge[2]) + shift[1] - 1) % LAST_COLUMN + 1
        return edge[0] if edge[1] else column_letters(number)

    def moved(token: re.Match[str]) -> str:
        if not (token["area"] and isinstance(_leaf(token), Reference)):
            return token[0]
        address = _ROW.sub(row, _COLUMN.sub(column, token["area"]))
        return token[0].removesuffix(token["area"]) + address

    return _TOKEN.sub(moved, text)


def _expression(tokens: Iterator[re.Match[str]], depth: int) -> tuple[Expression, str]:
    """The nodes up to the next comma or closing bracket, and which of these it was."""
    nodes: list[Node] = []
    for token in tokens:
        symbol = token["symbol"]
        if symbol in (",", ")"):
            return _with_reference_operators(nodes), symbol
        if symbol in ('"', "'"):
            raise UncomputableError("the formula lacks a closing quote; text goes in double quotes")
        if symbol == ";":
            raise UncomputableError(
                "the formula has ; between arguments; write it with commas and decimal points"
            )
        if token["function"] or symbol == "(":
            nodes.append(Call(_function_name(token), _arguments(tokens, depth + 1)))
        else:
            nodes.append(_leaf(token))
    return _with_reference_operators(nodes), ""


def _arguments(tokens: Iterator[re.Match[str]], depth: int) -> tuple[Expression, ...]:
    if depth > MAX_DEPTH:
        raise UncomputableError(f"the formula nests more than {MAX_DEPTH} brackets")
    arguments, end = [], ","
    while end == ",":
        argument, end = _expression(tokens, depth)
        arguments.append(argument)
    if not end:
        raise UncomputableError("the formula lacks a closing bracket")
    return () if arguments == [()] else tuple(arguments)


def _function_name(token: re.Match[str]) -> str:
    name = bare_name(token["function"] or "")
    # Another add-in's function must not pass for a built-in one of the same name.
    return f"{token['sheet']}!{name}" if token["sheet"] and name not in FUNCTIONS else name


def _leaf(token: re.Match[str]) -> Node:
    if token["deleted"] or (token["literal"] or "").upper().startswith("#REF!"):
        return "#REF!"
    if text := token["literal"] or token["symbol"]:
        if text.startswith("{"):
            _check_rectangular(text)
        return text
    sheet = token["sheet"]
    if sheet and sheet.startswith("'"):
        sheet = sheet[1:-1].replace("''", "'")
    if address := token["area"]:
        rows = [(int(n), bool(fixed)) for fixed, n in _ROW.findall(address)]
        columns = [(column_number(name), bool(fixed)) for fixed, name in _COLUMN.findall(address)]
        if all(0 < n <= LAST_ROW for n, _ in rows) and all(n <= LAST_COLUMN for n, _ in columns):
            return Reference(
                sheet,
                tuple(rows) or ((1, True), (LAST_ROW, True)),
                tuple(columns) or ((1, True), (LAST_COLUMN, True)),
            )
        return Name(sheet, address)  # such as YTD2024, beyond the last column
    return Name(sheet, token["name"], token["selector"]) if token[0].strip() else "["


def _check_rectangular(constant: str) -> None:
    if len({row.count(",") for row in re.sub(_TEXT, "", constant).split(";")}) > 1:
        raise UncomputableError(
            "an array in braces has rows of different lengths; put , between the values of a row "
            "and ; between rows"
        )


def _with_reference_operators(nodes: list[Node]) -> Expression:
    joined: list[Node] = []
    for node in nodes:
        if node == "#" and joined:
            node = Call("ANCHORARRAY", ((joined.pop(),),))
        elif len(joined) > 1 and joined[-1] == ":":
            node = Call(":", ((joined[-2],), (node,)))
            del joined[-2:]
        joined.append(node)
    for place in reversed(range(len(joined) - 1)):
        if joined[place] == "@":
            joined[place : place + 2] = [Call("SINGLE", ((joined[place + 1],),))]
    return tuple(joined)
