import mpmath
import numpy as np
import pytest
from scipy import stats

from xlrisk.risk.estimation import ged_shape, mardia_kurtosis


def test_mardias_kurtosis_is_the_mean_fourth_power_of_the_distances():
    data = np.random.default_rng(17).standard_t(6, (200, 3)) + 5
    centred = data - data.mean(axis=0)
    distances = np.diag(centred @ np.linalg.inv(np.cov(data.T, ddof=0)) @ centred.T)
    assert mardia_kurtosis(data) == pytest.approx(np.mean(distances**2), rel=1e-12)
    assert mardia_kurtosis(data[:, :1]) == pytest.approx(stats.kurtosis(data[:, 0], fisher=False))


@pytest.mark.parametrize("n", [1, 2, 11, 200, 2000])
def test_the_ged_shape_inverts_the_kurtosis(n):
    shapes = [0.15, 0.8, 2, 7, 60]
    with mpmath.workdps(40):
        gammas = [[mpmath.gamma(mpmath.mpf(n + k) / a) for k in (0, 2, 4)] for a in shapes]
        kurtoses = [float(n**2 * low * high / middle**2) for low, middle, high in gammas]
    np.testing.assert_allclose(ged_shape(kurtoses, n), shapes, rtol=1e-9)
