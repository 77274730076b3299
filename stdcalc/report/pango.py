"""WeasyPrint, or what to install when the system lacks Pango."""

import contextlib
import io
import sys
from typing import Any

from stdcalc.errors import StdcalcError

_CURES = {
    "darwin": "brew install pango",
    "win32": "in MSYS2, pacman -S mingw-w64-x86_64-pango, then set WEASYPRINT_DLL_DIRECTORIES to its bin folder",
}
_DEBIAN_CURE = "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"


class NoPangoError(StdcalcError):
    pass


def load_weasyprint() -> Any:
    try:
        # On failure it prints a banner of its own.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError:
        raise NoPangoError(
            "a PDF needs the Pango library, which pip cannot install; install it "
            f"({_CURES.get(sys.platform, _DEBIAN_CURE)}), or write the report as .html"
        ) from None
    return weasyprint
