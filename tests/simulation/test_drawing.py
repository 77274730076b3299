import numpy as np
import pytest

from stdcalc.simulation import drawing, seeds


@pytest.fixture
def unmeasured():
    drawing.compiled_loop.cache_clear()
    yield
    drawing.compiled_loop.cache_clear()


@pytest.mark.parametrize("seed", [1, 2**40])
def test_the_compiled_loop_repeats_numpys_numbers(seed):
    """A million normal numbers reach every strip of the ziggurat, and its tail some 250 times."""
    loop = drawing.compiled_loop()
    assert loop is not None
    draws = np.empty((3, 500_000))
    drawer = drawing.Drawer([False, True, False], draws, loop)
    generator = seeds.generator(seed, seeds.TRIALS, 3)
    drawer.start_as(generator)
    for size in (1, 500_000, 7):
        drawer.fill(size)
        expected = np.array([generator.standard_normal(size), generator.random(size), generator.standard_normal(size)])
        assert draws[:, :size].tobytes() == expected.tobytes()


def test_a_numpy_that_draws_in_another_way_is_left_to_draw(monkeypatch, unmeasured):
    monkeypatch.setattr(drawing, "PLACE_SHIFT", 8)
    assert drawing.compiled_loop() is None


def test_a_numpy_that_hides_its_c_functions_is_left_to_draw(monkeypatch, unmeasured):
    monkeypatch.delattr(np.random, "_generator")
    assert drawing.compiled_loop() is None
