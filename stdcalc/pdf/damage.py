"""Turning whatever a PDF library raises on a bad file into a refusal."""

from collections.abc import Iterator
from contextlib import contextmanager

import pypdf

from stdcalc.errors import UnplacedError, quoted
from stdcalc.messages import Catalogue

TEXTS = Catalogue.beside(__file__)


class BeyondLimitError(UnplacedError):
    """The file is not read, so nothing is known of it."""


@contextmanager
def damage_explained() -> Iterator[None]:
    try:
        yield
    except UnplacedError:
        raise
    except (pypdf.errors.LimitReachedError, MemoryError):
        raise BeyondLimitError(TEXTS.error("part-too-large")) from None
    except Exception as error:
        raise UnplacedError(TEXTS.error("damaged", cause=quoted(error))) from None
