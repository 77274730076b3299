"""A long simulation of a valve stops at once, though one of its tasks takes minutes."""

import itertools
import threading
from concurrent.futures import CancelledError

import pytest

import stdcalc
from stdcalc.simulation.execution import Execution, Watcher, executing, run_tasks, watched_by, watcher
from tests.procedures.valve_support import alternating, uniform


class StoppedError(Exception):
    pass


class StopButton(Watcher):
    """Pressed once the solver has paused so often that it must be among the trials."""

    def __init__(self):
        self.polls = itertools.count()
        self.tasks_done = 0

    def progress(self, done, total):
        self.tasks_done = done

    def poll(self):
        if next(self.polls) > 40:
            raise StoppedError


@pytest.mark.parametrize("workers", [1, 2])
def test_a_watcher_stops_the_trials_in_the_middle_of_a_task(workers):
    # The nominal valve is quick, and its trials hold for up to 95 s.
    hold = {"nominal": "50 ms", "scatter": "uniform", "min": "0 %", "max": "190000 %"}
    button = StopButton()
    with watched_by(button), pytest.raises(StoppedError):
        stdcalc.calculate(alternating(supply__hold=hold, supply__voltage=uniform("36 V", "1 V")), workers=workers)
    assert button.tasks_done == 0


def test_ctrl_c_reaches_a_task_that_is_still_running():
    has_started = threading.Event()
    endings = []

    def task(index):
        if index == 0:
            has_started.wait()
            raise KeyboardInterrupt
        has_started.set()
        try:
            for _ in range(10**8):
                watcher.get().poll()
        except CancelledError:
            endings.append("stopped")

    with executing(Execution(workers=2)), pytest.raises(KeyboardInterrupt):
        list(run_tasks(task, 2))
    assert endings == ["stopped"]
