"""The inputs of `life-data`, and its table of failures and suspensions."""

import re
from collections.abc import Iterator
from typing import Annotated

import numpy as np

from stdcalc.extension import (
    LIFE_UNITS,
    STATUS,
    TIME,
    Age,
    Column,
    Confidence,
    GivenTable,
    Inputs,
    Life,
    Probability,
    Problem,
    TableInput,
    TableSource,
    Unit,
    Word,
    default,
    one_of,
)
from stdcalc.models.arrays import Floats
from stdcalc.models.life_laws import LAWS
from stdcalc.models.life_likelihood import Records

_COUNT = Column(
    "count", ("n", "qty", "quantity", "number", "units", "кількість", "к-сть", "количество", "кол-во"), required=False
)
_FAILED = "failed|failure|fail|f|1|true|відмова|відмовив|відмовила|відмовило|отказ|отказал|отказала|отказало"
_RUNNING = (
    "running|suspended|suspension|censored|survived|s|0|false|працює|працездатний|справний|в роботі|без відмови|"
    "призупинено|цензуровано|работает|работоспособен|исправен|в работе|без отказа|приостановлен|"
    "приостановлено|цензурировано"
)
_FLAGS = ("1", "0", "true", "false")
_STATUSES = dict.fromkeys(_FAILED.split("|"), True) | dict.fromkeys(_RUNNING.split("|"), False)


class LifeData(Inputs):
    records: TableInput
    law: Annotated[Word, one_of("auto", *LAWS)] = default("auto")
    confidence: Confidence = default("0.95")
    gamma: Probability = default("0.9")
    age: Age | None = None
    further_service: Life | None = None
    fleet: TableInput | None = None

    def check(self) -> Iterator[Problem]:
        yield from self.same_kind("age", "further_service")


def read_records(source: TableSource, like: Unit | None) -> tuple[GivenTable, Records, Unit, int]:
    """The records in the table's own unit, and the number of running units, those at time 0 included."""
    table = source.read(TIME, STATUS, _COUNT)
    time = table.numbers("time", [like] if like else LIFE_UNITS)
    times, failed = time.magnitudes, np.ones(table.rows, bool)
    counts: Floats = np.ones(table.rows)
    if "status" in table.headers:
        # Under such a header 1 means the opposite of a failure.
        inverted = re.search("cens|susp|surviv|running|ценз", table.headers["status"].name, re.I)
        meanings = {word: meaning for word, meaning in _STATUSES.items() if not (inverted and word in _FLAGS)}
        failed = np.array(table.words("status", meanings, "failed or running" + " (also F/S, 1/0)" * (not inverted)))
    else:
        # A status under another header would otherwise turn every suspension into a failure.
        table.refuse_unused_like([*_STATUSES, "failures", "suspensions", "відмови", "отказы"], "status")
    if "count" in table.headers:
        counts = table.numbers("count", [""]).magnitudes
        table.fault("count", (counts < 0) | (counts % 1 > 0) | (counts > 1e9), "needed is a whole number of units")
        if table.headers["count"].name.casefold() in ("n", "number") and 2 < table.rows == len(np.unique(counts)):
            table.fault("count", None, "these may be numbers of units or of rows; name the column 'count' or 'id'")
    table.fault(
        "time", (times < 0) | (failed & (times == 0)), "a time cannot be negative, and a failure's must be above 0"
    )
    table.finish()

    failing, running = failed & (counts > 0), ~failed & (counts > 0) & (times > 0)
    if not failing.any():
        raise table.given.refusal("no unit has failed, so no law can be fitted; use the procedure residual-life")
    if np.ptp(times[failing]) == 0:
        raise table.given.refusal(
            "a fit needs failures at two or more different times, and there is only one; "
            "add failures, or use residual-life with a known scale and cv"
        )
    records = Records(times[failing], counts[failing], times[running], counts[running])
    return table.given, records, time.unit, int(counts[~failed].sum())
