"""The statements of a module and of those that it imports, in the order in which they run."""

import ast
from pathlib import Path
from typing import Any

from xlrisk.hosts.lite.packing.scopes import bound_by, qualify
from xlrisk.hosts.lite.packing.stripping import stripped

# Python would run these on the way to their modules, which need nothing from them.
_PASSED_OVER = ("xlrisk.udfs", "xlrisk.hosts", "xlrisk.hosts.lite")
# The made-up module that holds every name imported from another library, once.
_LIBRARIES = "libraries"


def link(root: Path, entry: str) -> list[ast.stmt]:
    """They share one namespace, so no import of `root`'s own modules is left among them."""
    linker = _Linker(root)
    linker.run(entry)
    for module, statement in linker.statements:
        qualify(statement, linker.names[module])
        _ReferenceResolver(linker).visit(statement)
    return [*linker.library_imports.values(), *(line for _, line in linker.statements)]


class _Linker:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.statements: list[tuple[str, ast.stmt]] = []
        self.library_imports: dict[str, ast.stmt] = {}
        # By module, the full spelling of each of its names.
        self.names: dict[str, dict[str, str]] = {}

    def path(self, module: str) -> Path | None:
        place = self.root.parent.joinpath(*module.split("."))
        files = (place / "__init__.py", place.with_suffix(".py"))
        is_ours = module.partition(".")[0] == self.root.name
        # A case-blind disk would take the class `GPD` for the module `gpd`.
        return next((f for f in files if is_ours and module.islower() and f.is_file()), None)

    def run(self, module: str) -> None:
        if "." in module:
            self.run(module.rpartition(".")[0])
        path = self.path(module)
        if module in self.names or module in _PASSED_OVER or path is None:
            return
        names = self.names[module] = {}
        for statement in stripped(path.read_text(encoding="utf-8")):
            if isinstance(statement, ast.Import | ast.ImportFrom):
                names |= dict(self._imported(statement, alias) for alias in statement.names)
                continue
            if _drop_discovery(statement):
                package = path.parent.relative_to(self.root.parent).parts
                for file in sorted(path.parent.iterdir()):
                    if file.stem != "__init__":
                        self.run(".".join([*package, file.stem]))
            for name in bound_by([statement]):
                if names.setdefault(name, f"{module}.{name}") != f"{module}.{name}":
                    raise SyntaxError(f"{module} both imports and assigns {name}")
            self.statements.append((module, statement))

    def _imported(
        self, statement: ast.Import | ast.ImportFrom, alias: ast.alias
    ) -> tuple[str, str]:
        """The name that an import binds, and the full spelling of what it stands for."""
        source = statement.module if isinstance(statement, ast.ImportFrom) else None
        target = f"{source}.{alias.name}" if source else alias.name
        bound = target if source or alias.asname else target.partition(".")[0]
        name = alias.asname or bound.rpartition(".")[2]
        if self.path(source or target):
            self.run(target)
            return name, self.names.get(source or "", {}).get(alias.name, bound)
        if bound != target:
            self.library_imports[target] = ast.Import([ast.alias(target)])
        spelling = f"{_LIBRARIES}.{bound}"
        aliases = [ast.alias(alias.name if source else bound, spelling)]
        line = ast.ImportFrom(source, aliases, 0) if source else ast.Import(aliases)
        self.library_imports[spelling] = line
        return name, spelling


def _drop_discovery(statement: ast.stmt) -> bool:
    """Empty any loop that imports the modules of its own folder, and say if there was one."""
    loops = [
        node
        for node in ast.walk(statement)
        if isinstance(node, ast.For) and ast.unparse(node.iter).startswith("pkgutil.iter_modules(")
    ]
    for loop in loops:
        loop.iter, loop.body = ast.Tuple([], ast.Load()), [ast.Pass()]
    return bool(loops)


class _ReferenceResolver(ast.NodeTransformer):
    """Turns `module.name` into the name itself, and rejects what needs a real module."""

    def __init__(self, linker: _Linker) -> None:
        self.linker = linker

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        spelling = self._spelling(node)
        if spelling is None:
            return self.generic_visit(node)
        return self.visit_Name(ast.Name(spelling, node.ctx))

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if node.id in self.linker.names and not isinstance(node.ctx, ast.Store):
            raise SyntaxError(f"the module {node.id} is used as a value, or hidden by a name")
        return node

    def visit_Import(self, node: Any) -> ast.AST:
        if self.linker.path(getattr(node, "module", node.names[0].name)):
            raise SyntaxError(f"`{ast.unparse(node)}` must stand at the top of its module")
        return node

    visit_ImportFrom = visit_Import

    def _spelling(self, node: ast.expr) -> str | None:
        if isinstance(node, ast.Attribute):
            module = self._spelling(node.value)
            if module in self.linker.names:
                return self.linker.names[module].get(node.attr, f"{module}.{node.attr}")
        return node.id if isinstance(node, ast.Name) else None
