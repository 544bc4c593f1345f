"""The simulated inputs. A column is tied to its input by the name above it, never by position, so
that no change to the list of inputs can give a formula another meaning."""

from dataclasses import dataclass

from xlrisk.templates.books.own_model.inputs import EXAMPLE, FIXED, PARAMETERS, Listed
from xlrisk.templates.books.own_model.parts import (
    ANY_SIZE,
    INPUTS,
    forbid_rows,
    letter_of,
    offer,
    without_decimals_if_large,
)
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, styles


@dataclass(frozen=True)
class Columns:
    """`draws` is on Model. The others have a row for each of its columns; `places` is the input's
    place in the list, or 0."""

    draws: Ref
    letters: Ref
    names: Ref
    places: Ref
    is_random: Ref
    stated: Ref
    marginals: Ref

    def drawn(self, j: int) -> str:
        """The draws of a column, in the rows that have the formula."""
        cells = self.draws[:, j]
        return f"{cells[0, 0]}:INDEX({cells},scenarios)"

    def first(self, workings: Sheet, label: str, condition: str) -> Ref:
        """A cell with the letter of the first column for which an array is 1, or else ""."""
        cell = workings.frame([label], 1)
        workings.fill_array(cell, f'=IFERROR(INDEX({self.letters},MATCH(1,{condition},0)),"")')
        return cell


def add_sheet(book: Book) -> Sheet:
    purpose = (
        "A row is a scenario. Write one formula in the first yellow cell under Result, from the "
        "cells of its own row, and fill it down. Choose each column's input in the yellow header."
    )
    return book.sheet("Model", "Your formula", purpose, [18, *[styles.AMOUNT_WIDTH] * INPUTS])


def head_columns(sheet: Sheet, workings: Sheet, listed: Listed, room: int) -> Columns:
    sheet.row += 1
    draws = sheet.frame(room, [None] * (1 + INPUTS))[:, 1:]
    sheet.write(draws.header.labels, "Result", styles.HEADER)
    header = sheet.book.define("column_names", draws.header)
    names = [*EXAMPLE, *[None] * (INPUTS - len(EXAMPLE))]
    sheet.fill(header, [names], style=styles.HEADER | styles.INPUT | {"valign": "bottom"})
    sheet.make_room(header, 2)
    offer(sheet, header, listed.names)
    sheet.worksheet.freeze_panes(draws.row, 0)
    columns = _look_up(workings, listed, draws)
    _check(workings, listed, columns)
    return columns


def simulate(sheet: Sheet, workings: Sheet, columns: Columns, matrix: Ref) -> None:
    """An unused column between others is #N/A, which SUM or NPV across it cannot pass over. Those
    at the end are blank: a range that takes one in has it for an end, where the text shows it."""
    workings.heading("The columns that are not drawn at random")
    across = workings.frame(["Random", "Or else"], INPUTS)
    drawn = workings.book.define("is_drawn", across[0, :])
    other = workings.book.define("undrawn_values", across[1, :])
    for block in (other, columns.draws):
        sheet.book.checks.allow_gaps(block)
    workings.fill(drawn, lambda _, j: Formula(f"={columns.is_random[j, 0]}"))

    def undrawn(_: int, j: int) -> Formula:
        place = columns.places[j, 0]
        unused = f'IF(SUM({columns.places[j:, 0]})>0,NA(),"")'
        return Formula(f"=IF({place}=0,{unused},INDEX(input_parameters,{place},1))")

    workings.fill(other, undrawn)

    def call(count: int) -> str:
        return f"SIMULATE_COPULA({columns.marginals},{matrix},{count},copula,seed)"

    trial = workings.value("A trial of the whole simulation", f"=INDEX({call(1)},1,1)", ANY_SIZE)
    copula = sheet.book.names["copula"]
    fix = f"Set the copula ({copula.sheet}!{copula.local}) to normal or student(4)."
    sheet.book.checks.hint(trial, fix, when="copula: law")
    formula = f"=IF({drawn},{call(columns.draws.rows)},{other})"
    sheet.fill_array(columns.draws, formula, ANY_SIZE, styles.PLAIN)
    without_decimals_if_large(sheet, columns.draws)
    unused = f"=NOT(ISNUMBER({columns.draws[0, 0].local}))"
    sheet.highlight(columns.draws, unused, {"font_color": styles.RULE})


