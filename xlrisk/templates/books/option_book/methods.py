"""The model methods beside the history, and whether they agree."""

from dataclasses import dataclass

from xlrisk.templates.books.option_book.historical import History
from xlrisk.templates.books.option_book.inputs import BASIS, place
from xlrisk.templates.books.option_book.moves import Market
from xlrisk.templates.books.option_book.statement import Positions
from xlrisk.templates.kit import Formula, JobBook, Ref, Sheet, literal, styles

_MEANINGS = {
    "Delta": "Uses delta and theta only.",
    "Delta-gamma": "Uses gamma too.",
    "Fitted": "Uses the quadratic that is closest to the book's value over likely moves.",
    "Full": "Reprices every option in each simulated scenario.",
    "History, vols fixed": "Reprices every option on each past day, and assumes no distribution.",
}
_DELTA_GAMMA, _FULL, _HISTORY = 1, 3, 4
NOT_GIVEN = '"not given"'
_EXPIRING = (
    "An option expires within the horizon or soon after, and this approximation is more than 10% "
    "from repricing. Use Full or the history."
)
_INFINITE = (
    "With tails this heavy, a book that loses without limit as a price rises has no finite ES. Use "
    "the VaR or the history."
)
_UNSURE = "The scenarios are too few to settle the figure. Raise their number on Inputs."


@dataclass(frozen=True)
class Models:
    """`table` has a row a method: VaR, ES, their standard errors, the gap and the verdict."""

    table: Ref
    verdict: Ref
    note_on_full: Ref

    @property
    def delta_gamma(self) -> Ref:
        """Its VaR and ES."""
        return self.table[_DELTA_GAMMA, :2]

    @property
    def full(self) -> Ref:
        return self.table[_FULL, :2]


def add_sheet(book: JobBook) -> Sheet:
    purpose = (
        "A second opinion: VaR and ES under a distribution with the history's covariance, by four "
        "ways of valuing the book. Implied vols are held fixed on this sheet."
    )
    widths = [22, *[styles.AMOUNT_WIDTH] * 4, 11, 15]
    return book.sheet("Methods", "Model methods", purpose, widths, printed=True)


def write(
    sheet: Sheet, workings: Sheet, positions: Positions, market: Market, history: History
) -> Models:
    workings.heading("The model methods")
    given = workings.take(5, 5)
    workings.book.checks.allow_gaps(given)
    held = f"{positions.data},{market.cov}"
    call = f"=BOOK_METHODS_TABLE({held},confidence,distribution,horizon,paths,seed)"
    workings.fill_array(given, call, [styles.TEXT, styles.AMOUNT], headed=True)
    workings.make_room(given, 2)
    hint = f"The distribution is set in {place(sheet, 'distribution')}."
    workings.book.checks.hint(given, hint, "law:")

    table = _side_by_side(sheet, workings, given[1:, 1:], history)
    verdict = _verdict(sheet, table)
    sheet.note("An inconclusive gap is over the tolerance, but by less than two standard errors.")
    return Models(table, verdict, _notes(sheet, workings, table)[_FULL, 0])


