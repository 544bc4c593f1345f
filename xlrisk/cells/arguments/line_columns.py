"""Finding the header of a table of lines of business, and what each of its columns holds."""

from typing import NamedTuple

import numpy as np

from xlrisk.cells.blocks import as_rows
from xlrisk.cells.layout.grid import Grid, Kind, quoted, read_grid
from xlrisk.cells.text import line_headings, vocabulary
from xlrisk.cells.text.words import label_key
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError

_DEEPEST_HEADER = 50
_NEEDED = ("frequency", "severity")


class LineColumns(NamedTuple):
    """The rows under the header; and for each column its heading, and its term or None."""

    body: Grid
    headings: tuple[str, ...]
    terms: tuple[str | None, ...]


def read_line_columns(cells: Cells, argument: str = "lines") -> LineColumns:
    """A column is passed over only if it cannot change the answer."""
    grid = read_grid(argument, as_rows(argument, cells)).trimmed()
    top = _header_row(grid)
    header, body = grid.take(slice(top, top + 1)), grid.take(slice(top + 1, None))
    headings = header.row_texts(0)
    for j in np.flatnonzero(header.kinds[0] == Kind.ERROR).tolist():
        header.refuse(0, j)
    terms = _terms(header, headings)
    body = _without_remarks(body, terms)
    unknown = not (
        line_headings.is_remark(headings[0]) or line_headings.sounds_like_term(headings[0])
    )
    if "line" not in terms and not terms[0] and unknown and (body.kinds[:, 0] == Kind.TEXT).all():
        terms[0] = "line"
    for j, term in enumerate(terms):
        if term is None:
            _check_unread(header, body, j)
        elif term == "limit" and body.filled[:, j].any():
            _check_limit(header, terms, j)
    return LineColumns(body, headings, tuple(terms))


def _header_row(grid: Grid) -> int:
    best, most = 0, -1
    for i in range(min(grid.shape[0], _DEEPEST_HEADER)):
        found = {known[0] for known in map(line_headings.meaning, grid.row_texts(i)) if known}
        if found.issuperset(_NEEDED):
            return i
        if len(found) > most:
            best, most, missing = i, len(found), [term for term in _NEEDED if term not in found]
    for j, heading in enumerate(grid.row_texts(best)):
        if (term := line_headings.nearest_term(heading)) in missing:
            raise InputError(
                f'{grid.place(best, j)} is the heading {quoted(heading)}; write "{term}" if that '
                "is meant"
            )
    lack = "no header" if len(missing) == len(_NEEDED) else f'no column "{missing[0]}"'
    raise InputError(
        f'{grid.argument}: has {lack}; select a row for each line, under a header with "frequency" '
        'and "severity" side by side, such as poisson(10) and lognormal(mean=5000, cv=2)'
    )


def _terms(header: Grid, headings: tuple[str, ...]) -> list[str | None]:
    meanings = [line_headings.meaning(heading) for heading in headings]
    terms = [known and known[0] for known in meanings]
    names = sorted(
        (known[1], j) for j, known in enumerate(meanings) if known and known[0] == "line"
    )
    for _, j in names[1:]:
        terms[j] = None
    # An insurer's word for the deductible is a reinsurer's for the retention.
    if "retention" not in terms and (
        terms.count("deductible") > 1 or {"cover", "share"} & {*terms}
    ):
        for j, heading in enumerate(headings):
            if line_headings.is_one_of(heading, "excess"):
                terms[j] = "retention"
    for j, term in enumerate(terms):
        if term and terms.index(term) < j:
            raise InputError(
                f"{header.place(0, j)} is the heading {quoted(headings[j])}, which gives the "
                f"{term} as {quoted(headings[terms.index(term)])} does; keep one, or head them "
                "with the terms meant"
            )
    return terms


def _without_remarks(body: Grid, terms: list[str | None]) -> Grid:
    """Without rows that hold nothing in the columns that are read, or are a Total."""
    read = np.array([term not in (None, "line") for term in terms])
    kept = np.array(body.filled[:, read].any(axis=1))
    stated = body.filled[:, [terms.index(term) for term in _NEEDED]].any(axis=1)
    for i in np.flatnonzero(kept & ~stated):
        kept[i] = not any(map(vocabulary.is_total, body.row_texts(i)))
    if not kept.any():
        raise InputError(
            f"{body.argument}: has a header but no lines; select the rows under it too"
        )
    if "line" in terms:
        # A name between lines is a line left unfilled; one after them may be a footnote.
        j, last = terms.index("line"), np.flatnonzero(kept)[-1]
        for i in np.flatnonzero(~kept & (body.kinds[:, j] == Kind.ERROR)):
            body.refuse(i, j)
        kept[:last] |= body.filled[:last, j] & ~np.array(
            [vocabulary.is_total(text) for text in body.column_texts(j)[:last]], dtype=bool
        )
    return body.take(kept)


def _check_limit(header: Grid, terms: list[str | None], j: int) -> None:
    """Beside "attachment" or "priority", a lone "limit" may be the treaty's or the policy's."""
    if "retention" not in terms or "cover" in terms:
        return
    heading, other = header.text(0, j), header.text(0, terms.index("retention"))
    if line_headings.is_one_of(heading, "limit") and not line_headings.is_one_of(
        other, "retention"
    ):
        raise InputError(
            f"{header.place(0, j)} is the heading {quoted(heading)}, which beside {quoted(other)} "
            'is ambiguous; write "cover" for the reinsurance\'s limit, or "policy limit"'
        )


def _check_unread(header: Grid, body: Grid, j: int) -> None:
    heading, filled, texts = header.text(0, j), body.filled[:, j], body.column_texts(j)
    currencies = {label_key(text) for text in texts if text}
    if line_headings.is_one_of(heading, "currency", "ccy") and len(currencies) > 1:
        raise InputError(
            f"{body.column_place(j)} holds several currencies; convert the lines to one"
        )
    if not filled.any() or line_headings.is_remark(heading) or line_headings.meaning(heading):
        return
    worded = not body.valued[:, j].any() and not any(map(str.isdigit, "".join(texts)))
    if worded and not line_headings.sounds_like_term(heading):
        return
    if not heading:
        if j == 0 and texts == [str(i + 1) for i in range(len(texts))]:
            return
        raise InputError(
            f"{body.place(int(filled.argmax()), j)} has no heading above it; head the column with "
            "its term or leave it out, and write a distribution in one cell, as in gamma(2, 0.1)"
        )
    nearest = line_headings.nearest_term(heading)
    fix = (
        f'write "{nearest}" if that is meant'
        if nearest
        else (
            f"the columns read are {', '.join(line_headings.TERMS)}, all on each claim and in "
            "one unit (COMPOUND_LAYER applies annual terms)"
        )
    )
    raise InputError(
        f"{header.place(0, j)} is the heading {quoted(heading)}, which is not read but might "
        f"change the answer; {fix}. If it is only for information, leave it out or end its "
        'heading with "note"'
    )
