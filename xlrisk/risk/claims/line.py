"""A line of business: its claims, and the terms that say who pays what of each."""

import math
import numbers
from dataclasses import KW_ONLY, dataclass
from typing import Literal, TypeAlias

import numpy as np

from xlrisk.errors import InputError
from xlrisk.risk.claims.counts import Frequency
from xlrisk.risk.claims.severities import Severity
from xlrisk.risk.types import Floats

View: TypeAlias = Literal["gross", "net", "ceded"]

_LEAST_REPORTED = 1e-200


@dataclass(frozen=True)
class Line:
    """A count of claims a year, the ground-up size X of each, and the terms on each claim.

    The gross payment is min(max(X − deductible, 0), limit). Reinsurance pays
    share · min(max(gross − retention, 0), cover), which is the ceded part; the rest is net.

    Parameters
    ----------
    frequency : the number of claims above `threshold` in a year.
    severity : the distribution of X, which is then conditioned on X > `threshold`.
    name : what a refusal calls the line.
    retention : infinite for no reinsurance, and 0 for a quota share.

    Examples
    --------
    >>> from xlrisk.risk.claims import Exponential, Poisson
    >>> fire = Line(Poisson(3), Exponential(0.01), deductible=10, retention=50, cover=100)
    >>> net, ceded = fire.payments(np.array([5.0, 80.0, 500.0]))
    >>> print(net, ceded)
    [  0.  50. 390.] [  0.  20. 100.]
    """

    frequency: Frequency
    severity: Severity
    _: KW_ONLY
    name: str = ""
    threshold: float = 0.0
    deductible: float = 0.0
    limit: float = math.inf
    retention: float = math.inf
    cover: float = math.inf
    share: float = 1.0

    def __post_init__(self) -> None:
        fault = self._fault()
        if fault:
            raise InputError(f"lines: {self.name or 'a line'} {fault}")

    @property
    def reported(self) -> float:
        """P(X > threshold)."""
        return float(self.severity.sf(self.threshold)) if self.threshold else 1.0

    def payments(self, claims: Floats) -> tuple[Floats, Floats]:
        """The net and the ceded part of each ground-up claim."""
        gross = np.clip(claims - self.deductible, 0, self.limit)
        if self.retention == math.inf:
            return gross, np.zeros_like(gross)
        excess = np.maximum(gross - self.retention, 0)
        layer = np.minimum(excess, self.cover)
        kept = np.minimum(gross, self.retention) + (1 - self.share) * layer + (excess - layer)
        return kept, self.share * layer

    def bands(self, view: View) -> list[tuple[float, float, float]]:
        """Each band of the ground-up claim that the view pays of: bottom, width and share paid."""
        if view == "gross" or self.retention >= self.limit or not self.cover * self.share > 0:
            return [] if view == "ceded" else [(self.deductible, self.limit, 1.0)]
        attachment, room = self.deductible + self.retention, self.limit - self.retention
        layer = min(self.cover, room)
        if view == "ceded":
            return [(attachment, layer, self.share)]
        bands = [
            (self.deductible, self.retention, 1.0),
            (attachment, layer, 1 - self.share),
            (attachment + layer, room - layer if layer < room else 0.0, 1.0),
        ]
        return [band for band in bands if band[1] and band[2]]

    def _fault(self) -> str:
        if not (isinstance(self.frequency, Frequency) and isinstance(self.severity, Severity)):
            return "needs a frequency and then a severity, such as Poisson(3) and Gamma(2, 0.1)"
        for term in ("threshold", "deductible", "limit", "retention", "cover", "share"):
            value = getattr(self, term)
            if not (isinstance(value, numbers.Real) and float(value) >= 0):
                return f"has a {term} of {value!r}; give 0 or more"
        if self.deductible == math.inf:
            return "has an unlimited deductible; give an amount"
        if self.limit == 0:
            return "has a limit of 0, so it pays nothing; for no limit leave it blank"
        if self.share > 1:
            return f"has a share of {self.share:g}; give a fraction from 0 to 1, such as 0.9 or 90%"
        if not self.reported > _LEAST_REPORTED:
            return (
                f"has a threshold of {self.threshold:,.15g}, which no claim of {self.severity} "
                "exceeds; check that both are in the same units"
            )
        return ""
