"""The help of the arguments that several topics share. Each fits Excel's 255 characters."""

ARGUMENT_HELP = {
    "exposures": "Money gained per unit move of each factor: a row or a column, with or without "
    "labels. Negative for a short position.",
    "delta": "Money gained per unit move of each factor, to first order: a row or a column, with "
    "or without labels. A single 0 means no delta at all.",
    "gamma": "Second derivatives of the P&L in the factor moves: a symmetric matrix, or a row or "
    "a column for its diagonal. Negative for sold options.",
    "cov": "Covariance matrix of one period's factor moves, with or without labels. For a "
    "mixture, one matrix or one per component, stacked.",
    "corr": "Correlation matrix, with or without labels. One triangle may be blank.",
    "confidence": "Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.",
    "dof": "Degrees of freedom of the Student distribution. Fewer give heavier tails.",
    "shape": "Shape of the generalised error distribution (GED): 2 is the normal, 1 the Laplace. "
    "Lower gives heavier tails.",
    "law": 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", '
    '"gstudent(5, 2)", or a mixture with a row a component: weight, name, parameters.',
    "mean": "Mean move of each factor in one period. Default 0. For a mixture, one vector or a "
    "row a component.",
    "theta": "Profit in one period from the passing of time, negative for decay. Default 0.",
    "horizon": "Number of periods. It multiplies cov, mean and theta. Default 1.",
    "matrix": 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in '
    "the density. They differ for student and gstudent only.",
    "measure": 'The risk measure: "ES" (default; also TVaR, TCE, CTE, CVaR), "VaR" or "SD".',
    "paths": "Number of scenarios for the method that simulates. Default 100,000, or up to 2 "
    "million so that 100 lie beyond the VaR.",
    "seed": "A whole number that fixes the random draws, so that every recalculation gives the "
    "same result. Default 0.",
}
