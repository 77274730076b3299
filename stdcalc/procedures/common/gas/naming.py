"""Finding a named gas, and wording what goes wrong with it."""

from collections.abc import Iterator
from contextlib import contextmanager

from stdcalc.extension import Catalogue, Shown, Word, parse_unit, quoted, suggestion
from stdcalc.models.real_gas import Gas, NoLibraryError, NotAGasError, NoViscosityError, UnknownGasError

_TEXTS = Catalogue.beside(__file__)
_COMMON_GASES = ("Air", "Nitrogen", "Helium", "Oxygen", "Hydrogen", "Argon", "Methane", "CarbonDioxide")


@contextmanager
def named_gas(name: Word) -> Iterator[Gas]:
    """The gas. What it cannot give inside the block is refused at the place of its name."""
    try:
        yield Gas(name.word)
    except NoLibraryError:
        raise name.refusal(_TEXTS.error("no-coolprop")) from None
    except UnknownGasError as error:
        advice = suggestion(name.word, [error.likely] if error.likely else _COMMON_GASES)
        raise name.refusal(_TEXTS.error("unknown-gas", name=quoted(name.word), advice=advice)) from None
    except NotAGasError as error:
        pressure = Shown(error.pressure / 1e6, parse_unit("MPa"), digits=4)
        temperature = Shown(error.temperature, parse_unit("K"), digits=5)
        cause = _TEXTS.error("not-a-gas", name=name.word, pressure=pressure, temperature=temperature)
        raise name.refusal(cause) from None
    except NoViscosityError:
        raise name.refusal(_TEXTS.error("no-viscosity", name=name.word)) from None
