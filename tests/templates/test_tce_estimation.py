import numpy as np
import openpyxl
import pytest
from scipy import stats

from tests.support import INPUTS, ROOT, published
from tests.templates.books import content, recalculated
from xlrisk import udfs
from xlrisk.hosts.embedded import recalculate

BOOK = "tce-estimation"


def test_every_compared_cell_agrees_with_the_thesis():
    *rows, total = recalculated(BOOK).value("overview")
    assert [compared for compared, _, _ in rows] == [10, 33, 72, 48, 17, 20]
    assert total == [200, 200, 0]


def test_the_asymptotic_variances_are_the_exact_ones():
    live = [cell for row in recalculated(BOOK).value("known_threshold") for cell in row]
    exact = [
        float(cell["exact"]) for cell in published("ermilov-2005") if cell["column"] == "N=inf"
    ]
    assert sorted(live) == pytest.approx(sorted(exact), rel=1e-8)


def test_the_drop_down_list_offers_the_three_models():
    sheet = openpyxl.load_workbook(ROOT / "workbooks" / f"{BOOK}.xlsx")["Study"]
    models = sheet.data_validations.dataValidation[0].formula1.strip('"').split(",")
    assert models == ["Normal: unbiased", "Student: unbiased", "Student: likelihood"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "n", "line", "table", "estimator", "counts"),
    [
        ("Student: unbiased", 3, 2, "3.27", "unbiased", (10_000, 80)),
        ("Student: likelihood", 7, 5, "3.46", "mle", (1_000, 3)),
    ],
)
def test_the_chooser_runs_and_looks_up_the_table(model, n, line, table, estimator, counts):
    effort = 2 if n == 3 else 1
    found = recalculate(
        content(BOOK), {"model": model, "dimension": n, "line": line, "effort": effort}
    )
    assert found.value("status") == "OK"
    assert found.value("overview")[-1][2] == 0
    printed = [
        cell for row in found.value("chosen_printed") for cell in row if isinstance(cell, float)
    ]
    assert printed == [float(cell["printed"]) for cell in published("ermilov-2005", table)]
    inputs = INPUTS[f"ermilov-2005 3 n={n}"]
    study = udfs.TCE_STUDY_TABLE(
        inputs["mean"], inputs["scale"], 0.95, 30, "student(7)", estimator, *counts, matrix="scale"
    )
    assert [row[0] for row in found.value("chosen_table")] == pytest.approx(
        [row[line] for row in study[1:]]
    )


@pytest.mark.slow
def test_a_changed_input_is_flagged_and_a_line_that_the_model_lacks_is_named():
    found = recalculate(content(BOOK), {"line": 5, "line_confidence": 0.99})
    assert "the model has fewer lines" in found.value("status")
    assert found.value("overview")[1] == [33, 0, 33]


def test_one_sample_gives_the_normal_tce_of_its_own_moments():
    found = recalculated(BOOK)
    sample = udfs.SIMULATE_ELLIPTICAL(found.value("line_means"), found.value("line_cov"), 100)
    totals = np.sum(sample, axis=1)
    level = found.value("line_confidence")
    multiple = stats.norm.pdf(stats.norm.ppf(level)) / (1 - level)
    estimate = found.value("estimates")[-1][1]
    assert estimate == pytest.approx(totals.mean() + multiple * totals.std(ddof=1))
