"""Units and quantities as people type them, in English, Ukrainian and Russian."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from stdcalc.corrections import in_force
from stdcalc.errors import UnplacedError, quoted
from stdcalc.messages import Catalogue
from stdcalc.messages.languages import conventions
from stdcalc.units import abbreviations
from stdcalc.units.grammar import read_unit
from stdcalc.units.names import MULTIPLIERS, PHRASES
from stdcalc.units.numbers import normalise, split_number
from stdcalc.units.unit import ONE, Unit

STANDARD_ATMOSPHERE = 101325.0

_TEXTS = Catalogue.beside(__file__)
_POWER_OF_TEN = re.compile(r"[*xх]? ?10\^(-?[0-9]{1,2}) ?\*?")
_FIRST_WORD = re.compile(r"([^\W\d_]+)\.? ?")
# What follows the first number of a range, a fraction or a time of day.
_FURTHER_NUMBER = re.compile(r"[-+.,:_]|[0-9](?!/)|/ ?[0-9]")
_CUBIC_NANOMETRES = re.compile(r"(?<!\w)[nн][mм]\^?3(?! ?/)")
_MEGALITRES = re.compile(r"(?<![^\W\d])M[Ll](?![^\W\d])")
# Nm with a power, which may be the metre's or that of both; and Нм with a Latin H. Nm³ and a lone Nm-2 are plain.
_UNCLEAR_NEWTON_METRE = re.compile(
    r"(?<![^\W\d])(?!^k?Nm-[12]$)(?:[kк]?[NН][mм](?!\^?3(?!\.?\d))(?:\^|-?\d)|Hм(?![^\W\d]))"
)
# The units that a metre is often divided by, and that also take the prefix milli.
_METRE_OR_MILLI = re.compile(r"(?<![^\W\d])(?:[mм](?:[sSсcNНh]|sec|сек)|MS) ?\^? ?\(?-\d")
_DEGREES_OF_A_SCALE = re.compile(
    r"(?:deg(?:rees?)?|град|[°º˚])[.\s]+(?:[kк]\b|kelvin|celsius|fahrenheit|deg[cf]|[°º˚][cсf]|[℃℉])", re.IGNORECASE
)


@dataclass(frozen=True)
class WrittenUnit:
    """A unit with what its spelling adds: a power of ten (`тис.`), or the atmosphere of a gauge pressure."""

    unit: Unit = ONE
    power_of_ten: int = 0
    gauge: bool = False

    @property
    def shift(self) -> float:
        return STANDARD_ATMOSPHERE / self.unit.factor if self.gauge else 0.0


@dataclass(frozen=True)
class Amount:
    """A quantity as written; `number` keeps its digits."""

    number: Decimal
    written: WrittenUnit

    @property
    def unit(self) -> Unit:
        return self.written.unit

    @property
    def magnitude(self) -> float:
        return float(self.number) + self.written.shift

    @property
    def si(self) -> float:
        return self.unit.to_si(self.magnitude)

    @property
    def si_difference(self) -> float:
        """As a deviation or tolerance, to which no zero of a scale applies."""
        return float(self.number) * self.unit.factor

    @property
    def si_last_digit(self) -> float:
        return float(Decimal(1).scaleb(int(self.number.as_tuple().exponent))) * self.unit.factor


def parse_amount(text: str, language: str = "en", *, decimal_comma: bool = False) -> Amount:
    has_decimal_comma = decimal_comma or conventions(language).decimal_sign == ","
    number, rest = split_number(text, decimal_comma=has_decimal_comma)
    if _FURTHER_NUMBER.match(rest) and not _POWER_OF_TEN.match(rest):
        raise UnplacedError(_TEXTS.error("one-number", found=quoted(text)))
    written = parse_written_unit(rest, language)
    amount = Amount(number.scaleb(written.power_of_ten), written)
    if not math.isfinite(amount.si):
        raise UnplacedError(_TEXTS.error("amount-too-large", found=quoted(text)))
    return amount


def parse_unit(text: str, language: str = "en") -> Unit:
    written = parse_written_unit(text, language)
    if written.gauge or written.power_of_ten:
        raise UnplacedError(_TEXTS.error("plain-unit-needed", found=quoted(text), unit=str(written.unit)))
    return written.unit


def parse_written_unit(text: str, language: str = "en") -> WrittenUnit:
    written = _written_unit(text, language, in_force(abbreviations.CORRECTION))
    if _MEGALITRES.search(text) and in_force("megalitres"):
        raise UnplacedError(_TEXTS.error("megalitres", found=quoted(text)))
    if _DEGREES_OF_A_SCALE.search(text) and in_force("degrees-as-angle"):
        raise UnplacedError(_TEXTS.error("degrees-of-a-scale", found=quoted(text)))
    _refuse_unclear_power(text)
    return written


def _refuse_unclear_power(text: str) -> None:
    """Two symbols that are run together under a power, as in Nm² and ms⁻¹, also spell another unit."""
    plain = normalise(text).replace("**", "^")
    if _UNCLEAR_NEWTON_METRE.search(plain) and in_force("joined-units"):
        raise UnplacedError(_TEXTS.error("unclear-newton-metre", found=quoted(text)))
    if _METRE_OR_MILLI.search(plain) and in_force("joined-units"):
        raise UnplacedError(_TEXTS.error("metre-or-milli", found=quoted(text)))


@lru_cache(maxsize=1024)
def _written_unit(text: str, language: str, _is_corrected: bool) -> WrittenUnit:
    """The last argument keeps a reading that was made with the correction switched off apart from the others."""
    plain = normalise(text).replace("**", "^")
    if pressure := abbreviations.marked_pressure(plain):
        return WrittenUnit(read_unit(pressure.unit, language), gauge=pressure.is_gauge)
    power_of_ten, plain = _split_multiplier(plain)
    plain = abbreviations.spelt_out(PHRASES.get(plain, plain))
    if _CUBIC_NANOMETRES.search(plain):
        raise UnplacedError(_TEXTS.error("cubic-nanometres", found=quoted(text)))
    if abbreviations.is_unknown_abbreviation(plain):
        raise UnplacedError(_TEXTS.error("abbreviation", found=quoted(text)))
    if plain.startswith("/"):
        plain = "1" + plain
    unit = read_unit(plain, language) if plain else ONE
    if unit.sole_symbol in ("mPa", "µPa"):
        raise UnplacedError(_TEXTS.error("fraction-of-pascal", found=quoted(text)))
    return WrittenUnit(unit, power_of_ten)


def _split_multiplier(text: str) -> tuple[int, str]:
    """The power of ten that a leading `10^3` or `тис.` stands for, and the rest of the text."""
    if match := _POWER_OF_TEN.match(text):
        return int(match[1]), text[match.end() :].strip()
    match = _FIRST_WORD.match(text)
    if match and match[1].casefold() in MULTIPLIERS:
        return MULTIPLIERS[match[1].casefold()], text[match.end() :]
    return 0, text
