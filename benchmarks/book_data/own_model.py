"""Other models for own-model.xlsx."""

import itertools
import re
from collections.abc import Iterable
from typing import Any
from xml.sax.saxutils import escape

from xlrisk.files.archives import pack, unpack
from xlrisk.hosts.embedded import read_workbook
from xlrisk.hosts.xlsx.formulas.references import locate
from xlrisk.templates.books.own_model.formula import EXAMPLE
from xlrisk.templates.books.own_model.inputs import PARAMETERS
from xlrisk.templates.books.own_model.parts import SCENARIOS

_RESULT_CELL = re.compile(r'<c r="A(\d+)"( s="\d+")[^>]*?(?:/>|>.*?</c>)')


def input_row(name: str, distribution: str, **parameters: float) -> list[Any]:
    return [name, distribution, *(parameters.get(heading.lower()) for heading in PARAMETERS)]


def with_formula(file: bytes, formula: str | None, scenarios: Iterable[int]) -> bytes:
    """As after filling `formula`, with {0} for its row, into these scenarios, counted from 0.

    None clears them, and a number without = is typed as a value.
    """
    book, parts = read_workbook(file), unpack(file)
    area = locate(book, "formulas")
    rows = {area.top + scenario for scenario in scenarios}
    content = ""
    if formula:
        content = f"<f>{escape(formula[1:])}</f>" if formula[0] == "=" else f"<v>{formula}</v>"

    def cell(old: re.Match[str]) -> str:
        row = int(old[1])
        return f'<c r="A{row}"{old[2]}>{content.format(row)}</c>' if row in rows else old[0]

    part = book.sheets[area.sheet].part
    return pack(parts | {part: _RESULT_CELL.sub(cell, parts[part].decode()).encode()})


def billions() -> dict[str, Any]:
    inputs = [
        input_row("Earned premium", "normal", mean=4e11, cv=0.05),
        input_row("Attritional claims ratio", "gamma", mean=0.66, sd=0.05),
        input_row("Commission", "uniform", minimum=0.25, maximum=0.3),
        input_row("Typhoon and earthquake", "weibull", shape=0.9, scale=4e10),
        input_row("Deductible", "fixed", mean=9e10),
        input_row("Cover", "fixed", mean=1e12),
        input_row("Net assets", "pert", minimum=-1e11, mode=6e11, maximum=9e11),
        input_row("Yield", "student", dof=6, mean=-0.002, sd=0.03),
    ]
    return {
        "inputs": inputs[::-1],
        "column_names": [[row[0] for row in inputs]],
        "pairs": [["Yield", "Net assets", 0.35], ["Earned premium", "Commission", -0.5]],
        "target": -5e10,
        "portfolio_name": "Japanese property",
        "currency": "JPY",
        "unit": 1,
    }


def full() -> dict[str, Any]:
    inputs = billions()["inputs"][::-1]
    inputs[4:6] = [
        input_row("Deductible", "triangular", minimum=8e10, mode=9e10, maximum=1e11),
        input_row("Cover", "lognormal", mean=1e12, cv=0.1),
    ]
    inputs += [
        input_row("Flood", "pareto", shape=4, scale=1e10),
        input_row("Fire", "pareto1", shape=5, minimum=1e9),
        input_row("Hail", "gpd", shape=0.1, scale=1e9, threshold=2e9),
        input_row("Frost", "exponential", mean=1e9),
    ]
    names = [row[0] for row in inputs]
    pairs = [[*pair, 0.2] for pair in itertools.combinations(names, 2)]
    return billions() | {"inputs": inputs, "column_names": [names], "pairs": pairs}


def full_file(file: bytes) -> bytes:
    return with_formula(file, EXAMPLE + "-SUM(J{0}:M{0})", range(SCENARIOS))
