"""Gamma losses, independent or with Mathai and Moschopoulos's common shock."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlrisk.errors import InputError
from xlrisk.limits import check_factors
from xlrisk.risk.allocation.capital import CapitalTable
from xlrisk.risk.checks import as_floats, check_measure, checked_number
from xlrisk.risk.model import checked_vector, one_tail_of
from xlrisk.risk.quadratic.exact.gamma_sum import GammaSum
from xlrisk.risk.types import Floats, Measure


class GammaLosses:
    """Line i loses (Gᵢ + G) / rateᵢ, with Gᵢ ~ Gamma(shapeᵢ) and G ~ Gamma(common_shape).

    Alone, it is a gamma of shape shapeᵢ + common_shape. The total is a sum of independent gamma
    terms: one a line, and G times the sum of the lines' scales. `contributions` gives the n Euler
    parts of its risk, and `capital` a `CapitalTable`. Positive is a loss.

    Parameters
    ----------
    shapes, rates : array, shape (n,)
        Positive. A rate is 1 / scale.
    common_shape : float
        The shape of the common shock; 0 for independent lines.

    Examples
    --------
    With equal rates the total is a Gamma(4), whose VaR is shared in proportion to the shapes.

    >>> print(GammaLosses([1, 3], [1, 1]).contributions(0.99, "VaR").round(3))
    [2.511 7.534]
    """

    def __init__(self, shapes: ArrayLike, rates: ArrayLike, common_shape: float = 0.0) -> None:
        count = as_floats("shapes", shapes).size
        check_factors("shapes", count)
        self.shapes = checked_vector("shapes", shapes, max(count, 1))
        self.rates = checked_vector("rates", rates, count)
        self.common_shape = checked_number("common_shape", common_shape)
        for argument, values in (("shapes", self.shapes), ("rates", self.rates)):
            for i in np.flatnonzero(values <= 0)[:1]:
                raise InputError(
                    f"{argument}: number {i + 1} is {values[i]:g}; it must be positive"
                )
        if common_shape < 0:
            raise InputError(
                f"common_shape: {common_shape:g} is no shape; give a positive number, or 0 for "
                "independent lines"
            )

    def contributions(self, confidence: float, measure: Measure = "ES") -> Floats:
        """Euler's parts: each line's mean loss at the total's VaR, or beyond it for the ES.

        For a gamma term T of scale t, E[T; S > s] = E[T]·P(S + Exp(mean t) > s), and likewise
        with densities. For the SD the part is Cov(line, total) / SD.
        """
        check_measure(measure)
        tail = one_tail_of(confidence)
        unit = self.rates.min()  # the work is in units of the largest scale
        scales = unit / self.rates
        shapes, term_scales = self.shapes, scales
        if self.common_shape:
            shapes = np.append(shapes, self.common_shape)
            term_scales = np.append(scales, scales.sum())
        if measure == "SD":
            growth = term_scales / np.sqrt(shapes @ term_scales**2)
        else:
            total = GammaSum(shapes, term_scales)
            var = total.quantile(tail)
            if measure == "ES":
                growth = total.tilted_tails(var) / tail
            else:
                growth = total.tilted_densities(var) / total.density(var)
        own, common = self.shapes * growth[: len(scales)], self.common_shape * growth[-1]
        return (own + common) / self.rates

    def capital(self, confidence: float) -> CapitalTable:
        tail, shapes = one_tail_of(confidence), self.shapes + self.common_shape
        mean, quantiles = shapes / self.rates, special.gammainccinv(shapes, tail)
        return CapitalTable(
            mean,
            quantiles / self.rates,
            mean * special.gammaincc(shapes + 1, quantiles) / tail,
            self.contributions(confidence, "VaR"),
            self.contributions(confidence, "ES"),
        )
