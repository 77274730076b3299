"""Units and quantities as people type them, in English, Ukrainian and Russian."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from stdcalc.errors import UnplacedError, closest, quoted
from stdcalc.units.names import BY_SPELLING, GAUGE_PRESSURES, MULTIPLIERS, PHRASES
from stdcalc.units.numbers import normalise, split_number
from stdcalc.units.unit import ONE, Unit

STANDARD_ATMOSPHERE = 101325.0

LATIN_TO_CYRILLIC = str.maketrans("aceiopxykmABCEHIKMOPTX", "асеіорхукмАВСЕНІКМОРТХ")
_CYRILLIC_TO_LATIN = str.maketrans("асеіорхукмАВСЕНІКМОРТХ", "aceiopxykmABCEHIKMOPTX")
_CYRILLIC = re.compile("[а-яіїєґ]", re.I)
_TOKEN = re.compile(
    r" ?(?:(?P<name>°?[^\W\d_]+|[%°])\.?(?P<digit>-?[1-9])?|\^ ?(?P<power>\(-?[0-9.]+\)|-?[0-9]+(?:\.[0-9]+)?)|"
    r"(?P<sign>[*/()1]))"
)
_POWER_OF_TEN = re.compile(r"[*xх]? ?10\^(-?[0-9]{1,2}) ?\*?")
# Either would otherwise be read as nanometres.
_NORMAL_VOLUME = re.compile(r"(?<!\w)[nн][mм]\^?3", re.I)
_NEWTON_METRE = re.compile(r"(?<!\w)([kк]?[NН])([mм])(?![\w^])")
_LARGEST_POWER = 12

_SPACED = {spelling: symbol for spelling, symbol in BY_SPELLING.items() if " " in spelling}
_BY_FOLDED: dict[str, set[str]] = {}
for _spelling, _symbol in BY_SPELLING.items():
    _BY_FOLDED.setdefault(_spelling.casefold(), set()).add(_symbol)
# Nobody measures in millipascals, so these are megapascals whose capitals were lost.
_BY_FOLDED["mpa"] = _BY_FOLDED["мпа"] = {"MPa"}
# Without their case these are other units, or a thousand million times larger or smaller.
_CASE_MATTERS = {"Mm", "Мм", "Ms", "Мс", "MT", "MH", "mcycle", "mcycles", "NM", "НМ", "C", "С", "c"}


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
    number, rest = split_number(text, decimal_comma=decimal_comma or language == "uk")
    if re.match(r"[-+.,:_]|[0-9](?!/)|/ ?[0-9]", rest) and not _POWER_OF_TEN.match(rest):
        raise UnplacedError(f"found {quoted(text)}; write one number, then its unit")
    written = parse_written_unit(rest, language)
    amount = Amount(number.scaleb(written.power_of_ten), written)
    if not math.isfinite(amount.si):
        raise UnplacedError(f"found {quoted(text)}, which is too large to compute with")
    return amount


@lru_cache(maxsize=1024)
def parse_written_unit(text: str, language: str = "en") -> WrittenUnit:
    plain = normalise(text).replace("**", "^")
    if gauge := GAUGE_PRESSURES.get(plain.casefold().replace(" ", "")):
        return WrittenUnit(parse_unit(gauge), gauge=True)
    power = 0
    if match := _POWER_OF_TEN.match(plain):
        power, plain = int(match[1]), plain[match.end() :].strip()
    elif (match := re.match(r"([^\W\d_]+)\.? ?", plain)) and match[1].casefold() in MULTIPLIERS:
        power, plain = MULTIPLIERS[match[1].casefold()], plain[match.end() :]
    if _NORMAL_VOLUME.search(plain):
        raise UnplacedError(f"{quoted(text)} is a volume at normal conditions; give a mass, or the volume in m^3")
    plain = _NEWTON_METRE.sub(r"\1*\2", PHRASES.get(plain, plain))
    for spaced, symbol in _SPACED.items():
        plain = plain.replace(spaced, symbol)
    plain = "1" * plain.startswith("/") + plain
    unit = _UnitGrammar(plain, language).read() if plain else ONE
    if unit.terms in ((("mPa", 1),), (("µPa", 1),)):
        raise UnplacedError(f"{quoted(text)} is a tiny fraction of a pascal; write MPa for megapascals, or use Pa")
    return WrittenUnit(unit, power)


def parse_unit(text: str, language: str = "en") -> Unit:
    written = parse_written_unit(text, language)
    if written.gauge or written.power_of_ten:
        raise UnplacedError(f"found {quoted(text)}; a plain unit is needed here, such as {written.unit}")
    return written.unit


class _UnitGrammar:
    """product := power (('*' | '/' | ' ') power)*, where a power is a name or a bracket with one exponent."""

    def __init__(self, text: str, language: str) -> None:
        self.text, self.language, self.position = text, language, 0

    def read(self) -> Unit:
        if len(self.text) > 60:
            raise self._unreadable()
        unit = self._product()
        if self.position < len(self.text) or sum(abs(power) for _, power in unit.terms) > 2 * _LARGEST_POWER:
            raise self._unreadable()
        if len(unit.terms) == 1 and unit.terms[0][1] == 1:
            return unit
        # Inside a compound unit a degree is a difference of temperature.
        return Unit(tuple(("K" if symbol == "degC" else symbol, power) for symbol, power in unit.terms))

    def _unreadable(self) -> UnplacedError:
        return UnplacedError(f"cannot read the unit {quoted(self.text)}; write it like MPa, cm^3/s or J/(kg*K)")

    def _peek(self) -> re.Match[str] | None:
        return _TOKEN.match(self.text, self.position)

    def _product(self) -> Unit:
        unit, divided = self._power(), False
        while (token := self._peek()) and token["sign"] != ")":
            if token["sign"] in ("*", "/"):
                self.position = token.end()
            if token["sign"] == "/":
                unit, divided = unit / self._power(), True
            elif divided:
                raise UnplacedError(f"the unit {quoted(self.text)} can be read in two ways; bracket it, as in J/(kg*K)")
            else:
                unit *= self._power()
        return unit

    def _power(self) -> Unit:
        token = self._peek()
        if not token or not (token["name"] or token["sign"] in ("(", "1")):
            raise self._unreadable()
        self.position = token.end()
        if token["name"]:
            unit = Unit(((self._symbol(token["name"]), 1),))
            if token["digit"]:
                return unit ** int(token["digit"])
        elif token["sign"] == "1":
            if self.text[self.position :].lstrip()[:1] not in ("", "/"):
                raise self._unreadable()
            return ONE
        else:
            unit, closing = self._product(), self._peek()
            if not closing:
                raise self._unreadable()
            self.position = closing.end()
        if (raised := self._peek()) and raised["power"]:
            self.position = raised.end()
            try:
                exponent = float(raised["power"].strip("()"))
            except ValueError:
                raise self._unreadable() from None
            if not 0 < abs(exponent) <= _LARGEST_POWER:
                raise self._unreadable()
            return unit**exponent
        return unit

    def _symbol(self, name: str) -> str:
        compound = name != self.text.rstrip(".")
        spellings = [name]
        if _CYRILLIC.search(self.text):
            spellings += [name.translate(LATIN_TO_CYRILLIC), name.translate(_CYRILLIC_TO_LATIN)]
        if compound and name in ("c", "C", "С") and "/" + name in self.text:
            return "s"
        if self.language != "uk" and "год" in (spelling.casefold() for spelling in spellings):
            raise UnplacedError(
                "'год' is an hour in Ukrainian and a year in Russian; write h or year, or set 'language: uk' for hours"
            )
        for spelling in spellings:
            if spelling in BY_SPELLING:
                return BY_SPELLING[spelling]
        if compound and name == "H":
            raise UnplacedError("'H' may mean N, h or henry; write one of these")
        for spelling in spellings if name not in _CASE_MATTERS else ():
            symbols = _BY_FOLDED.get(spelling.casefold(), set())
            if len(symbols) > 1 or (symbols == {"MPa"} and re.search("[* ][sSсС]$", self.text)):
                readings = " or ".join(sorted(symbols if len(symbols) > 1 else {"MPa", "mPa"}))
                raise UnplacedError(f"the unit {quoted(name)} may mean {readings}; write it in its proper letter case")
            if symbols:
                return next(iter(symbols))
        likely = _likely_unit(name)
        cure = f"did you mean '{likely}'?" if likely else "the manual lists the known units"
        raise UnplacedError(f"unknown unit {quoted(name)}; {cure}")


def _likely_unit(name: str) -> str | None:
    if name in ("C", "С", "c"):
        return "°C' or 's"
    likely = closest(name, BY_SPELLING) or ""
    # Among short names, any is close to some other.
    return likely if len(name) >= 4 and len(likely) >= 3 and likely[0].casefold() == name[0].casefold() else None
