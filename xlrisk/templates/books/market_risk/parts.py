"""Named parts of long ranges, and figures that the headline can do without."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from xlrisk.templates.kit import Ref, literal
from xlrisk.templates.kit.document import Document


def name_part(
    book: Document,
    name: str,
    block: Ref,
    last_row: str,
    last_column: str = "",
    *,
    first_row: str = "",
    when: str = "is_ready",
) -> str:
    """Define `name` as the rows and columns of `block` that are in use: #N/A unless `when`."""
    cells = block.address
    first = f"INDEX({cells},{first_row},1)" if first_row else block[0, 0].address
    last = f"INDEX({cells},{last_row},{last_column or block.columns})"
    book.define_formula(name, f"=IF({when},{first}:{last},NA())")
    return name


@contextlib.contextmanager
def side_figures(book: Document, what: str, unless: str = "") -> Iterator[None]:
    """A failure in the cells written meanwhile is amber. It is red while `unless` holds."""
    checks = book.checks
    start = len(checks.required)
    yield
    added, checks.required[start:] = checks.required[start:], []
    lead = literal(f"No figure for {what}, which the headline does not need. ")
    for check in added:
        checks.warnings.append(replace(check, message=f"{lead}&{check.message}"))
        if unless:
            checks.required.append(replace(check, passes=f"IF({unless},{check.passes},TRUE)"))
