"""Running times of the fits to a sample of `rows` × `n`, and of the TCE's bootstraps."""

from xlrisk.limits import MAX_SECONDS
from xlrisk.risk.laws import GED, GStudent, Law, Normal, Student


def fit_seconds(estimator: str, law: Law, fits_shape: bool, rows: int, n: int) -> float:
    """One sample of a stack, under the estimator of this name."""
    if estimator == "mcd":
        each = _subset_search_seconds(rows, n, steps=20)
    elif estimator == "s":
        each = 2 * _subset_search_seconds(rows, n, steps=60)
    else:
        passes = {"unbiased": 0.5, "huber": 60, "mle": _likelihood_passes(law, n)}[estimator]
        each = passes * _pass_seconds(rows, n)
    return 5e-3 + 5e-7 * rows + 5 * each if fits_shape else each


def affordable_steps(samples: int, rows: int, n: int) -> int:
    """The most steps of reweighting that the time limit allows."""
    return int(MAX_SECONDS / (samples * _pass_seconds(rows, n)))


def mixture_seconds(rows: int, n: int, components: int) -> float:
    """Where they are not hard to tell apart: 12 cycles from each of 11 starts, and 50 more."""
    return (11 * 12 + 50) * _cycle_seconds(rows, n, components)


def affordable_cycles(rows: int, n: int, components: int) -> int:
    """The most cycles of EM from one start: a third of the time limit."""
    return int(MAX_SECONDS / 3 / _cycle_seconds(rows, n, components))


def sample_check_seconds(rows: int, n: int) -> float:
    return 5 * _pass_seconds(rows, n)


def ged_likelihood_seconds(rows: int, n: int) -> float:
    return 10 * _pass_seconds(rows, n)


def ged_kurtosis_seconds(shapes: int) -> float:
    return 3e-4 * shapes


def replication_seconds(fit: float, law: Law, fixed_threshold: bool, rows: int, n: int) -> float:
    """Drawing a sample, fitting it in `fit` seconds, and finding its TCE."""
    return 1e-8 * rows * (2 + 1.5 * n) + fit + _tce_seconds(law, fixed_threshold)


def tce_study_seconds(
    replication: float, law: Law, samples: int, bootstrap_samples: int, replications: int
) -> tuple[float, float]:
    """The samples behind the exact variance, and the two bootstraps."""
    exact = samples * (replication + 2 * _tce_seconds(law, fixed_threshold=True))
    return exact, 2 * bootstrap_samples * (replications * replication + 1e-3)


def _pass_seconds(rows: int, n: int) -> float:
    """Weighting a sample once and forming its matrix."""
    return 1e-9 * (rows + 5 * n) * (10 + 6 * n + 0.12 * n**2)


def _likelihood_passes(law: Law, n: int) -> float:
    """A steep density needs damped steps, and so more of them."""
    match law:
        case Normal():
            return 0.5
        case Student():
            return 25
        case GED(shape):
            return 300 if n == 1 else 60 * max(1.0, shape / 2)
        case GStudent(_, power):
            return 60 * max(1.0, power)
    return 60


def _subset_search_seconds(rows: int, n: int, steps: int) -> float:
    """Four passes from each start over some of the rows, and `steps` from six over them all."""
    starts = 40 * min(n, 10) if n <= 30 else 40
    trials = starts * 4 * _pass_seconds(min(rows, max(400, 10 * n)), n)
    return trials + steps * (1e-4 + 6 * _pass_seconds(rows, n))


def _cycle_seconds(rows: int, n: int, components: int) -> float:
    return 3 * components * (2e-4 + 1e-7 * rows + 1.5 * _pass_seconds(rows, n))


def _tce_seconds(law: Law, fixed_threshold: bool) -> float:
    """A tail with no closed form is integrated for each threshold."""
    return 1e-3 if fixed_threshold and not isinstance(law, Normal | Student) else 1e-6
