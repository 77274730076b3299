"""A throwaway plug-in, written with `stdcalc.extension` alone."""

from typing import Annotated

import stdcalc
from stdcalc.engine import registry
from stdcalc.extension import Catalogue, Confidence, Count, Inputs, Number, Probability, Procedure, default, measure

TEXTS = """
[symbols]
load = "F"
stress = "σ"

[rounding]
life = "down"

[names]
load = "Load"
share = "Share"
failures = "Failures"
confidence = "Confidence"
stress = "Stress"
life = "Life"
life_lower = "Lower bound of the life"
double_life = "Twice the life"
reliability = "Reliability"

[texts]
title = "Trial"
question = "Does it hold?"
method = "A trial."
answer = "The result is {result}."
"method.given" = "Given."
"check.many-failures" = "Few units have failed"
"finding.many-failures" = "{count} units have failed."
"advice.many-failures" = "Fit a law."
"notice.cannot-work" = "It cannot work."
"table.loads" = "Loads"
"""


class TrialInputs(Inputs):
    load: Annotated[Number, measure("N", scatters=True)] = default("10 N")
    share: Probability = default("0.9")
    failures: Count = default("1")
    confidence: Confidence = default("0.95")


def install(run, folder, monkeypatch):
    """Registers `run` as the procedure `trial`, and gives a function that computes a case of it."""
    (folder / "en.toml").write_text(TEXTS, "utf-8")
    procedure = Procedure(inputs=TrialInputs, run=run, texts=Catalogue(folder), starter=folder / "starter.yaml")
    monkeypatch.setattr(registry, "find", lambda name: procedure)
    monkeypatch.setattr(registry, "provider", lambda name: None)
    return lambda inputs=None, **head: stdcalc.calculate(
        {"procedure": "trial", "inputs": inputs or {"load": "10 N"}, **head}
    )
