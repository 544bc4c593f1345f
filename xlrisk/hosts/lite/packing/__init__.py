"""A module of xlrisk with all that it needs, as one short program.

Lite keeps main.py in one setting of the workbook, and does not say how long that may be.
"""

import ast
from pathlib import Path

from xlrisk.hosts.lite.packing.linking import link
from xlrisk.hosts.lite.packing.pruning import prune
from xlrisk.hosts.lite.packing.renaming import shorten_names


def program(root: Path, module: str, export: str) -> str:
    """Source that defines `export` as `module` does. `root` is the folder of its top package."""
    exported = f"{module}.{export}"
    statements = prune(link(root, module), exported, root.name)
    shorten_names(statements, exported)
    return ast.unparse(ast.fix_missing_locations(ast.Module(statements, [])))
