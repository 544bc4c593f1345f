"""Telling a fit that has shrunk onto repeated values from one that has left out wild rows.

Both are far narrower than the data. But only the first widens when the repeats are taken away.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlrisk.limits import MAX_MAGNITUDE
from xlrisk.risk import linalg
from xlrisk.risk.estimation.fitting.sample import NoFit
from xlrisk.risk.laws import Normal
from xlrisk.risk.model import Component
from xlrisk.risk.types import Floats

# A fit has collapsed if repeats have divided its variance, in some direction, by more than this.
_SHRINKAGE = 3.0
# In the fit's standard deviations: values this close are the same, and those this far are left out.
_SAME, _EDGE = 1e-3, 3.0
_MOST_REFITS = 3
_NORMAL_QUARTILE = float(Normal().isf(0.25))


class _Repeats(NamedTuple):
    """Rows with one value of row @ direction, along which the fit's variance is 1."""

    direction: Floats
    rows: NDArray[np.intp]
    share: float


def check_collapse(
    data: Floats, fit: Component, refit: Callable[[Floats], Component], least_rows: int
) -> None:
    """Refuse `fit` if it is narrow only because many rows of `data` share a value or a plane."""
    centred = data - fit.mean
    directions = np.array([*_directions(centred, _bulk_variance(fit))])
    found = map(partial(_repeats, data), directions, _projected(centred, directions))
    suspects = sorted(filter(None, found), key=lambda repeats: -len(repeats.rows))
    for direction, rows, share in suspects[:_MOST_REFITS]:
        rest = np.delete(data, rows, axis=0)
        widened = np.inf
        if len(rest) >= least_rows:
            with suppress(NoFit):
                widened = float(direction @ _bulk_variance(refit(rest)) @ direction)
        # The repeats are observations too, and rightly lower the variance by their share.
        if widened * len(rest) / len(data) > _SHRINKAGE:
            raise NoFit(
                f"the fit collapses onto {_described(direction, share)}, and would "
                "understate the risk; leave out rows that are not observations (holidays, stale "
                "prices), or use the normal distribution with the unbiased estimator"
            )


def _bulk_variance(fit: Component) -> Floats:
    """The covariance of the normal distribution with the fit's quartiles. It always exists."""
    return fit.scale * (fit.law.isf(0.25, len(fit.mean)) / _NORMAL_QUARTILE) ** 2


def _directions(centred: Floats, variance: Floats) -> Iterator[Floats]:
    """Each column, the fit's thinnest directions, and the normals of the planes nearest those."""
    sds = np.sqrt(variance.diagonal())
    yield from np.diag(1 / sds)
    root = linalg.cholesky_or_none(variance)
    if root is None or len(sds) == 1:
        return
    whitening = linalg.inverse(root)
    whitened = _projected(centred, whitening).T
    # With far rows pulled in, many rows that lie outside the fit count for more than a few wild.
    lengths = np.sqrt(np.einsum("ij,ij->i", whitened, whitened))
    pulled = whitened / np.maximum(lengths / max(np.quantile(lengths, 0.75), 1), 1)[:, None]
    for start in linalg.eigh(pulled.T @ pulled)[1].T[-3:]:
        if _is_narrow(whitened @ start):
            yield start @ whitening
            yield _nearest_plane(whitened, start) @ whitening


def _projected(centred: Floats, directions: Floats) -> Floats:
    """A row a direction. Wild values are clipped so that their squares stay finite."""
    return np.clip(directions @ centred.T, -MAX_MAGNITUDE, MAX_MAGNITUDE)


def _is_narrow(values: Floats) -> bool:
    """Whether the fit is much narrower than all the data, for whatever cause."""
    return bool(values.var() > _SHRINKAGE)


def _nearest_plane(rows: Floats, normal: Floats) -> Floats:
    """Fit a plane to the fifth of the rows nearest to it, for as long as they come much nearer."""
    count = min(max(len(rows) // 5, 2 * len(normal) + 2), (len(rows) + len(normal)) // 2)
    offset, thickness = np.median(rows @ normal), np.inf
    while True:
        near = rows[np.abs(rows @ normal - offset).argpartition(count - 1)[:count]]
        centre = near.mean(axis=0)
        variances, axes = linalg.eigh((near - centre).T @ (near - centre))
        if not 0 < variances[0] < 0.8 * thickness:
            return axes[:, 0]
        normal, offset, thickness = axes[:, 0], centre @ axes[:, 0], variances[0]


def _repeats(data: Floats, direction: Floats, values: Floats) -> _Repeats | None:
    """The repeats among `values`, if the other rows look far wider than the fit."""
    groups = _tied_groups(values) if _is_narrow(values) else []
    if not groups:
        return None
    surplus = []
    for tied, count in groups:
        # Evenly through the group, in an order that does not depend on the data's.
        evenly = np.linspace(0, len(tied) - 1, count).astype(int)
        surplus.append(tied[np.lexsort(data[tied].T)[evenly]])
    rows = np.concatenate(surplus)
    others = np.abs(np.delete(values, rows))
    spread = np.median(others) / _NORMAL_QUARTILE * np.sqrt(len(others) / len(values))
    if spread < _SHRINKAGE**0.5 or _has_own_bulk(others, len(rows)):
        return None
    return _Repeats(direction, rows, sum(len(tied) for tied, _ in groups) / len(values))


def _tied_groups(values: Floats) -> list[tuple[NDArray[np.intp], int]]:
    """Rows in the fit that share a value, and how many of them rounding does not explain.

    Rounding repeats every value, so the commonest counts only by its lead over the next. Two that
    stand far above many others, or hold a fit of under half the rows, count by that over the third.
    """
    keys = np.round(values / _SAME)
    distinct, counts = np.unique(keys[np.abs(values) < _EDGE], return_counts=True)
    _, second, third = np.sort(np.append(counts, [1, 1, 1]))[::-1][:3]
    two_stand_out = (len(counts) > 4 and second > 10 * third) or counts.sum() < len(values) / 2
    usual = third if two_stand_out else second
    # One more than usual is chance.
    groups = (np.flatnonzero(keys == key) for key in distinct[counts > usual + 1])
    return [(tied, len(tied) - usual) for tied in groups]


def _has_own_bulk(distances: Floats, repeats: int) -> bool:
    """Whether the other rows in the fit outnumber the repeats, and thin out towards its edge."""
    inside = distances[distances < _EDGE]
    fringe = np.count_nonzero(distances < 2 * _EDGE) - len(inside)
    return len(inside) > repeats and bool(fringe < 0.1 * len(inside) or np.mean(inside**2) < 1.2)


def _described(direction: Floats, share: float) -> str:
    column, *others = np.flatnonzero(direction)
    fault = "lie in one plane" if others else f"repeat a value in column {column + 1}"
    return f"the {share:.0%} of the rows that {fault}"
