"""Lines of business, from a table with a row each."""

import math

from xlrisk.cells.arguments.distributions import FREQUENCY, SEVERITY
from xlrisk.cells.arguments.line_columns import read_line_columns
from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_keyword, read_number
from xlrisk.cells.blocks import as_rows, is_skipped
from xlrisk.cells.layout.grid import Grid, Kind, quoted, read_grid
from xlrisk.cells.text.words import label_key
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_factors
from xlrisk.risk.claims import CompoundLosses, Line
from xlrisk.risk.claims.line import View

_VIEWS: dict[str, View] = {"gross": "gross", "net": "net", "ceded": "ceded"}
_UNLIMITED = frozenset("unlimited unltd unl nolimit inf infinite infinity ∞ illimité".split())
_NOT_GIVEN = frozenset("none n/a na n.a. - -- – —".split())
_EXAMPLES = {"frequency": "poisson(10)", "severity": "lognormal(mean=5000, cv=2)"}


def read_compound_losses(
    positions: Positions, lines: Cells, view: Cells, shock: Cells
) -> CompoundLosses:
    """`positions` gets the lines' names."""
    body, _, terms = read_line_columns(lines)
    check_factors("lines", body.shape[0])
    columns = {term: j for j, term in enumerate(terms) if term}
    names = _names(body, columns.pop("line")) if "line" in columns else None
    positions.size, positions.labels = body.shape[0], names
    read = [
        _line(body, i, columns, names[i] if names else f"line {i + 1}")
        for i in range(positions.size)
    ]
    whose = read_keyword("view", view, _VIEWS, "gross")
    if whose != "gross":
        _check_retentions(read)
    return CompoundLosses(read, whose, read_number("shock", shock, 0.0, at_least=0))


def read_limit(cells: Cells) -> float:
    """The width of a layer, which is unlimited if skipped."""
    if is_skipped(cells):
        return math.inf
    grid = read_grid("limit", as_rows("limit", cells)).trimmed()
    if grid.shape == (1, 1) and label_key(grid.text(0, 0)) in _UNLIMITED:
        return math.inf
    return read_number("limit", cells, at_least=0)


def _check_retentions(lines: list[Line]) -> None:
    """A blank retention switches a treaty off, unless it was plainly forgotten: beside a lone
    share, which reads as a quota share, or on every line."""
    reinsured = any(line.retention < math.inf for line in lines)
    for line in lines:
        if line.retention < math.inf or not (line.cover and line.share):
            continue
        term = "cover" if line.cover < math.inf else "share" if line.share < 1 else ""
        if term == "share" or (term and not reinsured):
            raise InputError(
                f"lines: {line.name} has a {term} but no retention; give the retention (0 for a "
                f"quota share), or clear the {term} for no reinsurance"
            )


def _names(body: Grid, j: int) -> tuple[str, ...]:
    for i, kind in enumerate(body.kinds[:, j]):
        if kind == Kind.ERROR:
            body.refuse(i, j)
    return tuple(text or f"Line {i + 1}" for i, text in enumerate(body.column_texts(j)))


def _line(body: Grid, i: int, columns: dict[str, int], name: str) -> Line:
    name = " ".join(name.split())
    amounts: dict[str, float] = {}
    for term in ("threshold", "deductible", "limit", "retention", "cover", "share"):
        if term not in columns or not body.filled[i, j := columns[term]]:
            continue
        word = label_key(body.text(i, j))
        if body.kinds[i, j] == Kind.NUMBER:
            amounts[term] = float(body.numbers[i, j])
        elif word in _UNLIMITED and term in ("limit", "retention", "cover"):
            amounts[term] = math.inf
        # Beside a retention, "none" could mean no cover, or no end to it.
        elif word not in _NOT_GIVEN or "retention" in amounts:
            body.refuse(i, j)
    return Line(
        FREQUENCY.parse(*_distribution(body, i, columns, "frequency", name)),
        SEVERITY.parse(*_distribution(body, i, columns, "severity", name)),
        name=name,
        **amounts,
    )


def _distribution(
    body: Grid, i: int, columns: dict[str, int], term: str, name: str
) -> tuple[str, str]:
    """The start of a refusal, and the text."""
    j = columns[term]
    place, kind = f"{body.place(i, j)}, the {term} of {name}", body.kinds[i, j]
    if kind == Kind.ERROR:
        body.refuse(i, j)
    if kind != Kind.TEXT:
        text, example = body.text(i, j), _EXAMPLES[term]
        if kind == Kind.NUMBER and term == "frequency":
            example = f"poisson({text}) or fixed({text})"
        raise InputError(
            f"{place}, is {quoted(text) if text else 'blank'}; "
            f"give a distribution such as {example}"
        )
    return place, body.text(i, j)
