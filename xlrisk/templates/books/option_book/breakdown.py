"""Greeks and contributions, by position and by underlying."""

from dataclasses import dataclass

from xlrisk.templates.books.option_book.historical import History
from xlrisk.templates.books.option_book.methods import NOT_GIVEN, Models
from xlrisk.templates.books.option_book.moves import MAX_UNDERLYINGS, Market
from xlrisk.templates.books.option_book.statement import MAX_ROWS, Positions
from xlrisk.templates.kit import Formula, JobBook, Ref, Sheet, styles

_RISKS = ["ES contribution", "Delta-gamma ES contribution", "Value"]
_DECAY = ["Theta, a day", "Vega, a point of vol"]
_CONTRIBUTIONS = (
    "An ES contribution is the mean loss on the days that make up the book's historical ES, so the "
    "contributions add up to it, and a hedge's is negative. The delta-gamma ones add up to that "
    "method's ES on Methods."
)
# A log return that changes the value of any position that matters.
_LARGE_MOVE = 0.9


@dataclass(frozen=True)
class Breakdown:
    """Each table has the columns of `_RISKS` first. `by_underlying` has its names to the left."""

    by_position: Ref
    position_names: Ref
    by_underlying: Ref


def add_sheets(book: JobBook) -> tuple[Sheet, Sheet]:
    purpose = "The book's contributions and greeks in each underlying."
    widths = [24, *[17] * 7]
    underlyings = book.sheet("By underlying", "By underlying", purpose, widths, printed=True)
    purpose = "Each position's contributions and greeks, in the order of the statement."
    return underlyings, book.sheet(
        "By position", "By position", purpose, [32, *[styles.AMOUNT_WIDTH] * 8]
    )


def write(
    underlying_sheet: Sheet,
    position_sheet: Sheet,
    workings: Sheet,
    positions: Positions,
    market: Market,
    history: History,
    models: Models,
) -> Breakdown:
    owners = _underlying_of_each(workings, positions, market)
    workings.heading("Each position's part of the delta-gamma ES, and its underlying's number")
    parts = workings.take(MAX_ROWS, 1, column=1)
    call = f'BOOK_CONTRIB({positions.data},{market.cov},confidence,"ES",distribution,horizon)'
    workings.fill_padded(
        parts, f'=IF(ISNUMBER({models.delta_gamma[0, 1]}),IFERROR({call},""),"")', styles.AMOUNT
    )
    numbers = parts.grown(right=1)[:, 1]
    workings.fill_array(numbers, owners, style=styles.PLAIN)
    workings.value("They are given", f"=COUNT({parts})>0", name="has_model_parts")

    table = _by_position(position_sheet, positions, market, history, parts, numbers)
    greeks = _log_greeks(workings, positions, market, numbers)
    summed = _by_underlying(underlying_sheet, workings, table, numbers, greeks)
    es = history.whole.es
    size = f"MAX({table[:, 0]})-MIN({table[:, 0]})+ABS({es})"
    workings.book.checks.require(
        summed,
        f"ABS(SUM({summed[:, 0]})-{es})<=1E-9*({size})",
        "The contributions on By underlying do not add up to the ES. Look on By position for a "
        "position with no underlying, and check its strike.",
        "The contributions add up",
    )
    return Breakdown(table, table.labels.labels, summed)


def _underlying_of_each(workings: Sheet, positions: Positions, market: Market) -> str:
    """A formula for a column: the number of each position's underlying among those of Prices."""
    sheet = workings.book.sheet(
        "Matching",
        "Matching positions to underlyings",
        "Each underlying is moved far down and far up, alone. A position belongs to the one that "
        "changes its value.",
        [22, *[22] * MAX_ROWS],
    )
    sheet.heading("The log returns")
    ways = [(k, way) for k in range(MAX_UNDERLYINGS) for way in (-1, 1)]
    labels = [f"Underlying {k + 1} {'up' if way > 0 else 'down'}" for k, way in ways]
    moves = market.scenarios(sheet, "lone_moves", labels)
    sheet.fill(moves, lambda i, j: _LARGE_MOVE * ways[i][1] * (ways[i][0] == j))
    sheet.heading("Each position's P&L")
    call = f"={positions.pnl('lone_moves', 0, '0')}"
    table = sheet.take(len(ways) + 1, MAX_ROWS + 1)
    sheet.fill_long(table, call, styles.decimals(2), labelled=True)
    sheet.make_room(table, 3)
    pnl = sheet.book.define("lone_pnl", table[1:, 1:])
    changes, rows = f"TRANSPOSE(ISNUMBER({pnl})*({pnl}<>0))", f"ROW({pnl[:, 0]})"
    return f'=IFERROR(MMULT({changes},INT(({rows}-{pnl.row - 1})/2))/MMULT({changes},{rows}^0),"")'


