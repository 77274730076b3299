"""The record of how a PDF was made, from which a verifier knows whether it can make the same pages."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict
from functools import cache
from importlib import metadata
from pathlib import Path

from stdcalc.document.report import Attachment
from stdcalc.files import shipped
from stdcalc.pdf.attachments import RENDERING_FILE, Rendering
from stdcalc.render.html.templating import own_files
from stdcalc.render.pdf.internals import system_libraries
from stdcalc.version import __version__

_LIBRARIES = ("weasyprint", "pydyf", "fonttools", "uharfbuzz", "pillow", "markdown-it-py")
# All of our own that decides what a page shows, given the trace.
_LAYOUT_PACKAGES = ("algebra", "document", "messages", "render", "report", "trace", "units")


def record_of_rendering(language: str, template: Path | None) -> Attachment:
    record = Rendering(language, template_hash(template) if template else "", _tools())
    return Attachment(RENDERING_FILE, json.dumps(asdict(record), indent=1).encode(), "Supplement")


def template_hash(folder: Path) -> str:
    return _hash(own_files(folder))


@cache
def _tools() -> dict[str, str]:
    package = Path(__file__).parent.parent
    files = [path for name in _LAYOUT_PACKAGES for path in (package / name).rglob("*")]
    code = [path for path in files if path.suffix in (".py", ".toml", ".txt")]
    return {
        "stdcalc": __version__,
        "layout": _hash([*code, *shipped("templates").iterdir()]),
        **{name: metadata.version(name) for name in _LIBRARIES},
        **system_libraries(),
    }


def _hash(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for name, content in sorted((path.name, path.read_bytes().replace(b"\r\n", b"\n")) for path in paths):
        digest.update(name.encode() + content)
    return digest.hexdigest()[:16]
