"""Telling a module's names from a function's, by Python's rules.

Until they are shortened, a module's name is spelt in full, as "package.module.name", and a
function's as ".name". Built-in names and a class's attributes stay as they are.
"""

import ast
from collections.abc import Callable, Iterable, Iterator
from typing import Any

_FIELDS = {
    ast.Name: "id",
    ast.arg: "arg",
    ast.alias: "asname",
    ast.FunctionDef: "name",
    ast.ClassDef: "name",
    ast.ExceptHandler: "name",
    ast.MatchAs: "name",
    ast.MatchStar: "name",
    ast.MatchMapping: "rest",
}
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def names_at(node: Any) -> list[str]:
    """The variables that this node itself spells out."""
    if isinstance(node, ast.Global | ast.Nonlocal):
        return node.names
    name = getattr(node, _FIELDS[type(node)]) if type(node) in _FIELDS else None
    return [name] if name else []


def names_in(tree: ast.AST) -> list[str]:
    return [name for node in ast.walk(tree) for name in names_at(node)]


def respell(node: Any, spelling: Callable[[str], str]) -> None:
    if isinstance(node, ast.Global | ast.Nonlocal):
        node.names = list(map(spelling, node.names))
    elif names := names_at(node):
        setattr(node, _FIELDS[type(node)], spelling(names[0]))


def bound_by(nodes: Iterable[ast.AST]) -> Iterator[str]:
    """The names that these nodes give a value, in the scope in which they stand."""
    for node in nodes:
        if not isinstance(node, ast.Name) or not isinstance(node.ctx, ast.Load):
            yield from names_at(node)
        if isinstance(node, ast.comprehension):
            yield from bound_by([node.iter, *node.ifs])
        elif not isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Lambda):
            yield from bound_by(ast.iter_child_nodes(node))


def qualify(statement: ast.stmt, module_names: dict[str, str]) -> None:
    """Spell each variable by its scope. `module_names` has the full spellings of the module's."""

    def visit(node: Any, seen: dict[str, str], inherited: dict[str, str]) -> None:
        """`inherited` is what an inner scope sees: `seen` without a class's attributes."""
        respell(node, lambda name: seen.get(name, name))
        outside: list[Any] = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.FunctionDef | ast.Lambda):
            arguments = node.args
            parameters = [part for part in ast.iter_child_nodes(arguments) if type(part) is ast.arg]
            inside = [*parameters, *(node.body if isinstance(node.body, list) else [node.body])]
            outside = [*arguments.defaults, *filter(None, arguments.kw_defaults)]
            outside += getattr(node, "decorator_list", [])
            shared = {name: module_names.get(name, name) for name in _declared_global(inside)}
            enter(inside, inherited | _local(bound_by(inside)) | shared)
        elif isinstance(node, _COMPREHENSIONS):
            first = node.generators[0]
            inside = [first.target, *first.ifs, *(part for part in outside if part is not first)]
            outside = [first.iter]
            enter(inside, inherited | _local(bound_by(loop.target for loop in node.generators)))
        elif isinstance(node, ast.ClassDef):
            outside = [*node.decorator_list, *node.bases, *node.keywords]
            define_attributes(node.body, inherited)
        for part in outside:
            visit(part, seen, inherited)

    def enter(nodes: list[ast.AST], seen: dict[str, str]) -> None:
        for node in nodes:
            visit(node, seen, seen)

    def define_attributes(body: list[ast.stmt], inherited: dict[str, str]) -> None:
        # In `size = size`, the right side is not yet the attribute.
        seen = dict(inherited)
        for line in body:
            own = {name: name for name in bound_by([line])}
            if isinstance(line, ast.Assign | ast.AnnAssign):
                targets = line.targets if isinstance(line, ast.Assign) else [line.target]
                for part in ast.iter_child_nodes(line):
                    visit(part, seen | own if part in targets else seen, inherited)
                if line.value is None:
                    continue
            elif isinstance(line, ast.FunctionDef | ast.ClassDef):
                name = line.name
                visit(line, seen, inherited)
                line.name = name
            else:
                visit(line, seen | own, inherited)
            seen |= own

    visit(statement, module_names, module_names)


def _local(names: Iterable[str]) -> dict[str, str]:
    return {name: f".{name}" for name in names}


def _declared_global(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.Global):
            yield from node.names
        elif not isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield from _declared_global(ast.iter_child_nodes(node))
