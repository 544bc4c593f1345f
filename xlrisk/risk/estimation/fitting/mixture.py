"""Normal and Student mixtures by EM, accelerated by Varadhan and Roland's SQUAREM."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlrisk.risk import linalg
from xlrisk.risk.cost.estimation import affordable_cycles
from xlrisk.risk.estimation.fitting.influence import likelihood_weight
from xlrisk.risk.estimation.fitting.reweighting import (
    StepWeights,
    WhitenedFit,
    lower_root,
    normalised,
)
from xlrisk.risk.estimation.fitting.sample import NoFit, sorted_by_distance, whitened
from xlrisk.risk.estimation.fitting.shape import STUDENT_LAWS, Family
from xlrisk.risk.laws import Law, Student
from xlrisk.risk.model import Component
from xlrisk.risk.types import Floats

_RANDOM_STARTS = 7
_RARE_SHARE = 0.025
_TRIAL_CYCLES = 12
_MAX_CYCLES = 2_000
_TOLERANCE = 1e-9
_COLLAPSED = 1e-7
_DOF_DIFFERENCE = 1e-3
_LOG_DOF_RANGE = math.log(STUDENT_LAWS.low), math.log(STUDENT_LAWS.high)


class _Collapse(Exception):
    """A component has shrunk onto a few rows, where the likelihood grows without bound."""


class _State(NamedTuple):
    """The components, a row each. `log_dofs` matters only where they are estimated."""

    log_weights: Floats
    means: Floats
    roots: Floats
    log_dofs: Floats

    def plus(self, factor: float, other: "_State") -> "_State":
        return _State(*(mine + factor * theirs for mine, theirs in zip(self, other, strict=True)))

    @property
    def length(self) -> float:
        return float(np.sqrt(sum(np.square(part).sum() for part in self)))

    @property
    def spreads(self) -> Floats:
        return np.diagonal(self.roots, axis1=1, axis2=2)


class _Run(NamedTuple):
    state: _State
    likelihood: float
    converged: bool


def least_component_rows(n: int) -> int:
    """Fewer rows than these can lie nearly in a plane by chance, and pass for a component."""
    return 2 * (n + 1)


def fit_mixture(data: Floats, law: Law | Family, count: int) -> list[Component]:
    """The likeliest of the maxima that several starts lead to, the calmest component first.

    Student components first share an estimated dof, and then each takes its own. They go on
    sharing if a few repeated rows, such as a market's holidays, would draw one dof down to 0.
    """
    rows, mean, root = whitened(sorted_by_distance(data))
    em = _EM(np.ascontiguousarray(rows.T), law, shared_dof=True)
    cycles = min(_MAX_CYCLES, affordable_cycles(len(data), len(mean), count))
    state = _best_maximum(em, count, cycles)
    if isinstance(law, Family):
        with suppress(_Collapse):
            freed = replace(em, shared_dof=False).iterate(state, cycles)
            state = freed.state if freed.converged else state
    weights, roots = normalised(np.exp(state.log_weights)), root @ state.roots
    parts = zip(weights, em.laws(state), mean + state.means @ root.T, roots, strict=True)
    found = [Component(float(w), each, m, r @ r.T) for w, each, m, r in parts]
    return sorted(found, key=_total_variance)


def _best_maximum(em: "_EM", count: int, cycles: int) -> _State:
    trials = []
    for groups in _partitions(em.sample.T, count):
        with suppress(_Collapse):
            trials.append(em.iterate(em.start(groups, count), _TRIAL_CYCLES))
    for trial in sorted(trials, key=lambda trial: -trial.likelihood):
        with suppress(_Collapse):
            maximum = em.iterate(trial.state, cycles)
            if maximum.converged:
                return maximum.state
            raise NoFit(
                f"the fit does not converge, as the data hardly tell {count} components apart; "
                "ask for fewer"
            )
    raise NoFit(
        "a component collapses onto a few rows, or onto rows that repeat a value (such as the "
        "zero returns of holidays); leave those out, give more rows or ask for fewer components"
    )


def _total_variance(component: Component) -> tuple[float, float]:
    trace = float(np.trace(component.scale))
    return component.law.variance(len(component.mean)) * trace, trace


def _partitions(rows: Floats, count: int) -> Iterator[NDArray[np.intp]]:
    """Ways to group whitened rows, ordered inside out. None depends on the axes."""

    def slices(values: Floats) -> NDArray[np.intp]:
        return values.argsort().argsort() * count // len(rows)

    distances = np.square(rows).sum(axis=1)
    # Shells suit calm and stormy days; the directions of extreme kurtosis suit separate clusters.
    yield slices(distances)
    # A rare stress component is the outermost few rows, which no even grouping starts near.
    inner = len(rows) - max(int(_RARE_SHARE * len(rows)), least_component_rows(rows.shape[1]))
    yield np.minimum(np.arange(len(rows)) * (count - 1) // inner, count - 1)
    directions = linalg.eigh((rows.T * distances) @ rows)[1]
    for direction in directions.T[[0, -1]]:
        along = rows @ direction
        yield slices(along * np.sign(along[-1]))
    rng = np.random.default_rng(0)
    for _ in range(_RANDOM_STARTS):
        centres = rows[rng.choice(len(rows), count, replace=False)]
        yield (np.square(centres).sum(axis=1) - 2 * rows @ centres.T).argmin(axis=1)


@dataclass(frozen=True)
class _EM:
    """EM on a whitened sample of (columns, rows)."""

    sample: Floats
    law: Law | Family
    shared_dof: bool

    def laws(self, state: _State) -> list[Law]:
        if isinstance(self.law, Law):
            return [self.law] * len(state.log_dofs)
        dofs = np.exp(state.log_dofs.clip(*_LOG_DOF_RANGE)).round(12)
        return [Student(float(dof)) for dof in dofs]

    def start(self, groups: NDArray[np.intp], count: int) -> _State:
        # A little of every row in every group keeps a small group from being singular.
        members = 0.01 + (groups == np.arange(count)[:, None])
        weights = normalised(members)
        means = weights @ self.sample.T
        centred = self.sample - means[..., None]
        roots = lower_root((centred * weights[:, None]) @ centred.mT)
        log_dofs = np.full(count, np.log(STUDENT_LAWS.start))
        return _State(np.log(normalised(members.sum(axis=1))), means, roots, log_dofs)

    def iterate(self, state: _State, cycles: int) -> _Run:
        """At most so many cycles: two steps of EM, and a leap along the curve through them."""
        longest = 2.0
        for _ in range(cycles):
            first = self._step(state)[0]
            second, likelihood = self._step(first)
            move, next_move = first.plus(-1, state), second.plus(-1, first)
            if next_move.length < _TOLERANCE * min(1, second.spreads.min()):
                return _Run(second, likelihood, True)
            bend = next_move.plus(-1, move)
            stride = min(longest, max(1.0, move.length / max(bend.length, 1e-300)))
            leap = self._stabilised(state.plus(2 * stride, move).plus(stride**2, bend), likelihood)
            state = leap or second
            longest = max(2.0, stride / 4) if leap is None else max(longest, 4 * stride)
        return _Run(state, likelihood, False)

    def _stabilised(self, leap: _State, likelihood: float) -> _State | None:
        """One step on from a leap, unless the leap has lowered the likelihood."""
        if leap.spreads.min() > _COLLAPSED:
            with suppress(_Collapse):
                state, reached = self._step(leap)
                if reached >= likelihood - 1e-13 * abs(likelihood):
                    return state
        return None

    def _step(self, state: _State) -> tuple[_State, float]:
        """The next state, and the mean log likelihood of this one."""
        n = len(self.sample)
        fit = WhitenedFit.at(self.sample, state.means, state.roots)
        distances, laws = fit.distances, self.laws(state)
        log_weights = state.log_weights - np.logaddexp.reduce(state.log_weights)
        joint = _log_densities(laws, distances, n) + (log_weights - fit.log_volume)[:, None]
        top = joint.max(axis=0)
        members = np.exp(joint - top)
        total = members.sum(axis=0)
        members /= total
        sizes = members.sum(axis=1)
        if not sizes.min() >= least_component_rows(n):
            raise _Collapse
        if isinstance(self.law, Family):
            state = state._replace(log_dofs=self._next_log_dofs(laws, distances, members))
            laws = self.laws(state)
        pulls = [likelihood_weight(law, d, n) for law, d in zip(laws, distances, strict=True)]
        weights = normalised(members * pulls)
        fit = fit.stepped(StepWeights(weights, weights))[0]
        state = _State(np.log(normalised(sizes)), fit.mean, fit.root, state.log_dofs)
        if state.spreads.min() <= _COLLAPSED:
            raise _Collapse
        return state, float(np.mean(top + np.log(total)))

    def _next_log_dofs(self, laws: list[Law], distances: Floats, members: Floats) -> Floats:
        """One bounded Newton step on the likelihood of each component's own rows."""
        n = len(self.sample)
        log_dofs = np.log([law.parameters[0] for law in laws])
        down, here, up = (
            np.vecdot(members, _log_densities(map(Student, np.exp(log_dofs + h)), distances, n))
            for h in (-_DOF_DIFFERENCE, 0, _DOF_DIFFERENCE)
        )
        if self.shared_dof:
            down, here, up = down.sum(), here.sum(), up.sum()
        steps = _DOF_DIFFERENCE / 2 * (up - down) / np.maximum(abs(up - 2 * here + down), 1e-300)
        return np.clip(log_dofs + steps.clip(-0.5, 0.5), *_LOG_DOF_RANGE)


def _log_densities(laws: Iterable[Law], distances: Floats, n: int) -> Floats:
    return np.array([law.log_density(d, n) for law, d in zip(laws, distances, strict=True)])
