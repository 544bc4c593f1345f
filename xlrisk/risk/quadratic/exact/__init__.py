"""The exact method: inverting the loss's transform, for laws that are mixtures of normal ones.

From the top down: `loss_law` mixes the components and finds quantiles, with `quantile_search` and
`levels`; `integrators` chooses each distribution's `precision`; `inversion` sums the `terms` along
a `contour`.
"""
