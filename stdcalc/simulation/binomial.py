"""What a count of failures shows of a probability."""

import math

from scipy import special


def failure_upper(failures: int, trials: int, confidence: float) -> float:
    """The one-sided Clopper–Pearson bound of the probability of failure."""
    return 1.0 if failures == trials else float(special.betaincinv(failures + 1, trials - failures, confidence))


def trials_to_settle(failures: int, trials: int, required: float, confidence: float) -> float:
    """0 if the bounds already lie on one side of `required`; infinite if no number of trials can be named."""
    allowed = 1 - required
    seen = failures / trials
    is_shown_met = failure_upper(failures, trials, confidence) <= allowed
    is_shown_missed = failure_upper(trials - failures, trials, confidence) < required
    if is_shown_met or is_shown_missed:
        return 0
    if allowed <= 0 or math.isclose(seen, allowed, rel_tol=1e-9):
        return math.inf
    if not failures:
        return math.ceil(math.log(1 - confidence) / math.log(required))
    needed = special.ndtri(confidence) ** 2 * max(seen * (1 - seen), allowed * required) / (seen - allowed) ** 2
    # An estimate from a noisy share deserves two digits.
    needed = max(needed, 1.5 * trials)
    scale = 10 ** max(int(math.log10(needed)) - 1, 0)
    return int(math.ceil(needed / scale) * scale)


def safe_rank(trials: int, share: float, confidence: float) -> int:
    """The highest rank whose order statistic lies below the `share` quantile with this confidence; 0 if none does."""
    low = 0
    high = math.ceil(trials * share) + 1
    while high - low > 1:
        rank = (low + high) // 2
        # The chance that at least `rank` of the trials fall below the quantile.
        if special.betainc(rank, trials - rank + 1, share) >= confidence:
            low = rank
        else:
            high = rank
    return low
