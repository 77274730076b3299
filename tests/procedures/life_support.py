"""What the tests of the two life procedures share."""

import pytest

from tests.support import ROOT, calculate, refusal


def trial(name):
    path = ROOT.parent / "shared" / "trials" / f"{name}.yaml"
    if not path.exists():
        pytest.skip(f"the trial cases are not shipped, and {name} is not in ../shared/trials")
    return path


def life_data(records, *, require=None, accept=None, **inputs):
    head = {key: value for key, value in {"require": require, "accept": accept}.items() if value}
    return calculate("life-data", {"records": records, **inputs}, **head)


def refused(records, **inputs):
    return refusal({"procedure": "life-data", "inputs": {"records": records, **inputs}})


def notice(trace, code):
    return next(each.texts.en for each in trace.notices if each.code == code)


def table(heading, *rows):
    """CSV text. A row is a tuple of cells."""
    return "\n".join([heading, *(",".join(map(str, row)) for row in rows)]) + "\n"
