"""A recalculation as lines of text for a person to read."""

import itertools
from collections import defaultdict
from collections.abc import Iterator

from xlrisk.cli.console import one_line
from xlrisk.cli.report.columns import GAP, aligned, indented, text_of
from xlrisk.cli.report.labels import Labels
from xlrisk.cli.report.page import page_lines
from xlrisk.cli.report.result_tables import numeric_columns, sheet_lines
from xlrisk.hosts.xlsx.addresses import Area, Cell
from xlrisk.hosts.xlsx.formulas.references import locate
from xlrisk.hosts.xlsx.recalculation import CellResult, Problem, Recalculation
from xlrisk.hosts.xlsx.workbook import Rows, Workbook

_FULL_DIGITS = 12
_MAX_INPUTS = 30
_MAX_INHERITORS = 8
_MAX_UNCOMPUTED = 10


def workbook_lines(found: Recalculation, abridge: bool = True) -> list[str]:
    status = _status(found)
    # A status line sums up the workbook's many XLRISK_WHY cells.
    results = [
        _unpadded(r) for r in found.results if not (status and r.functions == ("XLRISK_WHY",))
    ]
    labels = {sheet: Labels(found, sheet) for sheet in found.book.sheets}
    lines = _input_lines(found, labels, abridge) if results or found.refusals else []
    for sheet, own in itertools.groupby(results, key=lambda result: result.area.sheet):
        lines += [one_line(sheet), *indented(sheet_lines(list(own), labels[sheet], abridge))]
    lines += _problem_lines(found, abridge)
    if status:
        lines.append(f"Status: {status}")
    return [*lines, _tally(found, len(results))]


def page_report(found: Recalculation, sheets: list[str], abridge: bool = True) -> list[str]:
    """These sheets as their reader sees them, and then the problems of the whole workbook."""
    lines = []
    for sheet in sheets:
        page = list(page_lines(found, sheet, abridge)) or [f"{one_line(sheet)} is empty.", ""]
        lines += [one_line(sheet), *indented(page)] if len(sheets) > 1 else page
    return (lines + _problem_lines(found, abridge))[:-1]


def failure_summary(found: Recalculation) -> str:
    """The first root cause, and how many cells have failed."""
    first, *others = found.failures
    more = f" (and {_counted(len(others), 'more cell')})" if others else ""
    return f"{first.origin}: {first.cause}{more}"


def block_lines(block: Rows) -> list[str]:
    """A whole result, with numbers that another program can read."""
    texts = [[text_of(value, _FULL_DIGITS) for value in row] for row in block]
    return aligned(texts, numeric_columns(block))


def _tally(found: Recalculation, results: int) -> str:
    if not (results or found.refusals or found.uncomputed):
        return "No formula in this workbook calls an xlrisk function."
    counts = [_counted(results, "xlrisk result")]
    if found.refusals:
        counts.append(f"{len(found.refusals):,} refused")
    if found.uncomputed:
        counts.append(f"{len(found.uncomputed):,} not computed")
    return f"{_counted(len(found.outcomes), 'formula')}: {', '.join(counts)}."


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _status(found: Recalculation) -> str:
    """The text of the cell named status, which the ready-made workbooks have."""
    try:
        sheet, row, column = locate(found.book, "status").first
    except KeyError:
        return ""
    status = found.sheet_values[sheet].get(row, column)
    return one_line(status) if isinstance(status, str) else ""


def _unpadded(result: CellResult) -> CellResult:
    """The result without the empty cells that XLRISK_PAD puts round it."""
    if result.functions[0] != "XLRISK_PAD":
        return result
    block = result.block
    height = max((n for n, row in enumerate(block, 1) if any(v != "" for v in row)), default=1)
    width = max((n for row in block[:height] for n, v in enumerate(row, 1) if v != ""), default=1)
    return CellResult(
        result.area if result.note else result.area.resized(height, width),
        result.functions[1:] or result.functions,
        [row[:width] for row in block[:height]],
        result.note,
    )


def _input_lines(found: Recalculation, labels: dict[str, Labels], abridge: bool) -> list[str]:
    """The single constants that have a name, which is how a workbook marks its settings."""
    sheets = found.book.sheets
    order = list(sheets)
    inputs = sorted(set(_named_cells(found.book)), key=lambda area: (order.index(area.sheet), area))
    rows = [
        [
            one_line(str(area)),
            one_line(labels[area.sheet].beside(area)),
            text_of(value, _FULL_DIGITS),
        ]
        for area in inputs
        if (value := sheets[area.sheet].constants.get(area.top, area.left)) is not None
    ]
    if abridge and len(rows) > _MAX_INPUTS:
        rows[_MAX_INPUTS:] = [[GAP, f"{len(rows) - _MAX_INPUTS:,} more", ""]]
    return ["Named inputs", *indented(aligned(rows, [False] * 3)), ""] if rows else []


def _named_cells(book: Workbook) -> Iterator[Area]:
    definitions = (text for texts in book.names.values() for text in texts.values())
    for text in definitions:
        try:
            area = locate(book, text)
        except KeyError:
            continue
        if area.size == 1:
            yield area


def _problem_lines(found: Recalculation, abridge: bool) -> list[str]:
    lines = []
    if found.refusals:
        lines += ["Refused", *indented(_cause_lines(found.refusals, None, abridge)), ""]
    if found.uncomputed:
        # Those that cost an xlrisk result are never left out.
        origins = {problem.origin for problem in found.failures}
        problems = sorted(found.uncomputed, key=lambda problem: problem.origin not in origins)
        limit = len(origins) + _MAX_UNCOMPUTED if abridge else None
        lines += ["Not computed", *indented(_cause_lines(problems, limit, abridge)), ""]
    return lines


def _cause_lines(problems: list[Problem], limit: int | None, abridge: bool) -> list[str]:
    inheritors: dict[Cell, list[str]] = defaultdict(list)
    for problem in problems:
        if problem.is_inherited:
            inheritors[problem.origin].append(one_line(str(problem.cell)))
    roots = [problem for problem in problems if not problem.is_inherited]
    lines = []
    for root in roots[:limit]:
        lines.append(one_line(f"{root.cell}: {root.cause}"))
        if cells := inheritors[root.cell]:
            shown = cells[: _MAX_INHERITORS if abridge else None]
            rest = f" and {len(cells) - len(shown):,} more" if cells != shown else ""
            lines.append(f"  and so {', '.join(shown)}{rest}")
    if limit is not None and len(roots) > limit:
        lines.append(f"{GAP} and {len(roots) - limit:,} more")
    return lines
