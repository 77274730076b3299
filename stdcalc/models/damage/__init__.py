"""Damage that adds up block by block until it passes a limit (Rykunich-D). Time is in blocks.

The law of life:
    `law`           the correlation of the increments, the variance of their sum, and the life that follows
    `increments`    the law of one increment: normal, gamma or lognormal
    `crossings`     simulated paths, up to their first crossing of the limit

Fitting it to measured wear paths:
    `paths`         the readings as flat arrays
    `covariance`    the covariance of their increments
    `likelihood`    m, S and the likelihood, for given terms
    `fit`           the search for the likeliest terms
    `choice`        which correlation, and which further terms; `akaike` compares the fits
    `outlook`       each unit's future, from its own path

Lower confidence bounds:
    `bounds`        quantiles over drawn laws, which `pivots` draws with the weights of `grids`

Observed lives in place of paths:
    `lives`         the fit and its bounds

Tests of the fit against its data:
    `misfits`       what the tests share; `path_misfits` tests the course of the paths, `unit_misfits` the units
"""