def _look_up(workings: Sheet, listed: Listed, draws: Ref) -> Columns:
    workings.heading(
        "The input in each column of Model",
        "A column that is fixed or unused is drawn as a standard normal and then set aside, so "
        "that using it later leaves the other columns' draws as they are.",
    )
    letters = [letter_of(draws[:, j]) for j in range(INPUTS)]
    header = ["Name", "Place on Inputs", "Distribution", "Random", "As stated", "Drawn as", "Trial"]
    table = workings.frame(letters, header, "Column")
    names, places, kinds, is_random, stated, marginals, _ = (
        table[:, j] for j in range(len(header))
    )
    workings.row += 1
    parts = workings.frame(letters, PARAMETERS, "Column")

    def part(i: int, j: int) -> Formula:
        number = f"INDEX({listed.parameters},{places[i, 0].local},{j + 1})"
        text = f'"; {PARAMETERS[j].lower()}="&{number}'
        return Formula(f'=IF({places[i, 0].local}=0,"",IF({number}="","",{text}))')

    workings.fill(parts, part, style=styles.BODY | styles.SHRINK)
    for i in range(INPUTS):
        name, place, kind, random, text, _, _ = (table[i, j].local for j in range(len(header)))
        found = f"IFERROR(MATCH(TRUE,TRIM({listed.names})={name},0),0)"
        workings.fill_array(places[i, 0], f'=IF({name}="",0,{found})')
        joined = "&".join(parts[i, j].local for j in range(parts.columns))
        numbers = f'SUBSTITUTE(MID({joined},3,999),",",".")'
        for column, formula in (
            (names, f'TRIM(INDEX(column_names,1,{i + 1})&"")'),
            (kinds, f'IF({place}=0,"",LOWER(TRIM(INDEX({listed.distributions},{place}))))'),
            (is_random, f'AND({place}>0,{kind}<>"{FIXED}")'),
            (stated, f'SUBSTITUTE({kind}&"("&{numbers}&")","()","")'),
            (marginals, f'IF({random},{text},"normal")'),
        ):
            workings.write(column[i, 0], Formula(f"={formula}"), styles.BODY | styles.SHRINK)
    for i in range(INPUTS):
        _try_alone(workings, listed, letters[i], table[i, :])
    define = workings.book.define
    return Columns(
        draws, table.labels, names, places, is_random, stated, define("marginals", marginals)
    )


def _try_alone(workings: Sheet, listed: Listed, letter: str, row: Ref) -> None:
    """One draw, so that a refusal can be laid at its own row of Inputs."""
    name, place, marginal, trial = (row[0, j] for j in (0, 1, -2, -1))
    style = styles.BODY | styles.SHRINK | {"num_format": ANY_SIZE}
    workings.write(trial, Formula(f"=SIMULATE_COPULA({marginal},1,1)"), style)
    cause = f'SUBSTITUTE(XLRISK_WHY({trial}),"SIMULATE_COPULA: margins: number 1: ","")'
    where = f'"Inputs!{letter_of(listed.distributions)}"&(ROW({listed.names[0, 0]})+{place}-1)'
    refused = f'"{trial.sheet}!{trial.local}: no draw of "&{name}'
    message = Formula(f'={refused}&". Fix "&{where}&": "&{cause}')
    label = f"The distribution in column {letter} of Model"
    workings.book.checks.require(trial, f"ISNUMBER({trial})", message, label)


def _check(workings: Sheet, listed: Listed, columns: Columns) -> None:
    names, row = columns.names, columns.draws.row
    workings.heading("Tests of the names on Model")
    unused = f"({columns.places}=0)"
    free = columns.first(workings, "The first column with no input", f"1*{unused}")
    orphan = columns.first(workings, "The first with an unknown name", f'{unused}*({names}<>"")')
    repeated = f"(1-{unused})*(COUNTIF({columns.places},{columns.places})>1)"
    twice = columns.first(workings, "The first whose name is there twice", repeated)
    checks, header = workings.book.checks, columns.draws.header
    fix = "another column has this name too. Clear one, and use the other in the formula."
    message = Formula(f'="Model!"&{twice}&"{row}: {fix}"')
    checks.require(header, f'{twice}=""', message, "Each input has one column")
    fix = "this name is not on Inputs. Clear it, or choose the input's new name."
    message = Formula(f'="Model!"&{orphan}&"{row}: {fix}"')
    checks.warn(header, f'{orphan}=""', message, "Each column's name is on Inputs")
    place = f"ROW({listed.names})-ROW({listed.names[0, 0]})+1"
    forbid_rows(
        workings,
        "Each input has a column",
        listed.names,
        f'(TRIM({listed.names})<>"")*(COUNTIF({columns.places},{place})=0)',
        Formula(f'="the model leaves this input out. Choose its name in Model!"&{free}&"{row}."'),
        amber=True,
    )
