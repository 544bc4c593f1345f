import numpy as np
import pytest
from scipy import optimize, stats

from xlrisk import InputError
from xlrisk.risk.claims import Fixed, Poisson, fit_frequency


def best_negbin(counts):
    mean = np.mean(counts)

    def loss(log_size):
        return -stats.nbinom.logpmf(
            counts, np.exp(log_size), 1 / (1 + mean / np.exp(log_size))
        ).sum()

    found = optimize.minimize_scalar(loss, bounds=(-8, 12), options={"xatol": 1e-9})
    return mean + mean**2 / np.exp(found.x), -found.fun


@pytest.mark.parametrize(
    "counts", [[166, 170, 181, 153, 163, 207, 238], [0] * 20 + [900], [98_000, 131_000, 115_500]]
)
def test_the_negative_binomial_against_an_optimiser(counts):
    expected = np.mean(counts), best_negbin(counts)[0]
    assert fit_frequency(counts).parameters == pytest.approx(expected, rel=1e-4)


def test_the_default_is_chosen_by_aic():
    chosen = []
    for counts in np.random.default_rng(0).negative_binomial(10, 0.6, (25, 12)):
        gain = best_negbin(counts)[1] - stats.poisson.logpmf(counts, counts.mean()).sum()
        chosen.append(fit_frequency(counts).name)
        assert chosen[-1] == ("negbin" if gain > 1 else "poisson")
    assert set(chosen) == {"negbin", "poisson"}


@pytest.mark.parametrize("counts", [[16, 18, 22, 25, 27], [16, 18, 22, 25, 28], [3, 3], [0, 1, 1]])
def test_the_binomial_against_every_n(counts):
    n = np.arange(max(counts), 2000)
    best = n[stats.binom.logpmf(np.c_[counts], n, np.mean(counts) / n).sum(axis=0).argmax()]
    assert fit_frequency(counts, "binomial").parameters == (best, np.mean(counts) / best)


def test_counts_that_do_not_vary():
    assert fit_frequency([4, 4], "fixed") == Fixed(4)
    assert fit_frequency([4, 4]) == fit_frequency([4], "poisson") == Poisson(4)


@pytest.mark.parametrize(
    ("counts", "name", "cause"),
    [
        ([0, 2], "negbin", "no maximum, and tends to poisson"),
        ([0, 9], "binomial", "no maximum, and tends to poisson"),
        ([3, 4], "fixed", "they differ"),
        ([3, 4.5], None, "4.5 is not a number of claims"),
        ([3, -1], None, "-1 is not a number of claims"),
        ([3], None, "too few"),
        ([0, 0, 0], None, "all are zero"),
    ],
)
def test_refusals(counts, name, cause):
    with pytest.raises(InputError, match=cause):
        fit_frequency(counts, name)
