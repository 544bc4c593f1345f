"""A sheet's name as a formula has it."""

import re

# A word that cannot be taken for a cell, in either of Excel's notations, or for a truth value.
_BARE = re.compile(r"(?!([A-Z]{1,3}\d+|(R\d*)?(C\d*)?|TRUE|FALSE)$)[^\W\d]\w*", re.IGNORECASE)


def quoted(sheet: str) -> str:
    return sheet if _BARE.fullmatch(sheet) else "'" + sheet.replace("'", "''") + "'"
