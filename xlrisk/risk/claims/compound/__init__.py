"""The distribution of a year's total claims, by inverting its Laplace transform.

`pieces` and `payment` describe what one claim costs, `factors` multiplies the counts in, and
`spectrum` derives what is to be read. `term` reads it at one amount, on a `contour` that is refined
until the error is small; `corners`, `ripples` and `tilting` deal with what refining alone cannot.
`quantile` and `figures` work from readings of the `total`, and `losses` is the public face.
"""
