"""What a signature made by stdcalc says of the pages, inside its signed bytes."""

import re
from dataclasses import dataclass
from typing import Any

from pyhanko.sign.signers.pdf_byterange import BuildProps

_PROGRAM = "stdcalc"
_FORM = re.compile(r"(?P<version>\S{1,40}); pages=(?P<pages>made-again|not-checked); template=(?P<template>\w{1,64})")


@dataclass(frozen=True)
class PageRecord:
    """Whether this `version` of stdcalc made the pages again before signing. `template` is a hash, or empty."""

    version: str
    made_again: bool
    template: str

    def as_build_properties(self) -> BuildProps:
        """PDF keeps a place in each signature for the program that made it."""
        pages = "made-again" if self.made_again else "not-checked"
        return BuildProps(_PROGRAM, f"{self.version}; pages={pages}; template={self.template or 'none'}")


def read_record(signature_dictionary: Any) -> PageRecord | None:
    """None for a signature of another program, or of release 0.1.0."""
    try:
        program = signature_dictionary["/Prop_Build"]["/App"]
        found = _FORM.fullmatch(program["/REx"]) if program["/Name"] == f"/{_PROGRAM}" else None
    except (KeyError, TypeError):
        return None
    if found is None:
        return None
    template = "" if found["template"] == "none" else found["template"]
    return PageRecord(found["version"], found["pages"] == "made-again", template)
