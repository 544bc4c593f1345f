"""Seeded tables of scenarios, a row each."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.errors import InputError
from xlrisk.limits import check_cells, check_work
from xlrisk.risk.checks import check_count, seeded
from xlrisk.risk.laws import Law, Normal, Student
from xlrisk.risk.matrices import checked_correlation
from xlrisk.risk.model import Model, checked_law
from xlrisk.risk.scenarios.margins import Margin
from xlrisk.risk.types import Floats


def simulate(model: Model, count: int, seed: int = 0) -> Floats:
    """Independent draws from an elliptical distribution or a mixture, as (count, factors).

    Examples
    --------
    >>> print(simulate(Model.of([[1, 0], [0, 4]], mean=[10, 20]), 1).round(3))
    [[10.126 19.736]]
    """
    check_count("count", count, 1)
    check_cells("count", count * model.dimension)
    return model.sample(count, seeded(seed))


def simulate_copula(
    margins: Sequence[Margin], corr: ArrayLike, count: int, law: Law | None = None, seed: int = 0
) -> Floats:
    """Independent draws with these marginals, joined by a normal (default) or Student copula.

    `corr` is the copula's matrix: Kendall's tau between two columns is 2·asin(corr)/π, while
    their linear correlation depends on the marginals too. The result is (count, marginals).

    Examples
    --------
    >>> margins = [Margin("lognormal", 0, 1), Margin("pareto", 3, 100)]
    >>> print(simulate_copula(margins, [[1, 0.6], [0.6, 1]], 1).round(3))
    [[ 1.134 24.995]]
    """
    law, corr = checked_copula(law), checked_correlation("corr", corr)
    if len(margins) != len(corr):
        raise InputError(f"margins: there are {len(margins)}, but corr has {len(corr)} rows")
    if not all(isinstance(margin, Margin) for margin in margins):
        raise InputError('margins: give each as a Margin, such as Margin("gamma", 2, 0.5)')
    check_count("count", count, 1)
    check_work("count", count * sum(margin.seconds_per_draw for margin in margins))
    scenarios = simulate(Model.of(corr, law, matrix="scale"), count, seed)
    for number, (margin, column) in enumerate(zip(margins, scenarios.T, strict=True), start=1):
        beyond = law.sf(np.abs(column), 1)
        below, above = np.where(column > 0, (1 - beyond, beyond), (beyond, 1 - beyond))
        with np.errstate(over="ignore", divide="ignore"):
            column[:] = margin.quantile(below, above)
        if not np.isfinite(column).all():
            raise InputError(
                f"margins: number {number} ({margin.name}) gives draws too large to hold; "
                "check its parameters"
            )
    return scenarios


def checked_copula(law: Law | None) -> Law:
    law = checked_law(law)
    if not isinstance(law, Normal | Student):
        raise InputError(f'law: there is no {law.name} copula; give "normal" or "student(dof)"')
    return law
