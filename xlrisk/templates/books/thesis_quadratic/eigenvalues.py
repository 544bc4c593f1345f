"""Chapter II.4: the VaR of two delta-neutral books on normal factors, from their eigenvalues."""

from typing import Any, NamedTuple

from xlrisk.templates import sources
from xlrisk.templates.books.thesis_quadratic import printed
from xlrisk.templates.books.thesis_quadratic.bounds import FIGURES
from xlrisk.templates.books.thesis_quadratic.market import Books
from xlrisk.templates.books.thesis_quadratic.summary import Finding
from xlrisk.templates.kit import (
    Book,
    Formula,
    Published,
    Ref,
    Sheet,
    published_table,
    styles,
    within,
)

WIDTHS = [30, *[10] * 10]

_NOTES = {
    "II.4.1": "V agrees, but it is nearly all theta. R leaves theta out, and is printed 0.2% to "
    "0.3% above what the printed eigenvalues give.",
    "II.4.2": "Both rows agree.",
}
_VERDICTS = {"II.4.1": "V agrees; R is 0.2% to 0.3% high", "II.4.2": "Agrees"}


class PrintedBook(NamedTuple):
    theta: Ref
    eigenvalues: Ref
    gamma: Ref


def write(book: Book, books: Books) -> list[Finding]:
    summary = (
        "Tables II.4.1 and II.4.2: the VaR of a delta-neutral book under the normal distribution."
    )
    sheet = book.sheet("Eigenvalues", "VaR from eigenvalues", summary, WIDTHS)
    summary = "What sections II.4.5.1 and II.4.5.2 print of their two books."
    given = book.sheet("Matrices", "The printed matrices", summary, WIDTHS)
    first, second = (sources.printed_inputs(f"sadefo-kamdem-2004 {number}") for number in _NOTES)

    given.heading("Section II.4.5.1: nine short calls")
    nine = [name for name in printed.NAMES if name != "Société Générale"]
    first_book = _printed_book(given, nine, first)
    given.row += 1
    first_cov = given.frame(nine, nine, "Covariance")
    given.fill(first_cov, first["cov"], FIGURES)
    given.heading("Section II.4.5.2: calls and puts", "Its covariance is the one on Market.")
    second_book = _printed_book(given, printed.NAMES, second)
    given.heading(
        "Unit covariance",
        "Each book is rewritten on its eigenvectors, which are independent factors.",
    )
    unit = given.frame(range(1, len(printed.NAMES) + 1), len(printed.NAMES))
    given.fill(unit, lambda i, j: int(i == j))

    return [
        _table(sheet, "II.4.1", first_book, first_cov, unit),
        _table(sheet, "II.4.2", second_book, book.names["cov"], unit),
        Finding(
            "Section II.4.5.2: gamma",
            "One misprint, one unexplained",
            _gammas(sheet, books.third.gamma, second["gamma_diagonal"]),
        ),
    ]


def _printed_book(sheet: Sheet, names: list[str], inputs: dict[str, Any]) -> PrintedBook:
    theta = sheet.frame(["Theta"], 1)
    sheet.fill(theta, [[inputs["theta"]]], FIGURES)
    eigenvalues = sheet.frame(["Eigenvalues"], len(names))
    sheet.fill(eigenvalues, [inputs["eigenvalues"]], styles.decimals(5))
    gamma = sheet.frame(["Gamma"], names)
    sheet.fill(gamma, [inputs["gamma_diagonal"]], FIGURES)
    return PrintedBook(theta, eigenvalues, gamma)


def _table(sheet: Sheet, number: str, held: PrintedBook, cov: Ref, unit: Ref) -> Finding:
    (row,) = printed.table(number).values()
    tails = [printed.setting(key, "tail") for key in row]
    header = [f"{100 * tail:g}%" for tail in tails]
    table = published_table(
        sheet,
        f"Table {number}",
        f"From the printed eigenvalues. V is the VaR, and R² = 2 (V + theta). {_NOTES[number]}",
        ["R", "V"],
        header,
        [printed.RADII[number], list(row.values())],
        within(relative="tolerance"),
        FIGURES,
        corner="Tail",
        side_by_side=True,
    )
    live = sheet.book.define("table_" + number.replace(".", "_"), table.live)
    size = held.eigenvalues.columns
    diagonal = f"{held.eigenvalues},{held.theta},{unit[:size, :size]}"
    radius = f"=SQRT(2*({{}}+{held.theta}))"
    sheet.fill(live[0, :], lambda _, j: Formula(radius.format(live[1, j].local)), FIGURES)
    sheet.fill(
        live[1, :], [[Formula(f"=GAMMA_THETA_VAR({diagonal},{1 - p})") for p in tails]], FIGURES
    )

    sheet.row += 1
    sheet.note("The printed gamma and covariance have other eigenvalues, and so another VaR.")
    labels = [
        "ES from the eigenvalues",
        "True tail at the printed V",
        "V from the printed matrices",
    ]
    more = sheet.frame(labels, header, "Tail")

    def figure(i: int, j: int) -> Formula:
        calls = (
            f"GAMMA_THETA_ES({diagonal},{1 - tails[j]})",
            f"DELTA_GAMMA_PROB(0,{diagonal},{table.printed[1, j]})",
            f"GAMMA_THETA_VAR({held.gamma},{held.theta},{cov},{1 - tails[j]})",
        )
        return Formula(f"={calls[i]}")

    sheet.fill(more, figure, lambda i, _: styles.percent(3) if i == 1 else FIGURES)
    return Finding(f"{number}: VaR from eigenvalues", _VERDICTS[number], table)


def _gammas(sheet: Sheet, third_gamma: Ref, shown: list[float]) -> Published:
    table = published_table(
        sheet,
        "Section II.4.5.2: the gamma of each option",
        "The printed gammas are those of the third book on Books, with every position reversed. "
        "24.186 has lost a digit of 24.4186. Société Générale's does not follow from its terms.",
        printed.NAMES,
        ["Gamma"],
        [[gamma] for gamma in shown],
        within(relative="tolerance"),
        FIGURES,
        corner="Share",
        side_by_side=True,
    )
    sheet.fill(table.live, lambda i, _: Formula(f"=-{third_gamma[i, 0]}"), FIGURES)
    return table
