"""`shapes` and `rates`, whose headings may say that they hold other parameters."""

import numpy as np

from xlrisk.cells.arguments.positions import Positions
from xlrisk.cells.arguments.scalars import read_number
from xlrisk.cells.arguments.vectors import read_vector
from xlrisk.cells.layout.grid import quoted
from xlrisk.cells.text.units import parameter_in, says_per_cent
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.risk.allocation import GammaLosses

_LARGEST_CV = 5
# A line's whole shape and its rate, from each pair of parameters.
_CONVERSIONS = {
    ("shape", "scale"): lambda shape, scale: (shape, 1 / scale),
    ("shape", "mean"): lambda shape, mean: (shape, shape / mean),
    ("mean", "sd"): lambda mean, sd: ((mean / sd) ** 2, mean / sd**2),
    ("mean", "variance"): lambda mean, variance: (mean**2 / variance, mean / variance),
    ("mean", "cv"): lambda mean, cv: (cv**-2, cv**-2 / mean),
    ("mean", "rate"): lambda mean, rate: (mean * rate, rate),
    ("mean", "scale"): lambda mean, scale: (mean / scale, 1 / scale),
}


def read_gamma_losses(
    positions: Positions, shapes: Cells, rates: Cells, common_shape: Cells
) -> GammaLosses:
    first, second = read_vector("shapes", shapes), read_vector("rates", rates)
    given = positions.align("shapes", first), positions.align("rates", second)
    common = read_number("common_shape", common_shape, 0.0)
    stated = parameter_in(first.heading) or "shape", parameter_in(second.heading) or "rate"
    if stated == ("shape", "rate"):
        return GammaLosses(*given, common)
    if stated not in _CONVERSIONS or (stated[0] == "mean" and not parameter_in(second.heading)):
        raise InputError(
            f"shapes and rates: are headed {quoted(first.heading)} and {quoted(second.heading)}; "
            "give Shape with Rate, Scale or Mean, or Mean with SD, CV or Variance"
        )
    for argument, parameter, values in zip(("shapes", "rates"), stated, given, strict=True):
        for i in np.flatnonzero(values < 0 if parameter == "shape" else values <= 0)[:1]:
            raise InputError(
                f"{argument}: {parameter} {i + 1} is {values[i]:g}; give a positive one"
            )
    # A cell that is formatted as a percentage already holds the fraction.
    if stated[1] == "cv" and says_per_cent(second.heading) and given[1].max() > _LARGEST_CV:
        given = given[0], given[1] / 100
    own = stated[0] == "shape"
    whole_shapes, line_rates = _CONVERSIONS[stated](given[0] + common * own, given[1])
    if not own and (whole_shapes < common).any():
        raise InputError(
            f"common_shape: {common:g} is more than a line's whole shape, "
            f"{whole_shapes.min():g}; give less"
        )
    return GammaLosses(given[0] if own else whole_shapes - common, line_rates, common)
