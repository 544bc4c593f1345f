"""The currency and unit in which a job book reports, and the scale of a chart's amounts."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlrisk.templates.kit import rules, styles
from xlrisk.templates.kit.refs import Formula, Ref
from xlrisk.templates.kit.sheet import BareBook, Sheet

UNIT_SIZE = "unit_size"
UNIT_LABEL = "unit_label"
UNITS = (1, "thousands", "millions", "billions")
_WORDS = '"","thousands","millions","billions","trillions"'
# An axis is easy to read while its largest number lies between these.
_READABLE = 0.01, 100_000
# Plain formulas keep their stored values everywhere; an array formula is quicker for many cells.
_MOST_PLAIN = 130


def report_inputs(
    sheet: Sheet, portfolio: str, date: float, currency: str, unit: float | str = 1
) -> None:
    """What heads the Summary. `date` is a serial number, and `unit` one of `UNITS`."""
    sheet.heading("For the Summary")
    name = sheet.frame(["Portfolio"], 1, name="portfolio_name")
    span = Ref(sheet.name, name.row, 1, 1, min(3, sheet.text_columns - 1))
    sheet.write_across(span, portfolio, styles.INPUT | styles.LEFT, lines=1)
    sheet.input("Date", "report_date", date, rules.DATE, styles.DATE)
    sheet.input("Currency", "currency", currency, rules.NAME, note="A label: nothing is converted.")
    note = "Summary divides its amounts by this. Type and paste all amounts in full."
    sheet.input("Show amounts in", "unit", unit, rules.choice(*UNITS), note=note)

    workings = summary_workings(sheet.book)
    workings.heading("The unit")
    size = 'IF(unit="thousands",1E3,IF(unit="millions",1E6,IF(unit="billions",1E9,1)))'
    workings.value("Amounts are divided by", f"={size}", styles.INTEGER, UNIT_SIZE)
    label = f'=currency&IF({UNIT_SIZE}=1,""," "&unit)'
    workings.value("They are then in", label, name=UNIT_LABEL)


def amount_text(amount: Ref | str) -> str:
    """A formula, without its `=`, for an amount in the Summary's unit as text: 1,234 or 5.67."""
    shown = f"({amount})/{UNIT_SIZE}"
    return f"FIXED({shown},IF(ABS({shown})<1,4,IF(ABS({shown})<1000,2,0)))"


def summary_workings(book: BareBook) -> Sheet:
    purpose = "The steps from the results to the Summary's tables, and to the charts."
    return book.appendix("Chart workings", purpose, [34, *[styles.AMOUNT_WIDTH] * 7])


@dataclass(frozen=True)
class Scale:
    """What a chart's amounts are divided by, and a text such as "EUR millions" that says so."""

    divisor: Ref
    label: Ref

    @classmethod
    def of(cls, workings: Sheet, blocks: Sequence[Ref]) -> "Scale":
        """The Summary's unit, unless that would leave too many digits on the axis."""
        sizes = workings.frame([f"Largest in {b.sheet}!{b.local}" for b in blocks], 1)
        for i, block in enumerate(blocks):
            largest = f"=MAX(IF(ISNUMBER({block}),ABS({block}),0))"
            workings.fill_array(sizes[i, 0], largest, styles.AMOUNT)
        largest, (low, high) = f"MAX({sizes})", _READABLE
        fits = f"AND({largest}>={low}*{UNIT_SIZE},{largest}<{high}*{UNIT_SIZE})"
        own = f"1000^MIN(4,INT(LOG10(MAX(1,{largest}/2))/3))"
        formula = f"=IF({fits},{UNIT_SIZE},{own})"
        divisor = workings.value("The chart divides by", formula, styles.INTEGER)
        word = f"CHOOSE(1+ROUND(LOG10({divisor})/3,0),{_WORDS})"
        return cls(divisor, workings.value("It is then in", f'=TRIM(currency&" "&{word})'))

    def applied(self, workings: Sheet, block: Ref, target: Ref) -> None:
        """Fill `target`. What is no number becomes #N/A, which a chart passes over."""

        def scaled(cells: Ref) -> Formula:
            return Formula(f"=IF(ISNUMBER({cells}),{cells}/{self.divisor},NA())")

        workings.book.checks.allow_gaps(target)
        if block.size > _MOST_PLAIN:
            workings.fill_array(target, scaled(block), styles.decimals(3))
        else:
            workings.fill(target, lambda i, _: scaled(block[i, 0]), styles.decimals(3))
