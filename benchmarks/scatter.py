"""The scattered O-ring beside OpenTURNS, a plain NumPy script, and the cost of the random numbers alone."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import openturns as ot

import stdcalc
from benchmarks.measuring import Result, median_seconds, peak_megabytes
from stdcalc.simulation.drawing import Drawer, compiled_loop
from stdcalc.simulation.execution import cores
from stdcalc.simulation.trials import BLOCK
from tests.support import shipped_case

TRIALS = 10**7
# So many that reading the case, the printed working and the sensitivities no longer count.
MANY_TRIALS = 10**8
RECOVERY = 269.4 + 0.6143 * 233.15 - 24.844 * 233.15**0.5 - 115968 * 233.15**-1.5
GAIN = 1.25 * RECOVERY / (1 - 0.48 / 0.52)
# In mm and IRHD: ring, cord, groove, sliding diameter, hardness.
LAWS = [
    ("uniform", 19.2, 19.8),
    ("uniform", 2.9, 3.1),
    ("normal", 20 * (1 - 0.00251), 20 * 0.00044),
    ("normal", 25 * (1 + 0.00081), 25 * 0.0002975),
    ("uniform", 75 * 0.933, 75 * 1.067),
]


def case(trials: int) -> dict[str, object]:
    return shipped_case("o-ring-scatter", trials)


def ours() -> tuple[float, ...]:
    trace = stdcalc.calculate(case(TRIALS))
    return tuple(
        trace[name].m for name in ("probability", "allowed_pressure.mean", "allowed_pressure.sd", "reserve_factor")
    )


def summary(pressure: np.ndarray) -> tuple[float, ...]:
    return np.mean(pressure >= 8), pressure.mean(), pressure.std(), np.quantile(pressure, 0.00135) / 8


def plain_numpy() -> tuple[float, ...]:
    generator = np.random.default_rng(1)
    ring, cord, groove, sliding, hardness = (getattr(generator, law)(a, b, TRIALS) for law, a, b in LAWS)
    stretch = np.maximum((np.minimum(groove, sliding) + cord) / (ring + cord), 1)
    height = cord * np.sqrt(1.21 / stretch - 0.21)
    squeeze = (height - np.abs(sliding - groove) / 2) / height
    modulus = 1 / (-3.99 + 7.5e-4 * hardness * np.log(hardness) + 16.8 / np.log(hardness))
    return summary(np.where(squeeze > 0, GAIN * modulus * np.abs(np.log(1 - squeeze)), 0))


def openturns() -> tuple[float, ...]:
    laws = ot.JointDistribution([getattr(ot, law.title())(a, b) for law, a, b in LAWS])
    formula = (
        "var height := cord * sqrt(1.21 / max((min(groove, sliding) + cord) / (ring + cord), 1) - 0.21);"
        "var squeeze := (height - abs(sliding - groove) / 2) / height;"
        f"p := if(squeeze > 0, {GAIN} * abs(log(1 - squeeze)) / (-3.99 + 7.5e-4 * hard * log(hard) + "
        "16.8 / log(hard)), 0);"
    )
    model = ot.SymbolicFunction(["ring", "cord", "groove", "sliding", "hard"], ["p"], formula)
    return summary(np.asarray(model(laws.getSample(TRIALS))).ravel())


def draws_alone(trials: int = TRIALS) -> None:
    def draw(seed: int) -> None:
        generator = np.random.Generator(np.random.SFC64(seed))
        block = np.empty(BLOCK)
        for _ in range(trials // BLOCK // cores()):
            for law, _, _ in LAWS:
                (generator.random if law == "uniform" else generator.standard_normal)(out=block)

    with ThreadPoolExecutor(cores()) as pool:
        list(pool.map(draw, range(cores())))


def compiled_draws_alone() -> None:
    def draw(_core: int) -> None:
        drawer = Drawer([law == "uniform" for law, _, _ in LAWS], np.empty((len(LAWS), BLOCK)), compiled_loop())
        for _ in range(TRIALS // BLOCK // cores()):
            drawer.fill(BLOCK)

    with ThreadPoolExecutor(cores()) as pool:
        list(pool.map(draw, range(cores())))


def measure() -> Iterator[Result]:
    ot.TBB.SetThreadsNumber(cores())
    for rival in (plain_numpy, openturns):
        np.testing.assert_allclose(ours(), rival(), rtol=2e-3)
    own, plain, other = median_seconds(ours, plain_numpy, openturns)
    yield Result("O-ring, 10⁷ trials, speed over OpenTURNS", other / own, f"{own:.2f} s, {other:.2f} s", at_least=4)
    yield Result("O-ring, 10⁷ trials, speed over plain NumPy", plain / own, f"{own:.2f} s, {plain:.2f} s", at_least=1.5)
    share = "share of the limit set by NumPy's drawing alone"
    # These are so short that five rounds would mostly measure the machine's noise.
    own, limit, own_limit = median_seconds(ours, draws_alone, compiled_draws_alone, rounds=25)
    yield Result(f"O-ring, 10⁷ trials, {share}", limit / own, f"{limit:.2f} s of {own:.2f} s", at_least=0.6)
    yield Result("The same, by stdcalc's own quicker drawing", own_limit / own, f"{own_limit:.3f} s of {own:.2f} s")
    own, limit = median_seconds(lambda: stdcalc.calculate(case(MANY_TRIALS)), lambda: draws_alone(MANY_TRIALS))
    yield Result(f"O-ring, 10⁸ trials, {share}", limit / own, f"{limit:.2f} s of {own:.2f} s")
    peak = peak_megabytes(f"import stdcalc; stdcalc.calculate({case(MANY_TRIALS)!r})")
    yield Result("O-ring, 10⁸ trials, peak MB of the process", peak, "", at_most=300)
