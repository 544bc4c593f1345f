"""What all the sheets of a workbook share: the file, its names, its formats and its checks."""

import datetime
import io
import warnings
from typing import Any

import xlsxwriter

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.checks import Checks
from xlrisk.templates.kit.refs import Ref

# Excel recalculates on opening a file from an older engine, which would wipe the stored values
# where xlrisk is not installed yet. This is the number that current versions write.
CALCULATION_ENGINE = 191029
# A fixed date makes builds reproducible.
CREATED = datetime.datetime(2026, 1, 1)


class Document:
    """`padded` lists the blocks that XLRISK_PAD fills."""

    def __init__(self, title: str) -> None:
        self.output = io.BytesIO()
        options = {"in_memory": True, "use_future_functions": True}
        self.workbook = xlsxwriter.Workbook(self.output, options)
        self.workbook.set_properties({"title": title, "author": "xlrisk", "created": CREATED})
        self.workbook.set_calc_mode("auto", CALCULATION_ENGINE)
        self.workbook.calc_on_load = False
        self.workbook.set_size(2400, 1500)
        self.checks = Checks()
        self.names: dict[str, Ref] = {}
        self.padded: list[Ref] = []
        self._taken: set[str] = set()
        self._formats: dict[tuple[Any, ...], Any] = {}

    def define(self, name: str, block: Ref) -> Ref:
        self.define_formula(name, f"={block.address}")
        self.names[name] = block.named(name)
        return self.names[name]

    def define_formula(self, name: str, formula: str) -> None:
        if name.lower() in self._taken:
            raise ValueError(f"{name} is defined twice")
        self._taken.add(name.lower())
        with warnings.catch_warnings(action="error"):
            self.workbook.define_name(name, formula)

    def format(self, style: styles.Style, conditional: bool = False) -> Any:
        key = (conditional, *sorted(style.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(style)
        return self._formats[key]
