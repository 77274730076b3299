"""The report's own words, in one language."""

from dataclasses import dataclass

from stdcalc.messages import DEFAULT_LANGUAGE, Argument, Catalogue, Text
from stdcalc.messages.languages import conventions
from stdcalc.units import parse_unit
from stdcalc.units.printing import unit_text

REPORT_TEXTS = Catalogue.beside(__file__)


@dataclass(frozen=True)
class Words:
    language: str

    def text(self, key: str, /, **arguments: Argument) -> str:
        return REPORT_TEXTS.text(key, **arguments).say(self.language)

    def say(self, text: Text | None) -> str:
        return text.say(self.language) if text else ""

    def unit(self, stored: str) -> str:
        return unit_text(parse_unit(stored), self.language)

    def with_unit(self, title: str, stored_unit: str) -> str:
        """As in "Age, h"."""
        unit = self.unit(stored_unit)
        return f"{title}, {unit}" if unit else title

    def in_sentence(self, title: str) -> str:
        """A title without its capital, unless it starts with an abbreviation or a person's name."""
        names = tuple(self.text("proper-names").split())
        if title[1:2].islower() and not title.startswith(names):
            return title[0].lower() + title[1:]
        return title

    def counterparts(self, key: str) -> dict[str, str]:
        """From each English word of the catalogue's list `key` to the word at its place in this language's list."""
        english = Words(DEFAULT_LANGUAGE).text(key).split()
        return dict(zip(english, self.text(key).split(), strict=True))

    def date(self, iso_date: str, *, short: bool = False) -> str:
        """A `short` date has two digits of the year."""
        if iso_date.count("-") != 2:
            return iso_date
        year, month, day = iso_date.split("-")
        if short:
            year = year[-2:]
        return conventions(self.language).date_form.format(year=year, month=month, day=day)

    @property
    def shows_keys(self) -> bool:
        """The names of steps and procedures are English words, which a report in another language leaves out."""
        return self.language == DEFAULT_LANGUAGE


def role_title(role: str, language: str) -> str:
    """A standard role in this language; any other as the case writes it."""
    if REPORT_TEXTS.has("texts", f"role.{role}"):
        return Words(language).text(f"role.{role}")
    return role
