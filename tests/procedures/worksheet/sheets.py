"""Small worksheets for the tests."""

import stdcalc
from stdcalc.assurance.audit import audit
from stdcalc.trace.loading import load

STEEL = {"table": "grade,T [°C],allowed [MPa]\nA,20,147\nB,150,139\nC,200,136\n"}


def case(inputs, *steps, **rest):
    """A step that is a string is the formula of `y`."""
    written = [{"name": "y", "formula": step} if isinstance(step, str) else step for step in steps]
    return {"procedure": "worksheet", "inputs": inputs, "steps": written, **rest}


def worked(inputs, *steps, **rest):
    """The trace, once its audit holds and it has come back whole from JSON."""
    trace = stdcalc.calculate(case(inputs, *steps, **rest))
    assert audit(trace).holds
    assert load(trace.to_json().encode(), lambda _file: None).trace.digest == trace.digest
    return trace


def y(formula, unit=None):
    return {"name": "y", "formula": formula, "unit": unit}


def normal(nominal, sd):
    return {"nominal": nominal, "scatter": "normal", "sd": sd}