def _side_by_side(sheet: Sheet, workings: Sheet, given: Ref, history: History) -> Ref:
    sheet.heading("Side by side")
    sheet.note(Formula(f'="At "&{BASIS}&". The distribution is "&distribution&"."'))
    header = ["VaR", "ES", "Standard error of the VaR", "Standard error of the ES"]
    header += ["Larger gap from Full", "Verdict"]
    table = sheet.frame(list(_MEANINGS), header, "Method", name="methods")
    workings.heading("Each method against Full")
    header = ["Gap in the VaR", "Gap in the ES", "VaR disagrees", "ES disagrees"]
    gaps = workings.frame(list(_MEANINGS), header, "Method")

    def gap(i: int, j: int) -> Formula:
        own, full = table[i, j % 2], table[_FULL, j % 2]
        errors = f"2*SQRT(SUMSQ({table[i, j % 2 + 2]},{table[_FULL, j % 2 + 2]}))"
        formula = (
            f'IF({full}=0,"",({own}-{full})/ABS({full}))'
            if j < 2
            else f"IF(ABS({own}-{full})>tolerance*ABS({full})+{errors},1,0)"
        )
        return Formula(f'=IF(COUNT({own},{full})=2,{formula},"")')

    def cell(i: int, j: int) -> Formula | None:
        if j < 4:
            source = history.vols_fixed.table[j % 2, j // 2] if i == _HISTORY else given[i, j]
            missing = NOT_GIVEN if j < 2 else '""'
            return Formula(f"=IF(ISNUMBER({source}),{source},{missing})")
        if j == 4:
            both = gaps[i, :2]
            larger = f"IF(MAX({both})>-MIN({both}),MAX({both}),MIN({both}))"
            return None if i == _FULL else Formula(f'=IF(COUNT({both})=0,"",{larger})')
        close = f'IF(ABS(N({table[i, 4].local}))>tolerance,"inconclusive","agrees")'
        agrees = '""' if i == _FULL else f'IF(COUNT({gaps[i, 2:]})=0,"",{close})'
        complete = f'IF(COUNT({table[i, :2].local})<2,"see below",{agrees})'
        return Formula(f'=IF(SUM({gaps[i, 2:]})>0,"disagrees",{complete})')

    workings.fill(gaps, gap, [styles.PERCENT, styles.PERCENT, styles.GENERAL])
    sheet.fill(table, cell, [*[styles.AMOUNT] * 4, "+0.0%;-0.0%;0.0%", styles.GENERAL])
    verdict = table[0, -1].local
    sheet.highlight(
        table[:, -1], f'=OR({verdict}="disagrees",{verdict}="see below")', styles.WARNING
    )
    return table


def _verdict(sheet: Sheet, table: Ref) -> Ref:
    """A sentence on the whole, which is also the warning."""
    verdicts = table[:, -1]
    row = f'MATCH("disagrees",{verdicts},0)'
    gap = f"INDEX({table[:, 4]},{row})"
    disagrees = (
        f'"The methods disagree: "&INDEX({table.labels},{row})&" is "&FIXED(100*ABS(N({gap})),0)&'
        f'"% "&IF({gap}<0,"below","above")&" the model with full repricing."'
    )
    refused = '"Some model figures are not given. The notes on Methods say why."'
    agree = '"The gaps between methods are within "&100*tolerance&"% plus two standard errors."'
    all_given = f"COUNT({table[:, :2]})={2 * table.rows}"
    line = sheet.banner()
    formula = f"=IF(ISNUMBER({row}),{disagrees},IF({all_given},{agree},{refused}))"
    sheet.write_across(line, Formula(formula), styles.PROSE | {"bold": True}, lines=1)
    message = f'={line[0, 0]}&" The headline reprices every option, and uses no distribution."'
    condition = f"AND({all_given},NOT(ISNUMBER({row})))"
    sheet.book.checks.warn(table, condition, Formula(message), "The methods agree")
    return line[0, 0]


def _notes(sheet: Sheet, workings: Sheet, table: Ref) -> Ref:
    """What each method is, or why its figure is not given."""
    var, es = table[_FULL, 0], table[_FULL, 1]
    is_heavy = f'=AND(ISNUMBER({var}),NOT(ISNUMBER({es})),ISERR(SEARCH("normal",distribution)))'
    infinite = workings.value("The ES of Full is infinite", is_heavy)
    sheet.heading("Notes on the methods")
    for i, (method, meaning) in enumerate(_MEANINGS.items()):
        row = sheet.take(1, len(sheet.widths))
        sheet.write(row[0, 0], method, styles.PROSE)
        text = meaning
        if i != _HISTORY:
            other = literal(_UNSURE if i == _FULL else _EXPIRING)
            only_es = f"AND({infinite},ISNUMBER({table[i, 0].local}))"
            cause = f"IF({only_es},{literal(_INFINITE)},{other})"
            why = (
                f'"Not given. "&IF(COUNT({table[:_HISTORY, :2]})=0,"See the status line.",{cause})'
            )
            text = Formula(f"=IF(COUNT({table[i, :2].local})=2,{literal(meaning)},{why})")
        sheet.write_across(row[0, 1:], text, styles.NOTE, lines=2)
    return sheet.book.define("method_notes", Ref(sheet.name, sheet.row - table.rows, 1, table.rows))
