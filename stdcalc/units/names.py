"""Every unit that a case may name, and how people spell it. The catalogues hold the names that a report prints."""

from functools import cache

from stdcalc.messages import LANGUAGES, Catalogue

_TEXTS = Catalogue.beside(__file__)

# Each is known to pint, and has its printed name under [units] in the catalogues.
SYMBOLS = tuple(_TEXTS.keys_of("units"))

# Letters that look alike in the two alphabets, and that people mix within one word.
_LATIN_TWINS = "aceiopxykmABCEHIKMOPTX"
_CYRILLIC_TWINS = "асеіорхукмАВСЕНІКМОРТХ"
LATIN_TO_CYRILLIC = str.maketrans(_LATIN_TWINS, _CYRILLIC_TWINS)
CYRILLIC_TO_LATIN = str.maketrans(_CYRILLIC_TWINS, _LATIN_TWINS)

_PREFIX_WORDS = {
    "": "",
    "n": "nano",
    "µ": "micro",
    "m": "milli",
    "c": "centi",
    "d": "deci",
    "h": "hecto",
    "k": "kilo",
    "M": "mega",
    "G": "giga",
}

# English words that take a prefix and a plural, as in "millimetres".
_PREFIXED_WORDS = {
    "m": "meter metre",
    "g": "gram",
    "s": "second sec",
    "l": "liter litre",
    "N": "newton",
    "Pa": "pascal",
    "bar": "bar",
    "J": "joule",
    "W": "watt",
    "V": "volt",
    "A": "ampere amp",
    "ohm": "ohm",
    "Wb": "weber",
    "T": "tesla",
    "Hz": "hertz",
    "mol": "mole",
    "cycle": "cycle",
}

# Spellings beside the symbol and its printed names.
_OTHER_SPELLINGS = {
    "µm": "micron microns",
    "s": "сек секунд",
    "l": "L",
    "ml": "mL",
    "K": "kelvin kelvins",
    "degC": "°С celsius",
    "degF": "fahrenheit",
    "delta_degC": "Δ°С",
    "cycle": """cyc цикла циклы циклов циклах ц operation operations ops actuation actuations
                спрацювання спрацювань спрацьовування спрацьовувань срабатывание срабатывания срабатываний""",
    "rev": "revs revolution revolutions оберт оберти обертів оборот оборота обороты оборотов",
    "min": "mins minute minutes хвилин хвилина хвилини мин минут минута минуты",
    "h": "hr hrs hour hours година години годин ч час часа часы часов",
    "day": "d день дні днів дня дней сут сутки суток",
    "week": "неделя недели недель",
    "month": "міс місяць місяці місяців мес месяц месяца месяцев",
    "year": "yr yrs р года лет",
    "in": "inch inches дюйма дюйми дюймів дюймов",
    "ft": "foot feet",
    "mi": "mile miles",
    "t": "tonne tonnes",
    "at": "ата",
    "torr": "Torr",
    "psi": "psia psid",
    "bar": "bara",
    "rad": "radian radians",
    "deg": "degree degrees град",
    "%": "percent",
    "kip": "kips",
    "hp": "bhp horsepower",
    "eV": "эВ",
    "gal": "gallon gallons",
    "Nl": "NL",
    "slm": "slpm",
}

# Spellings of a whole unit, read only where they stand alone.
PHRASES = {
    "H/m": "henry/m",
    "VDC": "V",
    "VAC": "V",
    "cc": "cm^3",
    "deg C": "degC",
    "° C": "degC",
    "° С": "degC",
    "IRHD": "",
    "шт": "",
    "шт.": "",
    "pcs": "",
    "-": "",
}

MULTIPLIERS = {"тис": 3, "тисяч": 3, "тыс": 3, "тысяч": 3, "thousand": 3, "млн": 6, "million": 6}


def printed_forms(symbol: str, language: str) -> list[str]:
    """The unit's name after one, a few, many and a fraction. The last form stands for those that are not given."""
    return _TEXTS.template(language, "units", symbol).split("|")


@cache
def symbols_by_spelling() -> dict[str, str]:
    symbols = {}
    for symbol in SYMBOLS:
        printed = [form for language in LANGUAGES for form in printed_forms(symbol, language)]
        for spelling in (symbol, *printed, *_OTHER_SPELLINGS.get(symbol, "").split()):
            symbols[spelling] = symbol
        if symbol.startswith("µ"):
            symbols[symbol.replace("µ", "u")] = symbol
    # The henry prints as H, which in a case is more often a newton or an hour.
    del symbols["H"]
    return symbols | _prefixed_words()


def _prefixed_words() -> dict[str, str]:
    symbols = {}
    for base, words in _PREFIXED_WORDS.items():
        for prefix, prefix_word in _PREFIX_WORDS.items():
            if prefix + base not in SYMBOLS:
                continue
            for word in words.split():
                symbols[prefix_word + word] = prefix + base
                symbols[prefix_word + word + "s"] = prefix + base
    return symbols
