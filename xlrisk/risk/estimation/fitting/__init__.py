"""Fitting elliptical distributions and their mixtures to data."""
