"""main.py and requirements.txt for xlwings Lite, with xlrisk's source packed inside."""

import ast
import base64
import bz2
import importlib.metadata
import json
from pathlib import Path

import xlrisk
from xlrisk.files.placeholders import Templates
from xlrisk.udfs.catalogue import FUNCTIONS

FILES = Templates(Path(__file__).parent / "files")

_ROOT = Path(xlrisk.__file__).parent
_PACKED = ("__init__.py", "errors.py", "limits.py", "risk/**/*.py", "cells/**/*.py", "udfs/**/*.py")
_LINE_LENGTH = 1_000


def main_py() -> str:
    sources = {
        path.relative_to(_ROOT.parent).as_posix(): _shortened(path)
        for pattern in _PACKED
        for path in sorted(_ROOT.glob(pattern))
    }
    # bz2 packs source as tightly as lzma, which Pyodide does not include.
    packed = base64.b85encode(bz2.compress(json.dumps(sources).encode())).decode()
    lines = (packed[start : start + _LINE_LENGTH] for start in range(0, len(packed), _LINE_LENGTH))
    fields = {"version": xlrisk.__version__, "count": len(FUNCTIONS), "package": "\n".join(lines)}
    return FILES.fill("main.py.in", **fields) + "\n"


def requirements_txt() -> str:
    version = importlib.metadata.version("xlwings")
    return FILES.fill("requirements.txt.in", xlwings_version=version) + "\n"


def _shortened(path: Path) -> str:
    """The module without what only a reader needs, since the size that Lite takes is unknown."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for node in ast.walk(tree):
        if isinstance(node, ast.arg):
            node.annotation = None
        if isinstance(node, ast.FunctionDef):
            node.returns = None
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            # A worksheet function, named in capitals, has its help in its docstring.
            is_help = isinstance(node, ast.FunctionDef) and node.name.isupper()
            if ast.get_docstring(node) is not None and not is_help:
                node.body = node.body[1:] or [ast.Pass()]
    return ast.unparse(tree)
