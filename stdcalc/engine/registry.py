"""Finding procedures by name: the packages under `procedures/`, then the entry points of other packages."""

import pkgutil
from functools import cache
from importlib import import_module, metadata
from pathlib import Path

from stdcalc.case.model import Inputs
from stdcalc.engine.procedure import Procedure
from stdcalc.errors import UnplacedError, quoted, suggestion
from stdcalc.messages import Catalogue

ENTRY_POINT_GROUP = "stdcalc.procedures"

_TEXTS = Catalogue.beside(__file__)
_BUILT_IN_FOLDER = Path(__file__).parent.parent / "procedures"


@cache
def built_in_names() -> tuple[str, ...]:
    packages = [module.name for module in pkgutil.iter_modules([str(_BUILT_IN_FOLDER)]) if module.ispkg]
    return tuple(name.replace("_", "-") for name in packages if name != "common")


def names() -> list[str]:
    return sorted({*built_in_names(), *metadata.entry_points(group=ENTRY_POINT_GROUP).names})


def provider(name: str) -> tuple[str, str] | None:
    """The name and version of the package that adds a procedure, for the trace."""
    if name in built_in_names():
        return None
    package = metadata.entry_points(group=ENTRY_POINT_GROUP)[name].dist
    return (package.name, package.version) if package else None


def inputs_of(name: str) -> type[Inputs]:
    return find(name).inputs


def find(name: str) -> Procedure:
    """A built-in procedure cannot be replaced."""
    if name in built_in_names():
        procedure = import_module(f"stdcalc.procedures.{name.replace('-', '_')}").PROCEDURE
    elif name in names():
        entry = metadata.entry_points(group=ENTRY_POINT_GROUP)[name]
        try:
            procedure = entry.load()
        except Exception as error:
            raise UnplacedError(
                _TEXTS.error("cannot-load", name=name, entry_point=entry.value, cause=repr(error))
            ) from None
    else:
        raise UnplacedError(_TEXTS.error("unknown-procedure", name=quoted(name), advice=suggestion(name, names())))
    if not isinstance(procedure, Procedure):
        raise UnplacedError(_TEXTS.error("not-a-procedure", name=name))
    return procedure
