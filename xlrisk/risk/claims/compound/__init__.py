"""The distribution of a year's total claims, by inverting its Laplace transform.

`pieces` and `payment` describe what one claim costs, and `factors` multiplies the counts in.
`total` reads the distribution at one amount, along a `contour` that it refines until the error is
small; `corners`, `ripples` and `tilting` deal with what refining alone cannot. `quantile` searches
those readings, and `losses` gives the figures.
"""
