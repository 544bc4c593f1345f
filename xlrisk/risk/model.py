"""The law of the factor moves: one elliptical law, or a mixture of several."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.risk.checks import as_floats, checked_finite, checked_number
from xlrisk.risk.laws import Law, Normal
from xlrisk.risk.matrices import checked_covariance, square_root
from xlrisk.risk.types import Floats, MatrixKind

# How far from 1 weights typed with six or seven decimals may sum.
_WEIGHT_ROUNDING = 1.5e-6


@dataclass(frozen=True, eq=False)
class Component:
    """X = mean + root·Y, with Y of the spherical `law` and root·root' = scale."""

    weight: float
    law: Law
    mean: Floats
    scale: Floats

    @classmethod
    def of(
        cls, weight: float, law: Law, mean: Floats, cov: Floats, matrix: MatrixKind
    ) -> "Component":
        """From a checked matrix, which `matrix` says is the covariance or the scale."""
        if matrix == "scale":
            return cls(weight, law, mean, cov)
        if matrix != "covariance":
            raise InputError(f'matrix: {matrix!r} is unknown; give "covariance" or "scale"')
        fix = ', or matrix "scale" if cov is the dispersion matrix'
        law.require_moment(2, len(cov), "a covariance", fix)
        variance = law.variance(len(cov))
        return cls(weight, law, mean, cov if variance == 1 else cov / variance)

    @property
    def root(self) -> Floats:
        return square_root(self.scale)


@dataclass(frozen=True, eq=False)
class Model:
    """The distribution of n factor moves: elliptical, or a mixture of elliptical components.

    With the chance `weight`, a component gives X = mean + A·Y, where Y has its spherical `law` and
    A·A' is its `scale` matrix. Build a model with `Model.of` or `Model.mixture`, which check and
    copy their inputs.

    Attributes
    ----------
    components : tuple of Component
        Each has a `weight`, a `law`, a `mean` of shape (n,) and a `scale` of shape (n, n).

    Examples
    --------
    >>> from xlrisk.risk import Model, Student
    >>> model = Model.of([[4, 1], [1, 9]], Student(4), mean=[1, 2])
    >>> print(model.dimension, model.mean, model.covariance().tolist())
    2 [1. 2.] [[4.0, 1.0], [1.0, 9.0]]
    """

    components: tuple[Component, ...]

    @classmethod
    def of(
        cls,
        cov: ArrayLike,
        law: Law | None = None,
        mean: ArrayLike | None = None,
        matrix: MatrixKind = "covariance",
    ) -> "Model":
        """One elliptical distribution.

        Parameters
        ----------
        cov : array, shape (n, n)
            Symmetric and positive semi-definite. It may be singular.
        law : Law, default Normal()
        mean : array, shape (n,), default 0
        matrix : {"covariance", "scale"}
            What `cov` is. The covariance is the scale matrix times `law.variance(n)`.

        Examples
        --------
        >>> from xlrisk.risk import Model, Student
        >>> print(Model.of([[4]], Student(4), matrix="scale").covariance())
        [[8.]]
        """
        cov = checked_covariance("cov", cov).copy()
        mean = np.zeros(len(cov)) if mean is None else checked_vector("mean", mean, len(cov))
        return cls((Component.of(1.0, checked_law(law), mean, cov, matrix),))

    @classmethod
    def mixture(cls, weights: ArrayLike, models: Sequence["Model"]) -> "Model":
        """A mixture, such as of a calm and a stressed regime.

        Parameters
        ----------
        weights : array, shape (k,)
            The chance of each model. They sum to 1.
        models : sequence of k Model
            All of the same factors.

        Examples
        --------
        >>> calm, stressed = Model.of([[1]]), Model.of([[9]])
        >>> print(Model.mixture([0.9, 0.1], [calm, stressed]).covariance())
        [[1.8]]
        """
        weights = checked_weights("weights", checked_vector("weights", weights, len(models)))
        if len({model.dimension for model in models}) > 1:
            raise InputError("models: they have different numbers of factors")
        return cls(
            tuple(
                Component(float(weight) * part.weight, part.law, part.mean, part.scale)
                for weight, model in zip(weights, models, strict=True)
                for part in model.components
                if weight > 0
            )
        )

    @property
    def dimension(self) -> int:
        return len(self.components[0].mean)

    @property
    def mean(self) -> Floats:
        """The weighted centres: the mean, where one exists."""
        return np.sum([part.weight * part.mean for part in self.components], axis=0)

    def require_moment(self, order: float, purpose: str) -> None:
        for part in self.components:
            part.law.require_moment(order, self.dimension, purpose)

    def covariance(self) -> Floats:
        """Within the components and between their means."""
        self.require_moment(2, "a standard deviation")
        mean, total = self.mean, np.zeros((self.dimension, self.dimension))
        for part in self.components:
            within = part.law.variance(self.dimension) * part.scale
            total += part.weight * (within + np.outer(part.mean - mean, part.mean - mean))
        return total

    def over(self, horizon: float) -> "Model":
        """The same distributions, with the means and the matrices multiplied by `horizon`.

        This is the square-root-of-time rule. It is exact for one normal distribution only.

        Parameters
        ----------
        horizon : float
            A positive number of periods.

        Examples
        --------
        >>> ten_days = Model.of([[4]], mean=[0.5]).over(10)
        >>> print(ten_days.mean, ten_days.covariance())
        [5.] [[40.]]
        """
        if checked_number("horizon", horizon, above=0) == 1:
            return self
        return Model(
            tuple(
                Component(part.weight, part.law, part.mean * horizon, part.scale * horizon)
                for part in self.components
            )
        )

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        """`count` independent scenarios, a row each."""

        def draw(part: Component, rows: int) -> Floats:
            moves = part.law.sample(rng, rows, self.dimension) @ part.root.T
            moves += part.mean
            return moves

        if len(self.components) == 1:
            return draw(self.components[0], count)
        chosen = rng.choice(len(self.components), count, p=[p.weight for p in self.components])
        scenarios = np.empty((count, self.dimension))
        for index, part in enumerate(self.components):
            rows = np.flatnonzero(chosen == index)
            scenarios[rows] = draw(part, len(rows))
        return scenarios


