"""The sheets behind the chooser: the simulations that it runs, and the thesis's own results."""

from dataclasses import dataclass

from xlrisk.templates.books.tce_estimation.models import (
    DIMENSIONS,
    LIKELIHOOD,
    NORMAL,
    PART_LABELS,
    PARTS,
    SIZES,
    STUDENT,
    Model,
    Setting,
)
from xlrisk.templates.books.tce_estimation.printed import UNBIASED_EFFICIENCIES
from xlrisk.templates.kit import Book, Content, Formula, Ref, Sheet, styles

METHODS = ("Plug-in", "Parametric bootstrap", "Nonparametric bootstrap")
STATISTICS = [
    "Exact variance",
    *(f"{m}: {s}" for m in METHODS for s in ("mean", "relative bias, %", "variance", "RMSE")),
]
SIZE_LABELS = [f"N = {size}" for size in SIZES]
MOST_LINES = max(DIMENSIONS)
THESIS_SAMPLES = 100_000
# Samples and bootstrap samples at an effort of 1, and the thesis's number of bootstrap samples.
# The likelihood is iterated, so it gets fewer.
COUNTS = {NORMAL: (5_000, 40, 2_000), STUDENT: (5_000, 40, 2_000), LIKELIHOOD: (1_000, 3, 600)}


@dataclass(frozen=True)
class Runs:
    """For each size: the chosen model's table, and the Student's exact variances."""

    tables: list[Ref]
    unbiased: Ref
    likelihood: Ref


def statistic_format(row: int, _column: int) -> str:
    return styles.decimals(2 if "%" in STATISTICS[row % len(STATISTICS)] else 4)


def write_runs(book: Book, settings: dict[int, Setting]) -> Runs:
    sheet = book.sheet(
        "Runs",
        "The simulations",
        "The calls to TCE_STUDY_TABLE that Study reads, with all the lines of the chosen model.",
        [35, *[11] * (MOST_LINES + 1)],
    )
    _lookups(sheet)
    _chosen_inputs(sheet, settings)
    tables = []
    for size in SIZES:
        sheet.heading(f"Samples of {size}")
        call = _study(size, "chosen_law,chosen_estimator,samples,bootstrap_samples")
        tables.append(
            sheet.table(
                f"={call}",
                len(STATISTICS) + 1,
                MOST_LINES + 2,
                styles.decimals(4),
                padded=True,
                header_lines=1,
            )
        )
    sheet.heading(
        "Exact variances for Tables 3.49 and 3.50",
        "A row for each size, from 30 to 200. Both estimators are tried on the same samples.",
    )
    return Runs(tables, *(_exact_variances(sheet, model) for model in (STUDENT, LIKELIHOOD)))


def by_model(values: list[int]) -> str:
    return f"CHOOSE(model_number,{','.join(map(str, values))})"


def _lookups(sheet: Sheet) -> None:
    sheet.heading("What the choice comes to")
    numbered = "+".join(f'{k}*(model="{model.name}")' for k, model in enumerate(COUNTS, 1))
    sheet.value("Model number", f"={numbered}", name="model_number")
    position = 'IF(line="Total",dimension+1,IF(line<=dimension,line,NA()))'
    sheet.value("Place of the line among the results", f"={position}", name="line_number")
    skipped = f"=IF(dimension={MOST_LINES},{PARTS.index((MOST_LINES, 1))},0)"
    sheet.value("Rows before its model on Asymptotic", skipped, name="parts_before")
    sheet.value("Its row on Asymptotic", "=parts_before+line_number", name="part")
    offset = f"={len(STATISTICS)}*({len(PARTS)}*(model_number-1)+part-1)"
    sheet.value("Rows before its table on Printed", offset, name="rows_before")
    samples, bootstraps, theirs = (by_model(list(c)) for c in zip(*COUNTS.values(), strict=True))
    for label, name, formula in (
        ("Samples", "samples", f"MIN(effort*{samples},{THESIS_SAMPLES})"),
        ("Bootstrap samples", "bootstrap_samples", f"MIN(effort*{bootstraps},thesis_bootstraps)"),
        ("Bootstrap samples in the thesis", "thesis_bootstraps", theirs),
        ("Samples for the efficiencies", "efficiency_samples", f"effort*{COUNTS[LIKELIHOOD][0]}"),
    ):
        sheet.value(label, f"={formula}", styles.INTEGER, name)


