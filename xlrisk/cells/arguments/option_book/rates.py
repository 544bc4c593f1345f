"""An option book's vols, rates and dividend yields, whose headings may say per cent."""

import numpy as np

from xlrisk.cells.arguments.option_book.columns import Columns
from xlrisk.cells.layout.grid import Mask, quoted
from xlrisk.cells.text.words import label_key
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

# Open ranges. Their ends catch 25 typed for 25%.
_RANGES = {
    "vol": (0, 5, "give a positive annual volatility under 500%, as 0.25 or 25%"),
    "rate": (-1, 1, "give an annual rate within 100%, as 0.05 or 5%"),
    "dividend": (-1, 1, "give an annual yield within 100%, as 0.02 or 2%"),
}
# Under a heading that says per cent, a cell shown as 4% holds 0.04. Numbers up to these sizes are
# likelier to be such fractions than per cents.
_LIKELY_FRACTIONS = {"vol": 2, "rate": 0.2, "dividend": 0.2}


def read_rates(columns: Columns, rows: Mask) -> list[Floats]:
    """The vols, rates and dividend yields as fractions in each of `rows`, and 0 in the others."""
    places = _places(columns, rows)
    found = {term: columns.numbers(j, rows) for term, j in places.items()}
    unmarked = {term: _unmarked(columns, j, rows) for term, j in places.items()}
    sizes = {term: np.abs(found[term][cells]) for term, cells in unmarked.items() if cells.any()}
    for term, (scaled, doubtful) in _readings(sizes).items():
        j, cells, largest = places[term], unmarked[term], sizes[term].max()
        if scaled and term == "vol":
            fix = "the others are in per cent, so write this one so too"
            columns.require(j, ~cells | (found[term] >= 1) | (found[term] <= 0), fix)
        divisor = round(1 / columns.headings[j].scale) if scaled else 1
        found[term][cells] /= divisor
        if doubtful and largest:
            columns.doubt(
                j,
                f"{largest:g} is read as {100 * largest / divisor:g}%; to be sure, take the % out "
                "of the heading and give 0.04 or 4% for four per cent",
            )
    for term, j in places.items():
        least, most, fix = _RANGES[term]
        columns.require(j, ~rows | ((found[term] > least) & (found[term] < most)), fix)
    return [found.get(term, np.zeros(len(rows))) for term in _RANGES]


def _places(columns: Columns, rows: Mask) -> dict[str, int]:
    body, vols = columns.body, columns.candidates("vol")
    # Beside an implied vol, whole numbers under "Vol" are the day's volume.
    traded = [j for j in vols if len(vols) > 1 and label_key(columns.texts[j]).strip(".") == "vol"]
    traded = [j for j in traded if not (body.numbers[rows, j] % 1).any()]
    columns.explained.update(traded)
    places = {"vol": columns.use("vol", [j for j in vols if j not in traded] or vols)}
    places["rate"] = columns.use("rate")
    # A dividend column with no yield in it is no column; a gap in one is refused like any other.
    if any(body.filled[rows, j].any() for j in columns.candidates("dividend")[:1]):
        places["dividend"] = columns.use("dividend")
    elif not columns.candidates("dividend"):
        _refuse_unread_dividends(columns)
    return places


def _readings(sizes: dict[str, Floats]) -> dict[str, tuple[bool, bool]]:
    """For each column headed per cent, whether it holds per cents, and whether that is in doubt.

    One sheet mostly has one way of writing them, so a column that is plain speaks for the others.
    """
    sure = {term for term, size in sizes.items() if size.max() >= _RANGES[term][1]}
    fractions = "vol" in sizes.keys() - sure and sizes["vol"].min() < _LIKELY_FRACTIONS["vol"]
    readings = {}
    for term, size in sizes.items():
        small = term == "vol" or size.max() < _LIKELY_FRACTIONS[term]
        if term in sure:
            readings[term] = True, False
        elif fractions:
            readings[term] = False, not small
        else:
            readings[term] = term == "vol" or bool(sure) or not small, True
    return readings


def _unmarked(columns: Columns, j: int, rows: Mask) -> Mask:
    """The cells under a heading that says per cent which do not say so themselves."""
    if columns.headings[j].scale == 1:
        return np.zeros_like(rows)
    return rows & (columns.meanings(j, lambda text: "%" in text or "％" in text) == 0)


def _refuse_unread_dividends(columns: Columns) -> None:
    for j, heading in enumerate(columns.headings):
        if heading.key.startswith("divid") and "date" not in heading.key:
            raise InputError(
                f"{columns.header.place(0, j)} is the heading {quoted(columns.texts[j])}; head it "
                '"dividend" if it holds the annual yield, else leave it out'
            )
