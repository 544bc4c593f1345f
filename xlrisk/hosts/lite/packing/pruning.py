"""Leaving out the definitions that nothing reaches."""

import ast

from xlrisk.hosts.lite.packing.scopes import bound_by, names_in


def prune(statements: list[ast.stmt], exported: str, package: str) -> list[ast.stmt]:
    """What `exported` needs, and whatever may act by merely being run."""
    definitions: dict[str, list[ast.stmt]] = {}
    waiting = []
    for statement in statements:
        for name in bound_by([statement]):
            definitions.setdefault(name, []).append(statement)
        if not _only_defines(statement, package):
            waiting.append(statement)
    waiting += definitions.pop(exported)
    needed = set()
    while waiting:
        needed.add(statement := waiting.pop())
        for name in names_in(statement):
            waiting += definitions.pop(name, [])
    return [statement for statement in statements if statement in needed]


def _only_defines(statement: ast.stmt, package: str) -> bool:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        # A decorator or a base class of ours may enter it in a list.
        told = [*statement.decorator_list, *getattr(statement, "bases", [])]
        return not any(name.startswith(f"{package}.") for part in told for name in names_in(part))
    if isinstance(statement, ast.Assign):
        parts = (part for target in statement.targets for part in ast.walk(target))
        return not any(isinstance(part, ast.Attribute | ast.Subscript) for part in parts)
    return isinstance(statement, ast.Import | ast.ImportFrom) and bool(statement.names[0].asname)
