"""How sure a generalised Pareto fit to some excesses is."""

import math

import numpy as np
import scipy
from scipy import special

from xlrisk.risk.claims.severities.gpd import GPD
from xlrisk.risk.claims.severities.likelihood import Claims, root, summit
from xlrisk.risk.claims.severities.pareto_profile import LEAST_BEND, ParetoProfile
from xlrisk.risk.types import Floats

# Half of the chi-square's 95% point.
_DROP = float(special.ndtri(0.975)) ** 2 / 2


def shape_error(excesses: Floats, fit: GPD) -> float:
    """From the observed information in the shape ξ and in ln σ."""
    xi, y = fit.shape, excesses / fit.scale
    if xi <= -0.5:
        return math.nan
    bent = xi * y
    damped, small = y / (1 + bent), np.abs(bent) < 1e-3
    # The second derivative in ξ of ln(1 + ξy)/ξ.
    curvature = y**3 * (2 / 3 - bent * (3 / 2 - bent * (12 / 5 - bent * 10 / 3)))
    curvature[~small] = (2 * np.log1p(bent) - xi * damped * (2 + xi * damped))[~small] / xi**3
    in_shape = (curvature - damped**2).sum()
    in_scale = (1 + xi) * (damped / (1 + bent)).sum()
    in_both = ((1 + xi) * damped**2 - damped).sum()
    information = in_shape - in_both**2 / in_scale
    return 1 / math.sqrt(information) if information > 0 else math.nan


def quantile_limits(excesses: Floats, fit: GPD, above: float) -> tuple[float, float]:
    """The least and greatest excess with this chance above it, over the 95% likelihood region.

    For a given θ = ξ/σ, a σ that is r times the best costs k·(ln r + 1/r − 1) of log-likelihood,
    and the quantile rises with σ. So the edge of the region is a closed form in θ. The region
    stops at ξ = −1.
    """
    profile, hazard = ParetoProfile(Claims(excesses)), -math.log(above)
    count, best = profile.count, math.log1p(fit.shape / fit.scale * profile.unit)
    floor = profile.at(best)[1] - _DROP

    def room(bend: float) -> float:
        sigma, log_likelihood = profile.at(bend)
        steep = max(-math.expm1(bend) * sigma, 1.0)
        return log_likelihood - floor - count * (steep - 1 - math.log(steep))

    def on_edge(bend: float, side: int) -> float:
        theta, (sigma, log_likelihood) = math.expm1(bend), profile.at(bend)
        cost = max((log_likelihood - floor) / count, 1e-15)
        sigma /= -special.lambertw(-math.exp(-1 - cost), min(side, 0)).real
        sigma /= max(-theta * sigma, 1.0)
        return sigma * hazard * float(special.exprel(theta * sigma * hazard))

    low = LEAST_BEND if room(LEAST_BEND) > 0 else root(room, LEAST_BEND, best)
    bends = np.linspace(low, summit(room, best) or 0.0, 13)

    def extreme(side: int) -> float:
        k = int(np.argmax([side * on_edge(bend, side) for bend in bends]))
        found = scipy.optimize.minimize_scalar(
            lambda bend: -side * on_edge(bend, side),
            bounds=(bends[max(k - 1, 0)], bends[min(k + 1, len(bends) - 1)]),
            options={"xatol": 1e-7},
        )
        return float(-side * found.fun * profile.unit)

    return extreme(-1), extreme(1)
