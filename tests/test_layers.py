"""One way through the layers, and nothing heavy before the first call."""

import ast
import graphlib
import importlib.util
import subprocess
import sys

import pytest

from tests.support import ROOT

BENEATH = {"xlrisk.errors", "xlrisk.limits", "numpy", "scipy"}
MAY_IMPORT = {
    "risk": {*BENEATH, "xlrisk.risk"},
    "cells": {*BENEATH, "xlrisk.risk", "xlrisk.cells"},
    "udfs": {*BENEATH, "xlrisk.risk", "xlrisk.cells", "xlrisk.udfs", "xlrisk", "xlwings"},
}
NUMPY_LINALG = ("np.linalg", "numpy.linalg")
# What gives the same answer in Pyodide, where numpy's other factorisations fail silently.
SAFE_IN_NUMPY = {"norm", "qr", "slogdet", "LinAlgError"}


def modules_of(*layers):
    """{dotted name: syntax tree}."""
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
            path.read_text(encoding="utf-8")
        )
        for layer in layers
        for path in (ROOT / "xlrisk" / layer).rglob("*.py")
    }


def imported_by(tree, package=None):
    """Dotted names, wherever the import stands: in a function, or under TYPE_CHECKING."""
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            assert package or not node.level, "imports are absolute"
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{source}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def layer_of(name):
    top, *rest = name.split(".")
    is_layer = top == "xlrisk" and rest and not rest[0].startswith("__")
    return f"{top}.{rest[0]}" if is_layer else top


def unsafe_numpy(tree):
    """The uses of numpy that rely on floating-point flags."""
    names = set(imported_by(tree))
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and ast.unparse(node.value) in NUMPY_LINALG:
            names.add(f"numpy.linalg.{node.attr}")
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("errstate", "seterr")):
            yield from (k.arg for k in node.keywords if ast.unparse(k.value) != "'ignore'")
    for name in names:
        if name.startswith("numpy.linalg") and name.split(".", 2)[-1] not in SAFE_IN_NUMPY:
            yield name


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_what_is_beneath_it(layer):
    used = {layer_of(name) for tree in modules_of(layer).values() for name in imported_by(tree)}
    used -= sys.stdlib_module_names
    assert "numpy" in used
    assert used <= MAY_IMPORT[layer]


def test_no_imports_run_in_a_circle():
    modules = modules_of(".")
    graph = {
        module: {
            name if name in modules else name.rpartition(".")[0]
            for name in imported_by(tree, package=module.rpartition(".")[0])
        }
        for module, tree in modules.items()
    }
    order = list(graphlib.TopologicalSorter(graph).static_order())  # a CycleError names the circle
    assert order.index("xlrisk.risk.laws.base") < order.index("xlrisk.udfs.linear")


def test_only_linalg_factorises_and_nothing_traps_floating_point_errors():
    found = {name: sorted(unsafe_numpy(tree)) for name, tree in modules_of(*MAY_IMPORT).items()}
    assert "numpy.linalg.cholesky" in found.pop("xlrisk.risk.linalg")
    assert {name: uses for name, uses in found.items() if uses} == {}


@pytest.mark.parametrize(
    "code",
    [
        "np.linalg.inv(a).T",
        "map(numpy.linalg.cholesky, a)",
        "from numpy.linalg import solve",
        "from numpy import linalg",
        "import numpy.linalg as la",
        "np.errstate(over='raise')",
    ],
)
def test_each_way_to_unsafe_numpy_is_noticed(code):
    assert list(unsafe_numpy(ast.parse(code)))


def test_a_first_call_loads_no_heavy_part_of_scipy():
    script = (
        "import sys, xlrisk.udfs as udfs; udfs.DELTA_STUDENT_VAR(1, 1, 0.99, 5);print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True)
    loaded = set(run.stdout.decode().split())
    assert "scipy.special" in loaded
    assert not loaded & {"scipy.stats", "scipy.optimize", "scipy.integrate", "mpmath"}
