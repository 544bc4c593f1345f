"""The exact quadratic engine against gx2, against itself, and against its factorisations."""

from collections.abc import Iterator
from functools import partial

import gx2
import numpy as np

from benchmarks.gil_pelaez import gil_pelaez
from benchmarks.harness import Figure, best_times, ratio, uncached
from xlrisk import udfs
from xlrisk.risk.laws import GED, Law, Normal, Student
from xlrisk.risk.model import Model
from xlrisk.risk.quadratic.exact.loss_law import ComponentLoss, LossLaw
from xlrisk.risk.quadratic.exact.measures import exact_risk
from xlrisk.risk.quadratic.forms import DiagonalForm, Portfolio, diagonal_forms

_LEVEL = 0.99
# A call of a fraction of a millisecond needs many turns to meet a quiet moment.
_ROUNDS = 20
_LAWS = (Normal(), Student(5), GED(0.5), GED(1.32), GED(1.999))


class _Book:
    """A random book of mixed gamma whose delta and gamma carry about as much risk."""

    def __init__(self, factors: int) -> None:
        rng = np.random.default_rng(factors)
        self.cov = np.cov(rng.normal(size=(factors, 3 * factors))) * 1e-4
        self.delta = rng.normal(size=factors) * 100
        noise = rng.normal(size=(factors, factors)) * 1e4 / np.sqrt(2 * factors)
        self.gamma = noise + noise.T
        [self.form] = diagonal_forms(Portfolio(self.delta, self.gamma), Model.of(self.cov))
        self.cells = (self.delta[:, None].tolist(), self.gamma.tolist(), 0.0, self.cov.tolist())

    def factorise(self) -> None:
        """The least matrix work that the method needs: a Cholesky factor, then a rotation."""
        root = np.linalg.cholesky(self.cov)
        np.linalg.eigh(root.T @ self.gamma @ root)


def run() -> Iterator[Figure]:
    small, large = _Book(10), _Book(500)
    for book in (small, large):
        yield from _from_the_diagonal_form(book.form)
    yield from _whole_calls(small, large)
    yield from _many_levels(small)


def _from_the_diagonal_form(form: DiagonalForm) -> Iterator[Figure]:
    size = f"{form.dimension} factors"
    jobs = [uncached(_exact_var, form, law) for law in _LAWS]
    theirs, normal, *others = best_times(partial(_gx2_var, form), *jobs, rounds=_ROUNDS)
    yield ratio(f"`gx2.inv` over the normal 99% VaR, {size}", theirs, normal, at_least=200)
    for law, seconds in zip(_LAWS[1:], others, strict=True):
        most = 5 if isinstance(law, Student) else 100
        yield ratio(f"{law} over normal, nothing cached, {size}", seconds, normal, at_most=most)
    error = max(_relative_error(form, law) for law in _LAWS)
    yield Figure(f"Largest relative error of those VaRs, {size}", error, at_most=1e-8)


def _whole_calls(small: _Book, large: _Book) -> Iterator[Figure]:
    var = udfs.DELTA_GAMMA_VAR
    theirs, ours = best_times(
        partial(_gx2_var, small.form), uncached(var, *small.cells, _LEVEL), rounds=_ROUNDS
    )
    label = "`gx2.inv` over DELTA_GAMMA_VAR from cell blocks, nothing cached, 10 factors"
    yield ratio(label, theirs, ours, at_least=100)
    arrays = (large.delta, large.gamma, 0.0, large.cov, _LEVEL)
    bare, from_arrays, from_lists, again = best_times(
        large.factorise,
        uncached(var, *arrays),
        uncached(var, *large.cells, _LEVEL),
        partial(var, *arrays),
        rounds=_ROUNDS,
    )
    label = "DELTA_GAMMA_VAR on 500 factors over its factorisations"
    yield ratio(f"{label}, from arrays, nothing cached", from_arrays, bare, at_most=2)
    yield ratio(f"{label}, from nested lists, nothing cached", from_lists, bare, at_most=2)
    yield ratio(f"{label}, called again", again, bare, at_most=0.5)


def _many_levels(book: _Book) -> Iterator[Figure]:
    levels = np.linspace(0.9, 0.9999, 1000)[:, None].tolist()
    for law in ("normal", "student(5)"):
        call = partial(udfs.DELTA_GAMMA_VAR, *book.cells)
        many, one = best_times(partial(call, levels, law), partial(call, _LEVEL, law))
        yield ratio(f"DELTA_GAMMA_VAR, 1,000 levels over one, {law}", many, one, at_most=20)


def _exact_var(form: DiagonalForm, law: Law) -> float:
    return float(exact_risk(LossLaw([ComponentLoss(1.0, form, law)]), _LEVEL, "VaR"))


def _gx2_var(form: DiagonalForm) -> float:
    weights, shifts = form.eigenvalues / 2, (form.linear / form.eigenvalues) ** 2
    return gx2.inv(_LEVEL, weights, np.ones(form.dimension), shifts, 0, -weights @ shifts)


def _relative_error(form: DiagonalForm, law: Law) -> float:
    """One secant step on the tail that the characteristic function gives."""
    var = _exact_var(form, law)
    here, further = (gil_pelaez(form, law, var * factor) for factor in (1, 1.0001))
    return abs((here - (1 - _LEVEL)) / (further - here) * 0.0001)
