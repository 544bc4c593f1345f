"""The one page that a job book opens on and prints. Its cells are all plain formulas, which show
their stored values in every program, and its amounts are in the unit that the user chose."""

from collections.abc import Mapping, Sequence

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.ranking import Ranking
from xlrisk.templates.kit.refs import Content, Formula, Ref
from xlrisk.templates.kit.sheet import BareBook, Sheet
from xlrisk.templates.kit.units import UNIT_LABEL, UNIT_SIZE, summary_workings
from xlrisk.templates.kit.writer import Formats, format_at

WIDTHS = (30, *[15] * 6)
_PURPOSE = "The main figures on one page, ready to print."


class Summary(Sheet):
    """Write the headline first. Amounts are given in full, as formulas without their `=` or as
    cells, and any label or note may be a `Formula`."""

    def __init__(self, book: BareBook, title: str) -> None:
        super().__init__(book, "Summary", title, _PURPOSE, WIDTHS, printed=True)

    def headline(self, label: str, amount: Ref | str, sentence: str) -> Ref:
        """The book's one figure, named `headline`, and a sentence that says what it is."""
        self.row += 1
        caption, line = self.banner(), self.banner()
        self.write_across(caption, label, styles.HEADING | styles.PANEL, lines=1.6)
        figure = self.book.define("headline", line[0, 0])
        self.decimals_follow = figure
        self.fill(figure, [[_shown(amount, styles.AMOUNT)]], styles.AMOUNT, styles.HEADLINE)
        unit = styles.PANEL | {"font_size": 14, "font_color": styles.NAVY, "valign": "vcenter"}
        self.write_across(line[0, 1:], Formula(f"={UNIT_LABEL}"), unit, lines=2.6)
        self.write_across(self.banner(), sentence, styles.PROSE | styles.PANEL, lines=2.4)
        self.row += 1
        return figure

    def figure(self, label: str, value: Ref | str, fmt: str = styles.AMOUNT, note: str = "") -> Ref:
        """A supporting figure."""
        return self.value(label, _shown(value, fmt), fmt, note=note)

    def figures(
        self,
        header: Sequence[Content],
        rows: Sequence[Sequence[Ref | str | None]],
        fmt: Formats = styles.AMOUNT,
        corner: str = "",
        total: bool = False,
    ) -> Ref:
        """A small table. Each row is its label, then a value or None for each of the `header`."""
        labels = [Formula(f"={row[0]}") if isinstance(row[0], Ref) else row[0] for row in rows]
        body = self.frame(labels, header, corner, total=total)

        def cell(i: int, j: int) -> Formula | None:
            value = rows[i][j + 1]
            return None if value is None else _shown(value, format_at(fmt, i, j))

        self.fill(body, cell, fmt)
        return body

    def contributions(
        self,
        corner: str,
        names: Ref,
        columns: Mapping[str, Ref],
        by: str,
        *,
        ratios: Mapping[str, tuple[str, str]] | None = None,
        rows: int = 8,
        positive_divisors: bool = False,
    ) -> Ref:
        """The items that are largest in the column `by`, the others together, and the total, with
        each one's share and a bar. Sources may end in "" and hold a row labelled Total.

        The `columns` are amounts that add up. `ratios` divide one of them by another, and with
        `positive_divisors` only by one above 0, as a return on capital needs.
        """
        workings, ratios = summary_workings(self.book), ratios or {}
        ranking = Ranking.of(workings, f"Summary: ranks by {by.lower()}", names, columns[by])
        workings.row += 1
        groups = ranking.grouped(workings, names, columns, rows)
        header = [*columns, *ratios, "Share"]
        labels = [Formula(f"={groups.labels[i, 0]}") for i in range(groups.rows)]
        self.frame(0, [corner, *header, *[None] * (len(WIDTHS) - 1 - len(header))])
        body = self.take(groups.rows, len(header), 1)
        label_style = styles.PLAIN | styles.LEFT | styles.SHRINK
        self.fill(body.labels, [[label] for label in labels], style=label_style)
        place = {heading: j for j, heading in enumerate(columns)}
        total = f'INDEX({groups[:, place[by]]},MATCH("Total",{groups.labels},0))'

        def cell(i: int, j: int) -> Formula:
            if j < len(columns):
                return _shown(groups[i, j], styles.AMOUNT)
            top, bottom = ratios.get(header[j], (by, ""))
            divisor = groups[i, place[bottom]] if bottom else total
            ratio = f"{groups[i, place[top]]}/{divisor}"
            if bottom and positive_divisors:
                ratio = f'IF({divisor}>0,{ratio},"")'
            return Formula(f'=IFERROR({ratio},"")')

        formats = [*[styles.AMOUNT] * len(columns), *[styles.PERCENT] * len(ratios)]
        self.fill(body, cell, [*formats, styles.PERCENT_BEFORE_BAR], styles.PLAIN)
        is_total = f'${body.labels[0, 0].local}="Total"'
        self.highlight(body.grown(left=1), f"={is_total}", styles.TOTAL)
        if len(header) + 1 < len(WIDTHS):
            span = Ref(self.name, body.row, len(header) + 1, rows, len(WIDTHS) - len(header) - 1)
            self.bars(span, body[:rows, place[by]], body.labels)
        return body

    def check_figures(self) -> None:
        """The last of the checks, so that it shows only where no other has found the cause."""
        figures = Ref(self.name, self.top, 0, self.row - self.top, len(WIDTHS))
        message = "A figure on Summary cannot be worked out. Follow its formula back to the cause."
        self.book.checks.forbid_errors(figures, message, "Summary has all its figures")

    def set_up_print(self) -> None:
        self.worksheet.print_area(0, 0, self.row - 1, len(WIDTHS) - 1)
        self.worksheet.fit_to_pages(1, 1)
        self.worksheet.center_horizontally()

    def _write_subtitle(self) -> None:
        line = self.banner()
        self.write_across(line[0, :3], Formula('=portfolio_name&""'), styles.SUBTITLE, lines=1.3)
        dated = styles.SUBTITLE | {"num_format": styles.LONG_DATE, "align": "center"}
        self.write_across(line[0, 3:5], Formula("=report_date"), dated, lines=1)
        unit = Formula(f'="Amounts in "&{UNIT_LABEL}')
        self.write_across(line[0, 5:], unit, styles.SUBTITLE | {"align": "right"}, lines=1)


def _shown(value: Ref | str, fmt: str) -> Formula:
    """An amount is divided by the unit. A text, such as "" for no figure, stays as it is."""
    source = str(value).removeprefix("=")
    if not styles.is_amount(fmt):
        return Formula(f"={source}")
    if isinstance(value, Ref):
        return Formula(f'=IF(ISNUMBER({source}),{source}/{UNIT_SIZE},{source}&"")')
    return Formula(f"=({source})/{UNIT_SIZE}")
