"""The record of how a PDF was made, from which a verifier knows whether it can make the same pages."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from stdcalc.files import shipped
from stdcalc.version import __version__

RENDERING_FILE = "rendering.json"

_LIBRARIES = ("weasyprint", "pydyf", "ziamath", "ziafont", "matplotlib", "numpy", "fonttools", "pillow")


@dataclass(frozen=True)
class Rendering:
    """`template` is the hash of an organisation's folder, or empty."""

    language: str
    template: str
    tools: dict[str, str]


def current(language: str, template: Path | None) -> Rendering:
    from weasyprint.text import ffi

    package = Path(__file__).parent.parent
    code = [path for part in ("report", "units") for path in (package / part).iterdir()]
    tools = {
        "stdcalc": __version__,
        "layout": _hash([*code, package / "trace" / "entries.py", *shipped("templates").iterdir()]),
        **{name: metadata.version(name) for name in _LIBRARIES},
        "pango": str(ffi.pango.pango_version()),
        "harfbuzz": _harfbuzz(),
    }
    return Rendering(language, template_hash(template) if template else "", tools)


def template_hash(folder: Path) -> str:
    return _hash(path for path in folder.iterdir() if path.suffix in (".html", ".css"))


def _hash(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for name, content in sorted((path.name, path.read_bytes()) for path in paths if path.is_file()):
        digest.update(name.encode() + content.replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


def _harfbuzz() -> str:
    from weasyprint.text import ffi

    at_least = ffi.harfbuzz.hb_version_atleast
    major = max(number for number in range(100) if at_least(number, 0, 0))
    minor = max(number for number in range(100) if at_least(major, number, 0))
    return f"{major}.{minor}" + (" with subset" if ffi.harfbuzz_subset else "")