def checked_law(law: Law | None) -> Law:
    """The normal law where none is given."""
    if not isinstance(law, Law | None):
        raise InputError(f"law: is {law!r}; give a distribution such as Normal() or Student(5)")
    return law or Normal()


def checked_vector(argument: str, values: ArrayLike, size: int) -> Floats:
    """A copy, which the caller may keep."""
    values = as_floats(argument, values, 1)
    if values.shape != (size,):
        raise InputError(f"{argument}: has the shape {values.shape}; give {size} values")
    return checked_finite(argument, values).copy()


def checked_weights(argument: str, weights: Floats, noun: str = "weights") -> Floats:
    """Chances that sum to 1 up to rounding, scaled to sum to 1."""
    for i in np.flatnonzero(weights < 0)[:1]:
        raise InputError(f"{argument}: number {i + 1} of the {noun} is negative ({weights[i]:g})")
    total = weights.sum()
    if not abs(total - 1) <= _WEIGHT_ROUNDING:
        raise InputError(f"{argument}: the {noun} sum to {total:.9g}; they must sum to 1")
    return weights / total


def one_tail_of(confidence: float) -> float:
    """`tail_of` where a result has no room for several levels."""
    return float(tail_of(checked_number("confidence", confidence)))


def tail_of(confidence: ArrayLike) -> Floats:
    """p = 1 − confidence, for levels in [0.5, 1)."""
    levels = as_floats("confidence", confidence)
    tail = 1.0 - levels[()]
    inside = (tail > 0) & (tail <= 0.5)
    if not (inside.all() if inside.ndim else inside):
        level = np.extract(~inside, levels)[0]
        raise InputError(f"confidence: {level:g} is outside [0.5, 1); give a level such as 0.99")
    return tail
