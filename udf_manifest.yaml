# Generated from xlrisk/udfs by `python -m tools.generate`. Do not edit.
module: xlrisk.udfs
version: 0.1.0
functions:
- name: DELTA_NORMAL_VAR
  category: Linear portfolios
  help: Value at risk of a linear portfolio whose factors are normal. Positive is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  example: =DELTA_NORMAL_VAR({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99)
- name: DELTA_NORMAL_ES
  category: Linear portfolios
  help: Expected shortfall of a linear portfolio whose factors are normal. Positive is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  example: =DELTA_NORMAL_ES({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99)
- name: DELTA_STUDENT_VAR
  category: Linear portfolios
  help: Value at risk of a linear portfolio whose factors follow a Student distribution, with heavy tails.
    Positive is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: dof
    optional: false
    help: Degrees of freedom of the Student distribution. Fewer give heavier tails.
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =DELTA_STUDENT_VAR({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99, 5)
- name: DELTA_STUDENT_ES
  category: Linear portfolios
  help: Expected shortfall of a linear portfolio whose factors follow a Student distribution, with heavy
    tails. Positive is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: dof
    optional: false
    help: Degrees of freedom of the Student distribution. Fewer give heavier tails.
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =DELTA_STUDENT_ES({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99, 5)
- name: DELTA_GED_VAR
  category: Linear portfolios
  help: Value at risk of a linear portfolio whose factors follow a generalised error distribution (GED).
    Positive is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: shape
    optional: false
    help: 'Shape of the generalised error distribution (GED): 2 is the normal, 1 the Laplace. Lower gives
      heavier tails.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  example: =DELTA_GED_VAR({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99, 1.3)
- name: DELTA_GED_ES
  category: Linear portfolios
  help: Expected shortfall of a linear portfolio whose factors follow a generalised error distribution
    (GED). Positive is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: shape
    optional: false
    help: 'Shape of the generalised error distribution (GED): 2 is the normal, 1 the Laplace. Lower gives
      heavier tails.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  example: =DELTA_GED_ES({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99, 1.3)
- name: DELTA_GSTUDENT_VAR
  category: Linear portfolios
  help: Value at risk of a linear portfolio whose factors follow a generalised Student distribution. Positive
    is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: dof
    optional: false
    help: Degrees of freedom of the Student distribution. Fewer give heavier tails.
  - name: power
    optional: false
    help: 'Power of the generalised Student: 1 is the Student. Higher gives lighter tails.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =DELTA_GSTUDENT_VAR({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99, 5, 1.5)
- name: DELTA_GSTUDENT_ES
  category: Linear portfolios
  help: Expected shortfall of a linear portfolio whose factors follow a generalised Student distribution.
    Positive is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: dof
    optional: false
    help: Degrees of freedom of the Student distribution. Fewer give heavier tails.
  - name: power
    optional: false
    help: 'Power of the generalised Student: 1 is the Student. Higher gives lighter tails.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =DELTA_GSTUDENT_ES({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99, 5, 1.5)
- name: MIXTURE_VAR
  category: Linear portfolios
  help: Value at risk of a linear portfolio under any one distribution or a mixture of distributions,
    such as a calm and a stressed regime. Positive is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: false
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =MIXTURE_VAR({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99, {0.9,"normal","";0.1,"student",4})
- name: MIXTURE_ES
  category: Linear portfolios
  help: Expected shortfall of a linear portfolio under any one distribution or a mixture of distributions,
    such as a calm and a stressed regime. Positive is a loss.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: false
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: theta
    optional: true
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =MIXTURE_ES({1000;500}, {0.0004,0.0001;0.0001,0.0009}, 0.99, {0.9,"normal","";0.1,"student",4})
- name: DELTA_GAMMA_VAR
  category: Quadratic portfolios
  help: Value at risk of a portfolio whose P&L is theta + delta·X + X'·gamma·X/2, with X the factor moves.
    Positive is a loss.
  arguments:
  - name: delta
    optional: false
    help: 'Money gained per unit move of each factor, to first order: a row or a column, with or without
      labels. A single 0 means no delta at all.'
  - name: gamma
    optional: false
    help: 'Second derivatives of the P&L in the factor moves: a symmetric matrix, or a row or a column
      for its diagonal. Negative for sold options.'
  - name: theta
    optional: false
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =DELTA_GAMMA_VAR({1000;500}, {-50000,10000;10000,-20000}, 5, {0.0004,0.0001;0.0001,0.0009},
    0.99, "student(5)")
- name: DELTA_GAMMA_ES
  category: Quadratic portfolios
  help: Expected shortfall of a portfolio whose P&L is theta + delta·X + X'·gamma·X/2, with X the factor
    moves. Positive is a loss.
  arguments:
  - name: delta
    optional: false
    help: 'Money gained per unit move of each factor, to first order: a row or a column, with or without
      labels. A single 0 means no delta at all.'
  - name: gamma
    optional: false
    help: 'Second derivatives of the P&L in the factor moves: a symmetric matrix, or a row or a column
      for its diagonal. Negative for sold options.'
  - name: theta
    optional: false
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =DELTA_GAMMA_ES({1000;500}, {-50000,10000;10000,-20000}, 5, {0.0004,0.0001;0.0001,0.0009},
    0.99, "student(5)")
- name: DELTA_GAMMA_PROB
  category: Quadratic portfolios
  help: The chance that a delta-gamma portfolio loses more than the given amount.
  arguments:
  - name: delta
    optional: false
    help: 'Money gained per unit move of each factor, to first order: a row or a column, with or without
      labels. A single 0 means no delta at all.'
  - name: gamma
    optional: false
    help: 'Second derivatives of the P&L in the factor moves: a symmetric matrix, or a row or a column
      for its diagonal. Negative for sold options.'
  - name: theta
    optional: false
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: loss
    optional: false
    help: The amount of loss, or a range of amounts. Negative for a gain.
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =DELTA_GAMMA_PROB({1000;500}, {-50000,10000;10000,-20000}, 5, {0.0004,0.0001;0.0001,0.0009},
    100)
- name: GAMMA_THETA_VAR
  category: Quadratic portfolios
  help: Value at risk of a delta-hedged portfolio, whose P&L is theta + X'·gamma·X/2, with X the factor
    moves. Positive is a loss.
  arguments:
  - name: gamma
    optional: false
    help: 'Second derivatives of the P&L in the factor moves: a symmetric matrix, or a row or a column
      for its diagonal. Negative for sold options.'
  - name: theta
    optional: false
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =GAMMA_THETA_VAR({-50000,10000;10000,-20000}, 5, {0.0004,0.0001;0.0001,0.0009}, 0.99)
- name: GAMMA_THETA_ES
  category: Quadratic portfolios
  help: Expected shortfall of a delta-hedged portfolio, whose P&L is theta + X'·gamma·X/2, with X the
    factor moves. Positive is a loss.
  arguments:
  - name: gamma
    optional: false
    help: 'Second derivatives of the P&L in the factor moves: a symmetric matrix, or a row or a column
      for its diagonal. Negative for sold options.'
  - name: theta
    optional: false
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =GAMMA_THETA_ES({-50000,10000;10000,-20000}, 5, {0.0004,0.0001;0.0001,0.0009}, 0.99)
- name: EQUITY_QUADRATIC_VAR
  category: Quadratic portfolios
  help: Value at risk of long and short holdings of shares, to second order in their log returns, which
    cov and mean describe. Positive is a loss.
  arguments:
  - name: values
    optional: false
    help: 'Market value of each holding of shares, negative if short: a row or a column, with or without
      labels.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =EQUITY_QUADRATIC_VAR({1000;-500}, {0.0004,0.0001;0.0001,0.0009}, 0.99)
- name: EQUITY_QUADRATIC_ES
  category: Quadratic portfolios
  help: Expected shortfall of long and short holdings of shares, to second order in their log returns,
    which cov and mean describe. Positive is a loss.
  arguments:
  - name: values
    optional: false
    help: 'Market value of each holding of shares, negative if short: a row or a column, with or without
      labels.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =EQUITY_QUADRATIC_ES({1000;-500}, {0.0004,0.0001;0.0001,0.0009}, 0.99)
- name: DELTA_GAMMA_TABLE
  category: Quadratic portfolios
  help: 'The delta-gamma VaR and ES by five methods: exact, spherical-radial, Monte Carlo, Cornish-Fisher
    and delta only, with standard errors where a method samples.'
  arguments:
  - name: delta
    optional: false
    help: 'Money gained per unit move of each factor, to first order: a row or a column, with or without
      labels. A single 0 means no delta at all.'
  - name: gamma
    optional: false
    help: 'Second derivatives of the P&L in the factor moves: a symmetric matrix, or a row or a column
      for its diagonal. Negative for sold options.'
  - name: theta
    optional: false
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  - name: paths
    optional: true
    help: Number of scenarios for the method that simulates. Default 100,000, or up to 2 million so that
      100 lie beyond the VaR.
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  example: =DELTA_GAMMA_TABLE(0, -2, 1, 1, 0.99)
- name: GAMMA_THETA_VAR_BOUNDS
  category: Quadratic portfolios
  help: 'A row: lower bound, principal term and upper bound of a delta-hedged VaR under the GED. The bounds
    are wide when the top eigenvalues crowd, and the principal term may fall outside them: for the VaR
    itself use GAMMA_THETA_VAR.'
  arguments:
  - name: gamma
    optional: false
    help: 'Second derivatives of the P&L in the factor moves: a symmetric matrix, or a row or a column
      for its diagonal. Negative for sold options.'
  - name: theta
    optional: false
    help: Profit in one period from the passing of time, negative for decay. Default 0.
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: shape
    optional: true
    help: 'Shape of the generalised error distribution (GED): 2, the default, is the normal, and 1 the
      Laplace. Lower gives heavier tails.'
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  example: =GAMMA_THETA_VAR_BOUNDS({-50000;-10000}, 5, {0.0004,0;0,0.0009}, 0.99)
- name: BOOK_GREEKS_TABLE
  category: Option books
  help: The Black-Scholes value, delta, gamma, theta, vega and rho of each position, times its quantity.
  arguments:
  - name: book
    optional: false
    help: 'A table with a header, columns in any order: underlying, type (call, put, stock), quantity
      (negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). Optional:
      multiplier, side, valuation date, dividend, name.'
  example: =BOOK_GREEKS_TABLE({"underlying","type","quantity","spot","strike","expiry","vol","rate";"ABC","call",-100,40,42,0.25,0.3,0.05;"ABC","stock",20,40,"","","",""})
- name: BOOK_DELTA
  category: Option books
  help: 'The book''s delta in each underlying''s log return, as a column for DELTA_GAMMA_VAR: the spot
    times the delta in shares.'
  arguments:
  - name: book
    optional: false
    help: 'A table with a header, columns in any order: underlying, type (call, put, stock), quantity
      (negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). Optional:
      multiplier, side, valuation date, dividend, name.'
  - name: cov
    optional: true
    help: 'A labelled covariance matrix, to put the result in the order of its labels. Default: the order
      in which the underlyings first appear.'
  example: =BOOK_DELTA({"underlying","type","quantity","spot","strike","expiry","vol","rate";"ABC","call",-100,40,42,0.25,0.3,0.05;"ABC","stock",20,40,"","","",""})
- name: BOOK_GAMMA
  category: Option books
  help: 'The book''s gamma in the underlyings'' log returns, as a diagonal matrix for DELTA_GAMMA_VAR:
    spot² × gamma + spot × delta.'
  arguments:
  - name: book
    optional: false
    help: 'A table with a header, columns in any order: underlying, type (call, put, stock), quantity
      (negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). Optional:
      multiplier, side, valuation date, dividend, name.'
  - name: cov
    optional: true
    help: 'A labelled covariance matrix, to put the result in the order of its labels. Default: the order
      in which the underlyings first appear.'
  example: =BOOK_GAMMA({"underlying","type","quantity","spot","strike","expiry","vol","rate";"ABC","call",-100,40,42,0.25,0.3,0.05;"ABC","stock",20,40,"","","",""})
- name: BOOK_THETA
  category: Option books
  help: The book's profit from the passing of one period, 1/252 of a year, for DELTA_GAMMA_VAR. Negative
    for decay.
  arguments:
  - name: book
    optional: false
    help: 'A table with a header, columns in any order: underlying, type (call, put, stock), quantity
      (negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). Optional:
      multiplier, side, valuation date, dividend, name.'
  example: =BOOK_THETA({"underlying","type","quantity","spot","strike","expiry","vol","rate";"ABC","call",-100,40,42,0.25,0.3,0.05;"ABC","stock",20,40,"","","",""})
- name: BOOK_VAR
  category: Option books
  help: Value at risk of a book of European options and shares, from the covariance of the underlyings'
    log returns. Positive is a loss.
  arguments:
  - name: book
    optional: false
    help: 'A table with a header, columns in any order: underlying, type (call, put, stock), quantity
      (negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). Optional:
      multiplier, side, valuation date, dividend, name.'
  - name: cov
    optional: false
    help: Covariance matrix of the underlyings' log returns over one period, 1/252 of a year. Matched
      to the book by its labels, else in the order in which the underlyings first appear.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: method
    optional: true
    help: '"delta-gamma" (default), "delta" (with theta, no gamma), "fitted" (least-squares quadratic)
      or "full" (Black-Scholes revaluation of simulated scenarios).'
  - name: paths
    optional: true
    help: Number of scenarios for the method that simulates. Default 100,000, or up to 2 million so that
      100 lie beyond the VaR.
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  example: =BOOK_VAR({"underlying","type","quantity","spot","strike","expiry","vol","rate";"ABC","call",-100,40,42,0.25,0.3,0.05;"ABC","stock",20,40,"","","",""},
    0.0004, 0.99)
- name: BOOK_ES
  category: Option books
  help: Expected shortfall of a book of European options and shares, from the covariance of the underlyings'
    log returns. Positive is a loss.
  arguments:
  - name: book
    optional: false
    help: 'A table with a header, columns in any order: underlying, type (call, put, stock), quantity
      (negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). Optional:
      multiplier, side, valuation date, dividend, name.'
  - name: cov
    optional: false
    help: Covariance matrix of the underlyings' log returns over one period, 1/252 of a year. Matched
      to the book by its labels, else in the order in which the underlyings first appear.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: method
    optional: true
    help: '"delta-gamma" (default), "delta" (with theta, no gamma), "fitted" (least-squares quadratic)
      or "full" (Black-Scholes revaluation of simulated scenarios).'
  - name: paths
    optional: true
    help: Number of scenarios for the method that simulates. Default 100,000, or up to 2 million so that
      100 lie beyond the VaR.
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  example: =BOOK_ES({"underlying","type","quantity","spot","strike","expiry","vol","rate";"ABC","call",-100,40,42,0.25,0.3,0.05;"ABC","stock",20,40,"","","",""},
    0.0004, 0.99)
- name: BOOK_CONTRIB
  category: Option books
  help: Each position's Euler contribution to the book's delta-gamma risk, as a column that sums to it.
    A hedge has a negative one.
  arguments:
  - name: book
    optional: false
    help: 'A table with a header, columns in any order: underlying, type (call, put, stock), quantity
      (negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). Optional:
      multiplier, side, valuation date, dividend, name.'
  - name: cov
    optional: false
    help: Covariance matrix of the underlyings' log returns over one period, 1/252 of a year. Matched
      to the book by its labels, else in the order in which the underlyings first appear.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: measure
    optional: true
    help: 'The risk measure: "ES" (default; also TVaR, TCE, CTE, CVaR), "VaR" or "SD".'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  example: =BOOK_CONTRIB({"underlying","type","quantity","spot","strike","expiry","vol","rate";"ABC","call",-100,40,42,0.25,0.3,0.05;"ABC","stock",20,40,"","","",""},
    0.0004, 0.99)
- name: BOOK_METHODS_TABLE
  category: Option books
  help: The VaR and ES of an option book by its four valuation methods, with standard errors where a method
    samples.
  arguments:
  - name: book
    optional: false
    help: 'A table with a header, columns in any order: underlying, type (call, put, stock), quantity
      (negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). Optional:
      multiplier, side, valuation date, dividend, name.'
  - name: cov
    optional: false
    help: Covariance matrix of the underlyings' log returns over one period, 1/252 of a year. Matched
      to the book by its labels, else in the order in which the underlyings first appear.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: paths
    optional: true
    help: Number of scenarios for the method that simulates. Default 100,000, or up to 2 million so that
      100 lie beyond the VaR.
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  example: =BOOK_METHODS_TABLE({"underlying","type","quantity","spot","strike","expiry","vol","rate";"ABC","call",-100,40,42,0.25,0.3,0.05;"ABC","stock",20,40,"","","",""},
    0.0004, 0.99)
- name: BOOK_PNL_TABLE
  category: Option books
  help: 'Each position''s P&L by full revaluation in your own scenarios of prices and vols: a row a scenario
    and a column a position. Positive is a gain.'
  arguments:
  - name: book
    optional: false
    help: 'A table with a header, columns in any order: underlying, type (call, put, stock), quantity
      (negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). Optional:
      multiplier, side, valuation date, dividend, name.'
  - name: moves
    optional: false
    help: 'The underlyings'' log returns over the horizon: a row a date or scenario, and a column an underlying.
      Matched to the book by its header, else in the order in which the underlyings first appear.'
  - name: vol_moves
    optional: true
    help: The changes in the implied vols, laid out as moves and matched by name and date; 0.01 is one
      point. One row serves every scenario, and one number every underlying. Default 0.
  - name: horizon
    optional: true
    help: Periods of 1/252 of a year by which the options age; 0 for an instant shock. It does not scale
      the moves. Default 1.
  example: =BOOK_PNL_TABLE({"underlying","type","quantity","spot","strike","expiry","vol","rate";"ABC","call",-100,40,42,0.25,0.3,0.05;"ABC","stock",20,40,"","","",""},
    {"Scenario","ABC";"Crash",-0.1;"Rally",0.05}, {"Scenario","ABC";"Crash",0.05;"Rally",-0.02})
- name: TCE_TABLE
  category: Allocation
  help: 'The capital table of lines whose losses follow an elliptical distribution or a mixture: mean
    loss, VaR and ES (TCE) alone, VaR and ES contributions, and diversification benefit, then their totals.'
  arguments:
  - name: mean
    optional: false
    help: 'Mean loss of each line: a row or a column, with or without labels. For a mixture, one vector
      or a row a component.'
  - name: cov
    optional: false
    help: Covariance matrix of the lines' losses, with or without labels. For a mixture, one matrix or
      one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =TCE_TABLE({"Fire",10;"Motor",20}, {9,0;0,16}, 0.99)
- name: GAMMA_LOSS_CONTRIB
  category: Allocation
  help: Each line's exact part of the ES, VaR or SD of a sum of gamma losses, independent or with a common
    shock. The parts sum to the total's risk.
  arguments:
  - name: shapes
    optional: false
    help: 'The shape of each line''s own gamma loss (1 is an exponential): a row or a column, with or
      without labels. Headed Mean, it holds the mean losses.'
  - name: rates
    optional: false
    help: 'The rate of each line''s gamma loss, which is 1 / scale: its mean is shape / rate. A heading
      of Scale, Mean, SD, CV or Variance says that it holds that instead.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: measure
    optional: true
    help: 'The risk measure: "ES" (default; also TVaR, TCE, CTE, CVaR), "VaR" or "SD".'
  - name: common_shape
    optional: true
    help: The shape of a shock that all lines share; it adds to each line's shape. Default 0, for independent
      lines.
  example: =GAMMA_LOSS_CONTRIB({"Fire",1;"Motor",3}, {0.1;0.1}, 0.99)
- name: GAMMA_LOSS_TABLE
  category: Allocation
  help: 'The capital table of gamma losses, independent or with a common shock: mean loss, VaR and ES
    alone, VaR and ES contributions, and diversification benefit, then their totals.'
  arguments:
  - name: shapes
    optional: false
    help: 'The shape of each line''s own gamma loss (1 is an exponential): a row or a column, with or
      without labels. Headed Mean, it holds the mean losses.'
  - name: rates
    optional: false
    help: 'The rate of each line''s gamma loss, which is 1 / scale: its mean is shape / rate. A heading
      of Scale, Mean, SD, CV or Variance says that it holds that instead.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: common_shape
    optional: true
    help: The shape of a shock that all lines share; it adds to each line's shape. Default 0, for independent
      lines.
  example: =GAMMA_LOSS_TABLE({"Fire",1;"Motor",3}, {0.1;0.1}, 0.99)
- name: RISK_AGGREGATE
  category: Allocation
  help: The capital of several risks together by the square-root formula, as in Solvency II's standard
    formula.
  arguments:
  - name: risks
    optional: false
    help: 'The capital of each risk alone: a row or a column, with or without labels. A negative amount
      stands for the opposite position.'
  - name: corr
    optional: false
    help: Correlation matrix, with or without labels. One triangle may be blank.
  example: =RISK_AGGREGATE({"Market",3;"Life",5}, {1,0.5;0.5,1})
- name: RISK_AGGREGATE_CONTRIB
  category: Allocation
  help: Each risk's part of RISK_AGGREGATE, by Euler's rule. The parts sum to the aggregate.
  arguments:
  - name: risks
    optional: false
    help: 'The capital of each risk alone: a row or a column, with or without labels. A negative amount
      stands for the opposite position.'
  - name: corr
    optional: false
    help: Correlation matrix, with or without labels. One triangle may be blank.
  example: =RISK_AGGREGATE_CONTRIB({"Market",3;"Life",5}, {1,0.5;0.5,1})
- name: EULER_CONTRIB
  category: Allocation
  help: Each position's part of a linear portfolio's risk, by Euler's rule. The parts sum to the portfolio's
    risk, and a hedge has a negative part.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: measure
    optional: true
    help: 'The risk measure: "ES" (default; also TVaR, TCE, CTE, CVaR), "VaR" or "SD".'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =EULER_CONTRIB({"Shares",3;"Bonds",2}, {1,0;0,4}, 0.99, "SD")
- name: EULER_TABLE
  category: Allocation
  help: A table of each position's exposure, risk alone, marginal risk, Euler contribution, share of the
    total, and the change in the portfolio's risk if it is removed.
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: measure
    optional: true
    help: 'The risk measure: "ES" (default; also TVaR, TCE, CTE, CVaR), "VaR" or "SD".'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: mean
    optional: true
    help: Mean move of each factor in one period. Default 0. For a mixture, one vector or a row a component.
  - name: horizon
    optional: true
    help: Number of periods. It multiplies cov, mean and theta. Default 1.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =EULER_TABLE({"Shares",3;"Bonds",2}, {1,0;0,4}, 0.99, "SD")
- name: MIN_RISK_WEIGHTS
  category: Allocation
  help: The weights, summing to 1, of the portfolio of least ES, VaR or SD, with or without a target return
    and short sales.
  arguments:
  - name: mean
    optional: false
    help: Mean return of each asset in one period, as a row or a column, or 0 for all. For a mixture,
      one vector or a row a component.
  - name: cov
    optional: false
    help: Covariance matrix of one period's returns, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: measure
    optional: true
    help: 'The risk measure: "ES" (default; also TVaR, TCE, CTE, CVaR), "VaR" or "SD".'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: target
    optional: true
    help: 'The mean return that the portfolio must have, exactly. Default: whichever gives the least risk.'
  - name: long_only
    optional: true
    help: TRUE forbids negative weights. Default FALSE, which allows short sales.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =MIN_RISK_WEIGHTS({"Bonds",0.03;"Shares",0.08}, {0.0225,0;0,0.04}, 0.99, "SD")
- name: FRONTIER_TABLE
  category: Allocation
  help: 'The efficient frontier: a row a portfolio, with its mean return, its risk and its weights. The
    returns are evenly spaced from that of the least risky portfolio to the best asset''s.'
  arguments:
  - name: mean
    optional: false
    help: Mean return of each asset in one period, as a row or a column, or 0 for all. For a mixture,
      one vector or a row a component.
  - name: cov
    optional: false
    help: Covariance matrix of one period's returns, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: measure
    optional: true
    help: 'The risk measure: "ES" (default; also TVaR, TCE, CTE, CVaR), "VaR" or "SD".'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: points
    optional: true
    help: Number of portfolios, 2 or more. Default 20.
  - name: long_only
    optional: true
    help: TRUE forbids negative weights. Default FALSE, which allows short sales.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =FRONTIER_TABLE({"Bonds",0.03;"Shares",0.08}, {0.0225,0;0,0.04}, 0.99, "SD", , 2)
- name: SCENARIO_VAR
  category: Scenarios
  help: Value at risk of the total of a table of historical or simulated scenarios, with no model and
    no interpolation.
  arguments:
  - name: scenarios
    optional: false
    help: A row a scenario and a column a position or line. A header, a first column of dates or names,
      and a Total column may be selected too.
  - name: sign
    optional: false
    help: 'What the scenarios hold: "loss", or "pnl" (also "returns") if positive is a gain. There is
      no default.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: exposures
    optional: true
    help: Amounts that multiply the columns, as a row or a column, with or without labels. Default 1 each.
  - name: probabilities
    optional: true
    help: 'The probability of each row; they must sum to 1. Default: all equal.'
  example: =SCENARIO_VAR({"Fire","Motor";9,0;2,6;0,4;1,0;0,0}, "loss", 0.75)
- name: SCENARIO_ES
  category: Scenarios
  help: Expected shortfall of the total of a table of historical or simulated scenarios, with no model
    and no interpolation.
  arguments:
  - name: scenarios
    optional: false
    help: A row a scenario and a column a position or line. A header, a first column of dates or names,
      and a Total column may be selected too.
  - name: sign
    optional: false
    help: 'What the scenarios hold: "loss", or "pnl" (also "returns") if positive is a gain. There is
      no default.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: exposures
    optional: true
    help: Amounts that multiply the columns, as a row or a column, with or without labels. Default 1 each.
  - name: probabilities
    optional: true
    help: 'The probability of each row; they must sum to 1. Default: all equal.'
  example: =SCENARIO_ES({"Fire","Motor";9,0;2,6;0,4;1,0;0,0}, "loss", 0.75)
- name: SCENARIO_CONTRIB
  category: Scenarios
  help: Each column's part of the ES, VaR or SD of a table of scenarios, by Euler's rule. The parts sum
    to the total's risk.
  arguments:
  - name: scenarios
    optional: false
    help: A row a scenario and a column a position or line. A header, a first column of dates or names,
      and a Total column may be selected too.
  - name: sign
    optional: false
    help: 'What the scenarios hold: "loss", or "pnl" (also "returns") if positive is a gain. There is
      no default.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: measure
    optional: true
    help: 'The risk measure: "ES" (default; also TVaR, TCE, CTE, CVaR), "VaR" or "SD".'
  - name: method
    optional: true
    help: 'For VaR: "es-match" (default), "scenario", "standalone"; kernels "triangle", "rectangle", "gaussian",
      "epanechnikov", "quartic"; differences "forward", "backward", "central", "central4", "central6".'
  - name: exposures
    optional: true
    help: Amounts that multiply the columns, as a row or a column, with or without labels. Default 1 each.
  - name: probabilities
    optional: true
    help: 'The probability of each row; they must sum to 1. Default: all equal.'
  - name: width
    optional: true
    help: A kernel's bandwidth in money (default 2.6 x SD of the total / rows^0.2), or a difference's
      step as a share of the position (default 0.1). Other methods ignore it.
  - name: rebase
    optional: true
    help: TRUE (default) scales the estimated parts so that they sum to the VaR; FALSE leaves them as
      estimated.
  example: =SCENARIO_CONTRIB({"Fire","Motor";9,0;2,6;0,4;1,0;0,0}, "loss", 0.75)
- name: SCENARIO_TABLE
  category: Scenarios
  help: 'The capital table of a table of scenarios: each line''s mean loss, VaR and ES alone, VaR and
    ES contributions, and diversification benefit, then their totals.'
  arguments:
  - name: scenarios
    optional: false
    help: A row a scenario and a column a position or line. A header, a first column of dates or names,
      and a Total column may be selected too.
  - name: sign
    optional: false
    help: 'What the scenarios hold: "loss", or "pnl" (also "returns") if positive is a gain. There is
      no default.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: method
    optional: true
    help: 'For VaR: "es-match" (default), "scenario", "standalone"; kernels "triangle", "rectangle", "gaussian",
      "epanechnikov", "quartic"; differences "forward", "backward", "central", "central4", "central6".'
  - name: exposures
    optional: true
    help: Amounts that multiply the columns, as a row or a column, with or without labels. Default 1 each.
  - name: probabilities
    optional: true
    help: 'The probability of each row; they must sum to 1. Default: all equal.'
  example: =SCENARIO_TABLE({"Fire","Motor";9,0;2,6;0,4;1,0;0,0}, "loss", 0.75, "scenario")
- name: CONTRIB_STUDY_TABLE
  category: Scenarios
  help: 'Jactat''s comparison of the methods of SCENARIO_CONTRIB: a row a method, with one position''s
    true VaR contribution and the mean, SD, minimum, maximum, skewness and kurtosis of its estimates over
    repeated simulations.'
  arguments:
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: paths
    optional: true
    help: Number of scenarios in each repeat. Default 10,000.
  - name: repeats
    optional: true
    help: Number of independent sets of scenarios. Default 200.
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  - name: position
    optional: true
    help: 'The position whose contribution is studied: its label or its number. Default 1.'
  example: =CONTRIB_STUDY_TABLE({100}, {0.01}, 0.95, , 100, 20)
- name: SIMULATE_ELLIPTICAL
  category: Scenarios
  help: 'Scenarios drawn from a normal, Student, GED or generalised Student distribution, or from a mixture:
    a row a scenario and a column a factor. The same seed gives the same scenarios.'
  arguments:
  - name: mean
    optional: false
    help: Mean of each column, or 0 for all. For a mixture, one vector or a row a component.
  - name: cov
    optional: false
    help: Covariance matrix of one period's factor moves, with or without labels. For a mixture, one matrix
      or one per component, stacked.
  - name: count
    optional: false
    help: 'Number of scenarios: the rows of the result.'
  - name: law
    optional: true
    help: 'The distribution of the moves: "normal" (default), "student(5)", "ged(1.3)", "gstudent(5, 2)",
      or a mixture with a row a component: weight, name, parameters.'
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =SIMULATE_ELLIPTICAL({10,20}, {1,0;0,4}, 2)
- name: SIMULATE_COPULA
  category: Scenarios
  help: 'Scenarios with a distribution of its own in each column, joined by a normal or Student copula:
    a row a scenario. The same seed gives the same scenarios.'
  arguments:
  - name: margins
    optional: false
    help: 'A row a marginal: an optional label, then a text such as lognormal(mean=10, cv=0.3), or a name
      and its parameters in adjacent cells. Normal, student, uniform, triangular, pert, or any severity.'
  - name: corr
    optional: false
    help: Correlation matrix, with or without labels. One triangle may be blank.
  - name: count
    optional: false
    help: 'Number of scenarios: the rows of the result.'
  - name: law
    optional: true
    help: 'The copula: "normal" (default), or "student(4)" for extremes that come together.'
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  example: =SIMULATE_COPULA({"lognormal",0,1;"pareto",3,100}, {1,0.6;0.6,1}, 2)
- name: SCENARIO_ERROR_TABLE
  category: Scenarios
  help: 'The sampling error of the scenario figures: each line''s ES contribution, then the ES and the
    VaR, with a standard error and 95% limits. It shows whether there are enough scenarios.'
  arguments:
  - name: scenarios
    optional: false
    help: A row a scenario and a column a position or line. A header, a first column of dates or names,
      and a Total column may be selected too.
  - name: sign
    optional: false
    help: 'What the scenarios hold: "loss", or "pnl" (also "returns") if positive is a gain. There is
      no default.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: exposures
    optional: true
    help: Amounts that multiply the columns, as a row or a column, with or without labels. Default 1 each.
  example: =SCENARIO_ERROR_TABLE({"Fire";1;2;3;4;5;6;7;8;9;10}, "loss", 0.5)
- name: SCENARIO_COUPLE_TABLE
  category: Scenarios
  help: 'Joins the results of separate models: each column keeps its values, reordered to the ranks of
    a normal or Student copula (Iman and Conover). The result is ready for the SCENARIO functions.'
  arguments:
  - name: scenarios
    optional: false
    help: A row a scenario and a column a line, each from its own model and all equally long. A header
      and a first column of numbers or years may be selected too.
  - name: corr
    optional: false
    help: The copula's correlation matrix, as in SIMULATE_COPULA, with or without labels. Under the normal
      copula the result's rank correlations are within 0.02 of it, sampling aside.
  - name: law
    optional: true
    help: 'The copula: "normal" (default), or "student(4)" for extremes that come together.'
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  example: =SCENARIO_COUPLE_TABLE({"Fire","Motor";1,30;2,10;3,20}, {1,-0.99;-0.99,1})
- name: FIT_SEVERITY
  category: Insurance losses
  help: The claim-size distribution fitted by maximum likelihood, as a text that goes straight into the
    severity column of `lines`. It allows for a reporting threshold and a policy limit.
  arguments:
  - name: claims
    optional: false
    help: The ground-up amount of each claim, as one column. A header and columns of dates or policy numbers
      may be selected too.
  - name: law
    optional: false
    help: 'The distribution to fit: "lognormal", "gamma", "exponential", "weibull", "pareto", "pareto1"
      or "gpd".'
  - name: threshold
    optional: true
    help: The reporting threshold. Claims under it are left out, and the fit allows for that. It is where
      pareto1 and gpd start. Default 0.
  - name: limit
    optional: true
    help: 'The policy limit, as a ground-up amount. A claim at or over it is known only to have reached
      it. Default: none.'
  example: =FIT_SEVERITY({8;11;12;13;14;15;90}, "exponential", 10, 20)
- name: FIT_SEVERITY_TABLE
  category: Insurance losses
  help: 'Every claim-size distribution fitted as in FIT_SEVERITY, the best AIC first: its text, log-likelihood,
    AIC, and Kolmogorov-Smirnov and Anderson-Darling statistics. Lower is better for the last three.'
  arguments:
  - name: claims
    optional: false
    help: The ground-up amount of each claim, as one column. A header and columns of dates or policy numbers
      may be selected too.
  - name: threshold
    optional: true
    help: The reporting threshold. Claims under it are left out, and the fit allows for that. It is where
      pareto1 and gpd start. Default 0.
  - name: limit
    optional: true
    help: 'The policy limit, as a ground-up amount. A claim at or over it is known only to have reached
      it. Default: none.'
  example: =FIT_SEVERITY_TABLE({1;2;4;9;37})
- name: FIT_FREQUENCY
  category: Insurance losses
  help: The distribution of a year's number of claims, fitted by maximum likelihood, as a text that goes
    straight into the frequency column of `lines`.
  arguments:
  - name: counts
    optional: false
    help: The number of claims in each year, years with none included. A header and a column of years
      may be selected too.
  - name: law
    optional: true
    help: '"poisson", "negbin", "binomial" or "fixed". Default: the Poisson or the negative binomial,
      whichever has the lower AIC.'
  example: =FIT_FREQUENCY({"Year","Claims";2021,3;2022,5;2023,4;2024,6})
- name: SEVERITY_QUANTILE
  category: Insurance losses
  help: The claim size that has a given chance below it, among the claims above a threshold.
  arguments:
  - name: severity
    optional: false
    help: A claim-size distribution, such as "lognormal(2, 0.5)" or "gamma(mean=10, cv=2)", or its name
      and parameters in adjacent cells.
  - name: probability
    optional: false
    help: 'The chance of a smaller claim, from 0 to 1: one number or a range.'
  - name: threshold
    optional: true
    help: Counts only the claims above this amount. Default 0.
  example: =SEVERITY_QUANTILE("pareto(2, 100)", 0.75, 50)
- name: COMPOUND_VAR
  category: Insurance losses
  help: Value at risk of a year's total claims, from each line's claim count, claim size, policy terms
    and reinsurance. It is exact to 6 digits, with no simulation and no grid to choose.
  arguments:
  - name: lines
    optional: false
    help: 'A table with a header and a row a line of business. Columns: line, frequency such as poisson(10),
      severity such as lognormal(9, 1.2), and if needed threshold, deductible, limit, retention, cover
      and share.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: view
    optional: true
    help: 'Whose losses: "gross" (default), "net" of reinsurance, or "ceded" to it.'
  - name: shock
    optional: true
    help: Coefficient of variation of one factor that multiplies every Poisson mean, so that those lines
      have bad years together. It has no effect on other frequencies. Default 0.
  example: =COMPOUND_VAR({"line","frequency","severity";"Fire","fixed(1)","exponential(0.1)";"Motor","fixed(3)","exponential(0.1)"},
    0.99)
- name: COMPOUND_ES
  category: Insurance losses
  help: Expected shortfall of a year's total claims, from each line's claim count, claim size, policy
    terms and reinsurance. It is exact to 6 digits, with no simulation and no grid to choose.
  arguments:
  - name: lines
    optional: false
    help: 'A table with a header and a row a line of business. Columns: line, frequency such as poisson(10),
      severity such as lognormal(9, 1.2), and if needed threshold, deductible, limit, retention, cover
      and share.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: view
    optional: true
    help: 'Whose losses: "gross" (default), "net" of reinsurance, or "ceded" to it.'
  - name: shock
    optional: true
    help: Coefficient of variation of one factor that multiplies every Poisson mean, so that those lines
      have bad years together. It has no effect on other frequencies. Default 0.
  example: =COMPOUND_ES({"line","frequency","severity";"Fire","fixed(1)","exponential(0.1)";"Motor","fixed(3)","exponential(0.1)"},
    0.99)
- name: COMPOUND_PROB
  category: Insurance losses
  help: The chance that a year's total claims exceed an amount. One over it is the return period.
  arguments:
  - name: lines
    optional: false
    help: 'A table with a header and a row a line of business. Columns: line, frequency such as poisson(10),
      severity such as lognormal(9, 1.2), and if needed threshold, deductible, limit, retention, cover
      and share.'
  - name: loss
    optional: false
    help: An amount of the year's total, or a range of amounts.
  - name: view
    optional: true
    help: 'Whose losses: "gross" (default), "net" of reinsurance, or "ceded" to it.'
  - name: shock
    optional: true
    help: Coefficient of variation of one factor that multiplies every Poisson mean, so that those lines
      have bad years together. It has no effect on other frequencies. Default 0.
  example: =COMPOUND_PROB({"line","frequency","severity";"Fire","fixed(1)","exponential(0.1)";"Motor","fixed(3)","exponential(0.1)"},
    100)
- name: COMPOUND_LAYER
  category: Insurance losses
  help: 'The expected cost of a layer on a year''s total claims: a stop-loss premium, or with the view
    "ceded" a treaty''s cost after an annual deductible and limit.'
  arguments:
  - name: lines
    optional: false
    help: 'A table with a header and a row a line of business. Columns: line, frequency such as poisson(10),
      severity such as lognormal(9, 1.2), and if needed threshold, deductible, limit, retention, cover
      and share.'
  - name: attachment
    optional: false
    help: The year's total at which the layer starts to pay, or a range of such amounts.
  - name: limit
    optional: true
    help: The most that the layer pays in a year. Default unlimited.
  - name: view
    optional: true
    help: 'Whose losses: "gross" (default), "net" of reinsurance, or "ceded" to it.'
  - name: shock
    optional: true
    help: Coefficient of variation of one factor that multiplies every Poisson mean, so that those lines
      have bad years together. It has no effect on other frequencies. Default 0.
  example: =COMPOUND_LAYER({"line","frequency","severity";"Fire","fixed(1)","exponential(0.1)";"Motor","fixed(3)","exponential(0.1)"},
    100)
- name: COMPOUND_CONTRIB
  category: Insurance losses
  help: Each line's exact part of the ES, VaR or SD of a year's total claims, by Euler's rule. The parts
    sum to the total's risk.
  arguments:
  - name: lines
    optional: false
    help: 'A table with a header and a row a line of business. Columns: line, frequency such as poisson(10),
      severity such as lognormal(9, 1.2), and if needed threshold, deductible, limit, retention, cover
      and share.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: measure
    optional: true
    help: 'The risk measure: "ES" (default; also TVaR, TCE, CTE, CVaR), "VaR" or "SD".'
  - name: view
    optional: true
    help: 'Whose losses: "gross" (default), "net" of reinsurance, or "ceded" to it.'
  - name: shock
    optional: true
    help: Coefficient of variation of one factor that multiplies every Poisson mean, so that those lines
      have bad years together. It has no effect on other frequencies. Default 0.
  example: =COMPOUND_CONTRIB({"line","frequency","severity";"Fire","fixed(1)","exponential(0.1)";"Motor","fixed(3)","exponential(0.1)"},
    0.99)
- name: COMPOUND_TABLE
  category: Insurance losses
  help: 'The capital table of a year''s claims: each line''s mean loss, VaR and ES alone, VaR and ES contributions,
    and diversification benefit, then their totals.'
  arguments:
  - name: lines
    optional: false
    help: 'A table with a header and a row a line of business. Columns: line, frequency such as poisson(10),
      severity such as lognormal(9, 1.2), and if needed threshold, deductible, limit, retention, cover
      and share.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: view
    optional: true
    help: 'Whose losses: "gross" (default), "net" of reinsurance, or "ceded" to it.'
  - name: shock
    optional: true
    help: Coefficient of variation of one factor that multiplies every Poisson mean, so that those lines
      have bad years together. It has no effect on other frequencies. Default 0.
  example: =COMPOUND_TABLE({"line","frequency","severity";"Fire","fixed(1)","exponential(0.1)";"Motor","fixed(3)","exponential(0.1)"},
    0.99)
- name: SIMULATE_COMPOUND_TABLE
  category: Insurance losses
  help: 'Simulated years of claims: a row a year and a column a line, ready for the SCENARIO functions
    as losses. With one seed, gross = net + ceded in every cell.'
  arguments:
  - name: lines
    optional: false
    help: 'A table with a header and a row a line of business. Columns: line, frequency such as poisson(10),
      severity such as lognormal(9, 1.2), and if needed threshold, deductible, limit, retention, cover
      and share.'
  - name: count
    optional: false
    help: 'Number of years: the rows of the result.'
  - name: view
    optional: true
    help: 'Whose losses: "gross" (default), "net" of reinsurance, or "ceded" to it.'
  - name: shock
    optional: true
    help: Coefficient of variation of one factor that multiplies every Poisson mean, so that those lines
      have bad years together. It has no effect on other frequencies. Default 0.
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  example: =SIMULATE_COMPOUND_TABLE({"line","frequency","severity";"Fire","fixed(1)","exponential(0.1)";"Motor","fixed(3)","exponential(0.1)"},
    2)
- name: TAIL_VAR
  category: Insurance losses
  help: Value at risk from a generalised Pareto distribution fitted to the losses above a threshold. It
    reaches levels beyond the largest loss.
  arguments:
  - name: losses
    optional: false
    help: A row a claim, a day or a year. Several columns are lines, and are added up. A header, dates,
      policy numbers and a Total column may be selected too.
  - name: sign
    optional: false
    help: 'What the rows hold: "loss", or "pnl" (also "returns") if positive is a gain. There is no default.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: threshold
    optional: true
    help: 'The loss above which the tail is fitted, as a loss whatever the sign. Default: the 90% quantile.'
  example: =TAIL_VAR({4;7;11;12;13;14;16;18;21;26;35;70}, "loss", 0.95, 10)
- name: TAIL_ES
  category: Insurance losses
  help: Expected shortfall from a generalised Pareto distribution fitted to the losses above a threshold.
    It reaches levels beyond the largest loss.
  arguments:
  - name: losses
    optional: false
    help: A row a claim, a day or a year. Several columns are lines, and are added up. A header, dates,
      policy numbers and a Total column may be selected too.
  - name: sign
    optional: false
    help: 'What the rows hold: "loss", or "pnl" (also "returns") if positive is a gain. There is no default.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: threshold
    optional: true
    help: 'The loss above which the tail is fitted, as a loss whatever the sign. Default: the 90% quantile.'
  example: =TAIL_ES({4;7;11;12;13;14;16;18;21;26;35;70}, "loss", 0.95, 10)
- name: TAIL_TABLE
  category: Insurance losses
  help: 'The tail fit of TAIL_VAR at several thresholds, a row each: exceedances, mean excess, shape with
    its standard error, scale, VaR with its 95% limits, and ES.'
  arguments:
  - name: losses
    optional: false
    help: A row a claim, a day or a year. Several columns are lines, and are added up. A header, dates,
      policy numbers and a Total column may be selected too.
  - name: sign
    optional: false
    help: 'What the rows hold: "loss", or "pnl" (also "returns") if positive is a gain. There is no default.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: thresholds
    optional: true
    help: 'The thresholds to compare, as losses. Default: the 90% quantile, and those of 92% to 99% that
      are below the confidence and leave 10 losses above them.'
  example: =TAIL_TABLE({4;7;11;12;13;14;16;18;21;26;35;70}, "loss", 0.95, 10)
- name: XLRISK_READ_TABLE
  category: Reading tables
  help: 'How xlrisk reads a selection: a row for each column, with its role, count, smallest and largest
    value, and any doubt. Look at it before you trust a figure from new data.'
  arguments:
  - name: selection
    optional: false
    help: The cells, exactly as you would give them to another function.
  - name: holds
    optional: false
    help: 'What they should hold: "prices", "returns", "losses" (a row a year or scenario), "claims" (a
      row a claim or event), "pnl", "cov", "book" or "lines".'
  example: =XLRISK_READ_TABLE({"Policy no","Paid","Note";4107,1200,"open";612,80.5,""}, "claims")
- name: LOSSES_BY_PERIOD_TABLE
  category: Reading tables
  help: A row for each year or simulated period and a column for each line, from a listing with a row
    for each event or claim. Periods with no loss get zeros. It is ready for SCENARIO_TABLE.
  arguments:
  - name: listing
    optional: false
    help: A row for each event or claim, under a header. Other columns are passed over.
  - name: period
    optional: false
    help: The heading of the column of years, simulated periods or dates. Dates are grouped by calendar
      year.
  - name: amount
    optional: false
    help: The heading of the column of losses; or a range of headings, if each line has its own column.
  - name: line
    optional: true
    help: 'The heading of a column that names each row''s line, to give each line its own column. Default:
      none.'
  - name: periods
    optional: true
    help: 'How many periods there are, those with no loss included. Needed where simulated periods have
      gaps. Default: from the first to the last.'
  - name: combine
    optional: true
    help: '"sum" (default), "max" for the largest event of each period, or "count".'
  example: =LOSSES_BY_PERIOD_TABLE({"Year","Event","Loss";1,11,10;3,12,40;3,13,50}, "Year", "Loss", ,
    4)
- name: VAR_BACKTEST_TABLE
  category: Estimation
  help: 'Tests a VaR against realised profits: the breaches, Kupiec''s test of their number, Christoffersen''s
    test of their clustering, and the Basel traffic light.'
  arguments:
  - name: pnl
    optional: false
    help: 'Realised profit of each period, negative for a loss: a row or a column, with or without dates.'
  - name: var
    optional: false
    help: The VaR that was forecast for each of those periods, or one for all. Positive is a loss.
  - name: confidence
    optional: false
    help: 'The confidence level of that VaR: 0.99, 99 or 99%.'
  - name: window
    optional: true
    help: 'Test only this many latest periods; Basel takes 250. Undated rows must run from the oldest.
      Default: all of them.'
  example: =VAR_BACKTEST_TABLE({3;-12;-15;-11;-2;6;1;4;2;-7}, 10, 0.9)
- name: ES_BACKTEST_TABLE
  category: Estimation
  help: 'Tests whether an ES was too low: Acerbi and Székely''s Z2, and McNeil and Frey''s mean exceedance
    residual, each with its p-value and its verdict at 5%.'
  arguments:
  - name: pnl
    optional: false
    help: 'Realised profit of each period, negative for a loss: a row or a column, with or without dates.'
  - name: var
    optional: false
    help: The VaR that was forecast for each of those periods, or one for all. Positive is a loss.
  - name: es
    optional: false
    help: The ES that was forecast for each of those periods, or one for all. Positive is a loss.
  - name: confidence
    optional: false
    help: 'The confidence level of both the VaR and the ES: 0.975, 97.5 or 97.5%.'
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  example: =ES_BACKTEST_TABLE({3;-12;-15;-11;-2;6;1;-19;2;-14}, 8, 13, 0.8)
- name: PRICE_RETURNS_TABLE
  category: Estimation
  help: The returns of a table of prices, oldest first, with one row fewer. Names come with it, so that
    the next function matches by name.
  arguments:
  - name: prices
    optional: false
    help: 'Prices as they come: a column an asset, a column of dates for each, rows of date, ticker and
      price, or open, high, low and close. Undated rows must run from the oldest.'
  - name: kind
    optional: true
    help: '"log" (default), "simple", or "difference" for rates and for prices that can be negative.'
  - name: gaps
    optional: true
    help: 'What a missing price does: "refuse" (default), "drop" its row, or "carry" the last price forward.'
  example: =PRICE_RETURNS_TABLE({"Day","A","B";1,100,50;2,110,49;3,99,49}, "simple")
- name: PRICE_RETURNS
  category: Estimation
  help: 'The returns of a table of prices, oldest first, with one row fewer. Numbers only: PRICE_RETURNS_TABLE
    keeps the names, and is safer in a chain.'
  arguments:
  - name: prices
    optional: false
    help: 'Prices as they come: a column an asset, a column of dates for each, rows of date, ticker and
      price, or open, high, low and close. Undated rows must run from the oldest.'
  - name: kind
    optional: true
    help: '"log" (default), "simple", or "difference" for rates and for prices that can be negative.'
  - name: gaps
    optional: true
    help: 'What a missing price does: "refuse" (default), "drop" its row, or "carry" the last price forward.'
  example: =PRICE_RETURNS({"Day","A","B";1,100,50;2,110,49;3,99,49}, "simple")
- name: EWMA_COV_TABLE
  category: Estimation
  help: The exponentially weighted covariance matrix of returns, about a zero mean. The newest row weighs
    most, and the weights sum to 1. Names come with it, so that the next function matches by name.
  arguments:
  - name: returns
    optional: false
    help: A row a date and a column an asset, with or without a header and a first column of dates. Undated
      rows must run from the oldest.
  - name: decay
    optional: true
    help: Each row's weight over the next one's, above 0 and at most 1. Default 0.94.
  example: =EWMA_COV_TABLE({"A","B";0.03,0;-0.03,0.06}, 0.5)
- name: EWMA_COV
  category: Estimation
  help: 'The exponentially weighted covariance matrix of returns, about a zero mean. The newest row weighs
    most, and the weights sum to 1. Numbers only: EWMA_COV_TABLE keeps the names, and is safer in a chain.'
  arguments:
  - name: returns
    optional: false
    help: A row a date and a column an asset, with or without a header and a first column of dates. Undated
      rows must run from the oldest.
  - name: decay
    optional: true
    help: Each row's weight over the next one's, above 0 and at most 1. Default 0.94.
  example: =EWMA_COV({"A","B";0.03,0;-0.03,0.06}, 0.5)
- name: EWMA_HISTORY
  category: Estimation
  help: 'Two columns with a row a date, oldest first: the P&L of fixed exposures, and its exponentially
    weighted standard deviation up to and including that date.'
  arguments:
  - name: returns
    optional: false
    help: A row a date and a column an asset, with or without a header and a first column of dates. Undated
      rows must run from the oldest.
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: decay
    optional: true
    help: Each row's weight over the next one's, above 0 and at most 1. Default 0.94.
  example: =EWMA_HISTORY({0.01,0.02;-0.03,-0.02}, {100,200}, 0.5)
- name: COV_FROM_CORR_TABLE
  category: Estimation
  help: The covariance matrix of given volatilities and correlations, in the order of vols. Names come
    with it, so that the next function matches by name.
  arguments:
  - name: vols
    optional: false
    help: 'The standard deviation of each factor: a row or a column, with or without labels. Under a heading
      such as "Vol %", 20 is 20%.'
  - name: corr
    optional: false
    help: Correlation matrix, with or without labels. One triangle may be blank.
  example: =COV_FROM_CORR_TABLE({"A",0.2;"B",0.3}, {1,0.5;0.5,1})
- name: COV_FROM_CORR
  category: Estimation
  help: 'The covariance matrix of given volatilities and correlations, in the order of vols. Numbers only:
    COV_FROM_CORR_TABLE keeps the names, and is safer in a chain.'
  arguments:
  - name: vols
    optional: false
    help: 'The standard deviation of each factor: a row or a column, with or without labels. Under a heading
      such as "Vol %", 20 is 20%.'
  - name: corr
    optional: false
    help: Correlation matrix, with or without labels. One triangle may be blank.
  example: =COV_FROM_CORR({"A",0.2;"B",0.3}, {1,0.5;0.5,1})
- name: COV_CHOLESKY
  category: Estimation
  help: The lower triangular matrix that gives cov when multiplied by its own transpose.
  arguments:
  - name: cov
    optional: false
    help: A covariance or correlation matrix, with or without labels. It may be singular.
  example: =COV_CHOLESKY({4,2;2,10})
- name: CORR_NEAREST
  category: Estimation
  help: The valid correlation matrix nearest to a faulty one, by least squares. A valid one comes back
    unchanged.
  arguments:
  - name: corr
    optional: false
    help: Correlations that may contradict each other or be asymmetric. A covariance matrix is first scaled
      to its correlations.
  example: =CORR_NEAREST({1,1,0;1,1,1;0,1,1})
- name: FIT_LAW
  category: Estimation
  help: The distribution fitted to data, ready for any function's law argument. Give FIT_MEAN_TABLE and
    FIT_COV_TABLE the same arguments for the other parts of the fit.
  arguments:
  - name: data
    optional: false
    help: 'Observations, such as returns or losses: a row each, and a column a factor. A header and a
      column of dates may be included.'
  - name: law
    optional: true
    help: '"normal" (default); "student" or "ged" to estimate the dof or shape too; or one with its parameters,
      such as "student(5)", to keep them.'
  - name: estimator
    optional: true
    help: '"unbiased" (default for the normal), "mle" (default otherwise), or one that resists wild rows:
      "mcd", "huber", "s", or "s(0.3)" for a breakdown point other than 0.5.'
  - name: components
    optional: true
    help: How many normal or Student distributions to mix. Default 1. A mixture is fitted by "mle".
  example: =FIT_LAW({"A","B";0.5,0.2;-0.3,0.1;0.1,-0.4;-2.6,-1.6;0.8,0.9;0.2,0.6;-0.6,-0.5;1.5,-0.3;0,0.3;-0.9,1.2},
    "student")
- name: FIT_MEAN_TABLE
  category: Estimation
  help: 'The mean fitted to data, ready for any function''s mean argument: one row, or a row for each
    component of a mixture. Names come with it, so that the next function matches by name.'
  arguments:
  - name: data
    optional: false
    help: 'Observations, such as returns or losses: a row each, and a column a factor. A header and a
      column of dates may be included.'
  - name: law
    optional: true
    help: '"normal" (default); "student" or "ged" to estimate the dof or shape too; or one with its parameters,
      such as "student(5)", to keep them.'
  - name: estimator
    optional: true
    help: '"unbiased" (default for the normal), "mle" (default otherwise), or one that resists wild rows:
      "mcd", "huber", "s", or "s(0.3)" for a breakdown point other than 0.5.'
  - name: components
    optional: true
    help: How many normal or Student distributions to mix. Default 1. A mixture is fitted by "mle".
  example: =FIT_MEAN_TABLE({"A","B";0.5,0.2;-0.3,0.1;0.1,-0.4;-2.6,-1.6;0.8,0.9;0.2,0.6;-0.6,-0.5;1.5,-0.3;0,0.3;-0.9,1.2},
    "student")
- name: FIT_MEAN
  category: Estimation
  help: 'The mean fitted to data, ready for any function''s mean argument: one row, or a row for each
    component of a mixture. Numbers only: FIT_MEAN_TABLE keeps the names, and is safer in a chain.'
  arguments:
  - name: data
    optional: false
    help: 'Observations, such as returns or losses: a row each, and a column a factor. A header and a
      column of dates may be included.'
  - name: law
    optional: true
    help: '"normal" (default); "student" or "ged" to estimate the dof or shape too; or one with its parameters,
      such as "student(5)", to keep them.'
  - name: estimator
    optional: true
    help: '"unbiased" (default for the normal), "mle" (default otherwise), or one that resists wild rows:
      "mcd", "huber", "s", or "s(0.3)" for a breakdown point other than 0.5.'
  - name: components
    optional: true
    help: How many normal or Student distributions to mix. Default 1. A mixture is fitted by "mle".
  example: =FIT_MEAN({"A","B";0.5,0.2;-0.3,0.1;0.1,-0.4;-2.6,-1.6;0.8,0.9;0.2,0.6;-0.6,-0.5;1.5,-0.3;0,0.3;-0.9,1.2},
    "student")
- name: FIT_COV_TABLE
  category: Estimation
  help: The covariance matrix fitted to data, ready for any function's cov argument. For a mixture, the
    components' matrices one under another. Names come with it, so that the next function matches by name.
  arguments:
  - name: data
    optional: false
    help: 'Observations, such as returns or losses: a row each, and a column a factor. A header and a
      column of dates may be included.'
  - name: law
    optional: true
    help: '"normal" (default); "student" or "ged" to estimate the dof or shape too; or one with its parameters,
      such as "student(5)", to keep them.'
  - name: estimator
    optional: true
    help: '"unbiased" (default for the normal), "mle" (default otherwise), or one that resists wild rows:
      "mcd", "huber", "s", or "s(0.3)" for a breakdown point other than 0.5.'
  - name: components
    optional: true
    help: How many normal or Student distributions to mix. Default 1. A mixture is fitted by "mle".
  - name: matrix
    optional: true
    help: 'What to return: "covariance" (default), or "scale" for the dispersion matrix in the density,
      which exists for every dof. Give the same matrix to the function that uses it.'
  example: =FIT_COV_TABLE({"A","B";0.5,0.2;-0.3,0.1;0.1,-0.4;-2.6,-1.6;0.8,0.9;0.2,0.6;-0.6,-0.5;1.5,-0.3;0,0.3;-0.9,1.2},
    "student")
- name: FIT_COV
  category: Estimation
  help: 'The covariance matrix fitted to data, ready for any function''s cov argument. For a mixture,
    the components'' matrices one under another. Numbers only: FIT_COV_TABLE keeps the names, and is safer
    in a chain.'
  arguments:
  - name: data
    optional: false
    help: 'Observations, such as returns or losses: a row each, and a column a factor. A header and a
      column of dates may be included.'
  - name: law
    optional: true
    help: '"normal" (default); "student" or "ged" to estimate the dof or shape too; or one with its parameters,
      such as "student(5)", to keep them.'
  - name: estimator
    optional: true
    help: '"unbiased" (default for the normal), "mle" (default otherwise), or one that resists wild rows:
      "mcd", "huber", "s", or "s(0.3)" for a breakdown point other than 0.5.'
  - name: components
    optional: true
    help: How many normal or Student distributions to mix. Default 1. A mixture is fitted by "mle".
  - name: matrix
    optional: true
    help: 'What to return: "covariance" (default), or "scale" for the dispersion matrix in the density,
      which exists for every dof. Give the same matrix to the function that uses it.'
  example: =FIT_COV({"A","B";0.5,0.2;-0.3,0.1;0.1,-0.4;-2.6,-1.6;0.8,0.9;0.2,0.6;-0.6,-0.5;1.5,-0.3;0,0.3;-0.9,1.2},
    "student")
- name: FIT_GED_SHAPE
  category: Estimation
  help: The likeliest GED shape for data with a mean of 0 and a given covariance. 2 is the normal; lower
    means heavier tails.
  arguments:
  - name: data
    optional: false
    help: 'Observations, such as returns or losses: a row each, and a column a factor. A header and a
      column of dates may be included.'
  - name: cov
    optional: true
    help: 'The covariance matrix to hold fixed, such as EWMA_COV''s. Default: the data''s own, about a
      mean of 0.'
  example: =FIT_GED_SHAPE({"A","B";0.5,0.2;-0.3,0.1;0.1,-0.4;-2.6,-1.6;0.8,0.9;0.2,0.6;-0.6,-0.5;1.5,-0.3;0,0.3;-0.9,1.2},
    {2,0.9;0.9,1})
- name: MARDIA_KURTOSIS
  category: Estimation
  help: Mardia's kurtosis of data. Normal data with n columns give about n × (n + 2), so 3 for one column;
    more means heavier tails.
  arguments:
  - name: data
    optional: false
    help: 'Observations, such as returns or losses: a row each, and a column a factor. A header and a
      column of dates may be included.'
  example: =MARDIA_KURTOSIS({-3;-1;0;1;3})
- name: GED_SHAPE
  category: Estimation
  help: The shape of the GED that has a given kurtosis. In one dimension 3 gives 2, the normal, and 6
    gives 1, the Laplace.
  arguments:
  - name: kurtosis
    optional: false
    help: 'The kurtosis itself, not its excess: 3 for one normal factor. MARDIA_KURTOSIS gives it. A range
      gives a shape for each.'
  - name: dimension
    optional: true
    help: The number of factors that the kurtosis is of. Default 1.
  example: =GED_SHAPE(6)
- name: ROLLING_VAR_TABLE
  category: Estimation
  help: The P&L of fixed exposures on each date, oldest first, beside the historical VaR and ES from the
    periods before it. Give its columns to VAR_BACKTEST_TABLE and ES_BACKTEST_TABLE.
  arguments:
  - name: returns
    optional: false
    help: 'Returns: a row a date and a column an asset, with or without a header and a first column of
      dates. Undated rows must run from the oldest.'
  - name: exposures
    optional: false
    help: 'Money gained per unit move of each factor: a row or a column, with or without labels. Negative
      for a short position.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: window
    optional: false
    help: How many earlier periods a forecast uses, such as 250 or 500.
  - name: decay
    optional: true
    help: 'Give one, such as 0.94, for filtered historical simulation. Default: no filter.'
  - name: warm_up
    optional: true
    help: 'How many of the first periods get no forecast. If it is under `window`, the first forecasts
      use all the periods so far. Default: `window`.'
  example: =ROLLING_VAR_TABLE({"Date","Index";"2024-04-01",-0.04;"2024-04-02",0.01;"2024-04-03",-0.02;"2024-04-04",0.03;"2024-04-05",-0.01;"2024-04-06",-0.05},
    100, 0.6, 4)
- name: TCE_ESTIMATE_TABLE
  category: Estimation
  help: The TCE (expected shortfall) of a distribution fitted to observed losses, and its allocation to
    the lines, each with its standard error and 95% limits.
  arguments:
  - name: losses
    optional: false
    help: 'Observed losses: a row an observation, and a column a line. A header, a column of dates and
      a Total column may be included.'
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: '"normal" (default); a distribution with its parameters, such as "student(7)"; or "student"
      or "ged" to estimate the dof or shape too.'
  - name: estimator
    optional: true
    help: 'How the mean and covariance are estimated: "unbiased" (default for the normal), "mle" (default
      otherwise), "s", "s(0.3)", "huber" or "mcd".'
  - name: method
    optional: true
    help: 'How the error is found: "plug-in" (default), by a large-sample formula; "parametric", by refitting
      samples of the fitted distribution; or "nonparametric", by refitting resampled rows.'
  - name: threshold
    optional: true
    help: A known total loss at which the tail begins; confidence then has no effect. By default the tail
      begins at the estimated VaR of the total, whose error is counted too.
  - name: replications
    optional: true
    help: Number of samples that a bootstrap refits. Default 500.
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  example: =TCE_ESTIMATE_TABLE({"Fire","Motor";12,30;15,28;9,31;20,37;14,29;11,25}, 0.95)
- name: TCE_ASYMPTOTIC_VARIANCE
  category: Estimation
  help: 'N times the variance of a TCE estimated from N observations, for large N: a column of the lines''
    allocations, then the total.'
  arguments:
  - name: cov
    optional: false
    help: Covariance matrix of the lines' losses, with or without labels.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: law
    optional: true
    help: 'The distribution of the losses, with its parameters: "normal" (default), "student(7)", "ged(1.3)"
      or "gstudent(5, 2)".'
  - name: estimator
    optional: true
    help: 'How the mean and covariance are estimated: "unbiased" (default for the normal), "mle" (default
      otherwise), "s", "s(0.3)", "huber" or "mcd".'
  - name: fixed_threshold
    optional: true
    help: 'FALSE (default): the tail begins at the estimated VaR, as in practice. TRUE: it begins at the
      true VaR, taken as known, as in Ermilov''s tables.'
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =TCE_ASYMPTOTIC_VARIANCE({1,0.2,-0.4;0.2,1,0.7;-0.4,0.7,1}, 0.95, "normal", "unbiased", TRUE)
- name: TCE_STUDY_TABLE
  category: Estimation
  help: Ermilov's simulation of how well the plug-in formula and the two bootstraps estimate the variance
    of an estimated TCE, with a fixed threshold. A column a line, then the total.
  arguments:
  - name: mean
    optional: false
    help: 'Mean loss of each line: a row or a column, with or without labels.'
  - name: cov
    optional: false
    help: Covariance matrix of the lines' losses, with or without labels.
  - name: confidence
    optional: false
    help: 'Confidence level from 50% up to, not including, 100%: 0.99, 99 or 99%.'
  - name: size
    optional: false
    help: Number of observations in each sample.
  - name: law
    optional: true
    help: 'The distribution of the losses, with its parameters: "normal" (default), "student(7)", "ged(1.3)"
      or "gstudent(5, 2)".'
  - name: estimator
    optional: true
    help: 'How the mean and covariance are estimated: "unbiased" (default for the normal), "mle" (default
      otherwise), "s", "s(0.3)", "huber" or "mcd".'
  - name: samples
    optional: true
    help: Number of samples for the exact variance and the plug-in rows. Default 10,000.
  - name: bootstrap_samples
    optional: true
    help: Number of samples on which each bootstrap is tried. Default 100; 0 leaves their rows empty.
  - name: replications
    optional: true
    help: Number of replications in each bootstrap. Default 250.
  - name: seed
    optional: true
    help: A whole number that fixes the random draws, so that every recalculation gives the same result.
      Default 0.
  - name: matrix
    optional: true
    help: 'What cov holds: "covariance" (default), or "scale" for the dispersion matrix in the density.
      They differ for student and gstudent only.'
  example: =TCE_STUDY_TABLE(6, 4, 0.95, 50, "normal", "unbiased", 200, 10, 50)
- name: GARCH_TABLE
  category: Estimation
  help: 'Fits GARCH(1,1) with a zero mean to each column of returns: omega, alpha, beta, the dof of Student
    shocks, the log-likelihood, and the next period''s volatility.'
  arguments:
  - name: returns
    optional: false
    help: 'Returns: a row a date and a column an asset, with or without a header and a first column of
      dates. Undated rows must run from the oldest.'
  - name: law
    optional: true
    help: 'The distribution of the shocks: "normal" (default), "student" to estimate its dof, or one such
      as "student(6)" to set it.'
  example: =GARCH_TABLE({"Index";1;-1;0.5;-0.5;1;-1.5;0.5;1;3;-2;-4;2;-1;2;1;-1;1;-1;0.5;-0.5;1;-1.5;0.5;1;3;-2;-4;2;-1;2;1;-1})
- name: FILTERED_RETURNS_TABLE
  category: Estimation
  help: 'Past returns rescaled to today''s volatility, with their names and dates, oldest first: each
    times the next period''s volatility over that of its own day.'
  arguments:
  - name: returns
    optional: false
    help: 'Returns: a row a date and a column an asset, with or without a header and a first column of
      dates. Undated rows must run from the oldest.'
  - name: model
    optional: true
    help: 'How the volatility is found: "ewma" (default), or "garch" as in GARCH_TABLE with normal shocks.'
  - name: decay
    optional: true
    help: 'For "ewma": the weight of the last variance in the next, above 0 and at most 1. Default 0.94.'
  example: =FILTERED_RETURNS_TABLE({"Date","Index";"2024-03-04",0.01;"2024-03-05",-0.07}, "ewma", 0.5)
- name: XLRISK_WHY
  category: About the add-in
  help: 'Why an xlrisk function shows an error: the function, the argument, the cause and the fix.'
  arguments:
  - name: trigger
    optional: true
    help: The cell that shows the error. It makes this formula recalculate after that cell.
  example: =XLRISK_WHY()
- name: XLRISK_VERSION
  category: About the add-in
  help: The version of xlrisk that computes this workbook.
  arguments: []
  example: =XLRISK_VERSION()
- name: XLRISK_PAD
  category: About the add-in
  help: A result padded with empty cells to fill an array formula's range, so that a sheet can follow
    data of any size. A result that is too large is refused, never cut short.
  arguments:
  - name: rows
    optional: false
    help: The number of rows in the array formula's range.
  - name: columns
    optional: false
    help: The number of columns in the array formula's range.
  - name: result
    optional: false
    help: A call to another function, such as EULER_TABLE(...).
  example: =XLRISK_PAD(2, 3, {"Total",5})
