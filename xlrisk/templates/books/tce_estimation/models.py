"""The models of chapter 3, and the order in which the thesis numbers their tables."""

from dataclasses import dataclass

from xlrisk.templates import sources
from xlrisk.templates.kit import Book, Ref, Sheet, rules, styles, symmetric_inputs

DIMENSIONS = (3, 7)
SIZES = (30, 50, 100, 200)
# Each table has a row or a column for each of these: a dimension, and a line of it or the total.
PARTS: list[tuple[int, int | str]] = [
    (n, line) for n in DIMENSIONS for line in (*range(1, n + 1), "Total")
]
PART_LABELS = [f"{n} lines: {'total' if line == 'Total' else f'line {line}'}" for n, line in PARTS]


@dataclass(frozen=True)
class Model:
    """`law` is a formula. Its tables are every `step`-th from 3.`first_table`."""

    name: str
    law: str
    estimator: str
    first_table: int
    step: int

    def table(self, n: int, line: int | str) -> str:
        """The thesis starts each dimension with the total."""
        position = (0 if n == DIMENSIONS[0] else DIMENSIONS[0] + 1) + (
            line if isinstance(line, int) else 0
        )
        return f"3.{self.first_table + self.step * position}"

    def printed(self, n: int, line: int | str) -> dict[str, dict[str, float]]:
        return sources.printed_table("ermilov-2005", self.table(n, line))


# No commas in these names: they would split the choices of the drop-down list.
NORMAL = Model("Normal: unbiased", '"normal"', "unbiased", 1, 2)
STUDENT = Model("Student: unbiased", "student_law", "unbiased", 25, 1)
LIKELIHOOD = Model("Student: likelihood", "student_law", "mle", 37, 1)
BREAKDOWNS = (0.5, 0.3, 0.1)
ROBUST = [Model(f"Normal: S at {r:.0%}", '"normal"', f"s({r})", 2, 2) for r in BREAKDOWNS]


@dataclass(frozen=True)
class Setting:
    mean: Ref
    scale: Ref


def write(book: Book) -> dict[int, Setting]:
    sheet = book.sheet(
        "Models",
        "The models of chapter 3",
        "The distributions that the variances and the simulations refer to. Each matrix is a scale "
        "matrix: under the Student distribution the covariance is dof / (dof − 2) times as large.",
        [26, *[11] * 7],
    )
    sheet.heading("Level and distribution")
    sheet.input("Confidence level", "confidence", 0.95, rules.CONFIDENCE, styles.LEVEL)
    law = book.define("student_law", sheet.frame(["Heavy-tailed distribution"], 1).grown(down=1))
    sheet.fill(law[0, 0], [["student"]])
    note = "Give more than 4. With fewer, the unbiased estimator's variance is infinite."
    sheet.input("Degrees of freedom", "dof", 7, rules.above(4), note=note)
    return {n: _setting(sheet, n) for n in DIMENSIONS}


def _setting(sheet: Sheet, n: int) -> Setting:
    inputs = sources.printed_inputs(f"ermilov-2005 3 n={n}")
    lines = [f"Line {k}" for k in range(1, n + 1)]
    sheet.heading(f"{n} lines", "The means do not affect the variances.")
    mean = sheet.frame(["Mean"], lines, name=f"mean_of_{n}")
    sheet.fill_inputs(mean, [inputs["mean"]], rules.NUMBER, styles.decimals(2))
    sheet.row += 1
    scale = sheet.frame(lines, lines, "Scale matrix", name=f"scale_of_{n}")
    symmetric_inputs(sheet, scale, inputs["scale"], rules.NUMBER)
    return Setting(mean, scale)
