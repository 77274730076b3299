"""A unit's text as a product of known symbols."""

import re
from dataclasses import dataclass
from functools import cache

from stdcalc.errors import UnplacedError, closest, quoted
from stdcalc.messages import Catalogue
from stdcalc.units.names import CYRILLIC_TO_LATIN, LATIN_TO_CYRILLIC, symbols_by_spelling
from stdcalc.units.unit import ONE, Unit

_TEXTS = Catalogue.beside(__file__)

_CYRILLIC = re.compile("[а-яіїєґ]", re.IGNORECASE)

_TOKEN = re.compile(
    r"""\ ?(?: (?P<name> delta_deg[CF] | [NS]m3 | (?:mm|m|in)H2O | °?[^\W\d_]+ | [%°] ) \.? (?P<digit>-?[1-9])?
             | \^\ ?(?P<power> \(-?[0-9.]+\) | -?[0-9]+(?:\.[0-9]+)? )
             | (?P<sign> [*/()1] ) )""",
    re.VERBOSE,
)
_LONGEST = 60
_LARGEST_POWER = 12

# Without their case these are other units, or a thousand million times larger or smaller.
_CASE_MATTERS = {
    *("Mm", "Мм", "Ms", "Мс", "MT", "MH", "mcycle", "mcycles", "NM", "НМ", "C", "С", "c"),
    *("ps", "Mmol", "Ммоль", "nl", "nL", "gcal", "гкал", "Gal"),
}
_LETTERS_C = ("C", "С", "c")


def read_unit(text: str, language: str) -> Unit:
    return _Grammar(text, language).whole()


class _Grammar:
    """product := power (('*' | '/' | ' ') power)*, where a power is a name or a bracket with one exponent."""

    def __init__(self, text: str, language: str) -> None:
        self.text = text
        self.language = language
        self.position = 0

    def whole(self) -> Unit:
        if len(self.text) > _LONGEST:
            raise self._unreadable()
        unit = self._product()
        total_power = sum(abs(power) for _, power in unit.terms)
        if self.position < len(self.text) or total_power > 2 * _LARGEST_POWER:
            raise self._unreadable()
        if unit.sole_symbol:
            return unit
        # Inside a compound unit a degree is a difference of temperature.
        return Unit(tuple(("K" if symbol == "degC" else symbol, power) for symbol, power in unit.terms))

    def _unreadable(self) -> UnplacedError:
        return UnplacedError(_TEXTS.error("unreadable-unit", found=quoted(self.text)))

    def _peek(self) -> re.Match[str] | None:
        return _TOKEN.match(self.text, self.position)

    def _take(self) -> re.Match[str]:
        token = self._peek()
        if not token:
            raise self._unreadable()
        self.position = token.end()
        return token

    def _product(self) -> Unit:
        unit = self._power()
        has_divided = False
        while (token := self._peek()) and token["sign"] != ")":
            if token["sign"] in ("*", "/"):
                self._take()
            if token["sign"] == "/":
                unit /= self._power()
                has_divided = True
            elif has_divided:
                raise UnplacedError(_TEXTS.error("unbracketed-unit", found=quoted(self.text)))
            else:
                unit *= self._power()
        return unit

    def _power(self) -> Unit:
        token = self._take()
        if token["name"]:
            unit = Unit(((self._symbol(token["name"]), 1),))
            return unit ** int(token["digit"]) if token["digit"] else self._raised(unit)
        if token["sign"] == "(":
            unit = self._product()
            self._take()
            return self._raised(unit)
        following = self.text[self.position :].lstrip()[:1]
        if token["sign"] == "1" and following in ("", "/"):
            return ONE
        raise self._unreadable()

    def _raised(self, unit: Unit) -> Unit:
        """The unit to the power that follows it, if one does."""
        token = self._peek()
        if not token or not token["power"]:
            return unit
        try:
            exponent = float(self._take()["power"].strip("()"))
        except ValueError:
            raise self._unreadable() from None
        if not 0 < abs(exponent) <= _LARGEST_POWER:
            raise self._unreadable()
        return unit**exponent

    def _symbol(self, name: str) -> str:
        is_compound = name != self.text.rstrip(".")
        spellings = [name]
        if _CYRILLIC.search(self.text):
            spellings += [name.translate(LATIN_TO_CYRILLIC), name.translate(CYRILLIC_TO_LATIN)]
        if is_compound and name in _LETTERS_C and "/" + name in self.text:
            return "s"
        if self.language != "uk" and "год" in (spelling.casefold() for spelling in spellings):
            raise UnplacedError(_TEXTS.error("hour-or-year"))
        for spelling in spellings:
            if spelling in symbols_by_spelling():
                return symbols_by_spelling()[spelling]
        if is_compound and name == "H":
            raise UnplacedError(_TEXTS.error("letter-h"))
        if name not in _CASE_MATTERS:
            for spelling in spellings:
                if symbol := self._symbol_in_any_case(spelling, name):
                    return symbol
        raise UnplacedError(_UnknownUnit(name))

    def _symbol_in_any_case(self, spelling: str, name: str) -> str | None:
        symbols = _symbols_by_small_letters().get(spelling.casefold(), set())
        is_viscosity = re.search("[* ][sSсС]$", self.text)
        if symbols == {"MPa", "mPa"} and not is_viscosity:
            # Nobody measures a pressure in millipascals.
            return "MPa"
        if len(symbols) > 1:
            first, second, *_ = sorted(symbols)
            raise UnplacedError(_TEXTS.error("letter-case", found=quoted(name), first=first, second=second))
        return next(iter(symbols), None)


@cache
def _symbols_by_small_letters() -> dict[str, set[str]]:
    symbols: dict[str, set[str]] = {}
    for spelling, symbol in symbols_by_spelling().items():
        symbols.setdefault(spelling.casefold(), set()).add(symbol)
    return symbols


@dataclass(frozen=True)
class _UnknownUnit:
    """The search for the likely unit is slow, and waits until it is said: a table tries each heading as a unit."""

    name: str

    def say(self, language: str) -> str:
        found = quoted(self.name)
        if self.name in _LETTERS_C:
            return _TEXTS.error("letter-c", found=found).say(language)
        likely = closest(self.name, symbols_by_spelling()) or ""
        # Among short names, any is close to some other.
        if len(self.name) >= 4 and len(likely) >= 3 and likely[0].casefold() == self.name[0].casefold():
            return _TEXTS.error("misspelt-unit", found=found, likely=likely).say(language)
        return _TEXTS.error("unknown-unit", found=found).say(language)
