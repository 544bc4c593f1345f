import re

import numpy as np
import pytest

from tests.risk.estimation.oracles import one_line_study
from tests.support import INPUTS, published
from xlrisk import InputError, udfs

LOSSES = np.random.default_rng(20).standard_normal((40, 2))
COV = [[1, 0.3], [0.3, 2]]
CHAPTER_3 = [cell for cell in published("ermilov-2005") if cell["table"].startswith("3.")]
MODELS = [("normal", "unbiased"), ("student(7)", "unbiased"), ("student(7)", "mle")]


def setting(n):
    inputs = INPUTS[f"ermilov-2005 3 n={n}"]
    return inputs["mean"], inputs["scale"], inputs["confidence"]


def test_all_of_ermilovs_asymptotic_variances():
    cells = [cell for cell in CHAPTER_3 if cell["column"] == "N=inf"]
    assert len(cells) == 72
    for cell in cells:
        n, law, estimator, line = re.match(
            r"n=(\d) (\S+) (\S+) (?:line (\d)|total)", cell["row"]
        ).groups()
        column = udfs.TCE_ASYMPTOTIC_VARIANCE(*setting(n)[1:], law, estimator, True, "scale")
        (found,) = column[int(line or 0) - 1]
        assert found == pytest.approx(float(cell["exact"]), rel=1e-8), cell["row"]
        assert found == pytest.approx(float(cell["printed"]), abs=1e-4), cell["row"]


def assert_study_agrees(law, estimator, n, size, statistics, counts):
    """Within 4.5 standard errors, which come from independent runs of the reduced study.

    `counts` are the samples and the bootstrap samples of a run. Ermilov's own figures have an
    error too. His variances of the plug-in estimate scatter as if from his 2,000 or 600 bootstrap
    samples, not the stated 100,000: lines 1 and 3 of seven have one law, yet differ by up to 6%.
    """
    runs = 25
    printed = {cell["row"]: cell["printed"] for cell in CHAPTER_3 if cell["column"] == f"N={size}"}
    tables = [
        udfs.TCE_STUDY_TABLE(*setting(n), size, law, estimator, *counts, 250, seed, "scale")
        for seed in range(runs)
    ]
    lines = [*(f"line {k + 1}" for k in range(n)), "total"]
    for statistic in statistics:
        found = np.array([row[1:] for table in tables for row in table if row[0] == statistic])
        wanted = [float(printed[f"n={n} {law} {estimator} {line}: {statistic}"]) for line in lines]
        precise = statistic in ("variance", "plug-in mean")
        printed_count = 100_000 if precise else 600 if estimator == "mle" else 2_000
        error = found.std(axis=0, ddof=1) * np.sqrt(
            1 / runs + (counts[1] or counts[0]) / printed_count
        )
        assert (np.abs(found.mean(axis=0) - wanted) < 4.5 * error).all(), statistic


@pytest.mark.parametrize(("law", "estimator"), MODELS)
@pytest.mark.parametrize(
    ("n", "size"),
    [
        (3, 30),
        *(
            pytest.param(n, size, marks=pytest.mark.slow)
            for n, size in ((3, 200), (7, 50), (7, 100))
        ),
    ],
)
def test_ermilovs_exact_and_plug_in_rows(law, estimator, n, size):
    statistics = ["variance", "plug-in mean", "plug-in variance"]
    assert_study_agrees(law, estimator, n, size, statistics, (300, 0))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("law", "estimator", "n"), [*((*model, 3) for model in MODELS), (*MODELS[0], 7)]
)
def test_ermilovs_bootstrap_rows(law, estimator, n):
    statistics = ["parametric mean", "parametric variance", "nonparametric mean"]
    # The unbiased estimator's would need an eighth moment, which student(7) lacks.
    if (law, estimator) != MODELS[1]:
        statistics.append("nonparametric variance")
    assert_study_agrees(law, estimator, n, 50, statistics, (2, 4 if estimator == "mle" else 12))


def test_the_study_has_ermilovs_rows_and_matches_a_plain_loop():
    table = udfs.TCE_STUDY_TABLE([["Fire", 5]], 9, 0.9, 700, None, None, 100, 3, 20)
    first = published("ermilov-2005", "3.1")
    assert table[0] == ["Statistic", "Fire", "Total"]
    assert [row[0] for row in table[1:]] == [
        c["row"].split(": ")[1] for c in first if c["column"] == "N=30"
    ]
    np.testing.assert_allclose(
        [row[2] for row in table[1:]], one_line_study(3, 0.9, 700, 100, 3, 20), 1e-6
    )


def test_leaving_the_bootstraps_out_empties_their_rows_and_no_others():
    full, short = (
        udfs.TCE_STUDY_TABLE([0, 0], COV, 0.95, 20, None, None, 50, k, 5) for k in (2, 0)
    )
    assert short[:6] == full[:6]
    assert {cell for row in short[6:] for cell in row[1:]} == {""}


