"""Short names for variables. Attributes, and whatever is looked up by its name, keep theirs."""

import ast
import itertools
import keyword
import string
from collections import Counter
from collections.abc import Iterator

from xlrisk.hosts.lite.packing.scopes import names_at, names_in, respell
from xlrisk.hosts.lite.packing.stripping import is_worksheet_function


def shorten_names(statements: list[ast.stmt], exported: str) -> None:
    """A module's names get capitals and a function's small letters, so none hides another."""
    program = ast.Module(statements, [])
    keywords = _possible_keywords(program)
    spellings = _module_spellings(program, exported)
    for statement in statements:
        is_class = isinstance(statement, ast.ClassDef)
        for part in ast.iter_child_nodes(statement) if is_class else [statement]:
            _rename(part, _local_spellings(part, keywords))
    _rename(program, spellings)


def _rename(tree: ast.AST, spellings: dict[str, str]) -> None:
    for node in ast.walk(tree):
        respell(node, lambda name: spellings.get(name, name))


def _possible_keywords(program: ast.Module) -> set[str]:
    """The names by which an argument may be passed: written out, or as keys for `**`."""
    # scipy calls a callback differently if its parameter has this name.
    found = {"intermediate_result"}
    for node in ast.walk(program):
        match node:
            case ast.keyword(arg=str(name)) | ast.Constant(value=str(name)):
                found.add(name)
            case ast.Attribute(value=ast.Constant(value=str(names)), attr="split"):
                found.update(names.split())
    return found


def _module_spellings(program: ast.Module, exported: str) -> dict[str, str]:
    uses = Counter(names_in(program))
    shown = [
        line.name  # type: ignore[attr-defined]
        for line in program.body
        if is_worksheet_function(line)
    ]
    kept = {name: name.rpartition(".")[2] for name in (exported, *shown)}
    taken = {*kept.values(), *(name.removeprefix(".") for name in uses)}
    free = (name for name in _short_names(string.ascii_uppercase) if name not in taken)
    return {name: kept.get(name) or next(free) for name in uses if name.find(".") > 0}


def _local_spellings(tree: ast.AST, keywords: set[str]) -> dict[str, str]:
    """One spelling a name, for a function and those within it, so that scopes stay as they are."""
    nodes = list(ast.walk(tree))
    kept = {node.arg for node in nodes if isinstance(node, ast.arg) and node.arg[1:] in keywords}
    if is_worksheet_function(tree):
        kept.update(names_in(tree.args))  # type: ignore[attr-defined]
    names = dict.fromkeys(name for node in _in_order(tree) for name in names_at(node))
    spellings = {name: name[1:] for name in kept if name.startswith(".")}
    taken = {*spellings.values(), *names}
    free = (name for name in _short_names(string.ascii_lowercase) if name not in taken)
    return {name: spellings.get(name) or next(free) for name in names if name.startswith(".")}


def _in_order(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for child in ast.iter_child_nodes(node):
        yield from _in_order(child)


def _short_names(initials: str) -> Iterator[str]:
    for length in itertools.count():
        for letters in itertools.product(initials, *[string.ascii_letters] * length):
            if not keyword.iskeyword(name := "".join(letters)):
                yield name
