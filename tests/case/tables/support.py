"""Reading a table as a procedure does, without the calculation that follows."""

import math
from dataclasses import replace
from pathlib import Path

import pytest

from stdcalc.case import nodes
from stdcalc.case.folder import Folder
from stdcalc.case.mappings import as_yaml
from stdcalc.case.model import Inputs, Reading, require_valid
from stdcalc.errors import CaseError, StdcalcError
from stdcalc.extension import LIFE_UNITS, STATUS, TIME, UNIT, Column, TableInput

FLOW = Column("flow", ("витрата",), measured=True)
LEAK = Column("leak", ("витік",), measured=True)


class _WithTable(Inputs):
    table: TableInput


def source(table, language="en", **options):
    """`table` is a text or a path."""
    node, _ = nodes.parse(as_yaml({"table": {"file": table, **options}}).decode(), "case.yaml")
    reading = Reading(Folder(Path()), lambda _: _WithTable, language=language)
    try:
        return require_valid(_WithTable, node, reading).table
    except CaseError:
        raise CaseError(*reading.problems) from None


def inspections(table, wanted=(FLOW,), **options):
    """The table, and its records as {(unit, time): value}, with a tuple of values if several are wanted."""
    unit = UNIT if wanted[0].key == "value" else replace(UNIT, required=False)
    read = source(table, **options).read(*wanted, TIME, unit)
    times = read.numbers("time", LIFE_UNITS, fill_down=True).magnitudes
    columns = [read.numbers(column.key, missing=True).magnitudes for column in wanted]
    units = read.labels("unit") if "unit" in read.headers else None
    read.finish()
    records = {}
    for row in range(read.rows):
        values = tuple(None if math.isnan(column[row]) else round(float(column[row]), 9) for column in columns)
        name = units.names[units.codes[row]] if units else row
        records[name, float(times[row])] = values if len(values) > 1 else values[0]
    assert len(records) == read.rows
    return read, records


def lives(table, **options):
    """The table, and its records as a list of times, or of times with their statuses."""
    read = source(table, **options).read(TIME, STATUS, replace(UNIT, required=False), Column("count", required=False))
    times = read.numbers("time", LIFE_UNITS).magnitudes.tolist()
    statuses = read.words("status", {"F": "F", "S": "S"}, "F or S") if "status" in read.headers else None
    read.finish()
    return read, list(zip(times, statuses, strict=True)) if statuses else times


def left_out(table):
    return {rows.reason: list(rows.first_rows) or rows.count for rows in table.given.reading.left_out}


def refused(read, table, *arguments, **options):
    """The refusal in English. It must have a Ukrainian form too."""
    with pytest.raises(StdcalcError) as caught:
        read(table, *arguments, **options)
    assert caught.value.say("uk") != caught.value.say("en")
    return caught.value.say("en")
