"""A workbook: an About sheet, the book's own sheets, and a Checks sheet."""

from collections.abc import Sequence

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.checks_sheet import write_checks
from xlrisk.templates.kit.refs import Ref
from xlrisk.templates.kit.sheet import BareBook, Sheet
from xlrisk.templates.kit.summary import Summary

INSTALLING = (
    "Every result is a live formula, saved with its value. To recalculate, install xlrisk in your "
    "spreadsheet program (xlrisk install excel, lite or libreoffice), or run xlrisk calc on the "
    "saved file. With xlwings Lite, open it on the Home tab and choose Trust and Continue. Until "
    "then a recalculated result turns into #NAME?, and so do the tables that LibreOffice "
    "recalculates on opening."
)
STATUS_LINE = (
    "At the top of every sheet. Green: every check passes. Amber: read the warning before you use "
    "a figure. Red: use no figure until you have fixed the cause."
)
PRINTING = (
    "Summary prints on one page. Sheets of data and workings are left out of the print, where "
    "Excel may give each a blank page. To print one of them, clear its print area."
)


class Book(BareBook):
    """`steps` tell the user where to type; `credits` name the works and data that are used."""

    def __init__(
        self, title: str, purpose: str, steps: Sequence[str], credits: Sequence[str] = ()
    ) -> None:
        super().__init__(title)
        # For a formula, another that stands in for it while the stored values are computed.
        self.stand_ins: dict[str, str] = {}
        self._steps, self._credits = steps, credits
        self.about = self.sheet("About", title, purpose, [22, 88])

    def close(self) -> bytes:
        """The file, whose formulas have no values yet."""
        write_checks(self, guards_blanks=self.is_job)
        self._write_about()
        return self.save()

    def _write_about(self) -> None:
        sheet = self.about
        sheet.heading("How to use it")
        for number, step in enumerate(self._steps, 1):
            sheet.note(f"{number}. {step}", styles.PROSE)
        sheet.heading("Sheets")
        for other in self.sheets:
            if other is not sheet:
                _link(sheet, other)
        sheet.heading("Conventions")
        for term, style, meaning in (
            ("Blue on yellow", styles.INPUT, "An input. Type only in these cells."),
            ("Risk", styles.PROSE, "A loss: a positive VaR or ES is money lost."),
            ("Status line", styles.PROSE, STATUS_LINE),
            *[("Printing", styles.PROSE, PRINTING)] * self.is_job,
            ("Recalculating", styles.PROSE, INSTALLING),
        ):
            row = sheet.take(1, 2)
            sheet.write(row[0, 0], term, style | styles.LEFT)
            sheet.write_across(row[0, 1], meaning, styles.PROSE)
        sheet.heading("Sources")
        sheet.value("Version of xlrisk", "=XLRISK_VERSION()", styles.TEXT)
        for credit in self._credits:
            sheet.note(credit, styles.PROSE)


class JobBook(Book):
    """A book for the user's own data. It opens on `summary`, and prints only what is `printed`."""

    is_job = True

    def __init__(
        self, title: str, purpose: str, steps: Sequence[str], credits: Sequence[str] = ()
    ) -> None:
        super().__init__(title, purpose, steps, credits)
        self.summary = Summary(self, title)
        self.own_sheets.insert(0, self.summary)

    def close(self) -> bytes:
        self.summary.check_figures()
        return super().close()


def _link(about: Sheet, other: Sheet) -> None:
    row = about.take(1, 2)
    target = f"internal:{Ref(other.name, 0, 0).prefix}A1"
    about.worksheet.write_url(row.row, 0, target, about.book.format(styles.LINK), other.name)
    about.write_across(row[0, 1], other.purpose, styles.PROSE)
