"""Dates as people write them in English, Ukrainian and Russian."""

import datetime
import re
from dataclasses import dataclass

from stdcalc.units.numbers import normalise

_MONTH_STEMS = (
    "jan січ янв", "feb лют фев", "mar бер мар", "apr кві апр", "may тра мая май", "jun чер июн",
    "jul лип июл", "aug сер авг", "sep вер сен", "oct жов окт", "nov лис ноя", "dec гру дек",
)  # fmt: skip
_MONTHS = {stem: month for month, stems in enumerate(_MONTH_STEMS, 1) for stem in stems.split()}

_WORD_FOR_YEAR = re.compile(r" ?(р|г|року|года)\.?$")
_CLOCK = re.compile(r",?[ t](?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?(?: ?(?P<half>[ap])m)?z?$")
_YEAR = r"(?P<year>\d{4}|\d\d)"
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-./](?P<month>\d\d?)[-./](?P<day>\d\d?)")
_YEAR_LAST = re.compile(rf"(?P<first>\d\d?)(?P<sign>[-./])(?P<second>\d\d?)(?P=sign){_YEAR}")
_DAY_THEN_MONTH_NAME = re.compile(rf"(?P<day>\d\d?)(?:st|nd|rd|th)?»?[-/. ]+(?P<month>[^\W\d]+)\.?,?[-/ ]{_YEAR}")
_MONTH_NAME_THEN_DAY = re.compile(rf"(?P<month>[^\W\d]+)\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,?[- ]{_YEAR}")
# A year of two digits lies between 1950 and 2049.
_FIRST_SHORT_YEAR = 1950
_SECONDS_IN_A_DAY = 86_400
_LONGEST_DATE = 60


@dataclass(frozen=True)
class WrittenDate:
    """The text read with the day first and with the month first; None where that gives no date.

    The two are the same where the form leaves no doubt, as in 2026-03-02, 02.03.2026 and 2 March 2026.
    """

    day_first: datetime.datetime | None
    month_first: datetime.datetime | None
    has_short_year: bool
    # Written in digits alone with the year at the end, the form whose order differs between countries.
    has_year_last: bool

    @property
    def readings(self) -> list[datetime.datetime]:
        return [moment for moment in dict.fromkeys((self.day_first, self.month_first)) if moment]


def parse_date(text: str) -> WrittenDate | None:
    """None if the text is no date. A time of day may follow the date."""
    if len(text) > _LONGEST_DATE:
        return None
    plain = normalise(text).casefold()
    clock = _CLOCK.search(plain)
    plain = _WORD_FOR_YEAR.sub("", _CLOCK.sub("", plain))
    if match := _YEAR_LAST.fullmatch(plain):
        day_first = _moment(match["year"], int(match["second"]), match["first"], clock)
        month_first = _moment(match["year"], int(match["first"]), match["second"], clock)
        if match["sign"] == ".":
            month_first = day_first
    elif match := _YEAR_FIRST.fullmatch(plain):
        day_first = month_first = _moment(match["year"], int(match["month"]), match["day"], clock)
    elif match := _DAY_THEN_MONTH_NAME.fullmatch(plain) or _MONTH_NAME_THEN_DAY.fullmatch(plain):
        day_first = month_first = _moment(match["year"], _MONTHS.get(match["month"][:3], 0), match["day"], clock)
    else:
        return None
    has_short_year = len(match["year"]) == 2
    written = WrittenDate(day_first, month_first, has_short_year, has_year_last=match.re is _YEAR_LAST)
    return written if written.readings else None


def _moment(year: str, month: int, day: str, clock: re.Match[str] | None) -> datetime.datetime | None:
    full_year = int(year)
    if len(year) == 2:
        full_year = _FIRST_SHORT_YEAR + (full_year - _FIRST_SHORT_YEAR) % 100
    try:
        return datetime.datetime.combine(datetime.date(full_year, month, int(day)), _time_of_day(clock))
    except ValueError:
        return None


def _time_of_day(clock: re.Match[str] | None) -> datetime.time:
    if clock is None:
        return datetime.time()
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    return datetime.time(hour, int(clock["minute"]), int(clock["second"] or 0))


def day_number(moment: datetime.datetime) -> float:
    """The day as `date.toordinal` counts it, with the time of day as a fraction."""
    seconds = 3600 * moment.hour + 60 * moment.minute + moment.second
    return moment.toordinal() + seconds / _SECONDS_IN_A_DAY
