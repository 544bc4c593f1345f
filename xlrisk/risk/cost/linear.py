"""Running times of a linear portfolio's risk."""

# Building a model from one set of parameters.
MODEL_SECONDS = 0.005
# A marginal quantile that has no closed form.
QUANTILE_SECONDS = 0.01


def mixture_quantile_seconds(quantiles: int, components: int) -> float:
    return quantiles * components * 0.002
