"""Life laws, and what records of failures and of running units say of them. Ages are floats in any one unit.

laws            DM, DN, Weibull and lognormal: survival and residual life
modes           several failure modes together, as one law
answers         what is asked of a law: a life or a probability
records         the lives as they were observed

forms           each law in the parameters that it is fitted in, with derivatives
likelihood      the log-likelihood of records
fit             its maximum
profile_bounds  confidence bounds from the likelihood; `sample_space` corrects them for few failures
estimates       a law together with its bounds: for a free shape, a known shape, or several modes
unfailed        bounds from service without a failure

nonparametric   Kaplan–Meier's and Turnbull's curves
exposure        failures seen, against those that a law expects
log_rank        whether groups of units have the same life
"""
