import numpy as np
import pytest

from stdcalc.simulation import drawing, seeds


def draws_in_turn(source):
    """A million normal numbers reach every strip of the ziggurat, and its tail some 250 times."""
    numbers = [np.empty(size) for size in (1, 1_000_000, 1001, 7)]
    source.standard_normal(out=numbers[0])
    source.standard_normal(out=numbers[1])
    source.random(out=numbers[2])
    source.standard_normal(out=numbers[3])
    return np.concatenate([*numbers, source.triangular(0, 1, 3, 5)]).tobytes()


@pytest.fixture
def unmeasured():
    drawing._loops.cache_clear()
    yield
    drawing._loops.cache_clear()


@pytest.mark.parametrize("seed", [1, 2**40])
def test_the_compiled_loops_repeat_numpys_numbers(seed):
    generator = seeds.generator(seed, seeds.TRIALS, 3)
    quick = drawing.quickened(generator)
    assert quick is not generator
    assert draws_in_turn(quick) == draws_in_turn(seeds.generator(seed, seeds.TRIALS, 3))


def test_a_numpy_that_draws_in_another_way_is_left_to_draw(monkeypatch, unmeasured):
    monkeypatch.setattr(drawing, "_PLACE_SHIFT", 8)
    generator = seeds.generator(1, seeds.TRIALS, 0)
    assert drawing.quickened(generator) is generator


def test_a_numpy_that_hides_its_c_functions_is_left_to_draw(monkeypatch, unmeasured):
    monkeypatch.delattr(np.random, "_generator")
    generator = seeds.generator(1, seeds.TRIALS, 0)
    assert drawing.quickened(generator) is generator