def _by_position(
    sheet: Sheet, positions: Positions, market: Market, history: History, parts: Ref, numbers: Ref
) -> Ref:
    sheet.note(f"{_CONTRIBUTIONS} Delta is in shares, and gamma in shares for a unit of the spot.")
    _note_missing_parts(sheet)
    header = ["Position", "Underlying", *_RISKS, *_DECAY, "Delta", "Gamma"]
    table = sheet.book.define("by_position", sheet.frame(MAX_ROWS, header))
    greeks, names, own = positions.greeks, history.by_position[:, 0], table[:, 1]
    places = f"COLUMN({market.names})-{market.names.column}"
    found = f'=IF(ISNUMBER({numbers}),LOOKUP({numbers},{places},{market.names}),"")'
    sheet.fill_array(own, found, style=styles.PLAIN | styles.SHRINK)
    label = f'{names}&IF(ISNUMBER({greeks[:, 0]})*({own}<>""),", "&{own},"")'
    columns = {
        0: label,
        2: history.by_position[:, 5],
        3: f"IF(has_model_parts,{parts},{NOT_GIVEN})",
        4: greeks[:, 1],
        5: greeks[:, 4],
        6: f"{greeks[:, 5]}/100",
        7: greeks[:, 2],
        8: greeks[:, 3],
    }
    for j, source in columns.items():
        formula = f'=IF(ISNUMBER({greeks[:, 1]}),{source},"")'
        sheet.fill_array(table[:, j], formula, styles.AMOUNT if j else styles.TEXT, styles.PLAIN)
    return table[:, 2:]


def _log_greeks(workings: Sheet, positions: Positions, market: Market, numbers: Ref) -> Ref:
    """For each underlying of Prices: its name, delta, gamma, and how many so far are held."""
    book, held = workings.book, f"{positions.data},{market.cov}"
    workings.heading("The greeks in log returns")
    workings.value("Theta", f"=BOOK_THETA({positions.data})", styles.AMOUNT, "theta")
    table = workings.frame(MAX_UNDERLYINGS, ["Underlying", "Delta", "Gamma", "Held so far"])
    workings.fill_array(table[:, 0], f"=TRANSPOSE({market.names})", styles.TEXT)
    workings.fill_padded(table[:, 1], f"=BOOK_DELTA({held})", styles.AMOUNT)
    # The matrix is diagonal, so a column of ones picks out its diagonal.
    workings.fill_padded(table[:, 2], f"=MMULT(BOOK_GAMMA({held}),1+0*deltas)", styles.AMOUNT)
    for j, name in ((1, "deltas"), (2, "gammas")):
        book.define_formula(name, f"={table[0, j]}:INDEX({table[:, j]},{market.cov.rows}-1)")

    def so_far(i: int, _: int) -> Formula:
        return Formula(
            f"=N({table[:, 3].grown(up=1)[i, 0].local})+ISNUMBER(MATCH({i + 1},{numbers},0))"
        )

    workings.fill(table[:, 3], so_far)
    return table


def _by_underlying(sheet: Sheet, workings: Sheet, parts: Ref, numbers: Ref, greeks: Ref) -> Ref:
    held = greeks[:, 3].grown(right=1)[:, 1]
    workings.fill(held.header, [["Those held"]], style=styles.HEADER)
    workings.fill(held, lambda i, _: Formula(f'=IFERROR(MATCH({i + 1},{greeks[:, 3]},0),"")'))
    sheet.note(
        f"{_CONTRIBUTIONS} Cash delta is the delta in shares times the spot. Cash gamma is the "
        "change of that delta in shares when the price rises by 1%, times the spot."
    )
    _note_missing_parts(sheet)
    header = [*_RISKS, *_DECAY, "Cash delta", "Cash gamma"]
    total = sheet.frame(["Whole book"], header, "Underlying", name="whole_book")
    table = sheet.take(MAX_UNDERLYINGS, len(header), column=1)
    sheet.book.define("by_underlying", table.grown(left=1))

    def cell(i: int, j: int) -> Formula:
        name, delta, gamma = (f"INDEX({greeks[:, k]},{held[i, 0]})" for k in range(3))
        sums = [
            f"SUMPRODUCT(--({numbers}={held[i, 0]}),{parts[:, k]})" for k in range(len(header) - 2)
        ]
        sums[1] = f"IF(has_model_parts,{sums[1]},{NOT_GIVEN})"
        # A row named Total would be taken for the sum on Summary.
        label = f'{name}&IF({name}&""="Total"," ","")'
        formula = (label, *sums, delta, f"({gamma}-{delta})/100")[j]
        return Formula(f'=IF({held[i, 0]}="","",{formula})')

    def whole(_: int, j: int) -> Formula:
        column = table[:, j].local
        return Formula(f"=IF(COUNT({column})=0,{NOT_GIVEN},SUM({column}))")

    sheet.fill(total, whole, styles.AMOUNT)
    sheet.highlight(total.grown(left=1), "=TRUE", {"bold": True})
    sheet.fill(table.grown(left=1), cell, [styles.TEXT, styles.AMOUNT], styles.PLAIN)
    return table


def _note_missing_parts(sheet: Sheet) -> None:
    text = (
        "The delta-gamma contributions are not given: they are too far from those of repricing, as "
        "happens near an expiry, or the model has no finite ES. The others are unaffected."
    )
    sheet.write_across(sheet.banner(), Formula(f'=IF(has_model_parts,"","{text}")'), styles.NOTE, 2)
