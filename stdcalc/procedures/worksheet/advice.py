"""What an error in a formula may have to do with the tables that the formula names."""

import re

from stdcalc.extension import ONE, Text, UnplacedError, quoted
from stdcalc.procedures.worksheet.desk import Desk, is_numeric
from stdcalc.procedures.worksheet.texts import TEXTS
from stdcalc.procedures.worksheet.values import OwnList

_COLUMN = re.compile(r"([^\W\d]\w*)\.(\w*)")


def with_advice_on_tables(desk: Desk, formula: str, error: UnplacedError) -> Text:
    """The error, and under it how a misnamed column is called, or how a bare one gets its unit."""
    advice = []
    for table, column in dict.fromkeys(_COLUMN.findall(formula)):
        name = f"{table}.{column}"
        columns = [known for known in desk.known if known.startswith(f"{table}.")]
        if columns and name not in columns:
            return Text.joined(
                "\n", [error, TEXTS.error("columns-of-table", table=quoted(table), columns=", ".join(columns))]
            )
        given = desk.given.get(desk.known[name].name) if columns else None
        if isinstance(given, OwnList) and given.unit == ONE and is_numeric(desk.known[name]):
            advice.append(TEXTS.error("bare-column", column=quoted(name), heading=given.title))
    return Text.joined("\n", [error, *advice[-1:]])
