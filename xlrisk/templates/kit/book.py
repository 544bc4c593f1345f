"""A workbook: an About sheet, the book's own sheets, and a Checks sheet."""

import datetime
import io
import warnings
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.checks import STATUS_NAME, Checks
from xlrisk.templates.kit.refs import Formula, Ref
from xlrisk.templates.kit.sheet import Sheet

# Excel recalculates on opening a file from an older engine, which would wipe the stored values
# where xlrisk is not installed yet. This is the number that current versions write.
CALCULATION_ENGINE = 191029
# A fixed date makes builds reproducible.
CREATED = datetime.datetime(2026, 1, 1)

INSTALLING = (
    "Every result is a live formula, saved with its value. To recalculate, install xlrisk in your "
    "spreadsheet program (xlrisk install excel, lite or libreoffice), or run xlrisk calc on the "
    "saved file. Until then a recalculated result turns into #NAME?, and so do the tables that "
    "LibreOffice recalculates on opening."
)


class Book:
    """`steps` tell the user where to type; `credits` name the works and data that are used."""

    def __init__(
        self, title: str, purpose: str, steps: Sequence[str], credits: Sequence[str] = ()
    ) -> None:
        self._output = io.BytesIO()
        options = {"in_memory": True, "use_future_functions": True}
        self.workbook = xlsxwriter.Workbook(self._output, options)
        self.workbook.set_properties({"title": title, "author": "xlrisk", "created": CREATED})
        self.workbook.set_calc_mode("auto", CALCULATION_ENGINE)
        self.workbook.calc_on_load = False
        self.workbook.set_size(2400, 1500)
        self.checks = Checks()
        self.names: dict[str, Ref] = {}
        # For a formula, another that stands in for it while the stored values are computed.
        self.stand_ins: dict[str, str] = {}
        self._formats: dict[tuple[Any, ...], Any] = {}
        self._contents: list[tuple[Sheet, str]] = []
        self._steps, self._credits = steps, credits
        self.about = Sheet(self, "About", title, purpose, [22, 88])

    def sheet(
        self, name: str, title: str, summary: str, widths: Sequence[float] = (30, *[13] * 6)
    ) -> Sheet:
        """Add a sheet. `summary` is a sentence or two, which the About sheet lists too."""
        sheet = Sheet(self, name, title, summary, widths)
        self._contents.append((sheet, summary))
        return sheet

    def define(self, name: str, block: Ref) -> Ref:
        if name in self.names:
            raise ValueError(f"{name} is defined twice")
        with warnings.catch_warnings(action="error"):
            self.workbook.define_name(name, f"={block.address}")
        self.names[name] = block.named(name)
        return self.names[name]

    def format(self, style: styles.Style) -> Any:
        key = tuple(sorted(style.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(style)
        return self._formats[key]

    def close(self) -> bytes:
        """The file, whose formulas have no values yet."""
        summary = "What the status line looks at. It shows the first check that fails."
        checks = self.sheet("Checks", "Checks", summary, [46, 28, 7, 60])
        self._write_about()
        self._write_checks(checks)
        for sheet, _ in self._contents:
            sheet.break_pages()
        self.workbook.close()
        return self._output.getvalue()

    def _write_checks(self, sheet: Sheet) -> None:
        checks = list(self.checks.all)
        sheet.row += 1
        status = sheet.frame(["First failure, or OK"], 1, name=STATUS_NAME)
        sheet.row += 1
        labels, header = [check.label for check in checks], ["Where", "Fails", "Outcome"]
        table = sheet.frame(labels, header, "Check", header_fmt=styles.TEXT)
        failures, outcomes = table[:, 1], table[:, 2]
        for i, check in enumerate(checks):
            failed = Formula(f'=IF({outcomes[i, 0].local}="OK",0,1)')
            cells = (f"{check.place.sheet}, {check.place.local}", failed, Formula(check.outcome))
            for j, content in enumerate(cells):
                sheet.write(table[i, j], content, styles.LABEL)
        sheet.highlight(outcomes, f'={outcomes[0, 0].local}<>"OK"', styles.BAD)
        first = f'=IF(SUM({failures})=0,"OK",INDEX({outcomes},MATCH(1,{failures},0)))'
        sheet.write(status, Formula(first), styles.LABEL)

    def _write_about(self) -> None:
        sheet = self.about
        sheet.heading("How to use it")
        for number, step in enumerate(self._steps, 1):
            sheet.note(f"{number}. {step}", styles.PROSE)
        sheet.heading("Sheets")
        for other, summary in self._contents:
            row, name = sheet.take(1, 2), other.name
            target = f"internal:{Ref(name, 0, 0).prefix}A1"
            sheet.worksheet.write_url(row.row, 0, target, self.format(styles.LINK), name)
            sheet.write_across(row[0, 1], summary, styles.PROSE)
        sheet.heading("Conventions")
        for term, style, meaning in (
            ("Blue on yellow", styles.INPUT, "An input. Type only in these cells."),
            ("Risk", styles.PROSE, "A loss: a positive VaR or ES is money lost."),
            (
                "Status line",
                styles.PROSE,
                "At the top of every sheet. If it is red, mend that before using any figure.",
            ),
            ("Recalculating", styles.PROSE, INSTALLING),
        ):
            row = sheet.take(1, 2)
            sheet.write(row[0, 0], term, style | styles.LEFT)
            sheet.write_across(row[0, 1], meaning, styles.PROSE)
        sheet.heading("Sources")
        sheet.value("Version of xlrisk", "=XLRISK_VERSION()", styles.TEXT)
        for credit in self._credits:
            sheet.note(credit, styles.PROSE)
