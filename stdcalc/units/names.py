"""Every unit that a case may name: how people spell it, and how a report prints it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class UnitName:
    """`symbol` is known to pint. A printed name holds its plural forms, separated by `|`."""

    symbol: str
    english: str
    ukrainian: str
    spellings: tuple[str, ...]


def _unit(symbol: str, ukrainian: str, also: str = "", english: str = "") -> UnitName:
    return UnitName(symbol, english or symbol, ukrainian, (symbol, *ukrainian.split("|"), *also.split()))


_PREFIXES = {
    "": ("", ""),
    "n": ("н", "nano"),
    "µ": ("мк", "micro"),
    "m": ("м", "milli"),
    "c": ("с", "centi"),
    "d": ("д", "deci"),
    "h": ("г", "hecto"),
    "k": ("к", "kilo"),
    "M": ("М", "mega"),
    "G": ("Г", "giga"),
}


def _prefixed(symbol: str, ukrainian: str, prefixes: str, words: str, english: str = "") -> list[UnitName]:
    units = []
    for prefix in ("", *prefixes):
        cyrillic, long = _PREFIXES[prefix]
        also = [long + word + plural for word in words.split() for plural in ("", "s")]
        also += [f"u{symbol}"] * (prefix == "µ") + [prefix + english] * bool(english)
        units.append(_unit(prefix + symbol, cyrillic + ukrainian, " ".join(also), prefix + (english or symbol)))
    return units


_UNITS = [
    *_prefixed("m", "м", "nµmcdk", "meter metre"),
    *_prefixed("g", "г", "mkM", "gram"),
    *_prefixed("s", "с", "µm", "second sec"),
    *_prefixed("l", "л", "m", "liter litre"),
    *_prefixed("N", "Н", "mkM", "newton"),
    *_prefixed("Pa", "Па", "µmhkMG", "pascal"),
    *_prefixed("bar", "бар", "m", "bar"),
    *_prefixed("J", "Дж", "mkM", "joule"),
    *_prefixed("W", "Вт", "mkM", "watt"),
    *_prefixed("V", "В", "mkM", "volt"),
    *_prefixed("A", "А", "µmkM", "ampere amp"),
    *_prefixed("ohm", "Ом", "mkM", "ohm", english="Ω"),
    *_prefixed("Wb", "Вб", "µm", "weber"),
    *_prefixed("T", "Тл", "m", "tesla"),
    *_prefixed("Hz", "Гц", "k", "hertz"),
    _unit("henry", "Гн", english="H"),
    _unit("mH", "мГн"),
    _unit("K", "К", "kelvin kelvins"),
    _unit("degC", "°C", "°С celsius", english="°C"),
    _unit("degF", "°F", "fahrenheit", english="°F"),
    _unit("cycle", "цикл|цикли|циклів|циклу", "cycles cyc цикла циклы циклов циклах ц", english="cycle|cycles"),
    _unit("kcycle", "тис. циклів", "kcycles kilocycle kilocycles", english="kcycles"),
    _unit("Mcycle", "млн циклів", "Mcycles megacycle megacycles", english="Mcycles"),
    _unit("rev", "об", "revs revolution revolutions оберт оберти обертів оборот оборота обороты оборотов"),
    _unit("krev", "тис. об"),
    _unit("Mrev", "млн об"),
    _unit("rpm", "об/хв"),
    _unit("min", "хв", "mins minute minutes хвилин хвилина хвилини мин минут минута минуты"),
    _unit("h", "год", "hr hrs hour hours година години годин ч час часа часы часов"),
    _unit("day", "доба|доби|діб|доби", "d days день дні днів дня дней сут сутки суток", english="day|days"),
    _unit("week", "тиждень|тижні|тижнів|тижня", "weeks неделя недели недель", english="week|weeks"),
    _unit("month", "міс.", "months міс місяць місяці місяців мес месяц месяца месяцев", english="month|months"),
    _unit("year", "рік|роки|років|року", "years yr yrs р года лет", english="year|years"),
    _unit("in", "дюйм", "inch inches дюйма дюйми дюймів дюймов"),
    _unit("ft", "фут", "foot feet"),
    _unit("mi", "миль", "mile miles"),
    _unit("t", "т", "tonne tonnes"),
    _unit("lb", "lb"),
    _unit("kgf", "кгс"),
    _unit("lbf", "lbf"),
    _unit("atm", "атм"),
    _unit("at", "ат", "ата"),
    _unit("torr", "торр", "Torr"),
    _unit("mmHg", "мм рт. ст."),
    _unit("psi", "psi", "psia"),
    _unit("kpsi", "ksi"),
    _unit("cP", "сП"),
    _unit("cSt", "сСт"),
    _unit("rad", "рад", "radian radians"),
    _unit("deg", "°", "degree degrees град", english="°"),
    _unit("%", "%", "percent"),
]

BY_SYMBOL = {unit.symbol: unit for unit in _UNITS}
BY_SPELLING = {spelling: unit.symbol for unit in _UNITS for spelling in unit.spellings} | {
    "L": "l",
    "mL": "ml",
    "bara": "bar",
    "micron": "µm",
    "microns": "µm",
    "сек": "s",
    "секунд": "s",
}

# Spellings that stand for several units, or hold a space or a stroke.
PHRASES = {
    "H/m": "henry/m",
    "VDC": "V",
    "VAC": "V",
    "cc": "cm^3",
    "мм рт.ст.": "mmHg",
    "deg C": "degC",
    "° C": "degC",
    "° С": "degC",
    "IRHD": "",
    "шт": "",
    "шт.": "",
    "pcs": "",
    "-": "",
}

GAUGE_PRESSURES = {"ати": "at"} | {
    symbol.casefold() + mark: symbol for symbol in ("bar", "psi", "kPa", "MPa") for mark in ("g", "(g)")
}

MULTIPLIERS = {"тис": 3, "тисяч": 3, "тыс": 3, "тысяч": 3, "thousand": 3, "млн": 6, "million": 6}
