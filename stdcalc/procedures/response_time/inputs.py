"""The inputs of `response-time`: blocks that make one valve."""

from collections.abc import Iterator

from stdcalc.extension import Confidence, Problem, default
from stdcalc.procedures.response_time.blocks import Blocks
from stdcalc.procedures.response_time.connections import check_connections
from stdcalc.procedures.response_time.texts import TEXTS


class ResponseTime(Blocks):
    confidence: Confidence = default("0.95")

    def check(self) -> Iterator[Problem]:
        if self.chambers:
            yield from self.needs("gas", reason=TEXTS.error("for-chambers"))
        if len(self.bodies) > 1:
            yield from self.needs("watch", reason=TEXTS.error("for-watch"))
        yield from check_connections(self)
