"""A year's claims on a fine grid, from scipy's distributions: a second route to the capital."""

import math
from dataclasses import dataclass

import numpy as np

POINTS = 2**18


@dataclass(frozen=True)
class Line:
    """The count is Poisson if it has no `variance`, and always 1 if that is 0."""

    mean: float
    variance: float | None
    severity: object
    threshold: float = 0
    deductible: float = 0
    limit: float = 1e15
    retention: float = math.inf
    cover: float = math.inf
    share: float = 1

    def net_masses(self, step):
        bends = np.minimum([0, self.retention, self.retention + self.cover, math.inf], self.limit)
        kept = bends - self.share * np.clip(bends - self.retention, 0, self.cover)
        edges = step * (np.arange(POINTS) + 0.5)
        claims = np.maximum(np.interp(edges, kept, bends) + self.deductible, self.threshold)
        above = self.severity.sf(claims) / self.severity.sf(self.threshold) * (edges < kept[-1])
        return -np.diff(above, prepend=1)


def net_figures(lines, step, confidence, measure, shock=0):
    """Each line's mean, and its part of the VaR or ES."""
    amounts = step * np.arange(POINTS)
    masses = [line.net_masses(step) for line in lines]
    waves = [np.fft.rfft(mass) - 1 for mass in masses]
    pairs = list(zip(lines, waves, strict=True))
    poisson = sum(line.mean * wave for line, wave in pairs if line.variance is None)
    mixed = 1 - shock**2 * poisson
    total = mixed ** (-1 / shock**2) if shock else np.exp(poisson)
    slopes = []
    for line, wave in pairs:
        if line.variance is None:
            slopes.append(line.mean / mixed)
            continue
        spread = line.variance / line.mean - 1
        base = 1 - spread * wave
        total = total * base ** (-line.mean / spread)
        slopes.append(line.mean / np.where(base == 0, 1, base))
    chances = np.fft.irfft(total)
    at = np.searchsorted(np.cumsum(chances), confidence)
    weights = np.arange(POINTS) == at if measure == "VaR" else np.arange(POINTS) >= at
    parts = [
        np.fft.irfft(total * slope * np.fft.rfft(amounts * mass)) @ weights / (chances @ weights)
        for slope, mass in zip(slopes, masses, strict=True)
    ]
    means = [line.mean * amounts @ mass for line, mass in zip(lines, masses, strict=True)]
    return np.array(means), np.array(parts)