@pytest.mark.parametrize(
    ("law", "estimator"), [(None, None), ("student", None), ("ged", None), (None, "mcd")]
)
def test_the_estimates_are_the_euler_parts_of_the_fitted_law(law, estimator):
    table = udfs.TCE_ESTIMATE_TABLE([["Fire", "Motor"], *LOSSES.tolist()], 0.99, law, estimator)
    fitted, mean, cov = (
        f(LOSSES, law, estimator) for f in (udfs.FIT_LAW, udfs.FIT_MEAN, udfs.FIT_COV)
    )
    parts = np.ravel(udfs.EULER_CONTRIB([-1, -1], cov, 0.99, "ES", fitted, mean))
    assert [row[0] for row in table] == ["Line", "Fire", "Motor", "Total"]
    np.testing.assert_allclose([row[1] for row in table[1:]], [*parts, parts.sum()], rtol=1e-9)


def test_a_singular_covariance_has_an_asymptotic_variance():
    (whole,), _ = udfs.TCE_ASYMPTOTIC_VARIANCE(4, 0.95)
    halves = udfs.TCE_ASYMPTOTIC_VARIANCE([[1, 1], [1, 1]], 0.95)
    assert whole == pytest.approx(12.51, abs=0.005)
    np.testing.assert_allclose(halves, [[whole / 4], [whole / 4], [whole]], rtol=1e-12)


def test_simulated_years_that_repeat_are_no_sample_of_losses():
    events = [["Trial", "Fire", "Wind"], *([k // 3 + 1, *row] for k, row in enumerate(LOSSES**2))]
    with pytest.raises(InputError, match="losses: .*LOSSES_BY_PERIOD_TABLE"):
        udfs.TCE_ESTIMATE_TABLE(events, 0.95)


@pytest.mark.parametrize(
    ("function", "args", "cause"),
    [
        (udfs.TCE_ESTIMATE_TABLE, (LOSSES[:2], 0.95), "losses: too few rows"),
        (udfs.TCE_ESTIMATE_TABLE, (LOSSES[:, [0, 0]], 0.95), "losses: column 2 duplicates"),
        (udfs.TCE_ESTIMATE_TABLE, (LOSSES, 0.95, "t(4)", "unbiased"), "estimator: .*dof <= 4"),
        (udfs.TCE_ESTIMATE_TABLE, (LOSSES, 0.95, "t(3)", "unbiased", "parametric"), "dof <= 4"),
        (udfs.TCE_ESTIMATE_TABLE, (LOSSES, 0.95, "t(1)"), "TCE does not exist"),
        (udfs.TCE_ESTIMATE_TABLE, (LOSSES, 0.95, None, None, None, 1e6), "threshold is too far"),
        (
            udfs.TCE_ESTIMATE_TABLE,
            (LOSSES[:4], 0.95, "t(5)", None, "nonparametric"),
            "method: the bootstrap fails",
        ),
        (
            udfs.TCE_ESTIMATE_TABLE,
            (LOSSES, 0.95, None, None, "parametric", None, 1),
            "replications: .*at least 2",
        ),
        (
            udfs.TCE_ESTIMATE_TABLE,
            (LOSSES, 0.95, None, None, "parametric", None, 1e10),
            "replications: .*minutes",
        ),
        (udfs.TCE_ASYMPTOTIC_VARIANCE, (COV, 0.95, "t(4)", "unbiased"), "estimator: .*dof <= 4"),
        (
            udfs.TCE_ASYMPTOTIC_VARIANCE,
            ([[1, -1], [-1, 1]], 0.95),
            "cov: the total .*does not vary",
        ),
        (
            udfs.TCE_ASYMPTOTIC_VARIANCE,
            (COV, 0.95, [[0.5, "normal"], [0.5, "t(5)"]]),
            "law: .*mixture",
        ),
        (udfs.TCE_ASYMPTOTIC_VARIANCE, (1, 0.95, "ged(0.5)"), "law: .*no usable asymptotic"),
        (udfs.TCE_STUDY_TABLE, ([0, 0], COV, 0.95, 2), "size: too few rows"),
        (udfs.TCE_STUDY_TABLE, ([0, 0], COV, 0.95, 1e9), "size: .*limit"),
        (udfs.TCE_STUDY_TABLE, ([0, 0], COV, 0.95, 200, None, None, 1e9), "^samples: .*minutes"),
        (
            udfs.TCE_STUDY_TABLE,
            ([0, 0], COV, 0.95, 200, None, None, 9, 1e6),
            "bootstrap_samples: .*minutes",
        ),
        (
            udfs.TCE_STUDY_TABLE,
            ([0, 0], COV, 0.95, 200, None, None, 9, 1),
            "bootstrap_samples: .*or 0",
        ),
    ],
)
def test_refusals(function, args, cause):
    with pytest.raises(InputError, match=cause):
        function(*args)
