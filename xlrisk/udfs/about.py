"""Functions about the add-in itself."""

import xlrisk
from xlrisk.cells.values import Cells, Result
from xlrisk.udfs import refusals
from xlrisk.udfs.declaration import Category, Example, udf


@udf(
    Category.ABOUT,
    Example((), None, "The text depends on what was last refused."),
    trigger="The cell that shows the error. It makes this formula recalculate after that cell.",
)
def XLRISK_WHY(trigger: Cells = None) -> Result:
    """Why an xlrisk function shows an error: the function, the argument, the cause and the fix.

    It gives the cause for the very cell in `trigger` where the spreadsheet program can tell, and
    otherwise the latest refusal. A status line is `=IF(ISERROR(B9), XLRISK_WHY(B9), "OK")`.
    """
    return refusals.latest()


@udf(Category.ABOUT, Example((), xlrisk.__version__, "The version of the package."))
def XLRISK_VERSION() -> Result:
    """The version of xlrisk that computes this workbook."""
    return xlrisk.__version__
