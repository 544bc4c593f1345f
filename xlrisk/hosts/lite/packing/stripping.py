"""A module without what only a reader, a type checker or the reference needs."""

import ast
from typing import Any

# The only annotations that change what a dataclass does.
_FIELD_MARKERS = ("ClassVar", "InitVar", "KW_ONLY")


def stripped(source: str) -> list[ast.stmt]:
    return _Stripper().visit(ast.parse(source)).body


def is_worksheet_function(node: ast.AST) -> bool:
    """Its name, its parameters' names and its help are all read as it is declared."""
    return isinstance(node, ast.FunctionDef) and node.name.rpartition(".")[2].isupper()


class _Stripper(ast.NodeTransformer):
    def generic_visit(self, node: Any) -> ast.AST:
        super().generic_visit(node)
        if getattr(node, "body", None) == [] and not isinstance(node, ast.Module):
            node.body = [ast.Pass()]
        return node

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        summary = (ast.get_docstring(node) or "").partition("\n\n")[0]
        node.returns = None
        self.generic_visit(node)
        if is_worksheet_function(node):
            node.body.insert(0, ast.Expr(ast.Constant(" ".join(summary.split()))))
        return node

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(node.arg)

    def visit_alias(self, node: ast.alias) -> ast.AST:
        # What an import binds can then be renamed like any variable.
        return node if "." in node.name else ast.alias(node.name, node.asname or node.name)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        for field in node.body:
            if isinstance(field, ast.AnnAssign):
                kind = getattr(field.annotation, "value", field.annotation)
                is_marker = ast.unparse(kind).endswith(_FIELD_MARKERS)
                field.annotation = kind if is_marker else ast.Constant(0)
                field.is_field = True  # type: ignore[attr-defined]
        return self.generic_visit(node)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST | None:
        self.generic_visit(node)
        if hasattr(node, "is_field"):
            return node
        return ast.Assign([node.target], node.value) if node.value else None

    def visit_If(self, node: ast.If) -> Any:
        self.generic_visit(node)
        is_for_types = isinstance(node.test, ast.Name) and node.test.id == "TYPE_CHECKING"
        return node.orelse if is_for_types else node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        match node.func:
            case ast.Name(id="Example"):
                return _expression("Example((), [], '')")
            case ast.Name(id="udf_and_table"):
                # The header and the labels of its example, which now has no rows.
                node.args[2] = _expression("[[], []]")
        return self.generic_visit(node)


def _expression(source: str) -> ast.expr:
    return ast.parse(source, mode="eval").body
