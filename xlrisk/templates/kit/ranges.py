"""The filled part of a range that has room to spare, which is all that a function may be given."""

from dataclasses import dataclass

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.checks import BLANKS_ARRIVE, ZERO_FOR_BLANK, if_needed
from xlrisk.templates.kit.refs import Formula, Ref
from xlrisk.templates.kit.sheet import BareBook

# How far past an area to look for data that did not fit.
OVERFLOW = 10
_PURPOSE = (
    "How much of each range is filled. The name in the first column stands for that part alone, "
    "and is what the functions are given."
)
_HEADER = ["Whole range", "Rows", "Columns", "Nothing outside", "Empty cells inside", "Usable"]


@dataclass(frozen=True)
class FilledPart:
    """In an f-string it is its name. `rows` and `columns` hold its size, any header included."""

    name: str
    cells: Ref
    rows: Ref
    columns: Ref
    fits: Ref

    def __str__(self) -> str:
        return self.name


def filled_part(
    book: BareBook,
    name: str,
    block: Ref,
    *,
    pasted: bool = False,
    by_edges: bool = False,
    needed: str = "",
) -> FilledPart:
    """Define `name` as `block` up to its last filled row and column, for a table of inputs or a
    padded result. It is #N/A where a figure from it could be wrong: if `pasted` data run past the
    block, or if it has empty cells in a program that would hand them over as 0.

    The size of a padded result, or with `by_edges`, is that of its first column and first row.
    The status ignores it while the condition `needed` is FALSE.
    """
    is_first = "Ranges" not in book.appendices
    sheet = book.appendix("Ranges", _PURPOSE, [26, 30, *[12] * 5])
    if is_first:
        sheet.row += 1
        sheet.frame([], _HEADER, "Name")
    row = sheet.frame([name], len(_HEADER))
    where, rows, columns, fits, holes, usable = (row[0, j] for j in range(row.columns))
    sheet.write(where, f"{block.sheet}!{block.local}", styles.BODY)

    first = block[0, 0].address
    is_padded = any(result.contains(block) for result in book.padded)
    if pasted:
        sheet.fill(row[0, 1:3], [_size_by_halving(book, block)], styles.INTEGER)
    else:
        whole = not (is_padded or by_edges)
        for cell, edge, place in ((rows, block[:, 0], "ROW"), (columns, block[0, :], "COLUMN")):
            # What a formula leaves empty is "", which LibreOffice compares only once it is joined.
            empty = f'IFERROR({(block if whole else edge).address}&""="",FALSE)'
            last = f"IF({empty},0,{place}({edge.address})-{place}({first})+1)"
            sheet.fill_array(cell, f"=MAX(1,{last})", styles.INTEGER)

    part = f"{first}:INDEX({block.address},{rows.address},{columns.address})"
    around = block.grown(down=OVERFLOW, right=OVERFLOW).address
    is_safe = f"OR({holes}=0,{BLANKS_ARRIVE})"
    tests = [
        Formula(f"=COUNTA({around})=COUNTA({block.address})") if pasted else True,
        0 if is_padded else Formula(f"={rows}*{columns}-COUNTA({part})"),
        Formula(f"=AND({fits},{is_safe})"),
    ]
    sheet.fill(row[0, 3:], [tests])
    book.define_formula(name, f"=IF({usable.address},{part},NA())")
    if not is_padded:
        message = (
            f"{ZERO_FOR_BLANK} Type a space in each empty cell among the entries of "
            f"{block.sheet}!{block.local}, or update Excel, or use Excel on the web."
        )
        label = f"No empty cell of {name} is read as 0"
        book.checks.require(block, if_needed(needed, is_safe), message, label)
    return FilledPart(name, block, rows, columns, fits)


def _size_by_halving(book: BareBook, block: Ref) -> list[Formula]:
    """The last filled row and column of an area that may be too large to look at cell by cell."""
    purpose = "The size of pasted data. A step is taken if a filled cell lies that far on."
    sheet = book.appendix("Sizes", purpose, [16] * 6)

    def last(line: str, size: int, place: str) -> Formula:
        sheet.heading(f"The last filled {line} of {block.sheet}!{block.local}")
        steps = [2**power for power in reversed(range(size.bit_length()))]
        reached = sheet.frame(steps, [f"{line.title()} reached"], "Step")

        def cell(i: int, _: int) -> Formula:
            so_far = reached[i - 1, 0].local if i else "1"
            tried = f"MIN({so_far}+{reached.labels[i, 0].local},{size})"
            rest = f"INDEX({block.address},{place.format(tried)}):{block[-1, -1].address}"
            return Formula(f"=IF(COUNTA({rest})>0,{tried},{so_far})")

        sheet.fill(reached, cell, styles.INTEGER)
        return Formula(f"={reached[-1, 0]}")

    return [last("row", block.rows, "{},1"), last("column", block.columns, "1,{}")]


def optional(cell: Ref | str) -> str:
    """An argument from an input that may be left empty, which every program then passes as such."""
    return f'IF({cell}="","",{cell})'
