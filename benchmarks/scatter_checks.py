"""False alarms and power of `scatter-misses`, on a shaft whose true share within its limit is known."""

from collections.abc import Iterator

from scipy import special

import stdcalc
from benchmarks.measuring import Result

SEEDS = 200


def alarms(true_share: float, trials: int) -> int:
    """In how many seeded runs the check fails."""
    limit = 20 + 0.01 * special.ndtri(true_share)
    case = {
        "procedure": "worksheet",
        "inputs": {"d": {"nominal": "20 mm", "scatter": "normal", "sd": "0.01 mm"}},
        "steps": [{"name": "size", "formula": "d"}],
        "require": {"size": f"<= {limit:.9f} mm"},
    }
    traces = (stdcalc.calculate(case | {"simulation": {"trials": trials, "seed": seed}}) for seed in range(SEEDS))
    return sum(any(check.code == "scatter-misses" and not check.holds for check in trace.checks) for trace in traces)


def measure() -> Iterator[Result]:
    for true_share, trials in ((0.99865, 10), (0.99, 100), (0.91, 100_000)):
        count = alarms(true_share, trials)
        what = f"False alarms of `scatter-misses`: a true share of {true_share}, {trials} trials"
        yield Result(what, count / SEEDS, f"{count} of {SEEDS} seeds", at_most=0.02)
    for true_share, trials in ((0.8, 100), (0.89, 100_000)):
        count = alarms(true_share, trials)
        what = f"Power of `scatter-misses`: a true share of {true_share}, {trials} trials"
        yield Result(what, count / SEEDS, f"{count} of {SEEDS} seeds")
