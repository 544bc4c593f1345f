"""The thesis's problem in practice: the ten lines' TCE, estimated from one sample of years."""

from xlrisk.templates.books.tce_estimation.ten_lines import FIGURES, LINES
from xlrisk.templates.kit import Book, Formula, rules, styles


def write(book: Book) -> None:
    purpose = (
        "Not in the thesis: years are drawn from the model on Ten lines, and its TCE is estimated "
        "from them alone."
    )
    sheet = book.sheet("One sample", "The TCE from one sample", purpose, [24, *[14] * 6])
    sheet.heading("The sample")
    sheet.input("Years", "sample_years", 100, rules.whole(20, 10_000), styles.INTEGER)
    note = "Change it to draw another sample."
    sheet.input("Seed", "sample_seed", 0, rules.SEED, note=note)
    sample = "SIMULATE_ELLIPTICAL(line_means,line_cov,sample_years,,sample_seed)"

    sheet.heading(
        "The TCE and its allocation",
        "Each pair of limits should hold the true value in about 19 samples out of 20. The lines "
        "share one sample, so several may miss at once.",
    )
    top = sheet.row
    call = f"=TCE_ESTIMATE_TABLE({sample},line_confidence)"
    estimates = sheet.table(call, len(LINES) + 2, 5, FIGURES, name="estimates", header_lines=1)
    sheet.row = top
    beside = sheet.frame(len(LINES) + 1, ["True value", "In the limits"], column=5, total=True)
    true_parts = book.names["capital"][1:, 5]

    def cell(i: int, j: int) -> Formula:
        true, lower, upper = beside[i, 0].local, estimates[i + 1, 3], estimates[i + 1, 4]
        within = f'IF(AND({lower.local}<={true},{true}<={upper.local}),"yes","no")'
        return Formula(f"={within if j else true_parts[i, 0]}")

    sheet.fill(beside, cell, FIGURES)
    sheet.highlight(beside, f'=${beside[0, 1].local}="no"', styles.WARNING)
