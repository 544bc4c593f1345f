import numpy as np
import pytest
from scipy import stats

from tests.support import published, sheet_of
from xlrisk import InputError, udfs
from xlrisk.risk import cache
from xlrisk.risk.estimation.fitting import fit, reweighting

RETURNS = np.diff(np.log([row[-4:] for row in sheet_of("eustockmarkets.csv")[1:]]), axis=0)
DATA = np.random.default_rng(18).standard_t(5, (60, 2))
FITS = udfs.FIT_LAW, udfs.FIT_MEAN, udfs.FIT_COV


@pytest.mark.parametrize("n", [1, 2])
@pytest.mark.parametrize(
    ("law", "components"), [(None, 1), ("t", 1), ("normal", 2), ("student(9)", 2)]
)
def test_the_three_parts_go_straight_into_a_var(law, components, n):
    fitted, mean, cov = (part(RETURNS[-400:, :n], law, None, components) for part in FITS)
    assert np.shape(fitted) == ((1, 2) if components == 1 else (components, 3))
    assert (np.shape(mean), np.shape(cov)) == ((components, n), (components * n, n))
    var = udfs.MIXTURE_VAR([1] * n, cov, 0.99, fitted, mean)
    tail = 0
    for row, centre, matrix in zip(fitted, mean, np.split(np.array(cov), components), strict=True):
        weight, z, dof = (
            row[0] if components > 1 else 1,
            (var + sum(centre)) / matrix.sum() ** 0.5,
            row[-1],
        )
        tail += weight * (
            stats.t.sf(z * (dof / (dof - 2)) ** 0.5, dof) if dof else stats.norm.sf(z)
        )
    assert tail == pytest.approx(0.01, rel=1e-9)


def test_the_three_calls_share_one_fit(monkeypatch):
    cache.clear()
    calls, real = [], fit.likeliest_law
    monkeypatch.setattr(fit, "likeliest_law", lambda *args: calls.append(1) or real(*args))
    for part in FITS:
        part(DATA.tolist(), "student")
    assert len(calls) == 1
    udfs.FIT_LAW(DATA[1:], "student")
    assert len(calls) == 2


def test_a_selection_with_dates_and_a_total_gives_the_clean_fit():
    rows = [[45_000 + day, a, b, a + b] for day, (a, b) in enumerate(DATA.tolist())]
    sheet = [["Date", "Fire", "Motor", "Total"], *rows[::-1]]
    assert udfs.FIT_COV(sheet, [[" Student ", 5]], " S(0,3) ") == udfs.FIT_COV(
        DATA, "t(5)", "s(0.3)"
    )


@pytest.mark.slow
def test_market_holidays_leave_a_student_mixture_with_one_dof():
    first, second = udfs.FIT_LAW(RETURNS, "student", None, 2)
    assert 4 < first[2] == second[2] < 12


def test_tails_too_heavy_for_a_covariance_still_have_a_scale_matrix():
    data = stats.multivariate_t.rvs([0, 0], df=1.5, size=3_000, random_state=19)
    assert udfs.FIT_LAW(data, "student")[0][1] == pytest.approx(1.5, rel=0.1)
    with pytest.raises(
        InputError, match=r"fitted covariance does not exist under student\(1.*above 2"
    ):
        udfs.FIT_COV(data, "student")
    np.testing.assert_allclose(udfs.FIT_COV(data, "student", matrix="scale"), np.eye(2), atol=0.1)


def test_the_shapes_of_table_ii_1_2():
    cells = published("sadefo-kamdem-2004", "II.1.2")
    kurtoses = [[float(cell["row"].split("=")[1])] for cell in cells]
    assert len(cells) == 11
    np.testing.assert_allclose(udfs.GED_SHAPE(kurtoses), [[float(c["exact"])] for c in cells], 1e-9)


def test_a_fit_that_has_not_converged_is_refused(monkeypatch):
    cache.clear()
    monkeypatch.setattr(reweighting, "_MAX_STEPS", 3)
    with pytest.raises(InputError, match="data: the fit does not converge"):
        udfs.FIT_MEAN(DATA, "student(4)")


def beside(column):
    return [["Fire", "Motor", "Odd"], *np.column_stack([DATA, column]).tolist()]


@pytest.mark.parametrize("function", [*FITS, udfs.MARDIA_KURTOSIS, udfs.FIT_GED_SHAPE])
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (DATA[:2], "too few rows.*at least 3 and has 2"),
        (beside(DATA[:, 0]), r"column 3 \(Odd\) duplicates"),
        (beside(DATA @ [2, -3] + 7), r"column 3 \(Odd\) .*combination"),
        (DATA * 1e-170, "column . varies too little"),
    ],
)
def test_unfit_data_are_refused_with_the_cause(function, data, cause):
    with pytest.raises(InputError, match=f"^data: {cause}"):
        function(data)


def test_a_constant_column_has_no_variance_unless_an_inverse_is_needed():
    data = beside(np.full(60, 0.1))
    cov = np.array(udfs.FIT_COV(data))
    np.testing.assert_allclose(cov[:2, :2], np.cov(DATA.T), rtol=1e-12)
    assert not cov[2].any()
    assert udfs.FIT_MEAN(data)[0][2] == pytest.approx(0.1)
    calls = [(udfs.MARDIA_KURTOSIS,), (udfs.FIT_GED_SHAPE,), *((fit, "student") for fit in FITS)]
    for function, *more in calls:
        with pytest.raises(InputError, match=r"^data: column 3 \(Odd\) is constant"):
            function(data, *more)


@pytest.mark.parametrize(
    ("function", "args", "cause"),
    [
        (udfs.FIT_LAW, (DATA[:5], None, "mcd"), "data: too few rows.*at least 6"),
        (udfs.FIT_LAW, (DATA, None, None, 11), "data: too few rows.*at least 66"),
        (udfs.FIT_LAW, (DATA, "student", "huber"), "law: a robust estimator"),
        (udfs.FIT_LAW, (DATA, "gstudent"), "law: .*give its dof and power"),
        (udfs.FIT_LAW, (DATA, "gstudent(1, 0.1)"), "a fit does not exist.*above 18"),
        (udfs.FIT_LAW, (DATA, "student(2)", "unbiased"), "unbiased estimator does not exist"),
        (udfs.FIT_LAW, (DATA, "ged", None, 2), "law: a mixture"),
        (udfs.FIT_LAW, (DATA, None, "mcd", 2), "estimator: a mixture"),
        (udfs.FIT_LAW, (DATA, None, "s(0.7)"), "estimator: the breakdown point is 0.7"),
        (udfs.FIT_LAW, (DATA, None, "huber(2)"), "estimator: give one of"),
        (udfs.FIT_LAW, (DATA, None, "median"), "estimator: .*unknown"),
        (udfs.FIT_LAW, (np.tile(RETURNS, (20, 1)), None, None, 100), "components: .*minutes"),
        (udfs.FIT_GED_SHAPE, (DATA, [[1, 1], [1, 1]]), "cov: it is singular"),
        (udfs.FIT_GED_SHAPE, (DATA, [[1]]), "cov: has size 1"),
        (udfs.GED_SHAPE, (0.78,), "kurtosis: 0.78 is outside.*excess"),
        (udfs.GED_SHAPE, (3, 2001), "dimension: .*limit"),
    ],
)
def test_refusals(function, args, cause):
    with pytest.raises(InputError, match=cause):
        function(*args)
