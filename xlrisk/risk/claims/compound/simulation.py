"""Simulated years, claim by claim."""

from collections.abc import Sequence

import numpy as np

from xlrisk.errors import InputError
from xlrisk.limits import check_cells, check_work
from xlrisk.risk.checks import check_count, seeded
from xlrisk.risk.claims.compound.factors import is_shocked
from xlrisk.risk.claims.line import Line, View
from xlrisk.risk.cost.claims import claim_seconds
from xlrisk.risk.types import Floats

_CLAIMS_AT_ONCE = 50_000
# numpy draws counts as 64-bit integers.
_MOST = 1e18
# A smaller shock is lost in the rounding of the means.
_LEAST_SHOCK = 1e-16


def simulate_years(
    lines: Sequence[Line], view: View, shock: float, count: int, seed: int
) -> Floats:
    """Each line has its own stream of draws, so that a change to one leaves the others' years."""
    check_count("count", count, 1)
    check_cells("count", count * len(lines))
    common, *streams = seeded(seed).spawn(len(lines) + 1)
    factor = common.gamma(1 / shock / shock, shock * shock, count) if shock > _LEAST_SHOCK else 1.0
    # Twice: by the means, before numpy draws counts that it cannot hold, then by the counts drawn.
    seconds = [claim_seconds(line.severity.name) for line in lines]
    check_work("count", count * float(np.dot(seconds, [line.frequency.mean for line in lines])))
    years, spent = np.empty((count, len(lines))), 0.0
    for i, (line, stream) in enumerate(zip(lines, streams, strict=True)):
        if line.frequency.variance > _MOST or _MOST < line.frequency.largest < np.inf:
            raise InputError(f"lines: {line.name or f'line {i + 1}'} has too many claims to draw")
        if is_shocked(line.frequency):
            claims = stream.poisson(line.frequency.mean * factor, count)
        else:
            claims = line.frequency.sample(count, stream)
        spent += seconds[i] * claims.sum(dtype=float)
        check_work("count", spent)
        with np.errstate(over="ignore", invalid="ignore"):
            net, ceded = _yearly_sums(line, np.cumsum(claims, dtype=np.int64), *stream.spawn(1))
        years[:, i] = {"net": net, "ceded": ceded, "gross": net + ceded}[view]
        if not np.isfinite(years[:, i]).all():
            raise InputError(
                f"lines: {line.name or f'line {i + 1}'} has claims too large to hold; "
                "give it a limit"
            )
    return years


def _yearly_sums(line: Line, ends: np.ndarray, stream: np.random.Generator) -> Floats:
    """The net and the ceded sums of years whose claims end at these places in one long row."""
    sums, reported, total = np.zeros((2, len(ends))), line.reported, int(ends[-1])
    for start in range(0, total, _CLAIMS_AT_ONCE):
        stop = min(start + _CLAIMS_AT_ONCE, total)
        first, last = np.searchsorted(ends, [start, stop - 1], side="right")
        sizes = np.diff(np.minimum(ends[first : last + 1], stop), prepend=start).astype(np.intp)
        years = np.repeat(np.arange(len(sizes)), sizes)
        claims = line.severity.isf(reported * (1 - stream.random(stop - start)))
        for row, paid in zip(sums, line.payments(claims), strict=True):
            row[first : last + 1] += np.bincount(years, paid)
    return sums
