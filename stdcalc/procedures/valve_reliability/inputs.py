"""The inputs of `valve-reliability`."""

from collections.abc import Iterator

from stdcalc.extension import Catalogue, Confidence, IncludedCase, Inputs, NameKey, Problem, default

TEXTS = Catalogue.beside(__file__)


class ValveReliability(Inputs):
    criteria: dict[NameKey, IncludedCase]
    confidence: Confidence = default("0.95")

    def check(self) -> Iterator[Problem]:
        if not self.criteria:
            yield self.problem("criteria", TEXTS.error("no-criteria"))
        for case in self.criteria.values():
            head = case.head
            if head.procedure == "valve-reliability":
                yield Problem(head.place, TEXTS.error("whole-valve-as-criterion"))
            # A file may have these for its own use. Written in place, they could only be meant for this report.
            if head.expect and not case.path:
                yield Problem(head.place, TEXTS.error("expect-in-criterion"))
            if head.study and not case.path:
                yield Problem(head.study.place, TEXTS.error("study-in-criterion"))