def _study(size: int, options: str) -> str:
    return f'TCE_STUDY_TABLE(chosen_mean,chosen_scale,confidence,{size},{options},250,seed,"scale")'


def _chosen_inputs(sheet: Sheet, settings: dict[int, Setting]) -> None:
    sheet.heading("The chosen model")
    law = sheet.frame(["Distribution", "Degrees of freedom"], 1, name="chosen_law")
    normal = f'model="{NORMAL.name}"'
    sheet.fill(
        law, [[Formula(f'=IF({normal},"normal","student")')], [Formula(f'=IF({normal},"",dof)')]]
    )
    sheet.value(
        "Estimator", f'=IF(model="{LIKELIHOOD.name}","mle","unbiased")', name="chosen_estimator"
    )
    sheet.row += 1
    few, many = (settings[n] for n in DIMENSIONS)
    lines = [f"Line {k}" for k in range(1, MOST_LINES + 1)]
    body = sheet.frame(["Mean", *(f"Scale: {line.lower()}" for line in lines)], lines)

    def fill(name: str, block: Ref, small: Ref, large: Ref) -> None:
        def cell(i: int, j: int) -> Formula:
            otherwise = small[i, j] if i < small.rows and j < small.columns else '""'
            return Formula(f"=IF(dimension={MOST_LINES},{large[i, j]},{otherwise})")

        sheet.fill(sheet.book.define(name, block), cell, styles.decimals(2))

    fill("chosen_mean", body[0, :], few.mean, many.mean)
    fill("chosen_scale", body[1:, :], few.scale, many.scale)


def _exact_variances(sheet: Sheet, model: Model) -> Ref:
    """The first row of statistics of a study without bootstraps, for each size."""
    sheet.note(model.name, styles.CAPTION)
    header = [
        Formula(f'=IF({k}<=dimension,{k},IF({k}=dimension+1,"Total",""))')
        for k in range(1, MOST_LINES + 2)
    ]
    sheet.frame([], header, "Statistic")
    body = sheet.take(len(SIZES), MOST_LINES + 2)
    for i, size in enumerate(SIZES):
        call = _study(size, f'{model.law},"{model.estimator}",efficiency_samples,0')
        sheet.fill_padded(body[i, :], f"=INDEX({call},2,0)", [styles.TEXT, styles.decimals(4)])
    return body


def write_printed(book: Book) -> tuple[Ref, Ref]:
    """The simulated tables, under each other in the order of COUNTS and PARTS; the efficiencies."""
    sheet = book.sheet(
        "Printed",
        "The thesis's simulations",
        "The printed results that Study looks up.",
        [34, 11, 38, *[10] * len(SIZES)],
    )
    sheet.heading("Tables 3.49 and 3.50")
    header = ["Table", "Statistic", *SIZE_LABELS]
    efficiencies = sheet.frame(PART_LABELS, header, "Line")
    rows: list[list[Content]] = [
        [table, "Efficiency of the unbiased estimator", *(share / 100 for share in shares[:-1])]
        for n, table in zip(DIMENSIONS, ("Table 3.49", "Table 3.50"), strict=True)
        for shares in UNBIASED_EFFICIENCIES[n]
    ]
    sheet.fill(efficiencies, rows, styles.percent(2))

    sheet.heading("Tables 3.1 to 3.48")
    labels, rows = [], []
    for model in COUNTS:
        for part, label in zip(PARTS, PART_LABELS, strict=True):
            for statistic, cells in zip(STATISTICS, model.printed(*part).values(), strict=True):
                labels.append(f"{model.name}, {label}")
                rows.append(
                    [
                        f"Table {model.table(*part)}",
                        statistic,
                        *(cells[f"N={size}"] for size in SIZES),
                    ]
                )
    tables = sheet.frame(labels, header, "Model and line", name="printed_tables")
    sheet.fill(tables, rows, statistic_format)
    return tables, efficiencies
